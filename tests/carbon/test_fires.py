import pytest
from calculating import codes, value_of
from worked import CO2, TWO_YEARS, planting, reserve

from landmrv.carbon.restoration.burning import default_combustion_factor
from landmrv.schema.findings import Refusal

FIRE = {"date": "2020-03-01", "stratum": "a", "area_ha": 10, "vegetation": "tropical_forest"}
MEASURED = {**FIRE, "fuel_t_ha": 100, "combustion_factor": 0.5}
STEADY_TREES = ("C1", "a", [50, 50]), ("C2", "a", [50, 50])
TROPICAL = {"biome": "tropical", "elevation_m": 100, "precipitation_mm": 2000, "forest_biomass_t_ha": 200}


def project_tco2e(methodology, fire, **carbon):
    return reserve(methodology, carbon=carbon, fires=[fire]).figures.conservation.project_tco2e


@pytest.mark.parametrize(("gwp", "tco2e"), [("SAR", 102.4), ("AR4", 114.8), ("AR5", 121.7), ("AR6", 119.1)])
def test_gas_factors(gwp, tco2e):
    # 500 t burnt, at 6.8 g of CH4 and 0.2 g of N2O for each kg.
    assert project_tco2e("BCR0007", MEASURED, gwp=gwp) == pytest.approx(tco2e)


def test_bcr0004_goes_by_the_carbon_released():
    assert project_tco2e("BCR0004", MEASURED, gwp="AR6") == pytest.approx(250 * (0.336 + 0.0341))


def test_ipcc_defaults_by_vegetation_are_never_multiplied_together():
    shrubland = {**FIRE, "vegetation": "shrubland"}
    tco2e_per_t = (2.3 * 28 + 0.21 * 265) / 1000
    assert project_tco2e("BCR0003", shrubland) == pytest.approx(143 * tco2e_per_t)
    assert project_tco2e("BCR0003", {**shrubland, "fuel_t_ha": 20}) == pytest.approx(144 * tco2e_per_t)
    for incomplete in (FIRE, {**shrubland, "combustion_factor": 0.7}):
        with pytest.raises(Refusal, match="Fill in fuel_t_ha"):
            project_tco2e("BCR0003", incomplete)


@pytest.mark.parametrize(("kind", "burnt_t_ha"), [("wildfire", 353), ("prescribed", 155)])
def test_drained_organic_soil_adds_its_co2(kind, burnt_t_ha):
    fire = {**MEASURED, "drained_organic_ha": 2, "kind": kind}
    assert project_tco2e("BCR0007", fire) == pytest.approx(121.7 + 2 * burnt_t_ha * (0.464 * CO2 + 0.021 * 28))


def test_only_bcr0007_counts_baseline_fires():
    fires = [{**MEASURED, "scenario": "baseline"}]
    assert reserve("BCR0007", fires=fires).figures.conservation.baseline_tco2e == pytest.approx(1100 + 121.7)
    other = reserve("BCR0004", fires=fires)
    assert other.figures.conservation.baseline_tco2e == pytest.approx(1100)
    assert "fire_not_counted" in codes(other)


def test_a_fire_falls_in_its_own_year():
    found = reserve("BCR0007", periods=[("2020-01-01", "2021-12-31", None)], fires=[MEASURED]).figures
    assert [vintage.net_tco2e for vintage in found.vintages] == pytest.approx([1100 - 121.7, 1100])


def burnt_tco2e(*fires, methodology="BCR0001", periods=TWO_YEARS, **more):
    fires = [{**FIRE, "date": "2021-03-01", **fire} for fire in fires]
    found = planting(methodology, *STEADY_TREES, periods=periods, site=TROPICAL, fires=fires, **more)
    return -found.figures.net_tco2e


