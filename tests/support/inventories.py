"""Inventories for the tests of gap filling and the Monte Carlo."""

import polars as pl

from landmrv.schema.settings import Settings
from landmrv.schema.tables import TABLES


def table(name, rows):
    """A declared table from a frame or from plain rows, its other columns blank."""
    given = rows if isinstance(rows, pl.DataFrame) else pl.DataFrame(rows, infer_schema_length=None)
    if given.is_empty():
        return TABLES[name].empty()
    given = given.with_columns(source_id=1, source_row=pl.int_range(2, pl.len() + 2))
    return given.select(
        (pl.col(column) if column in given else pl.lit(None)).cast(dtype).alias(column)
        for column, dtype in TABLES[name].empty().schema.items()
    )


def settings_with(**sections):
    return Settings.model_validate(
        {
            "project": {"id": "p", "name": "Made up", "methodology": "BCR0001", "start_date": "2020-01-01"},
            "periods": [{"id": "MP1", "start": "2020-01-01", "end": "2020-12-31", "campaign": "C"}],
            "carbon": {"pools": ["trees"]},
            **sections,
        }
    )


def tables_for(trees, **given):
    """Every table, with a plot of one hectare for each that `trees` names."""
    plots = trees.select("campaign", "plot").unique().sort("plot").with_columns(stratum=pl.lit("S"), area_m2=10_000)
    return {name: table(name, {"plots": plots, **given}.get(name, [])) for name in TABLES if name != "trees"}


def in_batches(trees, size=100_000):
    return lambda campaign: trees.filter(campaign=campaign).iter_slices(size)


def nouragues(shared, name):
    """The trees of NouraguesHD or NouraguesTrees, and the tables that BIOMASS filled them from."""
    folder = shared / "data" / "biomass_nouragues"

    def read(dataset):
        rows = pl.read_csv(folder / f"Nouragues{dataset}.csv", null_values="NA").rename(str.lower)
        return rows.rename({"plotid": "plot", "d": "dbh_cm", "h": "height_m"}, strict=False).with_columns(
            campaign=pl.lit("C"), tree=pl.int_range(pl.len()), species=pl.format("{} {}", "genus", "species")
        )

    trees = table("trees", read(name).with_columns(status=pl.lit("alive")))
    densities = pl.read_csv(shared / "data" / "wood_density_gwdd" / "wdData.csv").rename({"wd": "wood_density"})
    return trees, tables_for(trees, wood_densities=densities, height_samples=read("HD") if name == "Trees" else [])
