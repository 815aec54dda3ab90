"""Files into the warehouse. Each is read once: again only if it, or something that decides its reading, changes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import polars as pl

from ..inputs.corrections import Corrector
from ..schema.columns import Table
from ..schema.findings import Finding, Source
from ..schema.results import Correction
from ..schema.tables import TABLES
from ..schema.text import Text
from ..sql.outcomes import Outcome, find_outcome, keep_outcome
from ..sql.records import RecordWriter, StoredSource, add_source, next_source_id, stored_sources
from ..sql.warehouse import Warehouse, transaction
from .digests import READING_CODE, code_digest, digest
from .loaded import Load, once
from .progress import announce
from .snapshot import Inputs

if TYPE_CHECKING:
    from ..inputs.reader import InputFile, TableSource

_LARGE_BYTES = 5_000_000
_READING = Text("Reading the inputs", "Leyendo los datos")
_READING_LARGE = Text("Reading {file} ({size} MB)", "Leyendo {file} ({size} MB)")
_FILLED = "_filled"


@dataclass(frozen=True)
class Part:
    """One table in one file."""

    file: str
    file_key: str
    position: int
    table: str


@dataclass(frozen=True)
class Piece:
    """A batch on its way into the warehouse."""

    records: pl.DataFrame
    findings: Sequence[Finding] = ()
    corrections: Sequence[Correction] = ()


def load_inputs(warehouse: Warehouse, inputs: Inputs) -> Load:
    return _Loader(warehouse, inputs).load()


class _Loader:
    def __init__(self, warehouse: Warehouse, inputs: Inputs) -> None:
        self.warehouse, self.snapshot, self.settings = warehouse, inputs.snapshot, inputs.snapshot.settings
        self.table_files = inputs.table_files
        self.findings = list(inputs.findings)
        self.known = stored_sources(warehouse.connection)
        self.opened: dict[str, InputFile] = {}

    def load(self) -> Load:
        parts = [part for file in self.table_files for part in self._survey(file)]
        # Corrections come first: every other table is stored with them applied.
        stored = self._load_table("corrections", parts, None)
        corrector = self._corrector(stored)
        for name in TABLES:
            if name != "corrections":
                stored += self._load_table(name, parts, corrector)
        problems = corrector.problems([each for source in stored for each in source.corrections]) if corrector else []
        return Load(self.warehouse, self.snapshot, stored, [*self.findings, *problems])

    def _open(self, file: str) -> InputFile:
        from ..inputs.reader import read_input

        if file not in self.opened:
            if not self.opened:
                announce(_READING)
            self.opened[file] = read_input(self.snapshot.path(file), file, self.settings)
        return self.opened[file]

    def _survey(self, file: str) -> list[Part]:
        def survey() -> Outcome:
            opened = self._open(file)
            return Outcome([source.table.name for source in opened.tables], opened.findings)

        key = digest("file", file, self.snapshot.files[file], self.settings.reading, code_digest(READING_CODE))
        outcome = once(self.warehouse, key, survey)
        self.findings += outcome.findings
        return [Part(file, key, position, table) for position, table in enumerate(outcome.content)]

    def _corrector(self, stored: Sequence[StoredSource]) -> Corrector | None:
        if not stored:
            return None
        load = Load(self.warehouse, self.snapshot, stored, [])
        places = pl.DataFrame(
            [(source.source_id, source.file, source.sheet) for source in load.sources.values()],
            {"source_id": pl.Int32, "file": pl.String, "sheet": pl.String},
            orient="row",
        )
        rows = load.table("corrections").join(places, on="source_id", maintain_order="left")
        return Corrector(rows, self.settings.reading)

    def _load_table(self, name: str, every_part: Sequence[Part], corrector: Corrector | None) -> list[StoredSource]:
        table, parts = TABLES[name], [part for part in every_part if part.table == name]
        corrections = corrector.digest(table) if corrector and parts else ""
        # Numbering runs on from one file to the next, so there each file depends on the others.
        beside = [part.file_key for part in parts] if table.numbered else []
        keys = [digest("source", part.file_key, part.position, corrections, beside) for part in parts]
        unread = [(part, key) for part, key in zip(parts, keys, strict=True) if key not in self.known]
        numbers = _numbers(table, {part: self._source(part) for part in parts}) if unread and table.numbered else {}
        for part, key in unread:
            source, size = self._source(part), self.snapshot.path(part.file).stat().st_size
            if size > _LARGE_BYTES:
                announce(_READING_LARGE.format(file=part.file, size=size // 1_000_000))
            pieces = _pieces(part.file, source, numbers.get(part), corrector if corrections else None)
            described = Source(0, name, part.file, source.sheet, self.snapshot.files[part.file], 0, source.headers)
            self.known[key] = store_source(self.warehouse, key, described, pieces)
        for key in keys:
            self.findings += (find_outcome(self.warehouse.connection, key) or Outcome()).findings
        return [self.known[key] for key in keys]

    def _source(self, part: Part) -> TableSource:
        return self._open(part.file).tables[part.position]


def _numbers(table: Table, sources: dict[Part, TableSource]) -> dict[Part, pl.DataFrame]:
    """A number for each blank of the table's numbered column: in file order, after any that its group already has."""
    column, group = pl.col(str(table.numbered)), [name for name in table.key if name != table.numbered]
    frames = [
        batch.records.select("source_row", *table.key, part=pl.lit(index))
        for index, source in enumerate(sources.values())
        for batch in source.batches()
    ]
    if not frames:
        return {}
    highest = column.cast(pl.UInt32, strict=False).cast(pl.Int64).max().fill_null(0)
    numbered = pl.concat(frames).with_columns((highest + column.is_null().cum_sum()).over(group).alias(_FILLED))
    blanks = numbered.filter(column.is_null()).cast({_FILLED: pl.String})
    return {part: blanks.filter(part=index).select("source_row", _FILLED) for index, part in enumerate(sources)}


