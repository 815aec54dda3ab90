"""Random draws that anyone can repeat, and that nobody can choose."""

import hashlib
import math

import numpy as np
import polars as pl

from ..schema.review import Draw, DrawReason


def tenth(count: int) -> int:
    """10%, rounded up (rulings Q1 and Q3)."""
    return math.ceil(count / 10)


def draw(table: str, reason: DrawReason, ids: pl.Series, size: int, taken: pl.Series) -> tuple[Draw, pl.Series]:
    """The `size` ids of lowest rank among those not `taken`. The seed is a hash of all the ids, so it is unknown
    until the last record is typed, and neither values nor the order of rows have any part in it."""
    ordered = ids.sort()
    seed = hashlib.sha256(table.encode() + ordered.to_numpy().astype("<u8").tobytes()).hexdigest()[:16]
    eligible = ordered.filter(~ordered.is_in(taken.implode()))
    ranks = _splitmix64(eligible.to_numpy() ^ np.uint64(int(seed, 16)))
    chosen = eligible.gather(np.argsort(ranks)[:size]).sort()
    return Draw(table=table, reason=reason, seed=seed, population=len(ids), size=len(chosen)), chosen


def _splitmix64(state: np.ndarray) -> np.ndarray:
    """Steele, Lea and Flood's mixer. It is written out because a library's generator may change between releases."""
    state = state + np.uint64(0x9E3779B97F4A7C15)
    state = (state ^ (state >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    state = (state ^ (state >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return state ^ (state >> np.uint64(31))


def exact_interval_pct(errors: int, reviewed: int) -> tuple[float, float]:
    """Clopper and Pearson's 95% interval, rounded so that it is the same on every machine."""
    from scipy.special import betaincinv

    low = betaincinv(errors, reviewed - errors + 1, 0.025) if errors else 0
    high = betaincinv(errors + 1, reviewed - errors, 0.975) if errors < reviewed else 1
    return round(100 * float(low), 2), round(100 * float(high), 2)
