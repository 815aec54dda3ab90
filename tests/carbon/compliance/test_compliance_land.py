import pytest
from plan_records import checklist, declaring, plan_data

from landmrv.carbon.map_condition import map_accuracy_condition


@pytest.mark.parametrize("methodology", ["BCR0004", "BCR0007"])
@pytest.mark.parametrize(
    ("marsh", "bank", "state"),
    [
        ("5", "55", "met"),  # 45 + 55 = 100 of 1,000 ha
        ("5", "55.1", "failed"),
        ("0", "", "met"),  # at worst, the bank's 100 ha
        ("1", "", "open"),
        ("", "20", "open"),
        ("12", "", "failed"),
        ("", "", "open"),
    ],
)
def test_soil_disturbance_is_weighed_by_area(methodology, marsh, bank, state):
    strata = f"""
        stratum,activity,area_ha,disturbed_pct,start_date
        marsh,conservation,900,{marsh},
        bank,restoration,100,{bank},
        later,restoration,5000,100,2022-01-01
    """
    condition = checklist(methodology, strata=strata)["soil_disturbance"]
    assert (condition.state, condition.blocks_final) == (state, state == "failed")


DRAINED = """
    stratum,unit,scenario,date,area_ha,regime
    marsh,u,baseline,2020-01-01,5,natural
    marsh,u,project,2021-01-01,5,drained
"""


@pytest.mark.parametrize(
    ("methodology", "name", "given"),
    [
        ("BCR0001", "not_wetland", {"strata": "stratum,activity,area_ha,soil_type\nbank,restoration,9,wetland"}),
        ("BCR0003", "no_drainage", {"water_regime": DRAINED}),
        ("BCR0007", "water_regime_unaltered", {"water_regime": DRAINED.replace("drained", "flooded")}),
        ("BCR0004", "continental_wetland", {"plots": "campaign,plot,stratum,area_m2,latitude\nC,1,marsh,9,-20.5"}),
        ("BCR0007", "wetland_type", {"settings": {"site": {"biome": "tropical", "elevation_m": 3400}}}),
    ],
)
def test_a_sign_of_failure_blocks_until_it_is_explained(methodology, name, given):
    assert checklist(methodology, **given)[name].blocks_final
    explained = given | {"settings": given.get("settings", {}) | declaring(**{name: True})}
    assert checklist(methodology, **explained)[name].state == "met"


@pytest.mark.parametrize(("old", "new"), [("natural", "drained"), ("2021-01-01", "2022-01-01")])
def test_drainage_that_is_in_the_baseline_or_still_to_come_is_no_sign(old, new):
    assert checklist("BCR0003", water_regime=DRAINED.replace(old, new))["no_drainage"].state == "open"


@pytest.mark.parametrize(
    ("cover", "state"),
    [
        ("2020-01-01,900", "open"),
        ("2020-01-01,897", "open"),
        ("2020-01-01,880", "failed"),
        ("2015-01-01,880", "failed"),
        ("2010-01-01,880", "open"),
        ("2020-03-01,880", "open"),
    ],
)
def test_eligible_area_cannot_exceed_natural_cover(cover, state):
    condition = checklist(land_cover=f"zone,stratum,date,natural_ha\nproject,marsh,{cover}")["eligibility"]
    assert (condition.state, condition.blocks_final) == (state, state == "failed")


@pytest.mark.parametrize(
    ("methodology", "pools", "undeclared", "declared"),
    [
        ("BCR0001", ["trees", "roots"], "met", "met"),
        ("BCR0001", ["trees"], "failed", "met"),
        ("BCR0003", ["herbs", "roots", "soil"], "met", "met"),
        ("BCR0004", ["trees", "roots"], "failed", "met"),
        ("BCR0007", ["trees", "roots"], "failed", "failed"),
    ],
)
def test_required_pools(methodology, pools, undeclared, declared):
    chosen = {"carbon": {"pools": pools}}
    states = [
        checklist(methodology, settings=chosen | more)["required_pools"].state
        for more in ({}, declaring(required_pools=True))
    ]
    assert states == [undeclared, declared]


def test_baseline_gains_in_soil_are_pointed_out():
    gains = "stratum,pool,date,growth_tc_ha_yr,uncertainty_pct,source\nbank,soil,2020-01-01,0.1,5,study"
    condition = checklist("BCR0001", baseline_removals=gains)["baseline_stocks_not_rising"]
    assert (condition.state, "without the project: soil" in condition.detail.en) == ("open", True)


@pytest.mark.parametrize(("second", "state"), [("5,-72", "met"), ("5,", "open")])
def test_every_plot_needs_coordinates(second, state):
    plots = f"campaign,plot,stratum,area_m2,latitude,longitude\nC,1,bank,9,5,-72\nC,2,bank,9,{second}"
    assert checklist("BCR0001", plots=plots)["plot_locations"].state == state


@pytest.mark.parametrize(
    ("methodology", "depths_cm", "state"),
    [
        ("BCR0007", (30, 30, 50), "met"),
        ("BCR0007", (30, 30), "open"),
        ("BCR0007", (30, 30, 25), "open"),
        ("BCR0004", (30,), "met"),
    ],
)
def test_soil_cores_are_deep_enough_and_replicated(methodology, depths_cm, state):
    cores = [f"C,1,{core},0,{depth_cm},2" for core, depth_cm in enumerate(depths_cm)]
    soil = "\n".join(["campaign,plot,core,top_cm,bottom_cm,carbon_pct", *cores])
    assert checklist(methodology, soil=soil)["soil_sampling"].state == state


@pytest.mark.parametrize(
    ("methodology", "refused_pct", "accepted_pct"),
    [("BCR0003", 90, 90.1), ("BCR0004", 90, 90.1), ("BCR0007", 79.9, 80)],
)
def test_map_accuracy_limits(methodology, refused_pct, accepted_pct):
    blocks = [map_accuracy_condition(plan_data(methodology), pct).blocks_final for pct in (refused_pct, accepted_pct)]
    assert blocks == [True, False]
