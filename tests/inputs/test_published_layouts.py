"""Other people's files, untouched, through a mapping."""

import json
import math
import shutil

import polars as pl
import pytest
from reading import PROJECT, read_path, settings_with
from running import answer, copy_case

# The authors' carbon figures scale saplings to a circle 2 m across, although the column is called a radius.
CCN = """
[reading]
ignore_columns = ["*"]
ignore_files = ["ccn/debris.csv", "ccn/methods.csv", "ccn/understory.csv", "ccn/SOURCE.md"]

[[reading.sources]]
file = "ccn/plots.csv"
table = "plots"
columns.campaign = { template = "C{year}" }
columns.plot = { template = "{site_id} {transect_id}-{plot_id}" }
columns.stratum = "site_id"
columns.area_m2 = { constant = 153.938 }

[[reading.sources]]
file = "ccn/plants.csv"
table = "trees"
columns.campaign = { constant = "C2012" }
columns.plot = { template = "{site_id} {transect_id}-{plot_id}" }
columns.tree = { template = "{tree_id} row {@row}" }
columns.status = "alive_or_dead"
columns.sampled_m2 = { header = "plot_radius", values = { 2 = 3.141593, 7 = "" } }

[[reading.sources]]
file = "ccn/depthseries.csv"
table = "soil"
columns.campaign = { constant = "C2012" }
columns.plot = { template = "{site_id} {transect_id}-{plot_id}" }
columns.top_cm = "depth_min"
columns.bottom_cm = "depth_max"
columns.carbon_pct = { header = "fraction_carbon", unit = "fraction" }
columns.bulk_density_g_cm3 = "dry_bulk_density"
"""

FIELD_SHEET = """
[[reading.sources]]
file = "INVENTARIO*"
table = "trees"
ignore_columns = ["N_COMUN"]
[reading.sources.columns]
campaign = { constant = "C1" }
plot = "PM"
tree = "ORDEN"
species = "N_CIENTIFICO"
dbh_cm = { header = "LC", measure = "girth" }
commercial_height_m = "HC"
"""
ITS_PLOTS = """
[[reading.sources]]
file = "INVENTARIO*"
table = "plots"
distinct = true
ignore_columns = ["*"]
[reading.sources.columns]
campaign = { constant = "C1" }
plot = "PM"
stratum = { constant = "S" }
area_m2 = { constant = 1, unit = "ha" }
"""


def test_the_coastal_carbon_files_give_terrabas_stocks(shared, tmp_path):
    folder = copy_case(shared / "cases/terraba", tmp_path)
    for table in ("plots", "trees", "soil"):
        (folder / f"inputs/{table}.csv").unlink()
    (folder / "inputs/ccn").mkdir()
    for path in (shared / "data/ccn_terraba").iterdir():
        shutil.copyfile(path, folder / "inputs/ccn" / path.name)
    with (folder / "project.toml").open("a") as settings:
        settings.write(CCN)
    expected = json.loads((shared / "cases/terraba/expected.json").read_text())["MP1"]

    results = answer("run", folder, "--direct")

    def means(stocks):
        return {(each["stratum"], each["pool"], each["plots"]): each["mean_tc_ha"] for each in stocks}

    assert means(results["stocks"]) == pytest.approx(means(expected["stocks"]), rel=1e-8)
    assert results["net_tco2e"] == pytest.approx(expected["net_tco2e"], rel=1e-8)


def test_a_colombian_field_sheet_gives_its_authors_basal_areas(shared):
    data = shared / "data/field_sheet_900ha"
    (sheet,) = data.glob("INVENTARIO*")
    authors = pl.read_csv(data / "ref_900Has_RESUMEN_PARC.csv", separator=";", decimal_comma=True)

    result = read_path(sheet, f"inputs/{sheet.name}", settings_with(FIELD_SHEET))

    basal_m2 = math.pi / 4 * (pl.col("dbh_cm") / 100) ** 2
    plots = result.records.group_by("plot", maintain_order=True).agg(
        pl.len(), basal=basal_m2.sum(), volume=(0.7 * basal_m2 * pl.col("commercial_height_m")).sum()
    )
    assert (result.findings, plots["len"].to_list()) == ([], authors["N_ARB"].to_list())
    assert plots["basal"].to_list() == pytest.approx(authors["AB"].to_list(), rel=1e-9)
    assert plots["volume"].to_list() == pytest.approx(authors["VOL"].to_list(), rel=1e-9)


def test_the_field_sheet_runs_through_to_a_stock(shared, tmp_path):
    """With 10 t of biomass for each m2 of basal area, made-up plots of 1 ha give the stock from the author's mean."""
    (sheet,) = (shared / "data/field_sheet_900ha").glob("INVENTARIO*")
    (tmp_path / "inputs").mkdir()
    shutil.copyfile(sheet, tmp_path / "inputs" / sheet.name)
    (tmp_path / "inputs/strata.csv").write_text("stratum,activity,area_ha\nS,restoration,900\n")
    project = PROJECT.replace("BCR0007", "BCR0001") + 'campaign = "C1"\n'
    allometry = f'[allometry]\ndefault = "{math.pi / 4} * dbh_cm ** 2"\n'
    (tmp_path / "project.toml").write_text(project + allometry + FIELD_SHEET + ITS_PLOTS, encoding="utf-8")

    (stock,) = answer("run", tmp_path, "--direct")["stocks"]

    mean_basal_m2 = (13.7021545331484 + 36.3606362915767 + 32.415011904036) / 3
    assert (stock["plots"], stock["mean_tc_ha"]) == (3, pytest.approx(mean_basal_m2 * 10 * 0.47))
