"""The state of a period's review: a function of its log files and the records, and of nothing else."""

from collections.abc import Mapping
from functools import cached_property, partial
from pathlib import Path

import polars as pl

from ..expectations import remeasurement, review_conditions
from ..expectations.review_log import ALTERED, Log
from ..expectations.table_review import TableStanding, undrawn
from ..inputs.corrections import WHOLE_RECORD
from ..schema.columns import Table
from ..schema.findings import Refusal
from ..schema.review import Remeasurement, Reviewer, ReviewState, TableReview
from ..schema.settings import Settings
from ..schema.settings.project import Period
from ..schema.tables import TABLES
from ..schema.tables.field import REMEASUREMENTS, TREES
from ..schema.vocabulary import POOL_TABLES
from ..sql import reviews
from ..sql.warehouse import Connection
from .layout import folder_name, put_in_place, staging

REVIEWS = "reviews"


def sheets_folder(period: Period) -> str:
    return f"{REVIEWS}/{folder_name(period.id)}"


def _log_folder(period: Period) -> str:
    return f"{sheets_folder(period)}/log"


def review_files(folder: Path, connection: Connection, settings: Settings, period: Period) -> dict[str, bytes]:
    """The logs of this period and the earlier ones. The folder and the warehouse each get what only the other has."""
    files: dict[str, bytes] = {}
    for each in settings.periods_through(period):
        place = _log_folder(each)
        on_disk = {f"{place}/{path.name}": path.read_bytes() for path in (folder / place).glob("[0-9]*.*")}
        mirrored = reviews.mirrored(connection, each.id)
        if altered := sorted(name for name, content in mirrored.items() if on_disk.get(name, content) != content):
            raise Refusal(ALTERED.finding(file=name) for name in altered)
        logged = Log(place, {**on_disk, **mirrored}).files
        _write(folder, {name: content for name, content in logged.items() if name not in on_disk})
        reviews.mirror(connection, each.id, {name: content for name, content in logged.items() if name not in mirrored})
        files |= logged
    return files


def keep(folder: Path, connection: Connection, period: Period, files: Mapping[str, bytes]) -> None:
    """Stores a new entry of the period's log."""
    _write(folder, files)
    reviews.mirror(connection, period.id, files)


def _write(folder: Path, files: Mapping[str, bytes]) -> None:
    for name, content in files.items():
        with staging(folder) as area:
            (area / "file").write_bytes(content)
            put_in_place(area / "file", folder / name)


def review_state(connection: Connection, settings: Settings, period: Period, files: Mapping[str, bytes]) -> ReviewState:
    return PeriodReview(connection, settings, period, files).state()


def open_review(folder: Path, connection: Connection, settings: Settings, period: Period) -> "PeriodReview":
    return PeriodReview(connection, settings, period, review_files(folder, connection, settings, period))


