"""What a cleared hectare of each stratum emits (rulings C1 and C2)."""

import math
from dataclasses import dataclass, replace

import polars as pl

from ...schema.findings import Check, Refusal
from ...schema.text import Text
from ...schema.trace import Sample
from ...schema.vocabulary import POOLS
from ..estimates import (
    half_width_tc_ha,
    is_imprecise,
    lower_limit_if_imprecise,
    plot_mean,
    pools_label,
    scope_of,
    uncertainty_pct,
)
from ..figure import CO2_PER_C, Figure, larger, smaller, total, where
from ..ledger import Record, Term
from ..soil_defaults import (
    REFERENCE_DEPTH_CM,
    REFERENCE_TC_HA,
    REFERENCE_UNCERTAINTY_PCT,
    reference_rulings,
    soil_type_of,
)
from ..stocks import is_measured
from ..water import baseline_drained_ha
from ..working import Precision, Working, cells
from .cover import conservation_rules

# fmt: off
_PUBLISHED = Term("factors.published_tc_ha", "factors", "c", "t C/ha",
                  "Published carbon stock", "Existencia de carbono publicada")
_PUBLISHED_UNCERTAINTY = Term("factors.published_uncertainty_pct", "factors", "u", "%",
                              "Uncertainty of the published stock", "Incertidumbre de la existencia publicada")
_UNCERTAINTY = Term("factors.uncertainty_pct", "factors", "u", "%", "Uncertainty at 95%", "Incertidumbre al 95 %")
_COUNTED = Term("factors.counted_tc_ha", "factors", "c′", "t C/ha",
                "Stock after the uncertainty discount", "Existencia tras el descuento por incertidumbre", "C1")
_UNIT_AREA = Term("factors.unit_area_ha", "parameters", "A_u", "ha",
                  "Area of the soil unit", "Área de la unidad de suelo")
_UNITS = Term("factors.units_tc_ha", "factors", "c′_soil", "t C/ha",
              "Soil stock over the mapping units", "Existencia del suelo en las unidades cartográficas", "C9")
_CONVERTED = Term("factors.converted_tc_ha", "factors", "c_conv", "t C/ha",
                  "Deep soil carbon of converted land", "Carbono profundo del suelo transformado")
_CONVERTED_UNCERTAINTY = Term("factors.converted_uncertainty_pct", "factors", "u_conv", "%",
                              "Uncertainty of converted land's stock",
                              "Incertidumbre de la existencia del suelo transformado")
_DEEP = Term("factors.deep_tc_ha", "factors", "c′_deep", "t C/ha",
             "Soil stock less converted land's deep carbon",
             "Existencia del suelo menos el carbono profundo del suelo transformado", "C2 C10")
_SOIL = Term("factors.soil_tco2e_ha", "factors", "EF_soil", "t CO2e/ha",
             "Soil emission of a cleared hectare", "Emisión del suelo por hectárea transformada", "C2")
_DRAINED_SOIL = Term("factors.drained_soil_tco2e_ha", "factors", "EF_drained", "t CO2e/ha",
                     "Soil emission that the baseline counts through drainage instead",
                     "Emisión del suelo que la línea base cuenta por el drenaje", "W3")
_EMISSION = Term("factors.emission_tco2e_ha", "factors", "EF", "t CO2e/ha",
                 "Emission factor", "Factor de emisión", "C1")
# fmt: on

