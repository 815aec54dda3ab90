"""What the review reads from the warehouse, and the mirror of its logs.

A record's `id` and `digest` are kept in logs for good, so they use MD5 and not DuckDB's own hash, which may change.
"""

from collections.abc import Mapping, Sequence

import polars as pl

from ..schema.columns import Table
from .warehouse import Connection, quoted, transaction

_IN_CAMPAIGNS = "list_contains($campaigns::VARCHAR[], campaign)"


def record_count(connection: Connection, table: Table, campaigns: Sequence[str]) -> int:
    return _rows(connection, f"SELECT count(*) FROM {quoted(table.name)} WHERE {_IN_CAMPAIGNS}", campaigns).item()


def population(connection: Connection, table: Table, campaigns: Sequence[str]) -> pl.DataFrame:
    """Each record's `id`, and a `digest` of its values."""
    values = ", ".join(
        f"'{column.name}=' || nullif({quoted(column.name)}::VARCHAR, '{column.default or ''}')"
        for column in table.columns
        if column.name not in table.key
    )
    digest = f"md5_number_lower(concat_ws(chr(31), {values}))"
    query = f"SELECT {_id(table)} AS id, {digest} AS digest FROM {quoted(table.name)} WHERE {_IN_CAMPAIGNS}"
    return _rows(connection, query, campaigns)


def records_by_id(connection: Connection, table: Table, ids: pl.Series) -> pl.DataFrame:
    """With their `id`, in key order."""
    columns = ", ".join(map(quoted, table.names))
    query = f"FROM (SELECT {_id(table)} AS id, {columns} FROM {quoted(table.name)}) SEMI JOIN given USING (id)"
    return _with(connection, ids.to_frame("id"), query).sort(table.key)


def identified(connection: Connection, table: Table, rows: pl.DataFrame) -> pl.DataFrame:
    """Rows that have the table's key, with the `id` that it gives."""
    return _with(connection, rows, f"SELECT {_id(table)} AS id, * FROM given")


def columns_with_values(connection: Connection, table: Table) -> set[str]:
    counts = ", ".join(
        f"count(nullif({quoted(column.name)}::VARCHAR, '{column.default or ''}'))" for column in table.columns
    )
    [row] = connection.execute(f"SELECT {counts} FROM {quoted(table.name)}").fetchall()
    return {name for name, count in zip(table.names, row, strict=True) if count}


def corrections_of(connection: Connection, table: str) -> pl.DataFrame:
    query = 'SELECT DISTINCT record, column_name AS "column", old_value, reason FROM applied_corrections'
    return connection.sql(f"{query} WHERE table_name = ? ORDER BY ALL", params=[table]).pl()


def plots_of(connection: Connection, campaigns: Sequence[str]) -> pl.DataFrame:
    """With whether each `has_trees`, and whether it was `remeasured`."""
    query = f"""
        SELECT campaign, plot, wooded.found IS NOT NULL AS has_trees, again.found IS NOT NULL AS remeasured
        FROM plots
        LEFT JOIN (
            SELECT DISTINCT campaign, plot, true AS found FROM trees WHERE {_IN_CAMPAIGNS} AND status = 'alive'
        ) AS wooded USING (campaign, plot)
        LEFT JOIN (SELECT DISTINCT campaign, plot, true AS found FROM remeasurements) AS again USING (campaign, plot)
        WHERE {_IN_CAMPAIGNS} ORDER BY plot
    """
    return _rows(connection, query, campaigns)


def stems_in(connection: Connection, table: Table, plots: pl.DataFrame) -> pl.DataFrame:
    query = f"SELECT * EXCLUDE (source_id, source_row) FROM {quoted(table.name)} SEMI JOIN given USING (campaign, plot)"
    return _with(connection, plots.select("campaign", "plot"), query).sort(table.key)


def mirrored(connection: Connection, period_id: str) -> dict[str, bytes]:
    return dict(connection.execute("SELECT name, content FROM reviews WHERE period_id = ?", [period_id]).fetchall())


def mirror(connection: Connection, period_id: str, files: Mapping[str, bytes]) -> None:
    if files:
        with transaction(connection):
            rows = [(period_id, name, content) for name, content in files.items()]
            connection.executemany("INSERT INTO reviews VALUES (?, ?, ?)", rows)


def _id(table: Table) -> str:
    parts = ", ".join(f"coalesce({quoted(name)}::VARCHAR, '')" for name in table.key)
    return f"md5_number_lower(concat_ws(chr(31), {parts}))"


def _rows(connection: Connection, query: str, campaigns: Sequence[str]) -> pl.DataFrame:
    return connection.sql(query, params={"campaigns": list(campaigns)}).pl()


def _with(connection: Connection, given: pl.DataFrame, query: str) -> pl.DataFrame:
    connection.register("given", given.to_arrow())
    try:
        return connection.sql(query).pl()
    finally:
        connection.unregister("given")
