"""Runs the checks on plain rows, with no files and no warehouse."""

import tomllib
from pathlib import Path

import duckdb
import polars as pl

from landmrv.schema.settings import Settings
from landmrv.schema.tables import TABLES

CASES = Path(__file__).parents[1] / "cases"


def make_settings(methodology="BCR0007", pools=("trees", "herbs", "deadwood", "soil"), **sections):
    return Settings.model_validate(
        {
            "project": {"id": "p", "name": "Made up", "methodology": methodology, "start_date": "2020-01-01"},
            "periods": [
                {"id": "MP1", "start": "2020-01-01", "end": "2021-12-31", "campaign": "C1"},
                {"id": "MP2", "start": "2022-01-01", "end": "2023-12-31", "campaign": "C2"},
            ],
            "carbon": {"pools": pools},
            **sections,
        }
    )


def typed(name, rows):
    """Rows (dicts or a frame) as the warehouse holds them; the first is row 2 of source 1."""
    table, given = TABLES[name], pl.DataFrame(rows, infer_schema_length=None, strict=False)
    if given.is_empty():
        return table.empty()
    columns = []
    for column in table.columns:
        values = given.get_column(column.name, default=pl.Series(column.name, [None] * given.height))
        values = values.str.to_date() if column.kind == "date" and values.dtype == pl.String else values
        values = values.cast(column.dtype)
        columns.append(values if column.default is None else values.fill_null(column.default))
    places = {"source_id": pl.lit(1, pl.Int32), "source_row": pl.int_range(2, pl.len() + 2, dtype=pl.Int32)}
    return pl.DataFrame(columns).with_columns(**places).select(table.empty().columns)


def put(connection, name, rows):
    connection.register("given", typed(name, rows).to_arrow())
    connection.execute(f'CREATE OR REPLACE TABLE "{name}" AS FROM given')
    connection.unregister("given")


_SHARED = duckdb.connect()


def connect(**tables):
    """The one test database, holding only these rows. Creating all its tables for each test would be slow."""
    existing = dict(_SHARED.execute("SELECT table_name, estimated_size FROM duckdb_tables()").fetchall())
    for name in TABLES:
        if name in tables or existing.get(name, 1):
            put(_SHARED, name, tables.get(name, []))
    _SHARED.execute("CREATE OR REPLACE TABLE reviews (period_id VARCHAR, name VARCHAR, content BLOB)")
    columns = ", ".join(f"{name} VARCHAR" for name in ("table_name", "record", "column_name", "old_value", "reason"))
    _SHARED.execute(f"CREATE OR REPLACE TABLE applied_corrections ({columns})")
    return _SHARED


def read_case(folder):
    settings = Settings.model_validate(tomllib.loads((folder / "project.toml").read_text(encoding="utf-8")))
    return settings, {path.stem: pl.read_csv(path, infer_schema=False) for path in (folder / "inputs").glob("*.csv")}
