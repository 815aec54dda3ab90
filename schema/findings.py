"""What is wrong with a user's data: where it is, and how to fix it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Literal

from .text import Language, Text, spell

if TYPE_CHECKING:
    import polars as pl

Severity = Literal["error", "warning", "note"]
SEVERITIES: tuple[Severity, ...] = ("error", "warning", "note")
SETTINGS_FILE = "project.toml"

# Past this many of one kind, the rest are counted but not listed: a whole column is wrong, not its cells.
MAX_LISTED = 5000
EXAMPLES_SHOWN = 5

_MORE = Text("{count} more rows have the same finding.", "Otras {count} filas tienen el mismo hallazgo.")
_PLACE_WORDS = {
    "sheet": Text('sheet "{}"', 'hoja "{}"'),
    "row": Text("row {}", "fila {}"),
    "column": Text('column "{}"', 'columna "{}"'),
    "table": Text("table {}", "tabla {}"),
}


@dataclass(frozen=True)
class Source:
    """One table as read from one file or sheet."""

    source_id: int
    table: str
    file: str
    """Relative to the project folder, with forward slashes."""
    sheet: str | None
    sha256: str
    records: int
    headers: dict[str, str] = field(default_factory=dict)
    """The user's own header for each declared column that the source has."""


@dataclass(frozen=True)
class Finding:
    code: str
    severity: Severity
    message: Text
    fix: Text
    table: str | None = None
    source_id: int | None = None
    file: str | None = None
    sheet: str | None = None
    row: int | None = None
    column: str | None = None
    """The declared name; for project.toml, the dotted key."""
    header: str | None = None
    campaign: str | None = None
    """Set when only the periods that use this campaign are concerned."""
    count: int = 1
    accepted: str | None = None
    """The holder's reason for accepting a warning."""

    def place(self, language: Language) -> str:
        if self.file == SETTINGS_FILE:
            line = self.row and f"{Text('line', 'línea').of(language)} {self.row}"
            return ", ".join(part for part in (self.file, line, self.column) if part)
        parts = {
            "table": None if self.file else self.table,
            "sheet": self.sheet,
            "row": self.row,
            "column": self.header or self.column,
        }
        named = [_PLACE_WORDS[word].of(language).format(value) for word, value in parts.items() if value is not None]
        return ", ".join([self.file, *named] if self.file else named)

    def describe(self, language: Language = "en") -> str:
        place = self.place(language)
        return f"{place}{': ' if place else ''}{self.message.of(language)}\n{self.fix.of(language)}"


@dataclass(frozen=True)
class Check:
    """One kind of finding. `{name}` gaps in its phrases are filled from the offending record."""

    code: str
    severity: Severity
    message: Text
    fix: Text

    def finding(self, values: Mapping[str, object] | None = None, /, **place: Any) -> Finding:
        """One finding; `place` takes Finding's fields (table, file, row, column and so on)."""
        values = values or {}
        return Finding(self.code, self.severity, self.message.format(**values), self.fix.format(**values), **place)

    def in_settings(self, key: str, /, **values: object) -> Finding:
        return self.finding(values, file=SETTINGS_FILE, column=key)

    def on_record(self, record: Mapping[str, Any], table: str, column: str | None, /, **values: object) -> Finding:
        return self.finding(
            {**record, **values},
            table=table,
            source_id=record.get("source_id"),
            row=record.get("source_row"),
            column=column,
            campaign=record.get("campaign"),
        )

    def on_rows(self, rows: pl.DataFrame, table: str, column: str | None, /, **values: object) -> list[Finding]:
        """A finding for each of the offending `rows`, which carry `source_row` and the phrases' values."""
        listed = [
            self.on_record(record, table, column, **values) for record in rows.head(MAX_LISTED).iter_rows(named=True)
        ]
        rest = rows.slice(MAX_LISTED)
        if rest.is_empty():
            return listed
        by = [name for name in ("source_id", "campaign") if name in rest.columns]
        for part in rest.partition_by(by) if by else [rest]:
            listed.append(remainder(self.on_record(part.row(0, named=True), table, column, **values), part.height))
        return listed


def remainder(like: Finding, count: int) -> Finding:
    """One finding that stands for `count` unlisted ones."""
    return replace(like, message=_MORE.format(count=count), row=None, count=count)


@dataclass(frozen=True)
class FindingGroup:
    """All findings of one kind in one column, read as one."""

    code: str
    severity: Severity
    table: str | None
    column: str | None
    count: int
    accepted: str | None
    examples: list[Finding]


def grouped(findings: Iterable[Finding]) -> list[FindingGroup]:
    """Errors first; otherwise in the order found."""
    kinds: dict[tuple[str, Severity, str | None, str | None, str | None], list[Finding]] = {}
    for item in findings:
        table = None if item.severity == "note" and item.column is None else item.table
        kinds.setdefault((item.code, item.severity, table, item.column, item.accepted), []).append(item)
    groups = [
        FindingGroup(code, severity, table, column, sum(item.count for item in same), accepted, same[:EXAMPLES_SHOWN])
        for (code, severity, table, column, accepted), same in kinds.items()
    ]
    return sorted(groups, key=lambda group: SEVERITIES.index(group.severity))


def located(findings: Iterable[Finding], sources: Mapping[int, Source]) -> list[Finding]:
    """Name each finding's file, sheet and header as the user wrote them."""

    def locate(finding: Finding) -> Finding:
        if finding.source_id is not None:
            holders = [sources[finding.source_id]] if finding.source_id in sources else []
        else:
            holders = [source for source in sources.values() if source.table == finding.table and not finding.file]
        if len(holders) != 1:
            return finding
        header = finding.header or holders[0].headers.get(finding.column or "")
        return replace(finding, file=holders[0].file, sheet=holders[0].sheet, header=header)

    return [locate(finding) for finding in findings]


def errors(findings: Iterable[Finding]) -> list[Finding]:
    return [finding for finding in findings if finding.severity == "error"]


RefusalReason = Literal["refused", "waiting_for_inputs", "waiting_for_review"]


class Refusal(Exception):
    """The data do not allow a trustworthy answer. The command line exits with 3."""

    def __init__(self, findings: Iterable[Finding], reason: RefusalReason = "refused") -> None:
        self.findings = list(findings)
        self.reason: RefusalReason = reason
        # Both go to Exception so that a refusal survives pickling between worker processes.
        super().__init__(self.findings, reason)

    def __str__(self) -> str:
        groups = grouped(errors(self.findings) or self.findings)
        return "\n".join(finding.describe() for group in groups for finding in group.examples)


class UsageError(Exception):
    """The request itself is wrong, as an unknown period is. The command line exits with 2."""

    @property
    def words(self) -> Text | str:
        return self.args[0]

    def __str__(self) -> str:
        return spell(self.words, "en")


class PassingFault(OSError):
    """A fault that a later try may not meet: a held lock, or a file that changed while it was read."""
