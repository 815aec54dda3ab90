import math

import numpy as np
import polars as pl
import pytest
from inventories import in_batches, nouragues, settings_with, table, tables_for

from landmrv.carbon.inventory.plot_errors import plot_intervals, simulate_plots
from landmrv.carbon.plot_values import measure_campaign

EXACT = {"diameter_sd_cm": 0, "height_sd_pct": 0, "wood_density_sd": 0, "allometry_residual_sd": 0, "draws": 4000}


def blocks(trees, tables, campaigns=("C",), size=100_000, **sections):
    random = np.random.default_rng(1)
    return list(simulate_plots(campaigns, settings_with(**sections), tables, in_batches(trees, size), random))


def alike(count, campaign="C"):
    stem = {"campaign": campaign, "plot": "1", "dbh_cm": 20, "height_m": 10, "wood_density": 0.5, "status": "alive"}
    return [{**stem, "tree": str(index)} for index in range(count)]


@pytest.mark.parametrize("name", ["HD", "Trees"])
def test_plot_totals_match_biomass(shared, name):
    trees, tables = nouragues(shared, name)
    measured = measure_campaign("C", settings_with(gaps={"height_model": "log2"}), tables, in_batches(trees))
    expected = pl.read_csv(shared / f"data/biomass_nouragues/ref_Nouragues{name}_plots.csv")
    assert measured.plot_values["biomass_t_ha"].to_list() == pytest.approx(expected["AGB_Mg"].to_list(), rel=1e-3)


@pytest.mark.parametrize("name", ["HD", "Trees"])
def test_plot_intervals_match_biomass_within_monte_carlo_error(shared, name):
    trees, tables = nouragues(shared, name)
    # The reference models every height, the measured ones too.
    tables["height_samples"] = nouragues(shared, "Trees")[1]["height_samples"]
    trees = trees.with_columns(height_m=pl.lit(None, pl.Float64))
    [block] = blocks(trees, tables, gaps={"height_model": "log2"}, monte_carlo={"draws": 4000})
    expected = pl.read_csv(shared / f"data/biomass_nouragues/ref_Nouragues{name}_plots.csv")
    for plot, (*_, lower, upper) in zip(plot_intervals(block), expected.iter_rows(), strict=True):
        # The 2.5th percentile of n normal draws has a standard error of 2.67 SD / √n; the reference has 1,000.
        error = 2.67 * (upper - lower) / 3.92 * math.sqrt(1 / 1000 + 1 / 4000)
        assert (plot.lower_t_ha, plot.upper_t_ha) == pytest.approx((lower, upper), abs=3 * error)


@pytest.mark.parametrize(
    ("source", "setting", "relative_sd"),
    [
        ("diameter", {"diameter_sd_cm": 1}, 2 * 1 / 20 / 10),
        ("height", {"height_sd_pct": 10}, 0.1 / 10),
        ("density", {"wood_density_sd": 0.1}, 0.1 / 0.5 / 10),
        ("allometry", {"allometry_residual_sd": 0.357}, math.sqrt(math.exp(0.357**2) - 1) / 10),
        ("allometry", {"allometry_bias_sd_pct": 5}, 0.05),
    ],
)
def test_each_error_alone_has_its_textbook_size(source, setting, relative_sd):
    """100 stems of 2 t on a hectare: independent errors shrink tenfold, and a shared one does not."""
    trees = table("trees", alike(100))
    allometry = {"default": "wood_density * dbh_cm ** 2 * height_m"}
    [block] = blocks(trees, tables_for(trees), allometry=allometry, monte_carlo=EXACT | setting)
    assert block.errors.mean() == pytest.approx(0, abs=1e-9)
    assert block.errors.std() == pytest.approx(200 * relative_sd, rel=0.04)
    for name, errors in block.by_source.items():
        assert errors.std() == pytest.approx(200 * relative_sd * (name == source), rel=0.04, abs=1e-9)


@pytest.mark.parametrize(("method", "correlation"), [("remeasured", 1), ("independent", 0)])
def test_a_permanent_plots_trees_keep_their_allometric_error(method, correlation):
    trees = table("trees", alike(30) + alike(30, "D"))
    carbon = {"pools": ["trees"], "change_method": method}
    [block] = blocks(trees, tables_for(trees), "CD", carbon=carbon, monte_carlo=EXACT | {"allometry_residual_sd": 0.3})
    assert np.corrcoef(block.errors)[0, 1] == pytest.approx(correlation, abs=0.05)


def test_order_and_batching_change_no_draw():
    trees = table(
        "trees", [{**stem, "dbh_cm": 10 + index, "plot": str(index % 3)} for index, stem in enumerate(alike(90))]
    )
    [whole] = blocks(trees, tables_for(trees))
    [pieces] = blocks(trees.reverse(), tables_for(trees), size=7)
    assert np.array_equal(whole.errors, pieces.errors)
