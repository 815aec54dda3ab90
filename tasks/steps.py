"""The steps of a run. Under Prefect each is a task, which may be tried again."""

import datetime as dt
from collections.abc import Sequence
from pathlib import Path

from ..schema.findings import Finding, Refusal, errors
from ..schema.settings.project import Period
from ..schema.vocabulary import Status
from ..sql.warehouse import Warehouse
from . import project as projects
from .assess import Assessment, assess_period, remember
from .delivery import send_package
from .load import load_inputs
from .loaded import Load
from .project import Project
from .rendering import Renderer
from .reviewing import Review
from .snapshot import Inputs, take_snapshot
from .validate import holder_findings, presented, record_findings
from .versions import Version, Versions


def snapshot(folder: Path) -> Inputs:
    return take_snapshot(folder)


def reconcile(warehouse: Warehouse, folder: Path) -> Versions:
    with warehouse.session():
        return projects.find_versions(folder, warehouse)


def load(warehouse: Warehouse, inputs: Inputs) -> Load:
    with warehouse.session():
        return load_inputs(warehouse, inputs)


def validate(loaded: Load, versions: Versions) -> Project:
    with loaded.warehouse.session():
        return projects.validate(loaded, versions)


def review(project: Project, period: Period) -> Review:
    with project.load.warehouse.session():
        return Review(project, period)


def calculate(project: Project, reviewed: Review, earlier: Sequence[Assessment], status: Status) -> Assessment:
    with project.load.warehouse.session():
        return assess_period(project, reviewed, earlier, status)


def report(project: Project, assessment: Assessment, renderer: Renderer) -> Version:
    with project.load.warehouse.session():
        if assessment.draft is not None:
            from .publish import write_version

            return write_version(project, assessment, assessment.draft, renderer)
        assert assessment.existing is not None
        remember(project, assessment, assessment.existing)
        return assessment.existing


def deliver(version: Version, destination: str) -> str:
    return send_package(version, destination)


def keep_findings(project: Project, findings: Sequence[Finding]) -> None:
    """With those on the records, which stand whatever the period."""
    with project.load.warehouse.session():
        record_findings(project.load, list(dict.fromkeys([*project.findings, *findings])))


def check_fit_and_files(project: Project) -> list[Finding]:
    """All findings short of a period's own: on records and plots, on the settings' fit, and on the holder's files."""
    from ..carbon.fit import check_fit

    settings, load = project.settings, project.load
    periods = sorted(settings.periods, key=lambda period: period.start)
    ended = settings.ended_periods(dt.date.today())
    with load.warehouse.session():
        on_plots = project.plot_findings(settings.campaigns_through(periods[-1]))
        misfits = [] if errors(on_plots) else check_fit(project.period_data((ended or periods[:1])[-1]))
        on_files = [each for period in ended for each in holder_findings(load, period.id)]
        findings = list(dict.fromkeys([*project.findings, *on_plots, *presented(load, [*misfits, *on_files])]))
        record_findings(load, findings)
    if errors(findings):
        raise Refusal(findings, "waiting_for_inputs" if load.is_blank else "refused")
    return findings
