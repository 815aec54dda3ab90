"""Which records, corrections and findings belong to a period. A later period's must change nothing in it."""

import datetime as dt
from collections.abc import Iterable, Mapping

import polars as pl

from ..schema.findings import Finding, Source
from ..schema.period_data import STREAMED_TABLES
from ..schema.results import Correction
from ..schema.settings.project import Period
from ..schema.tables import TABLES
from ..schema.trace import FromCell, FromDefault, Trace
from .loaded import Load


class Scope:
    def __init__(self, load: Load, period: Period, last_map: dt.date | None = None) -> None:
        """Until the calculation has chosen the closing map, `last_map` is as late as that map may be."""
        settings = load.settings
        self.load, self.period = load, period
        self.last_map = last_map or period.day_after + dt.timedelta(days=settings.carbon.map_tolerance_days)
        self.campaigns = settings.campaigns_through(period)
        self.periods = [each.id for each in settings.periods_through(period)]
        self.tables = {name: self._rows(name) for name in TABLES if name not in STREAMED_TABLES}

    def _last_day(self, table: str) -> dt.date:
        return self.last_map if table == "land_cover" else self.period.end

    def _rows(self, name: str) -> pl.DataFrame:
        rows, scope = self.load.table(name), TABLES[name].scope
        if scope == "all" or rows.is_empty():
            return rows
        if scope == "date":
            return rows.filter(pl.col("date").is_null() | (pl.col("date") <= self._last_day(name)))
        return rows.filter(pl.col(scope).is_in(self.campaigns if scope == "campaign" else self.periods))

    def narrowed(self, trace: Trace) -> "Scope":
        """Without the maps after the last one that the calculation read."""
        cells = {(cell.source_id, cell.row) for cell in cells_read(trace, "land_cover")}
        rows = self.tables["land_cover"].select("source_id", "source_row", "date").iter_rows()
        read = [date for source_id, row, date in rows if (source_id, row) in cells]
        return Scope(self.load, self.period, max([self.period.end, *read]))

    def sources(self) -> dict[int, Source]:
        used = {source_id for rows in self.tables.values() for source_id in rows["source_id"].unique()}
        return {
            each.source.source_id: each.source
            for each in self.load.stored
            if each.source.source_id in used or not each.campaign_digests.keys().isdisjoint(self.campaigns)
        }

    def corrections(self) -> list[Correction]:
        def belongs(correction: Correction) -> bool:
            match TABLES[correction.table].scope:
                case "campaign":
                    return correction.campaign in self.campaigns
                case "date":
                    return correction.date is None or correction.date <= self._last_day(correction.table)
                case "period":
                    return any(correction.record.startswith(f"{period}/") for period in self.periods)
            return True

        return [correction for correction in self.load.corrections if belongs(correction)]

    def findings(self, findings: Iterable[Finding]) -> list[Finding]:
        sources, rows = self.sources(), _RowsOf(self.tables)

        def belongs(finding: Finding) -> bool:
            if finding.campaign is not None:
                return finding.campaign in self.campaigns
            if finding.source_id is None:
                return True
            if finding.source_id not in sources:
                return False
            table = sources[finding.source_id].table
            dated = TABLES[table].scope in ("date", "period")
            return not dated or finding.row is None or (finding.source_id, finding.row) in rows[table]

        return [finding for finding in findings if belongs(finding)]


class _RowsOf(dict[str, set[tuple[int, int]]]):
    """Each table's (source, row) pairs, gathered when first asked for."""

    def __init__(self, tables: Mapping[str, pl.DataFrame]) -> None:
        self.tables = tables

    def __missing__(self, table: str) -> set[tuple[int, int]]:
        self[table] = set(self.tables[table].select("source_id", "source_row").iter_rows())
        return self[table]


def cells_read(trace: Trace, table: str) -> list[FromCell]:
    return [cell for cell in _cells(trace) if cell.table == table]


def _cells(trace: Trace) -> Iterable[FromCell]:
    for step in trace.steps:
        if isinstance(step.origin, FromCell):
            yield step.origin
        elif isinstance(step.origin, FromDefault):
            yield from step.origin.chosen_by
