"""A project whose records are loaded and valid: what every command starts from."""

from collections.abc import Generator, Iterable, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

import polars as pl

from ..schema.findings import Finding, PassingFault, Refusal, RefusalReason, errors
from ..schema.period_data import PLOT_VALUES, PeriodData
from ..schema.settings.project import Period
from ..schema.text import Text
from ..sql.records import has_loads
from ..sql.warehouse import Connection, DamagedWarehouse, Warehouse
from .access import locked, set_aside, surviving_damage
from .final_periods import final_period_findings
from .layout import WAREHOUSE
from .load import load_inputs
from .loaded import Load
from .mapped import Mapped, derive
from .measure import Measurement, show_plot_values
from .progress import warn
from .scope import Scope
from .snapshot import Inputs, earlier_inputs, take_snapshot
from .validate import check_records, presented, record_findings
from .versions import Versions, version_folders

_MISSING = Text(
    "{file} is missing. It is rebuilt from archive/, reviews/ and reports/.",
    "Falta {file}. Se reconstruye desde archive/, reviews/ y reports/.",
)
_NOT_RELOADED = Text(
    "The records behind {path} could not be loaded again: {why}",
    "No se pudieron volver a cargar los registros de {path}: {why}",
)


class Project:
    """Use it only while the project's lock is held."""

    def __init__(self, load: Load, versions: Versions, findings: Sequence[Finding], maps: Mapped | None) -> None:
        self.load, self.versions, self.maps = load, versions, maps
        self.folder, self.settings, self.sources = load.snapshot.folder, load.settings, load.sources
        self.findings = list(findings)
        """Warnings and notes on all records, located."""
        self._measurements: dict[str, Measurement] = {}

    @property
    def connection(self) -> Connection:
        """Its views, named as the tables, hold this project's records."""
        return self.load.warehouse.connection

    def measurements(self, campaigns: Iterable[str]) -> list[Measurement]:
        """Of those campaigns that have plots."""
        surveyed = [campaign for campaign in campaigns if campaign in self.load.campaigns_in("plots")]
        for campaign in surveyed:
            if campaign not in self._measurements:
                self._measurements[campaign] = Measurement(self.load, campaign)
                show_plot_values(self.load, campaign, self._measurements[campaign])
        return [self._measurements[campaign] for campaign in surveyed]

    def plot_findings(self, campaigns: Iterable[str]) -> list[Finding]:
        return presented(self.load, (each for measured in self.measurements(campaigns) for each in measured.findings))

    def period_data(self, period: Period) -> PeriodData:
        campaigns = self.settings.campaigns_through(period)
        if errors(found := self.plot_findings(campaigns)):
            raise self.refusal(found)
        values = [pl.DataFrame(schema=PLOT_VALUES), *(each.plot_values for each in self.measurements(campaigns))]
        return PeriodData(
            self.settings,
            period,
            Scope(self.load, period).tables,
            pl.concat(values),
            lambda campaign: self.load.batches("trees", campaign),
            frozenset(source.table for source in self.sources.values() if source.records),
        )

    def refusal(self, findings: Iterable[Finding], reason: RefusalReason = "refused") -> Refusal:
        """To raise for findings that do not yet name their file."""
        return Refusal(presented(self.load, findings), "waiting_for_inputs" if self.load.is_blank else reason)

    def as_of(self, files: Mapping[str, str]) -> Load:
        """The records of an earlier snapshot, given a manifest's `inputs`. The views stay on the current load."""
        return earlier_load(self.folder, self.load.warehouse, files)


def earlier_load(folder: Path, warehouse: Warehouse, files: Mapping[str, str]) -> Load:
    load = load_inputs(warehouse, earlier_inputs(folder, files))
    return derive(load).load if load.settings.maps else load


def find_versions(folder: Path, warehouse: Warehouse) -> Versions:
    """A warehouse that is new beside old reports gets their versions back, and the records behind them."""
    if not warehouse.path.exists() and version_folders(folder) and not any(folder.glob(f"{WAREHOUSE}.damaged-*")):
        warn(_MISSING.format(file=WAREHOUSE))
    versions = Versions(folder, warehouse)
    if not has_loads(warehouse.connection):
        by_age = sorted(versions.all(), key=lambda version: version.manifest.written_at)
        for version in {str(sorted(each.manifest.inputs.items())): each for each in by_age}.values():
            try:
                load_inputs(warehouse, earlier_inputs(folder, version.manifest.inputs)).make_current()
            except (FileNotFoundError, Refusal) as error:
                warn(_NOT_RELOADED.format(path=version.path, why=str(error)))
    return versions


def validate(load: Load, versions: Versions) -> Project:
    """Refuses if any record has an error."""
    findings, maps = check_records(load), None
    if load.settings.maps and not errors(findings):
        try:
            maps = derive(load)
        except Refusal as refusal:
            findings += presented(load, refusal.findings)
        else:
            # The derived land cover meets the same checks as a typed table.
            load = maps.load
            findings = [*check_records(load), *presented(load, maps.findings)]
    load.make_current()
    findings += final_period_findings(load.warehouse.connection, load.settings)
    if errors(findings):
        record_findings(load, findings)
        raise Refusal(findings, "waiting_for_inputs" if load.is_blank else "refused")
    versions.retire_unlisted({period.id for period in load.settings.periods})
    return Project(load, versions, findings, maps)


@contextmanager
def open_project(folder: Path) -> Generator[Project]:
    """Locks, loads and validates a project, and keeps the lock until the block ends."""

    def opened(inputs: Inputs) -> Project:
        with warehouse.session():
            versions = find_versions(folder, warehouse)
            return validate(load_inputs(warehouse, inputs), versions)

    with locked(folder) as warehouse:
        inputs = take_snapshot(folder)
        project = surviving_damage(warehouse, lambda: opened(inputs))
        try:
            with warehouse.session():
                yield project
        except DamagedWarehouse as damage:
            set_aside(warehouse, damage)
            raise PassingFault("Run the command again.") from None
