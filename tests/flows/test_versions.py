"""The same records give the same version; a change gives the next, and leaves the old one untouched."""

import json
import shutil

import polars as pl
import pytest
from running import answer, copy_case, edit, landmrv
from tiny import MP1_TCO2E, MP2_TCO2E, append, contents, final_project, query, reported_project, run, versions

from landmrv.tasks.project import open_project
from landmrv.tasks.standing import recompute

FIRST_DRAFTS = ["MP1/v001", "MP2/v001"]


@pytest.fixture
def project(tmp_path):
    return reported_project(tmp_path / "tiny")


def stale(folder):
    """Why each period that is not up to date would be written."""
    periods = answer("backfill", folder, "--dry-run")["projects"][0]["periods"]
    return {each["period"]: each["reasons"] for each in periods if each["action"] != "up_to_date"}


def change_every_plot(folder, campaign, by_cm):
    path = folder / "inputs/trees.csv"
    first_tree = (pl.col("campaign") == campaign) & (pl.col("tree") == 1)
    pl.read_csv(path).with_columns(pl.col("dbh_cm") + by_cm * first_tree).write_csv(path)


def test_a_version_holds_its_files_and_their_hashes(project):
    folder = project / "reports/MP2/v001"
    manifest, written = json.loads((folder / "manifest.json").read_text()), contents(folder)
    del written["manifest.json"]
    assert {"results.json", "trace.json", "report.html", "report.pdf"} <= set(written)
    assert manifest["files"] == written
    given = {name: sha for name, sha in contents(project).items() if name.startswith(("inputs/", "project.toml"))}
    assert manifest["inputs"] == given
    assert all(contents(project / "archive")[sha] == sha for sha in given.values())
    results = json.loads((folder / "results.json").read_text())
    assert results["net_tco2e"] == pytest.approx(MP2_TCO2E)
    assert [(each["period"], each["net_tco2e"]) for each in results["history"]] == [("MP1", pytest.approx(MP1_TCO2E))]


def test_running_again_reads_nothing_and_writes_nothing(project):
    before = contents(project / "reports")
    code, out, err = landmrv("run", project, "--direct", "--json")
    assert code == 0
    assert json.loads(out) == json.loads((project / "reports/MP2/v001/results.json").read_text())
    assert not any(word in err for word in ("Reading", "Checking", "Calculating", "Writing"))
    assert contents(project / "reports") == before


def test_saving_the_records_another_way_is_no_change(project):
    trees = pl.read_csv(project / "inputs/trees.csv").sample(fraction=1, shuffle=True, seed=1)
    (project / "inputs/trees.csv").unlink()
    (project / "inputs/arboles").mkdir()
    trees[:7].rename({"dbh_cm": "DAP"}).write_csv(project / "inputs/arboles/a.csv", separator=";")
    trees[7:].with_columns(status=pl.lit("alive")).write_parquet(project / "inputs/arboles/b.parquet")
    edit(project / "project.toml", "[carbon]", "# The default, spelt out.\n[carbon]\ncarbon_fraction = 0.47")
    assert run(project)["version"] == 1
    assert versions(project) == FIRST_DRAFTS


