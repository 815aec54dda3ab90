import math

import pytest
from calculating import codes, value_of
from worked import CO2, REFERENCE, STEADY, TWO_YEARS, cores, cover, factor, inventory, reserve

from landmrv.schema.findings import Refusal

# What a hectare of the usual stratum emits: 30 t C.
EF = 110
BASELINE = {"baseline_campaign": "C0"}


def test_baseline_project_and_leakage():
    found = reserve(
        "BCR0003",
        project=cover("project", y2020=1000, y2021=998),
        leakage=cover("leakage", y2010=540, y2020=500, y2021=493),
    ).figures.conservation
    assert dict(found) == pytest.approx(
        {"baseline_tco2e": 10 * EF, "project_tco2e": 2 * EF, "leakage_tco2e": (7 - 4) * EF, "net_tco2e": 5 * EF}
    )


@pytest.mark.parametrize("methodology", ["BCR0004", "BCR0007"])
def test_usual_leakage_is_logarithmic_in_wetlands(methodology):
    found = reserve(methodology, leakage=cover("leakage", y2010=540, y2020=500, y2021=493)).figures
    # ln(1.08) / 10 × 500 = 3.84805 ha a year.
    assert found.conservation.leakage_tco2e == pytest.approx((7 - 3.84805) * EF, rel=1e-5)


def test_gains_count_as_zero_everywhere():
    found = reserve(
        "BCR0007",
        reference=cover("reference", y2015=900, y2020=1000),
        project=cover("project", y2020=990, y2021=1000),
        leakage=cover("leakage", y2015=400, y2020=500, y2021=510),
    ).figures.conservation
    assert set(dict(found).values()) == {0}


def test_a_leakage_zone_without_the_cover_has_no_leakage():
    assert reserve("BCR0007", leakage=cover("leakage", y2015=0, y2020=0, y2021=0)).figures.net_tco2e == pytest.approx(
        10 * EF
    )


def test_the_baseline_never_loses_more_than_the_stratum():
    halving = cover("reference", y2015=1000 * math.exp(0.6 * 5), y2020=1000)
    second = reserve("BCR0007", periods=TWO_YEARS, reference=halving)
    assert value_of(second, "baseline.loss_ha") == pytest.approx(400)


@pytest.mark.parametrize(("methodology", "first_year"), [("BCR0003", 2005), ("BCR0004", 2010), ("BCR0007", 2015)])
def test_each_methodology_has_its_own_history(methodology, first_year):
    areas = {"y2000": 1900, "y2005": 1500, "y2010": 1200, "y2015": 1050, "y2020": 1000}
    found = reserve(methodology, reference=cover("reference", **areas))
    rate = math.log(areas[f"y{first_year}"] / 1000) / (2020 - first_year)
    assert value_of(found, "baseline.loss_rate") == pytest.approx(rate)


def test_a_short_history_is_a_finding():
    assert "short_history" in codes(reserve("BCR0003"))
    assert "short_history" not in codes(reserve("BCR0004"))


def dated(zone, *observed):
    return [{"zone": zone, "stratum": "a", "date": date, "natural_ha": area_ha} for date, area_ha in observed]


def test_a_late_first_map_scales_the_first_loss():
    # 183 of 2020's 366 days had gone by 2 July.
    found = reserve("BCR0007", project=dated("project", ("2020-07-02", 1000), ("2021-01-01", 998)))
    assert value_of(found, "project.loss_ha") == pytest.approx(4)


def test_a_tie_goes_to_the_earlier_map():
    maps = dated("project", ("2020-01-01", 1000), ("2020-12-22", 997), ("2021-01-11", 990))
    assert value_of(reserve("BCR0007", project=maps), "project.loss_ha") == 3


def test_a_period_waits_for_its_closing_map():
    with pytest.raises(Refusal, match="within 183 days of 2021-01-01") as refusal:
        reserve("BCR0007", project=dated("project", ("2020-01-01", 1000), ("2021-07-04", 998)))
    assert refusal.value.reason == "waiting_for_inputs"


def test_all_that_is_missing_is_named_at_once():
    with pytest.raises(Refusal) as refusal:
        reserve("BCR0007", reference=[], leakage=cover("leakage", y2020=5), project=cover("project", y2021=5))
    assert (len(refusal.value.findings), refusal.value.reason) == (4, "refused")


