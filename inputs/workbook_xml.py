"""What fastexcel does not tell of a sheet: exact digits, percentages, errors, uncomputed formulas and merged cells.

It also gives the sheet's extent before fastexcel allocates every cell of it.
"""

import posixpath
import re
from dataclasses import dataclass
from xml.etree import ElementTree
from zipfile import ZipFile

import polars as pl

from . import limits
from .grid import column_letters

_BUILT_IN_PERCENT_FORMATS = {"9", "10"}
_LITERAL_IN_FORMAT = re.compile(r'"[^"]*"|[\\_*].')
_COLUMN_NUMBERS = {column_letters(index): index + 1 for index in range(16_384)}

_PREFIX = r"(?:\w+:)?"
_ROW_OR_CELL = rf"(?s)<{_PREFIX}row[\s/>][^<]*|<{_PREFIX}c(?:\s[^>]*)?/>|<{_PREFIX}c[\s>].*?</{_PREFIX}c>"
_ROW_START = re.compile(rf"<{_PREFIX}row[\s>]".encode())
_MERGE = re.compile(rb"""mergeCell\s+ref=["']([A-Z]{1,3})(\d+):[A-Z]{1,3}(\d+)""")


@dataclass(frozen=True)
class SheetPart:
    name: str
    path: str
    hidden: bool


@dataclass(frozen=True)
class StoredCells:
    cells: pl.DataFrame
    """For each cell with contents: `row` and `column` from 1, `type`, `stored`, `percent` and `uncomputed`."""
    merges: list[tuple[int, int, int]]
    """Column, first row and last row of each range merged downwards."""


class WorkbookXml:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        book = self._parse("xl/workbook.xml")
        links = {link.get("Id"): link.attrib["Target"] for link in self._parse("xl/_rels/workbook.xml.rels")}
        self.sheets = [
            SheetPart(
                sheet.attrib["name"],
                posixpath.normpath(posixpath.join("/xl", links[link])).lstrip("/"),
                sheet.get("state", "visible") != "visible",
            )
            for sheet in book.iterfind("{*}sheets/{*}sheet")
            for attribute, link in sheet.attrib.items()
            if attribute.endswith("}id") and "chartsheets/" not in links[link]
        ]
        # Programs that cannot calculate store 0 for a formula, and ask the spreadsheet to do it on opening.
        self._awaits_calculation = book.find("{*}calcPr[@fullCalcOnLoad='1']") is not None
        self._percent_styles = self._find_percent_styles() if "xl/styles.xml" in archive.namelist() else []

    def _parse(self, path: str) -> ElementTree.Element:
        return ElementTree.fromstring(self._archive.read(path))

    def _find_percent_styles(self) -> list[str]:
        styles = self._parse("xl/styles.xml")
        formats = _BUILT_IN_PERCENT_FORMATS | {
            each.get("numFmtId")
            for each in styles.iterfind("{*}numFmts/{*}numFmt")
            if "%" in _LITERAL_IN_FORMAT.sub("", each.get("formatCode", ""))
        }
        cell_styles = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        return [str(index) for index, style in cell_styles if style.get("numFmtId") in formats]

    def stored_cells(self, sheet: SheetPart) -> StoredCells:
        parts, pending, count = [], b"", 0
        with self._archive.open(sheet.path) as stream:
            while piece := stream.read(8 * 2**20):
                pending += piece
                end = max((row.start() for row in _ROW_START.finditer(pending, len(pending) - len(piece))), default=0)
                parts.append(self._elements(pending[:end]))
                pending, count = pending[end:], count + parts[-1].height
                limits.SHEET_CELLS.enforce(count)
        merges = [
            (_COLUMN_NUMBERS[letters.decode()], int(first), int(last))
            for letters, first, last in _MERGE.findall(pending)
            if int(last) > int(first)
        ]
        return StoredCells(_positioned(pl.concat([*parts, self._elements(pending)])), merges)

    def _elements(self, xml: bytes) -> pl.DataFrame:
        found = pl.Series("xml", [xml.decode()]).str.extract_all(_ROW_OR_CELL).explode().drop_nulls()
        element = pl.col("xml")

        def attribute(name: str, value: str) -> pl.Expr:
            return element.str.extract(rf"""^[^>]*\s{name}\s*=\s*["']{value}""")

        stored, kind = element.str.extract(rf"<{_PREFIX}v(?:\s[^>]*)?>([^<]+)<"), attribute("t", r"(\w+)")
        stands_in = (stored.is_null() & kind.ne_missing("str")) | (stored.eq_missing("0") & self._awaits_calculation)
        uncomputed = element.str.contains(rf"<{_PREFIX}f[\s>/]") & stands_in
        return (
            found.to_frame()
            .lazy()
            .select(
                is_row=element.str.contains(f"^<{_PREFIX}row"),
                row=attribute("r", r"[A-Z]*(\d+)").cast(pl.Int64),
                column=attribute("r", "([A-Z]+)").replace_strict(_COLUMN_NUMBERS, return_dtype=pl.Int64),
                type=kind.fill_null("n"),
                stored=stored,
                percent=attribute("s", r"(\d+)").fill_null("0").is_in(self._percent_styles),
                uncomputed=uncomputed,
                filled=stored.is_not_null() | uncomputed | kind.eq_missing("inlineStr"),
            )
            .collect()
        )


def _positioned(elements: pl.DataFrame) -> pl.DataFrame:
    """A row or cell may leave out its position, and then follows the one before."""
    is_row, rows_so_far, index = pl.col("is_row"), pl.col("is_row").cum_sum().cast(pl.Int64), pl.int_range(pl.len())
    row = (pl.col("row") - rows_so_far).forward_fill().fill_null(0) + rows_so_far
    column = (pl.when(is_row).then(0).otherwise("column") - index).forward_fill() + index
    return elements.with_columns(row=row, column=column).filter("filled").drop("is_row", "filled")
