"""Baseline removals, displaced farming and lost wetland (rulings R8 and R14)."""

import math
from itertools import pairwise

from ...schema.findings import Check, Refusal
from ...schema.text import Text
from ...schema.trace import Sample
from ..estimates import discount_share_pct, statistic_of
from ..figure import CO2_PER_C, Figure, larger, total
from ..ledger import Record, Term, cell_of
from ..requirements import require_cells
from ..working import Working, event_name
from .burning import BASELINE_EARNS_NOTHING
from .land import Land, lost_area_ha

# AR-TOOL15's constants. The first allows for dead wood and litter.
_WITH_DEAD_MATTER, _TREE_ROOT_RATIO, _SHRUB_ROOT_RATIO, _CARBON_FRACTION = 1.1, 0.25, 0.40, 0.47

# fmt: off
_GROWTH = Term("baseline_removals.growth_tc_ha_yr", "restoration", "g", "t C/ha/yr",
               "Growth without the project", "Crecimiento sin el proyecto")
_GROWTH_UNCERTAINTY = Term("baseline_removals.uncertainty_pct", "restoration", "u_g", "%",
                           "Uncertainty of that growth", "Incertidumbre de ese crecimiento")
_GROWTH_SHARE = Term("baseline_removals.discount_share_pct", "restoration", "d_g", "%",
                     "Share of the half-width added", "Parte del semiancho que se suma")
_GROWTH_YEARS = Term("baseline_removals.years", "restoration", "t_b", "yr",
                     "Time at that growth", "Tiempo con ese crecimiento")
_REMOVALS = Term("baseline_removals.removals_tco2e", "restoration", "ΔC_BSL,i", "t CO2e",
                 "Removals without the project", "Remociones sin el proyecto", "R8")
_DISPLACEMENT_CELLS = {
    "area_ha": Term("displacement.area_ha", "restoration", "A_disp", "ha",
                    "Area that the activity leaves", "Área que deja la actividad"),
    "tree_biomass_t_ha": Term("displacement.tree_biomass_t_ha", "restoration", "b_tree", "t/ha",
                              "Tree biomass of the receiving land", "Biomasa de árboles del terreno receptor"),
    "shrub_biomass_t_ha": Term("displacement.shrub_biomass_t_ha", "restoration", "b_shrub", "t/ha",
                               "Shrub biomass of the receiving land", "Biomasa de arbustos del terreno receptor"),
    "soil_reference_tc_ha": Term("displacement.soil_reference_tc_ha", "restoration", "SOC_REF", "t C/ha",
                                 "Reference soil carbon of the receiving land",
                                 "Carbono de referencia del suelo receptor"),
    "factor_before": Term("displacement.factor_before", "restoration", "f_before", "",
                          "Soil factor before the move", "Factor del suelo antes del traslado"),
    "factor_after": Term("displacement.factor_after", "restoration", "f_after", "",
                         "Soil factor after the move", "Factor del suelo después del traslado"),
}
_DISPLACED_BIOMASS = Term("displacement.biomass_tc_ha", "restoration", "Δc_B", "t C/ha",
                          "Biomass carbon lost there", "Carbono de la biomasa que se pierde allí")
_DISPLACED_SOIL = Term("displacement.soil_tc_ha", "restoration", "Δc_S", "t C/ha",
                       "Soil carbon lost there", "Carbono del suelo que se pierde allí")
_DISPLACED = Term("displacement.leakage_tco2e", "restoration", "LK_AGRIC", "t CO2e",
                  "Leakage from displaced farming", "Fugas por desplazamiento agropecuario", "R8")
_STATED_CARBON = Term("wetland_loss.carbon_tc_ha", "restoration", "c_stated", "t C/ha",
                      "Carbon stated for the lost land", "Carbono declarado del área perdida")
_LOST_CARBON = Term("wetland_loss.lost_tc_ha", "restoration", "c_lost", "t C/ha",
                    "Carbon on the lost land", "Carbono del área perdida")
_LOST = Term("wetland_loss.emissions_tco2e", "restoration", "E_ch", "t CO2e",
             "Emissions from lost wetland", "Emisiones por pérdida de humedal", "R14")
# fmt: on

_DISPLACEMENT = Text("leakage by AR-TOOL15", "las fugas según AR-TOOL15")
_DRAINS = Check(
    "displacement_drains_wetland",
    "error",
    Text(
        "This move drains a wetland, so AR-TOOL15 does not apply and its leakage cannot be worked out.",
        "Este traslado drena un humedal, así que AR-TOOL15 no aplica y no se pueden calcular sus fugas.",
    ),
    Text(
        "Check the cell. If it is right, ask the registry how to proceed.",
        "Revise la celda. Si es correcta, consulte al registro.",
    ),
)
_CROPS_NOT_EXEMPT = Check(
    "exemption_not_for_crops",
    "error",
    Text(
        "The exemptions of BCR0001 15.3 are for grazing alone.",
        "Las exenciones de BCR0001 15.3 son solo para el pastoreo.",
    ),
    Text(
        "Clear this cell, and describe the land that receives the crop.",
        "Borre esta celda, y describa el terreno que recibe el cultivo.",
    ),
)
_LOSS_OVER_STRATUM = Check(
    "wetland_loss_over_stratum",
    "error",
    Text(
        'Stratum "{stratum}" has lost {lost_ha} ha in all, more than its {stratum_ha} ha.',
        'El estrato "{stratum}" ha perdido {lost_ha} ha en total, más que sus {stratum_ha} ha.',
    ),
    Text("Each row holds only the area newly lost.", "Cada fila lleva solo el área recién perdida."),
)


def _of_period(work: Working, table: str, stratum: Record) -> list[Record]:
    is_first = work.is_first_period_of(stratum)
    return [row for row in work.events(table, stratum) if is_first or row["date"] >= work.period.start]


