import csv
import json

import openpyxl
import pytest
from running import answer, landmrv

SETTINGS = """
[project]
id = "made-up"
name = "Made up"
methodology = "BCR0004"
start_date = {year}-01-01
[carbon]
pools = ["trees"]
carbon_fraction = 0.5
[allometry]
default = "200 * dbh_cm * wood_density"
[forecast]
years = 2
[[periods]]
id = "MP1"
start = {year}-01-01
end = {year}-12-31
campaign = "C"
"""
LAND = {
    "strata": "stratum,activity,area_ha\nA,restoration,120",
    "growth": "Estrato;Edad (meses);Biomasa (t/ha)\nA;24;20",
}


def field(campaign):
    """Three plots of 80, 100 and 120 t/ha."""
    return {
        "plots": "campaign,plot,stratum,area_m2\n" + "\n".join(f"{campaign},{plot},A,1000" for plot in "123"),
        "trees": f"campaign,plot,tree,species,dbh_cm,wood_density\n{campaign},1,1,Inga alba,80,0.5\n"
        f"{campaign},2,=1+1,Inga alba,100,\n{campaign},3,1,Inga sp.,120,",
        "wood_densities": "species,wood_density\nInga alba,0.4\nInga alba,0.6",
    }


def project(folder, year, **tables):
    (folder / "inputs").mkdir()
    (folder / "project.toml").write_text(SETTINGS.format(year=year))
    for name, text in (LAND | tables).items():
        (folder / "inputs" / f"{name}.csv").write_text(text)
    return folder


@pytest.fixture(scope="module")
def measured(tmp_path_factory):
    return project(tmp_path_factory.mktemp("measured"), 2020, **field("C"))


def test_a_project_with_no_field_work_yet_gets_a_forecast_and_a_pilot(tmp_path):
    folder = project(tmp_path, 2090)
    # 10 t/ha a year × 120 ha × 0.5 × 44/12.
    years = answer("forecast", folder)["years"]
    assert [(year["year"], year["net_tco2e"]) for year in years] == [
        (2090, pytest.approx(2200)),
        (2091, pytest.approx(2200)),
    ]
    assert "4,400.0" in landmrv("forecast", folder)[1]
    planned = answer("sample-size", folder)
    assert (planned["strata"][0]["plots_required"], planned["cost"]) == (120 * 10_000 * 0.005 / 400, None)
    (folder / "inputs" / "growth.csv").unlink()
    code, _, err = landmrv("forecast", folder)
    assert (code, "inputs/growth.csv" in err) == (3, True)


def test_a_pilot_that_no_period_names_gives_the_spread(tmp_path):
    planned = answer("sample-size", project(tmp_path, 2020, **field("pilot")), "--campaign", "pilot")
    assert (planned["strata"][0]["plots_required"], planned["cost"]) == (16, None)


def test_sample_size_prices_the_discount(measured):
    code, out, _ = landmrv("sample-size", measured)
    # 22,000 t undiscounted, less 4.3027 × 20 / √3 percent of it.
    assert (code, "earns 11,069 credits" in out, "cost it 10,931" in out, "A 18" in out) == (0, True, True, True)


def test_gaps_lists_each_stems_origin_and_keeps_text_as_text(measured, tmp_path):
    counts = answer("gaps", measured, "--output", tmp_path / "stems.csv")["campaigns"][0]["wood_density_from"]
    assert counts == {"measured": 1, "species": 1, "genus": 1}
    rows = list(csv.DictReader((tmp_path / "stems.csv").read_text().splitlines()))
    assert [(row["row"], row["tree"], row["wood_density"], row["wood_density_from"]) for row in rows] == [
        ("2", "1", "0.5", "measured"),
        ("3", "'=1+1", "0.5", "species"),
        ("4", "1", "0.5", "genus"),
    ]
    assert "mean of the genus" in landmrv("gaps", measured, "--output", tmp_path / "stems.xlsx")[1]
    cell = openpyxl.load_workbook(tmp_path / "stems.xlsx")["stems"]["F3"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


@pytest.mark.parametrize(
    "arguments",
    [
        ("gaps", "--campaign", "nope"),
        ("gaps", "--output", "{folder}/inputs/trees.csv"),
        ("gaps", "--output", "{folder}/stems.txt"),
        ("sample-size", "--period", "nope"),
        ("sample-size", "--precision-pct", "0"),
        ("sample-size", "--precision-pct", "nan"),
    ],
)
def test_wrong_usage_exits_with_2_and_touches_no_input(measured, arguments):
    assert landmrv(arguments[0], measured, *(each.format(folder=measured) for each in arguments[1:]))[0] == 2
    assert (measured / "inputs" / "trees.csv").read_text() == field("C")["trees"]


def test_a_run_reports_gaps_monte_carlo_and_forecast_without_changing_the_net(tmp_path):
    heights = "campaign,dbh_cm,height_m\n" + "\n".join(f"C,{dbh},{2 * dbh**0.5}" for dbh in range(10, 130, 5))
    folder = project(tmp_path, 2020, **field("C"), height_samples=heights)
    with (folder / "project.toml").open("a") as settings:
        settings.write("[monte_carlo]\ndraws = 200\n")
    results = answer("run", folder, "--direct")
    assert results["net_tco2e"] == pytest.approx(22_000 * (1 - 4.302653 * 0.2 / 3**0.5))
    assert results["monte_carlo"]["sources"][0]["source"] == "sampling"
    assert results["forecast"]["net_tco2e"] == pytest.approx(2200)
    assert {"F1", "F2", "F4"} <= {ruling["id"] for ruling in results["rulings"]}
    written = folder / "reports" / "MP1" / "v001"
    assert json.loads((written / "results.json").read_text())["gaps"]["campaigns"][0]["height_from"] == {"log1": 3}
    page = (written / "report.html").read_text(encoding="utf-8")
    for words in ("mean of the genus", "log1, used", "Uncertainty beyond sampling", "Results against the forecast"):
        assert words in page
