"""The change in a measured pool between two campaigns, and its discount (rulings R1, R2 and R5)."""

from dataclasses import dataclass
from typing import get_args

import polars as pl

from ...schema.findings import Check, Finding, Refusal
from ...schema.settings.project import ModelSource
from ...schema.text import Text
from ...schema.trace import Sample
from ..estimates import (
    PlotMean,
    degrees_of_freedom,
    discount_share_pct,
    is_imprecise,
    plot_mean,
    pools_label,
    stratified_standard_error,
    stratified_total,
    uncertainty_pct,
)
from ..figure import CO2_PER_C, Figure, apply, larger, smaller, sqrt, where
from ..ledger import Record, Term
from ..soil_cores import Depths, common_depths
from ..working import Precision, Working
from .land import Land, standing_area_ha

# BCR0001 Table 3, row by row.
MODEL_DISCOUNTS_PCT = dict(zip(get_args(ModelSource), (0, 5, 10, 15, 15, 20, 25, 30, 15, 20, 30, 40), strict=True))
PLANTED = ("trees", "roots")

# fmt: off
_T = Term("change.t_value", "change", "t", "", "Student's t", "t de Student", "S7")
_STOCK = Term("change.stock_tco2e", "change", "C", "t CO2e",
              "Stock of the restoration strata", "Existencia de los estratos de restauración")
_STOCK_HALF_WIDTH = Term("change.stock_half_width_tco2e", "change", "H_C", "t CO2e",
                         "Half-width of the stock's interval", "Semiancho del intervalo de la existencia")
_INDEPENDENT = Term("change.independent_tco2e", "change", "ΔC", "t CO2e",
                    "Change between the two campaigns", "Cambio entre las dos campañas", "R1")
_COMBINED_HALF_WIDTH = Term("change.combined_half_width_tco2e", "change", "H", "t CO2e",
                            "Half-width of the change's interval", "Semiancho del intervalo del cambio")
_REMEASURED = Term("change.remeasured_tco2e", "change", "ΔC", "t CO2e",
                   "Change in the remeasured plots", "Cambio en las parcelas remedidas", "R1")
_REMEASURED_HALF_WIDTH = Term("change.remeasured_half_width_tco2e", "change", "H", "t CO2e",
                              "Half-width of the change's interval", "Semiancho del intervalo del cambio")
_UNCERTAINTY = Term("change.uncertainty_pct", "change", "u", "%",
                    "Uncertainty of the change", "Incertidumbre del cambio")
_SHARE = Term("change.discount_share_pct", "change", "d", "%",
              "Share of the half-width discounted", "Parte del semiancho que se descuenta")
_MODEL_DISCOUNT = Term("change.model_discount_pct", "change", "d_m", "%",
                       "Discount for the model's origin", "Descuento por el origen del modelo")
_DISCOUNT = Term("change.discount_tco2e", "change", "D", "t CO2e",
                 "Uncertainty discount", "Descuento por incertidumbre")
_COUNTED = Term("change.counted_tco2e", "change", "ΔC′", "t CO2e",
                "Change after the discount", "Cambio tras el descuento")
# fmt: on

