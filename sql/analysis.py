"""The warehouse's documented views, for analysts."""

from dataclasses import dataclass
from pathlib import Path

import duckdb

from ..schema.findings import UsageError
from ..schema.tables import TABLES
from .warehouse import OFFLINE, Connection, quoted

# Beside one for each input table. docs/warehouse.md describes them.
VIEWS = ("versions", "vintages", "stocks", "plot_values", "findings", "applied_corrections", "sources", "loads")


@dataclass(frozen=True)
class Answer:
    columns: list[str]
    rows: list[tuple[object, ...]]
    cut_short: bool


def read_only(path: Path) -> Connection:
    return duckdb.connect(path, read_only=True, config={**OFFLINE})


def answer(connection: Connection, query: str, most_rows: int | None) -> Answer:
    try:
        if any(each.type != duckdb.StatementType.SELECT for each in connection.extract_statements(query)):
            raise UsageError("Only queries that read are run. `landmrv export` writes files.")
        result = connection.execute(query)
        rows = result.fetchall() if most_rows is None else result.fetchmany(most_rows + 1)
        columns = [column[0] for column in result.description]
    except (duckdb.Error, AttributeError) as error:
        if "corrupt database file" in str(error).lower():
            raise
        raise UsageError(str(error) if query.strip() else "The query is empty.") from None
    return Answer(columns, rows[:most_rows], most_rows is not None and len(rows) > most_rows)


def write_parquet(connection: Connection, folder: Path) -> dict[str, int]:
    """A file for each view, and for each input table that has records. Gives their counts of rows."""
    folder.mkdir(parents=True, exist_ok=True)
    written = {}
    for name in (*VIEWS, *TABLES):
        rows, file = connection.sql(f"SELECT * FROM {quoted(name)}"), folder / f"{name}.parquet"
        count = rows.aggregate("count(*)").fetchall()[0][0]
        if count or name in VIEWS or file.exists():
            rows.write_parquet(str(file), compression="zstd", use_tmp_file=True)
            written[name] = count
    return written
