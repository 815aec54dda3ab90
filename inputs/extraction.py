"""Take a binding's cells out of a block: as they are, as one end of a range, or as a mapping says."""

from pathlib import PurePosixPath

import polars as pl

from ..schema.settings.reading import CellValue, ColumnRule
from . import cell_problems as problems
from .cells import blank_spellings, tidy
from .dates import looks_like_date
from .grid import ROW, Cells, spelled
from .layout import TEMPLATE_GAP, Binding, Layout

_DEPTH = r"[0-9]+(?:[.,][0-9]+)?"
_RANGE = rf"(?i)^\s*({_DEPTH})\s*([a-z]{{0,2}}m)?\s*(?:[-–—−]|a|to|hasta)\s*({_DEPTH})\s*([a-z]{{0,2}}m)?\s*$"


def cells_of(block: pl.DataFrame, binding: Binding, layout: Layout, file: str) -> Cells:
    rule = binding.rule
    if binding.index is not None:
        cells = Cells.of(block[str(binding.index)])
    elif rule and rule.template:
        cells = _joined(block, rule.template, layout, file)
    else:
        assert rule and rule.constant is not None
        text, number = _literals([rule.constant])
        cells = Cells(text.new_from_index(0, block.height), number.new_from_index(0, block.height))
    if rule and rule.values:
        cells = _decoded(cells, rule, binding, layout)
    if binding.measure == "range":
        return _end_of_range(cells, binding, layout)
    if binding.column.name == "new_value" and layout.dialect.decimal == "," and cells.number is not None:
        # A correction's value is read again as text, under the project's decimal mark.
        return Cells(cells.written.fill_null(cells.shown.str.replace(".", ",", literal=True)), None, cells.flag)
    return cells


def _literals(values: list[CellValue]) -> tuple[pl.Series, pl.Series]:
    """Values from project.toml as cells."""
    numbers = pl.Series([value if isinstance(value, float) else None for value in values], dtype=pl.Float64)
    return spelled(numbers).fill_null(pl.Series([str(value) for value in values])), numbers


def _tidied(texts: pl.Series, layout: Layout) -> pl.Series:
    blanks = blank_spellings(layout.dialect)
    tidied = {text: tidy(text) for text in texts.unique().drop_nulls()}
    filled = {text: clean for text, clean in tidied.items() if clean.casefold() not in blanks}
    return texts.replace_strict(filled, default=None, return_dtype=pl.String) if filled else texts.clear(len(texts))


def _joined(block: pl.DataFrame, template: str, layout: Layout, file: str) -> Cells:
    """Blank if any part is blank, since half an identifier would join records that differ."""
    places = {"@file": pl.lit(PurePosixPath(file).stem), "@sheet": pl.lit(layout.grid.sheet), "@row": pl.col(ROW)}
    parts, flags = [], [pl.repeat(None, block.height, dtype=pl.String)]
    for position, piece in enumerate(TEMPLATE_GAP.split(template)):
        if position % 2 == 0 or piece in places:
            parts.append(places[piece] if position % 2 else pl.lit(piece))
            continue
        cells = Cells.of(block[str(layout.position(piece))])
        parts.append(pl.lit(_tidied(cells.shown, layout)))
        flags.append(
            pl.when(cells.shown.str.contains(problems.SPREADSHEET_ERROR)).then(pl.lit(problems.FORMULA_ERROR.code))
        )
        flags += [] if cells.flag is None else [pl.lit(cells.flag)]
    joined = block.select(text=pl.concat_str(parts), flag=pl.coalesce(flags))
    return Cells(joined["text"], None, joined["flag"])


def _decoded(cells: Cells, rule: ColumnRule, binding: Binding, layout: Layout) -> Cells:
    codes = {tidy(code).casefold(): position for position, code in enumerate(rule.values)}
    shown = cells.shown.fill_null("")
    found = {text: codes.get(tidy(text).casefold()) for text in shown.unique()}
    positions = shown.replace_strict(found, return_dtype=pl.UInt32)
    texts, numbers = (each.gather(positions) for each in _literals(list(rule.values.values())))
    flag = pl.lit(cells.flag, pl.String)
    if binding.column.kind in ("number", "integer"):
        # An unlisted code would pass for a measurement.
        unlisted = positions.is_null() & _tidied(cells.shown, layout).is_not_null()
        flag = pl.when(unlisted).then(pl.lit(problems.UNLISTED_CODE.code)).otherwise(flag)
    flags = shown.to_frame().with_columns(flag=flag)["flag"]
    return Cells(texts.fill_null(cells.shown), numbers, flags)


def _end_of_range(cells: Cells, binding: Binding, layout: Layout) -> Cells:
    shown = _tidied(cells.shown, layout)
    top, top_unit, bottom, unit = shown.str.extract_groups(_RANGE).struct.unnest()
    depth, unit = (top, top_unit.fill_null(unit)) if binding.column.name == "top_cm" else (bottom, unit)
    faults = {
        text: (problems.BECAME_DATE if looks_like_date(text) else problems.NOT_A_RANGE).code
        for text in shown.filter(depth.is_null()).unique().drop_nulls()
    }
    flag = shown.replace_strict(faults, default=None, return_dtype=pl.String) if faults else None
    return Cells((depth + unit.fill_null("")).fill_null(shown), None, flag)
