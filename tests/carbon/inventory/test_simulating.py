import math

import pytest
from calculating import calculate, case, period_data, settings_for
from inventories import marsh, planting

from landmrv.carbon.inventory.monte_carlo import simulate
from landmrv.schema.map_results import MapResults
from landmrv.schema.settings.inventory import MonteCarlo

EXACT_STEMS = {"diameter_sd_cm": 0, "allometry_residual_sd": 0, "draws": 20_000}
TEN_PLOTS = [80, 120] * 5
# Student's t for 9 degrees of freedom, times the standard error of TEN_PLOTS.
HALF_WIDTH_T_HA = 2.262157 * math.sqrt(4000 / 9 / 10)
PER_T_HA = 100 * 0.47 * 44 / 12


def simulated(settings, maps=None, **rows):
    calculation = calculate(settings, **rows)
    return simulate(period_data(settings, **rows)[0], calculation.trace, maps), calculation.figures.net_tco2e


def trees_settings(methodology="BCR0001", pools=("trees",), options=None, **allometry):
    periods = [("2020-01-01", "2020-12-31", "C")]
    allometry = {"default": "100 * dbh_cm", **allometry}
    return settings_for(methodology, pools, periods, allometry=allometry, monte_carlo=EXACT_STEMS | (options or {}))


def widths(results):
    return {each.source: each.half_width_tco2e for each in results.sources}


def test_nothing_is_simulated_unless_asked():
    assert simulated(settings_for("BCR0003", ["herbs", "soil"]), **marsh())[0] is None


def test_sampling_alone_gives_students_interval_around_the_reported_net():
    results, net = simulated(trees_settings(), **planting({"A": TEN_PLOTS}))
    half_width = HALF_WIDTH_T_HA * PER_T_HA
    assert (net - results.lower_tco2e, results.upper_tco2e - net) == pytest.approx((half_width,) * 2, rel=0.04)
    assert list(widths(results)) == ["sampling"]
    # 12.2% at 90% costs a quarter of that half-width, which is 0.458 standard errors: t(9) gives 67.1%.
    assert results.discount_tco2e == pytest.approx(0.25 * 1.833113 * 20 / 3 * PER_T_HA, abs=0.01)
    assert results.covered_pct == pytest.approx(67.1, abs=1)


def test_trees_and_their_roots_err_together_even_as_separate_estimates():
    settings = trees_settings("BCR0007", ["trees", "roots"], root_shoot_ratio=1)
    results, _ = simulated(settings, **planting({"A": TEN_PLOTS}))
    assert widths(results)["sampling"] == pytest.approx(2 * HALF_WIDTH_T_HA * PER_T_HA, rel=0.03)


def test_a_biased_equation_reaches_the_net_through_trees_and_roots_and_is_ranked():
    settings = trees_settings(pools=["trees", "roots"], options={"allometry_bias_sd_pct": 5}, root_shoot_ratio=0.5)
    results, net = simulated(settings, **planting({"A": [99, 101] * 5}))
    assert list(widths(results)) == ["allometry", "sampling"]
    assert widths(results)["allometry"] == pytest.approx(1.96 * 0.05 * net, rel=0.03)
    assert (results.upper_tco2e - results.lower_tco2e) / 2 == pytest.approx(1.96 * 0.05 * net, rel=0.03)
    assert sum(each.share_pct for each in results.sources) == pytest.approx(100, abs=0.2)


def test_a_published_factor_errs_by_its_stated_uncertainty():
    factors = [{"stratum": "marsh", "pool": "herbs", "carbon_tc_ha": 30, "uncertainty_pct": 20, "source": "made up"}]
    results, net = simulated(settings_for("BCR0003", ["herbs"], monte_carlo=EXACT_STEMS), **marsh(factors=factors))
    assert (net, results.discount_tco2e) == pytest.approx((11 * 110 * 0.8, 11 * 110 * 0.2))
    assert widths(results) == {"factors": pytest.approx(11 * 110 * 0.2, rel=0.03)}
    assert results.not_assessed == ["maps"]


@pytest.mark.parametrize("given", ["setting", "accuracy sample"])
def test_mapped_changes_err_in_each_zone(given):
    options = EXACT_STEMS | ({"loss_area_sd_pct": 2} if given == "setting" else {})
    maps = MapResults.model_construct(loss_area_relative_se=0.02 if given != "setting" else 0.5)
    results, _ = simulated(settings_for("BCR0003", ["herbs"], monte_carlo=options), maps, **marsh())
    # Hectares for each unit of relative error: the reference's 3,499 lost of 10,000 left over 15 years, on 1,000 ha;
    # the project's 5; the leakage zone's 14, and its usual 10.
    hectares = math.hypot((math.exp(0.3) - 1) / 15 * 1000, 5, 14, 10)
    assert widths(results) == {"maps": pytest.approx(1.96 * 0.02 * hectares * 110, rel=0.03)}
    assert not results.not_assessed


@pytest.mark.parametrize("name", ["planting-bcr0001-remeasured", "wetland-bcr0007"])
def test_a_case_gives_the_same_draws_for_a_seed_and_keeps_its_net(name):
    settings, rows = case(name)
    calculation = calculate(settings, **rows)

    def drawn(seed):
        seeded = settings.model_copy(update={"monte_carlo": MonteCarlo(seed=seed, draws=200)})
        return simulate(period_data(seeded, **rows)[0], calculation.trace)

    first = drawn(1)
    assert first == drawn(1)
    assert first.lower_tco2e != drawn(2).lower_tco2e
    assert first.lower_tco2e < calculation.figures.net_tco2e < first.upper_tco2e
    assert {"diameter", "height", "density", "allometry", "sampling"} == set(widths(first))


def test_a_campaign_whose_trees_all_died_has_no_error_to_draw():
    rows = planting({"A": TEN_PLOTS})
    rows["trees"] = [{**stem, "status": "dead"} for stem in rows["trees"]]
    results, _ = simulated(trees_settings(options={"draws": 100}), **rows)
    assert (results.lower_tco2e, results.upper_tco2e, results.sources, results.plots) == (0, 0, [], [])
