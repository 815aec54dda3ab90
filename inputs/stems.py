"""Diameters given several to a row: in numbered columns, added up in one cell, or as girth and diameter both."""

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from .grid import Cells, rounded
from .layout import Binding

_BETWEEN_STEMS = r"([0-9])\s*\+\s*([0-9])"
_MOST_STEMS_IN_A_CELL = 100

# Rounding each to the nearest half centimetre stays within these.
_GIRTH_TOLERANCE_CM, _GIRTH_TOLERANCE = 0.55, 0.02
# If more trees than this have a second diameter, it is as likely a second measurement of the same stem.
_MOST_TREES = 0.75


@dataclass(frozen=True)
class Diameters:
    """The values that one binding gives."""

    binding: Binding
    values: pl.Series
    place_in_cell: int = 0


def split_stems(cells: Cells) -> list[Cells]:
    """`12.5+8.3` as one column of cells for each stem."""
    texts = cells.written
    if cells.text is None or not texts.str.contains("[+;]").any():
        return [cells]
    # A bare `12;5` is left to be refused: on a Spanish keyboard it is a slip for 12,5.
    texts = pl.select(pl.when(texts.str.contains("[., ]")).then(texts.str.replace_all(";", "+")).otherwise(texts))[:, 0]
    # Twice, because the matches in `1+2+3` overlap.
    lists = texts.str.replace_all(_BETWEEN_STEMS, "$1\0$2").str.replace_all(_BETWEEN_STEMS, "$1\0$2").str.split("\0")
    lists = pl.select(pl.when(lists.list.len() <= _MOST_STEMS_IN_A_CELL).then(lists)).to_series()
    count = pl.select(pl.lit(lists).list.len().max().fill_null(1)).item()
    first = Cells(lists.list.first().fill_null(cells.shown), cells.number, cells.flag)
    return [first, *(Cells(lists.list.get(place, null_on_oob=True)) for place in range(1, count))]


def by_stem(diameters: Sequence[Diameters]) -> tuple[dict[int, pl.Series], pl.Series]:
    """Each stem's diameter, from its girth where it has no other; and the diameters that their girths contradict."""
    stems: dict[int, pl.Series] = {}
    contradicted = diameters[0].values.clear(len(diameters[0].values))
    for each in sorted(diameters, key=lambda each: each.binding.measure == "girth"):
        number = (each.binding.meaning.stem or 1) + each.place_in_cell
        if number in stems:
            direct = stems[number]
            differs = (direct - each.values).abs() > _GIRTH_TOLERANCE_CM + _GIRTH_TOLERANCE * direct
            contradicted = contradicted.fill_null(pl.select(pl.when(differs).then(direct)).to_series())
        stems[number] = stems[number].fill_null(each.values) if number in stems else each.values
    return dict(sorted(stems.items())), contradicted


def most_have_several(stems: dict[int, pl.Series]) -> bool:
    counts = pl.select(pl.sum_horizontal(values.is_not_null() & (values != 0) for values in stems.values())).to_series()
    return int((counts > 1).sum()) > _MOST_TREES * int((counts > 0).sum())


def mean_diameter(stems: dict[int, pl.Series]) -> pl.Series:
    return rounded(pl.DataFrame({str(number): values for number, values in stems.items()}).mean_horizontal())


def one_row_for_each_stem(records: pl.DataFrame, stems: dict[int, pl.Series], *, numbered: bool) -> pl.DataFrame:
    """Stems keep their row's number and other values. A lone diameter in an unnumbered column gets no stem."""
    further = [values.is_not_null() & (values != 0) for values in list(stems.values())[1:]]
    has_further = pl.lit(pl.select(pl.any_horizontal(further or [False])).to_series()) if further else pl.lit(False)
    parts = []
    for position, (number, values) in enumerate(stems.items()):
        name = pl.concat_str(pl.col("stem"), pl.lit(str(number)), separator=".", ignore_nulls=True)
        is_named = has_further | (pl.col("stem").is_null() & numbered)
        part = records.with_columns(dbh_cm=values, stem=pl.when(is_named).then(name).otherwise("stem"))
        if position == 0:
            parts.append(part.filter(pl.col("dbh_cm").is_not_null() | ~has_further))
        else:
            # The row's volume is not each stem's.
            parts.append(part.filter(further[position - 1]).with_columns(pl.col("^volume_m3$") * None))
    return pl.concat(parts).sort("source_row", maintain_order=True)
