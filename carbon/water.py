"""Emissions of drained, rewetted and flooded soils, baseline against project (rulings W1 to W4)."""

import datetime as dt
import math
from itertools import pairwise

from ..schema.findings import Check, Refusal
from ..schema.text import Text
from .figure import CH4_PER_C, CO2_PER_C, KG_PER_TONNE, N2O_PER_N, Figure, larger, smaller, total
from .fires import WETLANDS_SUPPLEMENT
from .ledger import Record, Term, cell_of
from .requirements import require_cells, required_setting
from .working import Working, cells

# BCR0003 Table 4.
DRAINED_CO2_TC_HA_YR = {"tropical": 1.36, "temperate": 0.68, "boreal": 0.16}
# Tropical rows of IPCC's Wetlands Supplement: kg CH4 and kg N2O-N, for each hectare and year.
_DRAINED_KG_HA_YR = {
    "forest": (4.9, 2.4),
    "oil_palm": (0, 1.2),
    "cropland": (7.0, 5.0),
    "paddy_rice": (143.5, 0.4),
    "grassland": (7.0, 5.0),
}
_DITCH_CH4_KG_HA_YR, _DITCH_SHARE = 2259, 0.02
_REWETTED_CH4_C_KG_HA_YR = 41
_FLOODED_CH4_KG_HA_YR = 900
_FACTOR_COLUMNS = {"CO2": "co2_tc_ha_yr", "CH4": "ch4_kg_ha_yr", "N2O": "n2o_n_kg_ha_yr"}

# fmt: off
_AREA = Term("water.area_ha", "water", "A_w", "ha", "Area of the unit", "Área de la unidad")
_DEPTH = Term("water.peat_depth_cm", "water", "D", "cm",
              "Peat depth before drainage", "Profundidad de la turba antes del drenaje")
_SUBSIDENCE = Term("water.subsidence_cm_yr", "water", "S", "cm/yr", "Peat lost a year", "Turba perdida por año")
_YEARS_BEFORE = Term("water.years_before", "water", "t_0", "yr",
                     "Time under the regime before the period", "Tiempo bajo el régimen antes del periodo")
_YEARS_WITHIN = Term("water.years_within", "water", "t_w", "yr",
                     "Time under the regime in the period", "Tiempo bajo el régimen en el periodo")
_YEARS = Term("water.years", "water", "t_e", "yr",
              "Time emitting, until the peat is gone", "Tiempo de emisión, hasta agotar la turba", "W2")
_FACTORS = {
    "CO2": Term("water.co2_tc_ha_yr", "water", "EF_CO2", "t C/ha/yr", "CO2 factor", "Factor de CO2"),
    "CH4": Term("water.ch4_kg_ha_yr", "water", "EF_CH4", "kg/ha/yr",
                "CH4 factor, ditches included", "Factor de CH4, con las zanjas"),
    "N2O": Term("water.n2o_n_kg_ha_yr", "water", "EF_N2O", "kg N/ha/yr", "N2O factor", "Factor de N2O"),
}
_EMISSIONS = Term("water.emissions_tco2e", "water", "E_w", "t CO2e",
                  "Soil emissions under the water regime", "Emisiones del suelo bajo el régimen hídrico", "W1")
_METHANE_INCREASE = Term("water.methane_increase_tco2e", "water", "ΔE_CH4", "t CO2e",
                         "Methane beyond the baseline's", "Metano por encima de la línea base", "W4")
# fmt: on

_PURPOSE = Text("the soil's emissions under this water regime", "las emisiones del suelo bajo este régimen hídrico")
_UNPAIRED = Check(
    "water_scenario_missing",
    "error",
    Text(
        'Unit "{unit}" has no {absent} regime on {day}, so the two scenarios cannot be compared.',
        'La unidad "{unit}" no tiene régimen de {absent} el {day}, así que no se pueden comparar los dos escenarios.',
    ),
    Text("Add a row for that scenario, dated no later.", "Agregue una fila de ese escenario, con esa fecha o antes."),
)
_DISAGREES = Check(
    "water_unit_disagrees",
    "error",
    Text(
        'Rows of unit "{unit}" give different values here.',
        'Las filas de la unidad "{unit}" dan aquí valores distintos.',
    ),
    Text("Make them the same, or split the unit.", "Iguálelos, o divida la unidad."),
)
_DRAINAGE_EARNS = Check(
    "drainage_would_earn",
    "error",
    Text(
        'The project drains unit "{unit}", which the baseline leaves wet, and would earn credits for it (ruling W2).',
        'El proyecto drena la unidad "{unit}", que la línea base deja húmeda, y generaría créditos por ello (criterio '
        "W2).",
    ),
    Text(
        "Check that the two scenarios are not swapped. If they are right, give the baseline the natural regime.",
        "Revise que los escenarios no estén invertidos. Si son correctos, dé a la línea base el régimen natural.",
    ),
)
_OVER_STRATUM = Check(
    "water_units_area",
    "error",
    Text(
        'The units of "{stratum}" add up to {units_ha} ha, more than its {stratum_ha} ha.',
        'Las unidades de "{stratum}" suman {units_ha} ha, más que sus {stratum_ha} ha.',
    ),
    Text("Correct the areas.", "Corrija las áreas."),
)


