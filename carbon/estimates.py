"""Means, stratified totals, their intervals, and the discounts that follow from them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..schema.findings import Check, Refusal
from ..schema.text import Text
from ..schema.trace import FromSample, Sample
from ..schema.vocabulary import POOLS
from .figure import Figure, apply, figure, larger, settled, sqrt, total, where
from .ledger import Term
from .working import ACCEPTED_UNCERTAINTY_PCT, Working

# BCR0001 Table 4: up to this uncertainty, this share of the half-width is discounted. Beyond the last, all of it.
DISCOUNT_SHARES_PCT = ((10, 0), (15, 25), (20, 50), (30, 75))

STOCK_PLOTS = Term("stocks.plots", "stocks", "n", "", "Plots", "Parcelas")
STOCK_MEAN = Term("stocks.mean_tc_ha", "stocks", "c", "t C/ha", "Mean carbon stock", "Existencia media de carbono")
_STOCK_VARIANCE = Term(
    "stocks.variance", "stocks", "s²", "(t C/ha)²", "Variance among plots", "Varianza entre parcelas"
)
_STOCK_HALF_WIDTH = Term(
    "stocks.half_width_tc_ha",
    "stocks",
    "h",
    "t C/ha",
    "Half-width of the 95% interval",
    "Semiancho del intervalo del 95 %",
    "S7",
)
_DIFFERENCE_TERMS = (
    Term("change.plots", "change", "n_Δ", "", "Plots measured both times", "Parcelas medidas ambas veces"),
    Term("change.mean_tc_ha", "change", "Δc", "t C/ha", "Mean change of the plots", "Cambio medio de las parcelas"),
    Term("change.variance", "change", "s²_Δ", "(t C/ha)²", "Variance of the change", "Varianza del cambio"),
)
_POOL_RULINGS = {"trees": "S1", "roots": "S2", "soil": "S4 M11", "deadwood": "S5"}

_TOO_FEW_PLOTS = Check(
    "too_few_plots",
    "error",
    Text(
        'Stratum "{stratum}" has {count} plot for {pool} in {campaigns}, so its variance is unknown (ruling S6).',
        'El estrato "{stratum}" tiene {count} parcela de {pool} en {campaigns}: no se conoce su varianza (criterio '
        "S6).",
    ),
    Text(
        "Measure at least two plots there, or merge the stratum with a similar one.",
        "Mida al menos dos parcelas allí, o una el estrato con otro parecido.",
    ),
)


@dataclass(frozen=True)
class PlotMean:
    count: Figure
    mean: Figure
    variance: Figure


def pools_label(pools: Sequence[str]) -> Text:
    labels = [label for pool, label in POOLS.items() if pool in pools]
    return Text(" and ".join(label.en for label in labels), " y ".join(label.es for label in labels))


def scope_of(sample: Sample) -> dict[str, str]:
    depths = ", ".join(f"{top:g}–{bottom:g} cm" for top, bottom in sample.depths_cm or ())
    scope = {"campaign": sample.campaign, "stratum": sample.stratum, "pool": "+".join(sample.pools)}
    return scope | {name: part for name, part in (("soil_unit", sample.soil_unit), ("depths", depths)) if part}


def sample_terms(sample: Sample) -> tuple[Term, ...]:
    """Count, mean and variance. Only a whole stratum's single pool is one of the results' `stocks`."""
    terms = (STOCK_PLOTS, STOCK_MEAN, _STOCK_VARIANCE)
    if sample.minus_campaign is not None:
        return _DIFFERENCE_TERMS
    return terms if _is_stock(sample) else tuple(_of_sample(term) for term in terms)


def plot_mean(work: Working, sample: Sample) -> PlotMean:
    statistics = work.samples.statistics(sample)
    if statistics.count < 2:
        campaigns = [name for name in (sample.minus_campaign, sample.campaign) if name]
        where_ = " / ".join(part for part in (sample.stratum, sample.soil_unit) if part)
        values = {
            "stratum": where_,
            "count": statistics.count,
            "pool": pools_label(sample.pools),
            "campaigns": campaigns,
        }
        plots = work.samples.plots(sample.campaign, sample.stratum).to_dicts()
        raise Refusal([_TOO_FEW_PLOTS.on_record(plots[0] if plots else {}, "plots", "stratum", **values)])
    return PlotMean(*(statistic_of(work, sample, name) for name in ("count", "mean", "variance")))


def statistic_of(work: Working, sample: Sample, name: str) -> Figure:
    term = sample_terms(sample)[("count", "mean", "variance").index(name)]
    origin = FromSample.model_validate({"statistic": name, "sample": sample})
    rulings = " ".join(_POOL_RULINGS.get(pool, "S3") for pool in sample.pools) if name == "mean" else ""
    return work.ledger.given(term, getattr(work.samples.statistics(sample), name), origin, rulings, **scope_of(sample))


def half_width_tc_ha(work: Working, sample: Sample) -> Figure:
    """Of one stratum's mean, at 95%."""
    plots = plot_mean(work, sample)
    term = _STOCK_HALF_WIDTH if _is_stock(sample) else _of_sample(_STOCK_HALF_WIDTH)
    value = apply("t", 0.95, plots.count - 1) * sqrt(plots.variance / plots.count)
    return work.ledger.step(term, value, **scope_of(sample))


def stratified_total(strata: Sequence[tuple[Figure, PlotMean]]) -> Figure:
    """From each stratum's size and plots."""
    return total(size * plots.mean for size, plots in strata)


def stratified_standard_error(strata: Sequence[tuple[Figure, PlotMean]]) -> Figure:
    """Of the total, with no finite-population correction (ruling S7)."""
    return sqrt(total(size**2 * plots.variance / plots.count for size, plots in strata))


def degrees_of_freedom(strata: Sequence[tuple[Figure, PlotMean]]) -> Figure:
    return total(plots.count for _, plots in strata) - len(strata)


def uncertainty_pct(estimate: Figure, half_width: Figure) -> Figure:
    """An estimate of zero that has any spread counts as wholly uncertain."""
    return where(abs(estimate) > 0, 100 * half_width / abs(estimate), where(half_width > 0, 100, 0))


def is_imprecise(uncertainty: Figure) -> Figure:
    return settled(uncertainty) > ACCEPTED_UNCERTAINTY_PCT


def lower_limit_if_imprecise(estimate: Figure, half_width: Figure, uncertainty: Figure) -> Figure:
    return where(is_imprecise(uncertainty), larger(estimate - half_width, 0), estimate)


def discount_share_pct(uncertainty: Figure) -> Figure:
    """BCR0001 Table 4."""
    share = figure(100)
    for limit_pct, share_pct in reversed(DISCOUNT_SHARES_PCT):
        share = where(settled(uncertainty) <= limit_pct, share_pct, share)
    return share


def _is_stock(sample: Sample) -> bool:
    return len(sample.pools) == 1 and sample.depths_cm is None and sample.soil_unit is None


def _of_sample(term: Term) -> Term:
    return replace(term, name=term.name.replace("stocks.", "samples."))
