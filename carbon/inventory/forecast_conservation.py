"""Conservation ex ante (BCR0003 11.2 to 11.5, BCR0004 16.3 to 16.6, BCR0007 Eq. 25 to 33; ruling F3)."""

import math

from ...schema.inventory_results import Balance
from ..calendar import instant, overlap_years
from ..conservation.cover import baseline_loss_ha, conservation_rules, reference_rate, usual_leakage_ha_yr
from ..conservation.factors import emission_factors
from ..figure import figure
from ..ledger import Record
from ..water import water_emissions
from ..working import Working


class ExpectedClearing:
    """One stratum's expected loss of cover, in the three scenarios."""

    def __init__(self, work: Working, stratum: Record, loss_reduction_pct: float) -> None:
        self._stratum, self._joined = stratum, work.joined_on(stratum)
        self._factors = emission_factors(work, stratum)
        self._rate, self._area_ha = reference_rate(work, stratum), work.area_ha(stratum)
        self._usual_ha_yr = usual_leakage_ha_yr(work, stratum).value
        self._release_years = conservation_rules(work).soil_release_years
        self._project_share = 1 - loss_reduction_pct / 100
        self._leakage_increase = work.settings.forecast.leakage_increase_pct / 100

    @property
    def releases_soil_over_years(self) -> bool:
        return self._factors.soil is not None and self._release_years > 1

    def _lost_ha(self, start: float, end: float) -> tuple[float, float]:
        """Between two instants: the baseline's loss, and the leakage zone's usual one."""
        joined = instant(self._joined)
        years = overlap_years((start, end), (joined, math.inf))
        if not years:
            return 0.0, 0.0
        baseline = baseline_loss_ha(self._rate, self._area_ha, figure(max(start - joined, 0)), figure(years))
        return baseline.value, self._usual_ha_yr * years

    def balance(self, year: Working, soil_release: str, leakage_reading: str) -> Balance:
        start, end = year.span
        releases = [(0, self._factors.whole.counted.value)]
        if soil_release == "twenty_years" and self._factors.soil:
            releases += [(years_ago, self._factors.soil.counted.value) for years_ago in range(1, self._release_years)]
        drained_tco2e_ha = 0 if self._factors.drained_soil is None else self._factors.drained_soil.value
        baseline = drained = usual = 0.0
        for years_ago, tco2e_ha in releases:
            baseline_ha, usual_ha = self._lost_ha(start - years_ago, end - years_ago)
            baseline, usual = baseline + baseline_ha * tco2e_ha, usual + usual_ha * tco2e_ha
            drained += baseline_ha * drained_tco2e_ha
        without, with_project = expected_water_tco2e(year, self._stratum)
        return Balance.of_emissions(
            baseline - drained + without,
            baseline * self._project_share + with_project,
            usual * (self._leakage_increase + (leakage_reading == "whole")),
        )


def expected_water_tco2e(year: Working, stratum: Record) -> tuple[float, float]:
    """In the baseline and in the project. Each unit's last regime goes on."""
    joined = year.joined_on(stratum)
    without, with_project = water_emissions(year, stratum, joined) if joined <= year.period.end else ([], [])
    return math.fsum(each.value for each in without), math.fsum(each.value for each in with_project)
