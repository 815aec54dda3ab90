"""Made-up BCR0001 plantings of any size, the same for the same seed."""

from pathlib import Path

import numpy as np
import polars as pl

TREES_PER_PLOT = 40
STRATA = 10
PLOTS_AT_ONCE = 25_000
LAST_YEAR = 2024
WOOD_DENSITY = {
    "Ceiba pentandra": 0.31,
    "Inga edulis": 0.59,
    "Guazuma ulmifolia": 0.51,
    "Cordia alliodora": 0.52,
    "Tabebuia rosea": 0.53,
    "Cedrela odorata": 0.46,
    "Enterolobium cyclocarpum": 0.39,
    "Swietenia macrophylla": 0.52,
}

_SETTINGS = """[project]
id = "{name}"
name = "Made-up planting"
methodology = "BCR0001"
start_date = {start}-01-01

[carbon]
pools = ["trees", "roots"]

[declarations]
baseline_removals_zero = "Made up."
displacement_zero = "Made up."
"""
_PERIOD = """
[[periods]]
id = "MP{number}"
start = {year}-01-01
end = {year}-12-31
campaign = "C{year}"
"""


def write_planting(folder: Path, plots: int, years: int = 1, seed: int = 0) -> Path:
    """Each year is a period, closed by a campaign that measures every plot again."""
    inputs, first_year = folder / "inputs", LAST_YEAR - years + 1
    inputs.mkdir(parents=True)
    periods = [_PERIOD.format(number=age + 1, year=first_year + age) for age in range(years)]
    (folder / "project.toml").write_text(_SETTINGS.format(name=folder.name, start=first_year) + "".join(periods))
    strata = pl.DataFrame({"stratum": [f"S{number}" for number in range(STRATA)]})
    strata.with_columns(activity=pl.lit("restoration"), area_ha=pl.lit(100.0 + plots)).write_csv(inputs / "strata.csv")
    with (inputs / "plots.csv").open("wb") as plots_file, (inputs / "trees.csv").open("wb") as trees_file:
        for age in range(years):
            campaign = pl.lit(f"C{first_year + age}").alias("campaign")
            for first in range(0, plots, PLOTS_AT_ONCE):
                numbers = np.arange(first, min(first + PLOTS_AT_ONCE, plots))
                # The same draws each year, so that a tree keeps its species and grows steadily.
                trees = _trees(numbers, age, np.random.default_rng([seed, first]))
                header = age == first == 0
                _plots(numbers).select(campaign, pl.all()).write_csv(plots_file, include_header=header)
                trees.select(campaign, pl.all()).write_csv(trees_file, include_header=header)
    return folder


def _plot_names(numbers: np.ndarray) -> pl.Series:
    return "P-" + pl.Series(numbers).cast(pl.String).str.zfill(6)


def _plots(numbers: np.ndarray) -> pl.DataFrame:
    stratum = "S" + pl.Series(numbers % STRATA).cast(pl.String)
    return pl.DataFrame({"plot": _plot_names(numbers), "stratum": stratum, "area_m2": 1000})


def _trees(numbers: np.ndarray, age: int, random: np.random.Generator) -> pl.DataFrame:
    count = len(numbers) * TREES_PER_PLOT
    species = random.integers(len(WOOD_DENSITY), size=count)
    dbh_cm = (5 + random.gamma(4, 2, count)) * (1 + 0.04 * age)
    return pl.DataFrame(
        {
            "plot": _plot_names(np.repeat(numbers, TREES_PER_PLOT)),
            "tree": np.tile(np.arange(1, TREES_PER_PLOT + 1), len(numbers)),
            "species": pl.Series(list(WOOD_DENSITY)).gather(species),
            "dbh_cm": dbh_cm.round(1),
            "height_m": (2.2 * dbh_cm**0.62 * random.lognormal(0, 0.1, count)).round(1),
            "wood_density": np.array(list(WOOD_DENSITY.values()))[species],
            "status": pl.Series(["alive", "dead"]).gather((random.random(count) < 0.03).astype(int)),
        }
    )
