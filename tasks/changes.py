"""What changed between two versions of a period, and how many tonnes it moved."""

import datetime as dt
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

from ..schema.changes import Changes, Move, TableChanges, ValueChange, VintageMove
from ..schema.findings import Check, Refusal, UsageError
from ..schema.results import Results
from ..schema.tables import TABLES
from ..schema.text import Text
from ..schema.trace import Trace
from .access import locked, surviving_damage
from .assess import Assessment
from .changes_inputs import scope_of, setting_changes, table_changes
from .changes_tonnes import part_moves
from .loaded import Load
from .progress import warn
from .project import Project, earlier_load, find_versions
from .standing import changed_parts, describe_part
from .versions import RESULTS, TRACE, Version, Versions

# Of each kind of change in each table. It is part of results.json's format: `verify` lists as many again.
RECORDS_LISTED = 100

_NOT_COMPARED = Text(
    "The records and settings of version {version} cannot be compared: {why}",
    "No se pueden comparar los registros y ajustes de la versión {version}: {why}",
)
_NONE_BEFORE = Text(
    'Period "{period}" has no version before {number} to compare it with.',
    "El periodo «{period}» no tiene una versión anterior a la {number} con la cual compararla.",
)
_NO_VERSIONS = Text(
    'Period "{period}" has no version; `landmrv run` writes one. Periods that have: {known}.',
    "El periodo «{period}» no tiene versiones; `landmrv run` escribe una. Periodos que sí tienen: {known}.",
)
_NO_SUCH_VERSION = Text(
    'Period "{period}" has no version {number}. Its versions are: {known}.',
    "El periodo «{period}» no tiene la versión {number}. Sus versiones son: {known}.",
)
ALTERED_VERSION = Check(
    "version_altered",
    "error",
    Text(
        "This file is missing, or was altered after its version was written.",
        "Este archivo falta, o fue alterado después de escribirse su versión.",
    ),
    Text(
        "Restore it from a backup, or run the period again to get a new version.",
        "Restáurelo desde una copia de seguridad, o vuelva a ejecutar el periodo para obtener una versión nueva.",
    ),
)


@dataclass(frozen=True)
class Side:
    """One of the two versions."""

    results: Results
    trace: Trace
    dependencies: Mapping[str, str]
    load: Callable[[], Load]


def compare(before: Side, after: Side, most: int = RECORDS_LISTED) -> Changes:
    old, new = before.results, after.results
    net = Move.between(old.net_tco2e, new.net_tco2e)
    parts = changed_parts(before.dependencies, after.dependencies)
    inputs = _input_changes(before, after, parts, most)
    credits = [{each.year: each.credits for each in results.vintages} for results in (old, new)]
    return Changes(
        period=new.period,
        from_version=old.version,
        from_status=old.status,
        to_version=new.version,
        reasons=[describe_part(part) for part in parts if part != "net" or len(parts) == 1],
        net_tco2e=net,
        deficit_in_tco2e=Move.between(old.deficit_in_tco2e, new.deficit_in_tco2e),
        deficit_tco2e=Move.between(old.deficit_tco2e, new.deficit_tco2e),
        vintages=[
            VintageMove(year=year, credits_before=credits[0].get(year, 0), credits_after=credits[1].get(year, 0))
            for year in sorted({*credits[0], *credits[1]})
        ],
        parts=part_moves(before.trace, after.trace, net),
        inputs_compared=inputs is not None,
        settings=inputs[0] if inputs else [],
        tables=inputs[1] if inputs else [],
    )


def _input_changes(
    before: Side, after: Side, parts: list[str], most: int
) -> tuple[list[ValueChange], list[TableChanges]] | None:
    loads: list[Load] = []
    for side in (before, after):
        try:
            loads.append(side.load())
        except (FileNotFoundError, Refusal) as error:
            warn(_NOT_COMPARED.format(version=side.results.version, why=str(error)))
            return None
    period_id = after.results.period
    settings = setting_changes(loads[0].settings, loads[1].settings, period_id)
    tables = [table for name, table in TABLES.items() if f"records.{name}" in parts]
    if not tables:
        return settings, []
    old, new = scope_of(loads[0], period_id, before.trace), scope_of(loads[1], period_id, after.trace)
    found = [table_changes(table, old, new, most) for table in tables]
    return settings, [each for each in found if each.added or each.removed or each.changed]


def changes_in_new_version(project: Project, assessment: Assessment, results: Results, trace: Trace) -> Changes | None:
    """Against the period's last final version, which is what a registry knows; failing that, the one replaced."""
    for version in (project.versions.last_final(results.period), assessment.replaces):
        if version and not _unusable_files(version):
            new = Side(results, trace, assessment.dependencies, lambda: project.load)
            return compare(_side(project.versions, version), new)
    return None


def diff(folder: Path, period_id: str | None, first: int | None, last: int | None, most: int) -> Changes:
    """Reads the versions and the archive alone, so it works whatever state inputs/ is in."""

    def work() -> Changes:
        with warehouse.session():
            versions = find_versions(folder, warehouse)
            pair = _chosen(versions, period_id, first, last)
            if faults := [f"{each.path}/{name}" for each in pair for name in _unusable_files(each)]:
                raise Refusal(ALTERED_VERSION.finding(file=name) for name in faults)
            return compare(_side(versions, pair[0]), _side(versions, pair[1]), most)

    with locked(folder) as warehouse:
        return surviving_damage(warehouse, work)


def _chosen(versions: Versions, period_id: str | None, first: int | None, last: int | None) -> list[Version]:
    if period_id is None:
        restated = [each for each in versions.all() if len(versions.of(each.manifest.period)) > 1]
        if not restated:
            raise UsageError(
                Text("No period has two versions to compare.", "Ningún periodo tiene dos versiones que comparar.")
            )
        period_id = max(restated, key=_lateness).manifest.period
    after = required_version(versions, period_id, last) if last else required_versions(versions, period_id)[-1]
    if first:
        return [required_version(versions, period_id, first), after]
    earlier = [each for each in versions.of(period_id) if each.number < after.number]
    if not earlier:
        raise UsageError(_NONE_BEFORE.format(period=period_id, number=after.number))
    return [earlier[-1], after]


def _lateness(version: Version) -> dt.date:
    return dt.date.min if _unusable_files(version) else version.results().start


def required_versions(versions: Versions, period_id: str) -> list[Version]:
    if found := versions.of(period_id):
        return found
    known = ", ".join(dict.fromkeys(each.manifest.period for each in versions.all())) or "none"
    raise UsageError(_NO_VERSIONS.format(period=period_id, known=known))


def required_version(versions: Versions, period_id: str, number: int) -> Version:
    known = ", ".join(str(each.number) for each in required_versions(versions, period_id))
    if found := versions.get(period_id, number):
        return found
    raise UsageError(_NO_SUCH_VERSION.format(period=period_id, number=number, known=known))


def _unusable_files(version: Version) -> list[str]:
    return [name for name in version.altered_files() if name in (RESULTS, TRACE)]


def _side(versions: Versions, version: Version) -> Side:
    def load() -> Load:
        return earlier_load(versions.folder, versions.warehouse, version.manifest.inputs)

    return Side(version.results(), version.trace(), version.manifest.dependencies, load)
