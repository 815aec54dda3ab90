import math

import polars as pl
import pytest
from calculating import codes, value_of
from worked import CO2, TWO_YEARS, cores, planting

from landmrv.schema.findings import Refusal

# Student's t with 2 degrees of freedom, from tables.
T90, T95 = 2.919986, 4.302653
HECTARES_CO2 = 100 * CO2
BASELINE = {"baseline_campaign": "C0"}


def actual_tc_ha(calculation):
    return calculation.figures.restoration.actual_tco2e / HECTARES_CO2


@pytest.mark.parametrize(("uncertainty_pct", "share"), [(9, 0), (12, 0.25), (18, 0.5), (25, 0.75), (40, 1)])
def test_table_4_discounts_a_share_of_the_half_width(uncertainty_pct, share):
    half_width = 0.6 * uncertainty_pct
    sd = half_width * math.sqrt(3) / T90
    found = planting("BCR0001", ("C1", "a", [60 - sd, 60, 60 + sd]))
    assert actual_tc_ha(found) == pytest.approx(60 - share * half_width)


def test_independent_campaigns_add_half_widths_in_quadrature():
    found = planting("BCR0001", ("C1", "a", [7, 10, 13]), ("C2", "a", [26, 30, 34]), periods=TWO_YEARS)
    assert actual_tc_ha(found) == pytest.approx(20 - T90 * 5 / math.sqrt(3))


def test_remeasured_plots_use_their_differences_and_leave_out_the_unpaired():
    surveys = ("C1", "a", [7, 10, 13, 50]), ("C2", "a", [26, 30, 34, None])
    found = planting("BCR0001", *surveys, periods=TWO_YEARS, carbon={"change_method": "remeasured"})
    assert actual_tc_ha(found) == pytest.approx(20)
    assert value_of(found, "change.remeasured_half_width_tco2e") == pytest.approx(T90 / math.sqrt(3) * HECTARES_CO2)
    assert "plot_not_remeasured" in codes(found)


def test_a_loss_is_deepened_under_bcr0001_and_left_at_its_mean_in_wetlands():
    surveys = ("C1", "a", [20, 20, 20]), ("C2", "a", [7, 10, 13])
    assert actual_tc_ha(planting("BCR0001", *surveys, periods=TWO_YEARS)) == pytest.approx(-10 - T90 * math.sqrt(3))
    assert actual_tc_ha(planting("BCR0007", *surveys, periods=TWO_YEARS)) == pytest.approx(-10)


@pytest.mark.parametrize(
    ("plots", "counted"), [([29.5, 30, 30.5], 30), ([27, 30, 33], 30 - T95 * math.sqrt(3)), ([0, 1, 20], 0)]
)
def test_wetland_gains_count_at_their_lower_limit(plots, counted):
    assert actual_tc_ha(planting("BCR0004", ("C1", "a", plots))) == pytest.approx(counted)


@pytest.mark.parametrize(
    ("carbon", "kept"),
    [
        ({"model_discount_pct": 0}, 1),
        ({"model_discount_pct": 35}, 0.65),
        ({"model_source": "national_biomass_root_ratio"}, 0.8),
        ({"model_source": "foreign_volume_ipcc_density"}, 0.6),
    ],
)
def test_a_model_discount_replaces_the_sampling_one(carbon, kept):
    assert actual_tc_ha(planting("BCR0001", ("C1", "a", [1, 10, 19]), carbon=carbon)) == pytest.approx(10 * kept)


def test_a_model_discount_is_refused_in_wetlands():
    with pytest.raises(Refusal, match="BCR0007 does not provide for BCR0001's model discount"):
        planting("BCR0007", ("C1", "a", [1, 2]), carbon={"model_discount_pct": 0})


@pytest.mark.parametrize(
    ("site", "shares_pct"),
    [
        (("tropical", 2000, 999), (2, 4)),
        (("tropical", 100, 1000), (1, 1)),
        (("tropical", 100, 1600), (1, 1)),
        (("tropical", 100, 1601), (6, 1)),
        (("tropical", 2001, None), (7, 1)),
        (("boreal", None, None), (8, 4)),
    ],
)
def test_default_dead_wood_and_litter(site, shares_pct):
    site = dict(zip(("biome", "elevation_m", "precipitation_mm"), site, strict=True))
    found = planting("BCR0003", ("C1", "a", [10, 10]), pools=["trees", "deadwood", "litter"], site=site)
    for pool, share_pct in zip(("deadwood", "litter"), shares_pct, strict=True):
        assert value_of(found, "dead_matter.change_tco2e", pool=pool) == pytest.approx(share_pct / 10 * HECTARES_CO2)
    assert actual_tc_ha(found) == pytest.approx(10 + sum(shares_pct) / 10)


def litter(campaign, dry_kg):
    sample = {"pool": "litter", "quadrat": "1", "area_m2": 1, "sample_fresh_g": 1, "sample_dry_g": 1}
    return [{"campaign": campaign, "plot": plot, "fresh_kg": dry_kg, **sample} for plot in ("a1", "a2")]


