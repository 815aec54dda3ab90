"""Sources, their records, and which of them make up each load. Nothing here is ever overwritten."""

import json
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial

import duckdb
import polars as pl

from ..schema.columns import Table
from ..schema.findings import Source
from ..schema.results import Correction
from .warehouse import ROW_GROUP_ROWS, Connection, append, now, quoted, transaction

BATCH_ROWS = 500_000


@dataclass(frozen=True)
class StoredSource:
    key: str
    """A digest of all that decides its records."""
    source: Source
    campaign_digests: dict[str, int]
    corrections: list[Correction]


def next_source_id(connection: Connection) -> int:
    return connection.execute("SELECT coalesce(max(source_id), 0) + 1 FROM store.sources").fetchall()[0][0]


class RecordWriter:
    """Adds records in the background, while the caller reads the next. Leave the connection alone until it closes."""

    def __init__(self, connection: Connection, table: Table) -> None:
        self._append = partial(append, connection, f"history.{quoted(table.name)}")
        self._thread = ThreadPoolExecutor(1)
        self._writing = self._thread.submit(lambda: None)
        self._waiting = table.empty()

    def add(self, records: pl.DataFrame) -> None:
        # Only whole row groups: DuckDB would compress a part of one, and later write all of them again to join them.
        rows = pl.concat([self._waiting, records.select(self._waiting.columns)])
        whole = rows.height - rows.height % ROW_GROUP_ROWS
        self._waiting = rows.slice(whole)
        self._write(rows.head(whole))

    def finish(self) -> None:
        self._write(self._waiting)
        self._writing.result()

    def close(self) -> None:
        self._thread.shutdown()

    def _write(self, rows: pl.DataFrame) -> None:
        self._writing.result()
        self._writing = self._thread.submit(self._append, rows)


def add_source(connection: Connection, stored: StoredSource) -> None:
    source = stored.source
    place = [source.table, source.file, source.sheet, source.sha256]
    details = [source.records, json.dumps(source.headers), json.dumps(stored.campaign_digests)]
    connection.execute(
        "INSERT INTO store.sources VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        [source.source_id, stored.key, *place, *details, now()],
    )
    rows = [
        {"source_id": source.source_id, "position": position, **correction.model_dump()}
        for position, correction in enumerate(stored.corrections)
    ]
    append(connection, "store.corrections", pl.DataFrame(rows, infer_schema_length=None))


def stored_sources(connection: Connection) -> dict[str, StoredSource]:
    """Every source ever read, by key."""
    corrections: dict[int, list[Correction]] = {}
    fields = list(Correction.model_fields)
    applied = f"SELECT source_id, {', '.join(map(quoted, fields))} FROM store.corrections ORDER BY source_id, position"
    for source_id, *values in connection.execute(applied).fetchall():
        corrections.setdefault(source_id, []).append(Correction(**dict(zip(fields, values, strict=True))))
    rows = connection.execute("SELECT * EXCLUDE (loaded_at) FROM store.sources").fetchall()
    return {
        key: StoredSource(
            key,
            Source(source_id, table, file, sheet, sha256, records, json.loads(headers)),
            json.loads(digests),
            corrections.get(source_id, []),
        )
        for source_id, key, table, file, sheet, sha256, records, headers, digests in rows
    }


def has_loads(connection: Connection) -> bool:
    return bool(connection.execute("SELECT 1 FROM store.loads LIMIT 1").fetchall())


def record_load(connection: Connection, snapshot_id: str, files: Mapping[str, str], source_ids: Sequence[int]) -> None:
    """Points the views at these sources."""
    last = connection.execute("SELECT * FROM store.loads ORDER BY load_id DESC LIMIT 1").fetchall()
    if last and last[0][1:3] == (snapshot_id, list(source_ids)):
        return
    with transaction(connection):
        if not connection.execute("SELECT 1 FROM store.loads WHERE snapshot_id = ?", [snapshot_id]).fetchall():
            listing = pl.DataFrame({"snapshot_id": snapshot_id, "file": list(files), "sha256": list(files.values())})
            append(connection, "store.snapshot_files", listing)
        load_id = last[0][0] + 1 if last else 1
        connection.execute(
            "INSERT INTO store.loads VALUES (?, ?, ?, ?)", [load_id, snapshot_id, list(source_ids), now()]
        )


def records_query(table: Table, source_ids: Sequence[int]) -> str:
    """SQL for a table's records in some sources, whichever load is current."""
    wanted = ", ".join(str(int(source_id)) for source_id in source_ids) or "NULL"
    columns = ", ".join(map(quoted, table.names))
    return f"SELECT source_id, source_row, {columns} FROM history.{quoted(table.name)} WHERE source_id IN ({wanted})"


def record_batches(
    connection: Connection, table: Table, source_ids: Sequence[int], campaign: str | None = None
) -> Iterator[pl.DataFrame]:
    """In the order in which they were stored."""
    if not source_ids:
        return
    # A cursor of its own leaves the connection free while the caller works on a batch.
    with connection.cursor() as cursor:
        rows = cursor.sql(records_query(table, source_ids))
        if campaign is not None:
            rows = rows.filter(duckdb.ColumnExpression("campaign") == duckdb.ConstantExpression(campaign))
        for batch in rows.to_arrow_reader(BATCH_ROWS):
            yield pl.DataFrame(batch)


def read_records(connection: Connection, table: Table, source_ids: Sequence[int]) -> pl.DataFrame:
    """In key order, so that nothing computed from them depends on the order of rows or files."""
    frames = [table.empty(), *record_batches(connection, table, source_ids)]
    return pl.concat(frames, rechunk=True).sort([*table.key, "source_id", "source_row"])
