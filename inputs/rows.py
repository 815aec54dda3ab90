"""Rows that are no records: blank ones, totals, and the headers again."""

import polars as pl

from ..schema.columns import Table
from .grid import ROW, Cells
from .layout import Layout

_SUMS = r"(?:gran |grand |sub-?\s?)?total(?:es|s)?|suma|sumatoria|sum"
_MEANS = r"promedios?|prom|average|avg|mean"
_SUMMARY_LABEL = rf"(?i)^(?:{_SUMS}|{_MEANS})\b"
_TOTAL_LABEL = rf"(?i)^(?:{_SUMS})(?: general)?[.:]?$"


def summary_name(table: Table, column: str) -> str | None:
    """A pattern for the names that give away a row of totals or means. A plot may well be called `Media` or `Sum 3`."""
    if column in ("tree", "stem") or (column == "species" and "tree" in table):
        return rf"(?i)^(?:{_SUMS}|{_MEANS}|medias?)[.:]?(?: |$)"
    if table.scope == "campaign" and column in table.key[1:]:
        return rf"(?i)^(?:(?:{_SUMS})(?: general)?[.:]?$|(?:{_MEANS})[.:]?(?: |$))"
    return None


def rows_to_skip(block: pl.DataFrame, records: pl.DataFrame, layout: Layout) -> pl.DataFrame:
    """Their ROW, and their first cell as `value`, which is null for a blank row.

    A total is only skipped if its row lacks what a record needs to be identified.
    """
    naming = [
        binding
        for binding in layout.bindings
        if binding.column.required and binding.column.kind not in ("number", "integer") and binding.index is not None
    ]
    positions = sorted({binding.index for binding in naming if binding.index is not None})
    suspects = block
    if len(positions) > 1:
        lacking = [pl.col(each.column.name).is_null() for each in naming]
        repeats = [pl.col(each.column.name) == each.header for each in naming if each.column.kind == "text"][:1]
        suspects = block.filter(records.select(pl.any_horizontal(*lacking, *repeats)).to_series())
    if suspects.is_empty():
        return pl.DataFrame(schema={ROW: pl.Int32, "value": pl.String})
    names = [str(index) for index in range(len(layout.headers))]
    texts = pl.DataFrame({name: Cells.of(suspects[name]).shown.str.strip_chars().replace("", None) for name in names})
    label = pl.coalesce(names)
    others = [pl.when(pl.col(str(index)) != label).then(str(index)) for index in positions]
    filled = pl.sum_horizontal(pl.lit(0), *(cell.str.contains(r"\w") for cell in others))
    numeric = pl.sum_horizontal(pl.lit(0), *(cell.str.contains(r"^[\d.,]+$") for cell in others))
    is_summary = label.str.contains(_SUMMARY_LABEL) & (filled == 0) & (len(positions) > 1)
    # A sum dragged across the row adds up the tree numbers too.
    is_total = is_summary | (label.str.contains(_TOTAL_LABEL) & (filled == numeric))
    is_header = pl.all_horizontal(
        pl.col(name).str.replace_all(r"\s+", " ").fill_null("") == header
        for name, header in zip(names, layout.headers, strict=True)
    )
    found = texts.with_columns(suspects[ROW]).filter(label.is_null() | is_total | is_header)
    return found.select(ROW, value=label)
