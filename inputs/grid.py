"""Rows and columns of cells, whichever kind of file holds them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import polars as pl

HEAD_ROWS = 101
BLOCK_ROWS = 250_000

# A block has ROW, then a column of cells for each position, named "0", "1" and so on.
# Where a text file's rows differ in length, FIELDS holds each one's count of cells.
ROW = "row"
FIELDS = "fields"

SIGNIFICANT_DIGITS = 15


@dataclass(frozen=True)
class Grid:
    head: list[list[str]]
    """The first rows as text, from row 1."""
    blocks: Callable[[int, int], Iterator[pl.DataFrame]]
    """The rows below a given row, for a given number of columns. It may raise `Refusal`."""
    sheet: str | None = None
    separator: str | None = None
    hidden: bool = False

    @property
    def is_empty(self) -> bool:
        return not any(cell.strip() for row in self.head for cell in row)


@dataclass(frozen=True)
class Cells:
    """One column of a block. A cell that the file stores as a number needs no guess about decimal marks."""

    text: pl.Series | None
    number: pl.Series | None = None
    flag: pl.Series | None = None
    """For a cell that may be unfit for its column, the code of the problem that it would be."""

    @classmethod
    def of(cls, column: pl.Series) -> "Cells":
        if isinstance(column.dtype, pl.Struct):
            return cls(*(column.struct.field(name) for name in ("text", "number", "flag")))
        return cls(None, column) if column.dtype == pl.Float64 else cls(column)

    @property
    def shown(self) -> pl.Series:
        """Every cell as text."""
        if self.text is not None:
            return self.text
        assert self.number is not None
        return spelled(self.number)

    @property
    def written(self) -> pl.Series:
        """Only the cells that are stored as text."""
        if self.number is None:
            return self.shown
        if self.text is None:
            return pl.Series(dtype=pl.String).extend_constant(None, len(self.number))
        return pl.select(pl.when(self.number.is_null()).then(self.text)).to_series()


def rounded(numbers: pl.Series) -> pl.Series:
    """To the digits that a spreadsheet keeps, so that a value is the same float however it was saved."""
    return numbers.round_sig_figs(SIGNIFICANT_DIGITS) + 0.0


def spelled(numbers: pl.Series) -> pl.Series:
    return rounded(numbers).cast(pl.String).str.strip_suffix(".0")


def column_letters(index: int) -> str:
    """As a spreadsheet names the column at this position, counted from 0."""
    before, last = divmod(index, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)