_VANISHED = Check(
    "credited_pool_missing",
    "error",
    Text(
        'Stratum "{stratum}" was credited for {pool}, and campaign "{closing}" does not measure that there (ruling '
        "R1).",
        'El estrato "{stratum}" recibió créditos por {pool}, y la campaña "{closing}" no lo mide allí (criterio R1).',
    ),
    Text(
        "Add its plots and records, so that a loss cannot go unseen. A plot whose trees died is listed with none.",
        "Agregue sus parcelas y registros, para que no se oculte una pérdida. Una parcela cuyos árboles murieron se "
        "lista sin ellos.",
    ),
)
_NO_OPENING = Check(
    "opening_measurement_missing",
    "error",
    Text(
        'Stratum "{stratum}" has {pool} in campaign "{closing}", but no measurement at the period\'s opening. Only '
        "planted trees may open at zero, and only once (ruling R1).",
        'El estrato "{stratum}" tiene {pool} en la campaña "{closing}", pero ninguna medición al inicio del periodo. '
        "Solo los árboles plantados pueden partir de cero, y una sola vez (criterio R1).",
    ),
    Text(
        "Add that measurement to the previous period's campaign, or for the first period to carbon.baseline_campaign; "
        "or take the pool out of carbon.pools.",
        "Agregue esa medición a la campaña del periodo anterior, o en el primer periodo a carbon.baseline_campaign; o "
        "quite el depósito de carbon.pools.",
    ),
)
_UNMEASURED = Check(
    "pool_not_measured",
    "warning",
    Text(
        'Stratum "{stratum}" has no data for {pool} in campaign "{closing}", so no change is counted (ruling R5).',
        'El estrato "{stratum}" no tiene datos de {pool} en la campaña "{closing}": no se cuenta ningún cambio '
        "(criterio R5).",
    ),
    Text(
        "Add the measurements, or accept this warning if the pool is not monitored there.",
        "Agregue las mediciones, o acepte esta advertencia si allí no se monitorea el depósito.",
    ),
)
_OPENS_AT_ZERO = Check(
    "opens_at_zero",
    "note",
    Text(
        'Stratum "{stratum}" has no earlier trees on record, so its {pool} open at zero (ruling R1).',
        'El estrato "{stratum}" no tiene árboles anteriores, así que sus {pool} parten de cero (criterio R1).',
    ),
    Text(
        "That is right only if trees that stood there before are left out of the inventory.",
        "Solo es correcto si los árboles que ya existían quedan fuera del inventario.",
    ),
)
_UNPAIRED = Check(
    "plot_not_remeasured",
    "warning",
    Text(
        'Plot "{plot}" has {pool} in campaign "{campaign}" but not, in the same stratum, in "{other}". It is left out '
        "of the change (ruling R1).",
        'La parcela "{plot}" tiene {pool} en la campaña "{campaign}" pero no, en el mismo estrato, en "{other}". Queda '
        "fuera del cambio (criterio R1).",
    ),
    Text(
        "Check its name in both campaigns. A plot whose trees were lost must still be listed.",
        "Revise su nombre en ambas campañas. Una parcela que perdió sus árboles debe seguir en la lista.",
    ),
)
_PART_OF_DEPTH = Check(
    "soil_depth_in_common",
    "warning",
    Text(
        'The soil change of "{stratum}" covers only the depths that all cores of both campaigns reached: {depths} '
        "(ruling S4).",
        'El cambio del suelo de "{stratum}" solo cubre las profundidades que alcanzaron todos los núcleos de ambas '
        "campañas: {depths} (criterio S4).",
    ),
    Text("Sample the same depths each time.", "Muestree cada vez las mismas profundidades."),
)
_NO_COMMON_DEPTH = Check(
    "no_soil_depth_in_common",
    "error",
    Text(
        'No depth was sampled by all cores of "{stratum}" in both campaigns (ruling S4).',
        'Ninguna profundidad fue muestreada por todos los núcleos de "{stratum}" en ambas campañas (criterio S4).',
    ),
    Text(
        "Add the missing layers, or withdraw the incomplete cores.",
        "Agregue las capas que faltan, o retire los núcleos incompletos.",
    ),
)


@dataclass(frozen=True)
class _Compared:
    area_ha: Figure
    closing: Sample
    opening: Sample | None


def is_measured_in_any(work: Working, land: Land, campaigns: list[str], pool: str) -> bool:
    return any(
        work.samples.has(campaign, stratum["stratum"], pool) for campaign in campaigns for stratum in land.strata
    )


def was_credited(work: Working, stratum: Record, pool: str) -> bool:
    closed = [period.campaign for period in work.earlier_periods if period.end >= work.joined_on(stratum)]
    return any(work.samples.has(campaign, stratum["stratum"], pool) for campaign in closed)


def measured_change(work: Working, land: Land, pools: tuple[str, ...]) -> Figure | None:
    """In t CO2e after the discount, over all strata together. None if no stratum measures the pools."""
    compared: list[_Compared] = []
    for stratum in land.strata:
        with work.going_on():
            compared += _compared(work, land, stratum, pools)
    if not compared:
        return None
    scope = {"pool": "+".join(pools)}
    is_paired = work.settings.carbon.change_method == "remeasured" and any(each.opening for each in compared)
    change, half_width = _remeasured(work, compared, scope) if is_paired else _independent(work, compared, scope)
    uncertainty = work.ledger.step(_UNCERTAINTY, uncertainty_pct(change, half_width), **scope)
    subject = Text("change in {pool}", "cambio en {pool}").format(pool=pools_label(pools))
    work.precisions.append(Precision(subject, uncertainty.value))

    if work.rules.restoration.discount == "lower_limit":
        discount, ruling = where(is_imprecise(uncertainty), smaller(half_width, larger(change, 0)), 0), "R5"
    elif pools[0] in PLANTED and (model_pct := _model_discount_pct(work)) is not None:
        discount, ruling = model_pct / 100 * abs(change), "R2"
    else:
        share_pct = work.ledger.step(_SHARE, discount_share_pct(uncertainty), **scope)
        discount, ruling = share_pct / 100 * half_width, "R2" if pools[0] in PLANTED else "R9"
    return work.ledger.step(_COUNTED, change - work.ledger.step(_DISCOUNT, discount, ruling, **scope), **scope)


