"""A package, checked with nothing but the zip: its sums, then a recomputation in a scratch folder."""

import datetime as dt
import re
import shutil
import tempfile
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import pyarrow.parquet as pq
from polars.exceptions import PolarsError

from ..expectations.review_log import ALTERED
from ..inputs.maps.problems import EXTRA_MISSING
from ..inputs.settings import settings_language
from ..schema.findings import SETTINGS_FILE, Finding, Refusal, errors
from ..schema.manifest import Manifest
from ..schema.package import PackageInfo, Verification
from ..schema.results import Results
from ..schema.text import Language, Text
from ..schema.trace import Trace
from ..sql.warehouse import NEWER, Warehouse
from . import package_layout as layout
from . import verify_documents as documents
from . import verify_results as figures
from . import verify_words as words
from .calculate import completed
from .changes import Side
from .layout import WAREHOUSE
from .load import load_inputs
from .package_zip import MOST_EXPANSION
from .project import Project, validate
from .snapshot import Inputs, earlier_inputs
from .standing import recompute
from .verify_contents import (
    REPORT_FILES,
    REPORT_MANIFEST,
    REPORT_RESULTS,
    REPORT_TRACE,
    Audit,
    Contents,
    check_issuance,
    check_parts,
    check_sums,
)
from .versions import RESULTS, Versions

_REVIEW_LOG = re.compile(r"reviews/[^/]+/log/[^/]+")
_PACKAGED_SETTINGS = f"{layout.PROJECT}/{SETTINGS_FILE}"
_PLACED = Text.verbatim("{place}: {message}")


def verify(path: Path, output: Path | None, speak: Callable[[Language], object]) -> Verification:
    """Refuses a zip that is unsafe or damaged. `speak` is told the project's language as soon as that is known."""
    with tempfile.TemporaryDirectory(prefix="landmrv-verify-") as scratch:
        contents, audit, found = Contents(path, Path(scratch)), Audit(), {}
        if _PACKAGED_SETTINGS in contents.files:
            speak(settings_language(contents.read(_PACKAGED_SETTINGS)))
        check_sums(contents, audit)
        try:
            _check(contents, output, audit, found)
        except Refusal as refusal:
            # These say nothing against the package.
            codes = {each.code for each in refusal.findings}
            if EXTRA_MISSING.code in codes:
                raise OSError(str(refusal)) from None
            if NEWER.code in codes:
                raise
            for finding in errors(refusal.findings) or refusal.findings:
                _as_difference(finding, contents, audit)
            audit.not_checked.append(words.STOPPED)
        audit.not_checked += [words.RECORD_WHOLE, words.FIELD_TRUTH]
        return Verification(verified=not audit.differences, digest=contents.files[layout.SUMS], **found, **vars(audit))


def _as_difference(finding: Finding, contents: Contents, audit: Audit) -> None:
    file = finding.file or layout.PROJECT
    if (as_input := f"{layout.PROJECT}/{file}") in contents.files or _REVIEW_LOG.fullmatch(file):
        file = as_input
    within = Text(*(replace(finding, file=None, table=None).place(language) for language in ("en", "es")))
    why = _PLACED.format(place=within, message=finding.message) if within.en else finding.message
    audit.differs(words.REFUSED, file, why=why)


def _check(contents: Contents, output: Path | None, audit: Audit, found: dict[str, Any]) -> None:
    """`found` gets the answer's other fields, as far as they become known."""
    info = contents.model(PackageInfo, layout.INFO)
    manifest, stated = contents.manifest(REPORT_MANIFEST), contents.model(Results, REPORT_RESULTS)
    found |= {**stated.model_dump(include={"project", "period", "version", "status"}), "on_record": manifest.on_record}
    audit.cautions += [words.DRAFT] if stated.status == "draft" else []
    check_parts(contents, info, manifest, stated, audit)
    check_issuance(contents, manifest, stated, audit)
    # The inputs as they are in the zip, so that an altered one also shows what it does to the figures.
    members = layout.input_members(layout.PROJECT, manifest.inputs)
    needed = [*members.values(), *(f"{layout.REPORT}/{name}" for name in REPORT_FILES)]
    if any(name not in contents.files for name in needed):
        raise Refusal([])
    warehouse = Warehouse(contents.folder / WAREHOUSE)
    with warehouse.session():
        project = _project(contents, warehouse, {name: contents.files[member] for name, member in members.items()})
        results = _recompute(contents, project, manifest, stated, output, audit)
    found["vintages"] = results.vintages
    documents.check_texts(contents, info, stated, project.settings.project.language, audit)