_NO_DATA = Check(
    "pool_without_data",
    "warning",
    Text(
        'Stratum "{stratum}" has no factor and no plots of the baseline campaign for {pool}, which counts as zero '
        "(ruling C1).",
        'El estrato "{stratum}" no tiene factor ni parcelas de la campaña de línea base para {pool}, que cuenta como '
        "cero (criterio C1).",
    ),
    Text(
        "Measure the pool there or add a row to factors; accept this warning if the stratum has none.",
        "Mida el depósito allí o agregue una fila a factores; acepte esta advertencia si el estrato no lo tiene.",
    ),
)
_NO_SOIL = Check(
    "soil_without_data",
    "error",
    Text(
        'Stratum "{stratum}" has no soil carbon: no factor, and no cores in carbon.baseline_campaign (ruling C1).',
        'El estrato "{stratum}" no tiene carbono del suelo: ni factor, ni núcleos en carbon.baseline_campaign '
        "(criterio C1).",
    ),
    Text(
        "Add cores or a row of factors. BCR0003 also takes its Table 3, to 30 cm, where that has the stratum's "
        "climate and soil_type.",
        "Agregue núcleos o una fila de factores. BCR0003 también admite su Tabla 3, hasta 30 cm, si trae el clima y "
        "el tipo de suelo del estrato.",
    ),
)
_DEFAULT_SOIL = Check(
    "default_soil_factor",
    "warning",
    Text(
        'Soil of "{stratum}" is BCR0003 Table 3\'s {stock} t C/ha. The table gives it 95% uncertainty, so a twentieth '
        "of it counts (ruling C11).",
        'El suelo de "{stratum}" toma las {stock} t C/ha de la Tabla 3 de BCR0003. La tabla le da 95 % de '
        "incertidumbre, así que cuenta la vigésima parte (criterio C11).",
    ),
    Text(
        "Sample the soil, or add a better-known value to factors.",
        "Muestree el suelo, o agregue a factores un valor más preciso.",
    ),
)
_NO_CONVERTED = Check(
    "converted_soil_missing",
    "error",
    Text(
        'Below 30 cm BCR0003 counts only the difference from converted land, which "{stratum}" lacks (ruling C2).',
        'Bajo los 30 cm BCR0003 solo cuenta la diferencia con el suelo transformado, que falta para "{stratum}" '
        "(criterio C2).",
    ),
    Text(
        "Add the stratum to converted_soil, or set carbon.soil_depth_cm = 30.",
        "Agregue el estrato a suelo transformado, o defina carbon.soil_depth_cm = 30.",
    ),
)
_UNITS_AREA = Check(
    "soil_units_area",
    "error",
    Text(
        'The soil units of "{stratum}" add up to {units_ha} ha, and the stratum is {stratum_ha} ha.',
        'Las unidades de suelo de "{stratum}" suman {units_ha} ha, y el estrato mide {stratum_ha} ha.',
    ),
    Text("Make them agree to 0.1%.", "Haga que coincidan al 0,1 %."),
)
_NO_UNIT = Check(
    "soil_unit_unknown",
    "error",
    Text(
        'Plot "{plot}" has soil cores, but none of its stratum\'s soil units: {units}.',
        'La parcela "{plot}" tiene núcleos de suelo, pero ninguna de las unidades de suelo de su estrato: {units}.',
    ),
    Text("Enter its soil_unit.", "Escriba su unidad de suelo."),
)


@dataclass(frozen=True)
class Pair:
    """A value after the uncertainty discount, and before it."""

    counted: Figure
    mean: Figure


@dataclass(frozen=True)
class EmissionFactors:
    """In t CO2e for each hectare cleared."""

    whole: Pair
    soil: Pair | None
    """The soil's part of `whole`: one year's release."""
    drained_soil: Figure | None
    """The part of `soil` that the baseline leaves out (ruling W3)."""


def emission_factors(work: Working, stratum: Record) -> EmissionFactors:
    name = stratum["stratum"]
    biomass: list[Pair] = []
    soil = None
    for pool, label in POOLS.items():
        if not work.counts(pool):
            continue
        with work.going_on():
            if pool == "soil":
                soil = _soil_emission(work, stratum)
            elif stock := _published(work, name, pool) or _measured(work, name, pool):
                biomass.append(stock)
            else:
                work.findings.append(_NO_DATA.on_record(stratum, "strata", "stratum", pool=label))
    counted = [total(stock.counted for stock in biomass) * CO2_PER_C, *([soil.counted] if soil else [])]
    mean = [total(stock.mean for stock in biomass) * CO2_PER_C, *([soil.mean] if soil else [])]
    whole = _steps(work, _EMISSION, total(counted), total(mean), stratum=name)
    return EmissionFactors(whole, soil, _drained_soil(work, stratum, soil))


