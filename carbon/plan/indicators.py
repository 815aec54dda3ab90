"""Indicators against their goals (BCR0003 13.1.2, BCR0004 18.2, BCR0007 11)."""

import math

from ...schema.period_data import PeriodData
from ...schema.plan_results import Indicator
from .records import Record, entry, grouped_by, oldest_period_first, sources

_NEEDS = ("type", "unit", "method", "frequency", "responsible", "evidence")


def goal_reached(achieved: float, goal: float, direction: str) -> bool:
    # Results such as 0.1 and 0.7 must reach a goal of 0.8, though their floats add up to less.
    return math.isclose(achieved, goal) or (achieved > goal) == (direction == "at_least")


def indicators(data: PeriodData) -> list[Indicator]:
    """This period's indicators, and earlier ones that were dropped before they were due and reached."""
    histories = grouped_by(oldest_period_first(data, "indicators"), lambda row: (row["activity"], row["indicator"]))
    listed = []
    for _, history in sorted(histories.items()):
        indicator = _as_last_reported(data, history)
        if history[-1]["period"] == data.period.id:
            listed.append(indicator)
        elif indicator.state == "in_progress":
            listed.append(indicator.model_copy(update={"state": "not_reported"}))
    return listed


def _as_last_reported(data: PeriodData, history: list[Record]) -> Indicator:
    latest = history[-1]
    period_end = data.settings.period(latest["period"]).end
    counted = history if latest["cumulative"] else [latest]
    goal, due = latest["goal"], latest["goal_date"] or period_end
    is_floor = latest["direction"] == "at_least"
    achieved = progress_pct = None
    if latest["result"] is None:
        state = "not_reported"
    else:
        achieved = math.fsum(record["result"] or 0 for record in counted)
        progress_pct = 100 * achieved / goal if is_floor and goal > 0 else None
        # A running total may still break its ceiling before the day, and once over it cannot come back.
        capped_total = latest["cumulative"] and not is_floor
        if goal_reached(achieved, goal, latest["direction"]):
            state = "in_progress" if capped_total and due > period_end else "reached"
        else:
            state = "missed" if capped_total or due <= period_end else "in_progress"
    return entry(
        Indicator,
        "indicators",
        latest,
        _NEEDS,
        goal_date=due,
        achieved=achieved,
        progress_pct=progress_pct,
        state=state,
        sources=sources("indicators", counted),
    )