def counts_water(work: Working) -> bool:
    return work.rules.water == "all_gases" or (work.rules.water == "methane" and work.settings.carbon.methane)


def baseline_drained_ha(work: Working, stratum: Record) -> Figure | None:
    """The area whose soil carbon is counted through drainage, and so not through clearing (ruling W3)."""
    if work.rules.water != "all_gases":
        return None
    drained = [_area_ha(work, rows) for rows in _units(work, stratum).values() if _drained(rows, "baseline")]
    return total(drained) if drained else None


def water_emissions(work: Working, stratum: Record, counted_from: dt.date) -> tuple[list[Figure], list[Figure]]:
    """Emissions in the baseline, and in the project."""
    units = _units(work, stratum) if counts_water(work) else {}
    units_ha = math.fsum(rows[0]["area_ha"] for rows in units.values())
    if units_ha > stratum["area_ha"] * 1.001:
        first = next(iter(units.values()))[0]
        areas = {"units_ha": units_ha, "stratum_ha": stratum["area_ha"]}
        raise Refusal([_OVER_STRATUM.on_record(first, "water_regime", "area_ha", **areas)])
    baseline: list[Figure] = []
    project: list[Figure] = []
    for unit, rows in units.items():
        with work.going_on():
            opening_day = max(work.period.start, counted_from, rows[0]["date"])
            without, with_project = (_scenario(work, rows, name, opening_day) for name in ("baseline", "project"))
            if work.rules.water == "methane":
                increase = larger(total(with_project) - total(without), 0)
                without, with_project = (
                    [],
                    [work.ledger.step(_METHANE_INCREASE, increase, stratum=stratum["stratum"], unit=unit)],
                )
            elif total(without).value > total(with_project).value:
                _refuse_new_drainage(rows)
            baseline += without
            project += with_project
            if opening_day > work.period.start:
                work.timing.runs_from(opening_day, total(without) - total(with_project))
    return baseline, project


def _refuse_new_drainage(unit_rows: list[Record]) -> None:
    if (drains := _drained(unit_rows, "project")) and not _drained(unit_rows, "baseline"):
        raise Refusal([_DRAINAGE_EARNS.on_record(drains[0], "water_regime", "regime")])


def _units(work: Working, stratum: Record) -> dict[str, list[Record]]:
    units: dict[str, list[Record]] = {}
    for row in work.events("water_regime", stratum):
        units.setdefault(row["unit"], []).append(row)
    return dict(sorted(units.items()))


def _agreed(work: Working, rows: list[Record], term: Term, column: str) -> Figure:
    given = [row for row in rows if row[column] is not None]
    if differing := [row for row in given if row[column] != given[0][column]]:
        raise Refusal(_DISAGREES.on_record(row, "water_regime", column) for row in differing)
    return work.ledger.cell(term, "water_regime", given[0], column, stratum=rows[0]["stratum"], unit=rows[0]["unit"])


def _area_ha(work: Working, rows: list[Record]) -> Figure:
    return _agreed(work, rows, _AREA, "area_ha")


