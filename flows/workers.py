"""Many projects under Prefect: in this process, in several, or on a Dask cluster."""

import threading
import warnings
from collections.abc import Generator, Sequence
from contextlib import contextmanager
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from prefect import get_client, task
from prefect.cache_policies import NO_CACHE
from prefect.client.schemas.filters import FlowRunFilter, FlowRunFilterParentFlowRunId, FlowRunFilterState
from prefect.client.schemas.filters import FlowRunFilterStateType as StateTypes
from prefect.client.schemas.objects import StateType
from prefect.runtime import flow_run, task_run
from prefect.states import Crashed
from prefect.task_runners import ProcessPoolTaskRunner, TaskRunner

from ..schema.findings import UsageError
from ..schema.runs import ProjectRun
from .monitoring import run_as_flow
from .pipeline import Request
from .projects import Submit, contained, run_projects, worker_count
from .recording import LAST_TASK_RUN

# Charts and Great Expectations are not safe across threads, and a Dask worker may have several.
_ONE_AT_A_TIME = threading.RLock()


@task(
    name="project",
    task_run_name=lambda: Path(task_run.parameters["request"].folder).name,
    cache_policy=NO_CACHE,
    persist_result=False,
)
def run_project(request: Request) -> ProjectRun:
    """One project's backfill, as a flow run of its own."""
    # A task travels to its worker by value, with every global that it names; a plain function goes by name.
    return _run_alone(request)


def _run_alone(request: Request) -> ProjectRun:
    with _ONE_AT_A_TIME, warnings.catch_warnings(action="ignore"):
        return contained(run_as_flow, request)


def run_as_tasks(requests: Sequence[Request], workers: int | None, dask_address: str | None) -> list[ProjectRun]:
    """Call it inside a flow."""
    count = worker_count(workers, len(requests))
    if dask_address:
        runs = run_projects(requests, lambda _: _runner(_dask_runner(dask_address)), count)
    elif count > 1:
        runs = run_projects(requests, lambda size: _runner(ProcessPoolTaskRunner(size)), count)
    else:
        return run_projects(requests, _this_process, count)
    _mark_abandoned_runs()
    return runs


def require_dask() -> None:
    if find_spec("prefect_dask") is None:
        raise UsageError(
            'A Dask cluster needs the `dask` extra: install landmrv with it, as in `pip install ".[dask]"`.'
        )


def _dask_runner(address: str) -> TaskRunner[Any]:
    require_dask()
    from prefect_dask.task_runners import DaskTaskRunner

    return DaskTaskRunner(address=address)


@contextmanager
def _this_process(workers: int) -> Generator[Submit]:
    def run(request: Request) -> ProjectRun:
        state = run_project(request, return_state=True)
        LAST_TASK_RUN.append(state.state_details.task_run_id)
        return state.result()

    yield lambda request: partial(run, request)


@contextmanager
def _runner(runner: TaskRunner[Any]) -> Generator[Submit]:
    def wait(future: Any) -> ProjectRun:
        run = future.result()
        LAST_TASK_RUN.append(future.task_run_id)
        return run

    with runner:
        # A cluster that does not answer fails the whole backfill here, once, and not each project in turn.
        getattr(runner, "client", None)
        yield lambda request: partial(wait, runner.submit(run_project, {"request": request}))


def _mark_abandoned_runs() -> None:
    """A worker that was killed could not say so, and its run would stay Running for ever."""
    abandoned = FlowRunFilter(
        parent_flow_run_id=FlowRunFilterParentFlowRunId(any_=[flow_run.id]),
        state=FlowRunFilterState(type=StateTypes(any_=[StateType.PENDING, StateType.RUNNING])),
    )
    with get_client(sync_client=True) as client:
        for run in client.read_flow_runs(flow_run_filter=abandoned):
            client.set_flow_run_state(
                run.id, Crashed(message="Its worker died. The project was run again."), force=True
            )
