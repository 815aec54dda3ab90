"""Checks every record of one source against its table's suite."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import polars as pl

from ..schema.columns import Table
from ..schema.findings import MAX_LISTED, Finding, remainder
from ..schema.settings.checks import Expectation
from . import engine, value_messages
from .suites import ValueRule, suite

Batches = Callable[[], Iterator[pl.DataFrame]]

# The most values that Great Expectations holds at once.
_VALUES_AT_ONCE = 100_000


def check_records(table: Table, batches: Batches, own: Sequence[Expectation] = ()) -> list[Finding]:
    """One pass finds the rules that are broken. Only if there are any does a second find the rows."""
    rules, unusable = suite(table, own), []
    while True:
        try:
            return unusable + _findings(table, batches, _broken(rules, batches))
        except engine.ExpectationCrashed as crash:
            if crash.rule.own is None:
                raise
            rules.remove(crash.rule)
            key = f"checks.expectations.{own.index(crash.rule.own)}"
            unusable.append(value_messages.UNUSABLE.in_settings(key, type=crash.rule.type, cause=crash.cause))


def _broken(rules: list[ValueRule], batches: Batches) -> list[ValueRule]:
    broken: set[ValueRule] = set()
    waiting: dict[ValueRule, pl.DataFrame] = {}
    for records in batches():
        for rule in rules:
            if rule in broken:
                continue
            values = rule.witnesses(records)
            if rule in waiting:
                values = pl.concat([waiting.pop(rule), values]).unique()
            # A few values wait to share one validation; many are judged at once, apart from the others.
            if values.height <= _VALUES_AT_ONCE // 20:
                waiting[rule] = values
            elif any(engine.failing({rule: part}) for part in values.iter_slices(_VALUES_AT_ONCE)):
                broken.add(rule)
    broken |= engine.failing(waiting)
    return [rule for rule in rules if rule in broken]


def _findings(table: Table, batches: Batches, broken: list[ValueRule]) -> list[Finding]:
    if not broken:
        return []
    offenders = {rule: _Offenders(table, rule) for rule in broken}
    for records in batches():
        for each in offenders.values():
            each.add(records)
    return [finding for each in offenders.values() for finding in each.findings()]


class _Offenders:
    """The records that break one rule: the first in full, the rest only counted."""

    def __init__(self, table: Table, rule: ValueRule) -> None:
        self.table, self.rule = table, rule
        self.listed = table.empty()
        self.unlisted: Counter[str | None] = Counter()
        self.records = 0
        self.medians: list[float] = []

    def add(self, records: pl.DataFrame) -> None:
        rule, values = self.rule, records[self.rule.columns[0]]
        self.records += records.height
        if values.dtype.is_numeric() and isinstance(median := values.median(), float):
            self.medians.append(median)
        parts = [engine.unexpected(rule, part) for part in rule.distinct(records).iter_slices(_VALUES_AT_ONCE)]
        if not parts:
            return
        rows = rule.concerned(records).join(
            pl.concat(parts), on=rule.columns, how="semi", nulls_equal=True, maintain_order="left"
        )
        room = MAX_LISTED - self.listed.height
        self.listed = pl.concat([self.listed, rows.head(room)], how="diagonal_relaxed")
        rest = rows.slice(room)
        if "campaign" in rest.columns:
            self.unlisted.update(dict(rest["campaign"].value_counts().iter_rows()))
        elif rest.height:
            self.unlisted[None] += rest.height

    def findings(self) -> list[Finding]:
        table, rule = self.table, self.rule
        column = table[rule.columns[0]]
        all_break = self.listed.height + self.unlisted.total() == self.records > 1
        if all_break and rule.own is None and rule.type == "expect_column_values_to_not_be_null":
            place = {"table": table.name, "source_id": self.listed["source_id"][0], "column": column.name}
            return [value_messages.COLUMN_BLANK.finding({"label": column.label}, **place, count=self.records)]
        typical = sorted(self.medians)[len(self.medians) // 2] if self.medians else None
        listed = [value_messages.finding(table, rule, record, typical) for record in self.listed.iter_rows(named=True)]
        counts = sorted(self.unlisted.items(), key=lambda item: item[0] or "")
        return listed + [remainder(replace(listed[-1], campaign=campaign), count) for campaign, count in counts]
