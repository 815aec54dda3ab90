"""A grid's blocks to batches of typed records."""

from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace

import polars as pl

from ..schema.findings import MAX_LISTED, Check, Finding, Refusal, remainder
from . import cell_problems as problems
from . import limits, stems
from .cells import Parsed, choices_of, parse_cells
from .conventions import Conventions
from .extraction import cells_of
from .file_problems import AMBIGUOUS_STEMS, STEM_COLUMNS, UNNAMED_COLUMN, UNREAD_STATUS
from .grid import FIELDS, ROW, Cells, column_letters
from .layout import Binding, Layout, unread_columns
from .rows import rows_to_skip, summary_name

_CHARACTERS_SHOWN = 80
_SAYS_DEAD = r"(?i)^\s*(dead|muert[oa]s?)\b"


@dataclass(frozen=True)
class Batch:
    records: pl.DataFrame
    findings: list[Finding]


@dataclass(frozen=True)
class _Read:
    binding: Binding
    cells: Cells
    parsed: Parsed
    place_in_cell: int


class RecordReader:
    """One pass over one source. What it remembers between blocks does not grow with the file."""

    def __init__(self, layout: Layout, file: str) -> None:
        self._layout, self._table, self._file = layout, layout.table, file
        self._conventions = Conventions(layout.bindings, layout.dialect, self._survey, layout.grid.separator)
        self._empty = pl.DataFrame(schema={"source_row": pl.Int32, **layout.table.dtypes})
        self._kept = self._empty
        self._findings: list[Finding] = []
        self._listed: Counter[tuple[str, str | None]] = Counter()
        self._unlisted: dict[tuple[str, str | None, str | None], Finding] = {}
        self._unnamed = [index for index, header in enumerate(layout.headers) if not header]
        self._stems_settled = False
        self._above: dict[str, str | None] = {
            name: None for name in layout.dialect.fill_down if name in layout.table.key
        }
        lacks_status = "status" in layout.table and all(each.column.name != "status" for each in layout.bindings)
        self._may_be_status = unread_columns(layout) if lacks_status else []

    def batches(self) -> Iterator[Batch]:
        """At least one, so that a table with no rows is still a table."""
        is_first = True
        try:
            for block in _read_ahead(self._blocks()):
                records = self._records(block)
                yield Batch(records, self._take_findings())
                is_first = False
        except Refusal as refusal:
            self._findings += refusal.findings
        self._findings += [remainder(like, like.count) for like in self._unlisted.values()]
        if self._findings or is_first:
            yield Batch(self._empty, self._take_findings())

    def _blocks(self) -> Iterator[pl.DataFrame]:
        return self._layout.grid.blocks(self._layout.last_header_row, len(self._layout.headers))

    def _survey(self) -> Iterator[list[pl.Series]]:
        for block in self._blocks():
            yield [cells_of(block, binding, self._layout, self._file).written for binding in self._layout.bindings]

    def _take_findings(self) -> list[Finding]:
        found, self._findings, self._conventions.findings = [*self._conventions.findings, *self._findings], [], []
        place = {"table": self._table.name, "file": self._file, "sheet": self._layout.grid.sheet}
        return [replace(finding, **place) for finding in found]

    def _records(self, block: pl.DataFrame) -> pl.DataFrame:
        _enforce_cell_length(block)
        reads = self._read(block)
        records = self._assemble(block, reads)
        skipped = rows_to_skip(block, records, self._layout)
        if not skipped.is_empty():
            self._report(problems.SKIPPED_ROW, skipped.drop_nulls().rename({ROW: "source_row"}))
            block = block.filter(~pl.col(ROW).is_in(skipped[ROW].implode()) | self._is_long(block))
            if block.is_empty():
                return self._empty
            reads = self._read(block)
            records = self._assemble(block, reads)
        records = self._filled_down(records)
        self._report_rows(block, records)
        for read in reads:
            self._report_cells(read, records)
        records = self._with_diameters(records, reads)
        return self._first_of_each(records) if self._layout.source and self._layout.source.distinct else records

    def _filled_down(self, records: pl.DataFrame) -> pl.DataFrame:
        for name in self._above:
            records = records.with_columns(
                pl.coalesce(pl.col(name).forward_fill(), pl.lit(self._above[name], pl.String))
            )
            self._above[name] = records[name][-1] if records.height else self._above[name]
        return records

    def _is_long(self, block: pl.DataFrame) -> pl.Expr:
        return pl.col(FIELDS) > len(self._layout.headers) if FIELDS in block.columns else pl.lit(False)

    def _read(self, block: pl.DataFrame) -> list[_Read]:
        reads = []
        for binding in self._layout.bindings:
            cells = cells_of(block, binding, self._layout, self._file)
            may_list_stems = binding.column.name == "dbh_cm" and binding.meaning.stem is None
            for place, part in enumerate(stems.split_stems(cells) if may_list_stems else [cells]):
                parsed = parse_cells(part, binding, self._conventions, self._layout.dialect)
                reads.append(_Read(binding, cells, parsed, place))
        return reads

    def _assemble(self, block: pl.DataFrame, reads: list[_Read]) -> pl.DataFrame:
        first = {read.binding.column.name: read.parsed for read in reversed(reads)}
        return block.select(
            pl.col(ROW).alias("source_row"),
            *(
                first[column.name].with_default(column).alias(column.name)
                if column.name in first
                else pl.lit(column.default, column.dtype).alias(column.name)
                for column in self._table.columns
            ),
        )

    def _with_diameters(self, records: pl.DataFrame, reads: list[_Read]) -> pl.DataFrame:
        diameters = [
            stems.Diameters(read.binding, read.parsed.values, read.place_in_cell)
            for read in reads
            if read.binding.column.name in ("dbh_cm", "diameter_cm")
        ]
        numbered = [each.binding for each in diameters if each.binding.meaning.stem is not None]
        if len(diameters) < 2 and not numbered:
            return records
        by_stem, contradicted = stems.by_stem(diameters)
        binding = min((each.binding for each in diameters), key=lambda each: each.measure == "girth")
        self._report(problems.GIRTH_DISAGREES, _marked(records, contradicted.is_not_null(), contradicted), binding)
        if "stem" not in self._table or (numbered and self._layout.dialect.numbered_diameters == "mean"):
            return records.with_columns(stems.mean_diameter(by_stem).alias(binding.column.name))
        is_stated = self._layout.dialect.numbered_diameters or all(each.meaning.says_stem for each in numbered)
        if len(by_stem) > 1 and not is_stated and not self._stems_settled:
            # Numbers that do not count from 1, as in DAP 21 and DAP 24, are more likely years.
            is_doubtful = max(by_stem) > len(by_stem) or stems.most_have_several(by_stem)
            check = AMBIGUOUS_STEMS if is_doubtful else STEM_COLUMNS
            self._findings.append(check.finding({"headers": [each.header for each in numbered]}, column="dbh_cm"))
            self._stems_settled = True
        return stems.one_row_for_each_stem(records, by_stem, numbered=bool(numbered))

    def _first_of_each(self, records: pl.DataFrame) -> pl.DataFrame:
        before = self._kept.height
        self._kept = pl.concat([self._kept, records]).unique(self._table.names, keep="first", maintain_order=True)
        return self._kept.slice(before)

    def _report_rows(self, block: pl.DataFrame, records: pl.DataFrame) -> None:
        if FIELDS in block.columns:
            lengths, width = block[FIELDS], len(self._layout.headers)
            self._report(problems.LONG_ROW, _marked(records, lengths > width, lengths))
            self._report(problems.SHORT_ROW, _marked(records, lengths < width, lengths))
        for index in list(self._unnamed):
            texts = Cells.of(block[str(index)]).shown.str.strip_chars()
            if not (filled := _marked(records, texts != "", texts)).is_empty():
                self._findings += [
                    replace(finding, header=column_letters(index))
                    for finding in UNNAMED_COLUMN.on_rows(filled.head(1), self._table.name, None)
                ]
                self._unnamed.remove(index)
        for index in list(self._may_be_status):
            texts = Cells.of(block[str(index)]).shown
            if not (dead := _marked(records, texts.str.contains(_SAYS_DEAD), texts)).is_empty():
                finding = UNREAD_STATUS.on_record(dead.row(0, named=True), self._table.name, None)
                self._findings.append(replace(finding, header=self._layout.headers[index] or column_letters(index)))
                self._may_be_status.remove(index)

    def _report_cells(self, read: _Read, records: pl.DataFrame) -> None:
        binding, codes = read.binding, read.parsed.problems
        if pattern := summary_name(self._table, binding.column.name):
            names = read.parsed.values
            if names.dtype == pl.String and (is_total := names.str.contains(pattern)).any():
                self._report(problems.TOTAL_AS_RECORD, _marked(records, is_total, names), binding)
        if codes is None:
            return
        values = {"choices": choices_of(binding.column), "convention": self._conventions.decided(binding)}
        for code in codes.drop_nulls().unique(maintain_order=True):
            self._report(problems.BY_CODE[code], _marked(records, codes == code, read.cells.shown), binding, **values)

    def _report(self, check: Check, rows: pl.DataFrame, binding: Binding | None = None, **values: object) -> None:
        """List the source's first findings of each kind, and count the rest."""
        column, header = (binding.column.name, binding.header) if binding else (None, None)

        def finding(record: dict[str, object]) -> Finding:
            return replace(check.on_record(record, self._table.name, column, **values), header=header)

        room = max(MAX_LISTED - self._listed[check.code, column], 0)
        self._listed[check.code, column] += rows.height
        self._findings += map(finding, rows.head(room).iter_rows(named=True))
        if rows.height > room:
            rest = rows.slice(room)
            # Campaigns are few, unless that column is garbled too.
            by_campaign = "campaign" in rest.columns and rest["campaign"].n_unique() <= 100
            for part in rest.partition_by("campaign") if by_campaign else [rest.drop("campaign", strict=False)]:
                like = finding(part.row(0, named=True))
                key = (check.code, column, like.campaign)
                earlier = self._unlisted[key].count if key in self._unlisted else 0
                self._unlisted[key] = replace(like, count=earlier + part.height)


def _marked(records: pl.DataFrame, where: pl.Series, values: pl.Series) -> pl.DataFrame:
    """The place of each record `where` says, with the value to show."""
    shown = values.filter(where)
    shown = shown.str.slice(0, _CHARACTERS_SHOWN) if shown.dtype == pl.String else shown
    return records.select("source_row", pl.col("^campaign$")).filter(where).with_columns(value=shown)


def _enforce_cell_length(block: pl.DataFrame) -> None:
    """A workbook's cells are structs, and its format has the same limit."""
    texts, most = pl.col(pl.String).str, limits.CELL_CHARACTERS.most
    if any((longest.item() or 0) > most for longest in block.select(texts.len_bytes().max())):
        for row in block.filter(pl.any_horizontal(texts.len_chars() > most))[ROW].head(1):
            limits.CELL_CHARACTERS.enforce(most + 1, row)


def _read_ahead(blocks: Iterator[pl.DataFrame]) -> Iterator[pl.DataFrame]:
    """The next block is parsed while this one is converted."""
    with ThreadPoolExecutor(1) as parser:
        coming = parser.submit(next, blocks, None)
        while (block := coming.result()) is not None:
            coming = parser.submit(next, blocks, None)
            yield block
