import pytest
from calculating import codes
from worked import CO2, TWO_YEARS, cover, factor, planting, reserve

from landmrv.schema.findings import Refusal

UNIT = {"stratum": "a", "unit": "deep", "date": "2020-01-01", "area_ha": 100}
DRAINED = {**UNIT, "regime": "drained", "land_use": "grassland", "peat_depth_cm": 100, "subsidence_cm_yr": 2}
BASELINE = {**DRAINED, "scenario": "baseline"}
# A hectare's t CO2e a year. Drained: Table 4; CH4 of 98% field and 2% ditch; N2O. Rewetted: CH4 alone.
DRAINED_TCO2E = 1.36 * CO2 + (0.98 * 7 + 0.02 * 2259) * 0.028 + 5 * 44 / 28 * 0.265
REWETTED_TCO2E = 41 * 16 / 12 * 0.028
TROPICAL = {"biome": "tropical"}


def peat(*rows, site=TROPICAL, **more):
    """Clearing emits nothing here, so the figures are the water regime's alone."""
    organic = {"stratum": {"soil_type": "organic"}, "factors": []}
    return reserve("BCR0003", ["soil"], site=site, water_regime=list(rows), **organic | more).figures.conservation


def test_drained_baseline_against_a_rewetted_project():
    found = peat(BASELINE, {**UNIT, "regime": "rewetted"})
    assert (found.baseline_tco2e, found.project_tco2e) == pytest.approx((100 * DRAINED_TCO2E, 100 * REWETTED_TCO2E))


def test_a_change_of_regime_counts_from_its_day():
    found = peat(BASELINE, DRAINED, {**UNIT, "regime": "rewetted", "date": "2020-07-02"})
    assert found.project_tco2e == pytest.approx(50 * DRAINED_TCO2E + 50 * REWETTED_TCO2E)


def test_emissions_end_when_the_peat_is_gone():
    thin = {**BASELINE, "date": "2018-01-01", "peat_depth_cm": 6.5}
    natural = {**UNIT, "regime": "natural"}
    # 6 cm went in 2018 to 2020, and the last half centimetre takes a quarter of 2021.
    assert peat(thin, natural, periods=TWO_YEARS).baseline_tco2e == pytest.approx(25 * DRAINED_TCO2E)
    assert peat({**thin, "peat_depth_cm": 4}, natural).baseline_tco2e == 0


@pytest.mark.parametrize(("biome", "co2_tc"), [("temperate", 0.68), ("boreal", 0.16)])
def test_outside_the_tropics_other_gases_need_factors_of_your_own(biome, co2_tc):
    natural = {**UNIT, "regime": "natural"}
    with pytest.raises(Refusal, match="ch4_kg_ha_yr"):
        peat(BASELINE, natural, site={"biome": biome})
    own = {**BASELINE, "ch4_kg_ha_yr": 10, "n2o_n_kg_ha_yr": 0, "source": "made up"}
    assert peat(own, natural, site={"biome": biome}).baseline_tco2e == pytest.approx(100 * (co2_tc * CO2 + 0.28))


def test_drained_soil_is_not_counted_again_when_cleared():
    lost = {"project": cover("project", y2020=1000, y2021=996), "leakage": cover("leakage", y2010=9, y2020=9, y2021=7)}
    found = peat(BASELINE, {**UNIT, "regime": "natural"}, factors=[factor("soil", 600)], **lost)
    assert found.baseline_tco2e == pytest.approx(100 * DRAINED_TCO2E + 10 * 30 * CO2 * 0.9)
    assert (found.project_tco2e, found.leakage_tco2e) == pytest.approx((4 * 30 * CO2, 2 * 30 * CO2))


def test_faster_subsidence_in_the_project_earns_nothing():
    thin = {"peat_depth_cm": 4}
    found = peat(BASELINE | thin, DRAINED | thin | {"subsidence_cm_yr": 8})
    assert (found.baseline_tco2e, found.project_tco2e) == pytest.approx((100 * DRAINED_TCO2E,) * 2)


def test_draining_flooded_land_is_refused():
    with pytest.raises(Refusal) as refusal:
        peat({**UNIT, "scenario": "baseline", "regime": "flooded"}, DRAINED)
    assert "drainage_would_earn" in codes(refusal)
    assert peat({**UNIT, "scenario": "baseline", "regime": "natural"}, DRAINED).net_tco2e == pytest.approx(
        -100 * DRAINED_TCO2E
    )


@pytest.mark.parametrize(
    ("rows", "code"),
    [
        ([BASELINE], "water_scenario_missing"),
        ([BASELINE, {**DRAINED, "date": "2020-05-01"}], "water_scenario_missing"),
        ([BASELINE, {**DRAINED, "area_ha": 90}], "water_unit_disagrees"),
        ([{**BASELINE, "subsidence_cm_yr": None}, DRAINED], "value_needed"),
        ([{**BASELINE, "area_ha": 2000}, {**DRAINED, "area_ha": 2000}], "water_units_area"),
    ],
)
def test_an_incomplete_regime_is_refused(rows, code):
    with pytest.raises(Refusal) as refusal:
        peat(*rows)
    assert code in codes(refusal)


def test_rewetting_a_restoration_stratum():
    rows = {"stratum": {"soil_type": "organic"}, "water_regime": [BASELINE, {**UNIT, "regime": "rewetted"}]}
    found = planting("BCR0003", ("C1", "a", [0, 0]), pools=["soil"], site=TROPICAL, **rows).figures
    assert found.net_tco2e == pytest.approx(100 * (DRAINED_TCO2E - REWETTED_TCO2E))


@pytest.mark.parametrize(
    ("without", "with_project", "charged"), [("natural", "flooded", 2520), ("flooded", "natural", 0)]
)
def test_bcr0007_methane_counts_only_increases(without, with_project, charged):
    rows = [{**UNIT, "scenario": "baseline", "regime": without}, {**UNIT, "regime": with_project}]
    found = reserve("BCR0007", carbon={"methane": True}, site=TROPICAL, water_regime=rows).figures
    assert found.net_tco2e == pytest.approx(1100 - charged)
    assert "row_not_used" in codes(reserve("BCR0007", water_regime=rows))
