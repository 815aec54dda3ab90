"""A file to the tables that it holds."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePosixPath

from ..schema.columns import Table
from ..schema.findings import Finding, Refusal, errors
from ..schema.settings import Settings
from ..schema.settings.reading import Reading, SourceRule
from ..schema.tables import TABLES
from . import file_problems as problems
from . import limits
from .delimited import delimited_grids
from .grid import HEAD_ROWS, Grid
from .layout import Layout, find_layout, header_name, settle
from .names import file_matches, matches, nearest, table_named, table_names
from .records import Batch, RecordReader

__all__ = ["Batch", "InputFile", "TableSource", "read_as", "read_input"]

# An unnamed sheet's table is guessed from this many rows, to say what it may be.
_ROWS_TO_GUESS_FROM = 12


@dataclass(frozen=True)
class TableSource:
    table: Table
    sheet: str | None
    headers: dict[str, str]
    """The user's own header for each declared column that the source has."""
    _layout: Layout = field(repr=False)
    _file: str

    def batches(self) -> Iterator[Batch]:
        """`source_row` and every declared column. The stems of a tree written on one row share that row."""
        return RecordReader(self._layout, self._file).batches()


@dataclass(frozen=True)
class InputFile:
    tables: list[TableSource]
    """Without those whose headers have an error."""
    findings: list[Finding]


def read_input(content: Path, name: str, settings: Settings) -> InputFile:
    """Read the bytes at `content`, known to the project as `name`. Only `settings.reading` affects the result."""
    reading = settings.reading
    sources = [source for source in reading.sources if file_matches(name, [source.file])]
    path = PurePosixPath(name)
    named = [table for part in (*path.parts[1:-1], path.stem) if (table := table_named(part))]

    def layouts(grids: Sequence[Grid]) -> list[Layout]:
        sheet = grids[0].sheet
        if mapped := [source for source in sources if _covers(source, sheet)]:
            return [_best(grids, [TABLES[source.table]], source, reading) for source in mapped]
        tables = [*named, *filter(None, [table_named(sheet or "")])]
        return [_best(grids, tables, None, reading)] if tables else []

    read = _read(content, name, reading, sources, layouts)
    if errors(read.findings):
        return read
    sheets = {source.sheet for source in read.tables}
    absent = [source for source in sources if "*" not in source.file and not any(_covers(source, s) for s in sheets)]
    missing = [problems.NO_SUCH_SOURCE.finding({"name": each.sheet or each.file}, file=name) for each in absent]
    return replace(read, findings=read.findings + missing)


def read_as(content: Path, name: str, table: Table, settings: Settings) -> InputFile:
    """Read a file that holds `table` whatever its name, as a review sheet does. Only the key's columns are needed."""
    reading = settings.reading.model_copy(update={"ignore_columns": (), "ignore_sheets": ()})
    keyed = replace(
        table, columns=tuple(replace(c, required=c.required and c.name in table.key) for c in table.columns)
    )
    read = _read(content, name, reading, [], lambda grids: [_best(grids, [keyed], None, reading)])
    return replace(read, tables=[replace(source, table=table) for source in read.tables])


def _covers(source: SourceRule, sheet: str | None) -> bool:
    return source.sheet is None or matches(sheet or "", [source.sheet])


def _best(grids: Sequence[Grid], tables: Sequence[Table], source: SourceRule | None, reading: Reading) -> Layout:
    """The headers choose between separators, and between the tables that folder, file and sheet are named for."""
    dialect = reading.dialect_of(source)
    found = [find_layout(grid, table, source, dialect) for table in reversed(tables) for grid in grids]
    # Remeasurements have the columns of trees, and taken for trees they would add to the stock.
    return max(found, key=lambda layout: (layout.score, layout.table.name == "remeasurements"))


