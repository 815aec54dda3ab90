"""Which map serves which purpose (rulings T2, T3 and G6)."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass

from ...schema.map_results import Zone
from ...schema.settings import Settings
from ..calendar import instant
from ..methodologies import METHODOLOGIES

ELIGIBILITY_YEARS = 5
_DAYS_A_YEAR = 365.25


@dataclass(frozen=True)
class Timeline:
    """Maps are named by their index in `dates`."""

    dates: Sequence[dt.date]
    start: int
    history: int
    """The first map of the history; `start` in a project with no conservation."""
    eligibility: int
    closings: frozenset[int]
    """The maps that close a period."""

    def needed(self, zone: Zone) -> range:
        if zone == "project":
            return range(self.eligibility, len(self.dates))
        return range(self.history, len(self.dates) if zone == "leakage" else self.start + 1)

    def without_first(self, count: int) -> "Timeline":
        closings = frozenset(index - count for index in self.closings)
        return Timeline(
            self.dates[count:], self.start - count, self.history - count, self.eligibility - count, closings
        )


def nearest(dates: Sequence[dt.date], day: dt.date, tolerance_days: int) -> int | None:
    """Ties go to the earlier date."""
    near = [(abs((date - day).days), index) for index, date in enumerate(dates)]
    return min((each for each in near if each[0] <= tolerance_days), default=(0, None))[1]


def days_short(date: dt.date, start: dt.date) -> float:
    """How much later a map is than five years before `start`; negative if it is earlier."""
    return (instant(date) - instant(start) + ELIGIBILITY_YEARS) * _DAYS_A_YEAR


def eligibility_map(dates: Sequence[dt.date], start: dt.date, tolerance_days: int) -> int:
    """The map nearest five years before `start` of those that are old enough; failing them, the oldest."""
    old_enough = [index for index, date in enumerate(dates) if days_short(date, start) <= tolerance_days]
    return min(old_enough, key=lambda index: abs(days_short(dates[index], start)), default=0)


def first_history_map(dates: Sequence[dt.date], settings: Settings, start: int) -> int:
    rules = METHODOLOGIES[settings.project.methodology].conservation
    target = instant(settings.project.start_date) - (rules.history_years if rules else 0)
    return min(range(start), key=lambda index: abs(instant(dates[index]) - target), default=start)


def closing_maps(dates: Sequence[dt.date], settings: Settings, joined: dt.date) -> frozenset[int]:
    """Of the periods in which land that joined on a given day counts."""
    limits = (period.day_after for period in settings.periods if period.end >= joined)
    closings = (nearest(dates, limit, settings.carbon.map_tolerance_days) for limit in limits)
    return frozenset(index for index in closings if index is not None)


def timeline(dates: Sequence[dt.date], settings: Settings, *, conserves: bool) -> Timeline | None:
    """None if no map is near the project's start."""
    tolerance_days = settings.carbon.map_tolerance_days
    start = nearest(dates, settings.project.start_date, tolerance_days)
    if start is None:
        return None
    return Timeline(
        dates,
        start,
        first_history_map(dates, settings, start) if conserves else start,
        eligibility_map(dates[: start + 1], settings.project.start_date, tolerance_days),
        closing_maps(dates, settings, settings.project.start_date),
    )
