import math

import polars as pl
import pytest
from calculating import case, codes, period_data, settings_for
from worked import SIMPLE

from landmrv.schema.findings import Refusal

KEY = {"campaign": "C0", "plot": "p"}


def measure(pool, methodology="BCR0007", activity="conservation", carbon=None, sections=SIMPLE, **rows):
    """Each plot's t C/ha, and the findings' codes. Plots p and q are 100 m2."""
    carbon = {"baseline_campaign": "C0", "carbon_fraction": 0.5, **(carbon or {})}
    data, findings = period_data(
        settings_for(methodology, [pool], carbon=carbon, **sections),
        strata=[{"stratum": "a", "activity": activity, "area_ha": 1}],
        plots=[{"campaign": "C0", "plot": plot, "stratum": "a", "area_m2": 100} for plot in "pq"],
        **{table: [{**KEY, **row} for row in listed] for table, listed in rows.items()},
    )
    return dict(data.plot_values.select("plot", "carbon_tc_ha").iter_rows()), [finding.code for finding in findings]


def test_live_stems_expand_by_their_own_area_and_an_empty_plot_is_zero():
    trees = [{"dbh_cm": 40}, {"dbh_cm": 4, "sampled_m2": 5}, {"dbh_cm": 90, "status": "dead"}]
    # 400 kg in 100 m2 is 40 t/ha, and 40 kg in 5 m2 is 80 t/ha.
    assert measure("trees", trees=trees)[0] == pytest.approx({"p": 60, "q": 0})


@pytest.mark.parametrize(
    ("methodology", "roots_t_ha"),
    [("BCR0007", 29.465), ("BCR0001", 23.988), ("BCR0003", 23.988), ("BCR0004", 23.988)],
)
def test_roots_come_from_the_plots_biomass(methodology, roots_t_ha):
    # 0.489 × 100^0.89, and exp(−1.085 + 0.9256 ln 100).
    values, _ = measure("roots", methodology, trees=[{"dbh_cm": 60}, {"dbh_cm": 40}])
    assert values == pytest.approx({"p": roots_t_ha / 2, "q": 0}, abs=1e-3)


def test_a_documented_root_ratio_replaces_the_equation():
    sections = {"allometry": {"default": "10 * dbh_cm", "root_shoot_ratio": 0.3}}
    assert measure("roots", sections=sections, trees=[{"dbh_cm": 100}])[0]["p"] == pytest.approx(15)


def test_quadrats_pool_their_mass_and_area():
    quadrats = [
        {"pool": "herbs", "area_m2": 1, "fresh_kg": 2, "sample_fresh_g": 300, "sample_dry_g": 90},
        {"pool": "herbs", "area_m2": 2, "fresh_kg": 1, "sample_fresh_g": 200, "sample_dry_g": 100, "carbon_pct": 40},
        {"pool": "herbs", "area_m2": 1, "fresh_kg": 0},
    ]
    # (0.6 × 0.5 + 0.5 × 0.4) kg over 4 m2. Plot q was not sampled.
    assert measure("herbs", quadrats=quadrats)[0] == pytest.approx({"p": 1.25})


@pytest.mark.parametrize(("methodology", "tc_ha"), [("BCR0001", 3.7), ("BCR0007", 5)])
def test_litter_has_its_own_carbon_fraction_under_bcr0001(methodology, tc_ha):
    litter = [{"pool": "litter", "area_m2": 1, "fresh_kg": 2, "sample_fresh_g": 100, "sample_dry_g": 50}]
    assert measure("litter", methodology, "restoration", quadrats=litter)[0] == pytest.approx({"p": tc_ha})


def layer(top_cm, bottom_cm, core="1", **values):
    return {"core": core, "top_cm": top_cm, "bottom_cm": bottom_cm, **values}


