"""Decide a column's decimal mark or date order: once, from the whole file, and never cell by cell."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Any

import polars as pl

from ..schema.findings import Finding
from ..schema.settings.reading import DateOrder, DecimalMark, Dialect
from .dates import date_readings
from .file_problems import ASSUMED_POINT
from .layout import Binding
from .numbers import OTHER_MARK, Votes, decimal_votes

# For each block of the file, the cells stored as text in each binding's column.
Survey = Callable[[], Iterator[Sequence[pl.Series]]]


def _date_votes(texts: pl.Series) -> Votes:
    votes = Votes()
    for text, count in texts.drop_nulls().rename("text").value_counts().sort("text").iter_rows():
        readings = date_readings(text)
        if len(readings) == 1:
            votes.decisive[readings.popitem()[0]] += count
        elif len(set(readings.values())) > 1:
            votes.doubtful.append(text)
    return votes


def _votes(binding: Binding, texts: pl.Series) -> Votes:
    return _date_votes(texts) if binding.column.kind == "date" else decimal_votes(texts)


class Conventions:
    """The rest of the file is only looked at when a block leaves a column in doubt, so most files are read once."""

    def __init__(self, bindings: Sequence[Binding], dialect: Dialect, survey: Survey, separator: str | None) -> None:
        self._bindings, self._dialect, self._survey, self._separator = bindings, dialect, survey, separator
        self._decided: dict[int, Any] = {}
        self.findings: list[Finding] = []

    def decided(self, binding: Binding) -> DecimalMark | DateOrder | None:
        is_date = binding.column.kind == "date"
        stated = (binding.date_order or self._dialect.date_order) if is_date else self._dialect.decimal
        return stated or self._decided.get(id(binding))

    def of(self, binding: Binding, texts: pl.Series) -> Any:
        """The column's convention; None while nothing depends on it, and where nothing settles it."""
        if not self.decided(binding) and id(binding) not in self._decided:
            votes = _votes(binding, texts)
            if votes.winner or votes.doubtful:
                self._decided[id(binding)] = votes.winner or self._from_whole_file(binding)
        return self.decided(binding)

    @cached_property
    def _whole_file(self) -> dict[int, Votes]:
        votes = {id(binding): Votes() for binding in self._bindings}
        for block in self._survey():
            for binding, texts in zip(self._bindings, block, strict=True):
                if binding.column.kind in ("number", "integer", "date"):
                    votes[id(binding)].add(_votes(binding, texts))
        return votes

    def _agreed(self, is_witness: Callable[[Binding], bool]) -> set[str]:
        winners = (self._whole_file[id(binding)].winner for binding in self._bindings if is_witness(binding))
        return {winner for winner in winners if winner}

    def _from_whole_file(self, binding: Binding) -> str | None:
        own = self._whole_file[id(binding)]
        if own.winner:
            return own.winner
        if binding.column.kind == "date":
            orders = self._agreed(lambda other: other.column.kind == "date")
            return orders.pop() if len(orders) == 1 else None
        return self._decimal_mark(binding, own.doubtful)

    def _decimal_mark(self, binding: Binding, doubtful: list[str]) -> str | None:
        """For a column whose every mark is followed by three digits, as in 1.250."""
        written: set[DecimalMark] = {"." if "." in text else "," for text in doubtful}
        if len(written) != 1:
            return None
        mark, column = written.pop(), binding.column
        as_thousands = [int("".join(filter(str.isdigit, text))) for text in doubtful]
        largest = (column.maximum or float("inf")) * (3.2 if binding.measure == "girth" else 1)
        if min(as_thousands) * binding.factor > largest:
            return mark
        if column.kind == "integer" and any(number % 1000 for number in as_thousands):
            return OTHER_MARK[mark]
        if marks := self._agreed(lambda other: other.column.kind != "date" and other.column.unit != "degrees"):
            return marks.pop() if len(marks) == 1 else None
        # Coordinates are often pasted in from elsewhere, and commas between columns only suggest decimal points.
        # Neither is enough for round figures such as 1.000 and 2.500.
        if all(number % 10 == 0 for number in as_thousands):
            return None
        if marks := self._agreed(lambda other: other.column.unit == "degrees"):
            return mark if marks == {mark} else None
        if self._separator == "," and mark == ".":
            place = {"column": column.name, "header": binding.header}
            self.findings.append(ASSUMED_POINT.finding({"value": doubtful[0]}, **place))
            return mark
        return None