def _steps(work: Working, term: Term, counted: Figure, mean: Figure, **scope: str) -> Pair:
    undiscounted = replace(
        term,
        name=term.name.replace("factors.", "factors.mean_"),
        symbol=term.symbol.replace("′", "") + ("" if "′" in term.symbol else ",m" if "_" in term.symbol else "_m"),
        en=f"{term.en}, undiscounted",
        es=f"{term.es}, sin descuento",
    )
    return Pair(work.ledger.step(term, counted, **scope), work.ledger.step(undiscounted, mean, **scope))


def _discounted(work: Working, mean: Figure, half_width: Figure, uncertainty: Figure, **scope: str) -> Pair:
    names = " / ".join(scope[key] for key in ("stratum", "soil_unit", "depths") if key in scope)
    subject = Text.verbatim("{pool} ({names})").format(pool=pools_label([scope["pool"]]), names=names)
    work.precisions.append(Precision(subject, uncertainty.value))
    return Pair(work.ledger.step(_COUNTED, lower_limit_if_imprecise(mean, half_width, uncertainty), **scope), mean)


def _published(work: Working, stratum: str, pool: str) -> Pair | None:
    for row in work.rows("factors", stratum=stratum, pool=pool):
        scope = {"stratum": stratum, "pool": pool}
        mean = work.ledger.cell(_PUBLISHED, "factors", row, "carbon_tc_ha", **scope)
        if row["national_inventory"] and conservation_rules(work).national_inventory_exempt:
            return Pair(work.ledger.step(_COUNTED, mean, "C12", **scope), mean)
        uncertainty = work.ledger.cell(_PUBLISHED_UNCERTAINTY, "factors", row, "uncertainty_pct", **scope)
        return _discounted(work, mean, mean * uncertainty / 100, uncertainty, **scope)
    return None


def _measured(work: Working, stratum: str, pool: str, **narrowed: object) -> Pair | None:
    campaign = work.settings.carbon.baseline_campaign
    if not is_measured(work, campaign, stratum, pool):
        return None
    sample = Sample.model_validate({"campaign": campaign, "stratum": stratum, "pools": (pool,), **narrowed})
    mean, half_width = plot_mean(work, sample).mean, half_width_tc_ha(work, sample)
    scope = {key: part for key, part in scope_of(sample).items() if key != "campaign"}
    uncertainty = work.ledger.step(_UNCERTAINTY, uncertainty_pct(mean, half_width), **scope)
    return _discounted(work, mean, half_width, uncertainty, **scope)


def _soil_emission(work: Working, stratum: Record) -> Pair | None:
    rules, name = conservation_rules(work), stratum["stratum"]
    published = _published(work, name, "soil")
    stock = published or _measured_soil(work, stratum)
    is_deep = rules.deep_soil_by_difference and work.settings.carbon.soil_depth_cm > REFERENCE_DEPTH_CM
    if stock and is_deep:
        topsoil = None if published else _measured_soil(work, stratum, depths_cm=((0, REFERENCE_DEPTH_CM),))
        stock = _less_converted(work, stratum, stock, topsoil)
    stock = stock or _default_soil(work, stratum)
    if stock is None:
        if (
            work.rules.water == "all_gases"
            and soil_type_of(stratum) == "organic"
            and work.events("water_regime", stratum)
        ):
            return None
        raise Refusal([_NO_SOIL.on_record(stratum, "strata", "stratum")])

    def released(stock_tc_ha: Figure) -> Figure:
        return (stock_tc_ha / rules.soil_release_years if rules.soil_release_years > 1 else stock_tc_ha) * CO2_PER_C

    return _steps(work, _SOIL, released(stock.counted), released(stock.mean), stratum=name)


def _drained_soil(work: Working, stratum: Record, soil: Pair | None) -> Figure | None:
    if soil is None or (drained_ha := baseline_drained_ha(work, stratum)) is None:
        return None
    share = smaller(drained_ha / work.area_ha(stratum), 1)
    return work.ledger.step(_DRAINED_SOIL, soil.counted * share, stratum=stratum["stratum"])


