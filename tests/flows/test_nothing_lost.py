"""Kills, full disks, changing inputs, two runs at once, and a lost warehouse."""

import errno
import json
import multiprocessing
import os
import shutil
import signal
import sys

import duckdb
import processes
import pytest
from running import answer, edit, landmrv
from tiny import (
    FORMAT_1,
    MP1_TCO2E,
    append,
    contents,
    final_project,
    new_project,
    query,
    reported_project,
    run,
    versions,
)

from landmrv.flows import pipeline
from landmrv.tasks import publish, snapshot
from landmrv.tasks.project import open_project

# The current trees, and stored ones that belong to no whole source.
TREES_AND_STRAYS = """
    SELECT (SELECT count(*) FROM trees),
           (SELECT count(*) FROM history.trees) - (SELECT sum(records) FROM sources WHERE table_name = 'trees')
"""
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs SIGKILL and resource limits")


@pytest.fixture(autouse=True)
def _retry_at_once(monkeypatch):
    monkeypatch.setattr(pipeline, "RETRY_DELAYS_SECONDS", (0, 0))


def in_process(function, *args):
    """Starts a real process. It is forked from one that has done the slow imports."""
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(
        ["great_expectations", "matplotlib.figure", "landmrv.reports.render", "scipy.special"]
    )
    process = context.Process(target=function, args=args)
    process.start()
    return process


def exit_code(process):
    process.join(300)
    return process.exitcode


def assert_consistent(folder):
    """Every version is whole, and the warehouse lists those and no others."""
    for name in versions(folder):
        written = contents(folder / "reports" / name)
        del written["manifest.json"]
        assert json.loads((folder / "reports" / name / "manifest.json").read_text())["files"] == written
    if (folder / "warehouse.duckdb").exists():
        listed = query(folder, "SELECT format('{}/v{:03d}', period, version) FROM versions ORDER BY 1")
        assert [name for (name,) in listed] == versions(folder)


# The process is killed as it calls each of these, in the order in which a run reaches them.
STAGES = {
    "copying an input": "tasks.snapshot:put_in_place",
    "creating the warehouse": "sql.warehouse:_declare",
    "loading a file": "tasks.load:add_source",
    "checking": "tasks.validate:check_project",
    "reviewing": "tasks.reviewing:review_state",
    "storing plot values": "tasks.measure:keep_outcome",
    "calculating": "tasks.calculate:calculate_period",
    "writing the report": "tasks.publish:_manifest",
    "moving it into place": "tasks.publish:put_in_place",
    "recording the version": "tasks.versions:mirror_version",
    "making it current": "tasks.versions:make_current",
}


@posix_only
@pytest.mark.slow
def test_a_run_killed_at_each_stage_is_finished_by_the_next(tmp_path):
    project = new_project(tmp_path / "tiny")
    for stage, function in STAGES.items():
        # Each run starts from what the last one left, and gets one stage further.
        assert exit_code(in_process(processes.run_until, project, function)) == -signal.SIGKILL, stage
        left = shutil.copytree(project, tmp_path / stage)
        assert_consistent(left)
        results = run(left, "MP1")
        assert (results["version"], results["net_tco2e"]) == (1, pytest.approx(MP1_TCO2E)), stage
        assert versions(left) == ["MP1/v001"], stage
        assert query(left, TREES_AND_STRAYS) == [(18, 0)], stage
        assert not (left / ".staging").exists()
        assert_consistent(left)


@posix_only
def test_two_runs_at_once_both_succeed_with_one_version(tmp_path):
    project = new_project(tmp_path / "tiny")
    both = [in_process(processes.run_first_period, project) for _ in range(2)]
    assert [exit_code(process) for process in both] == [0, 0]
    assert versions(project) == ["MP1/v001"]
    assert query(project, TREES_AND_STRAYS) == [(18, 0)]


@posix_only
@pytest.mark.parametrize("most_bytes", [100, 20_000])
def test_a_disk_that_takes_no_more_leaves_no_half_version(tmp_path, most_bytes):
    project = reported_project(tmp_path / "tiny")
    edit(project / "inputs/strata.csv", "100", "200")
    assert exit_code(in_process(processes.run_with_files_up_to, project, most_bytes)) == 1
    assert versions(project) == ["MP1/v001", "MP2/v001"]
    assert_consistent(project)
    results = run(project, "MP1")
    assert (results["version"], results["net_tco2e"]) == (2, pytest.approx(2 * MP1_TCO2E))
    assert not list(project.glob("*.damaged-*"))


def test_a_disk_that_fills_during_the_report_is_not_tried_again(tmp_path, monkeypatch):
    project, tries = reported_project(tmp_path / "tiny"), []

    def full(*_):
        tries.append(1)
        raise OSError(errno.ENOSPC, "No space left on device")

    edit(project / "inputs/strata.csv", "100", "200")
    monkeypatch.setattr(publish, "_manifest", full)
    code, _, err = landmrv("run", project, "--direct")
    assert (code, len(tries)) == (1, 1)
    assert "No space left" in err
    assert versions(project) == ["MP1/v001", "MP2/v001"]
    assert not (project / ".staging").exists()


def test_an_input_that_changes_while_it_is_copied_is_read_again(tmp_path, monkeypatch):
    project, copy = reported_project(tmp_path / "tiny"), shutil.copyfile
    edit(project / "inputs/strata.csv", "100", "200")

    def saved_meanwhile(source, target):
        monkeypatch.setattr(snapshot.shutil, "copyfile", copy)
        edit(source, "200", "300")
        return copy(source, target)

    monkeypatch.setattr(snapshot.shutil, "copyfile", saved_meanwhile)
    code, out, err = landmrv("run", project, "--period", "MP1", "--direct", "--json")
    assert "inputs/strata.csv changed while it was being read" in err
    assert (code, json.loads(out)["net_tco2e"]) == (0, pytest.approx(3 * MP1_TCO2E))
    assert all(name == sha for name, sha in contents(project / "archive").items())


