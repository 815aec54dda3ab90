"""A formula written on one line, as it could be typed into a calculator."""

import math
import operator
import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from ..schema.text import Text
from ..schema.trace import Formula
from .document import Number, Span
from .formats import figure, significant

Spans = list[Span]
# Writes ["step", index] or ["column", name], given the index or name.
Leaf = Callable[[Any], Spans]

MOST_TERMS = 60

# How tightly each form binds: a looser one inside a tighter one needs brackets.
_CHOICE, _TEST, _SUM, _PRODUCT, _POWER, _ATOM = range(6)
_INFIX = {
    "<=": (" ≤ ", _TEST),
    ">": (" > ", _TEST),
    "+": (" + ", _SUM),
    "-": (" − ", _SUM),
    "*": (" × ", _PRODUCT),
    "/": (" / ", _PRODUCT),
}
_FUNCTIONS: dict[str, Text | str] = {
    "max": Text("max", "máx"),
    "min": Text("min", "mín"),
    "sqrt": "√",
    "floor": Text("round down", "redondear abajo"),
    "ceil": Text("round up", "redondear arriba"),
    "round": Text("round", "redondear"),
    "t": Text("Student’s t", "t de Student"),
}
_IF, _OTHERWISE = Span(Text(" if ", " si "), ("quiet",)), Span(Text("; otherwise ", "; si no, "), ("quiet",))
_SINCE, _AND = Text("\N{EN SPACE}[since ", "\N{EN SPACE}[pues "), Text(" and ", " y ")
_OPPOSITE = {">": "<=", "<=": ">"}
_IN_TESTS: dict[str, Callable[..., float]] = {
    "abs": math.fabs,
    "*": operator.mul,
    "round": lambda value, digits: round(value, int(digits)),
}
_MORE_TERMS = Text(" + … ({count} terms in all)", " + … ({count} términos en total)")
# Rounding this fine only clears floating-point dust.
_DUST_DIGITS = 9
_UNIT_SIGNS = {"CO2": "CO₂", "CH4": "CH₄", "N2O": "N₂O", "m2": "m²", "m3": "m³"}
_TYPED_SIGN = re.compile("|".join(_UNIT_SIGNS))
_UNIT_WORDS = {"/yr": "/año", "yr": "años"}


def with_signs(text: Text) -> Text:
    """With the subscripts and powers that plain typing lacks."""
    return Text(*(_TYPED_SIGN.sub(lambda typed: _UNIT_SIGNS[typed[0]], words) for words in (text.en, text.es)))


def unit_words(unit: str) -> Text:
    unit = with_signs(Text.verbatim(unit)).en
    return Text(unit, re.sub("|".join(_UNIT_WORDS), lambda word: _UNIT_WORDS[word[0]], unit))


def symbol_spans(symbol: str, target: str | None = None, ordinal: int | None = None) -> Spans:
    """`ordinal` tells apart two values of one quantity in one formula."""
    base, _, subscript = symbol.partition("_")
    below = ",".join(part for part in (subscript.replace("_", ","), str(ordinal or "")) if part)
    return [Span(base, ("emphasis",), target), *([Span(below, ("subscript",), target)] if below else [])]


def number_words(number: Number) -> Text:
    return figure(number.value, number.decimals)


def with_values(formula: Formula, leaf: Leaf, value_of: Callable[[int], float] | None = None) -> Spans:
    """Given the steps' values, a formula that is a choice shows only the branch taken, and why."""
    writer = _Writer(leaf)
    reasons: list[Spans] = []
    formula = _without_dust(formula)
    while value_of and isinstance(formula, list) and formula[0] == "if" and isinstance(formula[1], list):
        sign, *sides = formula[1]
        left, right = (_plain_value(side, value_of) for side in sides) if sign in _OPPOSITE else (None, None)
        if left is None or right is None:
            break
        holds = (left > right) == (sign == ">")
        reasons.append(writer.write([sign if holds else _OPPOSITE[sign], *sides])[0])
        formula = _without_dust(formula[2] if holds else formula[3])
    written = writer.write(formula)[0]
    because = [span for reason in reasons for span in (Span(_AND), *reason)][1:]
    return [
        *written,
        *(replace(span, styles=(*span.styles, "quiet")) for span in [Span(_SINCE), *because, Span("]")] if reasons),
    ]


def _without_dust(formula: Formula) -> Formula:
    is_dust = isinstance(formula, list) and formula[0] == "round" and formula[2] == _DUST_DIGITS
    return _without_dust(formula[1]) if isinstance(formula, list) and is_dust else formula


def _plain_value(formula: Formula, value_of: Callable[[int], float]) -> float | None:
    """One side of a test, if it is as simple as the calculation's tests are."""
    match formula:
        case float() | int():
            return formula
        case ["step", index]:
            return value_of(index)
        case [operation, *operands] if operation in _IN_TESTS:
            values = [_plain_value(operand, value_of) for operand in operands]
            return None if None in values else _IN_TESTS[operation](*values)
    return None


