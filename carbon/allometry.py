"""Equations from a stem's measurements to its above-ground dry mass."""

import ast
import math
import operator
from collections.abc import Callable
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any, Literal

import polars as pl

from ..schema.findings import Check, Finding, Refusal
from ..schema.settings.project import Allometry, Equation
from ..schema.text import Text
from ..schema.trace import Formula, TreeEquation

MAX_EXPRESSION_CHARACTERS = 1000
MAX_EXPRESSION_PARTS = 200
COLUMNS = ("dbh_cm", "height_m", "wood_density", "commercial_height_m", "volume_m3")


@dataclass(frozen=True)
class Named:
    expression: str
    source: str
    min_dbh_cm: float | None = None
    max_dbh_cm: float | None = None
    turns_at_cm: float | None = None
    """Below this diameter the curve rises again, so that a thinner stem would weigh more."""


def _alvarez(forest: str, a: float, b: float, d: float) -> Named:
    cubic = f"{a} - {b} * ln(dbh_cm) + 1.169 * ln(dbh_cm) ** 2 - 0.122 * ln(dbh_cm) ** 3"
    lower_turn, upper_turn = (
        math.exp((2 * 1.169 + sign * math.sqrt((2 * 1.169) ** 2 - 12 * 0.122 * b)) / (6 * 0.122)) for sign in (-1, 1)
    )
    source = f"Álvarez et al. 2012, {forest} forest"
    return Named(f"exp({cubic} + {d} * ln(wood_density))", source, 10, min(200, round(upper_turn)), lower_turn)


NAMED: dict[str, Named] = {
    "chave2014": Named("0.0673 * (wood_density * dbh_cm ** 2 * height_m) ** 0.976", "Chave et al. 2014, Eq. 4", 5, 212),
    "alvarez2012_tropical_dry": _alvarez("tropical dry", 3.652, 1.697, 1.285),
    "alvarez2012_tropical_moist": _alvarez("tropical moist", 2.406, 1.289, 0.445),
    "alvarez2012_tropical_wet": _alvarez("tropical wet", 1.662, 1.114, 0.331),
    "alvarez2012_premontane_moist": _alvarez("premontane moist", 1.960, 1.098, 1.061),
    "alvarez2012_montane_wet": _alvarez("montane wet", 3.130, 1.536, 1.767),
    # The printed form gives tonnes (ruling M9).
    "hughes1999_palm": Named(
        "exp(3.627 + 0.5768 * ln(height_m * dbh_cm ** 2)) * 1.02 / 1000", "Hughes et al. 1999, in BCR0007 Table 8"
    ),
    "volume_bef": Named("1000 * volume_m3 * wood_density * bef", "BCR0001 Eq. 25"),
}

_OPERATORS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "^"}
# The name that users write, with its operation and how many operands it takes.
_FUNCTIONS = {
    **{name: (name, 1) for name in ("exp", "ln", "log10", "sqrt", "abs")},
    **{name: (name, 2) for name in ("min", "max")},
    "log": ("ln", 1),
    "pow": ("^", 2),
}
_IN_POLARS: dict[str, Callable[..., pl.Expr]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
    "exp": pl.Expr.exp,
    "ln": pl.Expr.log,
    "log10": pl.Expr.log10,
    "sqrt": pl.Expr.sqrt,
    "abs": pl.Expr.abs,
    "min": pl.min_horizontal,
    "max": pl.max_horizontal,
}

_BAD_EQUATION = Check(
    "bad_equation",
    "error",
    Text("The equation cannot be used: {problem}", "No se puede usar la ecuación: {problem}"),
    Text(
        "Name one of {named}; or write an expression in kg from numbers with a decimal point, {columns}, bef, pi, "
        "+ - * / ** and {functions}.",
        "Indique una de {named}; o escriba una expresión en kg con números con punto decimal, {columns}, bef, pi, "
        "+ - * / ** y {functions}.",
    ),
)
_TOO_LONG = Text(
    "it is over the limit of {characters} characters or {parts} parts.",
    "supera el límite de {characters} caracteres o {parts} partes.",
).format(characters=MAX_EXPRESSION_CHARACTERS, parts=MAX_EXPRESSION_PARTS)
_NOT_ARITHMETIC = Text("it is not an arithmetic expression.", "no es una expresión aritmética.")
_NOT_ALLOWED = Text('"{part}" is not allowed.', 'no se admite "{part}".')
_NEAR_MISS = Text('"{part}" is unknown. Did you mean "{near}"?', 'no se conoce "{part}". ¿Quiso decir "{near}"?')
_NO_COLUMN = Text("it uses none of the tree's measurements.", "no usa ninguna medida del árbol.")


