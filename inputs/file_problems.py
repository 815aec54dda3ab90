"""What can be wrong with a file, a sheet or its headers."""

from ..schema.findings import Check
from ..schema.text import Text

_SAVE_AGAIN = Text(
    "Open it in a spreadsheet and save it again as .xlsx or CSV UTF-8, or restore it from a copy.",
    "Ábralo en una hoja de cálculo y guárdelo de nuevo como .xlsx o CSV UTF-8, o restáurelo desde una copia.",
)
_NAME_IT = Text(
    "Name it for its table, map it under [[reading.sources]], or list it in reading.{setting}.",
    "Póngale el nombre de su tabla, descríbalo en [[reading.sources]] o inclúyalo en reading.{setting}.",
)

# fmt: off
DAMAGED = Check(
    "damaged_file", "error",
    Text("It cannot be read as {form}: it is damaged, cut short, protected by a password or of another kind.",
         "No se puede leer como {form}: está dañado, incompleto, protegido con contraseña o es de otro tipo."),
    _SAVE_AGAIN)
NOT_A_FILE = Check(
    "unreadable_file", "error",
    Text("It cannot be opened: it is a broken link, a link to a folder, or access to it is denied.",
         "No se puede abrir: es un enlace roto, un enlace a una carpeta o no hay permiso para leerlo."),
    Text("Put a readable copy in its place, or list it in reading.ignore_files.",
         "Ponga en su lugar una copia legible o inclúyalo en reading.ignore_files."))
UNSUPPORTED = Check(
    "unsupported_format", "error",
    Text("It may hold records, in a format that is not read.",
         "Puede contener registros, en un formato que no se lee."),
    Text("Save it as .xlsx, .csv, .tsv or .parquet, or list it in reading.ignore_files.",
         "Guárdelo como .xlsx, .csv, .tsv o .parquet, o inclúyalo en reading.ignore_files."))
BAD_ENCODING = Check(
    "bad_encoding", "error",
    Text("Line {line} is not valid {encoding} text: the file is damaged, mixed, or in another encoding.",
         "La línea {line} no es texto {encoding} válido: el archivo está dañado, mezclado o en otra codificación."),
    Text("Retype that line's accented letters and save as UTF-8, or name the code page in reading.encoding.",
         "Vuelva a escribir las tildes de esa línea y guarde como UTF-8, o indique la codificación en "
         "reading.encoding."))
ASSUMED_ENCODING = Check(
    "assumed_encoding", "note",
    Text("It is not Unicode, and was read as {encoding}.", "No es Unicode; se leyó como {encoding}."),
    Text("If accented letters look wrong, set reading.encoding.", "Si las tildes se ven mal, defina reading.encoding."))
BAD_QUOTES = Check(
    "bad_quotes", "error",
    Text('A cell opens with a quotation mark (") that does not close at the end of the cell.',
         'Una celda empieza con comillas (") que no se cierran al final de la celda.'),
    Text("Remove the stray quotation mark, or close it.", "Quite las comillas sobrantes o ciérrelas."))
UNREAD = Check(
    "unmatched_input", "warning", Text("It matches no table, and was not read.",
                                       "No corresponde a ninguna tabla y no se leyó."), _NAME_IT)
UNREAD_RECORDS = Check(
    "unmatched_records", "error",
    Text("Its name matches no table, but it seems to hold {table}.",
         "Su nombre no corresponde a ninguna tabla, pero parece contener {table}."), _NAME_IT)
NO_SUCH_SOURCE = Check(
    "missing_source", "error",
    Text('[[reading.sources]] names "{name}", which is not there.',
         '[[reading.sources]] nombra "{name}", que no está.'),
    Text("Correct the name, or put the data in inputs/.", "Corrija el nombre o ponga los datos en inputs/."))
HIDDEN_SHEET = Check(
    "hidden_sheet", "warning", Text("The sheet is hidden, and was read.", "La hoja está oculta y se leyó."),
    Text("If it is not data, list it in reading.ignore_sheets.",
         "Si no son datos, inclúyala en reading.ignore_sheets."))
EMPTY = Check(
    "empty_file", "error", Text("It is empty: it has not even headers.", "Está vacío: ni siquiera tiene encabezados."),
    Text("Restore its contents, or remove it.", "Restaure su contenido o elimínelo."))
NO_HEADER = Check(
    "no_header", "error",
    Text("None of its first {rows} rows holds the headers of {table}.",
         "Ninguna de sus primeras {rows} filas tiene los encabezados de {table}."),
    Text("Add a row of headers ({required}), or map your own under [[reading.sources]].",
         "Añada una fila de encabezados ({required}) o describa los suyos en [[reading.sources]]."))
TITLE_ROWS = Check(
    "title_rows", "note",
    Text("The headers are in this row; what is above was taken as a title.",
         "Los encabezados están en esta fila; lo de arriba se tomó como título."),
    Text("Nothing to do, unless records are above the headers.",
         "No hay que hacer nada, salvo que haya registros sobre los encabezados."))