def in_symbols(
    formula: Formula, quantity_of: Callable[[int], str], symbol_of: Callable[[str, int | None], Spans]
) -> Spans:
    """Like terms of a sum are written once, after Σ."""
    return _SymbolWriter(formula, quantity_of, symbol_of).write(formula)[0]


def _joined(parts: Sequence[Spans], separator: str) -> Spans:
    return [span for part in parts for span in (Span(separator), *part)][1:]


def _bracketed(spans: Spans) -> Spans:
    return [Span("("), *spans, Span(")")]


class _Writer:
    def __init__(self, leaf: Leaf) -> None:
        self._leaf = leaf

    def write(self, formula: Formula) -> tuple[Spans, int]:
        formula = _without_dust(formula)
        if not isinstance(formula, list):
            return [Span(number_words(significant(formula, 10)))], _ATOM
        operation, *operands = formula
        if operation in ("step", "column"):
            return self._leaf(operands[0]), _ATOM
        if operation in _INFIX:
            sign, binding = _INFIX[operation]
            right = self._operand(operands[1], binding if operation in "+*" else binding + 1)
            return [*self._operand(operands[0], binding, leads=True), Span(sign), *right], binding
        match operation:
            case "sum":
                return self._sum(operands)
            case "^":
                return self._power(*operands), _POWER
            case "if":
                test, then = (self._operand(part, _TEST, leads=True) for part in operands[:2])
                return [*then, _IF, *test, _OTHERWISE, *self.write(operands[2])[0]], _CHOICE
            case "abs":
                return [Span("|"), *self.write(operands[0])[0], Span("|")], _ATOM
        # A comma between operands would be read as part of a number.
        listed = _joined([self._operand(operand, _TEST, leads=True) for operand in operands], "; ")
        return [Span(_FUNCTIONS.get(operation) or operation), *_bracketed(listed)], _ATOM

    def _operand(self, formula: Formula, binding: int, *, leads: bool = False) -> Spans:
        spans, own = self.write(formula)
        first = spans[0].words
        is_signed = not leads and isinstance(first, Text) and first.en.startswith("−")
        return _bracketed(spans) if own < binding or is_signed else spans

    def _power(self, base: Formula, exponent: Formula) -> Spans:
        raised = self.write(exponent)[0]
        if any({"subscript", "superscript"} & set(span.styles) for span in raised):
            return [*self._operand(base, _ATOM), Span("^"), *_bracketed(raised)]
        return [*self._operand(base, _ATOM), *(replace(span, styles=(*span.styles, "superscript")) for span in raised)]

    def _sum(self, terms: Sequence[Formula]) -> tuple[Spans, int]:
        written = [self._operand(term, _SUM, leads=not position) for position, term in enumerate(terms[:MOST_TERMS])]
        rest = [Span(_MORE_TERMS.format(count=len(terms)), ("quiet",))] if len(terms) > MOST_TERMS else []
        return [*_joined(written, " + "), *rest], _SUM


def _steps_outside_sums(formula: Formula) -> list[int]:
    if not isinstance(formula, list) or formula[0] == "sum":
        return []
    if formula[0] == "step":
        return [formula[1]]
    return [index for operand in formula[1:] for index in _steps_outside_sums(operand)]


class _SymbolWriter(_Writer):
    def __init__(
        self, formula: Formula, quantity_of: Callable[[int], str], symbol_of: Callable[[str, int | None], Spans]
    ) -> None:
        self._quantity_of, self._symbol_of = quantity_of, symbol_of
        self._namesakes: dict[str, list[int]] = {}
        for index in sorted(set(_steps_outside_sums(formula))):
            self._namesakes.setdefault(quantity_of(index), []).append(index)
        super().__init__(self._symbol)

    def _symbol(self, index: int) -> Spans:
        quantity = self._quantity_of(index)
        namesakes = self._namesakes[quantity]
        return self._symbol_of(quantity, namesakes.index(index) + 1 if len(namesakes) > 1 else None)

    def _sum(self, terms: Sequence[Formula]) -> tuple[Spans, int]:
        written = (_SymbolWriter(term, self._quantity_of, self._symbol_of).write(term) for term in terms)
        alike = Counter((tuple(spans), binding) for spans, binding in written)
        parts = []
        for (spans, binding), count in alike.items():
            if count > 1:
                parts.append([Span("Σ\N{NO-BREAK SPACE}"), *(spans if binding == _ATOM else _bracketed([*spans]))])
            else:
                parts.append([*spans] if binding >= _SUM else _bracketed([*spans]))
        return _joined(parts, " + "), _SUM
