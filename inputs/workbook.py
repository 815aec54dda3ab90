"""Excel workbooks."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from zipfile import ZipFile

import fastexcel
import polars as pl

from ..schema.findings import Refusal
from . import limits
from .cell_problems import BECAME_DATE, MERGED_NUMBER, UNCOMPUTED
from .damage import refusing_damage
from .grid import BLOCK_ROWS, HEAD_ROWS, ROW, Grid, rounded, spelled
from .workbook_xml import SheetPart, StoredCells, WorkbookXml

# A small workbook may be compressed to any degree.
_HARMLESS_MB = 20


def workbook_grids(path: Path, is_wanted: Callable[[str], bool]) -> list[Grid]:
    with refusing_damage("xlsx"), ZipFile(path) as archive:
        unpacked = sum(part.file_size for part in archive.infolist())
        limits.WORKBOOK_MB.enforce(unpacked / limits.MEGABYTE)
        if unpacked > _HARMLESS_MB * limits.MEGABYTE:
            limits.WORKBOOK_EXPANSION.enforce(unpacked / path.stat().st_size)
        if archive.testzip():
            raise ValueError("a checksum differs")
        xml = WorkbookXml(archive)
        limits.SHEETS.enforce(len(xml.sheets))
        book = fastexcel.read_excel(path.read_bytes())
        return [_grid(book, xml, sheet) for sheet in xml.sheets if is_wanted(sheet.name)]


def _grid(book: fastexcel.ExcelReader, xml: WorkbookXml, sheet: SheetPart) -> Grid:
    try:
        stored = xml.stored_cells(sheet)
        height, width = stored.cells.select(pl.col("row", "column").max().fill_null(0)).row(0)
        limits.COLUMNS.enforce(width)
        limits.SHEET_CELLS.enforce(height * width)
    except Refusal as refusal:
        raise Refusal(replace(finding, sheet=sheet.name) for finding in refusal.findings) from None
    texts = _texts(book, sheet.name) if height else {}
    by_column = stored.cells.partition_by("column", as_dict=True)
    rows = pl.select(pl.int_range(1, height + 1, dtype=pl.Int64).alias(ROW))
    columns = {
        str(index): _column(rows, by_column.get((index + 1,), stored.cells.clear()), texts.get(index))
        for index in range(width)
    }
    frame = _with_merges_filled(pl.DataFrame(columns), stored)
    head = frame.head(HEAD_ROWS).select(
        pl.col(name).struct.field("text").fill_null("").alias(name) for name in frame.columns
    )
    blocks = partial(_blocks, frame.with_columns(rows[ROW].cast(pl.Int32)))
    return Grid([list(row) for row in head.rows()], blocks, sheet.name, hidden=sheet.hidden)


def _texts(book: fastexcel.ExcelReader, name: str) -> dict[int, pl.Series]:
    """Each column from row 1, by its position. Dates are spelled out, and numbers lose digits."""
    sheet = book.load_sheet(name, header_row=None, skip_rows=0, dtypes="string")
    frame = sheet.to_polars()
    return {column.absolute_index: frame[column.name] for column in sheet.selected_columns}


def _column(rows: pl.DataFrame, stored: pl.DataFrame, texts: pl.Series | None) -> pl.Series:
    texts = pl.Series(dtype=pl.String) if texts is None else texts.head(rows.height)
    cells = rows.join(stored, on=ROW, how="left", maintain_order="left", validate="1:1").with_columns(
        text=texts.extend_constant(None, rows.height - len(texts))
    )
    kind, text, percent = pl.col("type"), pl.col("text"), pl.col("percent")
    is_date = (kind == "d") | ((kind == "n") & text.cast(pl.Float64, strict=False).is_null())
    as_shown = pl.col("stored").cast(pl.Float64, strict=False) * pl.when(percent).then(100).otherwise(1)
    number = rounded(cells.select(pl.when(kind == "n", ~is_date, ~pl.col("uncomputed")).then(as_shown)).to_series())
    return cells.select(
        pl.struct(
            text=pl.when("uncomputed")
            .then(pl.lit("="))
            .when(number.is_not_null())
            .then(pl.lit(spelled(number)) + pl.when(percent).then(pl.lit("%")).otherwise(pl.lit("")))
            .when(is_date | (kind == "e"))
            .then(text.str.strip_suffix(" 00:00:00").fill_null(pl.col("stored")))
            .otherwise(text),
            number=number,
            flag=pl.when("uncomputed").then(pl.lit(UNCOMPUTED.code)).when(is_date).then(pl.lit(BECAME_DATE.code)),
        )
    ).to_series()


def _with_merges_filled(frame: pl.DataFrame, stored: StoredCells) -> pl.DataFrame:
    """A cell merged downwards, as a plot's name beside its trees is, belongs to each of its rows."""
    origins: dict[str, list[int]] = {}
    for column, first, last in stored.merges:
        if column <= frame.width and 1 <= first < frame.height:
            origin = origins.get(str(column - 1)) or origins.setdefault(str(column - 1), list(range(frame.height)))
            origin[first:last] = [first - 1] * (min(last, frame.height) - first)
    for name, origin in origins.items():
        copied = pl.lit(pl.Series(origin)) != pl.int_range(pl.len())
        merged = pl.when(copied, pl.field("text").is_not_null()).then(pl.lit(MERGED_NUMBER.code))
        frame = frame.with_columns(
            pl.col(name).gather(origin).struct.with_fields(flag=pl.field("flag").fill_null(merged))
        )
    return frame


def _blocks(frame: pl.DataFrame, row: int, _width: int) -> Iterator[pl.DataFrame]:
    return frame.slice(row).iter_slices(BLOCK_ROWS)
