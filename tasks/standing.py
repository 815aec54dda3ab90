"""Whether each period is up to date, stale or waiting, and why. Nothing here writes a report."""

import datetime as dt
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from ..schema.findings import Finding, Refusal, RefusalReason
from ..schema.manifest import FinalOnRecord
from ..schema.settings.project import Period
from ..schema.tables import TABLES
from ..schema.text import Text
from ..schema.vocabulary import Status
from .assess import Assessment, assess_period, calculated
from .project import Project
from .reviewing import Review
from .versions import Version

_NEW = Text("it has no version yet", "aún no tiene versión")
_FINALIZED = Text("the draft becomes final", "el borrador pasa a ser final")
_REPLACED = Text("no intact version has these inputs", "ninguna versión intacta tiene estos datos")
_RECORDS = Text("the records of {table} changed", "cambiaron los registros de {table}")
_SETTINGS = Text("[{section}] changed in project.toml", "cambió [{section}] en project.toml")
_CHANGED = {
    "corrections": Text("the corrections changed", "cambiaron las correcciones"),
    "accepted_warnings": Text("the accepted warnings changed", "cambiaron las advertencias aceptadas"),
    "earlier_periods": Text("an earlier period's figures changed", "cambiaron las cifras de un periodo anterior"),
    "calculation_code": Text("landmrv's calculation changed", "cambió el cálculo de landmrv"),
    "review": Text("the review changed", "cambió la revisión"),
    "maps": Text("the maps' results changed", "cambiaron los resultados de los mapas"),
    "report_files": Text("the report's own files changed", "cambiaron los archivos propios del informe"),
    "net": Text("the net changed", "cambió el neto"),
}


@dataclass(frozen=True)
class Standing:
    period: Period
    state: Literal["up_to_date", "stale", "new", "not_ended", "waiting_for_earlier"] | RefusalReason
    current: Version | None
    """The version that the records give if there is one; otherwise the one that the last run gave."""
    assessment: Assessment | None = None
    """What a run would give now."""
    reasons: Sequence[Text] = ()
    """Why it is stale."""
    findings: Sequence[Finding] = ()
    """Why it is refused or waiting."""


def standings(project: Project, today: dt.date) -> Iterator[Standing]:
    """For every period, in order."""
    earlier: list[Assessment] = []
    stopped = False
    for period in sorted(project.settings.periods, key=lambda each: each.start):
        current = project.versions.current(period.id)
        if period.end >= today or stopped:
            yield Standing(period, "not_ended" if period.end >= today else "waiting_for_earlier", current)
            continue
        try:
            assessment = assess_period(project, Review(project, period), earlier, "draft")
        except Refusal as refusal:
            stopped = True
            yield Standing(period, refusal.reason, current, findings=refusal.findings)
        else:
            earlier.append(assessment)
            state = "up_to_date" if assessment.existing else "stale" if current else "new"
            yield Standing(period, state, assessment.existing or current, assessment, why_stale(assessment))


def why_stale(assessment: Assessment) -> list[Text]:
    replaced = assessment.replaces
    if assessment.existing or replaced is None:
        return [] if assessment.existing else [_NEW if assessment.results.version == 1 else _REPLACED]
    parts = changed_parts(replaced.manifest.dependencies, assessment.dependencies)
    # The net is the effect of any other change, and is named only when it stands alone.
    reasons = [describe_part(part) for part in parts if part != "net" or len(parts) == 1]
    is_finalized = (replaced.manifest.status, assessment.results.status) == ("draft", "final")
    return reasons or [_FINALIZED if is_finalized else _REPLACED]


def changed_parts(before: Mapping[str, str], after: Mapping[str, str]) -> list[str]:
    """The names that differ between two manifests' `dependencies`."""
    return [part for part in sorted({*before, *after}) if before.get(part) != after.get(part)]


def describe_part(part: str) -> Text:
    kind, _, name = part.partition(".")
    if kind == "records" and name in TABLES:
        return _RECORDS.format(table=TABLES[name].label)
    return _SETTINGS.format(section=name) if kind == "settings" else _CHANGED.get(part, Text.verbatim(part))


def recompute(
    project: Project, period: Period, status: Status, on_record: Mapping[str, FinalOnRecord]
) -> list[Assessment]:
    """The periods up to one, from the inputs alone, given its manifest's `on_record`. No version is read."""
    chain: list[Assessment] = []
    for each in project.settings.periods_through(period):
        wanted = status if each == period else "draft"
        chain.append(calculated(project, Review(project, each), chain, wanted, dict(on_record)))
    return chain
