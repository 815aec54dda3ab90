"""The records that one monitoring period depends on."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

import polars as pl

from .results import Vintage
from .settings import Settings
from .settings.project import Period

# One row for each plot and each pool that was sampled in it. `biomass_t_ha` is blank for soil.
PLOT_VALUES: dict[str, pl.DataType] = {
    "campaign": pl.String(),
    "stratum": pl.String(),
    "plot": pl.String(),
    "pool": pl.String(),
    "carbon_tc_ha": pl.Float64(),
    "biomass_t_ha": pl.Float64(),
    "basal_area_m2_ha": pl.Float64(),
    "records": pl.Int64(),
}

# Tables that may hold millions of rows, and so are only ever read in batches.
STREAMED_TABLES = ("trees",)

# A campaign's rows of `trees`, in bounded batches. Each call starts again from the first.
TreeBatches = Callable[[str], Iterator[pl.DataFrame]]


@dataclass(frozen=True)
class PeriodData:
    settings: Settings
    period: Period
    tables: Mapping[str, pl.DataFrame]
    """Every table but `trees`, in key order, with `source_id` and `source_row`; empty if the project has none.
    They hold the rows of this period and of earlier ones."""
    plot_values: pl.DataFrame
    tree_batches: TreeBatches
    tables_with_rows: frozenset[str] = frozenset()
    """Tables that have rows for any period. One that has only later rows is not missing."""

    def strata(self, activity: str) -> pl.DataFrame:
        return self.tables["strata"].filter(pl.col("activity") == activity)


@dataclass(frozen=True)
class CarriedIn:
    """What the period before leaves to this one."""

    period: str
    deficit_tco2e: float


@dataclass(frozen=True)
class OnRecord:
    """The period's last final version, whose credits stay on record (ruling V3)."""

    version: int
    vintages: tuple[Vintage, ...]