RECORD_ABOVE_HEADER = Check(
    "record_above_header", "error",
    Text("This looks like a record, but the headers are below it, in row {header_row}.",
         "Esto parece un registro, pero los encabezados están más abajo, en la fila {header_row}."),
    Text("Move the headers to the top. If it is no record, set header_row under [[reading.sources]].",
         "Suba los encabezados. Si no es un registro, defina header_row en [[reading.sources]]."))
MISSING_COLUMN = Check(
    "missing_column", "error",
    Text("{table} needs this column, and no header matches it. The headers are: {headers}.",
         "{table} necesita esta columna y ningún encabezado le corresponde. Los encabezados son: {headers}."),
    Text('Name a column "{name}", or give its header or a constant under [[reading.sources]].',
         'Llame "{name}" a una columna, o indique su encabezado o una constante en [[reading.sources]].'))
MISSING_MAPPED = Check(
    "missing_mapped_column", "error",
    Text('[[reading.sources]] takes this column from "{name}", which is not among the headers: {headers}.',
         '[[reading.sources]] toma esta columna de "{name}", que no está entre los encabezados: {headers}.'),
    Text("Correct the name in project.toml.", "Corrija el nombre en project.toml."))
DOUBLED_COLUMN = Check(
    "doubled_column", "error",
    Text('"{first}" and "{second}" both give {name}.', '"{first}" y "{second}" dan el mismo dato: {name}.'),
    Text("Rename or delete one, or list it in reading.ignore_columns.",
         "Cambie el nombre de una o bórrela, o inclúyala en reading.ignore_columns."))
UNKNOWN_UNIT = Check(
    "unknown_unit", "error",
    Text('"{unit}" is not a unit of {name}.', '"{unit}" no es una unidad de {name}.'),
    Text("Name one unit, in the header or as `unit` under [[reading.sources]]: {known}.",
         "Indique una sola unidad, en el encabezado o como `unit` en [[reading.sources]]: {known}."))
UNKNOWN_COLUMN = Check(
    "unknown_column", "warning",
    Text("It is not a column of {table}, and was not read.{hint}", "No es una columna de {table} y no se leyó.{hint}"),
    Text("If it is needed, rename it or map it under [[reading.sources]]. If not, list it in reading.ignore_columns.",
         "Si hace falta, cámbiele el nombre o descríbala en [[reading.sources]]. Si no, inclúyala en "
         "reading.ignore_columns."))
MISSPELT_COLUMN = Check("misspelt_column", "error", UNKNOWN_COLUMN.message, UNKNOWN_COLUMN.fix)
UNREAD_STATUS = Check(
    "unread_status", "error",
    Text('This column says "{value}" but was not read, so dead trees would count as alive.',
         'Esta columna dice "{value}" pero no se leyó, así que los árboles muertos contarían como vivos.'),
    Text("Name it status, or map it under [[reading.sources]]. If it means something else, list it in "
         "reading.ignore_columns.",
         "Llámela estado, o descríbala en [[reading.sources]]. Si significa otra cosa, inclúyala en "
         "reading.ignore_columns."))
OTHER_TERMS = Check(
    "unread_terms", "note",
    Text("These columns were not read: {headers}.", "Estas columnas no se leyeron: {headers}."),
    Text("Nothing to do, unless one of them should be mapped under [[reading.sources]].",
         "No hay que hacer nada, salvo que alguna deba describirse en [[reading.sources]]."))
UNNAMED_COLUMN = Check(
    "unnamed_column", "warning",
    Text('This column has values, such as "{value}", but no header, and was not read.',
         'Esta columna tiene valores, como "{value}", pero no tiene encabezado y no se leyó.'),
    Text("Give it a header, or delete it.", "Póngale un encabezado o bórrela."))
STEM_COLUMNS = Check(
    "stem_columns", "warning",
    Text("{headers} were read as the stems of one tree.", "{headers} se leyeron como fustes de un mismo árbol."),
    Text('Set reading.numbered_diameters to "stems" to confirm it, or to "mean" if they measure the same stem.',
         'Defina reading.numbered_diameters como "stems" para confirmarlo, o como "mean" si miden el mismo fuste.'))
AMBIGUOUS_STEMS = Check(
    "ambiguous_stems", "error",
    Text("{headers} may be the stems of one tree, or repeated measurements of one stem.",
         "{headers} pueden ser fustes de un árbol o medidas repetidas de un fuste."),
    Text('Set reading.numbered_diameters to "stems" or "mean". If they are campaigns, map each under '
         "[[reading.sources]].",
         'Defina reading.numbered_diameters como "stems" o "mean". Si son campañas, describa cada una en '
         "[[reading.sources]]."))
ASSUMED_POINT = Check(
    "assumed_decimal_point", "warning",
    Text("The point in {value} was read as a decimal point, because commas separate the columns.",
         "El punto de {value} se leyó como decimal, porque las columnas se separan con comas."),
    Text('Set reading.decimal to "." to confirm it, or to "," if the point marks thousands.',
         'Defina reading.decimal como "." para confirmarlo, o como "," si el punto separa miles.'))
# fmt: on

DID_YOU_MEAN = Text(' Did you mean "{name}"?', ' ¿Quiso decir "{name}"?')