def _project(contents: Contents, warehouse: Warehouse, files: Mapping[str, str]) -> Project:
    """In a new warehouse, with no versions. Only the review logs are put in the folder under their names."""
    folder = contents.folder
    inputs = earlier_inputs(folder, files)
    for name in filter(_REVIEW_LOG.fullmatch, files):
        if name.endswith(".parquet") and _expands_too_far(inputs.snapshot.path(name)):
            raise Refusal([ALTERED.finding(file=name)])
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(inputs.snapshot.path(name), folder / name)
    # Findings and sources are listed in the order in which the holder's warehouse first met the files.
    met = {each.file: number for number, each in sorted(contents.model(Trace, REPORT_TRACE).sources.items())}
    load_inputs(warehouse, Inputs(inputs.snapshot, sorted(inputs.table_files, key=lambda name: met.get(name, 0)), []))
    return validate(load_inputs(warehouse, inputs), Versions(folder, warehouse))


def _expands_too_far(log: Path) -> bool:
    """Every row of a real log has a hash, which cannot be compressed."""
    try:
        stated, size = pq.read_metadata(log), log.stat().st_size
    except (ValueError, OSError):
        return True
    unpacked = sum(stated.row_group(index).total_byte_size for index in range(stated.num_row_groups))
    return stated.num_rows > size or unpacked > MOST_EXPANSION * size


def _recompute(
    contents: Contents, project: Project, manifest: Manifest, stated: Results, output: Path | None, audit: Audit
) -> Results:
    period = next((each for each in project.settings.periods if each.id == stated.period), None)
    if period is None:
        audit.differs(words.NO_SUCH_PERIOD, _PACKAGED_SETTINGS, period=stated.period)
        raise Refusal([])
    if period.end > dt.date.today():
        audit.differs(words.NOT_ENDED, REPORT_RESULTS, end=period.end)
    try:
        chain = recompute(project, period, stated.status, manifest.on_record)
    except (PolarsError, LookupError, ArithmeticError) as error:
        # A forged review log or record of credits may hold what no run of landmrv writes.
        raise Refusal([words.UNREADABLE.finding({"why": repr(error)[:200]})]) from None
    draft = chain[-1].draft
    assert draft is not None
    results = figures.as_packaged(completed(draft), stated)
    after = Side(results, draft.trace, manifest.dependencies, lambda: project.load)
    changes = figures.recomputed_changes(contents, project, manifest, after, stated.changes, audit)
    results = results.model_copy(update={"changes": changes})
    audit.cautions += [words.MADE_UP] if results.review and results.review.made_up else []

    before = len(audit.differences)
    figures.check_finals(chain, stated, audit)
    figures.check_results(contents, manifest, results, draft.trace, audit)
    agrees = len(audit.differences) == before
    ours = documents.rewritten(project, draft, results) if agrees or output else {}
    if agrees:
        figures.check_working(contents, manifest, chain[-1], draft.trace, audit)
        documents.check_documents(contents, manifest, project.settings, results, ours, audit)
    else:
        audit.not_checked.append(words.AFTER_DIFFERENCES)
    # A report that calls itself final must not be written for a period that cannot be.
    if output and not any(each.code == words.NOT_FINAL.code for each in audit.differences):
        output.mkdir(parents=True, exist_ok=True)
        for name, content in {**ours, RESULTS: results.model_dump_json(indent=2).encode()}.items():
            (output / name).write_bytes(content)
    return results
