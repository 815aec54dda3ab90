"""Parquet files. Their column names count as row 1, as they would in a spreadsheet."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq

from . import limits
from .cell_problems import NOT_ONE_VALUE
from .damage import refusing_damage
from .grid import BLOCK_ROWS, ROW, Grid

_CELLS_IN_A_BLOCK = 10 * BLOCK_ROWS


def parquet_grid(path: Path) -> Grid:
    with refusing_damage("Parquet"), pq.ParquetFile(path) as file:
        limits.ROWS.enforce(file.metadata.num_rows)
        return Grid([file.schema_arrow.names], partial(_blocks, path))


def _blocks(path: Path, row: int, width: int) -> Iterator[pl.DataFrame]:
    with (
        refusing_damage("Parquet"),
        pq.ParquetFile(path, pre_buffer=False, buffer_size=2**20, page_checksum_verification=True) as file,
    ):
        for batch in file.iter_batches(min(BLOCK_ROWS, _CELLS_IN_A_BLOCK // width)):
            batch.validate(full=True)
            columns = {str(index): _cells(array) for index, array in enumerate(batch.columns)}
            rows = pl.int_range(row + 1, row + 1 + batch.num_rows, dtype=pl.Int32, eager=True)
            yield pl.DataFrame({**columns, ROW: rows})
            row += batch.num_rows


def _cells(array: pa.Array) -> pl.Series:
    values = pl.Series(array)
    if values.dtype == pl.Float64:
        return values.fill_nan(None)
    if values.dtype.is_float() or values.dtype.is_decimal():
        # By way of its digits, a 32-bit 12.3 is 12.3 and not 12.300000190734863.
        return values.cast(pl.String).cast(pl.Float64).fill_nan(None)
    if isinstance(values.dtype, pl.Datetime):
        return values.dt.date().cast(pl.String)
    if values.dtype.is_integer() or values.dtype in (pl.String, pl.Categorical, pl.Enum, pl.Date, pl.Boolean, pl.Null):
        return values.cast(pl.String)
    filled = pl.when(values.is_not_null())
    return pl.select(
        pl.struct(
            text=filled.then(pl.lit("…")), number=pl.lit(None, pl.Float64), flag=filled.then(pl.lit(NOT_ONE_VALUE.code))
        )
    ).to_series()
