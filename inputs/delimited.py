"""CSV and its kin.

polars parses every chunk whose rows are all well formed and as wide as the header. The few others go to Python's
csv module, which is slow but says which row is at fault, and takes a quotation mark inside a cell as Excel does.
"""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path

import numpy as np
import polars as pl

from ..schema.findings import Finding, Refusal
from . import limits
from .decoding import detect_encoding, plain_line_ends, utf8_chunks
from .file_problems import ASSUMED_ENCODING, BAD_QUOTES
from .grid import FIELDS, HEAD_ROWS, ROW, Grid

SEPARATORS = ",;\t|"
_HEAD_BYTES = 2**20
_CELLS_IN_A_SLOW_BLOCK = 500_000
# Excel takes this first line as an instruction, and numbers the rows from the next.
_SEPARATOR_LINE = re.compile(rb'"?sep=([ -!#-~\t])"?[,;\t]*\r?\n', re.IGNORECASE)
# In a Darwin Core download, a quotation mark is a character like any other.
_DARWIN_CORE = re.compile(r'(?:[^"\n]*\t)?occurrenceID\t')


@dataclass(frozen=True)
class _Form:
    separator: str
    has_separator_line: bool
    has_quoting: bool

    def rows(self, lines: Iterator[str], *, strict: bool) -> Iterator[list[str]]:
        quoting = csv.QUOTE_MINIMAL if self.has_quoting else csv.QUOTE_NONE
        spaced = self.separator != " "
        return csv.reader(lines, delimiter=self.separator, skipinitialspace=spaced, quoting=quoting, strict=strict)


def delimited_grids(path: Path, code_page: str | None) -> tuple[list[Grid], list[Finding]]:
    """One grid for each separator that the file may have: the headers decide between them."""
    with path.open("rb") as stream:
        encoding = detect_encoding(stream, code_page)
        start = plain_line_ends(next(utf8_chunks(stream, encoding, _HEAD_BYTES), b""))
    declared = _SEPARATOR_LINE.match(start)
    text = start[declared.end() if declared else 0 :].decode()
    separators = declared[1].decode() if declared else [each for each in SEPARATORS if each in text] or ","
    forms = [_Form(each, bool(declared), not _DARWIN_CORE.match(text)) for each in separators]
    grids = [
        Grid(_head(text, form), partial(_blocks, path, encoding, form), separator=form.separator) for form in forms
    ]
    assumed = not code_page and not encoding.startswith("utf")
    return grids, [ASSUMED_ENCODING.finding({"encoding": encoding})] if assumed else []


def _head(text: str, form: _Form) -> list[list[str]]:
    head: list[list[str]] = []
    # An overlong cell ends the head. Below the headers, reading the rows reports it.
    with suppress(csv.Error):
        head.extend(islice(form.rows(io.StringIO(text), strict=False), HEAD_ROWS))
    return head or [[text[:100]]]


