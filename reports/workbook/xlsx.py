"""Sheets to an xlsx file. Text is only ever written as text, and the same sheets give the same bytes."""

import datetime as dt
import math
from collections.abc import Mapping, Sequence
from io import BytesIO
from pathlib import Path
from typing import Any, cast

import polars as pl
from xlsxwriter import Workbook
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

from ...schema.text import Language, Text
from ..lines import printable
from .grid import FIRST_ROW, Cell, Column, Given, Link, Live, Reported, Sheet, Styled, decimals_for, on_sheet
from .long_sheets import Styles, rows_xml, write_with_rows

_GREEN = "#1F4D3A"
_LINE_POINTS = 15
# A note is kept to what a small screen shows without scrolling.
_NOTE_WIDTH = 150
_HEADER = {"bold": True, "bg_color": _GREEN, "font_color": "white", "text_wrap": True}
_STYLES: dict[str, dict[str, Any]] = {
    "text": {},
    "wrapped": {"text_wrap": True},
    "strong": {"bold": True},
    "title": {"bold": True, "font_size": 15, "font_color": _GREEN},
    "note": {"text_wrap": True, "font_color": "#4A5550"},
    "paragraph": {"text_wrap": True},
    "heading": {"bold": True, "font_size": 12, "font_color": _GREEN, "bg_color": "#E3EDE7"},
    "columns": _HEADER,
    "numeric_columns": {**_HEADER, "align": "right"},
    "input": {"font_color": "#0B3FB5", "bg_color": "#FFF8DC"},
    "formula": {},
    "result": {"bold": True, "bg_color": "#D7ECDC"},
    "link": {"font_color": _GREEN, "underline": 1},
}


def write_xlsx(
    path: Path | BytesIO,
    sheets: Sequence[Sheet],
    names: Mapping[str, str],
    title: str,
    day: dt.date,
    language: Language,
) -> None:
    """`day` stands in for the time of writing."""
    with Workbook(without_records := BytesIO(), {"in_memory": True}) as book:
        created = dt.datetime.combine(day, dt.time())
        book.set_properties({"title": printable(title), "author": "landmrv", "created": created})
        writer = _Writer(book, language)
        for sheet in sheets:
            writer.add(sheet)
        for name, cell in names.items():
            book.define_name(name, f"={cell}")
    write_with_rows(path, without_records, writer.long_rows)


class _Writer:
    def __init__(self, book: Workbook, language: Language) -> None:
        self._book = book
        self._language: Language = language
        self._formats: dict[tuple[str, int | None, bool], Format] = {}
        self.long_rows: dict[int, pl.Series] = {}

    def add(self, sheet: Sheet) -> None:
        page = self._book.add_worksheet(sheet.name)
        page.set_landscape()
        page.fit_to_pages(1, 0)
        columns = sheet.columns
        for index, column in enumerate(columns):
            page.set_column(index, index, column.width)
        page.set_row(0, 24)
        page.write_string(0, 0, printable(sheet.title or sheet.name), self._format("title"))
        self._across(page, columns, 1, sheet.note, "note")
        if sheet.is_table:
            self._headers(page, columns)
        else:
            page.hide_gridlines(2)
        self._rows(page, sheet)

    def _rows(self, page: Worksheet, sheet: Sheet) -> None:
        columns, given = sheet.columns, self._format("input")
        texts = [
            self._format("wrapped" if column.wrap else "text", None, _follows_number(columns, index))
            for index, column in enumerate(columns)
        ]
        if sheet.long_columns:
            styles = [
                Styles(*map(_index, (text, self._format("text"), given, self._format("formula", column.decimals))))
                for text, column in zip(texts, columns, strict=True)
            ]
            self.long_rows[len(self._book.worksheets())] = rows_xml(sheet.long_columns, styles, self._words)
        for number, row in enumerate(sheet.rows, FIRST_ROW - 1):
            for index, cell in enumerate(row):
                if isinstance(cell, Given):
                    page.write_number(number, index, cell.value, given)
                elif isinstance(cell, str | Text):
                    page.write_string(number, index, self._words(cell), texts[index])
                elif cell is not None:
                    self._cell(page, columns, number, index, cell)

    def _headers(self, page: Worksheet, columns: Sequence[Column]) -> None:
        at = FIRST_ROW - 2
        lines = max(self._lines(column.header, column.width - 2) for column in columns)
        page.set_row(at, _LINE_POINTS * lines + 3)
        for index, column in enumerate(columns):
            style = "numeric_columns" if column.numeric else "columns"
            page.write_string(
                at, index, self._words(column.header), self._format(style, None, _follows_number(columns, index))
            )
        page.freeze_panes(at + 1, 0)
        page.repeat_rows(at)

    def _cell(self, page: Worksheet, columns: Sequence[Column], row: int, index: int, cell: Cell) -> None:
        match cell:
            case Live():
                decimals = columns[index].decimals if cell.decimals is None else cell.decimals
                shown = decimals_for(cell.value) if decimals is None else decimals
                style = self._format("result" if cell.is_result else "formula", shown)
                page.write_formula(row, index, cell.formula, style, cell.value)  # pyright: ignore[reportArgumentType]
            case Reported():
                page.write_number(row, index, cell.value, self._format("text", cell.decimals))
            case Styled(style="heading" | "paragraph"):
                self._across(page, columns, row, cell.words, cell.style, index)
            case Styled():
                page.write_string(row, index, self._words(cell.words), self._format(cell.style))
            case Link():
                page.write_url(row, index, f"internal:{on_sheet(cell.sheet, 'A1')}", self._format("link"), cell.sheet)
            case float() | int():
                page.write_number(row, index, cell, self._format("text"))

    def _across(
        self, page: Worksheet, columns: Sequence[Column], row: int, words: Text | str, style: str, first: int = 0
    ) -> None:
        last, width = first + 1, columns[first].width + columns[first + 1].width
        while last + 1 < len(columns) and (style == "heading" or width + columns[last + 1].width <= _NOTE_WIDTH):
            last += 1
            width += columns[last].width
        # No program fits a row to merged cells.
        page.set_row(row, _LINE_POINTS * self._lines(words, width) + 3)
        page.merge_range(row, first, row, last, "", self._format(style))
        page.write_string(row, first, self._words(words), self._format(style))

    def _lines(self, words: Text | str, width: int) -> int:
        return max(1, math.ceil(len(self._words(words)) / width))

    def _words(self, words: Text | str) -> str:
        text = words if isinstance(words, str) else words.of(self._language).replace("`", "")
        return text if text.isprintable() else printable(text)

    def _format(self, style: str, decimals: int | None = None, indented: bool = False) -> Format:
        key = (style, decimals, indented)
        if key not in self._formats:
            number = {} if decimals is None else {"num_format": f"#,##0.{'0' * decimals}".rstrip(".")}
            indent = {"indent": 1, "align": "left"} if indented else {}
            self._formats[key] = self._book.add_format({"valign": "top", **_STYLES[style], **number, **indent})
        return self._formats[key]


def _index(style: Format) -> int:
    """Asking for it is also what puts the format in the file."""
    return cast(int, style._get_xf_index())


def _follows_number(columns: Sequence[Column], index: int) -> bool:
    """Words set left would touch a number set right."""
    return index > 0 and columns[index - 1].numeric and not columns[index].numeric
