"""Plain worksheets for people to work in. Text is always written as text, never as a formula or a link."""

import datetime as dt
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from xlsxwriter import Workbook

from ..schema.text import Language, Text, spell

MOST_ROWS = 1_048_575
_LINE_POINTS = 15


@dataclass(frozen=True)
class Field:
    header: Text
    width: int
    wrap: bool = False
    number_format: str | None = None
    """`@` keeps Excel from turning what is typed, such as `01` or `3-1`, into a number or a date."""
    given: bool = False
    """Shaded, to tell it from the cells to fill."""
    choices: Sequence[Text] = ()


def open_workbook(path: Path) -> Workbook:
    return Workbook(path, {"constant_memory": True})


def add_sheet(
    book: Workbook,
    name: Text,
    fields: Sequence[Field],
    rows: Iterable[Sequence[object]],
    language: Language,
    *,
    tints: Mapping[str, str] | None = None,
) -> None:
    """`tints` colours a row's first cell by its words."""
    sheet = book.add_worksheet(name.of(language))
    plain = {"valign": "top", "border": 1, "border_color": "#D0D5D2"}
    heading = book.add_format({**plain, "bold": True, "bg_color": "#1F4D3A", "font_color": "white", "text_wrap": True})
    tinted = {words: book.add_format({**plain, "bg_color": colour}) for words, colour in (tints or {}).items()}
    styles = []
    for index, field in enumerate(fields):
        shade = {"bg_color": "#EEF1F0"} if field.given else {}
        style = {**plain, **shade, "text_wrap": field.wrap, "num_format": field.number_format or "General"}
        styles.append(book.add_format(style))
        header = field.header.of(language)
        sheet.set_column(index, index, max(field.width, len(header) + 4))
        sheet.write_string(0, index, header, heading)
    count = 0
    for count, row in enumerate(rows, start=1):
        cells = [spell(cell, language) if isinstance(cell, Text | dt.date) else cell for cell in row]
        # Only Excel itself fits a row to its wrapped text.
        lines = [len(str(cell)) * 1.1 / field.width for cell, field in zip(cells, fields, strict=True) if field.wrap]
        if max(lines, default=0) > 1:
            sheet.set_row(count, min(math.ceil(max(lines)), 20) * _LINE_POINTS)
        for index, cell in enumerate(cells):
            if cell is None:
                sheet.write_blank(count, index, None, styles[index])
            elif isinstance(cell, int | float):
                sheet.write_number(count, index, cell, styles[index])
            else:
                sheet.write_string(count, index, str(cell), tinted.get(str(cell) if index == 0 else "", styles[index]))
    for index, field in enumerate(fields):
        if field.choices and count:
            listed = {"validate": "list", "source": [choice.of(language) for choice in field.choices]}
            sheet.data_validation(1, index, count, index, {**listed, "show_error": False})
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, count, len(fields) - 1)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.repeat_rows(0)
