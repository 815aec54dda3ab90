"""Each period's version, state and next step. No report is written."""

import datetime as dt
import shlex
from collections.abc import Sequence
from pathlib import Path

from ..schema.findings import Refusal, errors
from ..schema.settings.project import Period
from ..schema.status import PeriodStatus, ProjectStatus, State, VersionSummary
from ..schema.text import Text
from ..sql.warehouse import Warehouse
from .access import locked, surviving_damage
from .assess import blocking, waits_for_review
from .load import load_inputs
from .project import find_versions, validate
from .snapshot import live_settings, take_snapshot
from .standing import Standing, standings
from .versions import Version, Versions

_RUN = Text.verbatim("landmrv run {where}")
_NEXT: dict[State, Text] = {
    "not_ended": Text("Collect its records; it ends on {end}.", "Reúna sus registros; termina el {end}."),
    "waiting_for_inputs": Text(
        "Add the missing inputs, then: landmrv run {where}",
        "Agregue los datos que faltan, y luego: landmrv run {where}",
    ),
    "waiting_for_earlier": Text("Settle the period before it first.", "Resuelva antes el periodo anterior."),
    "refused": Text(
        "Correct the errors, then: landmrv run {where}", "Corrija los errores, y luego: landmrv run {where}"
    ),
    "not_run": _RUN,
    "stale": _RUN,
    "draft": Text.verbatim("landmrv finalize {where}"),
    "final": Text.verbatim("landmrv package {where}"),
}
_SAMPLE = Text.verbatim("landmrv review sample {where}")
_SUBMIT = Text(
    "Complete the review, then: landmrv review submit {where} --reviewer NAME",
    "Complete la revisión, y luego: landmrv review submit {where} --reviewer NOMBRE",
)
_MEET = Text(
    "Meet these requirements, then: landmrv finalize {where}",
    "Cumpla estos requisitos, y luego: landmrv finalize {where}",
)
_BLOCKER = Text.verbatim("{title}: {detail}")
_UNLISTED = Text("project.toml no longer has this period", "project.toml ya no tiene este periodo")


def project_status(folder: Path) -> ProjectStatus:
    def work() -> ProjectStatus:
        with warehouse.session():
            return read_status(folder, warehouse, find_versions(folder, warehouse))

    with locked(folder) as warehouse:
        return surviving_damage(warehouse, work)


def read_status(folder: Path, warehouse: Warehouse, versions: Versions) -> ProjectStatus:
    """Needs the project's lock. Refused inputs are a state like any other, and the versions are still listed."""
    today = dt.date.today()
    try:
        found = list(standings(validate(load_inputs(warehouse, take_snapshot(folder)), versions), today))
        findings = [finding for standing in found for finding in standing.findings]
    except Refusal as refusal:
        findings = refusal.findings
        found = [
            Standing(period, "not_ended" if period.end >= today else refusal.reason, versions.current(period.id))
            for period in _periods(folder)
        ]
    periods = [_status(folder, standing, versions.of(standing.period.id)) for standing in found]
    unlisted = {each.manifest.period for each in versions.all()} - {each.period for each in periods}
    periods += [_unlisted(period_id, versions, settings_read=bool(found)) for period_id in sorted(unlisted)]
    return ProjectStatus(periods=periods, findings=errors(findings))


def _periods(folder: Path) -> list[Period]:
    try:
        return sorted(live_settings(folder).periods, key=lambda period: period.start)
    except Refusal:
        return []


def _status(folder: Path, standing: Standing, versions: Sequence[Version]) -> PeriodStatus:
    period, state = standing.period, _state(standing)
    reasons, step = list(standing.reasons) if state == "stale" else [], _NEXT[state]
    if state == "draft" and standing.assessment and (blockers := blocking(results := standing.assessment.results)):
        reasons = [_BLOCKER.format(title=each.title, detail=each.detail) for each in blockers]
        tables = results.review.tables.values() if results.review and waits_for_review(results) else ()
        unfinished = any(each.unfilled or each.open_discrepancies for each in tables)
        step = _SAMPLE if any(each.to_draw for each in tables) else _SUBMIT if unfinished else _MEET
    return PeriodStatus(
        period=period.id,
        start=period.start,
        end=period.end,
        state=state,
        current=standing.current and _summary(standing.current),
        reasons=reasons,
        next_step=step.format(where=shlex.join([str(folder), "--period", period.id]), end=period.end),
        versions=[_summary(each) for each in versions],
    )


def _state(standing: Standing) -> State:
    match standing.state:
        case "up_to_date":
            return standing.current.manifest.status if standing.current else "not_run"
        case "new":
            return "not_run"
        case "waiting_for_review":
            return "refused"
    return standing.state


def _unlisted(period_id: str, versions: Versions, *, settings_read: bool) -> PeriodStatus:
    current = versions.current(period_id)
    return PeriodStatus(
        period=period_id,
        start=None,
        end=None,
        state="stale" if settings_read else "refused",
        current=current and _summary(current),
        reasons=[_UNLISTED] if settings_read else [],
        next_step=None,
        versions=[_summary(each) for each in versions.of(period_id)],
    )


def _summary(version: Version) -> VersionSummary:
    manifest = version.manifest
    credits = sum(each.credits for each in manifest.vintages)
    return VersionSummary(
        version=version.number,
        status=manifest.status,
        written_at=manifest.written_at,
        credits=credits,
        path=version.path,
    )
