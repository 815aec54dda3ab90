"""How people name a record and its values, in corrections and in the review."""

import polars as pl

from .columns import Column, Table
from .settings.reading import MEASURED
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


def shown_value(column: Column, text: str) -> Text:
    """A `value_text` for people. Only the endless digits that π gives a girth or a radius are cut."""
    if column.kind != "number":
        return column.choice_label(text) if column.kind == "choice" else Text.verbatim(text)
    if column.name in (*MEASURED["girth"], *MEASURED["radius"]) and len(text.strip("-0.")) > 13:
        text = f"{float(text):.6g}"
    return Text(text, text.replace(".", ","))
