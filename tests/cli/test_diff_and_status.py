import shutil

import duckdb
import polars as pl
import pytest
from calculating import calculate, case
from packages import lower_the_first_campaign, restated_project
from reporting import pdf_text
from running import CASES, answer, edit, landmrv
from tiny import append, final_project, new_project, reported_project, run, versions

from landmrv.schema.changes import Move
from landmrv.schema.tables import TABLES
from landmrv.sql.changes import differing_records
from landmrv.tasks.changes_tonnes import net_parts, part_moves


def states(folder):
    return {each["period"]: each for each in answer("status", folder)["periods"]}


def test_diff_names_the_records_and_the_tonnes(tmp_path):
    folder = restated_project(tmp_path / "p")
    changes = answer("diff", folder, "--period", "MP1")
    assert (changes["from_version"], changes["to_version"]) == (2, 3)
    assert changes["net_tco2e"] == pytest.approx({"before": 517, "after": 465.3, "moved": -51.7})
    (part,) = changes["parts"]
    assert part.pop("tco2e") == pytest.approx(changes["net_tco2e"])
    assert part == {"activity": "restoration", "part": "removals", "stratum": "levee", "pool": "trees"}
    (trees,) = changes["tables"]
    assert (trees["table"], trees["changed"], trees["removed"], trees["added"]) == ("trees", 2, 1, 1)
    place = {"file": "inputs/trees.csv", "sheet": None, "row": 2}
    values = [{"name": "dbh_cm", "old": "8", "new": "5"}]
    assert trees["records"][0] == {
        **{"kind": "changed", "record": "C2021/A/1", "before": place, "after": place, "values": values}
    }
    assert [(each["kind"], each["record"]) for each in trees["records"][2:]] == [
        ("removed", "C2021/C/1"),
        ("added", "C2021/C/4"),
    ]
    _, out, _ = landmrv("diff", folder, "--period", "MP1", "--limit", 1)
    assert "DBH: 8 → 5 cm" in out
    assert "Only 3 of 4 records are listed." in out


def test_diff_takes_the_latest_period_and_needs_no_valid_inputs(tmp_path):
    folder = restated_project(tmp_path / "p")
    (folder / "project.toml").write_text("not toml")
    changes = answer("diff", folder)
    assert changes["period"] == "MP2"
    assert changes["net_tco2e"]["moved"] == pytest.approx(51.7)
    assert changes["deficit_in_tco2e"]["after"] == 52
    assert answer("diff", folder, "--period", "MP1", "--from", 1, "--to", 2)["parts"] == []
    for options in (("--period", "MP9"), ("--from", 7), ("--to", 1)):
        assert landmrv("diff", folder, *options)[0] == 2


def test_without_the_old_inputs_the_tonnes_are_still_given(tmp_path):
    folder = restated_project(tmp_path / "p")
    shutil.rmtree(folder / "archive")
    changes = answer("diff", folder, "--period", "MP1")
    assert not changes["inputs_compared"]
    assert changes["parts"][0]["tco2e"]["moved"] == pytest.approx(-51.7)


def test_a_restated_report_opens_with_the_changes(tmp_path):
    reports = restated_project(tmp_path / "p") / "reports" / "MP1"
    page = (reports / "v003" / "report.html").read_text(encoding="utf-8")
    assert page.partition("<main>")[2].lstrip().startswith('<section id="changes">')
    text = " ".join(pdf_text({"report.pdf": (reports / "v003" / "report.pdf").read_bytes()}).split())
    assert "Change in the net since final version 2" in text
    assert "the net goes from 517.0 to 465.3" in text
    assert "The corrected records give 464 credits. The 516 on record stand" in text
    assert 'id="changes"' not in (reports / "v002" / "report.html").read_text(encoding="utf-8")


def test_changes_are_against_the_last_final_version_and_leave_out_later_periods(tmp_path):
    folder = restated_project(tmp_path / "p")
    edit(folder / "inputs" / "strata.csv", ",100,", ",50,")
    edit(folder / "inputs" / "trees.csv", "C2022,A,1,10", "C2022,A,1,11")
    edit(folder / "project.toml", "[carbon]", "[carbon]\ncarbon_fraction = 0.5")
    edit(folder / "project.toml", "end = 2022-12-31", "end = 2022-12-30")
    results = run(folder, "MP1")
    changes = results["changes"]
    assert (changes["from_version"], changes["from_status"], changes["to_version"]) == (2, "final", 4)
    assert changes["settings"] == [{"name": "carbon.carbon_fraction", "old": "0.47", "new": "0.5"}]
    assert {each["table"]: each["changed"] for each in changes["tables"]} == {"strata": 1, "trees": 2}
    # 2.7 t/ha x 0.5 x 44/12 x 50 ha
    assert changes["net_tco2e"]["after"] == pytest.approx(247.5)
    assert run(folder, "MP1") == results