@pytest.mark.parametrize(("uncertainty_pct", "counted_tc_ha"), [(10, 30), (10.1, 26.97), (100, 0)])
def test_a_factor_over_ten_percent_counts_at_its_lower_limit(uncertainty_pct, counted_tc_ha):
    found = reserve("BCR0003", factors=[factor("trees", 30, uncertainty_pct)])
    assert found.figures.net_tco2e == pytest.approx(10 * counted_tc_ha * CO2)


def test_loss_beyond_the_baseline_is_charged_at_the_mean():
    found = reserve("BCR0003", factors=[factor("trees", 30, 50)], project=cover("project", y2020=1000, y2021=986))
    assert found.figures.conservation.project_tco2e == pytest.approx(10 * EF / 2 + 4 * EF)


def test_a_measured_factor_and_bcr0007s_precision():
    found = reserve("BCR0007", carbon=BASELINE, factors=[], **inventory(("C0", "a", [26, 30, 34])))
    # t(0.975, 2) = 4.302653, and s = 4.
    assert value_of(found, "factors.counted_tc_ha") == pytest.approx(30 - 4.302653 * 4 / math.sqrt(3))
    assert "precision_not_met" in codes(found)


def test_one_plot_is_refused_unless_a_factor_replaces_it():
    one_plot = inventory(("C0", "a", [26]))
    assert reserve("BCR0007", carbon=BASELINE, **one_plot).figures.net_tco2e == pytest.approx(10 * EF)
    with pytest.raises(Refusal, match="ruling S6"):
        reserve("BCR0007", carbon=BASELINE, factors=[], **one_plot)


@pytest.mark.parametrize(("methodology", "counted_tc_ha"), [("BCR0004", 30), ("BCR0007", 15)])
def test_only_bcr0004_exempts_national_inventory_factors(methodology, counted_tc_ha):
    found = reserve(methodology, factors=[factor("trees", 30, 50, national_inventory=True)])
    assert value_of(found, "factors.counted_tc_ha") == counted_tc_ha


@pytest.mark.parametrize(("methodology", "released_tc_ha"), [("BCR0003", 3), ("BCR0004", 3), ("BCR0007", 60)])
def test_soil_enters_as_printed(methodology, released_tc_ha):
    found = reserve(methodology, ["soil"], factors=[factor("soil", 60)])
    assert found.figures.net_tco2e == pytest.approx(10 * released_tc_ha * CO2)


def test_both_readings_of_soil_release():
    periods = (("2020-01-01", "2021-12-31", None), ("2022-01-01", "2022-12-31", None))
    rows = {"factors": [factor("soil", 60)], "project": cover("project", y2020=1000, y2022=996, y2023=995)}
    once = reserve("BCR0004", ["soil"], periods, **rows).figures
    slow = reserve("BCR0004", ["soil"], periods, {"soil_release": "twenty_years"}, **rows).figures
    # In the third year, 30 ha are releasing in the baseline and 5 in the project, at 11 t CO2e each.
    assert (once.net_tco2e, slow.net_tco2e) == pytest.approx((9 * 11, 25 * 11))
    assert once.other_readings[0].net_tco2e == pytest.approx(25 * 11)
    assert slow.other_readings[0].net_tco2e == pytest.approx(9 * 11)
    # In the first two years, the first year's 8 ha release twice.
    first = reserve("BCR0004", ["soil"], periods[:1], {"soil_release": "twenty_years"}, **rows).figures
    assert first.net_tco2e == pytest.approx(24 * 11)


def test_soil_release_ends_after_twenty_years():
    periods = (("2020-01-01", "2039-12-31", None), ("2040-01-01", "2040-12-31", None))
    steady = {"y2020": 1000, "y2040": 1000, "y2041": 1000}
    maps = {"project": cover("project", **steady), "leakage": cover("leakage", y2010=1000, **steady)}
    found = reserve(
        "BCR0004", ["soil"], periods, {"soil_release": "twenty_years"}, factors=[factor("soil", 60)], **maps
    )
    assert found.figures.net_tco2e == pytest.approx(200 * 11)


