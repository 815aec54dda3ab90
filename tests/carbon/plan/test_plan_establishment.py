import datetime as dt

import pytest
from plan_records import checklist, findings_of, plan_of

from landmrv.carbon.plan.establishment import counts_missed

PLANTINGS = """
    lot,species,date,stratum,area_ha,planted,prepared_ha,latitude,longitude
    L1,Inga edulis,2020-04-01,bank,10,10000,2,5,-72
    L1,Inga edulis,2020-10-01,bank,10,1000,0,5,-72
"""
SURVIVAL = """
    lot,species,date,alive,counted_ha
    L1,Inga edulis,2020-07-01,9000,
    L1,Inga edulis,2021-11-01,440,0.5
    L1,Inga edulis,2022-11-01,7700,
"""
EVENT = """
    date,stratum,kind,area_ha,species,latitude,longitude,corrective_action
    2021-02-03,bank,fire,2,Inga edulis,5,-72,replanted
"""
FIRE = "date,stratum,area_ha,vegetation\n2021-02-03,bank,2,savanna"


def test_survival_counts_replanted_trees_as_planted():
    (first,), (second,) = (
        plan_of("BCR0001", mp, plantings=PLANTINGS, survival=SURVIVAL).plantings for mp in ("MP1", "MP2")
    )
    assert (first.planted_per_ha, first.alive_per_ha, first.survival_pct) == (1100, 880, 80)
    assert (second.survival_pct, second.counts_missed) == (70, [dt.date(2023, 12, 31)])


def test_a_missed_count_leaves_survival_open():
    states = [
        checklist("BCR0001", mp, plantings=PLANTINGS, survival=SURVIVAL)["survival"].state for mp in ("MP1", "MP2")
    ]
    assert states == ["met", "open"]


def test_the_three_month_count_has_a_month_of_leeway():
    planted, until = dt.date(2021, 1, 1), dt.date(2021, 12, 31)
    assert counts_missed(planted, [dt.date(2021, 5, 1)], until) == []
    assert counts_missed(planted, [dt.date(2021, 5, 2)], until) == [dt.date(2021, 4, 1)]
    assert counts_missed(planted, [], dt.date(2021, 4, 20)) == []


@pytest.mark.parametrize(
    ("old", "new", "code", "found"),
    [
        ("bank,10,1000,", "bank,11,1000,", "lot_differs", ("error", 3, "area_ha")),
        ("2020-07-01", "2020-03-01", "count_without_planting", ("error", 2, "lot")),
        ("440,0.5", "440,50", "larger_than_lot", ("error", 3, "counted_ha")),
        ("440,0.5", "600,0.5", "more_alive_than_planted", ("warning", 3, "alive")),
    ],
)
def test_impossible_counts_are_reported(old, new, code, found):
    given = {"plantings": PLANTINGS.replace(old, new), "survival": SURVIVAL.replace(old, new)}
    assert findings_of("BCR0001", **given) == {code: found}


def test_a_fire_must_be_both_logged_and_counted():
    assert findings_of("BCR0001", disturbances=EVENT) == {"fire_missing_from_fires": ("error", 2, "date")}
    assert "2021-02-03" in checklist("BCR0001", fires=FIRE)["disturbances"].detail.en
    assert checklist("BCR0001", fires=FIRE, disturbances=EVENT)["disturbances"].state == "met"


def test_a_disturbance_is_listed_in_its_own_period():
    assert plan_of("BCR0001", fires=FIRE, disturbances=EVENT).disturbances[0].area_ha == 2
    assert plan_of("BCR0001", "MP2", fires=FIRE, disturbances=EVENT) is None