def test_soil_is_cut_at_the_depth_and_averaged_over_cores():
    soil = [
        layer(0, 20, carbon_pct=4, bulk_density_g_cm3=1),
        layer(20, 50, carbon_pct=2, bulk_density_g_cm3=1.2),
        layer(50, 80),
        layer(0, 10, "2", carbon_pct=5, bulk_density_g_cm3=0.8),
    ]
    assert measure("soil", soil=soil) == (pytest.approx({"p": (80 + 24 + 40) / 2}), ["depth_not_sampled"])


def test_carbon_from_organic_matter():
    soil = [layer(0, 30, organic_matter_pct=3.448, bulk_density_g_cm3=1)]
    assert measure("soil", soil=soil)[0] == pytest.approx({"p": 60})


def test_bulk_density_from_a_cylinder():
    # 100 g in π × 2.5² × 5 = 98.175 cm3.
    soil = [layer(0, 30, carbon_pct=1, dry_mass_g=100, cylinder_radius_cm=2.5, cylinder_height_cm=5, sand_pct=40)]
    assert measure("soil", soil=soil)[0] == pytest.approx({"p": 30.5577}, abs=1e-4)


def test_bulk_density_from_sand_holds_only_below_twelve_percent_carbon():
    # 1.331 + 0.004 − 0.14 = 1.195 g/cm3.
    assert measure("soil", soil=[layer(0, 30, carbon_pct=2, sand_pct=40)])[0] == pytest.approx({"p": 71.7})
    with pytest.raises(Refusal) as refusal:
        measure("soil", soil=[layer(0, 30, carbon_pct=12, sand_pct=40)])
    assert codes(refusal) == {"bulk_density_missing"}


def test_dead_wood_counts_empty_transects():
    pieces = [
        {"transect": "1", "length_m": 20, "diameter_cm": 10, "wood_density": 0.5},
        {"transect": "1", "length_m": 20, "diameter_cm": 20, "wood_density": 0.25},
        {"transect": "2", "length_m": 30},
    ]
    assert measure("deadwood", deadwood=pieces)[0] == pytest.approx({"p": math.pi**2 * 150 / 400 / 2})


def test_dead_wood_by_size_class():
    fine = {"transect": "1", "size_class": "fine", "length_m": 5}
    pieces = [
        {**fine, "diameter_cm": 3, "wood_density": 0.4},
        {**fine, "diameter_cm": 5, "wood_density": 0.6},
        {**fine, "tally": 10},
        {"transect": "1", "size_class": "coarse", "length_m": 20, "diameter_cm": 20, "wood_density": 0.5},
    ]
    # The tallied pieces take d² = (9 + 25) / 2 and a density of 0.5.
    t_ha = math.pi**2 * ((3.6 + 15 + 10 * 17 * 0.5) / 40 + 200 / 160)
    assert measure("deadwood", "BCR0004", deadwood=pieces)[0] == pytest.approx({"p": t_ha / 2})


def test_a_piece_without_density_is_refused():
    with pytest.raises(Refusal, match="no wood_density"):
        measure("deadwood", deadwood=[{"transect": "1", "length_m": 20, "diameter_cm": 10}])


def test_records_of_a_pool_not_chosen_are_named():
    assert measure("trees", soil=[layer(0, 30)])[1] == ["pool_not_chosen"]


def test_terraba_plots_match_their_authors(shared):
    folder = shared / "cases" / "terraba"
    settings, rows = case(folder)
    values = period_data(settings, **rows)[0].plot_values
    authors = pl.read_csv(folder / "authors_plots.csv")
    assert authors.height == 140
    for pool, ours, theirs in (
        ("trees", "biomass_t_ha", "live_tree_biomass_t_ha"),
        ("soil", "carbon_tc_ha", "soil_tc_ha"),
    ):
        found = dict(values.filter(pool=pool).select("plot", ours).iter_rows())
        assert found == pytest.approx(dict(authors.select("plot", theirs).iter_rows()), rel=1e-3)
