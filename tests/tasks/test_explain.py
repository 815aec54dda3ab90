"""`landmrv explain`, on the tiny planting and on a case with every kind of record."""

import json
import shlex

import pytest
import tiny
from calculating import calculate, case
from running import answer, copy_case, edit, landmrv

from landmrv.schema.results import Results
from landmrv.tasks.explain_figures import FigureIndex, with_totals


@pytest.fixture
def project(tmp_path):
    return tiny.reported_project(tmp_path / "project")


@pytest.fixture(scope="module")
def wetland(tmp_path_factory):
    folder = copy_case("wetland-bcr0007", tmp_path_factory.mktemp("explain"))
    edit(folder / "project.toml", "[project]\n", '[project]\nlanguage = "es"\n')
    edit(folder / "inputs/trees.csv", "Ceiba pentandra", "[bold]=1+1[/bold]")
    tiny.run(folder, "MP1")
    return folder


def text(*args):
    code, out, err = landmrv("explain", *args)
    assert code == 0, err
    return " ".join(out.split())


def numbers(node, path=""):
    if isinstance(node, dict):
        return [each for key, child in node.items() for each in numbers(child, f"{path}.{key}".lstrip("."))]
    if isinstance(node, list):
        return [each for at, child in enumerate(node) for each in numbers(child, f"{path}[{at}]")]
    return [(path, node)] if isinstance(node, int | float) and not path.endswith("year") else []


@pytest.mark.parametrize("name", ["paramo-bcr0003", "planting-bcr0001-remeasured", "savanna-bcr0004"])
def test_every_figure_of_the_calculation_has_a_step_with_its_value(name):
    settings, rows = case(name)
    calculation, period = calculate(settings, **rows), settings.periods[-1]
    heading = {"project": "p", "period": period.id, "version": 1, "status": "draft", "name": "P"}
    days = {"methodology": settings.project.methodology, "start": period.start, "end": period.end}
    trace = with_totals(calculation.trace)
    index = FigureIndex(Results(**heading, **days, **dict(calculation.figures)), trace)
    figures = numbers(calculation.figures.model_dump(mode="json"))
    assert len(figures) > 15
    for path, value in figures:
        assert trace.steps[index.find(path).step].value == value, path


def test_credits_lead_through_each_step_once_to_the_rows(project):
    explained = answer("explain", project, "vintages.2022.credits")
    steps = {step["figure"]: step for step in explained["steps"]}
    assert (explained["period"], explained["value"], len(steps)) == ("MP2", 103, len(explained["steps"]))
    assert all(name in steps for step in steps.values() for name in step["inputs"] or ())
    assert all(step["inputs"] is not None or step["source"] or step["sample"] is not None for step in steps.values())
    (area,) = [step for name, step in steps.items() if name.endswith(".area_ha")]
    assert area["places"] == [{"file": "inputs/strata.csv", "sheet": None, "row": 2, "column": "area_ha"}]
    (closing,) = [each for each in explained["samples"] if each["sample"]["campaign"] == "C2022"]
    # 360 kg on 1,000 m2, at 0.47.
    assert [plot["value"] for plot in closing["plots"]] == pytest.approx([1.692] * 3)
    assert closing["plots"][1]["rows"] == [{"file": "inputs/trees.csv", "sheet": None, "first_row": 14, "last_row": 16}]
    assert {"S1", "V2"} <= set(explained["rulings"])

    words = text(project, "vintages[0].credits")
    assert "vintages.2022.credits = 103 t CO₂e" in words
    assert "round down(max(103.4; 0) − 0)" in words
    assert "B 1.692 inputs/trees.csv, rows 14–16" in words


def test_depth_stops_the_walk_and_says_how_to_go_on(project):
    explained = answer("explain", project, "net_tco2e", "--depth", 1)
    assert [step["figure"] for step in explained["steps"]] == ["net_tco2e", "restoration.net_tco2e"]
    assert explained["samples"] == explained["records"] == []
    assert "to follow it: restoration.net_tco2e" in text(project, "net_tco2e", "--depth", 1)


def test_a_stored_version_is_explained_from_its_own_records(project):
    edit(project / "inputs/trees.csv", "C2022,A,1,10", "C2022,A,1,10.1")
    tiny.run(project)
    (project / "inputs/trees.csv").write_text("not, a table")
    edit(project / "project.toml", "10 * dbh_cm", "nonsense(")

    def stems(*args):
        (plot,) = answer("explain", project, "plots.C2022.A", *args)["records"]
        return [(stem["source_row"], stem["dbh_cm"], stem["biomass_kg"]) for stem in plot["records"]]

    assert stems()[0] == (11, 10.1, 101)
    assert stems("--version", 1) == [(11, 10, 100), (12, 12, 120), (13, 14, 140)]
    (project / "warehouse.duckdb").unlink()
    assert stems("--version", 1)[0] == (11, 10, 100)


