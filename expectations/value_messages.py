"""What to tell the user about a value that breaks an expectation."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, get_args

from ..schema.columns import Column, Table
from ..schema.findings import Check, Finding
from ..schema.settings.checks import Expectation, ExpectationType
from ..schema.settings.reading import GroupName
from ..schema.text import Text
from .problems import CHECK_THE_FORM
from .suites import ValueRule

BLANK = Check(
    "value_required",
    "error",
    Text("{label} is blank, and every row needs it.", "Falta el valor de «{label}», obligatorio en todas las filas."),
    Text("Fill it in, or remove the row.", "Complételo o elimine la fila."),
)
_GROUP_BLANK = replace(
    BLANK,
    fix=Text(
        'Fill it in, or remove the row. If it is written once for each group, add "{name}" to reading.fill_down.',
        'Complételo o elimine la fila. Si se escribe una vez por grupo, agregue "{name}" a reading.fill_down.',
    ),
)
COLUMN_BLANK = Check(
    "column_blank",
    "error",
    Text("{label} is blank in every row.", "La columna «{label}» está vacía en todas las filas."),
    Text("Fill in the column: every row needs it.", "Complete la columna: es obligatoria en todas las filas."),
)
NOT_A_CHOICE = Check(
    "not_a_choice",
    "error",
    Text('"{value}" is not a value of this column.', "«{value}» no es un valor de esta columna."),
    Text("Use one of: {choices}.", "Use uno de estos: {choices}."),
)
UNUSABLE = Check(
    "expectation_unusable",
    "error",
    Text("{type} cannot be run: {cause}", "No se puede ejecutar {type}: {cause}"),
    Text("Correct this expectation, or remove it.", "Corrija esta expectativa o elimínela."),
)
_ABOVE = Text("{value} is above the limit of {limit}{unit}.", "{value} supera el límite de {limit}{unit}.")
_BELOW = Text("{value} is below the limit of {limit}{unit}.", "{value} es menor que el límite de {limit}{unit}.")
_NOT_ABOVE = Text("{value} is not above {limit}{unit}.", "{value} no es mayor que {limit}{unit}.")
_ZERO_FOR_BLANK = Text(
    "If it was not measured, leave the cell blank; otherwise correct it.",
    "Si no se midió, deje la celda vacía; de lo contrario, corríjalo.",
)
_OTHER_UNIT = Text(
    'The median of this column is {typical}: if it is in {other}, name it "{label} ({other})".',
    "La mediana de esta columna es {typical}: si está en {other}, llámela «{label} ({other})».",
)
_PERCENT_FOR_SHARE = Text(
    "This column is a share from 0 to 1: write {value}% as {share}.",
    "Esta columna es una fracción de 0 a 1: escriba {value} % como {share}.",
)
_EXCEL_DATE = Text(
    "This is Excel's number for the date {date}: it may have turned {day}.{month} into a date. "
    "Format the column as a number and type the value again.",
    "Es el número con que Excel guarda la fecha {date}: quizá convirtió {day},{month} en una fecha. "
    "Dé formato de número a la columna y escriba el valor de nuevo.",
)

# The unit that a column is most often kept in by mistake, and its size in the declared unit.
_USUAL_SLIPS = {
    "cm": ("mm", 0.1),
    "m": ("cm", 0.01),
    "m2": ("ha", 10_000),
    "ha": ("m2", 0.0001),
    "kg": ("g", 0.001),
    "g/cm3": ("kg/m3", 0.001),
    "%": ("g/kg", 0.1),
}
_EXCEL_DAY_ZERO = dt.date(1899, 12, 30)
_EXCEL_DAYS_2000_TO_2050 = range(36_526, 54_789)

_BROKEN: dict[ExpectationType, Text] = {
    "expect_column_values_to_be_between": Text(
        "{value} is outside the project's own limits ({bounds}).",
        "{value} está fuera de los límites propios del proyecto ({bounds}).",
    ),
    "expect_column_values_to_be_in_set": Text(
        '"{value}" is not on the project\'s own list.', "«{value}» no está en la lista propia del proyecto."
    ),
    "expect_column_values_to_not_be_in_set": Text(
        '"{value}" is on the project\'s list of excluded values.',
        "«{value}» está en la lista de valores excluidos del proyecto.",
    ),
    "expect_column_values_to_not_be_null": Text(
        "It is blank, and the project expects a value.", "Está vacío y el proyecto espera un valor."
    ),
    "expect_column_values_to_be_null": Text(
        'It is "{value}", and the project expects a blank.', "Dice «{value}» y el proyecto espera una celda vacía."
    ),
    "expect_column_values_to_match_regex": Text(
        '"{value}" does not match the pattern {regex}.', "«{value}» no sigue el patrón {regex}."
    ),
    "expect_column_values_to_not_match_regex": Text(
        '"{value}" matches the excluded pattern {regex}.', "«{value}» sigue el patrón excluido {regex}."
    ),
    "expect_column_value_lengths_to_be_between": Text(
        'The length of "{value}" is outside the project\'s own limits ({bounds}).',
        "La longitud de «{value}» está fuera de los límites propios del proyecto ({bounds}).",
    ),
    "expect_column_pair_values_a_to_be_greater_than_b": Text(
        "{value} is not greater than {other_column}, which is {other}.",
        "{value} no es mayor que {other_column}, que vale {other}.",
    ),
}
_OWN_FIX = Text(
    "Correct it, or change the expectation in project.toml. {reason}",
    "Corríjalo o cambie la expectativa en project.toml. {reason}",
)
_OWN_FIX_NO_REASON = Text(*(words.removesuffix(" {reason}") for words in (_OWN_FIX.en, _OWN_FIX.es)))


def finding(table: Table, rule: ValueRule, record: Mapping[str, Any], typical: float | None) -> Finding:
    """`typical` is the column's median in the source: it tells one wrong cell from a column in another unit."""
    column = table[rule.columns[0]]
    value = record[column.name]
    if rule.own:
        check, values = _own(rule.own, record)
    elif value is None:
        names_a_group = column.name in table.key and column.name in get_args(GroupName)
        check, values = _GROUP_BLANK if names_a_group else BLANK, {"name": column.name}
    elif column.choices:
        check, values = NOT_A_CHOICE, {"choices": [column.choice_label(choice) for choice in column.choices]}
    else:
        check, values = _out_of_range(column, value, typical)
    return check.on_record(record, table.name, column.name, value=value, label=column.label, **values)


