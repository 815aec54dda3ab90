"""The arithmetic of a trace's formulas, on plain numbers or on arrays of draws."""

import operator
from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from typing import Any

import numpy as np

from ..schema.trace import Formula


def student_t(confidence: Any, degrees_of_freedom: Any) -> Any:
    """Student's two-sided value; `confidence` runs from 0 to 1."""
    from scipy.special import stdtrit

    return stdtrit(degrees_of_freedom, (1 + confidence) / 2)


OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": np.divide,
    "^": np.float_power,
    "<=": operator.le,
    ">": operator.gt,
    "sum": lambda *terms: reduce(operator.add, terms),
    "max": lambda *terms: reduce(np.maximum, terms),
    "min": lambda *terms: reduce(np.minimum, terms),
    "abs": abs,
    "ln": np.log,
    "exp": np.exp,
    "log10": np.log10,
    "sqrt": np.sqrt,
    "floor": np.floor,
    "ceil": np.ceil,
    "round": lambda value, digits: np.round(value, int(digits)),
    "if": np.where,
    "t": student_t,
}


def operate(operation: str, *operands: Any) -> Any:
    # Both branches of an `if` are worked out, and the one not taken may divide by zero.
    with np.errstate(all="ignore"):
        return OPERATIONS[operation](*operands)


def evaluate(formula: Formula, values: Sequence[Any] | Mapping[Any, Any]) -> Any:
    """`values` holds each step's value by index, or each column's by name."""
    if not isinstance(formula, list):
        return formula
    operation, *operands = formula
    if operation in ("step", "column"):
        return values[operands[0]]
    return operate(operation, *(evaluate(operand, values) for operand in operands))