def test_without_the_archive_the_steps_are_still_given(project):
    for kept in (project / "archive").iterdir():
        kept.unlink()
    explained = answer("explain", project, "net_tco2e")
    assert explained["value"] == pytest.approx(tiny.MP2_TCO2E)
    assert explained["samples"] == []
    assert "archive/" in explained["notes"][0]
    assert "cannot be shown" in text(project, "net_tco2e")


def test_plots_that_no_longer_give_the_stored_statistics_are_flagged(project, monkeypatch):
    assert answer("explain", project, "net_tco2e")["notes"] == []
    monkeypatch.setattr("landmrv.tasks.measure.CALCULATION_CODE", ("sql",))
    monkeypatch.setattr("landmrv.carbon.trees.T_HA_PER_KG_M2", 11)
    assert "other plot values" in answer("explain", project, "net_tco2e")["notes"][0]


def test_a_figure_from_an_earlier_period_is_followed_there(project):
    for figure, repeated in (("history[0].net_tco2e", "net_tco2e"), ("deficit_in_tco2e", "deficit_tco2e")):
        explained = answer("explain", project, figure)
        assert (explained["period"], explained["figure"]) == ("MP1", repeated)
    (see,) = [step["see"] for step in answer("explain", project, "credits")["steps"] if step["see"]]
    assert answer("explain", project, *shlex.split(see))["period"] == "MP1"


def test_a_restated_periods_totals_are_explained(tmp_path):
    folder = tiny.final_project(tmp_path / "project")
    edit(folder / "project.toml", "10 * dbh_cm", "9 * dbh_cm")
    stored = tiny.run(folder, "MP1")["restatement"]
    for name in ("credits_on_record", "recalculated_credits", "excess_tco2e"):
        explained = answer("explain", folder, f"restatement.{name}", "--period", "MP1")
        assert explained["steps"][0]["value"] == stored[name] > 0


def test_without_a_figure_it_lists_them(project):
    listed = {each["figure"]: each["value"] for each in answer("explain", project, "--period", "MP1")["figures"]}
    assert listed["net_tco2e"] == pytest.approx(tiny.MP1_TCO2E)
    assert [each["figure"] for each in answer("explain", project, "vintages[0]")["figures"]] == [
        f"vintages.2022.{name}" for name in ("net_tco2e", "credits", "reserve", "tradable")
    ]
    assert "vintages.2022.offset_tco2e" in text(project, "--all")
    assert "vintages.2022.offset_tco2e" not in text(project)


@pytest.mark.parametrize(
    ("args", "said"),
    [
        (["net_tco2"], "Did you mean net_tco2e"),
        (["conservation.net_tco2e"], "`conservation` is null"),
        (["plots.C2022.Z"], "as in plots.C2021.A"),
        (["--period", "MP9"], "Periods that have one: MP1, MP2"),
        (["--version", 7], "It has: 1"),
    ],
)
def test_a_wrong_request_says_what_there_is(project, args, said):
    code, _, err = landmrv("explain", project, *args)
    assert (code, said in err) == (2, True), err


def test_an_altered_trace_and_a_project_never_run_are_refused(project, tmp_path):
    edit(project / "reports/MP2/v001/trace.json", '"value":100.0', '"value":200.0')
    code, _, err = landmrv("explain", project, "net_tco2e")
    assert (code, "trace.json changed" in err) == (3, True)
    assert landmrv("explain", tiny.new_project(tmp_path / "new"))[0] == 2


def test_every_kind_of_record_is_shown_in_spanish_and_as_typed(wetland):
    words = text(wetland, "plots.C2020.FOR-01")
    for shown in ("[bold]=1+1[/bold]", "muerto", "Masa seca", "Cuadrantes", "Madera muerta", "Suelos", "0,47"):
        assert shown in words
    assert "Criterios" in text(wetland, "conservation.baseline_tco2e")


def test_long_lists_are_cut_unless_all_is_asked(wetland):
    figure = "stocks.C2020.forest.trees.mean_tc_ha"
    (example,) = answer("explain", wetland, figure)["records"]
    assert len(example["records"]) == 12 < example["count"]
    assert "--all los muestra" in text(wetland, figure)
    every = answer("explain", wetland, figure, "--all")["records"]
    lines = (wetland / "inputs/trees.csv").read_text().splitlines()
    rows = [row for row, line in enumerate(lines, 1) if line.startswith("C2020,FOR-")]
    assert [stem["source_row"] for plot in every for stem in plot["records"]] == rows


def test_a_number_outside_the_calculation_is_given_with_what_it_is(project):
    stored = json.loads((project / "reports/MP2/v001/results.json").read_text())
    path, value = next(each for each in numbers(stored["review"], "review") if each[0].endswith("records"))
    explained = answer("explain", project, path)
    assert (explained["value"], explained["steps"]) == (value, [])
    assert "not a step of the credit calculation" in explained["notes"][0]
