"""How an input table is declared. Readers, SQL, checks, blank sheets and docs all derive from this."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeVar

import polars as pl

from .text import Text, fold

Kind = Literal["text", "number", "integer", "date", "choice", "boolean"]

_DTYPES: dict[Kind, pl.DataType] = {
    "text": pl.String(),
    "number": pl.Float64(),
    "integer": pl.Int64(),
    "date": pl.Date(),
    "choice": pl.String(),
    "boolean": pl.Boolean(),
}

# Every stored record says where it came from: a `Source`, and the row as a spreadsheet numbers it.
PROVENANCE: dict[str, pl.DataType] = {"source_id": pl.Int32(), "source_row": pl.Int32()}


@dataclass(frozen=True)
class Column:
    name: str
    kind: Kind
    label: Text
    """What people call it. Both labels are accepted as headers."""
    description: str
    unit: str | None = None
    required: bool = False
    """Every row must have a value."""
    above: float | None = None
    minimum: float | None = None
    maximum: float | None = None
    choices: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """Each stored value, with its other spellings: the Spanish one first."""
    aliases: tuple[str, ...] = ()
    default: str | bool | None = None
    """Stored in place of a blank."""
    refers_to: str | None = None
    """The table whose key this column completes, as `plot` does for `plots`."""

    @property
    def dtype(self) -> pl.DataType:
        return _DTYPES[self.kind]

    def choice_label(self, value: str) -> Text:
        return Text(value.replace("_", " "), next(iter(self.choices.get(value, ())), value))


@dataclass(frozen=True)
class Table:
    name: str
    label: Text
    """What people call it. Both labels are accepted as file, folder and sheet names."""
    description: str
    key: tuple[str, ...]
    columns: tuple[Column, ...]
    aliases: tuple[str, ...] = ()
    scope: Literal["campaign", "date", "period", "all"] = "all"
    """The column that says which periods depend on a row, so that a later period's rows change nothing earlier."""
    reviewed: bool = False
    """Typed from field or laboratory forms, and so sampled by the record review."""
    numbered: str | None = None
    """A key column whose blanks the warehouse numbers in file order."""

    def __getitem__(self, name: str) -> Column:
        return {column.name: column for column in self.columns}[name]

    def __contains__(self, name: str) -> bool:
        return name in self.names

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]

    @property
    def dtypes(self) -> dict[str, pl.DataType]:
        return {column.name: column.dtype for column in self.columns}

    def empty(self) -> pl.DataFrame:
        return pl.DataFrame(schema={**PROVENANCE, **self.dtypes})


_Named = TypeVar("_Named", Table, Column)


def called(name: str, candidates: Iterable[_Named]) -> _Named | None:
    """The one that people mean, in either language."""
    wanted = fold(name)
    return next(
        (each for each in candidates if wanted in map(fold, (each.name, each.label.en, each.label.es, *each.aliases))),
        None,
    )
