"""Inventories for the tests of gap filling and the Monte Carlo."""

import math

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


def marsh(**changed):
    """Made up: 1,000 ha, a reference rate of exactly 2% a year, 10 ha a year of usual leakage, and round factors.

    Herbs emit 110 t CO2e/ha, and under BCR0003 soil emits 11 at once. The project loses 5 ha in 2020, and leakage 14.
    """
    cover = {
        "reference": {"2005": 10_000 * math.exp(0.3), "2012": 11_000, "2020": 10_000},
        "leakage": {"2005": 2150, "2020": 2000, "2021": 1986},
        "project": {"2020": 1000, "2021": 995},
    }
    factor = {"stratum": "marsh", "uncertainty_pct": 0, "source": "made up"}
    return {
        "strata": [{"stratum": "marsh", "activity": "conservation", "area_ha": 1000}],
        "factors": [{**factor, "pool": "herbs", "carbon_tc_ha": 30}, {**factor, "pool": "soil", "carbon_tc_ha": 60}],
        "land_cover": [
            {"zone": zone, "stratum": "marsh", "date": f"{year}-01-01", "natural_ha": area_ha}
            for zone, areas in cover.items()
            for year, area_ha in areas.items()
        ],
        **changed,
    }


def planting(biomass_t_ha, area_ha=100, campaign="C", activity="restoration"):
    """Made up: for each stratum, plots of one stem whose diameter, with the equation `100 * dbh_cm`, is its t/ha."""
    plots = [
        ({"campaign": campaign, "plot": f"{stratum}{number}"}, stratum, value)
        for stratum, values in biomass_t_ha.items()
        for number, value in enumerate(values)
    ]
    return {
        "strata": [{"stratum": stratum, "activity": activity, "area_ha": area_ha} for stratum in biomass_t_ha],
        "plots": [{**key, "stratum": stratum, "area_m2": 1000} for key, stratum, _ in plots],
        "trees": [{**key, "tree": "1", "dbh_cm": value} for key, _, value in plots],
    }
