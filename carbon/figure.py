"""Numbers that remember how they were worked out.

A figure has no truth value. A choice that hangs on one goes through `where`, so that it stays live in the workbook.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from ..schema.trace import Formula, Operation
from .formula import operate


@dataclass(frozen=True, eq=False)
class Figure:
    value: float
    formula: Formula

    def __add__(self, other: Operand) -> Figure:
        return apply("+", self, other)

    def __radd__(self, other: float) -> Figure:
        return apply("+", other, self)

    def __sub__(self, other: Operand) -> Figure:
        return apply("-", self, other)

    def __rsub__(self, other: float) -> Figure:
        return apply("-", other, self)

    def __mul__(self, other: Operand) -> Figure:
        return apply("*", self, other)

    def __rmul__(self, other: float) -> Figure:
        return apply("*", other, self)

    def __truediv__(self, other: Operand) -> Figure:
        return apply("/", self, other)

    def __pow__(self, other: Operand) -> Figure:
        return apply("^", self, other)

    def __le__(self, other: Operand) -> Figure:
        return apply("<=", self, other)

    def __lt__(self, other: Operand) -> Figure:
        return apply(">", other, self)

    def __gt__(self, other: Operand) -> Figure:
        return apply(">", self, other)

    def __neg__(self) -> Figure:
        return apply("*", -1, self)

    def __abs__(self) -> Figure:
        return apply("abs", self)

    def __bool__(self) -> bool:
        raise TypeError("Choose between figures with where(), or test .value.")


Operand = Figure | float


def figure(operand: Operand) -> Figure:
    return operand if isinstance(operand, Figure) else Figure(float(operand), float(operand))


def apply(operation: Operation, *operands: Operand) -> Figure:
    figures = [figure(operand) for operand in operands]
    value = operate(operation, *(each.value for each in figures))
    return Figure(float(value), [operation, *(each.formula for each in figures)])


def total(terms: Iterable[Operand]) -> Figure:
    listed = list(terms)
    return apply("sum", *listed) if len(listed) > 1 else figure(listed[0] if listed else 0)


def where(test: Figure, then: Operand, otherwise: Operand) -> Figure:
    return apply("if", test, then, otherwise)


def larger(*operands: Operand) -> Figure:
    return apply("max", *operands)


def smaller(*operands: Operand) -> Figure:
    return apply("min", *operands)


def ln(operand: Operand) -> Figure:
    return apply("ln", operand)


def sqrt(operand: Operand) -> Figure:
    return apply("sqrt", operand)


def settled(operand: Operand) -> Figure:
    """Without floating-point dust, which must not tip a threshold or a whole tonne."""
    return apply("round", operand, 9)


CO2_PER_C = figure(44) / 12
CH4_PER_C = figure(16) / 12
N2O_PER_N = figure(44) / 28
KG_PER_TONNE = 1000
