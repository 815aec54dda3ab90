"""Dates as instants, and periods cut into vintages (rulings T1 and T4)."""

import datetime as dt
from calendar import isleap


def instant(day: dt.date) -> float:
    """The moment at which the day begins, in years."""
    return day.year + (day.timetuple().tm_yday - 1) / (366 if isleap(day.year) else 365)


def overlap_years(first: tuple[float, float], second: tuple[float, float]) -> float:
    return max(0.0, min(first[1], second[1]) - max(first[0], second[0]))


def vintage_spans(start: dt.date, end: dt.date) -> dict[int, tuple[float, float]]:
    """Each calendar year's part of the days from `start` to `end`, both included."""
    opening, closing = instant(start), instant(end + dt.timedelta(days=1))
    return {year: (max(opening, year), min(closing, year + 1)) for year in range(start.year, end.year + 1)}