def _own(entry: Expectation, record: Mapping[str, Any]) -> tuple[Check, dict[str, object]]:
    limits = ((">" if entry.strict_min else "≥", entry.min_value), ("<" if entry.strict_max else "≤", entry.max_value))
    limit = Text.verbatim("{sign} {bound}")
    values = {
        "bounds": [limit.format(sign=sign, bound=bound) for sign, bound in limits if bound is not None],
        "regex": entry.regex,
        "other_column": entry.other_column,
        "other": record.get(entry.other_column or ""),
        "reason": entry.reason,
    }
    fix = _OWN_FIX if entry.reason else _OWN_FIX_NO_REASON
    return Check(entry.type, entry.severity, _BROKEN[entry.type], fix), values


def _out_of_range(column: Column, value: float, typical: float | None) -> tuple[Check, dict[str, object]]:
    if column.maximum is not None and value > column.maximum:
        message, limit = _ABOVE, column.maximum
    else:
        message, limit = (_BELOW, column.minimum) if column.above is None else (_NOT_ABOVE, column.above)
    check = Check("out_of_range", "error", message, CHECK_THE_FORM)
    values: dict[str, object] = {"limit": float(limit or 0), "unit": f" {column.unit}" if column.unit else ""}
    other, size = _USUAL_SLIPS.get(column.unit or "", (None, 1))
    if value == 0 and not column.required:
        return replace(check, fix=_ZERO_FOR_BLANK), values
    if other and typical and _allowed(column, value * size) and _near_or_past(typical, limit or 0, value):
        return replace(check, fix=_OTHER_UNIT), {**values, "typical": typical, "other": other}
    if column.maximum == 1 and 1 < value <= 100:
        return replace(check, fix=_PERCENT_FOR_SHARE), {**values, "share": value / 100}
    if float(value).is_integer() and int(value) in _EXCEL_DAYS_2000_TO_2050:
        date = _EXCEL_DAY_ZERO + dt.timedelta(days=value)
        return replace(check, code="number_became_date", fix=_EXCEL_DATE), {
            **values,
            "date": date,
            "day": date.day,
            "month": date.month,
        }
    return check, values


def _allowed(column: Column, value: float) -> bool:
    lowest = column.minimum if column.above is None else column.above
    return (lowest is None or value >= lowest) and (column.maximum is None or value <= column.maximum)


def _near_or_past(typical: float, limit: float, value: float) -> bool:
    return typical > limit / 5 and (limit > 3 or typical > limit) if value > limit else typical < limit