def test_measured_litter_replaces_the_default_and_needs_an_opening():
    surveys, pools = (("C0", "a", [0, 0]), ("C1", "a", [10, 10])), ["trees", "litter"]
    found = planting("BCR0001", *surveys, pools=pools, carbon=BASELINE, quadrats=litter("C0", 0.1) + litter("C1", 0.3))
    assert actual_tc_ha(found) == pytest.approx(10 + 2 * 0.37)
    with pytest.raises(Refusal, match="Only planted trees may open at zero"):
        planting("BCR0001", *surveys, pools=pools, carbon=BASELINE, quadrats=litter("C1", 0.3))


def test_shrubs_from_crown_cover():
    shrubs = [
        {"campaign": campaign, "stratum": "a", "crown_cover_pct": pct} for campaign, pct in (("C0", 4.9), ("C1", 30))
    ]
    rows = {"carbon": BASELINE, "site": {"forest_biomass_t_ha": 200}, "shrub_cover": shrubs}
    found = planting("BCR0001", ("C1", "a", [10, 10]), pools=["trees", "roots", "shrubs"], **rows)
    assert value_of(found, "shrubs.change_tco2e") == pytest.approx(0.5 * 1.4 * 0.1 * 200 * 0.3 * HECTARES_CO2)


TWO_STRATA = [{"stratum": name, "activity": "restoration", "area_ha": 100} for name in "ab"]


def test_a_credited_stratum_cannot_vanish():
    with pytest.raises(Refusal, match='"b" was credited for trees'):
        planting(
            "BCR0001",
            ("C1", "a", [1, 2]),
            ("C1", "b", [1, 2]),
            ("C2", "a", [3, 4]),
            periods=TWO_YEARS,
            strata=TWO_STRATA,
        )


@pytest.mark.parametrize("method", ["independent", "remeasured"])
def test_a_stratum_planted_later_opens_at_zero(method):
    surveys = ("C1", "a", [5, 5]), ("C2", "a", [8, 8]), ("C2", "b", [2, 2])
    found = planting("BCR0001", *surveys, periods=TWO_YEARS, strata=TWO_STRATA, carbon={"change_method": method})
    assert actual_tc_ha(found) == pytest.approx(3 + 2)


def test_a_later_stratum_opens_at_zero_only_if_its_baseline_plots_were_empty():
    def planted(baseline_tc_ha):
        strata = [TWO_STRATA[0], {**TWO_STRATA[1], "start_date": "2021-02-01"}]
        surveys = ("C0", "b", baseline_tc_ha), ("C1", "a", [5, 5]), ("C2", "a", [8, 8]), ("C2", "b", [2, 2])
        return planting("BCR0001", *surveys, periods=TWO_YEARS, strata=strata, carbon=BASELINE)

    assert actual_tc_ha(planted([0, 0])) == pytest.approx(3 + 2)
    with pytest.raises(Refusal, match="no measurement at the period's opening"):
        planted([0, 1])


def test_plots_measured_before_a_stratum_starts_are_its_opening_stock():
    strata = [TWO_STRATA[0], {**TWO_STRATA[1], "start_date": "2021-02-01"}]
    surveys = ("C1", "a", [5, 5]), ("C1", "b", [7, 7]), ("C2", "a", [8, 8]), ("C2", "b", [9, 9])
    first = planting("BCR0001", *surveys, strata=strata)
    assert (actual_tc_ha(first), codes(first)) == (pytest.approx(5), {"plots_before_start"})
    assert actual_tc_ha(planting("BCR0001", *surveys, periods=TWO_YEARS, strata=strata)) == pytest.approx(3 + 2)


def test_a_campaign_cannot_close_two_periods_and_is_waited_for():
    with pytest.raises(Refusal, match="closes an earlier period too"):
        planting("BCR0001", ("C1", "a", [1, 2]), periods=[TWO_YEARS[0], ("2021-01-01", "2021-12-31", "C1")])
    with pytest.raises(Refusal) as refusal:
        planting("BCR0001", ("C1", "a", [1, 2]), periods=TWO_YEARS)
    assert refusal.value.reason == "waiting_for_inputs"


def test_soil_change_uses_only_the_depth_of_both_campaigns():
    soil = cores("C0", "a", [2, 2], 20) + cores("C1", "a", [2.5, 2.5], 30)
    found = planting("BCR0007", ("C0", "a", [0, 0]), ("C1", "a", [0, 0]), pools=["soil"], carbon=BASELINE, soil=soil)
    assert actual_tc_ha(found) == pytest.approx(0.5 * 20)