def _scenario(work: Working, unit_rows: list[Record], scenario: str, opening_day: dt.date) -> list[Figure]:
    rows = [row for row in unit_rows if row["scenario"] == scenario]
    if not rows or rows[0]["date"] > opening_day:
        absent = Text(scenario, "línea base" if scenario == "baseline" else "proyecto")
        raise Refusal([_UNPAIRED.on_record(unit_rows[0], "water_regime", "scenario", absent=absent, day=opening_day)])
    emitted: list[Figure] = []
    subsided_cm: list[Figure] = []
    for row, following in pairwise([*rows, {"date": work.period.day_after}]):
        start, end = row["date"], following["date"]
        scope = {"stratum": row["stratum"], "unit": row["unit"], "scenario": scenario, "from": str(start)}
        dated = cell_of("water_regime", row, "date")
        years = None
        if end > opening_day:
            years = work.years_between(_YEARS_WITHIN, max(start, opening_day), end, dated, **scope)
        if row["regime"] == "drained" and scenario == "baseline" and work.rules.water == "all_gases":
            require_cells("water_regime", row, _PURPOSE, "peat_depth_cm", "subsidence_cm_yr")
        # Drainage in the project never ends unless the row says how fast the peat goes.
        if row["regime"] == "drained" and row["subsidence_cm_yr"] and row["peat_depth_cm"]:
            slowest = row if scenario == "baseline" else _slowest_subsiding(row, unit_rows)
            subsidence = work.ledger.cell(_SUBSIDENCE, "water_regime", slowest, "subsidence_cm_yr", **scope)
            if start < opening_day:
                subsided_cm.append(
                    subsidence * work.years_between(_YEARS_BEFORE, start, min(end, opening_day), dated, **scope)
                )
            if years is not None:
                left_cm = larger(_agreed(work, unit_rows, _DEPTH, "peat_depth_cm") - total(subsided_cm), 0)
                years = work.ledger.step(_YEARS, smaller(years, left_cm / subsidence), **scope)
                subsided_cm.append(subsidence * years)
        if years is not None:
            yearly = _yearly_tco2e_ha(work, row, scope)
            emitted.append(work.ledger.step(_EMISSIONS, _area_ha(work, unit_rows) * years * yearly, **scope))
    return emitted


def _slowest_subsiding(row: Record, unit_rows: list[Record]) -> Record:
    """Losing peat faster than the baseline would end the project's emissions sooner, and so earn credits."""
    rivals = [each for each in _drained(unit_rows, "baseline") if each["subsidence_cm_yr"]]
    return min([row, *rivals], key=lambda each: each["subsidence_cm_yr"])


def _drained(unit_rows: list[Record], scenario: str) -> list[Record]:
    return [row for row in unit_rows if (row["scenario"], row["regime"]) == (scenario, "drained")]


def _yearly_tco2e_ha(work: Working, row: Record, scope: dict[str, str]) -> Figure:
    parts: list[Figure] = []
    for gas in ("CH4",) if work.rules.water == "methane" else _FACTOR_COLUMNS:
        factor = _factor(work, row, gas, scope)
        if factor is not None and gas == "CO2":
            parts.append(factor * CO2_PER_C)
        elif factor is not None:
            parts.append((factor * N2O_PER_N if gas == "N2O" else factor) * work.gwp(gas) / KG_PER_TONNE)
    return total(parts)


def _factor(work: Working, row: Record, gas: str, scope: dict[str, str]) -> Figure | None:
    term, column, regime = _FACTORS[gas], _FACTOR_COLUMNS[gas], row["regime"]
    if row[column] is not None:
        require_cells("water_regime", row, Text("a factor of your own", "un factor propio"), "source")
        return work.ledger.cell(term, "water_regime", row, column, **scope)
    if regime == "natural" or (regime != "drained" and gas != "CH4"):
        return None
    biome = required_setting("site.biome", work.settings.site.biome, _PURPOSE)
    chosen_by = cells("water_regime", row, "regime", "land_use")
    if gas == "CO2":
        return work.ledger.default(term, DRAINED_CO2_TC_HA_YR[biome], "BCR0003 Table 4", chosen_by, **scope)
    if biome != "tropical":
        purpose = Text(
            "a site outside the tropics, which has no default,", "un sitio no tropical, sin valor por defecto"
        )
        require_cells("water_regime", row, purpose, column)
    if regime == "drained":
        require_cells("water_regime", row, _PURPOSE, "land_use")
        land_ch4, n2o_n = _DRAINED_KG_HA_YR[row["land_use"]]
        value = n2o_n if gas == "N2O" else (1 - _DITCH_SHARE) * land_ch4 + _DITCH_SHARE * _DITCH_CH4_KG_HA_YR
    else:
        value = _REWETTED_CH4_C_KG_HA_YR * CH4_PER_C.value if regime == "rewetted" else _FLOODED_CH4_KG_HA_YR
    return work.ledger.default(term, value, WETLANDS_SUPPLEMENT, chosen_by, **scope)
