"""Draws of the errors in a period's samples, published factors and mapped areas."""

import math
from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise
from typing import Any

import numpy as np
import polars as pl

from ...schema.period_data import PeriodData
from ...schema.trace import FromCell, FromDefault, Sample
from ..formula import student_t
from ..samples import Samples
from ..soil_defaults import REFERENCE_UNCERTAINTY_PCT
from .heights import Array
from .replay import Replay

# The columns that come with an `uncertainty_pct`, and the confidence of that interval.
_PUBLISHED = {"carbon_tc_ha": 0.95, "growth_tc_ha_yr": 0.90}
_PLOTS_AT_ONCE = 250


def sampling_errors(
    samples: Samples, wanted: Iterable[Sample], *, permanent: bool, draws: int, random: np.random.Generator
) -> dict[Sample, Array]:
    """Each mean's error follows Student's t. Samples of the same plots, as trees and their roots are, err together.

    Every plot gets one normal value a draw, which multiplies its deviation from the mean in each of its samples.
    """
    groups: dict[tuple[str, str], list[Sample]] = defaultdict(list)
    for sample in wanted:
        if samples.statistics(sample).count > 1:
            groups[sample.stratum, "" if permanent else sample.campaign].append(sample)
    errors: dict[Sample, Array] = {}
    for group in groups.values():
        frames = [samples.values(sample) for sample in group]
        plots = pl.concat(frames).select("plot").unique().sort("plot")
        deviation = (pl.col("value") - pl.col("value").mean()).fill_null(0)
        deviations = np.array(
            [
                plots.join(frame, on="plot", how="left", maintain_order="left").select(deviation)["value"]
                for frame in frames
            ]
        )
        sums = np.zeros((len(group), draws))
        for start in range(0, plots.height, _PLOTS_AT_ONCE):
            part = deviations[:, start : start + _PLOTS_AT_ONCE]
            sums += np.einsum("sp,pd->sd", part, random.standard_normal((part.shape[1], draws)))
        counts = [frame.height for frame in frames]
        chi_squares = {count: random.chisquare(count - 1, draws) for count in sorted(set(counts))}
        for sample, count, summed in zip(group, counts, sums, strict=True):
            errors[sample] = summed / np.sqrt(count * chi_squares[count])
    return errors


def _records(data: PeriodData, cells: dict[int, FromCell]) -> dict[int, dict[str, Any]]:
    rows = {
        (table, record["source_id"], record["source_row"]): record
        for table in {cell.table for cell in cells.values()}
        for record in data.tables[table].iter_rows(named=True)
    }
    return {index: rows[cell.table, cell.source_id, cell.row] for index, cell in cells.items()}


def factor_draws(data: PeriodData, net: Replay, draws: int, random: np.random.Generator) -> dict[int, Array]:
    """Published values, normal with their stated uncertainty and not below zero."""
    stated = {
        index: (record["uncertainty_pct"], confidence)
        for column, confidence in _PUBLISHED.items()
        for index, record in _records(data, net.cells(column)).items()
        if "uncertainty_pct" in record
    }
    for index, origin in net.inputs():
        if isinstance(origin, FromDefault) and net.steps[index].quantity == "factors.published_tc_ha":
            stated[index] = (REFERENCE_UNCERTAINTY_PCT, _PUBLISHED["carbon_tc_ha"])
    return {
        index: net.steps[index].value
        * np.maximum(random.normal(1, pct / 100 / student_t(confidence, math.inf), draws), 0)
        for index, (pct, confidence) in stated.items()
    }


def area_draws(
    data: PeriodData, net: Replay, relative_sd: float, draws: int, random: np.random.Generator
) -> dict[int, Array]:
    """The change between two maps errs by one log-normal factor for each zone, which all its strata share."""
    series: dict[tuple[str, str], dict[Any, float]] = defaultdict(dict)
    records = _records(data, net.cells("natural_ha"))
    for record in records.values():
        series[record["zone"], record["stratum"]][record["date"]] = record["natural_ha"]
    sigma = math.sqrt(math.log1p(relative_sd**2))
    factors: dict[tuple[str, Any], Array] = {}
    areas: dict[tuple[str, str, Any], Array] = {}
    for (zone, stratum), by_date in sorted(series.items()):
        error_ha = np.zeros(draws)
        for (_, earlier_ha), (day, later_ha) in pairwise(sorted(by_date.items())):
            if (zone, day) not in factors:
                factors[zone, day] = random.lognormal(-(sigma**2) / 2, sigma, draws)
            error_ha = error_ha + (later_ha - earlier_ha) * (factors[zone, day] - 1)
            # Some cover must remain, or its logarithm has no value.
            areas[zone, stratum, day] = np.maximum(later_ha + error_ha, later_ha / 100)
    keys = {index: (record["zone"], record["stratum"], record["date"]) for index, record in records.items()}
    return {index: areas[key] for index, key in keys.items() if key in areas}
