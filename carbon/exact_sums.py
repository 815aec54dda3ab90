"""Sums that give the same digits in any row order and on any number of threads."""

import polars as pl

_SCALE = 2.0**60


def fixed(value: pl.Expr) -> pl.Expr:
    """As a whole number of tiny units, whose sums are exact. For values up to 1e12."""
    return (value * _SCALE).cast(pl.Int128)


def floating(units: pl.Expr) -> pl.Expr:
    return units.cast(pl.Float64) / _SCALE


def exact_sum(value: pl.Expr) -> pl.Expr:
    return floating(fixed(value).sum())
