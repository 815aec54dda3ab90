"""One snapshot's records, as the warehouse holds them."""

from collections.abc import Callable, Iterator, Sequence

import polars as pl

from ..schema.findings import Finding, Source, errors
from ..schema.results import Correction
from ..schema.tables import TABLES
from ..sql.outcomes import Outcome, find_outcome, keep_outcome
from ..sql.records import StoredSource, read_records, record_batches, record_load
from ..sql.warehouse import Warehouse, transaction
from .snapshot import Snapshot


class Load:
    def __init__(
        self, warehouse: Warehouse, snapshot: Snapshot, stored: Sequence[StoredSource], findings: Sequence[Finding]
    ) -> None:
        self.warehouse, self.snapshot, self.settings = warehouse, snapshot, snapshot.settings
        self.stored = list(stored)
        self.findings = list(findings)
        """What went wrong in reading."""
        self.sources: dict[int, Source] = {each.source.source_id: each.source for each in stored}
        self.corrections: list[Correction] = [correction for each in stored for correction in each.corrections]
        self._tables: dict[str, pl.DataFrame] = {}

    @property
    def is_blank(self) -> bool:
        """No record has been entered yet, as in a new project."""
        return not any(source.records for source in self.sources.values()) and not errors(self.findings)

    def stored_of(self, table: str) -> list[StoredSource]:
        return [each for each in self.stored if each.source.table == table]

    def source_ids(self, table: str) -> list[int]:
        return [each.source.source_id for each in self.stored_of(table)]

    def table(self, name: str) -> pl.DataFrame:
        """A whole table in key order. For `trees`, which may not fit in memory, use `batches`."""
        if name not in self._tables:
            self._tables[name] = read_records(self.warehouse.connection, TABLES[name], self.source_ids(name))
        return self._tables[name]

    def batches(self, name: str, campaign: str | None = None) -> Iterator[pl.DataFrame]:
        """In no promised order."""
        holding = [each for each in self.stored_of(name) if campaign is None or campaign in each.campaign_digests]
        source_ids = [each.source.source_id for each in holding]
        return record_batches(self.warehouse.connection, TABLES[name], source_ids, campaign)

    def campaigns_in(self, table: str) -> set[str]:
        return {campaign for each in self.stored_of(table) for campaign in each.campaign_digests}

    def make_current(self) -> None:
        """Points the warehouse's views at this load."""
        record_load(self.warehouse.connection, self.snapshot.id, self.snapshot.files, sorted(self.sources))


def once(warehouse: Warehouse, key: str, work: Callable[[], Outcome]) -> Outcome:
    """Does `work` unless the warehouse already holds its outcome under `key`."""
    outcome = find_outcome(warehouse.connection, key)
    if outcome is None:
        outcome = work()
        with transaction(warehouse.connection):
            keep_outcome(warehouse.connection, key, outcome)
    return outcome