class PeriodReview:
    def __init__(self, connection: Connection, settings: Settings, period: Period, files: Mapping[str, bytes]) -> None:
        self.connection, self.settings, self.period = connection, settings, period
        self.log = Log(_log_folder(period), files)
        *before, _ = settings.periods_through(period)
        self.previous = PeriodReview(connection, settings, before[-1], files) if before else None
        self.used = settings.campaigns_through(period)
        begun = [each for each in self._earlier() if each.log.campaigns]
        # A campaign belongs to the first review that began on it, so a later period cannot draw it afresh.
        covered = {campaign for each in begun for campaign in each.campaigns} - self.log.campaigns
        self.campaigns = [campaign for campaign in self.used if campaign not in covered]
        self.relies_on = [each for each in begun if covered.intersection(each.campaigns, self.used)]
        self._populations: dict[str, pl.DataFrame] = {}

    @cached_property
    def _counts(self) -> dict[str, int]:
        measuring = {"plots", *(POOL_TABLES[pool] for pool in self.settings.carbon.pools)}
        return {
            name: reviews.record_count(self.connection, table, self.campaigns)
            for name, table in TABLES.items()
            if table.reviewed and name in measuring
        }

    def _earlier(self) -> list["PeriodReview"]:
        return [*self.previous._earlier(), self.previous] if self.previous else []

    @property
    def tables(self) -> list[Table]:
        return [TABLES[name] for name, count in self._counts.items() if count or self.log.draws_of(name)]

    def compared_columns(self, table: Table) -> list[str]:
        left_out = self.settings.checks.not_on_forms
        return [name for name in table.names if name not in table.key and f"{table.name}.{name}" not in left_out]

    def standing(self, table: Table) -> TableStanding:
        if table.name not in self._populations:
            self._populations[table.name] = reviews.population(self.connection, table, self.campaigns)
        renamed = pl.col("column").is_in([WHOLE_RECORD, *table.key])
        withdrawals = reviews.corrections_of(self.connection, table.name).filter(renamed).select("record", "reason")
        fetch = partial(reviews.records_by_id, self.connection, table)
        current, columns = self._populations[table.name], self.compared_columns(table)
        return TableStanding(table, self.log, current, fetch, dict(withdrawals.iter_rows()), columns)

    def state(self) -> ReviewState:
        state, methodology = self.record_review(), self.settings.project.methodology
        conditions = [review_conditions.record_review_condition(state, methodology)]
        campaigns = self.remeasurements()
        if methodology != "BCR0001":
            campaigns = [each for each in campaigns if each.plots_remeasured or each.drawn_plots]
        if campaigns or methodology == "BCR0001":
            conditions.append(review_conditions.remeasurement_condition(campaigns, methodology))
        return state.model_copy(update={"remeasurements": campaigns, "conditions": conditions})

    def record_review(self) -> ReviewState:
        standings = {table.name: self.standing(table) for table in self.tables if self.log.draws_of(table.name)}
        tables: dict[str, TableReview] = {
            table.name: standings[table.name].summary()
            if table.name in standings
            else undrawn(self._counts[table.name])
            for table in self.tables
        }
        earlier = {each.period.id: each.record_review() for each in self.relies_on if not self._through_another(each)}
        handed_in = [(entry.written_at.date(), entry.submission) for entry in self.log.entries if entry.submission]
        reviewers = [
            Reviewer(name=done.reviewer, date=day, records=sum(map(len, answers.values())), made_up=done.made_up)
            for (day, done), answers in zip(handed_in, self.log.answers, strict=True)
        ]
        left_out = {name for done in self.log.submissions for name in done.not_on_forms}
        return ReviewState(
            tables=tables,
            earlier_reviews={
                name: finished
                for period, state in earlier.items()
                for name, finished in (*state.earlier_reviews.items(), (period, _is_finished(state)))
            },
            draws=[each.draw for each in self.log.draws],
            reviewers=reviewers,
            discrepancies=[each for standing in standings.values() for each in standing.discrepancies],
            not_on_forms=sorted(left_out.union(self.settings.checks.not_on_forms)),
            made_up=any(each.made_up for each in (*reviewers, *earlier.values())),
        )

    def _through_another(self, earlier: "PeriodReview") -> bool:
        return any(earlier in each.relies_on for each in self.relies_on)

    def drawn_plots(self, plots: pl.DataFrame) -> list[str]:
        """Those of a campaign's plots that were drawn to be measured again, for this period or an earlier one."""
        samples = [each.sample for done in (*self._earlier(), self) for each in done.log.draws_of(REMEASUREMENTS.name)]
        drawn = {key for sample in samples for key in sample.select("campaign", "plot").iter_rows()}
        return [key[1] for key in plots.select("campaign", "plot").iter_rows() if key in drawn] if drawn else []

    def tree_campaigns(self) -> list[pl.DataFrame]:
        """The plots of each campaign whose trees the period uses."""
        campaigns = self.used if TREES.name in self._counts else []
        plots = reviews.plots_of(self.connection, campaigns)
        of_each = (plots.filter(campaign=campaign) for campaign in campaigns)
        return [each for each in of_each if each["has_trees"].any()]

    def remeasurements(self) -> list[Remeasurement]:
        corrections = reviews.corrections_of(self.connection, TREES.name)
        campaigns = self.tree_campaigns()
        if not campaigns:
            return []
        again = pl.concat(campaigns).filter("remeasured")
        stems = [reviews.stems_in(self.connection, table, again) for table in (TREES, REMEASUREMENTS)]
        compared = []
        for plots in campaigns:
            first, control = (each.filter(campaign=plots["campaign"][0]) for each in stems)
            compared.append(remeasurement.compare(plots, self.drawn_plots(plots), first, control, corrections))
        return compared


def _is_finished(state: ReviewState) -> bool:
    return all(map(review_conditions.is_finished, state.tables.values()))