def test_shuffling_and_splitting_every_file_changes_no_digit(tmp_path):
    def worked_out():
        with open_project(folder) as project:
            assessment = recompute(project, project.settings.period("MP2"), "draft", {})[-1]
        return assessment.fingerprint, assessment.results.model_dump(exclude={"findings"})

    folder = copy_case("wetland-bcr0007", tmp_path)
    before = worked_out()
    for path in sorted((folder / "inputs").iterdir()):
        rows = pl.read_csv(path, infer_schema=False).sample(fraction=1, shuffle=True, seed=7)
        path.unlink()
        path.with_suffix("").mkdir()
        rows[: rows.height // 2].write_csv(path.with_suffix("") / "a.csv")
        rows[rows.height // 2 :].write_csv(path.with_suffix("") / "b.csv")
    assert worked_out() == before


def test_a_later_period_changes_no_earlier_one(project):
    append(project / "project.toml", '[[periods]]\nid = "MP3"\nstart = 2023-01-01\nend = 2023-12-31\ncampaign = "C3"\n')
    append(project / "inputs/plots.csv", "C3,A,levee,1000\nC3,B,levee,1000\nC3,N1,new,1000\nC3,N2,new,1000\n")
    append(project / "inputs/trees.csv", "C3,A,1,12\nC3,B,1,13\n")
    append(project / "inputs/strata.csv", "new,restoration,5,2023-02-01\n")
    (project / "inputs/fires.csv").write_text(
        "date,stratum,area_ha,fuel_t_ha,combustion_factor,vegetation\n2023-01-01,levee,1,10,0.5,savanna\n"
    )
    assert stale(project) == {"MP3": ["it has no version yet"]}
    edit(project / "inputs/fires.csv", "2023-01-01", "2022-12-31")
    assert list(stale(project)) == ["MP2", "MP3"]


def test_a_change_gives_the_next_version_and_undoing_it_the_old_one(project):
    before, original = contents(project / "reports"), (project / "inputs/trees.csv").read_bytes()
    change_every_plot(project, "C2022", 3)
    assert stale(project) == {"MP2": ["the records of trees changed"]}
    changed = run(project)
    assert (changed["version"], changed["net_tco2e"]) == (2, pytest.approx(MP2_TCO2E * 9 / 6))
    assert before.items() <= contents(project / "reports").items()

    (project / "inputs/trees.csv").write_bytes(original)
    assert run(project)["version"] == 1
    assert query(project, "SELECT period, version FROM versions WHERE is_current ORDER BY 1") == [
        ("MP1", 1),
        ("MP2", 1),
    ]
    assert query(project, "SELECT count(*) FROM history.trees") == [(36,)]
    assert query(project, "SELECT count(*) FROM trees") == [(18,)]


def test_a_correction_is_a_change_for_the_periods_that_use_its_record(project):
    (project / "inputs/corrections.csv").write_text(
        "table,record,column,new_value,reason,author\ntrees,C2022/A/1,dbh_cm,11,Misread form,Crew leader\n"
    )
    assert stale(project) == {"MP2": ["the corrections changed", "the records of trees changed"]}
    assert query(project, "SELECT record, new_value FROM applied_corrections") == [("C2022/A/1", "11")]
    assert query(project, "SELECT dbh_cm FROM trees WHERE campaign = 'C2022' AND plot = 'A' AND tree = '1'") == [(11,)]


def test_a_setting_changes_every_period(project):
    edit(project / "project.toml", "[carbon]", "reserve_pct = 15\n[carbon]")
    assert stale(project)["MP1"] == ["[project] changed in project.toml"]
    assert "an earlier period's figures changed" in stale(project)["MP2"]
    assert versions(project) == FIRST_DRAFTS


def test_finalize_waits_for_the_review(project):
    code, out, err = landmrv("finalize", project, "--period", "MP1", "--direct", "--json")
    assert (code, json.loads(out)["outcome"]) == (3, "waiting_for_review")
    assert "review sample" in err
    assert versions(project) == FIRST_DRAFTS


def test_a_final_version_stands(tmp_path):
    project = final_project(tmp_path / "tiny")
    for again in (run(project, "MP1"), answer("finalize", project, "--period", "MP1", "--direct")):
        assert (again["version"], again["status"]) == (2, "final")


def test_a_final_period_corrected_downward_keeps_its_credits_on_record(tmp_path):
    project = final_project(tmp_path / "tiny")
    # 27 cm in place of 30: MP1 loses a tenth, which MP2 then finds as growth.
    change_every_plot(project, "C2021", -3)
    second = run(project)
    first = json.loads((project / "reports/MP1/v003/results.json").read_text())
    assert (first["status"], first["net_tco2e"]) == ("draft", pytest.approx(465.3))
    assert first["restatement"]["final_version"] == 2
    assert first["restatement"]["credits_on_record"] == 258 + 258
    assert second["net_tco2e"] == pytest.approx(155.1)
    assert second["deficit_in_tco2e"] == pytest.approx(first["restatement"]["excess_tco2e"])
    assert 50 <= second["deficit_in_tco2e"] <= 52

    with open_project(project) as opened:
        version = opened.versions.current("MP2")
        again = recompute(opened, opened.settings.period("MP2"), "draft", version.manifest.on_record)[-1]
        assert again.fingerprint == version.manifest.fingerprint
        earlier = opened.as_of(opened.versions.get("MP1", 1).manifest.inputs)
        assert earlier.table("trees")["dbh_cm"].sum() - opened.load.table("trees")["dbh_cm"].sum() == 9

    # Deleting the final report does not take its credits off the record, nor free its number.
    shutil.rmtree(project / "reports/MP1")
    third = run(project, "MP1")
    assert (third["version"], third["restatement"]["final_version"]) == (4, 2)


@pytest.mark.parametrize(
    "edits",
    [
        [('id = "MP1"', 'id = "2020-21"')],
        [("end = 2021-12-31", "end = 2021-06-30"), ("start = 2022-01-01", "start = 2021-07-01")],
        [
            ('[[periods]]\nid = "MP1"\nstart = 2020-01-01\nend = 2021-12-31\ncampaign = "C2021"', ""),
            ("start_date = 2020-01-01", "start_date = 2022-01-01"),
        ],
    ],
    ids=["renamed", "given to the next", "dropped"],
)
def test_the_days_of_a_final_period_are_never_credited_again(tmp_path, edits):
    project = final_project(tmp_path / "tiny")
    for old, new in edits:
        edit(project / "project.toml", old, new)
    code, out, _ = landmrv("run", project, "--direct", "--json")
    errors = [each["code"] for each in json.loads(out)["findings"] if each["severity"] == "error"]
    assert (code, errors) == (3, ["final_period_moved"])


def test_a_renamed_draft_is_no_longer_current(project):
    edit(project / "project.toml", 'id = "MP2"', 'id = "2022"')
    run(project, "2022")
    assert query(project, "SELECT period FROM versions WHERE is_current ORDER BY 1") == [("2022",), ("MP1",)]


def test_an_altered_version_is_not_given_again(project):
    append(project / "reports/MP2/v001/report.html", "<p>More credits</p>")
    code, out, err = landmrv("run", project, "--direct", "--json")
    assert (code, json.loads(out)["version"]) == (0, 2)
    assert "reports/MP2/v001 was altered after it was written (report.html)" in err


def test_a_period_with_a_slash_stays_inside_reports(project):
    edit(project / "project.toml", 'id = "MP1"', 'id = "../2020/21"')
    assert run(project, "../2020/21")["period"] == "../2020/21"
    assert versions(project) == ["%2E.%2F2020%2F21/v001", *FIRST_DRAFTS]
    assert run(project, "../2020/21")["version"] == 1
