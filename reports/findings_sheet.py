"""The findings as a spreadsheet that a field team can sort, filter and tick off."""

from collections.abc import Sequence
from pathlib import Path

from ..schema.findings import SEVERITIES, Finding, Severity, grouped
from ..schema.tables import TABLES
from ..schema.text import Language, Text
from .sheets import Field, add_sheet, open_workbook

SEVERITY_NAMES: dict[Severity, Text] = {
    "error": Text("Error", "Error"),
    "warning": Text("Warning", "Advertencia"),
    "note": Text("Note", "Nota"),
}
_TINTS = {"error": "#FBE3E0", "warning": "#FFF4D6", "note": "#EEF1F4"}

_SEVERITY = Field(Text("Severity", "Gravedad"), 13)
_CODE = Field(Text("Code", "Código"), 27)
_COLUMN = Field(Text("Column", "Columna"), 18)
_FIX = Field(Text("What to do", "Qué hacer"), 58, wrap=True)
_ACCEPTED = Field(Text("Accepted because", "Aceptada porque"), 28, wrap=True)
_SUMMARY = (
    _SEVERITY,
    Field(Text("Cases", "Casos"), 9),
    Field(Text("Table", "Tabla"), 14),
    _COLUMN,
    Field(Text("For example", "Por ejemplo"), 58, wrap=True),
    _FIX,
    _CODE,
    _ACCEPTED,
)
_LIST = (
    _SEVERITY,
    Field(Text("File", "Archivo"), 26, wrap=True),
    Field(Text("Sheet", "Hoja"), 12),
    Field(Text("Row", "Fila"), 9),
    _COLUMN,
    Field(Text("Finding", "Hallazgo"), 58, wrap=True),
    _FIX,
    _CODE,
    _ACCEPTED,
    Field(Text("Done", "Resuelto"), 12),
)


def write_findings(path: Path, findings: Sequence[Finding], language: Language) -> None:
    """One sheet with each kind once, and one with every finding in the order of its file's rows."""
    summary = [
        (
            *(SEVERITY_NAMES[group.severity], group.count),
            TABLES[group.table].label if group.table in TABLES else group.table,
            group.examples[0].header or group.column,
            *(group.examples[0].message, group.examples[0].fix, group.code, group.accepted),
        )
        for group in grouped(findings)
    ]
    listed = [
        (
            *(SEVERITY_NAMES[each.severity], each.file or each.table, each.sheet, each.row, each.header or each.column),
            *(each.message, each.fix, each.code, each.accepted, None),
        )
        for each in sorted(findings, key=_work_order)
    ]
    tints = {SEVERITY_NAMES[severity].of(language): _TINTS[severity] for severity in SEVERITIES}
    with open_workbook(path) as book:
        add_sheet(book, Text("Summary", "Resumen"), _SUMMARY, summary, language, tints=tints)
        add_sheet(book, Text("Findings", "Hallazgos"), _LIST, listed, language, tints=tints)


def _work_order(finding: Finding) -> tuple[int, bool, str, str, int]:
    severity = SEVERITIES.index(finding.severity)
    return severity, finding.accepted is not None, finding.file or "", finding.sheet or "", finding.row or 0
