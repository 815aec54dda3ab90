import json
import sys
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from multiprocessing import get_context
from pathlib import Path

import processes
import pytest
from running import edit, landmrv
from tiny import MP1_TCO2E, append, contents, new_project, reported_project, versions

from landmrv.flows.projects import backfill_requests, run_projects
from landmrv.tasks import rendering
from landmrv.tasks.processes import worker_pool

THIRD_PERIOD = '[[periods]]\nid = "MP3"\nstart = 2023-01-01\nend = {end}\ncampaign = "C2023"\n'


def backfill(*args):
    code, out, err = landmrv("backfill", *args, "--direct", "--json")
    return code, {Path(project["folder"]).name: project for project in json.loads(out)["projects"]}, err


def actions(project):
    return {each["period"]: each["action"] for each in project["periods"]}


def test_one_bad_project_does_not_stop_the_rest(tmp_path):
    edit(reported_project(tmp_path / "a-bad") / "inputs/trees.csv", "C2021,A,1,8", "C2021,A,1,eight")
    new_project(tmp_path / "b-new")
    reported_project(tmp_path / "c-done")
    code, projects, err = backfill(tmp_path, tmp_path / "c-done", "--workers", 1)
    assert (code, list(projects)) == (3, ["a-bad", "b-new", "c-done"])
    assert projects["a-bad"]["outcome"] == "refused"
    assert [(each["file"], each["row"]) for each in projects["a-bad"]["findings"]] == [("inputs/trees.csv", 2)]
    assert 'inputs/trees.csv, row 2, column "dbh_cm"' in err
    assert actions(projects["b-new"]) == {"MP1": "written", "MP2": "written"}
    assert projects["b-new"]["periods"][0]["net_tco2e"] == pytest.approx(MP1_TCO2E)
    assert actions(projects["c-done"]) == {"MP1": "up_to_date", "MP2": "up_to_date"}


def test_projects_run_in_worker_processes_and_a_fault_exits_with_1(tmp_path):
    done = reported_project(tmp_path / "done")
    code, projects, _ = backfill(tmp_path / "nowhere", done, "--workers", 2)
    assert code == 1
    assert (projects["nowhere"]["outcome"], projects["done"]["outcome"]) == ("failed", "done")
    assert "is not a project folder" in projects["nowhere"]["message"]


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGKILL")
def test_a_project_that_kills_its_worker_fails_alone(tmp_path):
    @contextmanager
    def pool(workers):
        with ProcessPoolExecutor(workers, get_context("forkserver")) as executor:
            yield lambda request: executor.submit(processes.die_on_fatal, request).result

    requests = backfill_requests([tmp_path / name for name in ("a", "fatal", "b", "c")], None, None, dry_run=False)
    assert [run.outcome for run in run_projects(requests, pool, 2)] == ["done", "failed", "done", "done"]


def test_the_periods_before_one_that_waits_are_kept(tmp_path):
    project = new_project(tmp_path / "tiny")
    append(project / "project.toml", THIRD_PERIOD.format(end="2023-12-31"))
    assert landmrv("run", project, "--direct")[0] == 3
    assert not (project / "reports").exists()
    code, projects, _ = backfill(project)
    assert (code, projects["tiny"]["outcome"], projects["tiny"]["stopped_at"]) == (3, "waiting_for_inputs", "MP3")
    assert versions(project) == ["MP1/v001", "MP2/v001"]


def test_a_period_that_has_not_ended_is_not_due(tmp_path):
    project = reported_project(tmp_path / "tiny")
    append(project / "project.toml", THIRD_PERIOD.format(end="2099-12-31"))
    code, projects, _ = backfill(project)
    assert (code, actions(projects["tiny"])) == (0, {"MP1": "up_to_date", "MP2": "up_to_date"})
    code, _, err = landmrv("run", project, "--period", "MP3", "--direct")
    assert code == 3
    assert "MP3 ends on 2099-12-31" in err


def test_a_range_and_a_dry_run(tmp_path):
    project = reported_project(tmp_path / "tiny")
    assert actions(backfill(project, "--from", "MP2")[1]["tiny"]) == {"MP2": "up_to_date"}
    assert landmrv("backfill", project, "--from", "MP2", "--to", "MP1", "--direct")[0] == 2
    edit(project / "inputs/strata.csv", "100", "200")
    code, out, _ = landmrv("backfill", project, "--dry-run")
    assert code == 0
    assert "the records of strata changed" in out
    assert "would be written: 2" in out
    assert actions(backfill(project, "--to", "MP1")[1]["tiny"]) == {"MP1": "written"}
    assert versions(project) == ["MP1/v001", "MP1/v002", "MP2/v001"]


def test_reports_rendered_side_by_side_are_the_same_bytes(tmp_path, monkeypatch):
    monkeypatch.setattr(rendering, "_WORTH_WORKERS", 1)
    monkeypatch.setattr(rendering, "cores", lambda: 2)
    pools = []
    monkeypatch.setattr(rendering, "worker_pool", lambda _: pools.append(worker_pool(1)) or pools[-1])
    assert backfill(new_project(tmp_path / "tiny"))[0] == 0
    side_by_side, in_turn = (
        {name: sha for name, sha in contents(folder / "reports").items() if "manifest" not in name}
        for folder in (tmp_path / "tiny", reported_project(tmp_path / "in-turn"))
    )
    assert (len(pools), len(side_by_side)) == (1, 10)
    assert side_by_side == in_turn
