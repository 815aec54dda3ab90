"""A period's net as a sum of parts, by activity, stratum and pool, read from its trace.

The net's formula is followed down through sums, through the branch that each choice took, and through whichever factor
of a product holds the carbon. Every step keeps its value whole, so the parts always add up.
"""

import math
from collections.abc import Iterable, Mapping
from typing import Literal, NamedTuple

from ..carbon.formula import evaluate
from ..schema.changes import Move, Part, PartMove
from ..schema.trace import Formula, Step, Trace, operands

# A move smaller than this is floating-point dust.
DUST_TCO2E = 1e-6

_ACTIVITIES: dict[str, Literal["conservation", "restoration"]] = {
    "conservation.net_tco2e": "conservation",
    "restoration.net_tco2e": "restoration",
}
_PARTS: dict[str, Part] = {
    "conservation.baseline_tco2e": "baseline",
    "conservation.project_tco2e": "project",
    "conservation.leakage_tco2e": "leakage",
    "restoration.change_tco2e": "removals",
    "restoration.baseline_tco2e": "baseline",
    "restoration.leakage_tco2e": "leakage",
}
# By a quantity's name or its first word. These are shown apart wherever they count, and are not split further.
_APART: dict[str, Part] = {
    "change.discount_tco2e": "discount",
    "fires": "fires",
    "water": "water",
    "wetland_loss": "wetland_loss",
}
_POOL_OF = {
    "soil": "soil",
    "shrubs": "shrubs",
    "factors.soil_tco2e_ha": "soil",
    "factors.mean_soil_tco2e_ha": "soil",
}


class Label(NamedTuple):
    activity: Literal["conservation", "restoration"] | None = None
    part: Part | None = None
    stratum: str | None = None
    pool: str | None = None


Shares = Mapping[Label, float]


def part_moves(before: Trace, after: Trace, net: Move) -> list[PartMove]:
    old, new = net_parts(before), net_parts(after)
    moves = {label: Move.between(old.get(label, 0.0), new.get(label, 0.0)) for label in {**old, **new}}
    # Whatever a trace does not account for is shown, never lost.
    rest = Move.between(net.before - math.fsum(old.values()), net.after - math.fsum(new.values()))
    found = [
        PartMove(
            activity=label.activity, part=label.part or "other", stratum=label.stratum, pool=label.pool, tco2e=move
        )
        for label, move in (*moves.items(), (Label(), rest))
        if abs(move.moved) > DUST_TCO2E
    ]
    return sorted(found, key=lambda each: -round(abs(each.tco2e.moved), 3))


def net_parts(trace: Trace) -> Shares:
    splitter = _Splitter(trace)
    return _added(splitter.of_step(index) for index in trace.find("net_tco2e"))


class _Splitter:
    def __init__(self, trace: Trace) -> None:
        self.trace, self.values = trace, [step.value for step in trace.steps]
        self._known: dict[int, Shares] = {}

    def of_step(self, index: int) -> Shares:
        if index not in self._known:
            step = self.trace.steps[index]
            own = _label(step)
            is_last = own.part in _APART.values() or (own.stratum and own.pool) or not self._is_carbon(index)
            inner = {Label(): step.value} if is_last or step.formula is None else self._of_formula(step.formula)
            self._known[index] = _added({_within(own, label): value} for label, value in inner.items())
        return self._known[index]

    def _is_carbon(self, index: int) -> bool:
        return self.trace.quantities[self.trace.steps[index].quantity].unit.startswith("t C")

    def _holds_carbon(self, formula: Formula) -> bool:
        return any(map(self._is_carbon, operands(formula)))

    def _value(self, formula: Formula) -> float:
        return float(evaluate(formula, self.values))

    def _of_formula(self, formula: Formula) -> Shares:
        match formula:
            case ["step", index]:
                return self.of_step(index)
            case ["+" | "sum", *terms]:
                return _added(map(self._of_formula, terms))
            case ["-", first, second]:
                return _added([self._of_formula(first), _scaled(self._of_formula(second), -1)])
            case ["*", first, second] if self._holds_carbon(first):
                return _scaled(self._of_formula(first), self._value(second))
            case ["*", first, second] if self._holds_carbon(second):
                return _scaled(self._of_formula(second), self._value(first))
            case ["/", first, second] if self._holds_carbon(first) and self._value(second):
                return _scaled(self._of_formula(first), 1 / self._value(second))
            case ["if", test, then, otherwise]:
                return self._of_formula(then if self._value(test) else otherwise)
            case ["max" | "min" as choice, *terms]:
                return self._of_formula((max if choice == "max" else min)(terms, key=self._value))
        return {Label(): self._value(formula)}


def _label(step: Step) -> Label:
    name, family = step.quantity, step.quantity.partition(".")[0]
    return Label(
        _ACTIVITIES.get(name),
        _APART.get(name) or _APART.get(family) or _PARTS.get(name),
        step.scope.get("stratum"),
        step.scope.get("pool") or _POOL_OF.get(name) or _POOL_OF.get(family),
    )


def _within(outer: Label, inner: Label) -> Label:
    """Dead wood taken as a share of the trees is dead wood; a fire within project emissions is a fire."""
    return Label(
        outer.activity or inner.activity,
        inner.part or outer.part,
        outer.stratum or inner.stratum,
        outer.pool or inner.pool,
    )


def _scaled(shares: Shares, factor: float) -> Shares:
    return {label: value * factor for label, value in shares.items()}


def _added(many: Iterable[Shares]) -> Shares:
    total: dict[Label, float] = {}
    for shares in many:
        for label, value in shares.items():
            total[label] = total.get(label, 0.0) + value
    return total
