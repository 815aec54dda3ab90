"""A file to batches of typed records."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

import polars as pl

from ..schema.columns import Table
from ..schema.findings import Finding
from ..schema.settings import Settings
from ..schema.tables import TABLES
from .cells import parse_texts


@dataclass(frozen=True)
class Batch:
    records: pl.DataFrame
    findings: list[Finding]


@dataclass(frozen=True)
class TableSource:
    table: Table
    sheet: str | None
    headers: dict[str, str]
    _batch: Batch

    def batches(self) -> Iterator[Batch]:
        yield self._batch


@dataclass(frozen=True)
class InputFile:
    tables: list[TableSource]
    findings: list[Finding]


def read_input(content: Path, name: str, settings: Settings) -> InputFile:
    return read_as(content, name, TABLES[PurePosixPath(name).parts[1].split(".")[0]], settings)


def read_as(content: Path, name: str, table: Table, settings: Settings) -> InputFile:
    raw = pl.read_csv(content, infer_schema=False)
    blank = pl.Series([None] * raw.height, dtype=pl.String)
    typed = {c.name: parse_texts(raw.get_column(c.name, default=blank), c, settings.reading)[0] for c in table.columns}
    records = pl.DataFrame(typed).with_row_index("source_row", 2).cast({"source_row": pl.Int32})
    headers = {header: header for header in raw.columns if header in table}
    return InputFile([TableSource(table, None, headers, Batch(records, []))], [])
