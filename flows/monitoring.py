"""The pipeline as Prefect flows, for one project."""

from contextlib import suppress
from pathlib import Path
from typing import Any

from prefect import flow
from prefect.client.schemas.objects import State
from prefect.runtime import flow_run
from prefect.states import Completed, Failed

from ..schema.findings import Refusal
from ..schema.runs import ProjectRun
from ..tasks.assess import periods_to_run, waits_for_review
from ..tasks.snapshot import live_settings
from .notices import publish, reason_of
from .pipeline import Request, monitor
from .recording import AsTasks, stopped_state


class RefusedRun(Refusal):
    """What a flow raises for bad data, with what the run did before it stopped."""

    run: ProjectRun


class FailedRun(OSError):
    """What a flow raises for a fault that came after its reports were written."""

    def __init__(self, run: ProjectRun) -> None:
        super().__init__(run.message)
        self.run = run


def _run_name() -> str:
    """The project's id and the periods."""
    given = flow_run.parameters
    folder = Path(given["folder"])
    project, last = folder.resolve().name, given.get("period") or given.get("last_period")
    with suppress(OSError, Refusal):
        settings = live_settings(folder)
        project = settings.project.id
        last = last or periods_to_run(settings, None)[-1].id
    if "period" not in given and last:
        last = f"{given.get('first_period') or 'up'} to {last}"
    return f"{project} {last or ''}".strip()


@flow(name="landmrv-monitor-period", flow_run_name=_run_name, persist_result=False)
def monitor_period(folder: Path, period: str | None = None, finalize: bool = False) -> ProjectRun:
    """Load, check, calculate and report one period, after the earlier ones that it depends on.

    Args:
        folder: The project folder.
        period: A period's id. By default, the latest that has ended.
        finalize: Write the final version, which is refused until QA/QC is met.
    """
    return _recorded(Request(Path(folder), "finalize" if finalize else "run", period))


@flow(name="landmrv-backfill-project", flow_run_name=_run_name, persist_result=False)
def backfill_project(
    folder: Path, first_period: str | None = None, last_period: str | None = None, dry_run: bool = False
) -> ProjectRun:
    """Bring a project's ended periods up to date, in order, as far as its inputs reach.

    Args:
        folder: The project folder.
        first_period: The first period wanted. Earlier ones are brought up to date too, since it depends on them.
        last_period: The last period wanted. By default, the latest that has ended.
        dry_run: Only say what would run, and why.
    """
    return _recorded(Request(Path(folder), "backfill", last_period, first_period, dry_run))


def _recorded(request: Request) -> Any:
    """The run's end state, which Prefect unwraps for the caller."""
    run = monitor(request, AsTasks())
    if not request.dry_run:
        publish(run)
    if run.outcome == "done":
        drafts = [each.period for each in run.periods if waits_for_review(each.results)]
        # `run` was asked for a draft and has given it. A backfill has taken the project as far as it can go.
        if drafts and request.job == "backfill":
            return stopped_state("waiting_for_review", f"The review of {', '.join(drafts)} has not passed.", run)
        return Completed(data=run)
    if run.outcome == "failed":
        return Failed(message=run.message, data=FailedRun(run))
    refusal = RefusedRun(run.findings, run.outcome)
    refusal.run = run
    return stopped_state(run.outcome, reason_of(run), refusal if run.outcome == "refused" else run)


def run_as_flow(request: Request) -> ProjectRun:
    """As `pipeline.monitor`, recorded in Prefect."""
    folder = request.folder.absolute()
    if request.job == "backfill":
        state = backfill_project(folder, request.first, request.period, request.dry_run, return_state=True)
    else:
        state = monitor_period(folder, request.period, request.job == "finalize", return_state=True)
    return _run_of(state).model_copy(update={"folder": str(request.folder)})


def _run_of(state: State[Any]) -> ProjectRun:
    try:
        return state.result()
    except (RefusedRun, FailedRun) as stopped:
        return stopped.run
