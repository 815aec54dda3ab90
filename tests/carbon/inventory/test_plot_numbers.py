import pytest

from landmrv.carbon.inventory import plot_numbers
from landmrv.carbon.inventory.plot_numbers import Spread

STRATA = [Spread(0.6, 20), Spread(0.4, 30)]


def test_a_small_sample_gets_exactly_one_more_pass():
    assert plot_numbers.finite_population_plots(STRATA, 10, 10_000, 1.644854) == pytest.approx(15.559, abs=5e-4)
    assert plot_numbers.bcr0001_plots(STRATA, 10, 10_000) == pytest.approx(17.669, abs=5e-4)


def test_a_sample_of_thirty_or_more_keeps_the_first_pass():
    # 10,000 × 2.70554 × 576 / (10,000 × 25 + 2.70554 × 600)
    assert plot_numbers.bcr0001_plots(STRATA, 5, 10_000) == pytest.approx(61.934, abs=1e-3)


def test_wetland_formulas():
    assert plot_numbers.bcr0004_plots(sd=30, margin=10) == 36
    # (1.959964 × 24 / 10)²
    assert plot_numbers.bcr0007_plots(STRATA, 10) == pytest.approx(22.127, abs=1e-3)


def test_plots_go_to_strata_by_weight_and_deviation():
    assert plot_numbers.allocated(30, [Spread(0.5, 10), Spread(0.25, 40)]) == pytest.approx([10, 20])


def test_a_pilot_covers_its_share_of_the_stratum():
    assert plot_numbers.pilot_plots(area_ha=200, intensity_pct=0.5, plot_m2=400) == 25


@pytest.mark.parametrize(("plots", "whole"), [(0, 2), (17.01, 18), (36.00000000000001, 36)])
def test_plots_round_up_to_at_least_two(plots, whole):
    assert plot_numbers.whole_plots(plots) == whole