def default_soil(periods, methodology="BCR0001", **stratum):
    """Each vintage's t C/ha."""
    usual = {"start_date": "2020-06-01", "climate": "tropical_moist", "soil_type": "lac", "prior_use": "grassland"}
    usual |= {"management": "severely_degraded", "input": "low", "disturbed_pct": 10}
    surveys = [(campaign, "a", [0, 0]) for _, _, campaign in periods]
    found = planting(methodology, *surveys, pools=["soil"], periods=periods, stratum=usual | stratum)
    return [vintage.net_tco2e / HECTARES_CO2 for vintage in found.figures.vintages]


THIRTY_MONTHS = [("2020-01-01", "2022-07-02", "C1")]


def test_default_soil_loses_at_the_start_and_gains_from_the_next_year():
    # 47 × 0.7 = 32.9 at the start; 3.29 is lost; (47 − 29.61) / 20 is over the cap.
    assert default_soil(THIRTY_MONTHS, disturbed_pct=11) == pytest.approx([-3.29, 0.8, 0.8 * 183 / 365])
    assert default_soil(THIRTY_MONTHS)[:2] == pytest.approx([0, 14.1 / 20])


def test_default_soil_gains_for_twenty_years():
    vintages = default_soil([("2020-01-01", "2041-12-31", "C1")])
    assert (sum(vintages), vintages[-2], vintages[-1]) == pytest.approx((14.1, 0.705, 0))


@pytest.mark.parametrize(
    ("climate", "soil_type", "prior_use", "management", "level", "reference", "factors"),
    [
        ("warm_temperate_moist", "sandy", "cropland_long_term", "reduced_tillage", "low", 34, 0.69 * 1.08 * 0.92),
        ("cold_temperate_dry", "hac", "cropland_long_term", "reduced_tillage", "high", 50, 0.80 * 1.02 * 1.04),
        ("tropical_dry", "lac", "cropland_long_term", "reduced_tillage", "low", 35, 0.58 * 1.09 * 0.95),
        ("tropical_wet", "hac", "cropland_short_term", "reduced_tillage", "high", 44, 0.82 * 1.15 * 1.11),
        ("tropical_montane", "volcanic", "cropland_short_term", "full_tillage", "low", 80, 0.88 * 0.94),
        ("tropical_montane", "hac", "grassland", "moderately_degraded", "medium", 88, 0.96),
        ("boreal", "spodic", "grassland", "non_degraded", "high", 117, 1.11),
    ],
)
def test_tables_7_to_10(climate, soil_type, prior_use, management, level, reference, factors):
    chosen = {"climate": climate, "soil_type": soil_type, "prior_use": prior_use, "management": management}
    assert default_soil(THIRTY_MONTHS, **chosen, input=level)[1] == pytest.approx(reference * (1 - factors) / 20)


@pytest.mark.parametrize(
    ("soil", "reference"),
    [
        ({"usda_order": "oxisol"}, 47),
        ({"usda_order": "entisol", "sand_pct": 71}, 39),
        ({"usda_order": "entisol", "saturated": True}, 0),
        ({"usda_order": "histosol"}, 0),
    ],
)
def test_usda_orders_give_the_soil_type(soil, reference):
    assert default_soil(THIRTY_MONTHS, soil_type=None, **soil)[1] == pytest.approx(reference * 0.3 / 20)


@pytest.mark.parametrize("stratum", [{"disturbed_pct": None}, {"soil_type": "spodic"}, {"management": "full_tillage"}])
def test_default_soil_is_never_guessed(stratum):
    with pytest.raises(Refusal) as refusal:
        default_soil(THIRTY_MONTHS, **stratum)
    assert [(finding.row, finding.column) for finding in refusal.value.findings] == [(2, *stratum)]


def test_bcr0004_default_soil():
    assert default_soil(THIRTY_MONTHS, "BCR0004", start_date="2020-07-02") == pytest.approx(
        [0.25, 0.5, 0.5 * 183 / 365]
    )


@pytest.mark.parametrize("name", ["exfm1", "exfm2"])
def test_stratified_estimates_match_r_survey(shared, name):
    folder = shared / "data" / "stratified_textbook"
    plots, expected = (
        pl.read_csv(folder / f"{name}.csv"),
        pl.read_csv(folder / f"ref_{name}_survey.csv").row(0, named=True),
    )
    by_stratum = plots.group_by("STRATA", "STRATA_AREA").agg("VWB").rows()
    strata = [
        {"stratum": f"s{name}-", "activity": "restoration", "area_ha": area_ha} for name, area_ha, _ in by_stratum
    ]
    found = planting("BCR0001", *(("C1", f"s{name}-", values) for name, _, values in by_stratum), strata=strata)
    per_mean = CO2 * sum(area_ha for _, area_ha, _ in by_stratum)
    t_value = value_of(found, "change.t_value")
    assert value_of(found, "change.stock_tco2e") / per_mean == pytest.approx(expected["mean"], rel=1e-9)
    assert t_value == pytest.approx(expected["t90"], rel=1e-9)
    standard_error = value_of(found, "change.stock_half_width_tco2e") / t_value / per_mean
    assert standard_error == pytest.approx(expected["se_no_fpc"], rel=1e-9)
