"""Users' own expectations, and the warnings that they accept."""

import datetime as dt
from typing import Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from ..columns import Column, Table
from ..model import Model
from ..tables import TABLES
from ..text import Text
from .project import Name, Reason
from .reading import NO_SUCH_COLUMN, NO_SUCH_TABLE

Value = float | dt.date | Annotated[str, Field(max_length=1000)]

# Only expectations that judge each record by its own values, and evaluate no code: settings may come from a stranger.
ExpectationType = Literal[
    "expect_column_values_to_be_between",
    "expect_column_values_to_be_in_set",
    "expect_column_values_to_not_be_in_set",
    "expect_column_values_to_not_be_null",
    "expect_column_values_to_be_null",
    "expect_column_values_to_match_regex",
    "expect_column_values_to_not_match_regex",
    "expect_column_value_lengths_to_be_between",
    "expect_column_pair_values_a_to_be_greater_than_b",
]

_ALWAYS_REVIEWED = ("area_m2", "dbh_cm", "status", "fresh_kg", "sample_dry_g", "carbon_pct", "diameter_cm", "length_m")

_BOUNDS = ("min_value", "max_value")
_TEXTS, _ORDERED = ("text", "choice"), ("number", "integer", "date")
_ANY_KIND = (*_TEXTS, *_ORDERED, "boolean")

# For each type: the kinds of column that it fits, the arguments of which it needs one, and its optional ones.
SIGNATURES: dict[ExpectationType, tuple[tuple[str, ...], tuple[str, ...], tuple[str, ...]]] = {
    "expect_column_values_to_be_between": (_ORDERED, _BOUNDS, ("strict_min", "strict_max")),
    "expect_column_values_to_be_in_set": (_TEXTS + _ORDERED, ("value_set",), ()),
    "expect_column_values_to_not_be_in_set": (_TEXTS + _ORDERED, ("value_set",), ()),
    "expect_column_values_to_not_be_null": (_ANY_KIND, (), ()),
    "expect_column_values_to_be_null": (_ANY_KIND, (), ()),
    "expect_column_values_to_match_regex": (_TEXTS, ("regex",), ()),
    "expect_column_values_to_not_match_regex": (_TEXTS, ("regex",), ()),
    "expect_column_value_lengths_to_be_between": (_TEXTS, _BOUNDS, ()),
    "expect_column_pair_values_a_to_be_greater_than_b": (_ORDERED, ("other_column",), ("or_equal",)),
}

_UNFIT = Text("{type} does not fit what {name} holds", "{type} no sirve para lo que contiene {name}")
_NEEDS = Text("{type} needs one of: {names}", "{type} necesita uno de estos: {names}")
_UNUSED = Text("{type} does not take {names}", "{type} no admite {names}")
_UNLIKE = Text("{name} cannot be compared with {other}", "{name} no se puede comparar con {other}")
_NOT_TEXT = Text("where takes only text columns, not {name}", "where solo admite columnas de texto, no {name}")
_WRITTEN = Text("values of {name} are written like {example}", "los valores de {name} se escriben como {example}")
_WHOLE = Text("a length is a whole number", "una longitud es un número entero")
_CROSSED = Text("min_value is above max_value", "min_value es mayor que max_value")
_NEEDED_IN_REVIEW = Text("{name} cannot be left out of the review", "{name} no puede excluirse de la revisión")
_NO_CHOICE = Text('{name} is never "{value}", but one of {known}', '{name} nunca es "{value}", sino uno de {known}')


