"""A trace's formulas in the notation that Excel, LibreOffice and IronCalc share."""

import re
from collections.abc import Callable, Sequence
from typing import Any

from ...schema.trace import Formula

# Gives the cell of ["step", index] or ["column", name].
Leaf = Callable[[Any], str]
# Puts a formula in a cell of its own, and gives that cell.
Spill = Callable[[Formula], str]

# Excel takes 8,192 characters and 255 arguments. Three operands of this size still fit.
MOST_OPERAND_CHARACTERS = 2400
MOST_TERMS = 100

_TEST, _SUM, _PRODUCT, _POWER, _ATOM = range(5)
_INFIX = {"+": _SUM, "-": _SUM, "*": _PRODUCT, "/": _PRODUCT}
_TESTS = ("<=", ">")
_FUNCTIONS = {"floor": "INT"}
_CELL = re.compile(r"(?P<sheet>(?:'[^']+'|[A-Za-z]+)!)?(?P<column>[A-Z]{1,3})(?P<row>\d+)")
_SHORTEST_RANGE = 3


def number(value: float) -> str:
    return repr(float(value)).removesuffix(".0").upper()


def spreadsheet_formula(formula: Formula, leaf: Leaf, spill: Spill | None = None) -> str:
    """With `spill`, parts too long for one cell go to cells of their own."""
    return _Writer(leaf, spill).write(formula)[0]


class _Writer:
    def __init__(self, leaf: Leaf, spill: Spill | None) -> None:
        self._leaf, self._spill = leaf, spill

    def write(self, formula: Formula) -> tuple[str, int]:
        if not isinstance(formula, list):
            # A spreadsheet's minus sign binds tighter than its power, so a negative number is always bracketed.
            return number(formula), _TEST if formula < 0 else _ATOM
        operation, *operands = formula
        if operation in ("step", "column"):
            return self._leaf(operands[0]), _ATOM
        if operation in _INFIX:
            binding = _INFIX[operation]
            left, right = self._operand(operands[0], binding), self._operand(operands[1], binding + 1)
            return f"{left}{operation}{right}", binding
        match operation:
            case "^":
                return "^".join(self._operand(operand, _ATOM) for operand in operands), _POWER
            case "<=" | ">":
                return f"IF({self._test(formula)},1,0)", _ATOM
            case "if":
                return f"IF({self._test(operands[0])},{self._listed(operands[1:])})", _ATOM
            case "ceil":
                return f"CEILING({self._listed(operands)},1)", _ATOM
            case "t":
                return f"TINV(1-{self._operand(operands[0], _PRODUCT)},{self._listed(operands[1:])})", _ATOM
            case "sum" | "max" | "min":
                return self._many(operation, operands)
        return f"{_FUNCTIONS.get(operation, operation.upper())}({self._listed(operands)})", _ATOM

    def _operand(self, formula: Formula, binding: int) -> str:
        text, own = self.write(formula)
        if self._spill and len(text) > MOST_OPERAND_CHARACTERS:
            return self._spill(formula)
        return f"({text})" if own < binding else text

    def _listed(self, operands: Sequence[Formula]) -> str:
        return ",".join(self._operand(operand, _TEST) for operand in operands)

    def _test(self, formula: Formula) -> str:
        if isinstance(formula, list) and formula[0] in _TESTS:
            return formula[0].join(self._halved(operand) for operand in formula[1:])
        return self._operand(formula, _TEST)

    def _halved(self, formula: Formula) -> str:
        """The two sides of a test share the room of one operand."""
        text = self._operand(formula, _SUM)
        return self._spill(formula) if self._spill and len(text) > MOST_OPERAND_CHARACTERS // 2 else text

    def _many(self, operation: str, operands: Sequence[Formula]) -> tuple[str, int]:
        texts = [self._operand(operand, _SUM if operation == "sum" else _TEST) for operand in operands]
        terms = _as_ranges(texts)
        if self._spill and (len(terms) > MOST_TERMS or sum(map(len, terms)) > 2 * MOST_OPERAND_CHARACTERS):
            groups = _in_groups(operands, texts)
            terms = _as_ranges([self._spill([operation, *group]) for group in groups])
            return f"{operation.upper()}({','.join(terms)})", _ATOM
        if operation == "sum" and len(terms) == len(texts):
            return "+".join(terms), _SUM
        return f"{operation.upper()}({','.join(terms)})", _ATOM


def _in_groups(operands: Sequence[Formula], texts: Sequence[str]) -> list[list[Formula]]:
    groups: list[list[Formula]] = [[]]
    characters = 0
    for operand, text in zip(operands, texts, strict=True):
        if len(groups[-1]) == MOST_TERMS or characters + len(text) > 2 * MOST_OPERAND_CHARACTERS:
            groups.append([])
            characters = 0
        groups[-1].append(operand)
        characters += len(text)
    return groups


def _as_ranges(texts: Sequence[str]) -> list[str]:
    """Cells that follow each other down a column become one range."""
    runs: list[list[str]] = []
    expected = None
    for text in texts:
        if text == expected:
            runs[-1].append(text)
        else:
            runs.append([text])
        cell = _CELL.fullmatch(text)
        expected = cell and f"{cell['sheet'] or ''}{cell['column']}{int(cell['row']) + 1}"
    return [
        term
        for run in runs
        for term in (run if len(run) < _SHORTEST_RANGE else [f"{run[0]}:{run[-1].rpartition('!')[2]}"])
    ]
