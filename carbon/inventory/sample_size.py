"""The plots that each stratum needs, from the spread of a pilot's or a campaign's plots (ruling F5)."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import polars as pl

from ...schema.inventory_results import PoolPlots, StratumPlots
from ...schema.period_data import PeriodData
from ...schema.trace import Sample
from ...schema.vocabulary import Pool
from ..methodologies import METHODOLOGIES
from ..samples import Samples, Statistics
from . import plot_numbers
from .plot_numbers import M2_PER_HA, MIN_PLOTS, Spread, whole_plots

PILOT, FINITE, BY_STRATUM, STRATIFIED = "BCR0001 Eq. 23", "BCR0001 Eq. 24", "BCR0004 16.2.2", "BCR0007 Eq. 1"
_USUAL_PLOT_M2 = 400.0


@dataclass(frozen=True)
class Design:
    precision_pct: float = 10
    """The half-width aimed at, as a share of the mean."""
    plot_m2: float | None = None
    """Of the plots to come; the mean of the present ones when not given."""
    pilot_intensity_pct: float = 0.5


def _formula(methodology: str, activity: str) -> str:
    if activity == "restoration" and METHODOLOGIES[methodology].restoration.discount == "share_of_half_width":
        return FINITE
    return STRATIFIED if methodology == "BCR0007" else BY_STRATUM


def _estimated(chosen: tuple[Pool, ...], formula: str) -> list[tuple[Pool, ...]]:
    """The pools of each estimate that must reach the precision."""
    if formula != FINITE:
        return [(pool,) for pool in chosen]
    woody: tuple[Pool, ...] = tuple(pool for pool in chosen if pool in ("trees", "roots"))
    return [*([woody] if woody else []), *((pool,) for pool in chosen if pool not in woody)]


def _required(formula: str, strata: list[tuple[float, Statistics]], precision: float, plot_m2: float) -> list[float]:
    """For (area in ha, statistics) of each stratum. A mean of zero has no relative error to bring down."""
    if formula == BY_STRATUM:
        return [
            plot_numbers.bcr0004_plots(math.sqrt(each.variance), precision * each.mean) if each.mean else 0
            for _, each in strata
        ]
    total_ha = math.fsum(area_ha for area_ha, _ in strata)
    spreads = [Spread(area_ha / total_ha, math.sqrt(each.variance)) for area_ha, each in strata]
    margin = precision * math.fsum(area_ha * each.mean for area_ha, each in strata) / total_ha
    if not margin:
        return [0] * len(strata)
    if formula == FINITE:
        return plot_numbers.allocated(
            plot_numbers.bcr0001_plots(spreads, margin, total_ha * M2_PER_HA / plot_m2), spreads
        )
    return plot_numbers.allocated(plot_numbers.bcr0007_plots(spreads, margin), spreads)


def plots_by_stratum(data: PeriodData, campaigns: Mapping[str, str | None], design: Design) -> list[StratumPlots]:
    """`campaigns` names, for each activity, the campaign whose plots give the means and deviations."""
    samples = Samples(data)
    return [
        stratum
        for activity, campaign in campaigns.items()
        for stratum in _activity(data, samples, activity, campaign, design)
    ]


def _activity(
    data: PeriodData, samples: Samples, activity: str, campaign: str | None, design: Design
) -> Iterator[StratumPlots]:
    chosen, formula = data.settings.carbon.pools, _formula(data.settings.project.methodology, activity)
    areas_ha: dict[str, float] = dict(data.strata(activity).select("stratum", "area_ha").iter_rows())
    published = set(data.tables["factors"].select("stratum", "pool").iter_rows() if activity == "conservation" else ())
    plots = data.tables["plots"].filter(
        pl.col("campaign").eq_missing(campaign), pl.col("stratum").is_in(list(areas_ha))
    )
    plot_m2 = design.plot_m2 or (math.fsum(plots["area_m2"]) / plots.height if plots.height else _USUAL_PLOT_M2)
    estimates: dict[str, list[PoolPlots]] = {stratum: [] for stratum in areas_ha}
    for pools in _estimated(chosen, formula):
        sampled = {
            stratum: samples.statistics(Sample(campaign=campaign, stratum=stratum, pools=pools))
            for stratum in areas_ha
            if campaign is not None and (stratum, pools[0]) not in published
        }
        usable = {stratum: each for stratum, each in sampled.items() if each.count >= MIN_PLOTS}
        strata = [(areas_ha[stratum], each) for stratum, each in usable.items()]
        needs = _required(formula, strata, design.precision_pct / 100, plot_m2) if usable else []
        for (stratum, each), need in zip(usable.items(), needs, strict=True):
            estimates[stratum].append(
                PoolPlots(
                    pools=pools,
                    plots=each.count,
                    mean_tc_ha=each.mean,
                    sd_tc_ha=math.sqrt(each.variance),
                    plots_required=whole_plots(need),
                )
            )
    for stratum, area_ha in areas_ha.items():
        if all((stratum, pool) in published for pool in chosen):
            continue
        pilot = whole_plots(plot_numbers.pilot_plots(area_ha, design.pilot_intensity_pct, plot_m2))
        yield StratumPlots(
            stratum=stratum,
            campaign=campaign,
            area_ha=area_ha,
            plots=plots.filter(stratum=stratum).height,
            formula=formula if estimates[stratum] else PILOT,
            plots_required=max((each.plots_required for each in estimates[stratum]), default=pilot),
            estimates=estimates[stratum],
        )