class Expectation(Model):
    table: str
    """The table whose every record is checked."""
    column: str
    """The column, by its name in the input reference."""
    type: ExpectationType
    """A Great Expectations type."""
    min_value: float | dt.date | None = None
    """The lowest value or length allowed, in the column's declared unit."""
    max_value: float | dt.date | None = None
    """The highest value or length allowed."""
    strict_min: bool | None = None
    """`min_value` itself is not allowed."""
    strict_max: bool | None = None
    """`max_value` itself is not allowed."""
    value_set: Annotated[tuple[Value, ...], Field(min_length=1, max_length=20_000)] | None = None
    """The values allowed, or forbidden."""
    regex: Annotated[str, Field(min_length=1, max_length=500)] | None = None
    """A regular expression, without look-around or back-references."""
    other_column: str | None = None
    """The column that `column` must be greater than."""
    or_equal: bool | None = None
    """The two columns may be equal."""
    where: dict[str, Name] = Field(default_factory=dict)
    """Only records with these values in text columns, such as `{ campaign = "C2024" }`."""
    severity: Literal["error", "warning"] = "warning"
    """An error stops the run."""
    reason: Reason | None = None
    """Why it is expected; shown with each finding."""

    @property
    def arguments(self) -> dict[str, object]:
        general = {"table", "column", "type", "where", "severity", "reason"}
        return self.model_dump(exclude=general, exclude_none=True)

    @model_validator(mode="after")
    def _fits_its_column(self) -> Self:
        table = _table(self.table)
        column = _column(table, self.column)
        kinds, needed, optional = SIGNATURES[self.type]
        if column.kind not in kinds:
            raise ValueError(_UNFIT.format(type=self.type, name=column.name))
        if needed and not set(needed) & set(self.arguments):
            raise ValueError(_NEEDS.format(type=self.type, names=needed))
        if unused := sorted(set(self.arguments) - {*needed, *optional}):
            raise ValueError(_UNUSED.format(type=self.type, names=unused))
        if self.other_column and (_column(table, self.other_column).kind == "date") != (column.kind == "date"):
            raise ValueError(_UNLIKE.format(name=column.name, other=self.other_column))
        if self.other_column and table[self.other_column].kind not in kinds:
            raise ValueError(_UNFIT.format(type=self.type, name=self.other_column))
        self._check_values(column)
        for name, value in self.where.items():
            if _column(table, name).kind not in _TEXTS:
                raise ValueError(_NOT_TEXT.format(name=name))
            _check_choices(table[name], (value,))
        return self

    def _check_values(self, column: Column) -> None:
        bounds = [bound for bound in (self.min_value, self.max_value) if bound is not None]
        is_text = column.kind in _TEXTS
        wanted, example = (dt.date, "2024-12-31") if column.kind == "date" else (float, "2.5")
        if is_text and self.value_set:
            wanted, example = str, '"abc"'
        if not all(isinstance(value, wanted) for value in (*bounds, *(self.value_set or ()))):
            raise ValueError(_WRITTEN.format(name=column.name, example=example))
        if is_text and not all(isinstance(bound, float) and bound.is_integer() and bound >= 0 for bound in bounds):
            raise ValueError(_WHOLE)
        if bounds != sorted(bounds):
            raise ValueError(_CROSSED)
        _check_choices(column, self.value_set or ())


class Acceptance(Model):
    code: Name
    """The warning's code, as the findings show it. Of the errors, only those that say so can be accepted."""
    reason: Reason
    """Why the data are right as they are; shown in the report."""
    table: str | None = None
    """Only in this table."""
    column: str | None = None
    """Only in this column."""
    campaign: Name | None = None
    """Only in this campaign."""
    file: str | None = None
    """Only in this file, such as `inputs/trees.csv`."""
    sheet: Name | None = None
    """Only in this sheet."""
    rows: tuple[Annotated[int, Field(ge=1)], ...] = ()
    """Only in these rows."""


class Checks(Model):
    expectations: Annotated[tuple[Expectation, ...], Field(max_length=200)] = ()
    """Checks of your own, run on every record beside the built-in ones."""
    accept: Annotated[tuple[Acceptance, ...], Field(max_length=5000)] = ()
    """Warnings that you have looked into and found to be no fault."""
    not_on_forms: tuple[str, ...] = ()
    """Columns that were not typed from a form, such as `trees.wood_density`. The record review leaves them out,
    and the report says so."""

    @field_validator("not_on_forms")
    @classmethod
    def _may_be_left_out(cls, names: tuple[str, ...]) -> tuple[str, ...]:
        for name in names:
            table_name, _, column_name = name.partition(".")
            table = _table(table_name)
            if _column(table, column_name).name in (*table.key, *_ALWAYS_REVIEWED):
                raise ValueError(_NEEDED_IN_REVIEW.format(name=name))
        return names


def _table(name: str) -> Table:
    if name not in TABLES:
        raise ValueError(NO_SUCH_TABLE.format(name=name, known=list(TABLES)))
    return TABLES[name]


def _column(table: Table, name: str) -> Column:
    if name not in table:
        raise ValueError(NO_SUCH_COLUMN.format(table=table.name, name=name, known=table.names))
    return table[name]


def _check_choices(column: Column, values: tuple[object, ...]) -> None:
    if column.kind == "choice" and (unknown := [value for value in values if value not in column.choices]):
        raise ValueError(_NO_CHOICE.format(name=column.name, value=unknown[0], known=list(column.choices)))
