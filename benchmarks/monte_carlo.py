"""Time and memory of a period's Monte Carlo on made-up trees, against numpy drawing one normal value a tree a draw."""

import argparse
import resource
import sys
import time

import numpy as np
import polars as pl

from landmrv.carbon.inventory.monte_carlo import simulate
from landmrv.carbon.period import calculate_period
from landmrv.carbon.plot_values import measure_campaign
from landmrv.schema.period_data import PeriodData
from landmrv.schema.settings import Settings
from landmrv.schema.tables import TABLES

TREES_A_PLOT, STRATA, SPECIES = 100, 4, 200
TARGET_RATIO, TARGET_MB = 8, 600


def declared(name: str, rows: pl.DataFrame) -> pl.DataFrame:
    numbered = rows.with_columns(source_id=1, source_row=pl.int_range(pl.len()) + 2)
    blank = TABLES[name].empty()
    return pl.concat([blank, numbered], how="diagonal_relaxed").cast(blank.schema)


def made_up_period(count: int, draws: int) -> PeriodData:
    """The slowest usual case: every density and nine heights in ten are filled."""
    random = np.random.default_rng(0)
    dbh_cm = (10 + random.exponential(12, count)).round(1)
    height_m = (47 * dbh_cm / (25 + dbh_cm) * random.lognormal(0, 0.2, count)).round(1)
    names = pl.Series([f"Genus{index // 5} species{index}" for index in range(SPECIES)])
    trees = pl.DataFrame({"dbh_cm": dbh_cm, "height_m": height_m, "species": names[random.integers(0, SPECIES, count)]})
    row = pl.int_range(pl.len())
    trees = trees.with_columns(
        pl.when(row % 10 == 0).then("height_m"),
        campaign=pl.lit("C1"),
        plot=row // TREES_A_PLOT,
        tree=row,
        status=pl.lit("alive"),
    )
    given = {
        "strata": pl.DataFrame({"stratum": range(STRATA), "activity": "restoration", "area_ha": 5000}),
        "plots": trees.select("campaign", "plot").unique().with_columns(stratum=pl.col("plot") % STRATA, area_m2=2000),
        "wood_densities": pl.DataFrame({"species": names, "wood_density": random.uniform(0.3, 0.9, SPECIES)}),
    }
    tables = {name: declared(name, given[name]) if name in given else table.empty() for name, table in TABLES.items()}
    stems = declared("trees", trees)
    settings = Settings.model_validate(
        {
            "project": {"id": "made-up", "name": "Made up", "methodology": "BCR0001", "start_date": "2000-01-01"},
            "periods": [{"id": "MP1", "start": "2000-01-01", "end": "2019-12-31", "campaign": "C1"}],
            "carbon": {"pools": ["trees", "roots"]},
            "gaps": {"height_model": "log2"},
            "monte_carlo": {"draws": draws},
        }
    )
    measured = measure_campaign("C1", settings, tables, lambda _: stems.iter_slices(250_000))
    return PeriodData(settings, settings.periods[0], tables, measured.plot_values, lambda _: stems.iter_slices(250_000))


def normal_draws_s(count: int) -> float:
    """Into one small buffer, which is numpy at its fastest and leaves the peak memory to the simulation."""
    random, buffer = np.random.default_rng(0), np.empty(min(count, 1_000_000))
    start = time.perf_counter()
    for _ in range(count // len(buffer)):
        random.standard_normal(out=buffer)
    return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trees", type=int, default=100_000)
    parser.add_argument("--draws", type=int, default=1000)
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    data = made_up_period(options.trees, options.draws)
    trace = calculate_period(data, None, None).trace
    floors, runs = [], []
    for _ in range(options.repeats):
        floors.append(normal_draws_s(options.trees * options.draws))
        start = time.perf_counter()
        results = simulate(data, trace)
        runs.append(time.perf_counter() - start)
        if results is None or len(results.sources) < 5:
            raise SystemExit("The simulation left out a source of error.")
    peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    print(f"| Trees | Draws | numpy s | landmrv s | Ratio (target {TARGET_RATIO}) | Peak MB (target {TARGET_MB}) |")
    print("|---" * 6 + "|")
    print(
        f"| {options.trees:,} | {options.draws:,} | {min(floors):.2f} | {min(runs):.2f} "
        f"| {min(runs) / min(floors):.1f} | {peak_mb:.0f} |"
    )


if __name__ == "__main__":
    main()
