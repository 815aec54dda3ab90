"""What can be wrong with a cell or a row."""

from ..schema.findings import Check
from ..schema.text import Text

# As Excel shows them in English and Spanish, and LibreOffice; #### is a number in too narrow a column.
SPREADSHEET_ERROR = r"^(?:#(?:[¡¿]?[A-ZÁÉÍÓÚ_/0]+[!?]|N/[AD]|#{2,})|Err:5\d\d)$"

# fmt: off
NOT_A_NUMBER = Check(
    "not_a_number", "error", Text('"{value}" is not a number.', '"{value}" no es un número.'),
    Text("Type the number alone, or leave the cell blank. If it means no data, list it in reading.blanks.",
         "Escriba solo el número o deje la celda vacía. Si significa sin dato, inclúyalo en reading.blanks."))
NOT_WHOLE = Check(
    "not_a_whole_number", "error", Text('"{value}" is not a whole number.', '"{value}" no es un número entero.'),
    Text("Type a whole number. If the mark separates thousands, set reading.decimal.",
         "Escriba un número entero. Si el signo separa miles, defina reading.decimal."))
AMBIGUOUS_NUMBER = Check(
    "ambiguous_number", "error",
    Text('The mark in "{value}" may be a decimal mark or separate thousands, and nothing in the file settles it.',
         'El signo de "{value}" puede ser decimal o separar miles, y nada en el archivo lo aclara.'),
    Text('Set reading.decimal in project.toml to the decimal mark: "," or ".".',
         'Defina reading.decimal en project.toml con el signo decimal: "," o ".".'))
OTHER_DECIMAL_MARK = Check(
    "mixed_decimal_marks", "error",
    Text('"{value}" does not fit the decimal mark of its column, which is "{convention}".',
         '"{value}" no concuerda con el signo decimal de su columna, que es "{convention}".'),
    Text("Use one decimal mark in the whole column, the one in reading.decimal if that is set.",
         "Use un solo signo decimal en toda la columna; el de reading.decimal, si está definido."))
BECAME_DATE = Check(
    "turned_into_date", "error",
    Text('"{value}" is a date or a date\'s serial number: a spreadsheet seems to have converted what was typed.',
         '"{value}" es una fecha o su número de serie: parece que la hoja de cálculo convirtió lo que se escribió.'),
    Text("Format the column as text or as numbers, and retype the value from the field form.",
         "Dé a la columna formato de texto o de número y vuelva a escribir el valor del formulario de campo."))
NOT_A_RANGE = Check(
    "not_a_depth_range", "error",
    Text('"{value}" is not a range of depths.', '"{value}" no es un intervalo de profundidad.'),
    Text("Give the layer's top and bottom, as in 0-30.", "Indique el inicio y el fin de la capa, como en 0-30."))
NOT_A_DATE = Check(
    "not_a_date", "error", Text('"{value}" is not a date.', '"{value}" no es una fecha.'),
    Text("Give a day that exists, with its month and year, as in 2024-03-31.",
         "Indique un día que exista, con su mes y su año, como en 2024-03-31."))
AMBIGUOUS_DATE = Check(
    "ambiguous_date", "error",
    Text('"{value}" may have the day or the month first, and no other date in the file settles it.',
         '"{value}" puede empezar por el día o por el mes, y ninguna otra fecha del archivo lo aclara.'),
    Text('Set reading.date_order in project.toml to "day_first" or "month_first".',
         'Defina reading.date_order en project.toml como "day_first" (primero el día) o "month_first".'))
OTHER_DATE_ORDER = Check(
    "mixed_date_orders", "error",
    Text('"{value}" does not fit the order of its column, which is {convention}.',
         '"{value}" no concuerda con el orden de su columna, que es {convention}.'),
    Text("Write the whole column in one order, the one in reading.date_order if that is set.",
         "Escriba toda la columna en un solo orden; el de reading.date_order, si está definido."))
