"""Each methodology's formula for the number of sample plots."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ..formula import student_t

# The least that gives a variance (ruling S6).
MIN_PLOTS = 2
M2_PER_HA = 10_000


class Spread(NamedTuple):
    """One stratum's share of the area, and the standard deviation of its plots."""

    weight: float
    sd: float


def _weighted_sd(strata: Sequence[Spread]) -> float:
    return math.fsum(weight * sd for weight, sd in strata)


def whole_plots(plots: float) -> int:
    """Rounded up, but not for the last digit of a float."""
    return max(MIN_PLOTS, math.ceil(round(plots, 9)))


def pilot_plots(area_ha: float, intensity_pct: float, plot_m2: float) -> float:
    """BCR0001 Eq. 23, with the plot's size in m2 (ruling M11)."""
    return area_ha * M2_PER_HA * intensity_pct / 100 / plot_m2


def finite_population_plots(strata: Sequence[Spread], margin: float, population: float, t: float) -> float:
    """BCR0001 Eq. 24. `population` is the number of plots that would cover the area."""
    variance = math.fsum(weight * sd**2 for weight, sd in strata)
    return population * t**2 * _weighted_sd(strata) ** 2 / (population * margin**2 + t**2 * variance)


def bcr0001_plots(strata: Sequence[Spread], margin: float, population: float) -> float:
    """Eq. 24 at 90%. Under 30 plots, AR-TOOL03 makes exactly one more pass with n − 1 degrees of freedom."""
    first = finite_population_plots(strata, margin, population, student_t(0.90, math.inf))
    if first >= 30:
        return first
    return finite_population_plots(strata, margin, population, student_t(0.90, whole_plots(first) - 1))


def bcr0004_plots(sd: float, margin: float) -> float:
    """BCR0004 16.2.2, for one stratum, with the t of 2 that it gives."""
    return (2 * sd / margin) ** 2


def bcr0007_plots(strata: Sequence[Spread], margin: float) -> float:
    """BCR0007 Eq. 1 at 95%, with the deviation entering once (ruling M5)."""
    return (student_t(0.95, math.inf) * _weighted_sd(strata) / margin) ** 2


def allocated(plots: float, strata: Sequence[Spread]) -> list[float]:
    """Neyman's allocation, as AR-TOOL03: in proportion to weight × deviation."""
    total = _weighted_sd(strata)
    return [plots * weight * sd / total if total else 0.0 for weight, sd in strata]
