"""What the automatic checks found, and the corrections applied to the records."""

from ...schema.columns import Column
from ...schema.findings import FindingGroup
from ...schema.record_names import shown_value
from ...schema.results import Correction
from ...schema.tables import TABLES
from ...schema.text import Text
from ..document import Block, Cell, Grid, Paragraph, Rich, Section, Span, Subject, Words
from ..findings_sheet import SEVERITY_NAMES
from ..formats import figure

# fmt: off
_CHECKED = Text(
    "Every record was checked for its types, ranges, keys and plausibility, and none has an error.",
    "Se comprobaron los tipos, rangos, claves y la plausibilidad de todos los registros, y ninguno tiene errores.",
)
_NONE = Text("The checks raised no warning.", "Las comprobaciones no generaron advertencias.")
_COUNTS = Text("Warnings: {warnings}, of which the holder has accepted {accepted} with a reason. A warning changes "
               "no value.",
               "Advertencias: {warnings}, de las cuales el titular aceptó {accepted} con un motivo. Una advertencia no "
               "cambia ningún valor.")
_MORE = Text("And {count} more of this kind.", "Y {count} más de este tipo.")
_FINDING_HEADERS = (
    Text("Kind", "Tipo"), Text("Where and what", "Dónde y qué"),
    Text("Holder's reason to accept it", "Motivo del titular para aceptarlo"),
)
_APPLIED = Text("These changes were applied on top of the source files, which stay as they were.",
                "Estos cambios se aplicaron sobre los archivos de origen, que quedan como estaban.")
_CORRECTION_HEADERS = (
    Text("Table", "Tabla"), Text("Record", "Registro"), Text("Column", "Columna"), Text("Was", "Antes"),
    Text("Is", "Ahora"), Text("Reason", "Motivo"), Text("Author", "Autor"),
)
# fmt: on


def findings_section(subject: Subject) -> Section:
    groups = subject.results.findings
    warnings = [group for group in groups if group.severity == "warning"]
    total, accepted = (sum(group.count for group in some) for some in (warnings, (g for g in warnings if g.accepted)))
    counts = _COUNTS.format(warnings=figure(total, 0), accepted=figure(accepted, 0)) if warnings else _NONE
    blocks: list[Block] = [Paragraph(_CHECKED), Paragraph(counts)]
    if groups:
        # The column of reasons is left out when it would be empty.
        width = 3 if any(group.accepted for group in groups) else 2
        rows = [(_kind(group), _examples(group), group.accepted)[:width] for group in groups]
        blocks.append(Grid(Text("Findings, by kind", "Hallazgos, por tipo"), _FINDING_HEADERS[:width], rows))
    return Section(Text("Findings of the automatic checks", "Hallazgos de las comprobaciones automáticas"), blocks)


def _kind(group: FindingGroup) -> Rich:
    count = Text.verbatim(" ({count})\n").format(count=figure(group.count, 0))
    return Rich([Span(SEVERITY_NAMES[group.severity], ("strong",)), Span(count), Span(group.code, ("code",))])


def _examples(group: FindingGroup) -> Rich:
    spans = []
    for finding in group.examples:
        place = Text(*(f"{finding.place(language)}: ".removeprefix(": ") for language in ("en", "es")))
        spans += [Span("\n"), Span(place, ("quiet",)), Span(finding.message)]
    if rest := group.count - sum(example.count for example in group.examples):
        spans += [Span("\n"), Span(_MORE.format(count=figure(rest, 0)))]
    return Rich(spans[1:])


def corrections_section(subject: Subject) -> Section:
    title = Text("Corrections", "Correcciones")
    # A record moved to another campaign or date has an entry for each.
    rows = list(dict.fromkeys(map(_correction_row, subject.results.corrections)))
    caption = Text("Corrections to the records", "Correcciones de los registros")
    return Section(title, [Paragraph(_APPLIED), Grid(caption, _CORRECTION_HEADERS, rows)] if rows else [])


def _correction_row(each: Correction) -> tuple[Cell, ...]:
    table = TABLES[each.table]
    if each.column in table:
        column = table[each.column]
        change = (column.label, cell_words(column, each.old_value), cell_words(column, each.new_value))
    else:
        change = (Text("whole record", "todo el registro"), None, Text("withdrawn", "retirado"))
    return table.label, each.record, *change, each.reason, each.author


def cell_words(column: Column, value: str | None) -> Words | None:
    """A stored cell in the report's language, and the column's declared unit."""
    if value is None or column.kind not in ("number", "choice"):
        return value
    unit = "" if column.unit in (None, "degrees") else f" {column.unit}"
    return Text.verbatim("{value}{unit}").format(value=shown_value(column, value), unit=unit)
