"""Where the review of one table stands: its log against the records as they are now (ruling Q1)."""

import hashlib
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property

import polars as pl

from ..schema.columns import Table
from ..schema.record_names import record_name, value_text
from ..schema.review import Discrepancy, DrawReason, TableReview
from ..schema.review_log import Difference
from . import comparison, sampling
from .review_log import NO_IDS, Drawn, Log, sampled_ids

_NO_POPULATION = pl.DataFrame(schema={"id": pl.UInt64, "digest": pl.UInt64})


def undrawn(records: int) -> TableReview:
    """A table from which nothing has been drawn."""
    nothing = dict.fromkeys(
        ("sampled", "errors", "reviewed", "unfilled", "open_discrepancies", "edited", "withdrawn"), 0
    )
    rest = {"error_pct": 0, "passed": False, "interval_pct": None, "full_review": False}
    return TableReview.model_validate({"records": records, "to_draw": sampling.tenth(records), **nothing, **rest})


class TableStanding:
    """`current` has each record's `id` and `digest`; `fetch` gives the records that have some ids; `withdrawals` has
    the reason of each correction that withdraws or renames a record; `columns` are those compared."""

    def __init__(
        self,
        table: Table,
        log: Log,
        current: pl.DataFrame,
        fetch: Callable[[pl.Series], pl.DataFrame],
        withdrawals: Mapping[str, str],
        columns: Sequence[str],
    ) -> None:
        self.table, self.current, self.fetch = table, current, fetch
        self.withdrawals, self.columns = withdrawals, columns
        self.draws = log.draws_of(table.name)
        self.sample = sampled_ids(self.draws)
        blank = table.empty().select(NO_IDS, *table.names)
        given = [each[table.name] for each in log.answers if table.name in each]
        self.answers = pl.concat([blank, *given], how="diagonal_relaxed").unique("id", keep="last")
        self.differences = [each for done in log.submissions for each in done.differences if each.table == table.name]
        self.explanations = {key: words for done in log.submissions for key, words in done.explanations.items()}
        self.has_failed = any(table.name in done.failed for done in log.submissions)

    @cached_property
    def records(self) -> pl.DataFrame:
        """The sampled records that still exist."""
        return self.fetch(self.sample)

    @cached_property
    def _known(self) -> pl.DataFrame:
        return _known(self.draws).join(self.current, on="id", how="left", suffix="_now")

    def due_draws(self) -> list[Drawn]:
        due: list[Drawn] = []
        while wanted := self._shortfall([*self.draws, *due]):
            reason, population, size = wanted
            taken = sampled_ids([*self.draws, *due])
            draw, ids = sampling.draw(self.table.name, reason, population["id"], size, taken)
            due.append(Drawn(draw, population, self.fetch(ids).select("id", *self.table.key)))
        return due

    def _shortfall(self, draws: Sequence[Drawn]) -> tuple[DrawReason, pl.DataFrame, int] | None:
        current, known, in_sample = self.current, _known(draws), pl.col("id").is_in(sampled_ids(draws).implode())
        if self.is_full_review:
            rest = current.filter(~in_sample)
            return ("full", rest, rest.height) if rest.height else None
        if (new := current.join(known, on="id", how="anti")).height:
            return "added" if draws else "first", new, sampling.tenth(new.height)
        # Rounded down: mending a few records changes no sample, while rewriting many cannot go unread.
        edited = current.join(known, on=["id", "digest"], how="anti")
        if (short := edited.height // 10 - edited.filter(in_sample).height) > 0:
            return "edited", edited, short
        if (short := sampling.tenth(current.height) - current.filter(in_sample).height) > 0:
            return "replacement", current, short
        return None

    @cached_property
    def _wrong(self) -> pl.Series:
        return _ids(self.differences)

    @cached_property
    def _reviewed(self) -> pl.Series:
        return pl.concat([self.answers["id"], self._wrong]).unique()

    @cached_property
    def unfilled(self) -> pl.DataFrame:
        return self.records.join(self.answers, on="id", how="anti")

    @cached_property
    def sampled(self) -> int:
        return pl.concat([self._reviewed, self.records["id"]]).n_unique()

    @cached_property
    def is_full_review(self) -> bool:
        was = self.has_failed or any(each.draw.reason == "full" for each in self.draws)
        return was or self.fails_with([])

    def new_differences(self, answers: pl.DataFrame) -> list[Difference]:
        """What handing in these answers adds to the log."""
        logged = {(each.id, each.column) for each in self.differences}
        compared = comparison.differences(self.table, self.columns, self.records, answers, "differs")
        found = [each for each in compared if (each.id, each.column) not in logged]
        wrong = {each.id for each in (*self.differences, *found)}
        return found + [each for each in self._tampered(answers["id"]) if each.id not in wrong]

    def fails_with(self, new: Sequence[Difference]) -> bool:
        """Whether these differences put the table over 10% wrong."""
        wrong = pl.concat([self._wrong, _ids(new)]).unique()
        return 10 * len(wrong) > pl.concat([self._reviewed, self.records["id"], wrong]).n_unique()

    def _tampered(self, answered: pl.Series) -> list[Difference]:
        """Records mended or withdrawn between the draw and their review were wrong when drawn. A change that fell
        as much on the rest of the table, such as a new column, says nothing of them."""
        changed, gone = pl.col("digest").ne_missing(pl.col("digest_now")), pl.col("digest_now").is_null()
        found = []
        for each in self.draws:
            compared = each.population.join(self.current, on="id", how="left", suffix="_now")
            waiting = each.sample.join(compared, on="id").filter(~pl.col("id").is_in(self._reviewed.implode()))
            others = compared.filter(~pl.col("id").is_in(self.sample.implode()))
            if (waiting.select(changed.mean()).item() or 0) <= 2 * (others.select(changed.mean()).item() or 0):
                continue
            suspects = waiting.filter(changed, gone | pl.col("id").is_in(answered.implode())).sort(self.table.key)
            for record_id, record, is_gone in suspects.select("id", record_name(self.table), gone).iter_rows():
                kind = "withdrawn" if is_gone else "edited_after_draw"
                found.append(Difference(kind=kind, table=self.table.name, id=f"{record_id:x}", record=record))
        return found

    @cached_property
    def discrepancies(self) -> list[Discrepancy]:
        logged = {(each.id, each.column) for each in self.differences}
        since = comparison.differences(self.table, self.columns, self.records, self.answers, "edited_after_review")
        every = [*self.differences, *(each for each in since if (each.id, each.column) not in logged)]
        records = self.records.filter(pl.col("id").is_in(_ids(every).implode()))
        now = {f"{record['id']:x}": record for record in records.iter_rows(named=True)}
        judged = (self._judged(each, now.get(each.id)) for each in every)
        return sorted(judged, key=lambda each: (each.record, each.column or ""))

    def _judged(self, found: Difference, record: Mapping[str, object] | None) -> Discrepancy:
        now = value_text(record[found.column]) if record and found.column else None
        subject = repr((found.table, found.id, found.column, found.read, now, record is None))
        reference = f"D{hashlib.sha256(subject.encode()).hexdigest()[:10]}"
        explanation = self.explanations.get(reference)
        if record is None:
            corrected = found.record in self.withdrawals
            explanation = explanation or self.withdrawals.get(found.record)
        else:
            corrected = found.column is None or comparison.agrees(self.table[found.column], now, found.read)
        status = "corrected" if corrected else "explained" if explanation else "open"
        described = found.model_dump(exclude={"id"})
        return Discrepancy(reference=reference, now=now, status=status, explanation=explanation, **described)

    def summary(self) -> TableReview:
        errors, reviewed = len(self._wrong), len(self._reviewed)
        to_draw = sum(each.draw.size for each in self.due_draws())
        still_open = sum(each.status == "open" for each in self.discrepancies)
        complete = not to_draw and self.unfilled.is_empty()
        return TableReview(
            records=self.current.height,
            sampled=self.sampled,
            errors=errors,
            error_pct=100 * errors / reviewed if reviewed else 0,
            # A full review has no pass mark: it ends when every record is read and the wrong ones are put right.
            passed=complete and (10 * errors <= reviewed or not still_open),
            reviewed=reviewed,
            interval_pct=sampling.exact_interval_pct(errors, reviewed) if reviewed else None,
            unfilled=self.unfilled.height,
            to_draw=to_draw,
            full_review=self.is_full_review,
            open_discrepancies=still_open,
            edited=self._known.filter(pl.col("digest") != pl.col("digest_now")).height,
            withdrawn=self._known["digest_now"].null_count(),
        )


def _known(draws: Sequence[Drawn]) -> pl.DataFrame:
    """Every record drawn from, with its digest when it last got its own 10%."""
    populations = [each.population for each in draws if each.draw.reason != "replacement"]
    if len(populations) == 1:
        return populations[0]
    return pl.concat([_NO_POPULATION, *populations]).unique("id", keep="last")


def _ids(differences: Sequence[Difference]) -> pl.Series:
    return pl.Series("id", sorted({int(each.id, 16) for each in differences}), pl.UInt64)
