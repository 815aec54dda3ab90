"""A reviewer's answers against the records (ruling Q1)."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import polars as pl

from ..schema.columns import Column, Table
from ..schema.record_names import record_name, value_text
from ..schema.review import DiscrepancyKind
from ..schema.review_log import Difference
from ..schema.text import fold

# Only what converting a unit, or a spreadsheet's 15 digits, can change. Any typed digit is a difference.
_TOLERANCE = 1e-9
_UNIT_RATIOS = [girth * 10.0**power for girth in (1, math.pi, 1 / math.pi) for power in range(-4, 5)]
_UNIT_RATIOS.remove(1)


def agrees(column: Column, typed: Any, read: Any) -> bool:
    """Either may be a value or its `value_text`. Names agree whatever their case, accents and punctuation."""
    if typed is None or read is None:
        return typed is read or (column.name.endswith("height_m") and float(typed or read or 0) == 0)
    if column.kind in ("number", "integer"):
        return math.isclose(float(typed), float(read), rel_tol=_TOLERANCE)
    return fold(str(value_text(typed))) == fold(str(value_text(read)))


def unit_ratio(records: pl.DataFrame, answers: pl.DataFrame, column: str) -> float | None:
    """The change of unit, if any, that lies between the records and nearly all of three or more answers."""
    paired = records.join(answers, on="id", suffix="_read").filter(pl.col(column) > 0, pl.col(f"{column}_read") > 0)
    ratios = paired[f"{column}_read"] / paired[column]
    for ratio in _UNIT_RATIOS:
        if ((ratios / ratio - 1).abs() < 0.01).sum() >= max(3, 0.75 * len(ratios)):
            return ratio
    return None


def differences(
    table: Table, columns: Sequence[str], records: pl.DataFrame, answers: pl.DataFrame, kind: DiscrepancyKind
) -> Iterator[Difference]:
    """Both frames have `id`. Records without an answer are passed over."""
    paired = records.join(answers, on="id", suffix="_read", maintain_order="left")
    for name in columns:
        typed, read = pl.col(name), pl.col(f"{name}_read")
        unequal = paired.filter(typed.ne_missing(read)).select("id", record_name(table).alias("_name"), typed, read)
        for record_id, record, ours, theirs in unequal.iter_rows():
            if not agrees(table[name], ours, theirs):
                values = {"typed": value_text(ours), "read": value_text(theirs)}
                yield Difference(kind=kind, table=table.name, id=f"{record_id:x}", record=record, column=name, **values)