class _Unusable(Exception):
    def __init__(self, problem: Text) -> None:
        self.problem = problem


def tree_equations(allometry: Allometry) -> list[TreeEquation]:
    """The rules in order of precedence; the default is last."""
    rules: list[tuple[Literal["species", "genus", "habit", "default"], str | None, str | Equation]] = [
        (applies_to, match, chosen)
        for applies_to in ("species", "genus", "habit")
        for match, chosen in sorted(getattr(allometry, applies_to).items())
    ]
    rules.append(("default", None, allometry.default))
    equations: list[TreeEquation] = []
    problems: list[Finding] = []
    for applies_to, match, chosen in rules:
        given = Equation.model_construct(equation=chosen) if isinstance(chosen, str) else chosen
        name = given.equation.strip().lower()
        named = NAMED.get(name, Named(given.equation.strip(), ""))
        try:
            formula = _parse(named.expression, allometry.bef)
        except _Unusable as unusable:
            words = {"named": list(NAMED), "columns": COLUMNS, "functions": list(_FUNCTIONS)}
            problems.append(
                _BAD_EQUATION.in_settings(setting_key(applies_to, match), problem=unusable.problem, **words)
            )
            continue
        equations.append(
            TreeEquation(
                applies_to=applies_to,
                match=match,
                name=name if name in NAMED else None,
                expression=named.expression,
                formula=formula,
                source=given.source or named.source or None,
                min_dbh_cm=named.min_dbh_cm if given.min_dbh_cm is None else given.min_dbh_cm,
                max_dbh_cm=named.max_dbh_cm if given.max_dbh_cm is None else given.max_dbh_cm,
            )
        )
    if problems:
        raise Refusal(problems)
    return equations


def setting_key(applies_to: str, match: str | None) -> str:
    return f"allometry.{applies_to}" if match is None else f'allometry.{applies_to}."{match}"'


def columns_of(formula: Formula) -> list[str]:
    if not isinstance(formula, list):
        return []
    if formula[0] == "column":
        return [formula[1]]
    return sorted({column for operand in formula[1:] for column in columns_of(operand)})


def in_polars(formula: Formula) -> pl.Expr:
    if not isinstance(formula, list):
        return pl.lit(formula, dtype=pl.Float64)
    operation, *operands = formula
    if operation == "column":
        return pl.col(operands[0])
    return _IN_POLARS[operation](*(in_polars(operand) for operand in operands))


def _parse(expression: str, bef: float) -> Formula:
    if len(expression) > MAX_EXPRESSION_CHARACTERS:
        raise _Unusable(_TOO_LONG)
    try:
        # Spreadsheets write powers with ^, which Python would bind more loosely than +.
        tree = ast.parse(" ".join(expression.replace("^", "**").split()), mode="eval")
    except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
        raise _Unusable(_NOT_ARITHMETIC) from error
    if sum(isinstance(node, ast.expr) for node in ast.walk(tree)) > MAX_EXPRESSION_PARTS:
        raise _Unusable(_TOO_LONG)
    formula = _translate(tree.body, {"bef": bef, "pi": math.pi})
    if not columns_of(formula):
        raise _Unusable(_NO_COLUMN)
    return formula


def _translate(node: ast.expr, constants: dict[str, float]) -> Any:
    match node:
        case ast.Constant(value=int() | float() as number) if not isinstance(number, bool) and number < 1e300:
            return float(number)
        case ast.Name(id=name) if name.lower() in COLUMNS:
            return ["column", name.lower()]
        case ast.Name(id=name) if name.lower() in constants:
            return constants[name.lower()]
        case ast.Name(id=name) if near := get_close_matches(name.lower(), [*COLUMNS, *NAMED], n=1):
            raise _Unusable(_NEAR_MISS.format(part=name, near=near[0]))
        case ast.UnaryOp(op=ast.UAdd(), operand=operand):
            return _translate(operand, constants)
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            inner = _translate(operand, constants)
            return ["*", -1.0, inner] if isinstance(inner, list) else -inner
        case ast.BinOp(left=left, op=sign, right=right) if type(sign) in _OPERATORS:
            return [_OPERATORS[type(sign)], _translate(left, constants), _translate(right, constants)]
        case ast.Call(func=ast.Name(id=name), args=operands, keywords=[]) if name.lower() in _FUNCTIONS:
            operation, count = _FUNCTIONS[name.lower()]
            if len(operands) == count:
                return [operation, *(_translate(operand, constants) for operand in operands)]
    raise _Unusable(_NOT_ALLOWED.format(part=ast.unparse(node)[:60]))