def _model_discount_pct(work: Working) -> Figure | None:
    carbon = work.settings.carbon
    if carbon.model_source is not None:
        row = list(MODEL_DISCOUNTS_PCT).index(carbon.model_source) + 1
        citation = Text(f"BCR0001 Table 3, row {row}", f"BCR0001 Tabla 3, fila {row}")
        return work.ledger.default(_MODEL_DISCOUNT, MODEL_DISCOUNTS_PCT[carbon.model_source], citation)
    if carbon.model_discount_pct is not None:
        return work.ledger.setting(_MODEL_DISCOUNT, "carbon.model_discount_pct", carbon.model_discount_pct)
    return None


def _compared(work: Working, land: Land, stratum: Record, pools: tuple[str, ...]) -> list[_Compared]:
    name = stratum["stratum"]

    def finding(check: Check, **values: object) -> Finding:
        return check.on_record(stratum, "strata", "stratum", pool=pools_label(pools), closing=land.closing, **values)

    if not work.samples.has(land.closing, name, pools[0]):
        if was_credited(work, stratum, pools[0]):
            raise Refusal([finding(_VANISHED)])
        work.findings.append(finding(_UNMEASURED))
        return []
    closing = Sample(campaign=land.closing, stratum=name, pools=pools)
    if land.opening is None or not work.samples.has(land.opening, name, pools[0]):
        if pools[0] not in PLANTED or _had_stock(work, land, name, pools[0]):
            raise Refusal([finding(_NO_OPENING)])
        if land.opening is not None:
            work.findings.append(finding(_OPENS_AT_ZERO))
        plot_mean(work, closing)
        return [_Compared(standing_area_ha(work, stratum), closing, None)]

    if pools == ("soil",):
        depth_cm = work.settings.carbon.soil_depth_cm
        layers = pl.concat(work.samples.layers(campaign, name) for campaign in (land.opening, land.closing))
        depths: Depths = common_depths(layers, depth_cm)
        if not depths:
            raise Refusal([finding(_NO_COMMON_DEPTH)])
        if depths != ((0, depth_cm),):
            work.findings.append(finding(_PART_OF_DEPTH, depths=[f"{top:g}–{bottom:g} cm" for top, bottom in depths]))
            closing = closing.model_copy(update={"depths_cm": depths})
    return [_Compared(standing_area_ha(work, stratum), closing, closing.model_copy(update={"campaign": land.opening}))]


def _had_stock(work: Working, land: Land, stratum: str, pool: str) -> bool:
    """Baseline plots that were all empty agree with an opening of zero."""
    return any(
        campaign in land.credited
        or work.samples.statistics(Sample(campaign=campaign, stratum=stratum, pools=(pool,))).mean
        for campaign in land.earlier
        if work.samples.has(campaign, stratum, pool)
    )


def _estimate(
    work: Working, strata: list[tuple[Figure, PlotMean]], terms: tuple[Term, Term], **scope: str
) -> tuple[Figure, Figure]:
    """A stratified total and its half-width, in t CO2e."""
    step = work.ledger.step
    estimate = step(terms[0], stratified_total(strata) * CO2_PER_C, **scope)
    t_value = step(_T, apply("t", work.rules.restoration.confidence, degrees_of_freedom(strata)), **scope)
    return estimate, step(terms[1], t_value * stratified_standard_error(strata) * CO2_PER_C, **scope)


def _independent(work: Working, compared: list[_Compared], scope: dict[str, str]) -> tuple[Figure, Figure]:
    def stock(samples: list[tuple[Figure, Sample]]) -> tuple[Figure, Figure]:
        strata = [(area_ha, plot_mean(work, sample)) for area_ha, sample in samples]
        return _estimate(work, strata, (_STOCK, _STOCK_HALF_WIDTH), campaign=samples[0][1].campaign, **scope)

    opened = [(each.area_ha, each.opening) for each in compared if each.opening]
    before = stock(opened) if opened else None
    change, half_width = stock([(each.area_ha, each.closing) for each in compared])
    if before:
        change, half_width = change - before[0], sqrt(before[1] ** 2 + half_width**2)
    return work.ledger.step(_INDEPENDENT, change, **scope), work.ledger.step(_COMBINED_HALF_WIDTH, half_width, **scope)


def _remeasured(work: Working, compared: list[_Compared], scope: dict[str, str]) -> tuple[Figure, Figure]:
    strata: list[tuple[Figure, PlotMean]] = []
    for each in compared:
        sample = each.closing
        if each.opening:
            for one, other in ((each.opening, each.closing), (each.closing, each.opening)):
                alone = work.samples.values(one).join(work.samples.values(other), on="plot", how="anti")
                plots = work.samples.plots(one.campaign, one.stratum).join(
                    alone, on="plot", how="semi", maintain_order="left"
                )
                work.findings += _UNPAIRED.on_rows(
                    plots, "plots", "plot", pool=pools_label(one.pools), other=other.campaign
                )
            sample = sample.model_copy(update={"minus_campaign": each.opening.campaign})
        strata.append((each.area_ha, plot_mean(work, sample)))
    return _estimate(work, strata, (_REMEASURED, _REMEASURED_HALF_WIDTH), **scope)
