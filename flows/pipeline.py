"""The order of steps. There is one pipeline: Prefect and `--direct` differ only in how a step is called."""

import datetime as dt
import time
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, ParamSpec, Protocol, TypeVar

from ..schema.findings import Finding, Refusal, UsageError
from ..schema.runs import PeriodRun, ProjectRun
from ..schema.settings import Settings
from ..schema.settings.project import Period
from ..schema.text import Text
from ..schema.vocabulary import Status
from ..tasks import steps
from ..tasks.access import Warehouse, is_passing, locked, surviving_damage
from ..tasks.assess import Assessment, periods_to_run
from ..tasks.delivery import undelivered
from ..tasks.layout import version_path
from ..tasks.progress import warn
from ..tasks.project import Project
from ..tasks.rendering import Renderer
from ..tasks.snapshot import Inputs
from ..tasks.standing import why_stale

P = ParamSpec("P")
T = TypeVar("T")

RETRY_DELAYS_SECONDS = (1, 3, 9)

_RETRYING = Text("{fault} Trying again in {seconds} s.", "{fault} Nuevo intento en {seconds} s.")


class Caller(Protocol):
    def __call__(self, step: Callable[P, T], subject: str = "", /) -> Callable[P, T]: ...


def directly(step: Callable[P, T], subject: str = "", /) -> Callable[P, T]:
    """A lock or a passing I/O fault is tried again, as under Prefect. Bad data is not."""

    def call(*args: P.args, **kwargs: P.kwargs) -> T:
        for seconds in RETRY_DELAYS_SECONDS:
            try:
                return step(*args, **kwargs)
            except OSError as fault:
                if not is_passing(fault):
                    raise
                warn(_RETRYING.format(fault=str(fault), seconds=seconds))
                time.sleep(seconds)
        return step(*args, **kwargs)

    return call


@dataclass(frozen=True)
class Request:
    folder: Path
    job: Literal["run", "finalize", "backfill"] = "run"
    """A backfill keeps the periods before one that is refused. The others write nothing unless all periods pass."""
    period: str | None = None
    """The last period. By default, the latest that has ended."""
    first: str | None = None
    """The first period to list. Those before it are still brought up to date, since it depends on them."""
    dry_run: bool = False
    every_core: bool = False
    """No other project runs beside this one, so its reports may be rendered side by side."""


def monitor(request: Request, call: Caller = directly) -> ProjectRun:
    """Bad data comes back as the run's outcome. Only wrong usage and faults are raised."""
    settings = None
    try:
        with locked(request.folder) as warehouse, closing(Renderer()) as renderer:
            inputs = call(steps.snapshot)(request.folder)
            settings = inputs.snapshot.settings
            periods = periods_of(request, settings)
            return surviving_damage(
                warehouse, lambda: _run_periods(request, _validated(warehouse, inputs, call), periods, renderer, call)
            )
    except Refusal as refusal:
        return _outcome(request, settings, outcome=refusal.reason, findings=refusal.findings)


def check(folder: Path, call: Caller = directly) -> tuple[Project, list[Finding]]:
    """Loads and validates only. Raises `Refusal` if anything has an error."""

    def work() -> tuple[Project, list[Finding]]:
        project = _validated(warehouse, inputs, call)
        return project, call(steps.check_fit_and_files)(project)

    with locked(folder) as warehouse:
        inputs = call(steps.snapshot)(folder)
        return surviving_damage(warehouse, work)


def _validated(warehouse: Warehouse, inputs: Inputs, call: Caller) -> Project:
    versions = call(steps.reconcile)(warehouse, inputs.snapshot.folder)
    return call(steps.validate)(call(steps.load)(warehouse, inputs), versions)


def periods_of(request: Request, settings: Settings) -> list[Period]:
    first = request.first and settings.period(request.first)
    if request.job != "backfill":
        return periods_to_run(settings, request.period)
    last = request.period and settings.period(request.period)
    if first and last and first.start > last.start:
        raise UsageError(f'Period "{first.id}" comes after "{last.id}".')
    ended = [period for period in settings.ended_periods(dt.date.today()) if not last or period.start <= last.start]
    return ended if not first or first in ended else []


def _run_periods(
    request: Request, project: Project, periods: Sequence[Period], renderer: Renderer, call: Caller
) -> ProjectRun:
    assessed: list[Assessment] = []
    stop: Refusal | None = None
    try:
        for period in periods:
            status: Status = "final" if request.job == "finalize" and period is periods[-1] else "draft"
            review = call(steps.review, period.id)(project, period)
            assessed.append(call(steps.calculate, period.id)(project, review, tuple(assessed), status))
            if request.every_core and not request.dry_run:
                directly(renderer.begin)(project, assessed)
    except Refusal as refusal:
        stop = refusal
    findings = stop.findings if stop else _warnings(project, assessed)
    if not request.dry_run:
        call(steps.keep_findings)(project, [*(each for period in assessed for each in period.findings), *findings])
    kept = assessed if stop is None or request.job == "backfill" else []
    done = [_finish(project, assessment, request.dry_run, renderer, call) for assessment in kept]
    skipped = [period.id for period in periods].index(request.first) if request.first and periods else 0
    run = _outcome(
        request,
        project.settings,
        outcome=stop.reason if stop else "done",
        periods=[each for index, each in enumerate(done) if index >= skipped or each.action != "up_to_date"],
        stopped_at=stop and periods[len(assessed)].id,
        findings=findings,
    )
    return run if request.dry_run else _with_deliveries(run, project, [each.period for each in done], call)


def _with_deliveries(run: ProjectRun, project: Project, period_ids: Sequence[str], call: Caller) -> ProjectRun:
    """A package that cannot be sent fails the run, which still says what it wrote."""
    delivery = project.settings.delivery
    if delivery is None:
        return run
    sent: list[str] = []
    for version in undelivered(project, period_ids, delivery.destination):
        try:
            sent.append(call(steps.deliver, version.manifest.period)(version, delivery.destination))
        except OSError as fault:
            message = f"{version.path} is final, but its package was not delivered ({fault}). The next run tries again."
            return run.model_copy(update={"outcome": "failed", "message": message, "delivered": sent})
    return run.model_copy(update={"delivered": sent})


def _warnings(project: Project, assessed: Sequence[Assessment]) -> list[Finding]:
    """The last period's, and those on rows that no period uses, which no report would ever show."""
    unused = [finding for finding in project.findings if finding.code == "campaign_not_named"]
    return list(dict.fromkeys([*(assessed[-1].findings if assessed else ()), *unused]))


def _finish(project: Project, assessment: Assessment, dry_run: bool, renderer: Renderer, call: Caller) -> PeriodRun:
    results, reasons = assessment.results, why_stale(assessment)
    if not dry_run:
        results = call(steps.report, results.period)(project, assessment, renderer).results()
    action = "up_to_date" if assessment.existing else "would_write" if dry_run else "written"
    path = version_path(results.period, results.version)
    return PeriodRun(period=results.period, action=action, path=path, reasons=reasons, results=results)


def _outcome(request: Request, settings: Settings | None, **fields: object) -> ProjectRun:
    named = {"project": settings.project.id, "language": settings.project.language} if settings else {}
    return ProjectRun.model_validate({"folder": str(request.folder), **named, **fields})