def baseline_growth_tc_ha_yr(work: Working, row: Record) -> Figure:
    """A row's growth, raised for its uncertainty by BCR0001 Table 4."""
    scope = {"stratum": row["stratum"], "pool": row["pool"], "from": str(row["date"])}
    growth = work.ledger.cell(_GROWTH, "baseline_removals", row, "growth_tc_ha_yr", **scope)
    uncertainty = work.ledger.cell(_GROWTH_UNCERTAINTY, "baseline_removals", row, "uncertainty_pct", **scope)
    return growth * (
        1 + work.ledger.step(_GROWTH_SHARE, discount_share_pct(uncertainty), **scope) / 100 * uncertainty / 100
    )


def baseline_removals(work: Working, stratum: Record) -> list[Figure]:
    rows = work.events("baseline_removals", stratum)
    removals: list[Figure] = []
    for pool in sorted({row["pool"] for row in rows}):
        for row, following in pairwise(
            [*(row for row in rows if row["pool"] == pool), {"date": work.period.day_after}]
        ):
            start = max(row["date"], work.period.start, work.joined_on(stratum))
            if start < following["date"]:
                scope = {"stratum": row["stratum"], "pool": pool, "from": str(row["date"])}
                dated = cell_of("baseline_removals", row, "date")
                years = work.years_between(_GROWTH_YEARS, start, following["date"], dated, **scope)
                removed = CO2_PER_C * work.area_ha(stratum) * baseline_growth_tc_ha_yr(work, row) * years
                removals.append(work.ledger.step(_REMOVALS, removed, **scope))
    return removals


def displacement_leakage(work: Working, stratum: Record) -> list[Figure]:
    leakage: list[Figure] = []
    for row in _of_period(work, "displacement", stratum):
        with work.going_on():
            leakage.append(displaced_tco2e(work, row))
    return leakage


def displaced_tco2e(work: Working, row: Record) -> Figure:
    """One move, by AR-TOOL15."""
    ledger, scope = work.ledger, {"stratum": row["stratum"], "parcel": event_name(row, "parcel")}

    def given(*columns: str) -> list[Figure]:
        require_cells("displacement", row, _DISPLACEMENT, *columns)
        return [ledger.cell(_DISPLACEMENT_CELLS[column], "displacement", row, column, **scope) for column in columns]

    if row["drains_wetland"]:
        raise Refusal([_DRAINS.on_record(row, "displacement", "drains_wetland")])
    if row["exemption"]:
        if row["activity"] != "grazing":
            raise Refusal([_CROPS_NOT_EXEMPT.on_record(row, "displacement", "exemption")])
        return ledger.default(_DISPLACED, 0, "BCR0001 15.3", [cell_of("displacement", row, "exemption")], **scope)
    area_ha, trees, shrubs = given("area_ha", "tree_biomass_t_ha", "shrub_biomass_t_ha")
    biomass = _WITH_DEAD_MATTER * (trees + trees * _TREE_ROOT_RATIO) + (shrubs + shrubs * _SHRUB_ROOT_RATIO)
    lost = [ledger.step(_DISPLACED_BIOMASS, biomass * _CARBON_FRACTION, **scope)]
    if row["activity"] == "cropping":
        reference, before, after = given("soil_reference_tc_ha", "factor_before", "factor_after")
        lost.append(ledger.step(_DISPLACED_SOIL, larger(reference * (before - after), 0), **scope))
    return ledger.step(_DISPLACED, CO2_PER_C * area_ha * total(lost), **scope)


def wetland_loss(work: Working, land: Land, stratum: Record) -> list[Figure]:
    """The project's emissions. The baseline's are written down, and earn nothing."""
    name = stratum["stratum"]
    in_project = [row for row in work.events("wetland_loss", stratum) if row["scenario"] == "project"]
    if (lost_ha := math.fsum(row["area_ha"] for row in in_project)) > stratum["area_ha"]:
        areas = {"lost_ha": lost_ha, "stratum_ha": stratum["area_ha"]}
        raise Refusal([_LOSS_OVER_STRATUM.on_record(in_project[-1], "wetland_loss", "area_ha", **areas)])
    emitted: list[Figure] = []
    for row in _of_period(work, "wetland_loss", stratum):
        scope = {"stratum": name, "date": str(row["date"]), "scenario": row["scenario"]}
        pools = work.settings.carbon.pools
        measured = [pool for pool in pools if work.samples.has(land.closing, name, pool)]
        samples = [Sample(campaign=land.closing, stratum=name, pools=(pool,)) for pool in sorted(measured)]
        closing_tc_ha = total(statistic_of(work, each, "mean") for each in samples)
        if row["carbon_tc_ha"] is None and len(measured) == len(pools):
            carbon = work.ledger.step(_LOST_CARBON, closing_tc_ha, **scope)
        else:
            purpose = Text(
                "a stratum where not every chosen pool is measured", "un estrato donde no se miden todos los depósitos"
            )
            require_cells("wetland_loss", row, purpose, "carbon_tc_ha")
            carbon = work.ledger.cell(_STATED_CARBON, "wetland_loss", row, "carbon_tc_ha", **scope)
            # The period's change credits the lost land up to the closing stock, so no less may be charged.
            if measured and row["scenario"] == "project":
                carbon = work.ledger.step(_LOST_CARBON, larger(carbon, closing_tc_ha), **scope)
        lost = work.ledger.step(_LOST, CO2_PER_C * lost_area_ha(work, row) * carbon, **scope)
        if row["scenario"] == "project":
            emitted.append(lost)
        else:
            work.findings.append(BASELINE_EARNS_NOTHING.on_record(row, "wetland_loss", "scenario"))
    return emitted
