"""Which version a period's records, settings and reviews give: one that exists, or the next. Writes no report."""

from __future__ import annotations

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ..reports.holder_files import report_files
from ..schema.conditions import Condition
from ..schema.findings import Check, Finding, Refusal, errors
from ..schema.manifest import FinalOnRecord
from ..schema.model import Model
from ..schema.results import EarlierPeriod, Results
from ..schema.settings import Settings
from ..schema.settings.project import Period
from ..schema.text import Text
from ..schema.vocabulary import Status
from ..sql.outcomes import Outcome, find_outcome
from .digests import ALL_CODE, code_digest, digest
from .loaded import once
from .progress import warn
from .project import Project
from .reviewing import Review
from .versions import Version

if TYPE_CHECKING:
    from .calculate import Draft

_NOT_ENDED = Check(
    "period_not_ended",
    "error",
    Text(
        "Period {period} ends on {end}, which has not passed.",
        "El periodo {period} termina el {end}, que no ha pasado.",
    ),
    Text(
        "Run it after that day. Until then, `landmrv forecast` gives an estimate.",
        "Ejecútelo después de ese día. Hasta entonces, `landmrv forecast` da una estimación.",
    ),
)
_ALTERED = Text(
    "{path} was altered after it was written ({files}), so it is not used.",
    "{path} fue alterada después de escribirse ({files}), así que no se usa.",
)
_BLOCKED = Text("{title} ({reference}) stops a final report.", "{title} ({reference}) impide un informe final.")


@dataclass(frozen=True, eq=False)
class Assessment:
    results: Results
    """With the version's number. Those of a version still to be written lack what only the report needs."""
    existing: Version | None
    """The version that already says this, if there is one."""
    draft: Draft | None
    """What to write, if there is not."""
    replaces: Version | None
    """The version that the last run gave, which the draft would follow."""
    dependencies: dict[str, str]
    on_record: dict[str, FinalOnRecord]
    """For this period and the earlier ones."""
    findings: list[Finding]
    """The period's warnings and notes, located."""
    key: str
    """A digest of everything that was read, which finds the version again without calculating."""

    @property
    def fingerprint(self) -> str:
        held_against = self.on_record.get(self.results.period)
        return digest(self.dependencies, self.results.status, held_against and held_against.version)


def periods_to_run(settings: Settings, period_id: str | None) -> list[Period]:
    """A period, by default the latest that has ended, after those that it depends on."""
    ended = settings.ended_periods(dt.date.today())
    first = min(settings.periods, key=lambda period: period.start)
    last = settings.period(period_id) if period_id is not None else [first, *ended][-1]
    if last not in ended:
        raise Refusal([_NOT_ENDED.in_settings("periods", period=last.id, end=last.end)], "waiting_for_inputs")
    return settings.periods_through(last)


def assess_period(project: Project, review: Review, earlier: Sequence[Assessment], status: Status) -> Assessment:
    """`earlier` holds every period before the one that `review` is of, in order."""
    period, versions = review.period, project.versions
    final = versions.last_final(period.id)
    before = [(each.results.version, each.results.status, each.key) for each in earlier[-1:]]
    read = (project.load.snapshot.id, sorted(project.sources), review.key, code_digest(ALL_CODE))
    key = digest("version", read, period.id, status, final and final.number, before)
    known = find_outcome(project.connection, key)
    version = known and versions.get(period.id, known.content["version"])
    if (
        known
        and version
        and version.manifest.fingerprint == known.content["fingerprint"]
        and not version.altered_files()
    ):
        return _reused(version, list(known.findings), key, earlier)

    on_record = dict(earlier[-1].on_record) if earlier else {}
    if final:
        on_record[period.id] = FinalOnRecord(version=final.number, vintages=final.manifest.vintages)
    fresh = calculated(project, review, earlier, status, on_record, key)
    # The last final version stands while nothing changes. Any other has to have been held against that one.
    alike = [each for each in versions.of(period.id) if each.manifest.fingerprint == fresh.fingerprint]
    if final and final.manifest.dependencies == fresh.dependencies and versions.get(period.id, final.number):
        alike.append(final)
    for version in reversed(alike):
        if altered := version.altered_files():
            warn(_ALTERED.format(path=version.path, files=altered))
        else:
            return _reused(version, fresh.findings, key, earlier)
    if status == "final":
        _require_nothing_blocking(fresh.results)
    return fresh


def calculated(
    project: Project,
    review: Review,
    earlier: Sequence[Assessment],
    status: Status,
    on_record: dict[str, FinalOnRecord],
    key: str = "",
) -> Assessment:
    """The period worked out afresh, as its next version, whatever versions exist."""
    from .calculate import calculate
    from .dependencies import dependencies

    period = review.period
    history = [
        EarlierPeriod(**{name: getattr(each.results, name) for name in EarlierPeriod.model_fields}) for each in earlier
    ]
    draft = calculate(project, review, history, status, on_record.get(period.id))
    if errors(draft.findings):
        raise Refusal(draft.findings)
    files = project.load.snapshot.files
    others = {
        # Their conditions only put the other fields into words.
        "review": _facts(draft.results.review),
        "maps": _facts(draft.results.maps),
        "report_files": {name: files.get(name) for name in report_files(project.settings, period.id)},
    }
    parts = dependencies(draft.scope, draft.results, draft.findings, history, others)
    return Assessment(
        draft.results, None, draft, project.versions.current(period.id), parts, on_record, draft.findings, key
    )


def _facts(part: Model | None) -> dict[str, object] | None:
    return part and part.model_dump(mode="json", exclude={"conditions"}, exclude_defaults=True)


def remember(project: Project, assessment: Assessment, version: Version) -> None:
    """Makes a version the current one, and lets the next run find it at once."""
    found = {"version": version.number, "fingerprint": version.manifest.fingerprint}
    once(project.load.warehouse, assessment.key, lambda: Outcome(found, assessment.findings))
    project.versions.make_current(version)


def _reused(version: Version, findings: list[Finding], key: str, earlier: Sequence[Assessment]) -> Assessment:
    manifest = version.manifest
    own = {period: final for period, final in manifest.on_record.items() if period == manifest.period}
    on_record = {**(earlier[-1].on_record if earlier else {}), **own}
    return Assessment(version.results(), version, None, None, manifest.dependencies, on_record, findings, key)


def blocking(results: Results) -> list[Condition]:
    return [condition for condition in results.conditions if condition.blocks_final]


def waits_for_review(results: Results) -> bool:
    """True if a review is among what keeps the period a draft."""
    return results.review is not None and any(condition.blocks_final for condition in results.review.conditions)


def _require_nothing_blocking(results: Results) -> None:
    findings = [
        Finding(each.id, "error", _BLOCKED.format(title=each.title, reference=each.reference), each.detail)
        for each in blocking(results)
    ]
    if findings:
        raise Refusal(findings, "waiting_for_review" if waits_for_review(results) else "refused")
