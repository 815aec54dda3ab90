"""The steps of a run. Under Prefect each is a task; each opens the warehouse and closes it again."""

import datetime as dt
from collections.abc import Sequence
from pathlib import Path

from ..schema.findings import Finding, Refusal, errors
from ..schema.settings.project import Period
from ..schema.vocabulary import Status
from ..sql.warehouse import Warehouse
from . import project as projects
from .assess import Assessment, assess_period, remember
from .load import load_inputs
from .loaded import Load
from .project import Project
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


def report(project: Project, assessment: Assessment) -> Version:
    with project.load.warehouse.session():
        if assessment.draft is not None:
            from .publish import write_version

            return write_version(project, assessment, assessment.draft)
        assert assessment.existing is not None
        remember(project, assessment, assessment.existing)
        return assessment.existing


def keep_findings(project: Project, findings: Sequence[Finding]) -> None:
    """With those on the records, which stand whatever the period."""
    with project.load.warehouse.session():
        record_findings(project.load, list(dict.fromkeys([*project.findings, *findings])))


def check_plots_and_files(project: Project) -> list[Finding]:
    """All findings short of a period's own: on the records, on each campaign's plots and on the holder's files."""
    settings = project.settings
    with project.load.warehouse.session():
        campaigns = settings.campaigns_through(max(settings.periods, key=lambda period: period.start))
        ended = settings.ended_periods(dt.date.today())
        files = presented(project.load, (each for period in ended for each in holder_findings(project.load, period.id)))
        findings = [*project.findings, *project.plot_findings(campaigns), *files]
        record_findings(project.load, findings)
    if errors(findings):
        raise Refusal(findings)
    return findings
