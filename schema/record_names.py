"""How people name a record and its values, in corrections and in the review."""

import polars as pl

from .columns import Table


def record_name(table: Table) -> pl.Expr:
    """The key's values joined by `/`, blanks left out: `C2021/NOR-01/3`."""
    parts = (
        pl.col(name).cast(pl.String).str.strip_suffix(".0") if table[name].kind == "number" else pl.col(name)
        for name in table.key
    )
    return pl.concat_str(parts, separator="/", ignore_nulls=True)


def value_text(value: object) -> str | None:
    """A cell in a form that reads back as the same value."""
    match value:
        case None:
            return None
        case bool():
            return str(value).lower()
        case float():
            return f"{value:.15g}"
    return str(value)