@pytest.mark.parametrize("name", sorted(path.name for path in CASES.iterdir() if path.is_dir()))
def test_the_parts_add_up_to_each_figure_of_the_results(name):
    settings, rows = case(name)
    calculation = calculate(settings, **rows)
    parts = net_parts(calculation.trace)
    for activity in ("conservation", "restoration"):
        figures = getattr(calculation.figures, activity)
        own = {label: value for label, value in parts.items() if label.activity == activity}
        assert sum(own.values()) == pytest.approx(figures.net_tco2e if figures else 0)
        leakage = sum(value for label, value in own.items() if label.part == "leakage")
        assert leakage == pytest.approx(-figures.leakage_tco2e if figures else 0)
    placed = [label for label, value in parts.items() if value and label.part in ("baseline", "project", "removals")]
    assert placed
    assert [label for label in placed if not label.stratum or not label.pool] == []


def test_a_setting_moves_only_the_parts_that_it_touches():
    settings, rows = case("wetland-bcr0007")
    carbon = settings.carbon.model_copy(update={"carbon_fraction": settings.carbon.carbon_fraction / 2})
    before, after = calculate(settings, **rows), calculate(settings.model_copy(update={"carbon": carbon}), **rows)
    net = Move.between(before.figures.net_tco2e, after.figures.net_tco2e)
    moves = part_moves(before.trace, after.trace, net)
    assert sum(each.tco2e.moved for each in moves) == pytest.approx(net.moved)
    assert not [each for each in moves if each.pool == "soil" or each.part in ("other", "fires")]
    trees = [each.tco2e for each in moves if each.pool == "trees"]
    assert len(trees) > 2
    assert [each.after for each in trees] == pytest.approx([each.before / 2 for each in trees])


def test_many_changed_records_are_counted_and_few_are_fetched():
    table, count = TABLES["trees"], 50_000
    numbers = pl.int_range(count, eager=True)
    given = pl.DataFrame({"source_row": numbers.cast(pl.Int32), "tree": numbers.cast(pl.String)})
    given = given.with_columns(source_id=pl.lit(1, pl.Int32), campaign=pl.lit("C"), plot=pl.lit("P"), dbh_cm=10.0)
    before = pl.concat([table.empty(), given], how="diagonal")
    found = differing_records(duckdb.connect(), table, before, before.slice(5).with_columns(dbh_cm=11.0).reverse(), 3)
    assert found.counts == {"changed": count - 5, "removed": 5, "added": 0}
    assert found.rows["tree"].to_list() == ["10", "100", "1000", "0", "1", "2"]


def test_status_follows_a_correction_and_writes_no_report(tmp_path):
    folder = final_project(tmp_path / "p")
    run(folder)
    append(folder / "project.toml", '[[periods]]\nid = "MP 3"\nstart = 2023-01-01\nend = 2023-12-31\ncampaign = "C3"\n')
    append(folder / "project.toml", '[[periods]]\nid = "MP4"\nstart = 2024-01-01\nend = 2099-12-31\ncampaign = "C4"\n')
    now = states(folder)
    assert [each["state"] for each in now.values()] == ["final", "draft", "waiting_for_inputs", "not_ended"]
    assert now["MP1"]["current"].items() >= {"version": 2, "status": "final", "credits": 516}.items()
    assert now["MP1"]["next_step"].startswith("landmrv package ")
    assert now["MP2"]["next_step"].startswith("landmrv review sample ")
    assert now["MP 3"]["next_step"].endswith("--period 'MP 3'")

    written = versions(folder)
    lower_the_first_campaign(folder)
    assert "the records of trees changed" in states(folder)["MP1"]["reasons"]
    assert versions(folder) == written
    run(folder, "MP1")
    now = states(folder)
    assert (now["MP1"]["state"], now["MP2"]["state"]) == ("draft", "stale")
    assert "an earlier period's figures changed" in now["MP2"]["reasons"]


@pytest.mark.parametrize(
    ("file", "old", "new"), [("inputs/trees.csv", "C2021,A,1,8", "C2021,A,1,-8"), ("project.toml", "[carbon]", "[carb")]
)
def test_status_lists_the_versions_when_the_inputs_are_refused(tmp_path, file, old, new):
    folder = reported_project(tmp_path / "p")
    edit(folder / file, old, new)
    status = answer("status", folder)
    assert [(each["state"], each["current"]["credits"]) for each in status["periods"]] == [
        ("refused", 516),
        ("refused", 103),
    ]
    assert status["findings"][0]["file"] == file


def test_status_of_a_project_that_was_never_run(tmp_path):
    folder = new_project(tmp_path / "p")
    edit(folder / "project.toml", "[carbon]", 'language = "es"\n[carbon]')
    code, out, _ = landmrv("status", folder)
    assert code == 0
    assert "MP2: aún sin ejecutar" in out
    assert versions(folder) == []
