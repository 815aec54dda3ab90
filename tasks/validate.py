"""Every check on every record, and what becomes of the findings."""

from collections.abc import Iterable, Sequence
from functools import partial

from ..reports.holder_files import report_files
from ..schema.findings import Finding, Source, errors, located
from ..schema.tables import TABLES
from ..schema.text import Text
from ..sql.outcomes import Outcome, find_outcome, is_shown, show_in_view
from ..sql.records import StoredSource, record_batches
from .checks import check_project, check_source, suite_digest, with_acceptances
from .digests import CHECKING_CODE, code_digest, digest
from .layout import FINDINGS_SHEET, put_in_place, staging
from .loaded import Load, once
from .progress import announce, warn

_CHECKING = Text("Checking every record", "Comprobando cada registro")
_ACROSS = Text("Checking the tables against each other", "Comprobando las tablas entre sí")
_SHEET_OPEN = Text(
    "{file} is open in another program, so it still lists the earlier findings.",
    "{file} está abierto en otro programa, así que aún muestra los hallazgos anteriores.",
)


def check_records(load: Load) -> list[Finding]:
    """Reading's findings, each source's own, and those across tables. The load becomes the current one."""
    keys = {_source_key(load, stored): stored.source for stored in load.stored if stored.source.records}
    if not all(find_outcome(load.warehouse.connection, key) for key in keys):
        announce(_CHECKING)
    own = [each for key, source in keys.items() for each in _source_findings(load, key, source)]
    # A fault in the headers has no source, since it leaves the whole table unread.
    unread = {(each.table, each.column if each.source_id else None) for each in errors(load.findings)}
    later = [each for each in (*own, *_project_findings(load)) if not _follows_from(each, unread)]
    return presented(load, _first_for_each_cell([*load.findings, *later]))


def _follows_from(finding: Finding, unread: set[tuple[str | None, str | None]]) -> bool:
    """A column that could not be read is not also blank, and the names of a table that was not read are not unknown."""
    if finding.code == "column_blank":
        return (finding.table, finding.column) in unread
    is_reference = finding.code.startswith("unknown_") and finding.table and finding.column
    listing = TABLES[str(finding.table)][str(finding.column)].refers_to if is_reference else None
    return listing is not None and (listing, None) in unread


def _source_key(load: Load, stored: StoredSource) -> str:
    suite = suite_digest(TABLES[stored.source.table], load.settings)
    return digest("source checks", stored.key, suite, code_digest(CHECKING_CODE))


def _source_findings(load: Load, key: str, source: Source) -> Sequence[Finding]:
    table = TABLES[source.table]
    batches = partial(record_batches, load.warehouse.connection, table, [source.source_id])
    return once(load.warehouse, key, lambda: Outcome(findings=check_source(table, batches, load.settings))).findings


def _project_findings(load: Load) -> Sequence[Finding]:
    def check() -> Outcome:
        announce(_ACROSS)
        load.make_current()
        filled = [name for name in TABLES if any(each.table == name and each.records for each in load.sources.values())]
        return Outcome(findings=check_project(load.warehouse.connection, load.settings, filled))

    unread = {"checks": {"accept"}, "report": True, "delivery": True}
    settings = load.settings.model_dump(mode="json", exclude=unread)
    key = digest("project checks", sorted(load.sources), settings, code_digest((*CHECKING_CODE, "carbon")))
    return once(load.warehouse, key, check).findings


def holder_findings(load: Load, period_id: str) -> list[Finding]:
    """What is wrong with the holder's text, logo and templates. No template is run."""
    names = report_files(load.settings, period_id)
    if not names:
        return []
    from ..reports.holder import check_report_files

    return check_report_files(load.settings, period_id, load.snapshot.contents(names))


def _first_for_each_cell(findings: Iterable[Finding]) -> list[Finding]:
    """A cell that could not be read is blank to the later checks. Its first error says all there is to say."""
    faulty: set[tuple[int | None, int | None, str | None]] = set()
    kept = []
    for finding in findings:
        cell = (finding.source_id, finding.row, finding.column)
        if cell not in faulty:
            kept.append(finding)
            if finding.severity == "error" and None not in cell:
                faulty.add(cell)
    return kept


def presented(load: Load, findings: Iterable[Finding]) -> list[Finding]:
    """Each once, named as the user wrote it, and with the holder's acceptance if there is one."""
    return with_acceptances(located(dict.fromkeys(findings), load.sources), load.settings)


def record_findings(load: Load, findings: Sequence[Finding]) -> None:
    """Into the warehouse's `findings` view, and into the spreadsheet that a field team works through."""
    from ..reports.findings_sheet import write_findings

    language, sheet = load.settings.project.language, load.snapshot.folder / FINDINGS_SHEET
    key = digest("findings", language, [repr(finding) for finding in findings])
    once(load.warehouse, key, lambda: Outcome(findings=findings))
    if is_shown(load.warehouse.connection, "findings", "", key) and sheet.exists() == bool(findings):
        return
    try:
        if findings:
            with staging(load.snapshot.folder) as area:
                write_findings(area / FINDINGS_SHEET, findings, language)
                put_in_place(area / FINDINGS_SHEET, sheet)
        else:
            sheet.unlink(missing_ok=True)
    except PermissionError:
        warn(_SHEET_OPEN.format(file=FINDINGS_SHEET))
    else:
        show_in_view(load.warehouse.connection, "findings", "", key)
