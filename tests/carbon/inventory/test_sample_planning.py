import math

import pytest
from calculating import calculate, period_data, settings_for
from inventories import marsh, planting

from landmrv.carbon.inventory.discount_cost import discount_cost
from landmrv.carbon.inventory.sample_size import Design, plots_by_stratum

# Means of 100 t/ha, with standard deviations of 20 and 40.
TWO_STRATA = {"A": [80, 100, 120], "B": [60, 100, 140]}
PERIODS = [("2020-01-01", "2020-12-31", "C")]


def settings_of(methodology, **carbon):
    return settings_for(methodology, ["trees"], PERIODS, carbon, allometry={"default": "100 * dbh_cm"})


def planned(settings, rows, design=None, activity="restoration"):
    return plots_by_stratum(period_data(settings, **rows)[0], {activity: "C"}, design or Design())


@pytest.mark.parametrize(
    ("methodology", "formula", "plots"),
    [
        # N 2,000: 24.02, then with t(24) = 1.7109, 25.96; a third and two thirds of it.
        ("BCR0001", "BCR0001 Eq. 24", [9, 18]),
        ("BCR0003", "BCR0001 Eq. 24", [9, 18]),
        # (2 × 20 / 10)² and (2 × 40 / 10)².
        ("BCR0004", "BCR0004 16.2.2", [16, 64]),
        # (1.96 × 30 / 10)² = 34.57.
        ("BCR0007", "BCR0007 Eq. 1", [12, 24]),
    ],
)
def test_each_methodology_uses_its_own_formula(methodology, formula, plots):
    strata = planned(settings_of(methodology), planting(TWO_STRATA))
    assert [(each.formula, each.plots_required) for each in strata] == [(formula, count) for count in plots]


def test_halving_the_margin_takes_four_times_the_plots():
    strata = planned(settings_of("BCR0004"), planting(TWO_STRATA), Design(precision_pct=5))
    assert [each.plots_required for each in strata] == [64, 256]


def test_a_stratum_without_a_spread_gets_a_pilot():
    [stratum] = planned(settings_of("BCR0001"), planting({"A": [100]}), Design(plot_m2=250))
    assert (stratum.formula, stratum.plots_required) == ("BCR0001 Eq. 23", 100 * 10_000 * 0.005 / 250)


def test_plots_cannot_win_back_the_discount_of_a_published_factor():
    factors = [{"stratum": "marsh", "pool": "herbs", "carbon_tc_ha": 30, "uncertainty_pct": 20, "source": "made up"}]
    settings, rows = settings_for("BCR0003", ["herbs"]), marsh(factors=factors)
    assert planned(settings, rows, activity="conservation") == []
    cost = discount_cost("MP1", calculate(settings, **rows).trace, [])
    assert (cost.credits, cost.discount_credits, cost.recoverable_credits, cost.scenarios) == (968, 242, 0, [])


def test_the_discounts_cost_and_the_plots_that_win_it_back():
    settings, rows = settings_of("BCR0004"), planting({"A": TWO_STRATA["A"]})
    cost = discount_cost("MP1", calculate(settings, **rows).trace, planned(settings, rows))
    per_t_ha = 100 * 0.47 * 44 / 12

    def credits(t, plots):
        return math.floor((100 - t * 20 / math.sqrt(plots)) * per_t_ha)

    now, whole = credits(4.302653, 3), math.floor(100 * per_t_ha)
    assert (cost.credits, cost.discount_credits, cost.recoverable_credits) == (now, whole - now, whole - now)
    # The half-width is 10.3% with 17 plots, and 9.9% with 18.
    assert [(each.name, each.plots["A"], each.credits_won) for each in cost.scenarios] == [
        ("required", 16, credits(2.131450, 16) - now),
        ("double", 6, credits(2.570582, 6) - now),
        ("all", 18, whole - now),
    ]
