"""What the workbook needs beyond the trace: the plots and records that its samples come from."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

import polars as pl

from ...schema.trace import Formula, FromSample, Sample, Trace
from ..record_guide import Depths

# Past these, a spreadsheet is slow to write and to open, and the workbook starts one level higher.
MOST_RECORDS = 20_000
MOST_PLOTS = 10_000

Start = Literal["records", "plots", "statistics"]
# A campaign, and a plot's name in it.
PlotKey = tuple[str, str]


@dataclass(frozen=True)
class Basis:
    start: Start
    record_count: int
    plot_count: int
    organic_matter_per_carbon: float
    evaluate: Callable[[Formula, Sequence[float]], float]
    depths: Sequence[Depths]
    """Over which soil is counted; first, from the surface to `carbon.soil_depth_cm`."""
    plots: pl.DataFrame = field(default_factory=pl.DataFrame)
    """By campaign, stratum and soil unit, with `file` and `position`."""
    tree_biomass_t_ha: Mapping[PlotKey, float] = field(default_factory=dict)
    carbon_tc_ha: Mapping[tuple[str, Depths | None], Mapping[PlotKey, float]] = field(default_factory=dict)
    """Of each pool, and of soil over other depths."""
    records: Mapping[str, pl.DataFrame] = field(default_factory=dict)
    """By table, with the columns that `record_guide` names."""


def samples_of(trace: Trace) -> dict[Sample, dict[str, int]]:
    """The step of each statistic of each sample."""
    samples: dict[Sample, dict[str, int]] = {}
    for index, step in enumerate(trace.steps):
        if isinstance(step.origin, FromSample):
            samples.setdefault(step.origin.sample, {})[step.origin.statistic] = index
    return samples
