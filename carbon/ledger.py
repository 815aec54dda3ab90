"""Writes down each step of a calculation as it is made."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from ..schema.findings import Check, Refusal
from ..schema.text import Text
from ..schema.trace import (
    Formula,
    FromCell,
    FromDefault,
    FromSetting,
    Origin,
    Quantity,
    Step,
    Topic,
    Trace,
)
from .figure import Figure, Operand, figure
from .methodologies.rules import Rules

Record = Mapping[str, Any]

_NOT_FINITE = Check(
    "not_finite",
    "error",
    Text("{label} ({scope}) does not come to a finite number.", "{label} ({scope}) no da un número finito."),
    Text("Check the records that it rests on.", "Revise los registros en que se basa."),
)


@dataclass(frozen=True)
class Term:
    """A quantity of the calculation, before a methodology gives it an equation number."""

    name: str
    topic: Topic
    symbol: str
    unit: str
    en: str
    es: str
    rulings: str = ""
    """Ids, separated by spaces."""

    @property
    def label(self) -> Text:
        return Text(self.en, self.es)


def cell_of(table: str, record: Record, column: str) -> FromCell:
    return FromCell(table=table, source_id=record["source_id"], row=record["source_row"], column=column)


class Ledger:
    """A step is known by its term and scope. Asking for it again gives the step already written."""

    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        self._quantities: dict[str, Quantity] = {}
        self._steps: list[Step] = []
        self._indexes: dict[tuple[str, frozenset[tuple[str, str]]], int] = {}
        self._aside = False

    def step(self, term: Term, value: Operand, rulings: str = "", **scope: str) -> Figure:
        worked = figure(value)
        return self._write(term, scope, worked.value, worked.formula, None, rulings)

    def given(self, term: Term, value: float, origin: Origin, rulings: str = "", **scope: str) -> Figure:
        return self._write(term, scope, float(value), None, origin, rulings)

    def cell(self, term: Term, table: str, record: Record, column: str, **scope: str) -> Figure:
        return self.given(term, record[column], cell_of(table, record, column), **scope)

    def setting(self, term: Term, key: str, value: float) -> Figure:
        return self.given(term, value, FromSetting(key=key))

    def default(
        self,
        term: Term,
        value: float,
        citation: Text | str,
        chosen_by: Sequence[FromCell] = (),
        rulings: str = "",
        **scope: str,
    ) -> Figure:
        cited = Text.verbatim(citation) if isinstance(citation, str) else citation
        return self.given(term, value, FromDefault(citation=cited, chosen_by=tuple(chosen_by)), rulings, **scope)

    @contextmanager
    def aside(self) -> Iterator[None]:
        """Terms first met in here serve only another reading of a ruling, not the credits."""
        self._aside = True
        try:
            yield
        finally:
            self._aside = False

    def trace(self) -> Trace:
        return Trace(quantities=self._quantities, steps=self._steps)

    def _write(
        self, term: Term, scope: dict[str, str], value: float, formula: Formula | None, origin: Origin | None, ids: str
    ) -> Figure:
        if not math.isfinite(value):
            raise Refusal([_NOT_FINITE.finding({"label": term.label, "scope": list(scope.values())})])
        index = self._indexes.setdefault((term.name, frozenset(scope.items())), len(self._steps))
        if index < len(self._steps):
            if self._steps[index].value != value:
                raise RuntimeError(f"{term.name} {scope} was given two values.")
            return Figure(value + 0.0, ["step", index])
        if term.name not in self._quantities:
            self._quantities[term.name] = Quantity(
                name=term.name,
                topic="readings" if self._aside else term.topic,
                symbol=term.symbol,
                label=term.label,
                unit=term.unit,
                reference=self._rules.references.get(term.name, ""),
            )
        rulings = tuple(dict.fromkeys(f"{term.rulings} {ids} {self._rules.misprints.get(term.name, '')}".split()))
        # Adding zero turns a negative zero into the plain one.
        self._steps.append(
            Step(quantity=term.name, scope=scope, value=value + 0.0, formula=formula, origin=origin, rulings=rulings)
        )
        return Figure(value + 0.0, ["step", index])
