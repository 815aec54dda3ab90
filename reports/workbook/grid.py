"""A sheet as plain values: what each cell holds, apart from how the file stores it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import polars as pl
from xlsxwriter.utility import xl_col_to_name

from ...schema.text import Text

# A title, a note and the headers come first.
FIRST_ROW = 4
OWN_ROW = "{row}"


class Given(NamedTuple):
    """An input, which formulas read."""

    value: float


class Live(NamedTuple):
    """A formula without its `=`, and the value that the calculation gave for it."""

    formula: str
    value: float
    is_result: bool = False
    decimals: int | None = None
    """Shown. By default its column's, or else as many as its size calls for."""


class Reported(NamedTuple):
    """A figure of the report, which stays as it is when an input is changed."""

    value: float
    decimals: int


class Styled(NamedTuple):
    words: Text | str
    style: Literal["heading", "columns", "numeric_columns", "paragraph", "input", "formula", "result", "strong"]
    """A heading and a paragraph fill their row."""


class Link(NamedTuple):
    """To the top of a sheet."""

    sheet: str


# A bare number is shown for reference, and no formula reads it.
Cell = Given | Live | Reported | Styled | Link | Text | str | float | None
Row = Sequence[Cell]


@dataclass(frozen=True)
class LongColumn:
    """A whole column of text or numbers."""

    values: pl.Series
    formulas: pl.Series | None = None
    """Null where the value is not worked out. `OWN_ROW` stands for the number of the cell's row."""
    is_given: pl.Series | bool = False


@dataclass(frozen=True)
class Column:
    header: Text | str
    width: int
    numeric: bool = False
    wrap: bool = False
    decimals: int | None = None


@dataclass(frozen=True)
class Sheet:
    name: str
    note: Text
    columns: Sequence[Column]
    rows: Iterable[Row]
    """From `FIRST_ROW` on."""
    contents: Text
    """Its line in the list of sheets."""
    title: str | None = None
    is_table: bool = True
    long_columns: Sequence[LongColumn] = ()
    """In place of `rows`, where there may be thousands."""


def address(column: int, position: int) -> str:
    """Both count from zero; `position` counts the rows below the headers."""
    return f"{xl_col_to_name(column)}{FIRST_ROW + position}"


def span(column: int, first: int, last: int) -> str:
    return address(column, first) if first == last else f"{address(column, first)}:{address(column, last)}"


def on_sheet(sheet: str, cells: str) -> str:
    """Sheets are named by the program, never by users."""
    return f"{sheet}!{cells}" if sheet.isascii() and sheet.isalpha() else f"'{sheet}'!{cells}"


def width_for(texts: Iterable[str | None], least: int = 9, most: int = 40) -> int:
    return min(max([least, *(len(text) + 2 for text in texts if text)]), most)


def decimals_for(value: float) -> int:
    """Enough to follow the arithmetic by eye."""
    return 2 if abs(value) >= 100 or not value else 4 if abs(value) >= 0.1 else 6
