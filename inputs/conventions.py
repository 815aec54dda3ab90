"""Decide a column's decimal mark or date order: once, from the whole file, and never cell by cell."""

import math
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


def _as_thousands(doubtful: list[str]) -> list[int]:
    return [int("".join(filter(str.isdigit, text))) for text in doubtful]


def _too_large_as_thousands(binding: Binding, doubtful: list[str]) -> bool:
    """A wood density of 1.050 cannot be one thousand and fifty."""
    if binding.column.maximum is None:
        return False
    largest = binding.column.maximum * (math.pi if binding.measure == "girth" else 1)
    return min(_as_thousands(doubtful)) * binding.factor > largest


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
            if votes.doubtful and not (votes.winner and _too_large_as_thousands(binding, votes.doubtful)):
                self._decided[id(binding)] = self._from_whole_file(binding)
            elif votes.winner:
                self._decided[id(binding)] = votes.winner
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
        is_date = binding.column.kind == "date"
        others = self._agreed(
            lambda other: (
                other is not binding and (other.column.kind == "date") == is_date and other.column.unit != "degrees"
            )
        )
        if own.winner:
            # One slip, a 7.5 among 1.200 and 2.500, must not decide against every other column.
            return None if others and own.winner not in others else own.winner
        if is_date:
            return others.pop() if len(others) == 1 else None
        return self._decimal_mark(binding, own.doubtful, others)

    def _decimal_mark(self, binding: Binding, doubtful: list[str], others: set[str]) -> str | None:
        """For a column whose every mark is followed by three digits, as in 1.250."""
        written: set[DecimalMark] = {"." if "." in text else "," for text in doubtful}
        if len(written) != 1:
            return None
        mark, column = written.pop(), binding.column
        as_thousands = _as_thousands(doubtful)
        if _too_large_as_thousands(binding, doubtful):
            return mark
        if column.kind == "integer" and any(number % 1000 for number in as_thousands):
            return OTHER_MARK[mark]
        if others:
            return others.pop() if len(others) == 1 else None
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
