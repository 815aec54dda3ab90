"""The plots behind each statistic of the trace."""

import math
from dataclasses import dataclass

import polars as pl

from ..schema.period_data import PeriodData
from ..schema.trace import Sample
from .soil_cores import soil_by_plot


@dataclass(frozen=True)
class Statistics:
    count: int
    mean: float
    variance: float
    """Of the plots' values; zero for fewer than two."""


def statistics_of(values: pl.Series) -> Statistics:
    count, numbers = len(values), values.to_list()
    mean = math.fsum(numbers) / count if count else 0.0
    squares = math.fsum((number - mean) * (number - mean) for number in numbers)
    return Statistics(count, mean, squares / (count - 1) if count > 1 else 0.0)


class Samples:
    def __init__(self, data: PeriodData) -> None:
        self._data = data
        self._values = data.plot_values.partition_by("campaign", "stratum", "pool", as_dict=True)
        self._statistics: dict[Sample, Statistics] = {}

    def has(self, campaign: str | None, stratum: str, pool: str) -> bool:
        return (campaign, stratum, pool) in self._values

    def plots(self, campaign: str, stratum: str) -> pl.DataFrame:
        return self._data.tables["plots"].filter(pl.col("campaign") == campaign, pl.col("stratum") == stratum)

    def layers(self, campaign: str, stratum: str) -> pl.DataFrame:
        return self._data.tables["soil"].join(self.plots(campaign, stratum), on=["campaign", "plot"], how="semi")

    def values(self, sample: Sample) -> pl.DataFrame:
        """`plot` and `value`, in t C/ha."""
        values = self._in_campaign(sample, sample.campaign)
        if sample.minus_campaign is None:
            return values
        paired = values.join(self._in_campaign(sample, sample.minus_campaign), on="plot", maintain_order="left")
        return paired.select("plot", value=pl.col("value") - pl.col("value_right"))

    def statistics(self, sample: Sample) -> Statistics:
        if sample not in self._statistics:
            self._statistics[sample] = statistics_of(self.values(sample)["value"])
        return self._statistics[sample]

    def _in_campaign(self, sample: Sample, campaign: str) -> pl.DataFrame:
        if sample.depths_cm:
            frames = [soil_by_plot(self.layers(campaign, sample.stratum), sample.depths_cm).sort("plot")]
        else:
            unsampled = self._data.plot_values.clear()
            frames = [self._values.get((campaign, sample.stratum, pool), unsampled) for pool in sample.pools]
        # A long project has thousands of samples, and `select` would plan a query for each.
        values = pl.DataFrame([frames[0]["plot"], frames[0]["carbon_tc_ha"].alias("value")])
        for frame in frames[1:]:
            joined = values.join(frame, on="plot", maintain_order="left")
            values = joined.select("plot", value=pl.col("value") + pl.col("carbon_tc_ha"))
        if sample.soil_unit is None:
            return values
        in_unit = self.plots(campaign, sample.stratum).filter(pl.col("soil_unit") == sample.soil_unit)
        return values.join(in_unit, on="plot", how="semi", maintain_order="left")
