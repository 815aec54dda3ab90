"""Choosing a period's records, and saying where results came from."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, TypeVar

import polars as pl

from ...schema.period_data import PeriodData
from ...schema.plan_results import Entry, SourceRows

Record = dict[str, Any]
AnEntry = TypeVar("AnEntry", bound=Entry)
Key = TypeVar("Key", bound=Hashable)


def of_period(data: PeriodData, table: str) -> list[Record]:
    return data.tables[table].filter(pl.col("period") == data.period.id).to_dicts()


def oldest_period_first(data: PeriodData, table: str) -> list[Record]:
    """The rows of this period and of earlier ones."""
    by_period = grouped_by(data.tables[table].to_dicts(), lambda record: record["period"])
    return [record for period in data.settings.periods_through(data.period) for record in by_period.get(period.id, [])]


def until_period_end(data: PeriodData, table: str) -> pl.DataFrame:
    return data.tables[table].filter(pl.col("date") <= data.period.end)


def grouped_by(records: Iterable[Record], key: Callable[[Record], Key]) -> dict[Key, list[Record]]:
    groups: dict[Key, list[Record]] = defaultdict(list)
    for record in records:
        groups[key(record)].append(record)
    return dict(groups)


def sources(table: str, records: Iterable[Record]) -> list[SourceRows]:
    return [
        SourceRows(table=table, source_id=source_id, rows=sorted(record["source_row"] for record in same))
        for source_id, same in sorted(grouped_by(records, lambda record: record["source_id"]).items())
    ]


def entry(kind: type[AnEntry], table: str, record: Record, needs: Sequence[str], /, **worked_out: Any) -> AnEntry:
    """A result with the record's own columns, which lists those of `needs` that are blank."""
    copied = {name: record[name] for name in kind.model_fields if name in record}
    missing = [name for name in needs if record[name] is None]
    return kind(**{**copied, "missing": missing, "sources": sources(table, [record]), **worked_out})
