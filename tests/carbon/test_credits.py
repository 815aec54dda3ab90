import datetime as dt
import math
import random

import pytest
from calculating import calculate, case
from hypothesis import given, settings
from hypothesis import strategies as st
from worked import TWO_YEARS, cover, factor, reserve

from landmrv.carbon.calendar import instant
from landmrv.carbon.formula import evaluate
from landmrv.schema.period_data import OnRecord
from landmrv.schema.results import Vintage

THREE_YEARS = (*TWO_YEARS, ("2022-01-01", "2022-12-31", None))


def issued(figures):
    return [(vintage.credits, vintage.reserve, vintage.tradable) for vintage in figures.vintages]


def test_a_date_is_the_instant_at_which_its_day_begins():
    assert instant(dt.date(2020, 7, 2)) == 2020.5
    assert instant(dt.date(2021, 12, 31)) == pytest.approx(2022 - 1 / 365)


def test_credits_round_down_and_the_reserve_up():
    # 9.99 ha at 110 t is 1,098.9 t.
    assert issued(reserve("BCR0007", project=cover("project", y2020=1000, y2021=999.99)).figures) == [(1098, 220, 878)]


def test_a_deficit_is_carried_until_it_is_made_good():
    lost = cover("project", y2020=1000, y2021=975, y2022=975, y2023=974.95)
    found = [reserve("BCR0007", periods=THREE_YEARS[:count], project=lost).figures for count in (1, 2, 3)]
    assert [figures.deficit_tco2e for figures in found] == pytest.approx([1650, 550, 0])
    assert [figures.credits for figures in found] == [0, 0, 544]


def test_a_negative_vintage_comes_off_the_earliest_positive_one():
    # 10,000 t burnt give 2,434 t CO2e, against 1,100 t a year.
    fire = {"date": "2022-03-01", "stratum": "a", "area_ha": 100, "fuel_t_ha": 100, "combustion_factor": 1}
    periods = [("2020-01-01", "2022-12-31", None)]
    found = reserve("BCR0007", periods=periods, fires=[{**fire, "vegetation": "tropical_forest"}]).figures
    assert [vintage.credits for vintage in found.vintages] == [0, 866, 0]


def test_a_final_period_corrected_downward_keeps_its_credits_and_passes_on_the_excess():
    def on_record(credits):
        return {"MP1": OnRecord(2, (Vintage(year=2020, net_tco2e=credits, credits=credits, reserve=0, tradable=0),))}

    first = reserve("BCR0007", on_record=on_record(1300)).figures
    assert (first.credits, first.deficit_tco2e, first.restatement.recalculated_credits) == (1300, 200, 1100)
    assert reserve("BCR0007", periods=TWO_YEARS, on_record=on_record(1300)).figures.credits == 900
    upward = reserve("BCR0007", on_record=on_record(1000)).figures
    assert (upward.credits, upward.deficit_tco2e, upward.restatement) == (1100, 0, None)


@pytest.mark.parametrize(
    ("recorded", "credits", "deficit"),
    [
        ((1000, 1150, 1000), [1050, 1150, 1100], 0),
        ((1050, 1220, 1000), [1050, 1220, 1030], 0),
        ((900, 1500, 1000), [900, 1500, 1000], 100),
    ],
)
def test_a_vintage_that_fell_is_made_good_by_those_that_rose(recorded, credits, deficit):
    # Each of the three years now earns 1,100.
    vintages = [Vintage(year=2020 + n, net_tco2e=c, credits=c, reserve=0, tradable=0) for n, c in enumerate(recorded)]
    periods = [("2020-01-01", "2022-12-31", None)]
    found = reserve("BCR0007", periods=periods, on_record={"MP1": OnRecord(2, tuple(vintages))}).figures
    assert ([each.credits for each in found.vintages], found.deficit_tco2e) == (credits, deficit)


def history(losses_ha, uncertainty_pct=30):
    """Each of three periods' figures, the second being a year and a half long."""
    periods = [
        ("2020-01-01", "2020-12-31", None),
        ("2021-01-01", "2022-07-02", None),
        ("2022-07-03", "2022-12-31", None),
    ]
    dates = ["2020-01-01", "2021-01-01", "2022-07-03", "2023-01-01"]

    def maps(zone, lost):
        left = [1000 - sum(lost[:count]) for count in range(4)]
        return [
            {"zone": zone, "stratum": "a", "date": day, "natural_ha": ha} for day, ha in zip(dates, left, strict=True)
        ]

    rows = {
        "project": maps("project", losses_ha[:3]),
        "leakage": cover("leakage", y2010=1030) + maps("leakage", losses_ha[3:]),
        "factors": [factor("trees", 30, uncertainty_pct)],
    }
    return [reserve("BCR0004", periods=periods[:count], **rows).figures for count in (1, 2, 3)]


LOSSES = st.lists(st.floats(0, 25), min_size=6, max_size=6)


@settings(max_examples=15)
@given(LOSSES)
def test_vintages_sum_to_the_period_and_credits_never_outrun_the_net(losses_ha):
    net_to_date = credits_to_date = 0
    for figures in history(losses_ha):
        assert math.fsum(vintage.net_tco2e for vintage in figures.vintages) == pytest.approx(
            figures.net_tco2e, abs=1e-6
        )
        net_to_date += figures.net_tco2e
        credits_to_date += figures.credits
        assert credits_to_date <= net_to_date + figures.deficit_tco2e + 1e-6


@settings(max_examples=10)
@given(LOSSES, st.integers(0, 5), st.floats(0.5, 20))
def test_more_observed_loss_never_gives_more_credits(losses_ha, index, more_ha):
    worse = [loss + more_ha * (at == index) for at, loss in enumerate(losses_ha)]
    for before, after in zip(history(losses_ha), history(worse), strict=True):
        assert after.credits <= before.credits


@pytest.mark.parametrize("name", ["wetland-bcr0007", "planting-bcr0001-remeasured"])
def test_row_order_and_batching_change_no_digit(name):
    project, rows = case(name)
    shuffled = {}
    for table, text in rows.items():
        header, *lines = text.splitlines()
        shuffled[table] = "\n".join([header, *random.Random(7).sample(lines, len(lines))])
    assert calculate(project, batch_rows=97, **shuffled).figures == calculate(project, **rows).figures


def test_the_trace_replays_to_its_own_values():
    project, rows = case("savanna-bcr0004")
    values = []
    for step in calculate(project, **rows).trace.steps:
        assert (step.formula is None) != (step.origin is None)
        values.append(step.value if step.formula is None else float(evaluate(step.formula, values)))
        assert values[-1] == step.value
