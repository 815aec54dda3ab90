import pytest
from plan_records import checklist, declaring, plan_of

from landmrv.carbon.plan.organic_soil import Layer, classify_core, is_organic_material

PLOTS = "campaign,plot,stratum,area_m2\nC,1,bank,400\nC,2,bank,400"


@pytest.mark.parametrize(
    ("carbon_pct", "clay_pct", "saturated", "organic"),
    [
        (20, 0, False, False),
        (20.1, 0, False, True),
        (12, 0, True, True),
        (11.9, 0, True, False),
        (15, 30, True, True),
        (14.9, 30, True, False),
        (18, 80, True, True),
        (17.9, 60, True, False),
    ],
)
def test_carbon_limit_rises_with_clay(carbon_pct, clay_pct, saturated, organic):
    assert is_organic_material(carbon_pct, clay_pct, saturated) is organic


@pytest.mark.parametrize(
    ("layers", "saturated", "expected"),
    [
        ([(0, 20, 25), (20, 30, 1)], None, "organic"),
        ([(0, 9, 40), (9, 30, 1)], True, "mineral"),
        ([(0, 5, 30), (5, 10, 30), (10, 30, 1)], None, "organic"),  # mixed by depth: 15.5%
        ([(0, 10, 22), (10, 30, 1)], None, "mineral"),  # 11.5%
        ([(0, 10, 30, None, 0.2), (10, 30, 1, None, 1.2)], None, "mineral"),  # by mass: (60 + 12) / 14 = 5.1%
        ([(0, 30, 15)], None, "undetermined"),
        ([(0, 30, 15)], False, "mineral"),
        ([(0, 30, 15)], True, "undetermined"),
        ([(0, 30, 15, 30)], True, "organic"),
        ([(0, 30, 15, 31)], True, "mineral"),
        ([(0, 8, 40)], True, "undetermined"),
    ],
)
def test_core_classes(layers, saturated, expected):
    assert classify_core([Layer(*layer) for layer in layers], saturated) == expected


def given(organic_matter_pct):
    soil = f"campaign,plot,core,top_cm,bottom_cm,organic_matter_pct\nC,1,a,0,30,3\nC,2,a,0,30,{organic_matter_pct}"
    return {"strata": "stratum,activity,area_ha\nbank,restoration,10", "plots": PLOTS, "soil": soil}


def test_organic_matter_is_turned_into_carbon():
    # 35 / 1.724 = 20.3% carbon, and 34 / 1.724 = 19.7%.
    (organic,), (unsure,) = (plan_of("BCR0001", **given(pct)).organic_soil for pct in (35, 34))
    assert (organic.cores, organic.organic, organic.undetermined, organic.sources[0].rows) == (2, 1, 0, [3])
    assert (unsure.organic, unsure.undetermined) == (0, 1)


@pytest.mark.parametrize(
    ("organic_matter_pct", "declared", "state"),
    [
        (5, {}, "met"),
        (34, {}, "failed"),
        (34, {"no_organic_soil": True}, "met"),
        (35, {"no_organic_soil": True}, "failed"),
    ],
)
def test_organic_cores_stop_a_bcr0001_project(organic_matter_pct, declared, state):
    condition = checklist("BCR0001", settings=declaring(**declared), **given(organic_matter_pct))["no_organic_soil"]
    assert (condition.state, condition.blocks_final) == (state, state == "failed")
