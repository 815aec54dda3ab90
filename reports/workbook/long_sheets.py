"""The rows of field records, written as XML and spliced into the file that xlsxwriter made.

Cell by cell they take several times as long, which would be most of a backfill's time.
"""

import re
import zipfile
from collections.abc import Callable, Mapping, Sequence
from io import BytesIO
from pathlib import Path
from typing import NamedTuple
from xml.sax.saxutils import escape

import polars as pl
from xlsxwriter.utility import xl_col_to_name

from .grid import FIRST_ROW, OWN_ROW, LongColumn

# Text that looks like the file format's own escape for a character.
_LOOKS_ESCAPED = re.compile("_x[0-9a-fA-F]{4}_")
_LAST_ROW = re.compile(rb'(<dimension ref="A1:[A-Z]+)[0-9]+')


class Styles(NamedTuple):
    """One column's indexes into the workbook's cell formats."""

    text: int
    number: int
    given: int
    formula: int


def rows_xml(columns: Sequence[LongColumn], styles: Sequence[Styles], printable: Callable[[str], str]) -> pl.Series:
    rows = pl.int_range(FIRST_ROW, FIRST_ROW + len(columns[0].values), eager=True).cast(pl.String)
    cells = []
    for index, (column, style) in enumerate(zip(columns, styles, strict=True)):
        is_text = column.values.dtype == pl.String
        inside = _text(column.values, style, printable) if is_text else _number(column, rows, style)
        cells.append(pl.concat_str(pl.lit(f'<c r="{xl_col_to_name(index)}'), rows, pl.lit('" '), inside))
    row = pl.concat_str(pl.lit('<row r="'), rows, pl.lit('">'), *cells, pl.lit("</row>"), ignore_nulls=True)
    return pl.select(row).to_series()


def _text(words: pl.Series, style: Styles, printable: Callable[[str], str]) -> pl.Expr:
    safe = {each: escape(_LOOKS_ESCAPED.sub(r"_x005F\g<0>", printable(each))) for each in words.drop_nulls().unique()}
    opening = f's="{style.text}" t="inlineStr"><is><t xml:space="preserve">'
    return pl.concat_str(pl.lit(opening), words.replace(safe), pl.lit("</t></is></c>"))


def _number(column: LongColumn, rows: pl.Series, style: Styles) -> pl.Expr:
    opening = pl.when(column.is_given).then(pl.lit(f's="{style.given}">')).otherwise(pl.lit(f's="{style.number}">'))
    if column.formulas is not None:
        safe = column.formulas.replace({each: escape(each) for each in column.formulas.drop_nulls().unique()})
        formula = pl.lit(safe).str.split(OWN_ROW).list.join(pl.lit(rows))
        opening = pl.coalesce(pl.concat_str(pl.lit(f's="{style.formula}"><f>'), formula, pl.lit("</f>")), opening)
    return pl.concat_str(opening, pl.lit("<v>"), column.values.cast(pl.String), pl.lit("</v></c>"))


def write_with_rows(path: Path | BytesIO, book: BytesIO, rows: Mapping[int, pl.Series]) -> None:
    """`rows` go under the headers of the sheets with those numbers, counted from one."""
    by_part = {f"xl/worksheets/sheet{number}.xml": each for number, each in rows.items()}
    with zipfile.ZipFile(book) as source, zipfile.ZipFile(path, "w") as target:
        for part in source.infolist():
            content = source.read(part)
            if (added := by_part.pop(part.filename, None)) is not None:
                head, tail = content.split(b"</sheetData>")
                head = _LAST_ROW.sub(rb"\g<1>%d" % (FIRST_ROW - 1 + len(added)), head)
                content = b"".join([head, *added.cast(pl.Binary), b"</sheetData>", tail])
            target.writestr(part, content, zipfile.ZIP_DEFLATED, compresslevel=2)
    assert not by_part, f"the workbook has no {', '.join(by_part)}"
