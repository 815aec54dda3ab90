import json
import math
from dataclasses import replace

import pytest
from calculating import CASES, calculate, case, codes, period_data, settings_for
from inventories import marsh, planting

from landmrv.carbon.inventory.forecast import compare_with_forecast, forecast, horizon
from landmrv.schema.findings import Refusal

AVOIDS_80 = {"loss_reduction_pct": 80}
GROWTH = "stratum,age_years,biomass_t_ha\nA,2,12\nA,4,48"
# 100 ha × 0.5 × 44/12: tonnes of CO2 for each t/ha of biomass.
PER_T_HA = 550 / 3


def forecast_of(settings, **rows):
    data, _ = period_data(settings, **rows)
    return forecast(replace(data, period=horizon(settings)))


def terms(year):
    return year.baseline_tco2e, year.project_tco2e, year.leakage_tco2e, year.net_tco2e


def planted(methodology="BCR0001", pools=("trees",), carbon=None, stratum=None, rows=None, **sections):
    settings = settings_for(
        methodology, pools, carbon={"carbon_fraction": 0.5, **(carbon or {})}, forecast={"years": 5}, **sections
    )
    strata = [{"stratum": "A", "activity": "restoration", "area_ha": 100, **(stratum or {})}]
    return forecast_of(settings, strata=strata, growth=GROWTH, **(rows or {}))


def test_conservation_follows_the_printed_equations():
    results, _ = forecast_of(settings_for("BCR0003", ["herbs", "soil"], forecast=AVOIDS_80), **marsh())
    assert [year.year for year in results.years] == list(range(2020, 2040))
    # 20 ha × 121; a fifth of that; 10% of 10 ha × 121.
    assert [terms(year) for year in results.years] == [pytest.approx((2420, 484, 121, 1815))] * 20
    # Twenty years of soil: 15 net ha × 11 × (1 + 2 + ... + 19) more. Whole leakage: 10 ha × 121 × 20 less.
    assert list(results.other_readings.values()) == pytest.approx([36_300 + 31_350, 36_300 - 24_200])
    assert {"C2", "C3", "C6", "M13", "F3"} <= set(results.rulings)


def test_soil_released_over_twenty_years_builds_up_and_levels_off():
    settings = settings_for(
        "BCR0003", ["soil"], carbon={"soil_release": "twenty_years"}, forecast={**AVOIDS_80, "years": 22}
    )
    years = forecast_of(settings, **marsh())[0].years
    assert [year.baseline_tco2e for year in years] == pytest.approx([220 * min(n, 20) for n in range(1, 23)])


def test_the_baseline_stops_when_its_cover_is_gone_and_leakage_does_not():
    years = forecast_of(settings_for("BCR0003", ["herbs"], forecast={**AVOIDS_80, "years": 52}), **marsh())[0].years
    assert sum(year.baseline_tco2e for year in years) == pytest.approx(1000 * 110)
    assert terms(years[-1]) == pytest.approx((0, 0, 110, -110))


def test_a_start_within_a_year_cuts_the_first_and_last_years():
    periods = [("2020-07-02", "2020-12-31", None)]
    years = forecast_of(settings_for("BCR0003", ["herbs"], periods, forecast={**AVOIDS_80, "years": 2}), **marsh())[
        0
    ].years
    assert [year.baseline_tco2e for year in years] == pytest.approx([1100, 2200, 2200 * 182 / 365])


@pytest.mark.parametrize("name", ["paramo-bcr0003", "savanna-bcr0004", "wetland-bcr0007"])
def test_the_expected_baseline_is_the_one_that_the_case_gives_ex_post(name):
    settings, rows = case(name)
    settings = settings.model_copy(update={"forecast": settings.forecast.model_copy(update=AVOIDS_80)})
    expected = json.loads((CASES / name / "expected.json").read_text())["MP2"]["conservation"]["baseline_tco2e"]
    compared = compare_with_forecast(
        period_data(settings, "MP2", **rows)[0], calculate(settings, "MP2", **rows).figures
    )
    assert (compared.conservation.baseline_tco2e, compared.conservation.project_tco2e) == pytest.approx(
        (expected, expected / 5)
    )


