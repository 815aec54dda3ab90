"""A digest of records' values that does not depend on their order, their file or any library's version.

Each record is hashed to 64 bits and the hashes are added. It tells whether records changed; it is no seal against
forgery, which is the job of the files' SHA-256. polars' and DuckDB's own hashes may change with any release, and
md5 of each row takes longer than the rest of a load, hence the integer arithmetic here.
"""

import hashlib
from collections.abc import Iterable

import numpy as np
import polars as pl
import pyarrow as pa
from numpy.typing import NDArray

from ..schema.columns import Column, Table

Hashes = NDArray[np.uint64]

# Arrays of this length stay in the processor's cache.
_CHUNK_ROWS = 65_536


def added(digests: Iterable[int]) -> int:
    """The digest of several sets of records together."""
    return sum(digests) % 2**64


def records_digest(table: Table, records: pl.DataFrame) -> int:
    return added(int(_row_hashes(table, chunk).sum()) for chunk in records.iter_slices(_CHUNK_ROWS))


def campaign_digests(table: Table, records: pl.DataFrame) -> dict[str, int]:
    """A digest of each campaign's records."""
    if table.scope != "campaign":
        return {}
    sums: dict[str, int] = {}
    for chunk in records.iter_slices(_CHUNK_ROWS):
        names, indexes = _encoded(chunk["campaign"].fill_null(""))
        totals = np.zeros(len(names), np.uint64)
        np.add.at(totals, indexes, _row_hashes(table, chunk))
        for name, total in zip(names.to_pylist(), totals.tolist(), strict=True):
            sums[name] = added([sums.get(name, 0), total])
    return sums


def _row_hashes(table: Table, records: pl.DataFrame) -> Hashes:
    """A blank or default value adds nothing, so that a column added by a later release changes no digest."""
    total = np.ones(records.height, np.uint64)
    for column in table.columns:
        values = records[column.name]
        given = values.is_not_null() if column.default is None else (values != column.default).fill_null(False)
        if given.all():
            total += _cell_hashes(column, values)
        elif given.any():
            total[given.to_numpy()] += _cell_hashes(column, values.filter(given))
    return _mixed(total)


def _cell_hashes(column: Column, values: pl.Series) -> Hashes:
    salt = np.uint64(int.from_bytes(hashlib.sha256(column.name.encode()).digest()[:8], "big"))
    if values.dtype == pl.String:
        names, indexes = _encoded(values)
        return _mixed(_text_hashes(names) ^ salt)[indexes]
    # Adding zero turns -0.0 into 0.0.
    numbers = values.to_numpy() + 0.0 if values.dtype == pl.Float64 else values.cast(pl.Int64).to_numpy()
    return _mixed(numbers.view(np.uint64) ^ salt)


def _encoded(texts: pl.Series) -> tuple[pa.Array, NDArray[np.int32]]:
    """The distinct texts, and each row's index among them."""
    if (texts == texts[0]).all():
        return texts.head(1).to_arrow(), np.zeros(len(texts), np.int32)
    encoded = texts.rechunk().to_arrow().dictionary_encode()
    return encoded.dictionary, encoded.indices.to_numpy()


def _text_hashes(texts: pa.Array) -> Hashes:
    """For each text, the sum of a hash of each of its UTF-8 bytes with its position."""
    _, offsets, data = texts.cast(pa.large_string()).buffers()
    limits = np.frombuffer(offsets, np.int64, len(texts) + 1, texts.offset * 8)
    letters = np.frombuffer(data or b"", np.uint8)[limits[0] : limits[-1]]
    limits = limits - limits[0]
    positions = np.arange(1, len(letters) + 1) - np.repeat(limits[:-1], np.diff(limits))
    running = np.zeros(len(letters) + 1, np.uint64)
    np.cumsum(_mixed((positions * 256 + letters).view(np.uint64)), out=running[1:])
    return np.diff(running[limits])


def _mixed(values: Hashes) -> Hashes:
    """SplitMix64's finaliser, in place: one to one, and each bit in moves about half of the bits out."""
    values ^= values >> np.uint64(30)
    values *= np.uint64(0xBF58476D1CE4E5B9)
    values ^= values >> np.uint64(27)
    values *= np.uint64(0x94D049BB133111EB)
    values ^= values >> np.uint64(31)
    return values
