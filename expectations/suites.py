"""Each table's suite: its declaration, and the user's own expectations, as Great Expectations types."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import polars as pl

from ..schema.columns import Column, Table
from ..schema.settings.checks import Expectation, ExpectationType


@dataclass(frozen=True, eq=False)
class ValueRule:
    """An expectation that judges a record by its own values."""

    type: ExpectationType
    columns: tuple[str, ...]
    arguments: Mapping[str, object] = field(default_factory=dict)
    own: Expectation | None = None
    """The user's entry, when it does not come from the declaration."""

    def concerned(self, records: pl.DataFrame) -> pl.DataFrame:
        where = self.own.where if self.own else {}
        return records.filter(*(pl.col(name) == value for name, value in where.items())) if where else records

    def distinct(self, records: pl.DataFrame) -> pl.DataFrame:
        """The values that the records hold. Equal values pass or fail together."""
        return self.concerned(records).select(self.columns).unique()

    def witnesses(self, records: pl.DataFrame) -> pl.DataFrame:
        """The fewest values that all pass only if every record does: a range holds if it holds at both extremes."""
        values = self.concerned(records)[self.columns[0]]
        match self.type:
            case "expect_column_values_to_be_between":
                return pl.DataFrame({values.name: [values.min(), values.max()]}, {values.name: values.dtype})
            case "expect_column_values_to_not_be_null":
                return (values.clear(1) if values.has_nulls() else values.head(1)).to_frame()
        return self.distinct(records)


def suite(table: Table, own: Sequence[Expectation] = ()) -> list[ValueRule]:
    declared = [rule for column in table.columns for rule in _declared(column)]
    return declared + [_own(entry) for entry in own if entry.table == table.name]


def _declared(column: Column) -> Iterator[ValueRule]:
    if column.required:
        yield ValueRule("expect_column_values_to_not_be_null", (column.name,))
    lowest = column.minimum if column.above is None else column.above
    if lowest is not None or column.maximum is not None:
        bounds = {"min_value": lowest, "max_value": column.maximum, "strict_min": column.above is not None}
        yield ValueRule("expect_column_values_to_be_between", (column.name,), bounds)
    if column.choices:
        yield ValueRule("expect_column_values_to_be_in_set", (column.name,), {"value_set": list(column.choices)})


def _own(entry: Expectation) -> ValueRule:
    arguments: dict[str, object] = entry.arguments
    arguments.pop("other_column", None)
    if entry.value_set:
        arguments["value_set"] = list(entry.value_set)
    if entry.type == "expect_column_value_lengths_to_be_between":
        arguments = {name: int(bound) for name, bound in arguments.items() if isinstance(bound, float)}
    if entry.other_column:
        arguments["ignore_row_if"] = "either_value_is_missing"
    columns = (entry.column, entry.other_column) if entry.other_column else (entry.column,)
    return ValueRule(entry.type, columns, arguments, entry)
