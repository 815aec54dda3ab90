"""The working behind a period's figures: every step, with its formula and where its inputs came from.

The report's equations, the workbook's formulas, `explain` and the Monte Carlo all read this one record,
so they cannot disagree with the calculation.
"""

from typing import Annotated, Any, Literal

from pydantic import Field

from .findings import Source
from .model import Model
from .text import Text

# A number, ["step", index] for an earlier step, or [operation, *operands] whose operands are formulas.
Formula = float | list[Any]

# `if` takes (test, then, otherwise); `round` takes (value, digits); `t` takes (confidence from 0 to 1, degrees of
# freedom) and gives Student's two-sided value. `sum`, `max` and `min` take one operand or more.
Operation = Literal[
    "+", "-", "*", "/", "^", "<=", ">", "sum", "max", "min", "abs", "ln", "sqrt", "floor", "ceil", "round", "if", "t"
]

# The parts of the calculation, in the order in which a verifier reads them.
Topic = Literal[
    "parameters",
    "stocks",
    "factors",
    "baseline",
    "project",
    "leakage",
    "water",
    "fires",
    "conservation",
    "change",
    "soil",
    "restoration",
    "readings",
    "credits",
]


class Quantity(Model):
    name: str
    """Dotted; a figure of results.json has its path there, such as `vintages.credits`."""
    topic: Topic
    symbol: str
    """As printed in equations; what follows `_` is a subscript."""
    label: Text
    unit: str
    reference: str = ""
    """Its equation, table or section in the project's methodology, or in a tool that the methodology cites."""


class Sample(Model):
    """One value for each plot of a stratum: the sum of `pools`, in t C/ha. Plots not sampled for them are left out."""

    campaign: str
    stratum: str
    pools: tuple[str, ...]
    minus_campaign: str | None = None
    """Only plots that are in both campaigns, less their value in this one."""
    depths_cm: tuple[tuple[float, float], ...] | None = None
    """Soil over these depths, in place of the surface to `carbon.soil_depth_cm`."""
    soil_unit: str | None = None


class FromCell(Model):
    kind: Literal["cell"] = "cell"
    table: str
    source_id: int
    row: int
    column: str


class FromSetting(Model):
    kind: Literal["setting"] = "setting"
    key: str


class FromDefault(Model):
    """A value that a methodology, a cited document or the calendar gives."""

    kind: Literal["default"] = "default"
    citation: Text
    chosen_by: tuple[FromCell, ...] = ()
    """The cells, such as dates or soil classes, that decide the value."""


class FromSample(Model):
    kind: Literal["sample"] = "sample"
    statistic: Literal["count", "mean", "variance"]
    sample: Sample


class FromPeriod(Model):
    """A figure of an earlier period's results, or of this period's final version."""

    kind: Literal["period"] = "period"
    period: str
    quantity: str
    version: int | None = None
    """Set for a final version's figure; otherwise the version in the results' `history`."""


Origin = Annotated[FromCell | FromSetting | FromDefault | FromSample | FromPeriod, Field(discriminator="kind")]


class Step(Model):
    """One figure. It has a formula or an origin, never both."""

    quantity: str
    scope: dict[str, str]
    """Which stratum, pool, year and so on it belongs to."""
    value: float
    formula: Formula | None = None
    origin: Origin | None = None
    rulings: tuple[str, ...] = ()


class TreeEquation(Model):
    """One rule of `[allometry]`."""

    applies_to: Literal["species", "genus", "habit", "default"]
    match: str | None
    name: str | None
    """Set for a named equation."""
    expression: str
    formula: Formula
    """Gives kg. ["column", name] is a column of `trees`; `exp` and `log10` join the usual operations."""
    source: str | None
    min_dbh_cm: float | None
    max_dbh_cm: float | None


class Trace(Model):
    quantities: dict[str, Quantity]
    steps: list[Step]
    """A step refers only to steps before it."""
    equations: list[TreeEquation] = Field(default_factory=list)
    roots: Formula | None = None
    """A plot's root biomass from ["column", "biomass_t_ha"], its trees' biomass, where that is above zero."""
    roots_reference: str = ""
    """Empty when the holder gives a ratio."""
    litter_carbon_fraction: float | None = None
    """For litter of restoration strata with no measured carbon, in place of `carbon.carbon_fraction`."""
    sources: dict[int, Source] = Field(default_factory=dict)

    def find(self, quantity: str, **scope: str) -> list[int]:
        """Indexes of the steps of a quantity whose scope includes `scope`."""
        return [
            index
            for index, step in enumerate(self.steps)
            if step.quantity == quantity and scope.items() <= step.scope.items()
        ]


def operands(formula: Formula | None) -> list[int]:
    """The steps that a formula reads, each once, in order of appearance."""
    if not isinstance(formula, list):
        return []
    if formula[0] == "step":
        return [formula[1]]
    return list(dict.fromkeys(index for operand in formula[1:] for index in operands(operand)))
