"""The sheets in reviews/<period>/: found, read, and added to without touching a filled cell."""

import itertools
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import polars as pl

from ..inputs.reader import read_as
from ..reports import review_sheets
from ..reports.sheets import MOST_ROWS
from ..schema.columns import Table
from ..schema.findings import Finding, Refusal, Source, errors
from ..schema.settings import Settings
from ..schema.text import fold
from .digests import file_sha256
from .layout import put_in_place, staging

SheetFormat = Literal["xlsx", "csv"]


@dataclass(frozen=True)
class Sheet:
    name: str
    """Relative to the project folder."""
    sha256: str
    columns: set[str]
    rows: pl.DataFrame
    """With `source_row`, and `file` holding the sheet's name."""
    findings: list[Finding]


def filled(table: Table) -> pl.Expr:
    """A default, such as `alive` for a blank status, is not an answer."""
    answers = (column for column in table.columns if column.name not in table.key)
    return pl.any_horizontal(pl.col(column.name).ne_missing(pl.lit(column.default, column.dtype)) for column in answers)


class SheetFolder:
    """A table's sheets are `<table>.xlsx` or `.csv`, then `<table>-2` and so on."""

    def __init__(self, project: Path, name: str, settings: Settings) -> None:
        self.project, self.name, self.settings = project, name, settings

    def paths(self, table: Table) -> list[Path]:
        own = re.compile(rf"{table.name}(-\d+)?\.(xlsx|csv)")
        return sorted(path for path in (self.project / self.name).glob("*") if own.fullmatch(path.name))

    def read(self, table: Table) -> list[Sheet]:
        """Refuses if any cell cannot be read."""
        sheets = [self._read(path, table) for path in self.paths(table)]
        if faults := errors(finding for sheet in sheets for finding in sheet.findings):
            raise Refusal(faults)
        return sheets

    def _read(self, path: Path, table: Table) -> Sheet:
        sheet = self._read_with(path, table, self.settings)
        if errors(sheet.findings) and self.settings.reading.decimal:
            # The decimal mark stated for the inputs need not be the reviewer's, nor that of the keys written here.
            reading = self.settings.reading.model_copy(update={"decimal": None})
            again = self._read_with(path, table, self.settings.model_copy(update={"reading": reading}))
            return sheet if errors(again.findings) else again
        return sheet

    def _read_with(self, path: Path, table: Table, settings: Settings) -> Sheet:
        name = f"{self.name}/{path.name}"
        opened = read_as(path, name, table, settings)
        frames, findings = [table.empty().drop("source_id")], list(opened.findings)
        for source in opened.tables:
            for batch in source.batches():
                frames.append(batch.records)
                findings += batch.findings
        rows = pl.concat(frames, how="diagonal_relaxed").select("source_row", *table.names)
        if path.suffix == ".csv":
            rows = rows.with_columns(pl.col(pl.String).str.replace(review_sheets.ESCAPED, "$1"))
        columns = {column for source in opened.tables for column in source.headers}
        return Sheet(name, file_sha256(path), columns, rows.with_columns(file=pl.lit(name)), findings)

    def add_rows(
        self, table: Table, keys: pl.DataFrame, columns: Sequence[str], sources: Sequence[Source], form: SheetFormat
    ) -> list[str]:
        """The names of the sheets that got the rows."""
        first = self.project / self.name / f"{table.name}.{form}"
        if form == "csv" and first.exists() and (longer := _with_more_rows(first.read_bytes(), table, keys, columns)):
            return [self.put(first, lambda path: path.write_bytes(longer))]
        headers = self._own_headers(table, sources) if form == "xlsx" else {}
        language = self.settings.project.language

        def write(part: pl.DataFrame) -> Callable[[Path], None]:
            return lambda path: review_sheets.write_blind_sheet(path, table, part, columns, headers, language)

        parts = keys.iter_slices(MOST_ROWS) if form == "xlsx" else [keys]
        return [self.put(self.unused(table.name, form), write(part)) for part in parts]

    def unused(self, stem: str, form: str) -> Path:
        names = itertools.chain([f"{stem}.{form}"], (f"{stem}-{number}.{form}" for number in itertools.count(2)))
        return next(path for name in names if not (path := self.project / self.name / name).exists())

    def put(self, target: Path, write: Callable[[Path], object]) -> str:
        with staging(self.project) as area:
            write(area / target.name)
            put_in_place(area / target.name, target)
        return f"{self.name}/{target.name}"

    def _own_headers(self, table: Table, sources: Sequence[Source]) -> dict[str, str]:
        """Headers such as `CAP` or `DAP (mm)`, which tell that the forms are not in the declared unit."""
        measured = (column.name for column in table.columns if column.unit and column.name not in table.key)
        used = {name: {source.headers[name] for source in sources if name in source.headers} for name in measured}
        shared = {name: min(headers) for name, headers in used.items() if len(set(map(fold, headers))) == 1}
        return {
            name: header for name, header in shared.items() if header != name and self._converts(table, name, header)
        }

    def _converts(self, table: Table, column: str, header: str) -> bool:
        with staging(self.project) as area:
            trial = area / f"{table.name}.csv"
            trial.write_bytes(review_sheets.csv_lines([[*table.key, header], ["1"] * (len(table.key) + 1)]))
            return self._read(trial, table).rows[column].to_list() not in ([], [None], [1])


def _with_more_rows(content: bytes, table: Table, keys: pl.DataFrame, columns: Iterable[str]) -> bytes | None:
    """A CSV sheet with rows added after its last byte, if it is still plain enough for that to be safe."""
    try:
        header = content.decode("utf-8-sig").partition("\n")[0]
    except UnicodeDecodeError:
        return None
    names = [name.strip('"') for name in header.removesuffix("\r").split(",")]
    if not set(columns) <= set(names) or not set(names) <= set(table.names):
        return None
    line_end = "\r\n" if header.endswith("\r") else "\n"
    ended = content if content.endswith(b"\n") else content + line_end.encode()
    return ended + review_sheets.csv_lines(review_sheets.text_rows(keys, names), line_end=line_end)


def sources_of(sources: Mapping[int, Source], table: Table) -> list[Source]:
    return [source for source in sources.values() if source.table == table.name and source.records]
