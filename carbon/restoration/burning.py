"""Fires in restoration strata (ruling R7), by AR-TOOL08 where the methodology names it."""

import datetime as dt
import math

from ...schema.findings import Check
from ...schema.text import Text
from ...schema.trace import Sample
from ..calendar import instant
from ..estimates import statistic_of
from ..figure import CO2_PER_C, Figure, total
from ..fires import (
    AREA,
    COMBUSTION,
    FIRE_NOT_COUNTED,
    FUEL,
    PURPOSE,
    biomass_fire,
    fire_scope,
    fires_of_period,
    gas_factors,
    gases_tco2e,
    soil_fire,
)
from ..ledger import Record, Term
from ..requirements import require_cells, required_setting
from ..working import Working, cells
from .defaults import dead_matter_factor_pct, forest_biomass_t_ha
from .land import Land

# The tool's own constants, whatever the project's settings say.
_GWP_CH4, _GWP_N2O, _CARBON_FRACTION, _NON_CO2_SHARE, _SHRUB_FOREST_RATIO = 21, 310, 0.50, 0.07, 0.10
_MIN_BURNT_SHARE = 0.05
_RESIDUE_SHARE = {"tropical": 0.25, "temperate": 0.10, "boreal": 0.10}
_TOOL = "AR-TOOL08 v04.0.0"

# fmt: off
_TREE_BIOMASS = Term("fires.tree_biomass_t_ha", "fires", "b_tree", "t/ha",
                     "Tree biomass at the last verification", "Biomasa de árboles en la última verificación")
_SHRUB_COVER = Term("fires.shrub_cover_pct", "fires", "CC", "%",
                    "Shrub cover before burning", "Cobertura de arbustos antes de la quema")
_HARVESTED = Term("fires.harvested_t", "fires", "B_h", "t", "Biomass harvested", "Biomasa cosechada")
_RESIDUE = Term("fires.residue_share", "fires", "f_BL", "", "Share left as residue", "Parte que queda como residuo")
_EMITTED = Term("fires.tool_tco2e", "fires", "GHG_E", "t CO2e",
                "CH4 and N2O from burning", "CH4 y N2O de la quema", "R7 R10")
# fmt: on

_TOO_SMALL = Text(
    "AR-TOOL08 counts fires over {minimum} ha, once they cover 5% of the restoration area in a year.",
    "AR-TOOL08 cuenta los incendios de más de {minimum} ha, cuando suman el 5 % del área de restauración en un año.",
)
_FIRST_VERIFICATION = Text(
    "AR-TOOL08 counts no forest fire before the first verification. The trees lost show in the inventory.",
    "AR-TOOL08 no cuenta incendios forestales antes de la primera verificación. Los árboles perdidos se ven en el "
    "inventario.",
)
_USUAL_PRACTICE = Text(
    "burning was the usual practice there (AR-TOOL08).", "la quema era allí la práctica habitual (AR-TOOL08)."
)
BASELINE_EARNS_NOTHING = Check(
    "baseline_event_earns_nothing",
    "note",
    Text(
        "This baseline event is reported, and earns nothing: BCR0007 Eq. 24 does not carry it into the net (ruling "
        "R11).",
        "Este evento de línea base se informa y no genera créditos: la Ec. 24 de BCR0007 no lo lleva al neto "
        "(criterio R11).",
    ),
    Text("Nothing needs to change.", "No hay que cambiar nada."),
)


def default_combustion_factor(biome: str, age_years: float) -> float:
    if biome != "tropical":
        return 0.45 if biome == "temperate" else 0.40
    # The tool has no value below three years; the highest serves (ruling R10).
    bands = ((3, 0.67), (6, 0.46), (11, 0.67), (18, 0.50))
    return next((factor for below_years, factor in bands if age_years < below_years), 0.32)


def restoration_fires(work: Working, land: Land) -> list[Figure]:
    """The project's emissions, in t CO2e."""
    emitted: list[Figure] = []
    start = work.settings.project.start_date
    for stratum in land.strata:
        by_tool = work.rules.restoration.fires == "burning_tool"
        fires = fires_of_period(work, stratum, start)
        late = _counted_late(work, land, stratum) if by_tool and not work.is_first_period_of(stratum) else []
        for fire in [*late, *fires]:
            with work.going_on():
                parts = _by_tool(work, land, stratum, fire) if by_tool else [biomass_fire(work, fire)]
                parts += soil_fire(work, fire) if fire in fires else []
                if fire["scenario"] == "baseline":
                    work.findings.append(BASELINE_EARNS_NOTHING.on_record(fire, "fires", "scenario"))
                    continue
                emitted += parts
                for part in parts:
                    work.timing.falls_in(max(fire["date"], work.period.start).year, -part)
    return emitted


def _is_significant(work: Working, land: Land, fire: Record, by: dt.date) -> bool:
    """Whether the fire met the tool's two thresholds, going by the fires of its year up to a day."""
    minimum_ha, start = work.settings.site.minimum_forest_ha, work.settings.project.start_date
    begun = [stratum for stratum in land.strata if work.joined_on(stratum) <= max(by, fire["date"])]
    of_year = [
        other["area_ha"]
        for stratum in begun
        for other in work.events("fires", stratum)
        if other["scenario"] == "project" and other["date"].year == fire["date"].year and start <= other["date"] <= by
    ]
    burnt_ha = math.fsum(area_ha for area_ha in of_year if area_ha > minimum_ha)
    restored_ha = math.fsum(stratum["area_ha"] for stratum in begun)
    return fire["area_ha"] > minimum_ha and round(burnt_ha - _MIN_BURNT_SHARE * restored_ha, 9) >= 0