class _Text:
    """A file's text, to be taken by the line or by the chunk."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks = chunks
        self._chunk, self._position = b"", 0
        self.last_line_bytes = 0

    @property
    def between_chunks(self) -> bool:
        return self._position == len(self._chunk)

    def peek(self) -> bytes:
        """What is left of the current chunk, or the next one."""
        if self.between_chunks:
            chunk = next(self._chunks, b"")
            self._chunk, self._position = plain_line_ends(chunk) if _has_lone_cr(chunk) else chunk, 0
        return self._chunk[self._position :]

    def skip_chunk(self) -> None:
        self._position = len(self._chunk)

    def lines(self) -> Iterator[str]:
        while not self.between_chunks or self.peek():
            start, self._position = self._position, self._chunk.index(b"\n", self._position) + 1
            self.last_line_bytes = self._position - start
            yield self._chunk[start : self._position].decode()


def _has_lone_cr(chunk: bytes) -> bool:
    if b"\r" not in chunk:
        return False
    codes = np.frombuffer(chunk, np.uint8)
    return bool((codes[np.flatnonzero(codes == ord("\r")) + 1] != ord("\n")).any())


def _count(chunk: bytes, character: str) -> int:
    """Several times faster than `bytes.count`."""
    return int(np.count_nonzero(np.frombuffer(chunk, np.uint8) == ord(character)))


def _blocks(path: Path, encoding: str, form: _Form, row: int, width: int) -> Iterator[pl.DataFrame]:
    with path.open("rb") as stream:
        text = _Text(utf8_chunks(stream, encoding))
        for _ in islice(form.rows(islice(text.lines(), form.has_separator_line, None), strict=False), row):
            pass
        while chunk := text.peek():
            regular = _regular_block(chunk, form, width)
            if regular is not None:
                text.skip_chunk()
            for block in _irregular_blocks(text, form, row, width) if regular is None else [regular]:
                limits.ROWS.enforce(row + block.height)
                cells = pl.col(pl.String) if form.has_quoting else _unwrapped(pl.col(pl.String))
                rows = pl.int_range(row + 1, row + 1 + block.height, dtype=pl.Int32)
                yield block.with_columns(cells, rows.alias(ROW))
                row += block.height


def _unwrapped(cells: pl.Expr) -> pl.Expr:
    """A download that was opened and saved in a spreadsheet has quotation marks around some cells after all."""
    return cells.str.replace(r'^"([^"]*)"$', "$1")


def _regular_block(chunk: bytes, form: _Form, width: int) -> pl.DataFrame | None:
    """The chunk's cells, if every row has `width` of them and every quotation mark is in its place."""
    separator, quoted = form.separator, form.has_quoting and b'"' in chunk
    if quoted and not _quotes_enclose_cells(chunk, separator):
        return None
    schema = {str(index): pl.String for index in range(width)}
    try:
        block = pl.read_csv(
            chunk, has_header=False, schema=schema, separator=separator, quote_char='"' if quoted else None
        )
    except pl.exceptions.PolarsError:
        return None
    if block.height != _count(chunk, "\n"):
        return None
    # polars refuses a long row but pads a short one, which leaves the last column with a blank.
    if block[:, -1].has_nulls():
        within_cells = pl.sum_horizontal(pl.all().str.count_matches(separator, literal=True).sum())
        inside = block.select(within_cells).item() if quoted else 0
        if _count(chunk, separator) - inside != block.height * (width - 1):
            return None
    return block


def _quotes_enclose_cells(chunk: bytes, separator: str) -> bool:
    """Taken in pairs, each opens after a cell's start and closes before its end; a doubled one closes and reopens."""
    codes = np.frombuffer(chunk, np.uint8)
    quotes = np.flatnonzero(codes == ord('"'))
    is_boundary = np.zeros(256, bool)
    is_boundary[list(f'{separator}"\r\n'.encode())] = True
    # Before the first byte, the index wraps round to the chunk's final line end.
    neighbours = (codes[quotes[::2] - 1], codes[quotes[1::2] + 1])
    return len(quotes) % 2 == 0 and all(is_boundary[each].all() for each in neighbours)


def _irregular_blocks(text: _Text, form: _Form, row: int, width: int) -> Iterator[pl.DataFrame]:
    """Rows up to the first that ends where a chunk does."""
    rows: list[list[str]] = []
    try:
        for cells in form.rows(text.lines(), strict=True):
            if "\n" in "".join(cells) and any(_swallows_rows(cell, form.separator, width) for cell in cells):
                raise csv.Error
            rows.append(cells)
            row += 1
            if text.between_chunks:
                break
            if len(rows) * width >= _CELLS_IN_A_SLOW_BLOCK:
                yield _padded(rows, width)
                rows = []
    except csv.Error as error:
        # An unclosed quotation mark overruns the module's limit too, but over many lines.
        if "field limit" in str(error) and text.last_line_bytes > limits.CELL_CHARACTERS.most:
            limits.CELL_CHARACTERS.enforce(csv.field_size_limit(), row + 1)
        raise Refusal([BAD_QUOTES.finding(row=row + 1)]) from None
    yield _padded(rows, width)


def _swallows_rows(cell: str, separator: str, width: int) -> bool:
    """Two stray quotation marks make one valid cell of all the rows between them."""
    return "\n" in cell and cell.count(separator) >= max(width - 1, 1) * cell.count("\n") and width > 2


def _padded(rows: list[list[str]], width: int) -> pl.DataFrame:
    columns = {
        str(index): pl.Series([cells[index] or None if index < len(cells) else None for cells in rows], dtype=pl.String)
        for index in range(width)
    }
    # Blank lines and rows of bare separators have no length to speak of.
    lengths = [len(cells) if len(cells) == width or "".join(cells).strip() else width for cells in rows]
    return pl.DataFrame({**columns, FIELDS: pl.Series(lengths, dtype=pl.Int32)})