def test_trees_follow_the_growth_table_and_stop_at_its_end():
    results, findings = planted()
    assert [year.net_tco2e / PER_T_HA for year in results.years] == pytest.approx([6, 6, 18, 18, 0])
    assert terms(results.years[0]) == pytest.approx((0, -1100, 0, 1100))
    assert [(finding.code, finding.row) for finding in findings] == [("growth_table_ends", 3)]


def test_a_later_planting_starts_at_age_zero():
    years = planted(stratum={"start_date": "2022-01-01"})[0].years
    assert [year.net_tco2e / PER_T_HA for year in years] == pytest.approx([0, 0, 6, 6, 18])


def test_roots_dead_matter_and_the_model_discount_apply_as_ex_post():
    results, _ = planted(
        pools=["trees", "roots", "deadwood", "litter"], carbon={"model_discount_pct": 20}, site={"biome": "temperate"}
    )
    # BCR0001 Eq. 16; Table 6 gives 8% and 4%.
    roots_t_ha = math.exp(-1.085 + 0.9256 * math.log(48))
    assert results.net_tco2e == pytest.approx((48 + roots_t_ha) * 0.8 * 1.12 * PER_T_HA)


def test_default_soil_and_baseline_removals_enter_and_sampled_pools_are_named():
    removals = "stratum,pool,date,growth_tc_ha_yr,uncertainty_pct,source\nA,trees,2021-01-01,0.3,0,made up"
    results, findings = planted(
        "BCR0004",
        ["trees", "soil", "herbs"],
        stratum={"start_date": "2020-01-01"},
        rows={"baseline_removals": removals},
    )
    # 0.5 t C/ha of soil is 1 t/ha of biomass at this carbon fraction.
    assert terms(results.years[1].restoration) == pytest.approx((110, 7 * PER_T_HA, 0, 7 * PER_T_HA - 110))
    assert terms(results.years[1]) == pytest.approx((-110, -7 * PER_T_HA, 0, 7 * PER_T_HA - 110))
    assert "pools_not_forecast" in {finding.code for finding in findings}


def test_a_forecast_without_its_inputs_is_refused():
    with pytest.raises(Refusal) as refusal:
        forecast_of(settings_for("BCR0003", ["herbs", "soil"]), **marsh())
    assert codes(refusal) == {"forecast_needs_loss_reduction"}
    with pytest.raises(Refusal) as refusal:
        planted(stratum={"stratum": "B"})
    assert codes(refusal) == {"growth_missing"}
    with pytest.raises(Refusal) as refusal:
        forecast_of(settings_for("BCR0001", ["trees"], forecast=AVOIDS_80), **marsh())
    assert "not_in_methodology" in codes(refusal)


def test_one_of_two_activities_is_left_out_with_a_warning():
    strata = [*marsh()["strata"], {"stratum": "A", "activity": "restoration", "area_ha": 100}]
    results, findings = forecast_of(
        settings_for("BCR0003", ["herbs", "soil"], forecast=AVOIDS_80), **marsh(strata=strata)
    )
    assert (results.years[0].net_tco2e, results.years[0].restoration) == (pytest.approx(1815), None)
    assert [(finding.code, finding.severity) for finding in findings] == [("forecast_needs_growth", "warning")]


def compared(settings, **rows):
    return compare_with_forecast(period_data(settings, **rows)[0], calculate(settings, **rows).figures)


def test_a_period_is_compared_with_the_same_days():
    [year] = compared(settings_for("BCR0003", ["herbs", "soil"], forecast=AVOIDS_80), **marsh()).years
    # Ex post: (20 − 5 − 4) ha × 121.
    assert (year.year, year.forecast_tco2e, year.actual_tco2e) == pytest.approx((2020, 1815, 1331))


def test_a_report_is_never_refused_for_want_of_a_forecast():
    assert compared(settings_for("BCR0003", ["herbs", "soil"]), **marsh()) is None
    settings = settings_for(
        "BCR0001", ["trees"], [("2020-01-01", "2020-12-31", "C")], allometry={"default": "100 * dbh_cm"}
    )
    assert compared(settings, **planting({"A": [9, 11], "B": [9, 11]}), growth=GROWTH) is None
    assert compared(settings, **planting({"A": [9, 11]}), growth=GROWTH).net_tco2e == pytest.approx(
        6 * 100 * 0.47 * 44 / 12
    )