def test_a_damaged_copy_in_the_archive_is_replaced(tmp_path):
    project = reported_project(tmp_path / "tiny")
    kept = project / "archive" / contents(project)["inputs/strata.csv"]
    edit(kept, "100", "900")
    (project / "warehouse.duckdb").unlink()
    assert run(project, "MP1")["net_tco2e"] == pytest.approx(MP1_TCO2E)
    assert kept.read_bytes() == (project / "inputs/strata.csv").read_bytes()


@posix_only
def test_a_warehouse_that_another_program_holds_is_tried_again(tmp_path):
    project = reported_project(tmp_path / "tiny")
    ours, theirs = multiprocessing.Pipe()
    holder = in_process(processes.hold_warehouse, project, theirs)
    ours.recv()
    code, _, err = landmrv("run", project, "--direct")
    ours.send("done")
    assert (code, err.count("Trying again"), exit_code(holder)) == (1, 2, 0)
    assert "Another program has warehouse.duckdb open" in err
    assert run(project)["version"] == 1


def scramble(path, start):
    content = bytearray(path.read_bytes())
    content[start::1000] = bytes(byte ^ 0xFF for byte in content[start::1000])
    path.write_bytes(content)


LOSSES = {
    "deleted": (lambda path: path.unlink(), "is missing"),
    "cut short": (lambda path: os.truncate(path, 20_000), "is damaged"),
    "overwritten": (lambda path: path.write_text("not a database"), "is damaged"),
    "scrambled": (lambda path: scramble(path, 3 * 4096), "is damaged"),
}


@pytest.mark.parametrize("loss", LOSSES)
def test_a_lost_warehouse_is_reported_and_rebuilt(tmp_path, loss):
    project, (lose, words) = final_project(tmp_path / "tiny"), LOSSES[loss]
    reviews = query(project, "SELECT name FROM reviews ORDER BY name")
    lose(project / "warehouse.duckdb")
    edit(project / "inputs/strata.csv", "100", "200")
    code, out, err = landmrv("run", project, "--period", "MP1", "--direct", "--json")
    assert (code, json.loads(out)["version"]) == (0, 3)
    assert f"warehouse.duckdb {words}" in err
    assert bool(list(project.glob("warehouse.duckdb.damaged-*"))) == (loss != "deleted")
    assert query(project, "SELECT area_ha FROM history.strata ORDER BY 1") == [(100,), (200,)]
    assert query(project, "SELECT name FROM reviews ORDER BY name") == reviews != []
    assert_consistent(project)


def test_damage_that_only_a_query_meets_is_mended_too(tmp_path, monkeypatch):
    project, copy = reported_project(tmp_path / "tiny"), shutil.copyfile

    def with_damage(source, target):
        monkeypatch.setattr(shutil, "copyfile", copy)
        scramble(copy(source, target), 3 * 4096)

    monkeypatch.setattr(shutil, "copyfile", with_damage)
    code, out, err = landmrv("sql", project, "SELECT count(dbh_cm) FROM trees", "--json")
    assert (code, json.loads(out)["rows"], "is damaged" in err) == (0, [[18]], True)


def test_a_final_version_that_cannot_be_read_stops_the_run(tmp_path):
    project = final_project(tmp_path / "tiny")
    (project / "warehouse.duckdb").unlink()
    append(project / "reports/MP1/v002/results.json", " ")
    code, _, err = landmrv("run", project, "--direct")
    assert code == 3
    assert "reports/MP1/v002: This final version" in err


def test_a_moved_project_holds_no_trace_of_its_old_place(tmp_path):
    old = reported_project(tmp_path / "old-place")
    edit(old / "inputs/strata.csv", "100", "200")
    run(old, "MP1")
    new = old.rename(tmp_path / "año 'dos' [2]")
    assert run(new, "MP1")["version"] == 2
    assert not [path for path in new.rglob("*") if path.is_file() and b"old-place" in path.read_bytes()]


def test_a_warehouse_from_a_newer_release_is_refused_and_left_alone(tmp_path):
    project = reported_project(tmp_path / "tiny")
    with duckdb.connect(project / "warehouse.duckdb") as connection:
        connection.execute("INSERT INTO store.migrations VALUES (999, now())")
    before = contents(project)
    code, _, err = landmrv("run", project, "--direct")
    assert code == 3
    assert "warehouse.duckdb: A newer version of landmrv wrote this" in err
    assert contents(project) == before


def test_format_1_still_opens(tmp_path):
    project = shutil.copytree(FORMAT_1, tmp_path / "old")
    reports = contents(project / "reports")
    assert query(project, "SELECT period, version, status, round(net_tco2e, 1) FROM versions ORDER BY 1") == [
        ("MP1", 1, "final", 517.0),
        ("MP2", 1, "draft", 103.4),
    ]
    assert query(project, "SELECT count(*), sum(dbh_cm) FROM trees") == [(18, 3 * 30 + 3 * 36)]
    with open_project(project) as opened:
        assert [(each.results().version, bool(each.trace().steps)) for each in opened.versions.all()] == [(1, True)] * 2
    # Its review still counts. The version is the next one if the calculation's code has changed since.
    final = answer("finalize", project, "--period", "MP1", "--direct")
    assert (final["status"], final["net_tco2e"]) == ("final", pytest.approx(MP1_TCO2E))
    assert reports.items() <= contents(project / "reports").items()
    assert not list(project.glob("*.damaged-*"))
