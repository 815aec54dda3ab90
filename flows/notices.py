"""What a run leaves in Prefect: artifacts to read, and events to hang notifications on."""

import re
from collections.abc import Sequence
from typing import Any

from prefect.artifacts import create_table_artifact
from prefect.events import emit_event
from prefect.variables import Variable

from ..schema.findings import Refusal, grouped
from ..schema.runs import PeriodRun, ProjectRun
from ..schema.text import fold
from ..tasks.digests import digest

REPORT_WRITTEN, RUN_REFUSED = "landmrv.report.written", "landmrv.run.refused"

# Prefect's UI shows descriptions as Markdown.
_MARKDOWN_SIGN = re.compile(r"[^\w\s,.:-]")


def publish(run: ProjectRun) -> None:
    credits = [
        {"period": each.period, "version": each.results.version, "status": each.results.status, **dict(vintage)}
        for each in run.periods
        for vintage in each.results.vintages
    ]
    findings = [
        {
            "severity": group.severity,
            "code": group.code,
            "count": group.count,
            "first at": group.examples[0].place(run.language),
            "message": group.examples[0].message.of(run.language),
            "fix": group.examples[0].fix.of(run.language),
        }
        for group in grouped(run.findings)
    ]
    _table(run, "credits", credits)
    _table(run, "findings", findings)
    for period in run.periods:
        if period.action == "written":
            emit_event(REPORT_WRITTEN, _resource(run, period.period, period.results.status), payload=_report(period))
    _notify_of_refusal(run)


def publish_summary(runs: Sequence[ProjectRun]) -> None:
    rows = [
        {
            "project": run.label,
            "outcome": run.outcome,
            "written": sum(period.action == "written" for period in run.periods),
            "would write": sum(period.action == "would_write" for period in run.periods),
            "up to date": sum(period.action == "up_to_date" for period in run.periods),
            "stopped at": run.stopped_at or "",
            "why": reason_of(run),
        }
        for run in runs
    ]
    if rows:
        create_table_artifact(rows, key="landmrv-summary", description="What each project's run did.")


def reason_of(run: ProjectRun) -> str:
    return "" if run.outcome == "done" else run.message or str(Refusal(run.findings))


def _table(run: ProjectRun, subject: str, rows: list[dict[str, Any]]) -> None:
    if rows:
        # A key allows only lower-case ASCII letters, digits and dashes.
        slug = re.sub(r"[^a-z0-9]+", "-", fold(run.label)).strip("-") or digest(run.label)[:8]
        about = f"The {subject} of {_MARKDOWN_SIGN.sub(' ', run.label)}."
        create_table_artifact(rows, key=f"{slug}-{subject}", description=about)


def _resource(run: ProjectRun, period: str | None, status: str) -> dict[str, str]:
    return {
        "prefect.resource.id": f"landmrv.project.{run.label}",
        "prefect.resource.name": run.label,
        "landmrv.folder": run.folder,
        "landmrv.period": period or "",
        "landmrv.status": status,
    }


def _report(period: PeriodRun) -> dict[str, Any]:
    results = period.results
    return {"version": results.version, "path": period.path, "net_tco2e": results.net_tco2e, "credits": results.credits}


def _notify_of_refusal(run: ProjectRun) -> None:
    """A schedule meets the same bad file every time. Only a refusal that differs from the last is news."""
    name = f"landmrv_refusal_{digest(run.folder)[:16]}"
    last = Variable.get(name)
    if run.outcome != "refused":
        if last:
            Variable.unset(name)
    elif last != (current := digest(run.stopped_at, reason_of(run))):
        emit_event(RUN_REFUSED, _resource(run, run.stopped_at, "refused"), payload={"message": reason_of(run)})
        Variable.set(name, current, tags=["landmrv"], overwrite=True)
