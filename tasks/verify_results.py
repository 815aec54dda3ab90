"""A package's results against those that its inputs give."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ..schema.changes import Changes
from ..schema.findings import Refusal, UsageError
from ..schema.manifest import Manifest
from ..schema.results import Results
from ..schema.trace import Trace
from . import package_layout as layout
from . import verify_words as words
from .assess import Assessment, blocking
from .changes import Side, compare
from .project import Project
from .software import CODE, software
from .verify_compare import Unequal, differing, with_source_names
from .verify_contents import REPORT_MANIFEST, REPORT_RESULTS, REPORT_TRACE, Audit, Contents
from .versions import MANIFEST, RESULTS, TRACE

# Its figures are rounded to two decimals, so the last may fall either way.
_MONTE_CARLO_TOLERANCE = 0.011
# Their digests hang on last digits, which another processor may change. Their figures are compared in results.json.
_CALCULATED_PARTS = ("net", "earlier_periods", "review", "maps", "records.land_cover")
_STEPS_LISTED = 20
_FIELDS_NAMED = 12
# Every results.json has these. A field that a later release adds is not among them.
_FIRST_FIELDS = {
    *("conservation", "restoration", "other_readings", "restatement", "conditions", "findings", "corrections"),
    *("rulings", "history", "review", "changes", "maps", "gaps", "monte_carlo", "forecast", "plan", "format"),
}
# What a release may word, check or simulate in another way while the credits stay the same.
_BY_RELEASE = re.compile(r"(findings|rulings|monte_carlo|changes\.reasons|(maps|gaps|forecast)\.rulings)(\.|$)")
_CONDITION = re.compile(r"((review|maps)\.)?conditions\.[^.]+")


def is_same_code(made_with: Mapping[str, str]) -> bool:
    """A package may lie about this. That loosens only what `verify` then lists as not checked."""
    return made_with.get(CODE) == software()[CODE]


def as_packaged(recomputed: Results, packaged: Results) -> Results:
    """With what no input gives: version numbers, and which periods were made final. Those are checked apart."""
    stated = {each.period: {"version": each.version, "status": each.status} for each in packaged.history}
    history = [each.model_copy(update=stated.get(each.period, {})) for each in recomputed.history]
    return recomputed.model_copy(update={"version": packaged.version, "history": history})


def check_finals(chain: Sequence[Assessment], packaged: Results, audit: Audit) -> None:
    finals = {each.period for each in (*packaged.history, packaged) if each.status == "final"}
    for results in (each.results for each in chain if each.results.period in finals):
        for each in blocking(results):
            audit.differs(words.NOT_FINAL, REPORT_RESULTS, period=results.period, title=each.title, detail=each.detail)


def recomputed_changes(
    contents: Contents, project: Project, manifest: Manifest, after: Side, stated: Changes | None, audit: Audit
) -> Changes | None:
    """What cannot be worked out again is taken as stated, and listed as not checked."""
    if stated is None:
        return None
    place = layout.earlier_folder((manifest.period, stated.from_version))
    if any(f"{place}/{name}" not in contents.files for name in (MANIFEST, RESULTS, TRACE)):
        audit.not_checked.append(words.CHANGES_UNCHECKED.format(version=stated.from_version))
        return stated
    old = contents.manifest(f"{place}/{MANIFEST}")
    results, trace = contents.model(Results, f"{place}/{RESULTS}"), contents.model(Trace, f"{place}/{TRACE}")
    try:
        changes = compare(Side(results, trace, old.dependencies, lambda: project.as_of(old.inputs)), after)
    except (LookupError, TypeError, ValueError, ArithmeticError, RecursionError, UsageError) as error:
        # A forged trace may hold any formula, and forged settings may lack the period.
        raise Refusal([words.UNREADABLE.finding({"why": str(error)[:200]}, file=place)]) from None
    audit.checked.append(words.CHECKED_CHANGES.format(version=stated.from_version))
    if changes.inputs_compared and stated.inputs_compared:
        return changes
    audit.not_checked.append(words.RECORD_CHANGES_UNCHECKED.format(version=stated.from_version))
    return changes.model_copy(
        update={name: getattr(stated, name) for name in ("inputs_compared", "settings", "tables")}
    )


def check_results(contents: Contents, manifest: Manifest, results: Results, trace: Trace, audit: Audit) -> None:
    strict = is_same_code(manifest.software)
    packaged = with_source_names(contents.plain(REPORT_RESULTS), _names(contents.model(Trace, REPORT_TRACE)))
    expected = with_source_names(results.model_dump(mode="json"), _names(trace))
    excused: list[str] = []
    for each in _unequal_results(packaged, expected, strict):
        other_draws = each.path.startswith("monte_carlo.") and manifest.software.get("numpy") != software()["numpy"]
        if other_draws or (not strict and _may_differ_by_release(each)):
            excused.append(".".join(each.path.split(".")[:2]))
        else:
            audit.values_differ(words.RECOMPUTED, REPORT_RESULTS, each.path, each.packaged, each.expected)
    if excused := list(dict.fromkeys(excused)):
        more = ["…"] if excused[_FIELDS_NAMED:] else []
        audit.cautions.append(words.BY_RELEASE.format(fields=[*excused[:_FIELDS_NAMED], *more]))
    audit.checked.append(words.CHECKED_RESULTS.format(periods=[each.period for each in (*results.history, results)]))
    if not strict:
        audit.not_checked.append(words.WORDING.format(release=manifest.software.get("landmrv", "?")[:40]))
        if manifest.software.get("landmrv") == software()["landmrv"]:
            audit.cautions.append(words.OTHER_CODE)


def _unequal_results(packaged: dict[str, Any], expected: dict[str, Any], strict: bool) -> Iterator[Unequal]:
    simulated = [
        {"monte_carlo": each.pop("monte_carlo")} if "monte_carlo" in each else {} for each in (packaged, expected)
    ]
    yield from differing(packaged, expected, wording=strict)
    yield from differing(simulated[0], simulated[1], wording=strict, tolerance=_MONTE_CARLO_TOLERANCE)


def _may_differ_by_release(unequal: Unequal) -> bool:
    if _BY_RELEASE.match(unequal.path):
        return True
    if unequal.is_new_field:
        return unequal.path not in _FIRST_FIELDS and not _CONDITION.match(unequal.path)
    # A release may list one more requirement, or one less. One that fails must not be missing.
    if _CONDITION.fullmatch(unequal.path) and None in (unequal.packaged, unequal.expected):
        return unequal.expected is None or not (
            unequal.expected["blocks_final"] or unequal.expected["state"] == "failed"
        )
    return False


def check_working(contents: Contents, manifest: Manifest, last: Assessment, trace: Trace, audit: Audit) -> None:
    """trace.json, and the manifest's digests. They would only repeat a difference that the results already show."""
    packaged, strict = contents.model(Trace, REPORT_TRACE), is_same_code(manifest.software)
    found = list(differing(_sources(packaged), _sources(trace), "sources"))
    old, new = _values(packaged), _values(trace)
    found += differing({key: old[key] for key in old if key in new}, {key: new[key] for key in new if key in old})
    if strict and not found:
        whole = [
            with_source_names(each.model_dump(mode="json", exclude={"sources"}), _names(each))
            for each in (packaged, trace)
        ]
        found += differing(*whole)
    for each in found[:_STEPS_LISTED]:
        audit.values_differ(words.RECOMPUTED, REPORT_TRACE, each.path, each.packaged, each.expected)
    if strict:
        digests = [{**each.dependencies, **dict.fromkeys(_CALCULATED_PARTS)} for each in (manifest, last)]
        for each in differing(digests[0], digests[1], "dependencies"):
            audit.values_differ(words.RECOMPUTED, REPORT_MANIFEST, each.path, each.packaged, each.expected)


def _names(trace: Trace) -> dict[int, str]:
    return {
        source_id: ":".join(filter(None, (source.table, source.file, source.sheet)))
        for source_id, source in trace.sources.items()
    }


def _sources(trace: Trace) -> dict[str, object]:
    """The SHA-256 of a derived file hangs on the last digits of its figures, so only originals are compared."""
    return {
        name: {"sha256": source.sha256, "records": source.records}
        for source_id, name in _names(trace).items()
        if (source := trace.sources[source_id]).file.startswith("inputs/")
    }


def _values(trace: Trace) -> dict[str, list[float]]:
    values: dict[str, list[float]] = {}
    for step in trace.steps:
        values.setdefault(f"{step.quantity}[{', '.join(step.scope.values())}]", []).append(step.value)
    return values
