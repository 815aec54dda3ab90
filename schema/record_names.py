"""How people name a record and its values, in corrections and in the review."""

import polars as pl

from .columns import Table
from .text import Text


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


def shown_number(text: str) -> Text:
    """A `value_text` with every digit that someone typed. The endless ones of a girth divided by π are cut."""
    digits = f"{float(text):.6g}" if len(text.strip("-0.")) > 13 else text
    return Text(digits, digits.replace(".", ","))
