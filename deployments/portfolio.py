"""The flows that are deployed for a portfolio of projects."""

from collections import Counter
from pathlib import Path
from typing import Any

from prefect import flow
from prefect.runtime import flow_run
from prefect.states import Completed, Failed
from pydantic import PositiveInt

from ..flows.notices import publish_summary
from ..flows.pipeline import Request
from ..flows.projects import backfill_requests
from ..flows.recording import stopped_state
from ..flows.server import prefect_server
from ..flows.workers import require_dask, run_as_tasks
from ..schema.runs import ProjectRun


class IncompleteBackfill(Exception):
    """Some project was refused or failed. `runs` holds every project's run."""

    def __init__(self, message: str, runs: list[ProjectRun]) -> None:
        super().__init__(message, runs)
        self.runs = runs

    def __str__(self) -> str:
        return self.args[0]


def _run_name() -> str:
    names = [Path(folder).resolve().name for folder in flow_run.parameters["folders"]]
    others = f" and {len(names) - 1} more" if len(names) > 1 else ""
    return f"{''.join(names[:1])}{others} {flow_run.scheduled_start_time:%Y-%m-%d %H:%M}"


@flow(name="landmrv-backfill", flow_run_name=_run_name, persist_result=False)
def backfill(
    folders: list[Path],
    first_period: str | None = None,
    last_period: str | None = None,
    dry_run: bool = False,
    workers: PositiveInt | None = None,
    dask_address: str | None = None,
) -> list[ProjectRun]:
    """Bring many projects up to date: periods in order, projects in parallel, up-to-date work skipped.

    Args:
        folders: Project folders, or folders of projects.
        first_period: The first period wanted. Earlier ones are brought up to date too, since it depends on them.
        last_period: The last period wanted. By default, the latest that has ended.
        dry_run: Only say what would run, and why.
        workers: How many projects run at once. By default, one for each core.
        dask_address: A Dask scheduler, such as tcp://10.0.0.5:8786, whose workers run the projects instead.
    """
    return _run_all(backfill_requests(folders, first_period, last_period, dry_run), workers, dask_address)


@flow(name="landmrv-run-due", flow_run_name=_run_name, persist_result=False)
def run_due(
    folders: list[Path], workers: PositiveInt | None = None, dask_address: str | None = None
) -> list[ProjectRun]:
    """Report each period that has ended, has its inputs and is not up to date; and deliver final packages.

    Args:
        folders: Project folders, or folders of projects. They are searched again at each run.
        workers: How many projects run at once. By default, one for each core.
        dask_address: A Dask scheduler, such as tcp://10.0.0.5:8786, whose workers run the projects instead.
    """
    return _run_all(backfill_requests(folders, None, None, dry_run=False), workers, dask_address)


def _run_all(requests: list[Request], workers: int | None, dask_address: str | None) -> Any:
    """The run's end state, which Prefect unwraps for the caller."""
    runs = run_as_tasks(requests, workers, dask_address)
    publish_summary(runs)
    counts = Counter(run.outcome for run in runs)
    message = ", ".join(f"{count} {outcome.replace('_', ' ')}" for outcome, count in counts.items())
    if counts["failed"]:
        return Failed(message=message, data=IncompleteBackfill(message, runs))
    if counts["refused"]:
        return stopped_state("refused", message, IncompleteBackfill(message, runs))
    if counts["waiting_for_inputs"]:
        return stopped_state("waiting_for_inputs", message, runs)
    return Completed(message=message, data=runs)


def backfill_on_server(
    folders: list[Path], first: str | None, last: str | None, dry_run: bool, workers: int | None, dask: str | None
) -> list[ProjectRun]:
    """For the command line: every project's run, on the configured server or on one started for this."""
    if dask:
        require_dask()
    with prefect_server():
        try:
            return backfill([folder.absolute() for folder in folders], first, last, dry_run, workers, dask)
        except IncompleteBackfill as incomplete:
            return incomplete.runs
