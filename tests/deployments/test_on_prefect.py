"""The flows on a real Prefect server, which `landmrv serve` starts on loopback. The tests run in this order."""

import json
import os
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import httpx
import pytest
from running import edit
from tiny import MP1_TCO2E, append, new_project, reported_project, versions

import landmrv.deployments

pytestmark = [pytest.mark.skipif(sys.platform == "win32", reason="sends signals"), pytest.mark.slow]

BIN = Path(sys.executable).parent
PATIENCE_SECONDS = 400


class WhenNotBusy(httpx.HTTPTransport):
    """The server answers 503 while SQLite is locked, and expects a client to ask again."""

    def handle_request(self, request):
        while (response := super().handle_request(request)).status_code == 503:
            response.close()
            time.sleep(0.5)
        return response


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def eventually(look):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (found := look()):
        assert time.monotonic() < deadline, "it did not happen in time"
        time.sleep(1)
    return found


def start_serving(environment, *args):
    command = [BIN / "landmrv", "serve", *map(str, args)]
    process = subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
    assert process.stdout.readline().startswith("Serving on http://127.0.0.1:"), process.stderr.read()
    return process


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    root, port = tmp_path_factory.mktemp("served"), free_port()
    (root / "projects").mkdir()
    alone = {name: value for name, value in os.environ.items() if not name.upper().startswith("PREFECT_")}
    alone |= {"PREFECT_HOME": str(root / "prefect"), "PREFECT_RUNNER_POLL_FREQUENCY": "1", "no_proxy": "127.0.0.1"}
    process = start_serving(alone, root / "projects", "--port", port, "--cron", "0 0 29 2 *", "--workers", 1)
    address = f"http://127.0.0.1:{port}/api"
    with httpx.Client(base_url=address, transport=WhenNotBusy(), trust_env=False, timeout=120) as api:
        yield SimpleNamespace(
            process=process,
            projects=root / "projects",
            api=api,
            find=lambda kind, **filters: api.post(f"/{kind}/filter", json=filters).raise_for_status().json(),
            alone=alone,
            configured={**alone, "PREFECT_API_URL": address},
        )
    process.terminate()
    process.communicate(timeout=PATIENCE_SECONDS)


def command(environment, *args):
    return subprocess.run([BIN / "landmrv", *map(str, args)], env=environment, capture_output=True, text=True)


def named(folder, project_id):
    edit(folder / "project.toml", 'id = "tiny"', f'id = "{project_id}"')
    return folder


def tasks_of(served, flow_run):
    return served.find("task_runs", flow_runs={"id": {"any_": [flow_run["id"]]}}, sort="EXPECTED_START_TIME_ASC")


def events(served, name):
    found = served.find("events", filter={"event": {"name": [name]}})["events"]
    return [(each["resource"]["prefect.resource.name"], each["resource"]["landmrv.period"]) for each in found]


def test_a_run_on_the_embedded_server_has_every_task_recorded_as_completed(served, tmp_path):
    # The embedded server keeps its records in the same database, so they can be read after it has gone.
    done = command(served.alone, "run", named(new_project(tmp_path / "tiny"), "embedded"), "--period", "MP1", "--json")
    assert (done.returncode, json.loads(done.stdout)["net_tco2e"]) == (0, pytest.approx(MP1_TCO2E)), done.stderr
    assert not any(noise in done.stderr for noise in ("Traceback", "Flow run", "INFO", "Warning:"))
    [flow_run] = served.find("flow_runs", flow_runs={"name": {"any_": ["embedded MP1"]}})
    assert flow_run["state_name"] == "Completed"
    steps = ["snapshot", "reconcile", "load", "validate", "review MP1", "calculate MP1", "keep_findings", "report MP1"]
    assert [(each["name"], each["state_name"]) for each in tasks_of(served, flow_run)] == [
        (s, "Completed") for s in steps
    ]
    [credits] = served.find("artifacts", artifacts={"key": {"any_": ["embedded-credits"]}})
    assert [(row["year"], row["credits"]) for row in json.loads(credits["data"])] == [(2020, 258), (2021, 258)]
    assert events(served, "landmrv.report.written") == [("embedded", "MP1")]
    logs = served.find("logs", logs={"flow_run_id": {"any_": [flow_run["id"]]}})
    assert "Writing reports/MP1/v001" in [each["message"] for each in logs]


def test_the_scheduled_flow_tells_waiting_from_refused(served):
    reported_project(served.projects / "draft")
    waiting = named(new_project(served.projects / "waiting"), "waiting")
    edit(
        waiting / "project.toml",
        "[[periods]]",
        '[[periods]]\nid = "MP0"\nstart = 2019-01-01\nend = 2019-12-31\ncampaign = "C2019"\n\n[[periods]]',
    )
    edit(waiting / "project.toml", "start_date = 2020", "start_date = 2019")
    edit(waiting / "inputs/strata.csv", "2020", "2019")
    append(named(reported_project(served.projects / "bad"), "bad") / "inputs/trees.csv", "C2021,A,4,9000\n")

    deployment = served.api.get("/deployments/name/landmrv-run-due/portfolio").json()
    assert [each["schedule"]["cron"] for each in deployment["schedules"]] == ["0 0 29 2 *"]
    started = served.api.post(f"/deployments/{deployment['id']}/create_flow_run", json={}).json()
    eventually(lambda: served.api.get(f"/flow_runs/{started['id']}").json()["end_time"])

    assert served.api.get(f"/flow_runs/{started['id']}").json()["state_name"] == "Refused"
    runs = {
        run["name"]: run
        for run in served.find("flow_runs", flow_runs={"parent_flow_run_id": {"any_": [started["id"]]}})
    }
    assert {name: (run["state_name"], run["state_type"]) for name, run in runs.items()} == {
        "bad up to MP2": ("Refused", "FAILED"),
        "tiny up to MP2": ("WaitingForReview", "COMPLETED"),
        "waiting up to MP2": ("WaitingForInputs", "COMPLETED"),
    }
    refused = eventually(
        lambda: [each for each in tasks_of(served, runs["bad up to MP2"]) if each["state_name"] == "Refused"]
    )
    assert [(each["name"], each["run_count"]) for each in refused] == [("validate", 1)]
    [findings] = served.find("artifacts", artifacts={"key": {"any_": ["bad-findings"]}})
    assert json.loads(findings["data"])[0]["first at"] == 'inputs/trees.csv, row 20, column "dbh_cm"'

    # The same refusal again is no news.
    again = command(served.configured, "run", served.projects / "bad")
    assert again.returncode == 3
    assert "row 20" in again.stderr
    assert eventually(lambda: events(served, "landmrv.run.refused")) == [("bad", "")]