NOT_A_CHOICE = Check(
    "unknown_choice", "error", Text('"{value}" is not one of: {choices}.', '"{value}" no es uno de: {choices}.'),
    Text("Use one of those, or say what your codes mean with `values` under [[reading.sources]].",
         "Use uno de ellos, o indique qué significan sus códigos con `values` en [[reading.sources]]."))
UNLISTED_CODE = Check(
    "unlisted_code", "error",
    Text('"{value}" is not among this column\'s `values` in project.toml.',
         '"{value}" no está entre los `values` de esta columna en project.toml.'),
    Text("Correct the cell, or add the code.", "Corrija la celda o añada el código."))
FORMULA_ERROR = Check(
    "formula_error", "error",
    Text("The cell holds the spreadsheet error {value}.", "La celda contiene el error de hoja de cálculo {value}."),
    Text("Mend the formula, or type the value.", "Corrija la fórmula o escriba el valor."))
UNCOMPUTED = Check(
    "uncomputed_formula", "error",
    Text("The cell holds a formula whose result was never saved.",
         "La celda contiene una fórmula cuyo resultado no se guardó."),
    Text("Open the workbook in a spreadsheet, recalculate it and save it.",
         "Abra el libro en una hoja de cálculo, recalcúlelo y guárdelo."))
MERGED_NUMBER = Check(
    "merged_measurement", "error",
    Text("The cell is merged with the one above, so {value} would count twice.",
         "La celda está combinada con la de arriba, así que {value} contaría dos veces."),
    Text("Unmerge the cells, and give each row its own value.", "Separe las celdas y dé a cada fila su propio valor."))
NOT_ONE_VALUE = Check(
    "not_one_value", "error",
    Text("The column holds lists, structures or bytes.", "La columna contiene listas, estructuras o bytes."),
    Text("Export it as text, numbers or dates.", "Expórtela como texto, números o fechas."))
GIRTH_DISAGREES = Check(
    "girth_disagrees", "error",
    Text("The diameter, {value} cm, is not the row's girth divided by π.",
         "El diámetro, {value} cm, no es la circunferencia de la fila dividida entre π."),
    Text("Correct one of them, or list the column that was not measured in reading.ignore_columns.",
         "Corrija uno de los dos, o incluya la columna que no se midió en reading.ignore_columns."))
LONG_ROW = Check(
    "too_many_cells", "error",
    Text("The row has {value} cells, more than the header has, so its values may be in the wrong columns.",
         "La fila tiene {value} celdas, más que el encabezado: sus valores pueden estar en otras columnas."),
    Text("Remove the extra separator, or put quotes around a value that holds one, such as a decimal comma.",
         "Quite el separador que sobra, o ponga entre comillas el valor que lo contiene, como una coma decimal."))
SHORT_ROW = Check(
    "too_few_cells", "warning",
    Text("The row has {value} cells, fewer than the header has; the last columns were taken as blank.",
         "La fila tiene {value} celdas, menos que el encabezado; las últimas columnas se tomaron como vacías."),
    Text("Check that no separator is missing and that the file is not cut short.",
         "Compruebe que no falte un separador y que el archivo no esté incompleto."))
SKIPPED_ROW = Check(
    "skipped_row", "note",
    Text('The row that starts with "{value}" holds totals or repeats the headers, and was not read.',
         'La fila que empieza con "{value}" tiene totales o repite los encabezados, y no se leyó.'),
    Text("If it is a record, fill its required cells.", "Si es un registro, llene sus celdas obligatorias."))
TOTAL_AS_RECORD = Check(
    "total_as_record", "error",
    Text('"{value}" suggests a row of totals or means, which would be counted as a record.',
         '"{value}" sugiere una fila de totales o promedios, que se contaría como un registro.'),
    Text("Delete the row, or give the record another name.", "Borre la fila o dé otro nombre al registro."))
# fmt: on

BY_CODE = {check.code: check for check in list(globals().values()) if isinstance(check, Check)}
