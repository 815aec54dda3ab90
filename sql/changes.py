"""The records that differ between two loads, found in the warehouse so that millions need no memory."""

from collections.abc import Generator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

import duckdb
import polars as pl

from ..schema.columns import PROVENANCE, Table
from .records import records_query
from .warehouse import Connection, quoted

KINDS = ("changed", "removed", "added")


@dataclass(frozen=True)
class Differing:
    counts: dict[str, int]
    """By kind."""
    rows: pl.DataFrame
    """`_kind`, the key, and each other column twice: as `old.<name>` and as `new.<name>`."""


def campaign_records(
    connection: Connection, table: Table, source_ids: Sequence[int], campaigns: Sequence[str]
) -> duckdb.DuckDBPyRelation:
    wanted = [duckdb.ConstantExpression(campaign) for campaign in campaigns] or [duckdb.ConstantExpression(None)]
    return connection.sql(records_query(table, source_ids)).filter(duckdb.ColumnExpression("campaign").isin(*wanted))


def differing_records(
    connection: Connection,
    table: Table,
    before: duckdb.DuckDBPyRelation | pl.DataFrame,
    after: duckdb.DuckDBPyRelation | pl.DataFrame,
    most: int,
) -> Differing:
    """Records are matched by key. Of each kind, the first `most` are fetched."""
    keys = [quoted(name) for name in table.key]
    values = [name for name in table.names if name not in table.key]
    same_key = " AND ".join(f"a.{key} IS NOT DISTINCT FROM b.{key}" for key in keys)
    differs = [f"a.{name} IS DISTINCT FROM b.{name}" for name in map(quoted, values)]
    columns = [
        "CASE WHEN a.source_id IS NULL THEN 'added' WHEN b.source_id IS NULL THEN 'removed' ELSE 'changed' END _kind",
        *(f"coalesce(a.{key}, b.{key}) AS {key}" for key in keys),
        *(f"a.{quoted(name)} AS {quoted('old.' + name)}" for name in (*PROVENANCE, *values)),
        *(f"b.{quoted(name)} AS {quoted('new.' + name)}" for name in (*PROVENANCE, *values)),
    ]
    with _registered(connection, "records_before", before), _registered(connection, "records_after", after):
        connection.execute(
            f"CREATE OR REPLACE TEMP TABLE differing AS SELECT {', '.join(columns)} "
            f"FROM records_before a FULL JOIN records_after b ON {same_key} "
            f"WHERE {' OR '.join(['a.source_id IS NULL', 'b.source_id IS NULL', *differs])}"
        )
    counts = dict(connection.execute("SELECT _kind, count(*) FROM differing GROUP BY _kind").fetchall())
    first = f"SELECT * FROM differing WHERE _kind = ? ORDER BY {', '.join(keys)} LIMIT ?"
    rows = pl.concat(connection.sql(first, params=[kind, most]).pl() for kind in KINDS)
    connection.execute("DROP TABLE temp.differing")
    return Differing({kind: counts.get(kind, 0) for kind in KINDS}, rows)


@contextmanager
def _registered(connection: Connection, name: str, rows: duckdb.DuckDBPyRelation | pl.DataFrame) -> Generator[None]:
    connection.register(name, rows.to_arrow() if isinstance(rows, pl.DataFrame) else rows)
    try:
        yield
    finally:
        connection.unregister(name)
