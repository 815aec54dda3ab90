"""Default changes in soil carbon (rulings R4 and R6)."""

from dataclasses import dataclass

from ...schema.findings import Check, Refusal
from ...schema.text import Text
from ..calendar import instant, overlap_years
from ..figure import CO2_PER_C, Figure, smaller, where
from ..ledger import Record, Term
from ..requirements import require_cells
from ..soil_defaults import REFERENCE_TC_HA, levels_for, reference_rulings, soil_type_of, stock_change_factor
from ..working import Working, cells
from .land import standing_area_ha

TRANSITION_YEARS = 20
MAX_GAIN_TC_HA_YR = 0.8
FLAT_GAIN_TC_HA_YR = 0.5
DISTURBED_ABOVE_PCT = 10
LOST_BY_DISTURBANCE = 0.1

# fmt: off
_REFERENCE = Term("soil.reference_tc_ha", "soil", "SOC_REF", "t C/ha",
                  "Soil carbon under native vegetation", "Carbono del suelo bajo vegetación nativa")
_FACTORS = {
    "prior_use": Term("soil.land_use_factor", "soil", "f_LU", "", "Land-use factor", "Factor de uso del suelo"),
    "management": Term("soil.management_factor", "soil", "f_MG", "", "Management factor", "Factor de manejo"),
    "input": Term("soil.input_factor", "soil", "f_IN", "", "Input factor", "Factor de insumos"),
}
_DISTURBED = Term("soil.disturbed_pct", "soil", "p", "%", "Soil disturbed", "Suelo perturbado")
_INITIAL = Term("soil.initial_tc_ha", "soil", "SOC_0", "t C/ha",
                "Soil carbon at the start", "Carbono del suelo al inicio")
_LOSS = Term("soil.loss_tc_ha", "soil", "SOC_LOSS", "t C/ha", "Loss from disturbance", "Pérdida por perturbación", "R4")
_RATE = Term("soil.rate_tc_ha_yr", "soil", "dSOC", "t C/ha/yr",
             "Yearly change in soil carbon", "Cambio anual del carbono del suelo")
_YEARS = Term("soil.years", "soil", "t_g", "yr", "Time gaining in the year", "Tiempo de ganancia en el año")
_CHANGE = Term("soil.change_tco2e", "soil", "ΔSOC", "t CO2e",
               "Default change in soil carbon", "Cambio por defecto del carbono del suelo")
# fmt: on

_PURPOSE = Text("default soil carbon", "el carbono del suelo por defecto")
_TWENTY_YEARS = Text(
    "The stratum's twenty years, cut at the vintage", "Los veinte años del estrato, dentro de la vigencia"
)
_NOT_MINERAL = Check(
    "default_soil_not_applicable",
    "warning",
    Text(
        'Stratum "{stratum}" has organic or wetland soil, which gains no default soil carbon (ruling R4).',
        'El estrato "{stratum}" tiene suelo orgánico o de humedal, que no gana carbono por defecto (criterio R4).',
    ),
    Text(
        "Check the soil type. If it is right, accept this warning.",
        "Revise el tipo de suelo. Si es correcto, acepte esta advertencia.",
    ),
)
_NO_REFERENCE = Check(
    "default_soil_missing",
    "error",
    Text(
        "BCR0001 Table 7 has no value for {soil} soil in a {climate} climate.",
        "La Tabla 7 de BCR0001 no tiene valor para suelo {soil} en clima {climate}.",
    ),
    Text("Check both, or take soil out of carbon.pools.", "Revise ambos, o quite el suelo de carbon.pools."),
)
_WRONG_LEVEL = Check(
    "management_not_for_use",
    "error",
    Text("{management} does not go with {prior_use}.", "{management} no corresponde a {prior_use}."),
    Text("Choose one of: {levels}.", "Elija uno de: {levels}."),
)


@dataclass(frozen=True)
class SoilPath:
    """How a stratum's soil carbon moves by default."""

    rate_tc_ha_yr: Figure
    gaining: tuple[float, float]
    """The instants between which the rate holds."""
    loss_tc_ha: Figure | None
    """Falls on the stratum's start."""