def _measured_soil(work: Working, stratum: Record, depths_cm: tuple[tuple[int, int]] | None = None) -> Pair | None:
    name, campaign = stratum["stratum"], work.settings.carbon.baseline_campaign
    units = work.rows("soil_units", stratum=name)
    if not units or campaign is None or not work.samples.has(campaign, name, "soil"):
        return _measured(work, name, "soil", depths_cm=depths_cm)
    units_ha, unit_names = math.fsum(unit["area_ha"] for unit in units), [unit["soil_unit"] for unit in units]
    if not math.isclose(units_ha, stratum["area_ha"], rel_tol=1e-3):
        areas = {"units_ha": units_ha, "stratum_ha": stratum["area_ha"]}
        raise Refusal([_UNITS_AREA.on_record(units[0], "soil_units", "area_ha", **areas)])
    cored = work.samples.plots(campaign, name).join(work.samples.layers(campaign, name), on="plot", how="semi")
    if (unplaced := cored.filter(~pl.col("soil_unit").is_in(unit_names).fill_null(False))).height:
        raise Refusal(_NO_UNIT.on_rows(unplaced, "plots", "soil_unit", units=unit_names))

    areas_ha = [
        work.ledger.cell(_UNIT_AREA, "soil_units", unit, "area_ha", stratum=name, soil_unit=unit["soil_unit"])
        for unit in units
    ]
    stocks = [_measured(work, name, "soil", depths_cm=depths_cm, soil_unit=unit) for unit in unit_names]
    weighted = [(area_ha, stock) for area_ha, stock in zip(areas_ha, stocks, strict=True) if stock]
    counted = total(area_ha * stock.counted for area_ha, stock in weighted) / total(areas_ha)
    mean = total(area_ha * stock.mean for area_ha, stock in weighted) / total(areas_ha)
    depths = {"depths": f"0–{REFERENCE_DEPTH_CM} cm"} if depths_cm else {}
    return _steps(work, _UNITS, counted, mean, stratum=name, **depths)


def _less_converted(work: Working, stratum: Record, whole: Pair, topsoil: Pair | None) -> Pair:
    name = stratum["stratum"]
    rows = work.rows("converted_soil", stratum=name)
    if not rows:
        raise Refusal([_NO_CONVERTED.in_settings("carbon.soil_depth_cm", stratum=name)])
    converted = work.ledger.cell(_CONVERTED, "converted_soil", rows[0], "carbon_tc_ha", stratum=name)
    uncertainty = work.ledger.cell(_CONVERTED_UNCERTAINTY, "converted_soil", rows[0], "uncertainty_pct", stratum=name)
    upper_limit = where(is_imprecise(uncertainty), converted * (1 + uncertainty / 100), converted)
    counted = larger(whole.counted - upper_limit, topsoil.counted if topsoil else 0)
    return _steps(work, _DEEP, counted, larger(whole.mean - converted, topsoil.mean if topsoil else 0), stratum=name)


def _default_soil(work: Working, stratum: Record) -> Pair | None:
    stock_tc_ha = REFERENCE_TC_HA.get((stratum["climate"], soil_type_of(stratum) or ""))
    applies = conservation_rules(work).default_soil and work.settings.carbon.soil_depth_cm >= REFERENCE_DEPTH_CM
    if not applies or stock_tc_ha is None or stratum["climate"] == "tropical_montane":
        return None
    scope, source = {"stratum": stratum["stratum"], "pool": "soil"}, "BCR0003 Table 3"
    chosen_by = cells("strata", stratum, "climate", "soil_type", "usda_order")
    mean = work.ledger.default(_PUBLISHED, stock_tc_ha, source, chosen_by, reference_rulings(stratum), **scope)
    uncertainty = work.ledger.default(_PUBLISHED_UNCERTAINTY, REFERENCE_UNCERTAINTY_PCT, source, (), "C11", **scope)
    work.findings.append(_DEFAULT_SOIL.on_record(stratum, "strata", "soil_type", stock=stock_tc_ha))
    return _discounted(work, mean, mean * uncertainty / 100, uncertainty, **scope)