def test_a_locked_warehouse_is_retried(served, tmp_path):
    import duckdb

    project = reported_project(tmp_path / "tiny")
    with duckdb.connect(project / "warehouse.duckdb", read_only=True):
        running = subprocess.Popen([BIN / "landmrv", "run", project, "--period", "MP1"], env=served.configured)
        eventually(lambda: served.find("logs", logs={"text": {"query": '"Another program has"'}}))
    assert running.wait(PATIENCE_SECONDS) == 0
    [flow_run] = served.find("flow_runs", flow_runs={"name": {"any_": ["tiny MP1"]}})
    [task] = eventually(
        lambda: [each for each in tasks_of(served, flow_run) if each["name"] == "reconcile" and each["end_time"]]
    )
    assert task["state_name"] == "Completed"
    assert task["run_count"] > 1


def test_a_dask_cluster_finishes_a_backfill_when_a_worker_is_killed(served, tmp_path):
    distributed = pytest.importorskip("distributed")
    from filelock import FileLock

    folders = [named(new_project(tmp_path / name), name) for name in ("dask-a", "dask-b")]
    names = {"name": {"any_": ["dask-a up to MP1", "dask-b up to MP1"]}}
    scheduler_file = tmp_path / "scheduler.json"
    on_loopback = [
        "--host",
        "127.0.0.1",
        "--no-dashboard",
        "--dashboard-address",
        "127.0.0.1:0",
        "--scheduler-file",
        scheduler_file,
    ]
    scheduler = [BIN / "dask", "scheduler", "--port", "0", *on_loopback]
    worker = [BIN / "dask", "worker", "--no-nanny", "--nthreads", "1", *on_loopback]
    cluster = [
        subprocess.Popen(each, env=served.alone, stderr=subprocess.DEVNULL) for each in (scheduler, worker, worker)
    ]
    try:
        with distributed.Client(
            scheduler_file=str(scheduler_file), timeout=PATIENCE_SECONDS, set_as_default=False
        ) as client:
            client.wait_for_workers(2, timeout=PATIENCE_SECONDS)
            address = client.scheduler.address
        # While the projects are locked, each worker is held in the middle of one.
        with FileLock(folders[0] / ".landmrv.lock"), FileLock(folders[1] / ".landmrv.lock"):
            arguments = [BIN / "landmrv", "backfill", *folders, "--to", "MP1", "--dask", address, "--json"]
            backfill = subprocess.Popen(arguments, env=served.configured, stdout=subprocess.PIPE)
            eventually(lambda: len(served.find("flow_runs", flow_runs=names)) == 2 or backfill.poll() is not None)
            cluster[1].kill()
        summary = json.loads(backfill.communicate(timeout=PATIENCE_SECONDS)[0])
    finally:
        for process in cluster:
            process.kill()
            process.wait()
    assert (backfill.returncode, [each["outcome"] for each in summary["projects"]]) == (0, ["done", "done"])
    assert [versions(folder) for folder in folders] == [["MP1/v001"]] * 2
    states = sorted(run["state_name"] for run in served.find("flow_runs", flow_runs=names))
    assert states == ["Crashed", "WaitingForReview", "WaitingForReview"]


def test_prefect_yaml_deploys_to_a_work_pool(served, tmp_path):
    served.api.post("/work_pools/", json={"name": "landmrv", "type": "process"}).raise_for_status()
    text = (Path(landmrv.deployments.__file__).parent / "prefect.yaml").read_text()
    (tmp_path / "prefect.yaml").write_text(text.replace("name: portfolio", "name: pooled"))
    environment = {**served.configured, "LANDMRV_PROJECTS": str(served.projects)}
    done = subprocess.run(
        [BIN / "prefect", "--no-prompt", "deploy", "--all"],
        env=environment,
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    pooled = served.find("deployments", deployments={"name": {"any_": ["pooled"]}})
    assert [each["work_pool_name"] for each in pooled] == ["landmrv"] * 3
    assert [each["parameters"] for each in pooled if each["schedules"]] == [{"folders": [str(served.projects)]}]


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_serving_stops_cleanly(served, stop):
    own_server = stop == signal.SIGTERM
    process = served.process if own_server else start_serving(served.configured, served.projects, "--name", "second")
    if not own_server:
        eventually(lambda: served.api.get("/deployments/name/landmrv-run-due/second").json()["status"] == "READY")
    process.send_signal(stop)
    out, err = process.communicate(timeout=PATIENCE_SECONDS)
    assert (process.returncode, out.splitlines()[-1]) == (0, "Stopped.")
    assert "Traceback" not in err
    if own_server:
        with pytest.raises(httpx.TransportError):
            served.api.get("/health")
    else:
        assert served.api.get("/deployments/name/landmrv-run-due/second").json()["paused"]
