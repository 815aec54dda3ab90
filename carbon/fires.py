"""Emissions from fire (ruling C7)."""

import datetime as dt
from dataclasses import dataclass

from ..schema.findings import Check, Refusal
from ..schema.text import Text
from .figure import CO2_PER_C, KG_PER_TONNE, Figure, Operand
from .ledger import Record, Term
from .requirements import require_cells
from .working import Working, cells, event_name

# IPCC 2006 Table 2.5: g of CH4 and of N2O for each kg of dry matter burnt.
GAS_FACTORS_G_KG = {"savanna": (2.3, 0.21), "tropical_forest": (6.8, 0.20), "extratropical_forest": (4.7, 0.26)}


@dataclass(frozen=True)
class Vegetation:
    gases_like: str | None
    """None where Table 2.5 has no row for it (ruling C14)."""
    burnt_t_ha: float | None = None
    """Table 2.4: fuel already multiplied by the combustion factor."""
    combustion_factor: float | None = None
    """Table 2.6."""


VEGETATION = {
    **{name: Vegetation(name) for name in GAS_FACTORS_G_KG},
    "primary_tropical_forest": Vegetation("tropical_forest", 119.6, 0.36),
    "secondary_tropical_forest": Vegetation("tropical_forest", 42.2, 0.55),
    "shrubland": Vegetation("savanna", 14.3, 0.72),
    "savanna_woodland_early": Vegetation("savanna", 2.6, 0.40),
    "savanna_woodland_late": Vegetation("savanna", 4.6, 0.74),
    "savanna_grassland_early": Vegetation("savanna", 2.1, 0.74),
    "savanna_grassland_late": Vegetation("savanna", 10.0, 0.77),
    "peatland": Vegetation(None, 41, 0.50),
    "tropical_wetland": Vegetation(None, None, 0.70),
}
_SOIL_BURNT_T_HA = {"wildfire": 353}
_SOIL_BURNT_ON_PURPOSE_T_HA = 155
_SOIL_CO2_C_G_KG, _SOIL_CH4_G_KG = 464, 21
WETLANDS_SUPPLEMENT = Text(
    "IPCC 2013 Wetlands Supplement (second-hand)", "Suplemento de Humedales del IPCC 2013 (fuente secundaria)"
)

# fmt: off
AREA = Term("fires.area_ha", "fires", "A_f", "ha", "Area burnt", "Área quemada")
FUEL = Term("fires.fuel_t_ha", "fires", "M", "t/ha", "Fuel", "Combustible")
COMBUSTION = Term("fires.combustion_factor", "fires", "C_f", "", "Combustion factor", "Factor de combustión")
_BURNT = Term("fires.burnt_t_ha", "fires", "MC_f", "t/ha", "Dry matter burnt", "Materia seca quemada")
_GAS_FACTOR = Term("fires.gas_g_kg", "fires", "G", "g/kg", "Gas for each kg burnt", "Gas por cada kg quemado")
_BIOMASS = Term("fires.biomass_tco2e", "fires", "E_fire", "t CO2e",
                "CH4 and N2O from burnt biomass", "CH4 y N2O de la biomasa quemada", "C7")
_SOIL_AREA = Term("fires.soil_area_ha", "fires", "A_fs", "ha",
                  "Drained organic soil burnt", "Suelo orgánico drenado quemado")
_SOIL_BURNT = Term("fires.soil_burnt_t_ha", "fires", "M_s", "t/ha", "Organic soil consumed", "Suelo orgánico consumido")
_SOIL_GAS = Term("fires.soil_gas_g_kg", "fires", "G_s", "g/kg",
                 "Gas for each kg of soil burnt", "Gas por cada kg de suelo quemado")
_SOIL = Term("fires.soil_tco2e", "fires", "E_fire,s", "t CO2e",
             "CO2 and CH4 from burnt organic soil", "CO2 y CH4 del suelo orgánico quemado", "C7")
# fmt: on

PURPOSE = Text("the fire's emissions", "las emisiones del incendio")
_SOIL_OVER_AREA = Check(
    "burnt_soil_over_area",
    "error",
    Text(
        "{drained_organic_ha} ha of soil burnt in a fire of {area_ha} ha.",
        "Se quemaron {drained_organic_ha} ha de suelo en un incendio de {area_ha} ha.",
    ),
    Text("Correct one of the two areas.", "Corrija una de las dos áreas."),
)
FIRE_NOT_COUNTED = Check(
    "fire_not_counted",
    "warning",
    Text("This fire is not counted: {why}", "Este incendio no se cuenta: {why}"),
    Text(
        "Check its date, stratum and scenario. If they are right, accept this warning.",
        "Revise su fecha, estrato y escenario. Si son correctos, acepte esta advertencia.",
    ),
)
_BEFORE_START = Text("it came before its stratum's start.", "ocurrió antes del inicio de su estrato.")
_NO_BASELINE_FIRES = Text("{name} has no fires in the baseline.", "{name} no tiene incendios en la línea base.")


def fire_scope(fire: Record) -> dict[str, str]:
    return {"stratum": fire["stratum"], "fire": event_name(fire, "fire"), "scenario": fire["scenario"]}


def gas_factors(work: Working, fire: Record) -> tuple[Figure, Figure]:
    """g of CH4 and of N2O for each kg burnt."""
    like = VEGETATION[fire["vegetation"]].gases_like
    rulings = "" if like else "C14"
    like = like or ("savanna" if fire["scenario"] == "baseline" else "tropical_forest")
    chosen_by = cells("fires", fire, "vegetation")
    methane, nitrous_oxide = (
        work.ledger.default(_GAS_FACTOR, value, "IPCC 2006 Table 2.5", chosen_by, rulings, gas=gas, **fire_scope(fire))
        for gas, value in zip(("CH4", "N2O"), GAS_FACTORS_G_KG[like], strict=True)
    )
    return methane, nitrous_oxide


