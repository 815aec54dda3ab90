"""A sheet of field records: the inputs of each row, and formulas for what is derived from them."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, cast

import polars as pl
from xlsxwriter.utility import xl_col_to_name

from ...schema.results import Correction
from ...schema.tables import TABLES
from ...schema.text import Language, Text
from ..formats import capitalised
from ..record_guide import METHODS, Depths, coded_words, correction_notes, header, shown_columns
from .grid import OWN_ROW, Column, LongColumn, Sheet, decimals_for, on_sheet, span, width_for

Record = Mapping[str, Any]
# A column's formula for one record, in which `{name}` is another column of its row. None where the value is an input.
Derivation = Callable[[Record], str | None]

_PLACE = ("file", "source_row", "campaign", "plot")
_CONTENTS = {
    "trees": Text("Each stem's measurements and dry mass", "Las medidas y la masa seca de cada fuste"),
    "quadrats": Text("Each quadrat's dry mass and carbon", "La masa seca y el carbono de cada cuadrante"),
    "soil": Text("Each soil layer's carbon", "El carbono de cada capa de suelo"),
    "deadwood": Text("Each transect's fallen wood", "La madera caída de cada transecto"),
}


class RecordSheet:
    def __init__(self, table: str, records: pl.DataFrame, language: Language, depths: Sequence[Depths]) -> None:
        self.table, self.records = table, records.with_row_index("at")
        self.name = capitalised(TABLES[table].label).of(language)
        self.shown = [*_PLACE, *shown_columns(table, records)]
        self.derivations: dict[str, Derivation] = {}
        self.is_read: Callable[[str, Record], bool] = lambda column, record: True
        """False for a measurement that no formula reads."""
        self.decided_by = self.records.columns
        """The columns that `derivations` and `is_read` look at. Records alike in them are asked about once."""
        self._language: Language = language
        self._depths = depths

    def runs(self, *by: str) -> dict[tuple[Any, ...], tuple[int, int]]:
        """The first and last position of each group of rows, which lie together."""
        ends = self.records.group_by(by, maintain_order=True).agg(first=pl.col("at").min(), last=pl.col("at").max())
        return {row[:-2]: row[-2:] for row in ends.iter_rows()}

    def cells(self, column: str, run: tuple[int, int]) -> str:
        return span(self.shown.index(column), *run)

    def total(self, column: str, run: tuple[int, int]) -> str:
        """As another sheet writes it."""
        return f"SUM({on_sheet(self.name, self.cells(column, run))})"

    def sheet(self, corrections: Sequence[Correction]) -> Sheet:
        columns = [self._column(name) for name in self.shown]
        notes = correction_notes(self.table, corrections, self._language)
        cells = [self._cells(name) for name in self.shown]
        if notes:
            columns.append(Column(header(self.table, "correction"), 60))
            places = self.records.select("file", "source_row").iter_rows()
            cells.append(LongColumn(pl.Series([notes.get(place) for place in places], dtype=pl.String)))
        return Sheet(self.name, METHODS[self.table], columns, (), _CONTENTS[self.table], long_columns=cells)

    def _column(self, name: str) -> Column:
        title, values = header(self.table, name, self._depths), self.records[name]
        least = width_for(title.of(self._language).split(), 8) + 1
        if name == "source_row":
            return Column(title, 8, numeric=True)
        if values.dtype.is_numeric() and name != "equation":
            return Column(title, max(least, 14), numeric=True, decimals=decimals_for(cast(float, values.max())))
        return Column(title, width_for(self._words(name).values(), least) + 1)

    def _words(self, name: str) -> dict[Any, str]:
        coded = {value: coded_words(name, value) for value in self.records[name].drop_nulls().unique()}
        return {value: words if isinstance(words, str) else words.of(self._language) for value, words in coded.items()}

    def _cells(self, name: str) -> LongColumn:
        values = self.records[name]
        if name == "source_row":
            return LongColumn(values)
        if not values.dtype.is_numeric() or name == "equation":
            return LongColumn(values.replace_strict(self._words(name), default=None, return_dtype=pl.String))
        in_row = {each: f"{xl_col_to_name(index)}{OWN_ROW}" for index, each in enumerate(self.shown)}
        derive = self.derivations.get(name, lambda record: None)
        cases = self.records.filter(values.is_not_null()).select(self.decided_by).unique()
        forms = [derive(case) for case in cases.iter_rows(named=True)]
        cases = cases.with_columns(
            formula=pl.Series([form.format_map(in_row) if form else None for form in forms], dtype=pl.String),
            is_read=pl.Series([self.is_read(name, case) for case in cases.iter_rows(named=True)], dtype=pl.Boolean),
        )
        rows = self.records.join(cases, on=self.decided_by, how="left", nulls_equal=True, maintain_order="left")
        return LongColumn(values, rows["formula"], rows["is_read"])
