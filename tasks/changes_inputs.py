"""Which settings and records differ between two versions, among those that the period depends on."""

import datetime as dt
from collections.abc import Iterator, Mapping
from typing import Any

import polars as pl

from ..schema.changes import RecordChange, RecordPlace, TableChanges, ValueChange
from ..schema.columns import Table
from ..schema.findings import Source
from ..schema.record_names import record_name, value_text
from ..schema.settings import Settings
from ..schema.trace import Trace
from ..sql.changes import campaign_records, differing_records
from .loaded import Load
from .scope import Scope, cells_read


def setting_changes(before: Settings, after: Settings, period_id: str) -> list[ValueChange]:
    old, new = (dict(_flat("", _dumped(settings, period_id))) for settings in (before, after))
    return [
        ValueChange(name=key, old=old.get(key), new=new.get(key))
        for key in {**new, **old}
        if old.get(key) != new.get(key)
    ]


def _dumped(settings: Settings, period_id: str) -> dict[str, Any]:
    periods = settings.periods_through(settings.period(period_id))
    return {
        **settings.model_dump(mode="json", exclude={"periods", "delivery"}),
        "periods": {period.id: period.model_dump(mode="json", exclude={"id"}) for period in periods},
    }


def _flat(key: str, value: object) -> Iterator[tuple[str, str | None]]:
    match value:
        case dict():
            for name, inner in value.items():
                yield from _flat(f"{key}.{name}" if key else name, inner)
        case list() if any(isinstance(each, dict | list) for each in value):
            for number, inner in enumerate(value, start=1):
                yield from _flat(f"{key}[{number}]", inner)
        case list():
            yield key, ", ".join(str(value_text(each)) for each in value) or None
        case _:
            yield key, value_text(value)


def scope_of(load: Load, period_id: str, trace: Trace) -> Scope:
    """As the version saw it. Its trace may number the sources as another warehouse did, so they go by name."""
    period = load.settings.period(period_id)

    def place(source: Source | None, row: int) -> tuple[object, ...]:
        return (source.file, source.sheet, row) if source else ()

    read = {place(trace.sources.get(cell.source_id), cell.row) for cell in cells_read(trace, "land_cover")}
    rows = load.table("land_cover").select("source_id", "source_row", "date").iter_rows()
    dates: list[dt.date] = [day for source_id, row, day in rows if place(load.sources[source_id], row) in read]
    return Scope(load, period, max([period.end, *dates]))


def table_changes(table: Table, before: Scope, after: Scope, most: int) -> TableChanges:
    connection = after.load.warehouse.connection
    if table.scope == "campaign":
        # A file that both versions read alike cannot hold a difference.
        alike = set(before.load.sources) & set(after.load.sources) if before.campaigns == after.campaigns else set()
        old, new = (
            campaign_records(connection, table, sorted(set(side.load.source_ids(table.name)) - alike), side.campaigns)
            for side in (before, after)
        )
    else:
        old, new = before.tables[table.name], after.tables[table.name]
    found = differing_records(connection, table, old, new, most)
    sources = {**before.load.sources, **after.load.sources}
    rows = found.rows.with_columns(_record=record_name(table).cast(pl.String)).iter_rows(named=True)
    return TableChanges(table=table.name, records=[_change(table, row, sources) for row in rows], **found.counts)


def _change(table: Table, row: Mapping[str, Any], sources: Mapping[int, Source]) -> RecordChange:
    def place(side: str) -> RecordPlace | None:
        source = sources.get(row[f"{side}.source_id"])
        return source and RecordPlace(file=source.file, sheet=source.sheet, row=row[f"{side}.source_row"])

    pairs = {name: (row[f"old.{name}"], row[f"new.{name}"]) for name in table.names if name not in table.key}
    return RecordChange(
        kind=row["_kind"],
        record=row["_record"],
        before=place("old"),
        after=place("new"),
        values=[
            ValueChange(name=name, old=value_text(old), new=value_text(new))
            for name, (old, new) in pairs.items()
            if old != new
        ],
    )