def _counted_late(work: Working, land: Land, stratum: Record) -> list[Record]:
    """Fires of the year in which the period opens that were too few to count when the last one closed."""
    day_before = work.period.start - dt.timedelta(days=1)
    return [
        fire
        for fire in work.events("fires", stratum)
        if fire["scenario"] == "project"
        and max(work.settings.project.start_date, dt.date(work.period.start.year, 1, 1)) <= fire["date"] <= day_before
        and not _is_significant(work, land, fire, day_before)
        and _is_significant(work, land, fire, work.period.end)
    ]


def _by_tool(work: Working, land: Land, stratum: Record, fire: Record) -> list[Figure]:
    def not_counted(why: Text) -> list[Figure]:
        work.findings.append(FIRE_NOT_COUNTED.on_record(fire, "fires", "area_ha", why=why))
        return []

    ledger, scope = work.ledger, fire_scope(fire)
    if not _is_significant(work, land, fire, work.period.end):
        return not_counted(_TOO_SMALL.format(minimum=work.settings.site.minimum_forest_ha))
    if fire["kind"] == "harvest_residue":
        require_cells("fires", fire, PURPOSE, "harvested_t")
        share = ledger.default(_RESIDUE, _RESIDUE_SHARE[_biome(work)], _TOOL)
        emitted = _of_carbon(ledger.cell(_HARVESTED, "fires", fire, "harvested_t", **scope) * share)
    elif fire["kind"] == "site_preparation":
        if fire["usual_practice"]:
            return not_counted(_USUAL_PRACTICE)
        require_cells("fires", fire, PURPOSE, "fuel_t_ha", "shrub_cover_pct")
        biomass = ledger.cell(FUEL, "fires", fire, "fuel_t_ha", **scope)
        if fire["shrub_cover_pct"]:
            cover_pct = ledger.cell(_SHRUB_COVER, "fires", fire, "shrub_cover_pct", **scope)
            biomass += _SHRUB_FOREST_RATIO * forest_biomass_t_ha(work) * cover_pct / 100
        emitted = _of_carbon(ledger.cell(AREA, "fires", fire, "area_ha", **scope) * biomass)
    elif not work.earlier_periods or fire["date"] <= work.earlier_periods[0].end:
        return not_counted(_FIRST_VERIFICATION)
    else:
        emitted = _forest_fire(work, land, stratum, fire)
    return [ledger.step(_EMITTED, emitted, **scope)]


def _biome(work: Working) -> str:
    return required_setting("site.biome", work.settings.site.biome, PURPOSE)


def _of_carbon(biomass_t: Figure) -> Figure:
    return _NON_CO2_SHARE * CO2_PER_C * _CARBON_FRACTION * biomass_t


def _forest_fire(work: Working, land: Land, stratum: Record, fire: Record) -> Figure:
    ledger, scope, name = work.ledger, fire_scope(fire), stratum["stratum"]

    def last_tc_ha(*pools: str) -> list[Figure]:
        measured = [pool for pool in pools if land.opening and work.samples.has(land.opening, name, pool)]
        samples = [Sample(campaign=land.opening or "", stratum=name, pools=(pool,)) for pool in measured]
        return [statistic_of(work, sample, "mean") for sample in samples]

    if fire["fuel_t_ha"] is None and last_tc_ha("trees"):
        fuel = ledger.step(_TREE_BIOMASS, total(last_tc_ha("trees")) / work.carbon_fraction(), **scope)
    else:
        require_cells("fires", fire, PURPOSE, "fuel_t_ha")
        fuel = ledger.cell(FUEL, "fires", fire, "fuel_t_ha", **scope)
    if fire["combustion_factor"] is None:
        require_cells("strata", stratum, PURPOSE, "start_date")
        factor = default_combustion_factor(_biome(work), instant(fire["date"]) - instant(stratum["start_date"]))
        combustion = ledger.default(COMBUSTION, factor, _TOOL, cells("strata", stratum, "start_date"), **scope)
    else:
        combustion = ledger.cell(COMBUSTION, "fires", fire, "combustion_factor", **scope)
    area_ha = ledger.cell(AREA, "fires", fire, "area_ha", **scope)
    emitted = gases_tco2e(area_ha * fuel * combustion, gas_factors(work, fire), _GWP_CH4, _GWP_N2O)

    dead_tc_ha: list[Figure] = []
    for pool in filter(work.counts, ("deadwood", "litter")):
        trees = last_tc_ha("trees", "roots") if work.rules.restoration.discount == "share_of_half_width" else []
        dead_tc_ha += last_tc_ha(pool) or ([dead_matter_factor_pct(work, pool) / 100 * total(trees)] if trees else [])
    return emitted + _NON_CO2_SHARE * area_ha * total(dead_tc_ha) * CO2_PER_C if dead_tc_ha else emitted
