import json
import re
import subprocess
import sys
from pathlib import Path

import polars as pl
import pytest
from filelock import FileLock
from running import answer, edit, landmrv
from tiny import append, new_project, query, reported_project

from landmrv.sql import analysis

DOCS = Path(__file__).resolve().parents[2] / "docs"


def test_help_loads_no_heavy_library():
    probe = "import sys; import landmrv.cli.main; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", probe], capture_output=True, text=True, check=True).stdout.split()
    assert not {"polars", "duckdb", "pydantic", "prefect", "numpy", "great_expectations"} & set(loaded)
    assert re.fullmatch(r"landmrv \d+\.\d+\S*\n", landmrv("--version")[1])


def test_run_shows_the_credits_and_the_report(tmp_path):
    project = reported_project(tmp_path / "tiny")
    code, out, _ = landmrv("run", project, "--period", "MP1", "--direct")
    assert code == 0
    # 258.5 a year gives 258 credits, of which a fifth, rounded up, is held back.
    assert re.search(r"2020 +258\.5 +258 +52 +206\n2021 .*\nTotal +517\.0 +516 +104 +412", out)
    assert out.splitlines()[-1] == f"Report: {project / 'reports/MP1/v001/report.html'}"


@pytest.mark.parametrize("direct", [[], ["--direct"]])
def test_wrong_usage_exits_with_2(tmp_path, direct):
    code, _, err = landmrv("run", new_project(tmp_path / "tiny"), "--period", "MP9", *direct)
    assert code == 2
    assert "Its periods are: MP1, MP2" in err
    assert landmrv("run", tmp_path, *direct)[0] == 2
    assert [path.name for path in tmp_path.iterdir()] == ["tiny"]


def test_every_error_is_named_at_once_and_no_report_is_written(tmp_path):
    project = new_project(tmp_path / "tiny")
    edit(project / "inputs/trees.csv", "dbh_cm", "DAP (cm)")
    append(project / "inputs/trees.csv", "C2021,A,4,[red]x\x1b[2J\nC2021,A,5,2350\nC2021,Z,1,10\nC2021,A,1,8\n")
    code, out, err = landmrv("run", project, "--direct", "--json")
    refusal = json.loads(out)
    assert (code, refusal["outcome"]) == (3, "refused")
    places = sorted((each["file"], each["row"]) for each in refusal["findings"] if each["severity"] == "error")
    assert places == [("inputs/trees.csv", row) for row in (20, 21, 22, 23)]
    assert 'inputs/trees.csv, row 21, column "DAP (cm)": 2350' in err
    assert "[red]x" in err
    assert "\x1b" not in err
    assert not (project / "reports").exists()
    assert (project / "findings.xlsx").exists()
    assert query(project, "SELECT count(*) FROM findings WHERE severity = 'error'") == [(4,)]

    trees = project / "inputs/trees.csv"
    trees.write_text("".join(trees.read_text().splitlines(keepends=True)[:19]))
    checked = answer("check", project)
    assert {each["table"]: each["records"] for each in checked["sources"]} == {"strata": 1, "plots": 6, "trees": 18}
    assert not (project / "findings.xlsx").exists()
    assert not (project / "reports").exists()


def test_a_spanish_project_is_refused_in_spanish(tmp_path):
    project = reported_project(tmp_path / "tiny")
    edit(project / "project.toml", "[carbon]", 'language = "es"\n[carbon]')
    append(project / "inputs/trees.csv", "C2021,A,5,2350\n")
    code, _, err = landmrv("check", project)
    assert code == 3
    assert 'inputs/trees.csv, fila 20, columna "dbh_cm"' in err


def test_check_refuses_a_pool_with_no_table(tmp_path):
    project = reported_project(tmp_path / "tiny")
    (project / "inputs/trees.csv").unlink()
    code, out, _ = landmrv("check", project, "--json")
    assert code == 3
    assert "pool_table_missing" in [each["code"] for each in json.loads(out)["findings"]]


def test_export_writes_the_documented_views(tmp_path):
    project = reported_project(tmp_path / "tiny")
    answer("export", project, "--output", tmp_path / "out")
    vintages = pl.read_parquet(tmp_path / "out/vintages.parquet").sort("year")
    assert vintages.select("period", "year", "credits").rows() == [
        ("MP1", 2020, 258),
        ("MP1", 2021, 258),
        ("MP2", 2022, 103),
    ]
    assert pl.read_parquet(tmp_path / "out/trees.parquet").height == 18
    documented = (DOCS / "warehouse.md").read_text(encoding="utf-8")
    for view in analysis.VIEWS:
        columns = re.search(rf"^\| `{view}` \|[^|]*\|(.*)\|$", documented, re.MULTILINE)[1]
        assert re.findall(r"`(\w+)`", columns) == pl.read_parquet(tmp_path / f"out/{view}.parquet").columns
    assert landmrv("export", project, "--output", project / "inputs/out")[0] == 2


def test_a_query_changes_nothing_and_holds_up_no_run(tmp_path, monkeypatch):
    project, ask = reported_project(tmp_path / "tiny"), analysis.answer
    assert landmrv("sql", project, "DELETE FROM history.trees")[0] == 2
    assert landmrv("sql", project, f"SELECT 1; COPY (SELECT 1) TO '{project}/project.toml'")[0] == 2
    assert ["trees"] in answer("sql", project, "SHOW TABLES")["rows"]

    def while_a_run_starts(*args):
        probe = f"import duckdb; duckdb.connect({str(project / 'warehouse.duckdb')!r})"
        with FileLock(project / ".landmrv.lock", timeout=0):
            subprocess.run([sys.executable, "-c", probe], check=True)
        return ask(*args)

    monkeypatch.setattr(analysis, "answer", while_a_run_starts)
    assert query(project, "SELECT count(*) FROM trees") == [(18,)]


def test_a_table_that_cannot_be_read_brings_no_false_errors(tmp_path):
    project = new_project(tmp_path / "tiny")
    edit(project / "inputs/plots.csv", "area_m2", "size")
    edit(project / "inputs/strata.csv", "restoration", "Reforestation")
    code, out, _ = landmrv("check", project, "--json")
    found = [(each["file"], each["column"]) for each in json.loads(out)["findings"] if each["severity"] == "error"]
    assert (code, sorted(found)) == (3, [("inputs/plots.csv", "area_m2"), ("inputs/strata.csv", "activity")])
