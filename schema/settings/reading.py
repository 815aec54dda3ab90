"""How input files are read."""

import codecs
import datetime as dt
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, StrictBool, model_validator

from ..columns import called
from ..model import Model
from ..tables import TABLES
from ..text import Text
from .project import Name

DecimalMark = Literal[".", ","]
DateOrder = Literal["day_first", "month_first"]
Measure = Literal["girth", "radius", "range"]
GroupName = Literal["campaign", "plot", "tree", "core", "transect"]

Words = Annotated[str, Field(max_length=1000)]
Patterns = Annotated[tuple[Annotated[Words, Field(min_length=1)], ...], Field(max_length=1000)]
CellValue = StrictBool | float | Words | dt.date

# The columns that can be worked out from each other measure.
MEASURED: dict[Measure, tuple[str, ...]] = {
    "girth": ("dbh_cm", "diameter_cm"),
    "radius": ("area_m2", "sampled_m2"),
    "range": ("top_cm", "bottom_cm"),
}

_ENCODING = Text('"{name}" is not an encoding, as "cp1252" is', '"{name}" no es una codificación, como "cp1252"')
_ONE_ORIGIN = Text("give one of header, template and constant", "indique solo uno entre header, template y constant")
NO_SUCH_TABLE = Text(
    'there is no table "{name}"; the tables are {known}', 'no existe la tabla "{name}"; las tablas son {known}'
)
NO_SUCH_COLUMN = Text(
    '{table} has no column "{name}"; its columns are {known}',
    '{table} no tiene la columna "{name}"; sus columnas son {known}',
)
_MEASURE = Text('measure = "{measure}" only fits {known}', 'measure = "{measure}" solo sirve para {known}')


def _text_encoding(name: str) -> str:
    try:
        b"text".decode(name, "ignore")
        return codecs.lookup(name).name
    except (LookupError, ValueError):
        raise ValueError(_ENCODING.format(name=name)) from None


class Dialect(Model):
    decimal: DecimalMark | None = None
    """The decimal mark of numbers written as text. By default, each column's own numbers decide."""
    date_order: DateOrder | None = None
    """How `03/04/2024` is read. By default, each column's own dates decide."""
    encoding: Annotated[Name, AfterValidator(_text_encoding)] | None = None
    """The code page of text files that are not Unicode, such as `cp1252`."""
    numbered_diameters: Literal["stems", "mean"] | None = None
    """Whether `DAP 1`, `DAP 2`... are a tree's stems, or measurements of one stem to be averaged."""
    blanks: Patterns = ()
    """Further spellings of an empty cell, such as `-9999`."""
    fill_down: tuple[GroupName, ...] = ()
    """Identifiers written only on the first row of each group. A blank there takes the name above it."""
    ignore_columns: Patterns = ()
    """Headers to leave unread. `*` stands for any text, and a pattern with `*` never hides a known column."""


class ColumnRule(Model):
    header: Name | None = None
    """The file's header for this column."""
    template: Annotated[Words, Field(min_length=1)] | None = None
    """Text with headers in braces, such as `{site}-{plot}`. Also takes `{@file}`, `{@sheet}` and `{@row}`."""
    constant: CellValue | None = None
    """One value for every row."""
    unit: Name | None = None
    """The unit of the file's numbers, in place of any that the header names."""
    measure: Measure | None = None
    """The file holds a girth for a diameter, a radius for an area, or depths such as `0-30`."""
    values: dict[Words, CellValue] = Field(default_factory=dict)
    """The file's codes and what each stands for, such as `{ V = "alive", M = "dead" }`."""

    @model_validator(mode="after")
    def _has_one_origin(self) -> Self:
        if sum(origin is not None for origin in (self.header, self.template, self.constant)) != 1:
            raise ValueError(_ONE_ORIGIN)
        return self


class SourceRule(Dialect):
    file: Annotated[Words, Field(min_length=1)]
    """A file under `inputs/`, such as `inputs/plants.csv`. `*` stands for any text."""
    sheet: Name | None = None
    """Only sheets with this name. `*` stands for any text."""
    table: Name
    """The table that it holds."""
    header_row: Annotated[int, Field(ge=1, le=100)] | None = None
    """The row of the headers. By default, the first row that names the table's columns."""
    distinct: bool = False
    """Keep the first of identical records, as when plots are taken from a list of trees."""
    columns: dict[str, ColumnRule | Name] = Field(default_factory=dict)
    """For each of the table's columns, the file's header or a rule. The others are matched by name."""

    @property
    def rules(self) -> dict[str, ColumnRule]:
        return {name: ColumnRule(header=rule) if isinstance(rule, str) else rule for name, rule in self.columns.items()}

    @model_validator(mode="before")
    @classmethod
    def _with_declared_names(cls, given: Any) -> Any:
        table = called(str(given.get("table")), TABLES.values()) if isinstance(given, dict) else None
        if table is None or not isinstance(columns := given.get("columns", {}), dict):
            return given
        declared = {}
        for name, rule in columns.items():
            column = None if name in table else called(name, table.columns)
            is_new = column and column.name not in {*columns, *declared}
            declared[column.name if column and is_new else name] = rule
        return {**given, "table": table.name, "columns": declared}

    @model_validator(mode="after")
    def _fits_its_table(self) -> Self:
        if self.table not in TABLES:
            raise ValueError(NO_SUCH_TABLE.format(name=self.table, known=list(TABLES)))
        table = TABLES[self.table]
        for name, rule in self.rules.items():
            if name not in table:
                raise ValueError(NO_SUCH_COLUMN.format(table=table.name, name=name, known=table.names))
            if rule.measure and name not in MEASURED[rule.measure]:
                raise ValueError(_MEASURE.format(measure=rule.measure, known=MEASURED[rule.measure]))
        return self


class Reading(Dialect):
    ignore_files: Patterns = ()
    """Files under `inputs/` to leave unread. `*` stands for any text."""
    ignore_sheets: Patterns = ()
    """Sheets to leave unread, in any workbook. `*` stands for any text."""
    sources: Annotated[tuple[SourceRule, ...], Field(max_length=1000)] = ()
    """Files in a layout of your own, and how each maps to a table."""

    def dialect_of(self, source: SourceRule | None) -> Dialect:
        """A source's own choices win over the project's, and its lists add to them."""
        chosen = {}
        for name in Dialect.model_fields:
            general, own = getattr(self, name), getattr(source, name, None)
            chosen[name] = general + (own or ()) if isinstance(general, tuple) else own or general
        return Dialect.model_construct(**chosen)