def test_both_readings_of_leakage():
    leakage = cover("leakage", y2010=540, y2020=500, y2021=493)
    usual = reserve("BCR0003", leakage=leakage).figures
    whole = reserve("BCR0003", carbon={"leakage_reading": "whole"}, leakage=leakage).figures
    assert (usual.net_tco2e, whole.net_tco2e) == pytest.approx((7 * EF, 3 * EF))
    assert [(each.ruling, each.net_tco2e) for each in usual.other_readings] == [("M13", pytest.approx(3 * EF))]


def test_a_pool_without_data_is_zero_but_soil_is_refused():
    rows = {"carbon": BASELINE, **inventory(("C0", "a", [30, 30]))}
    assert "pool_without_data" in codes(
        reserve("BCR0007", ["trees", "herbs"], factors=[factor("herbs", 1, stratum="b")], **rows)
    )
    with pytest.raises(Refusal) as refusal:
        reserve("BCR0007", ["trees", "soil"], factors=[factor("soil", 1, stratum="b")], **rows)
    assert "soil_without_data" in codes(refusal)


def test_a_pool_whose_table_is_missing_is_refused():
    with pytest.raises(Refusal, match="the table quadrats is missing"):
        reserve("BCR0007", ["trees", "herbs"])


@pytest.mark.parametrize(
    ("climate", "soil_type", "stock_tc_ha"),
    [("cold_temperate_moist", "volcanic", 130), ("warm_temperate_moist", "wetland", 88), ("boreal", "wetland", 146)],
)
def test_bcr0003_default_soil(climate, soil_type, stock_tc_ha):
    found = reserve("BCR0003", ["soil"], factors=[], stratum={"climate": climate, "soil_type": soil_type})
    assert found.figures.net_tco2e == pytest.approx(10 * stock_tc_ha * 0.05 / 20 * CO2)


def test_bcr0003_deep_soil_counts_the_difference_from_converted_land():
    rows = {"factors": [], **inventory(("C0", "a", [0, 0])), "soil": cores("C0", "a", [2, 2], 100)}
    deep = {**BASELINE, "soil_depth_cm": 100}
    with pytest.raises(Refusal, match="converted land"):
        reserve("BCR0003", ["soil"], carbon=deep, **rows)
    for converted_tc_ha, counted_tc_ha in ((50, 200 - 60), (190, 60)):
        converted = [{"stratum": "a", "carbon_tc_ha": converted_tc_ha, "uncertainty_pct": 20, "source": "made up"}]
        found = reserve("BCR0003", ["soil"], carbon=deep, converted_soil=converted, **rows)
        assert found.figures.net_tco2e == pytest.approx(10 * counted_tc_ha / 20 * CO2)


def test_soil_by_mapping_unit():
    plots = [
        {**plot, "soil_unit": unit} for plot, unit in zip(inventory(("C0", "a", [0] * 4))["plots"], "xxyy", strict=True)
    ]
    units = [{"stratum": "a", "soil_unit": "x", "area_ha": 750}, {"stratum": "a", "soil_unit": "y", "area_ha": 250}]
    rows = {"factors": [], "plots": plots, "soil": cores("C0", "a", [2, 2, 6, 6])}
    found = reserve("BCR0004", ["soil"], carbon=BASELINE, soil_units=units, **rows)
    assert value_of(found, "factors.units_tc_ha") == pytest.approx(0.75 * 60 + 0.25 * 180)
    with pytest.raises(Refusal, match="add up to 750 ha"):
        reserve("BCR0004", ["soil"], carbon=BASELINE, soil_units=units[:1], **rows)


def test_an_added_area_earns_only_from_its_own_start():
    history = cover("reference", y2016=1000 * math.exp(0.05), y2021=1000)
    rows = {
        "stratum": {"start_date": "2021-01-01"},
        "reference": history,
        "project": cover("project", y2021=1000, y2022=1000),
    }
    found = reserve("BCR0007", periods=(("2020-01-01", "2021-12-31", None),), **rows).figures
    assert [vintage.net_tco2e for vintage in found.vintages] == pytest.approx([0, 10 * EF])
    assert reserve("BCR0007", **rows).figures.net_tco2e == 0


def test_bcr0001_refuses_conservation_by_name():
    with pytest.raises(Refusal, match="BCR0001 does not provide for conservation"):
        reserve("BCR0001", reference=REFERENCE, project=cover("project", **STEADY))
