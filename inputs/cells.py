"""Cells to typed values."""

import polars as pl

from ..schema.columns import Column
from ..schema.settings.reading import Reading


def parse_texts(values: pl.Series, column: Column, reading: Reading) -> tuple[pl.Series, pl.Series]:
    values = values.cast(pl.String).str.strip_chars().replace("", None)
    if column.kind == "boolean":
        typed = values.replace_strict({"true": True, "false": False}, default=None, return_dtype=pl.Boolean)
    elif column.kind == "date":
        typed = values.str.to_date("%Y-%m-%d", strict=False)
    else:
        typed = values.cast(column.dtype, strict=False)
    unreadable = typed.is_null() & values.is_not_null()
    return (typed if column.default is None else typed.fill_null(column.default)), unreadable