def _pieces(
    file: str, source: TableSource, numbers: pl.DataFrame | None, corrector: Corrector | None
) -> Iterator[Piece]:
    def with_numbers(records: pl.DataFrame) -> pl.DataFrame:
        return records if numbers is None else records.join(numbers, "source_row", "left", maintain_order="left")

    for batch in source.batches():
        piece = Piece(batch.records, batch.findings)
        if numbers is not None:
            filled = with_numbers(piece.records).with_columns(pl.coalesce(source.table.numbered, _FILLED))
            piece = replace(piece, records=filled.drop(_FILLED))
        if corrector is not None:
            done = corrector.apply(source.table, piece.records, list(piece.findings), file=file, sheet=source.sheet)
            piece = Piece(done.records, done.findings, done.applied)
        yield replace(piece, records=with_numbers(piece.records))


def store_source(warehouse: Warehouse, key: str, described: Source, pieces: Iterable[Piece]) -> StoredSource:
    """Whole or not at all. `described` gets its id and its count of records here."""
    from .record_digest import added, campaign_digests

    connection, table = warehouse.connection, TABLES[described.table]
    source_id, count = next_source_id(connection), 0
    digests: dict[str, int] = {}
    findings: list[Finding] = []
    corrections: list[Correction] = []
    with transaction(connection), closing(RecordWriter(connection, table)) as writer:
        for piece in pieces:
            records = piece.records.with_columns(source_id=pl.lit(source_id, pl.Int32))
            writer.add(records)
            for campaign, part in campaign_digests(table, _as_written(table, records)).items():
                digests[campaign] = added([digests.get(campaign, 0), part])
            count += records.height
            findings += [replace(each, table=table.name, source_id=source_id) for each in piece.findings]
            corrections += piece.corrections
        writer.finish()
        stored = StoredSource(key, replace(described, source_id=source_id, records=count), digests, corrections)
        add_source(connection, stored)
        keep_outcome(connection, key, Outcome(findings=findings))
    return stored


def _as_written(table: Table, records: pl.DataFrame) -> pl.DataFrame:
    """Without the numbers given here, which depend on the order of rows."""
    if table.numbered is None or _FILLED not in records.columns:
        return records
    return records.with_columns(pl.when(pl.col(_FILLED).is_null()).then(table.numbered))
