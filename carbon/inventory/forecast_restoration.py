"""Restoration ex ante, from the project's growth table (ruling F4)."""

import math
from collections.abc import Iterable

import numpy as np

from ...schema.findings import Check, Refusal
from ...schema.inventory_results import Balance
from ...schema.text import Text
from ...schema.vocabulary import POOLS
from ..calendar import instant
from ..figure import CO2_PER_C, Figure
from ..formula import evaluate
from ..ledger import Record
from ..plot_values import roots_formula
from ..restoration.change import MODEL_DISCOUNTS_PCT, PLANTED
from ..restoration.deductions import baseline_removals, displacement_leakage
from ..restoration.defaults import dead_matter_factor_pct
from ..restoration.soil import default_soil_change
from ..working import Working
from .forecast_conservation import expected_water_tco2e

_NO_GROWTH = Check(
    "growth_missing",
    "error",
    Text(
        'Restoration stratum "{stratum}" has no rows in the growth table.',
        'El estrato de restauración "{stratum}" no tiene filas en la tabla de crecimiento.',
    ),
    Text("Add its expected biomass at one age or more.", "Agregue su biomasa esperada a una o más edades."),
)
_GROWTH_ENDS = Check(
    "growth_table_ends",
    "warning",
    Text(
        'The growth of "{stratum}" ends at age {age_years}, before the forecast does. It stays at {biomass_t_ha} t/ha.',
        'El crecimiento de "{stratum}" termina a la edad de {age_years}, antes que la proyección. Se queda en '
        "{biomass_t_ha} t/ha.",
    ),
    Text("Add later ages if the trees go on growing.", "Agregue edades posteriores si los árboles siguen creciendo."),
)
_NOT_FORECAST = Check(
    "pools_not_forecast",
    "note",
    Text(
        "The forecast of restoration leaves out {pools}, whose change only field samples can give (ruling F4).",
        "La proyección de la restauración omite {pools}, cuyo cambio solo dan las muestras de campo (criterio F4).",
    ),
    Text("They count in the monitoring periods.", "Sí cuentan en los periodos de monitoreo."),
)


def _sum(figures: Iterable[Figure]) -> float:
    return math.fsum(each.value for each in figures)


class ExpectedGrowth:
    """One stratum's expected removals."""

    def __init__(self, work: Working, stratum: Record) -> None:
        self._stratum, self._settings, self._joined = stratum, work.settings, work.joined_on(stratum)
        self._planted = instant(stratum["start_date"] or self._joined)
        rows = sorted(work.rows("growth", stratum=stratum["stratum"]), key=lambda row: row["age_years"])
        if not rows:
            raise Refusal([_NO_GROWTH.on_record(stratum, "strata", "stratum")])
        self._curve = {0.0: 0.0} | {row["age_years"]: row["biomass_t_ha"] for row in rows}
        if round(work.span[1] - self._planted - rows[-1]["age_years"], 2) > 0:
            work.findings.append(_GROWTH_ENDS.on_record(rows[-1], "growth", "age_years"))

        carbon, rules = work.settings.carbon, work.rules.restoration
        has_table_6 = rules.discount == "share_of_half_width" and work.counts("trees")
        dead_pools = [pool for pool in ("deadwood", "litter") if has_table_6 and work.counts(pool)]
        self._dead_share = _sum(dead_matter_factor_pct(work, pool) for pool in dead_pools) / 100
        self._has_soil = work.counts("soil") and rules.default_soil is not None
        discount_pct = MODEL_DISCOUNTS_PCT[carbon.model_source] if carbon.model_source else carbon.model_discount_pct
        self._discount = (discount_pct or 0) / 100
        covered = {*PLANTED, *dead_pools, *(["soil"] if self._has_soil else [])}
        if left_out := [POOLS[pool] for pool in carbon.pools if pool not in covered]:
            work.findings.append(_NOT_FORECAST.in_settings("carbon.pools", pools=left_out))

    def _stock_tco2e(self, moment: float) -> float:
        """Trees and roots, as far as they are chosen pools. Growth before the stratum joined does not count."""
        age = max(moment, instant(self._joined)) - self._planted
        trees_t_ha = float(np.interp(age, list(self._curve), list(self._curve.values())))
        roots_t_ha = evaluate(roots_formula(self._settings), {"biomass_t_ha": trees_t_ha}) if trees_t_ha > 0 else 0
        carbon = self._settings.carbon
        biomass_t_ha = trees_t_ha * ("trees" in carbon.pools) + float(roots_t_ha) * ("roots" in carbon.pools)
        return biomass_t_ha * carbon.carbon_fraction * CO2_PER_C.value * self._stratum["area_ha"]

    def balance(self, year: Working) -> Balance:
        if self._joined > year.period.end:
            return Balance.of_removals(0, 0, 0)
        change = self._stock_tco2e(year.span[1]) - self._stock_tco2e(year.span[0])
        removed = (change - self._discount * abs(change)) * (1 + self._dead_share)
        if self._has_soil:
            removed += _sum(default_soil_change(year, self._stratum))
        without, with_project = expected_water_tco2e(year, self._stratum)
        return Balance.of_removals(
            _sum(baseline_removals(year, self._stratum)) - without,
            removed - with_project,
            _sum(displacement_leakage(year, self._stratum)),
        )