def gases_tco2e(burnt_t: Figure, factors_g_kg: tuple[Figure, Figure], gwp_ch4: Operand, gwp_n2o: Operand) -> Figure:
    """BCR0007 Eq. 16 and 21."""
    return burnt_t * (factors_g_kg[0] * gwp_ch4 + factors_g_kg[1] * gwp_n2o) / KG_PER_TONNE


def released_carbon_tco2e(burnt_t: Figure, carbon_fraction: Figure) -> Figure:
    """BCR0004 16.4.3, which fixes its own warming potentials."""
    carbon_t = burnt_t * carbon_fraction
    return carbon_t * 0.016 * 21 + carbon_t * 0.00011 * 310


def burnt_t_ha(work: Working, fire: Record) -> Figure:
    defaults, scope, ledger = VEGETATION[fire["vegetation"]], fire_scope(fire), work.ledger
    chosen_by = cells("fires", fire, "vegetation")
    if fire["fuel_t_ha"] is None and fire["combustion_factor"] is None and defaults.burnt_t_ha is not None:
        return ledger.default(_BURNT, defaults.burnt_t_ha, "IPCC 2006 Table 2.4", chosen_by, **scope)
    require_cells("fires", fire, PURPOSE, "fuel_t_ha")
    fuel = ledger.cell(FUEL, "fires", fire, "fuel_t_ha", **scope)
    if fire["combustion_factor"] is None and defaults.combustion_factor is not None:
        return fuel * ledger.default(COMBUSTION, defaults.combustion_factor, "IPCC 2006 Table 2.6", chosen_by, **scope)
    require_cells("fires", fire, PURPOSE, "combustion_factor")
    return fuel * ledger.cell(COMBUSTION, "fires", fire, "combustion_factor", **scope)


def biomass_fire(work: Working, fire: Record) -> Figure:
    burnt_t = work.ledger.cell(AREA, "fires", fire, "area_ha", **fire_scope(fire)) * burnt_t_ha(work, fire)
    if work.rules.conservation and work.rules.conservation.fires == "released_carbon":
        emitted = released_carbon_tco2e(burnt_t, work.carbon_fraction())
    else:
        emitted = gases_tco2e(burnt_t, gas_factors(work, fire), work.gwp("CH4"), work.gwp("N2O"))
    return work.ledger.step(_BIOMASS, emitted, **fire_scope(fire))


def soil_fire(work: Working, fire: Record) -> list[Figure]:
    """BCR0007 Eq. 17 and 22; empty unless drained organic soil burnt."""
    if fire["soil_burnt_t_ha"]:
        require_cells("fires", fire, PURPOSE, "drained_organic_ha")
    if not fire["drained_organic_ha"]:
        return []
    if fire["drained_organic_ha"] > fire["area_ha"]:
        raise Refusal([_SOIL_OVER_AREA.on_record(fire, "fires", "drained_organic_ha")])
    scope, ledger = fire_scope(fire), work.ledger
    if fire["soil_burnt_t_ha"] is None:
        usual_t_ha = _SOIL_BURNT_T_HA.get(fire["kind"], _SOIL_BURNT_ON_PURPOSE_T_HA)
        burnt = ledger.default(_SOIL_BURNT, usual_t_ha, WETLANDS_SUPPLEMENT, cells("fires", fire, "kind"), **scope)
    else:
        burnt = ledger.cell(_SOIL_BURNT, "fires", fire, "soil_burnt_t_ha", **scope)
    carbon = ledger.default(_SOIL_GAS, _SOIL_CO2_C_G_KG, WETLANDS_SUPPLEMENT, gas="CO2-C")
    methane = ledger.default(_SOIL_GAS, _SOIL_CH4_G_KG, WETLANDS_SUPPLEMENT, gas="CH4")
    burnt_t = ledger.cell(_SOIL_AREA, "fires", fire, "drained_organic_ha", **scope) * burnt
    return [ledger.step(_SOIL, burnt_t * (carbon * CO2_PER_C + methane * work.gwp("CH4")) / KG_PER_TONNE, **scope)]


def fires_of_period(work: Working, stratum: Record, counted_from: dt.date) -> list[Record]:
    """Those that the methodology counts; the others become findings."""
    counted: list[Record] = []
    has_baseline_fires = work.rules.conservation is not None and work.rules.conservation.baseline_fires
    for fire in work.events("fires", stratum):
        if fire["date"] < work.period.start and not work.is_first_period_of(stratum):
            continue
        if fire["date"] < counted_from:
            work.findings.append(FIRE_NOT_COUNTED.on_record(fire, "fires", "date", why=_BEFORE_START))
        elif fire["scenario"] == "baseline" and not has_baseline_fires:
            why = _NO_BASELINE_FIRES.format(name=work.rules.name)
            work.findings.append(FIRE_NOT_COUNTED.on_record(fire, "fires", "scenario", why=why))
        else:
            counted.append(fire)
    return counted


def fires_in_conservation(work: Working, stratum: Record, counted_from: dt.date) -> tuple[list[Figure], list[Figure]]:
    """Emissions in the baseline, and in the project."""
    emitted: dict[str, list[Figure]] = {"baseline": [], "project": []}
    for fire in fires_of_period(work, stratum, counted_from):
        with work.going_on():
            for part in (biomass_fire(work, fire), *soil_fire(work, fire)):
                emitted[fire["scenario"]].append(part)
                work.timing.falls_in(fire["date"].year, part if fire["scenario"] == "baseline" else -part)
    return emitted["baseline"], emitted["project"]