def soil_path(work: Working, stratum: Record) -> SoilPath | None:
    """None where the methodology has no default for the stratum."""
    scope, ledger, soil_type = {"stratum": stratum["stratum"]}, work.ledger, soil_type_of(stratum)
    if work.rules.restoration.default_soil is None:
        return None
    if work.rules.restoration.default_soil == "flat_rate":
        require_cells("strata", stratum, _PURPOSE, "start_date")
        began = instant(stratum["start_date"])
        rate = ledger.default(_RATE, FLAT_GAIN_TC_HA_YR, "BCR0004 16.7.2", (), "R6", **scope)
        return SoilPath(rate, (began, began + TRANSITION_YEARS), None)
    if soil_type in ("organic", "wetland"):
        work.findings.append(_NOT_MINERAL.on_record(stratum, "strata", "soil_type"))
        return None

    needed = ("start_date", "climate", "soil_type", *_FACTORS, "disturbed_pct")
    require_cells("strata", {**stratum, "soil_type": soil_type}, _PURPOSE, *needed)
    reference_tc_ha = REFERENCE_TC_HA.get((stratum["climate"], soil_type or ""))
    if reference_tc_ha is None:
        raise Refusal([_NO_REFERENCE.on_record(stratum, "strata", "soil_type", soil=soil_type)])
    chosen_by = cells("strata", stratum, "climate", "soil_type", "usda_order")
    reference = ledger.default(
        _REFERENCE, reference_tc_ha, "BCR0001 Table 7", chosen_by, reference_rulings(stratum), **scope
    )
    initial = reference
    for column, term in _FACTORS.items():
        factor = stock_change_factor(stratum, column)
        if factor is None:
            levels = levels_for(stratum["prior_use"], column)
            raise Refusal([_WRONG_LEVEL.on_record(stratum, "strata", column, levels=levels)])
        table = "10" if stratum["prior_use"] == "grassland" else "9" if column == "input" else "8"
        rulings = "R12" if stratum["climate"] == "boreal" else ""
        initial *= ledger.default(
            term, factor, f"BCR0001 Table {table}", cells("strata", stratum, column), rulings, **scope
        )
    initial = ledger.step(_INITIAL, initial, **scope)
    disturbed_pct = ledger.cell(_DISTURBED, "strata", stratum, "disturbed_pct", **scope)
    loss = ledger.step(_LOSS, where(disturbed_pct > DISTURBED_ABOVE_PCT, LOST_BY_DISTURBANCE * initial, 0), **scope)
    rate = smaller((reference - (initial - loss)) / TRANSITION_YEARS, MAX_GAIN_TC_HA_YR)
    first_year = stratum["start_date"].year + 1
    return SoilPath(ledger.step(_RATE, rate, "R4 M14", **scope), (first_year, first_year + TRANSITION_YEARS), loss)


def default_soil_change(work: Working, stratum: Record) -> list[Figure]:
    """In t CO2e, one figure for each vintage that has any."""
    path = soil_path(work, stratum)
    if path is None:
        return []
    changes: list[Figure] = []
    # A stratum prepared before the project's start still bears its loss, on the first day (ruling R13).
    joined = work.joined_on(stratum)
    for year, span in work.vintages.items():
        scope = {"stratum": stratum["stratum"], "year": str(year)}
        change_tc_ha = None
        if years := overlap_years(path.gaining, span):
            chosen_by = cells("strata", stratum, "start_date")
            change_tc_ha = path.rate_tc_ha_yr * work.ledger.default(_YEARS, years, _TWENTY_YEARS, chosen_by, **scope)
        is_disturbed = path.loss_tc_ha is not None and joined >= work.period.start and joined.year == year
        if is_disturbed and path.loss_tc_ha is not None:
            change_tc_ha = -path.loss_tc_ha if change_tc_ha is None else change_tc_ha - path.loss_tc_ha
        if change_tc_ha is not None:
            rulings = "R13" if is_disturbed and stratum["start_date"] < joined else ""
            changes.append(
                work.ledger.step(_CHANGE, CO2_PER_C * standing_area_ha(work, stratum) * change_tc_ha, rulings, **scope)
            )
            work.timing.falls_in(year, changes[-1])
    return changes
