"""Each stratum's undiscounted stocks, campaign by campaign."""

import polars as pl

from ..schema.results import Stock
from ..schema.trace import FromPeriod, Sample
from ..schema.vocabulary import POOLS, Pool
from .estimates import STOCK_MEAN, STOCK_PLOTS, half_width_tc_ha, scope_of, statistic_of
from .working import Working


def is_measured(work: Working, campaign: str | None, stratum: str, pool: str) -> bool:
    """Listed plots have zero trees (ruling S1), unless no tree was recorded because a factor stands in for them."""
    if not work.samples.has(campaign, stratum, pool):
        return False
    if pool not in ("trees", "roots") or not work.rows("factors", stratum=stratum, pool="trees"):
        return True
    return work.data.plot_values.filter(campaign=campaign, stratum=stratum, pool=pool)["records"].sum() > 0


def stocks(work: Working) -> list[Stock]:
    campaigns = work.settings.campaigns_through(work.period)
    # A campaign that neither opens nor closes the period was worked out in an earlier one.
    current = {work.settings.carbon.baseline_campaign, *campaigns[-2:]}
    closed = {period.campaign: period.id for period in work.earlier_periods if period.campaign not in current}
    return [
        _stock(work, campaign, stratum, pool, closed.get(campaign))
        for campaign in campaigns
        for stratum in work.data.tables["strata"].select(pl.col("stratum").sort()).to_series()
        for pool in POOLS
        if is_measured(work, campaign, stratum, pool)
    ]


def _stock(work: Working, campaign: str, stratum: str, pool: Pool, closed_period: str | None) -> Stock:
    sample = Sample(campaign=campaign, stratum=stratum, pools=(pool,))
    statistics = work.samples.statistics(sample)
    half_width = None
    if closed_period is None:
        statistic_of(work, sample, "count")
        statistic_of(work, sample, "mean")
        half_width = half_width_tc_ha(work, sample).value if statistics.count > 1 else None
    else:
        for term, value in ((STOCK_PLOTS, statistics.count), (STOCK_MEAN, statistics.mean)):
            work.ledger.given(term, value, FromPeriod(period=closed_period, quantity=term.name), **scope_of(sample))
    return Stock(
        campaign=campaign,
        stratum=stratum,
        pool=pool,
        plots=statistics.count,
        mean_tc_ha=statistics.mean,
        half_width_tc_ha=half_width,
    )