def _read(
    content: Path,
    name: str,
    reading: Reading,
    sources: Sequence[SourceRule],
    layouts_of: Callable[[Sequence[Grid]], list[Layout]],
) -> InputFile:
    tables: list[TableSource] = []
    try:
        sheets, findings = _open(content, name, reading, sources)
    except Refusal as refusal:
        return InputFile([], [replace(finding, file=name) for finding in refusal.findings])
    filled = [(grids, layouts_of(grids)) for grids in sheets if not all(grid.is_empty for grid in grids)]
    any_found = any(layout.is_found for _, layouts in filled for layout in layouts)
    if sheets and not filled:
        findings.append(problems.EMPTY.finding() if layouts_of(sheets[0]) else _unread(sheets[0], name, reading))
    for grids, layouts in filled:
        sheet = grids[0].sheet
        # Beside sheets of records, a sheet of notes is no failed table, unless it is named or mapped as one.
        is_claimed = not any_found or table_named(sheet or "")
        layouts = [each for each in layouts if each.is_found or is_claimed or (each.source and each.source.sheet)]
        if not layouts:
            findings.append(_unread(grids, name, reading))
        for layout in layouts:
            own = [replace(finding, table=layout.table.name, sheet=sheet) for finding in _header_findings(layout)]
            findings += own
            if not errors(own):
                headers = {each.column.name: each.header for each in reversed(layout.bindings)}
                tables.append(TableSource(layout.table, sheet, headers, layout, name))
    return InputFile(tables, [replace(finding, file=name) for finding in findings])


def _open(
    content: Path, name: str, reading: Reading, sources: Sequence[SourceRule]
) -> tuple[list[list[Grid]], list[Finding]]:
    """For each sheet, the grids that it may be. The first bytes say what a file is, since names are often wrong."""
    limits.FILE_MB.enforce(content.stat().st_size / limits.MEGABYTE)
    with content.open("rb") as stream:
        start = stream.read(4)
    suffix = PurePosixPath(name).suffix.lower()
    if start == b"PAR1" or suffix == ".parquet":
        from .parquet import parquet_grid

        sheets, findings = [[parquet_grid(content)]], []
    elif start == b"PK\x03\x04" or suffix in (".xlsx", ".xlsm"):
        from .workbook import workbook_grids

        grids = workbook_grids(content, lambda sheet: not matches(sheet, reading.ignore_sheets))
        sheets, findings = [[grid] for grid in grids], []
    else:
        code_page = next((source.encoding for source in sources if source.encoding), reading.encoding)
        grids, findings = delimited_grids(content, code_page)
        sheets = [grids]
    limits.COLUMNS.enforce(max((len(row) for grids in sheets for grid in grids for row in grid.head[:1]), default=0))
    return sheets, findings


def _header_findings(layout: Layout) -> list[Finding]:
    table = layout.table
    try:
        limits.COLUMNS.enforce(len(layout.headers), layout.header_row)
    except Refusal as refusal:
        return refusal.findings
    if not layout.is_found and not (layout.source and layout.source.columns and layout.recognised):
        required = [header_name(column) for column in table.columns if column.required]
        return [problems.NO_HEADER.finding({"rows": HEAD_ROWS - 1, "table": table.label, "required": required})]
    return [*settle(layout).findings, *([problems.HIDDEN_SHEET.finding()] if layout.grid.hidden else [])]


def _unread(grids: Sequence[Grid], name: str, reading: Reading) -> Finding:
    """An error if it looks like records, since leaving those out would change the result."""
    sheet = grids[0].sheet
    starts = [replace(grid, head=grid.head[:_ROWS_TO_GUESS_FROM]) for grid in grids]
    guess = _best(starts, list(reversed(TABLES.values())), None, reading)
    table = guess.table if guess.recognised >= (4 if guess.missing else 2) else None
    if table and table.name == "remeasurements":
        table = TABLES["trees"]
    if not table and sheet is None:
        table = TABLES.get(nearest(PurePosixPath(name).stem, table_names(), 0.85) or "")
    values = {"table": table and table.label, "setting": "ignore_files" if sheet is None else "ignore_sheets"}
    return (problems.UNREAD_RECORDS if table else problems.UNREAD).finding(values, sheet=sheet)