def test_restoration_fires_follow_the_burning_tool_but_under_bcr0007():
    fire = {"fuel_t_ha": 100, "combustion_factor": 0.5}
    assert burnt_tco2e(fire) == pytest.approx(102.4)
    assert burnt_tco2e(fire, methodology="BCR0004") == pytest.approx(102.4)
    assert burnt_tco2e(fire, methodology="BCR0007") == pytest.approx(121.7)
    assert burnt_tco2e({**fire, "scenario": "baseline"}, methodology="BCR0007") == 0


def test_the_tool_takes_the_last_verifications_biomass_and_dead_matter():
    # 100 t/ha of twelve-year-old trees, with 6% of their 50 t C/ha as dead wood.
    found = burnt_tco2e({}, pools=["trees", "deadwood"], stratum={"start_date": "2009-01-01"})
    assert found == pytest.approx(102.4 + 0.07 * 10 * 3 * CO2)


@pytest.mark.parametrize(
    ("biome", "age_years", "factor"),
    [
        ("tropical", 5.9, 0.46),
        ("tropical", 6, 0.67),
        ("tropical", 18, 0.32),
        ("temperate", 1, 0.45),
        ("boreal", 1, 0.4),
    ],
)
def test_default_combustion_factors(biome, age_years, factor):
    assert default_combustion_factor(biome, age_years) == factor


def test_the_tool_has_thresholds_and_spares_the_first_verification():
    fire = {"fuel_t_ha": 100, "combustion_factor": 0.5}
    assert burnt_tco2e({**fire, "area_ha": 4.9}) == 0
    assert burnt_tco2e({**fire, "area_ha": 3}, {**fire, "area_ha": 2, "fire": "2"}) == pytest.approx(51.2)
    first = planting("BCR0001", STEADY_TREES[0], fires=[MEASURED])
    assert first.figures.net_tco2e == pytest.approx(5000 * CO2)
    assert "fire_not_counted" in codes(first)


def test_a_fire_is_charged_once_its_year_reaches_the_threshold():
    periods = [("2020-01-01", "2021-06-30", "C1"), ("2021-07-01", "2021-12-31", "C2")]
    burn = {"kind": "site_preparation", "area_ha": 3, "fuel_t_ha": 10, "shrub_cover_pct": 0}
    assert burnt_tco2e(burn, {**burn, "date": "2021-09-01"}, periods=periods) == pytest.approx(0.07 * 6 * CO2 * 5)


def test_site_preparation_and_harvest_residue():
    clearing = {"kind": "site_preparation", "fuel_t_ha": 12, "shrub_cover_pct": 40}
    assert burnt_tco2e(clearing) == pytest.approx(0.07 * 10 * CO2 * 0.5 * (12 + 8))
    assert burnt_tco2e({**clearing, "usual_practice": True}) == 0
    assert burnt_tco2e({"kind": "harvest_residue", "harvested_t": 800}) == pytest.approx(0.07 * CO2 * 200 * 0.5)
    first = planting("BCR0001", STEADY_TREES[0], site=TROPICAL, fires=[{**FIRE, **clearing}])
    assert value_of(first, "fires.tool_tco2e") == pytest.approx(0.07 * 10 * CO2 * 0.5 * 20)


def test_burning_before_a_later_stratum_starts_is_charged_in_its_first_period():
    strata = [
        {"stratum": "a", "activity": "restoration", "area_ha": 100},
        {"stratum": "b", "activity": "restoration", "area_ha": 100, "start_date": "2021-02-01"},
    ]
    burn = {**FIRE, "stratum": "b", "kind": "site_preparation", "fuel_t_ha": 20, "shrub_cover_pct": 0}
    rows = {"periods": TWO_YEARS, "site": TROPICAL, "strata": strata, "fires": [burn]}
    found = planting("BCR0001", *STEADY_TREES, ("C2", "b", [0, 0]), **rows).figures
    assert [(each.year, each.net_tco2e) for each in found.vintages] == [(2021, pytest.approx(-0.07 * 10 * CO2 * 10))]
