"""What each step gave, kept under a digest of what it depends on, so that it is not worked out twice."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

import polars as pl

from ..schema.findings import Finding
from ..schema.period_data import PLOT_VALUES
from ..schema.text import Text
from .warehouse import Connection, append, quoted, transaction

Subject = Literal["findings", "plot_values"]

_PLACE = ("table", "source_id", "file", "sheet", "row", "column", "header", "campaign", "count", "accepted")
_COLUMNS = ("code", "severity", "message_en", "message_es", "fix_en", "fix_es", *_PLACE)


@dataclass(frozen=True)
class Outcome:
    content: Any = None
    """Anything that JSON can hold."""
    findings: Sequence[Finding] = ()


def find_outcome(connection: Connection, key: str) -> Outcome | None:
    rows = connection.execute("SELECT content, findings FROM store.outcomes WHERE key = ?", [key]).fetchall()
    if not rows:
        return None
    content, count = rows[0]
    return Outcome(json.loads(content), _read_findings(connection, key) if count else [])


def keep_outcome(connection: Connection, key: str, outcome: Outcome) -> None:
    """Call it inside a transaction."""
    connection.execute(
        "INSERT INTO store.outcomes VALUES (?, ?, ?)", [key, json.dumps(outcome.content), len(outcome.findings)]
    )
    if outcome.findings:
        rows = pl.DataFrame(map(_row, outcome.findings), _COLUMNS, orient="row", infer_schema_length=None)
        append(connection, "store.findings", rows.with_row_index("position").with_columns(key=pl.lit(key)))


def _row(finding: Finding) -> tuple[object, ...]:
    words = (finding.message.en, finding.message.es, finding.fix.en, finding.fix.es)
    return (finding.code, finding.severity, *words, *(getattr(finding, name) for name in _PLACE))


def _read_findings(connection: Connection, key: str) -> list[Finding]:
    query = f"SELECT {', '.join(map(quoted, _COLUMNS))} FROM store.findings WHERE key = ? ORDER BY position"
    return [
        Finding(row[0], row[1], Text(*row[2:4]), Text(*row[4:6]), **dict(zip(_PLACE, row[6:], strict=True)))
        for row in connection.execute(query, [key]).fetchall()
    ]


def keep_plot_values(connection: Connection, key: str, plot_values: pl.DataFrame) -> None:
    append(connection, "store.plot_values", plot_values.select(*PLOT_VALUES, key=pl.lit(key)))


def read_plot_values(connection: Connection, key: str) -> pl.DataFrame:
    return connection.sql("SELECT * EXCLUDE (key) FROM store.plot_values WHERE key = ?", params=[key]).pl()


def is_shown(connection: Connection, subject: Subject, name: str, key: str) -> bool:
    return (subject, name, key) in connection.execute("SELECT * FROM store.latest").fetchall()


def show_in_view(connection: Connection, subject: Subject, name: str, key: str) -> None:
    """Makes an outcome the one that a view shows."""
    if is_shown(connection, subject, name, key):
        return
    with transaction(connection):
        connection.execute("DELETE FROM store.latest WHERE subject = ? AND name = ?", [subject, name])
        connection.execute("INSERT INTO store.latest VALUES (?, ?, ?)", [subject, name, key])
