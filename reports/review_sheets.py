"""The sheets that a reviewer fills: blind ones that show only keys, and the list of discrepancies."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

import polars as pl

from ..schema.columns import Column, Table
from ..schema.record_names import shown_value, value_text
from ..schema.review import Discrepancy, DiscrepancyKind
from ..schema.tables import TABLES
from ..schema.text import Language, Text
from .sheets import Field, add_sheet, open_workbook

# What a spreadsheet would take for a formula when it opens a CSV file. An apostrophe in front keeps it text.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_PLAIN_NUMBER = re.compile(r"[+-]?\d+(\.\d+)?")
ESCAPED = rf"^'({_FORMULA.pattern})"

STATUSES = {
    "open": Text("open", "abierta"),
    "corrected": Text("corrected", "corregida"),
    "explained": Text("explained", "explicada"),
}
KINDS: dict[DiscrepancyKind, Text] = {
    "differs": Text("differs from the form", "difiere del formulario"),
    "edited_after_draw": Text("edited after the draw", "editado tras el sorteo"),
    "withdrawn": Text("withdrawn after the draw", "retirado tras el sorteo"),
    "edited_after_review": Text("edited after the review", "editado tras la revisión"),
}

_DISCREPANCY_COLUMNS = {
    "reference": (Text("reference", "referencia"), 14),
    "table": (Text("table", "tabla"), 12),
    "record": (Text("record", "registro"), 26),
    "column": (Text("column", "columna"), 18),
    "problem": (Text("problem", "problema"), 24),
    "in_the_records": (Text("in the records", "en los registros"), 18),
    "on_the_form": (Text("on the form", "en el formulario"), 18),
    "status": (Text("status", "estado"), 12),
    "explanation": (Text("explanation", "explicación"), 60),
}
DISCREPANCIES = Table(
    "discrepancies",
    Text("discrepancies", "discrepancias"),
    "Each difference that the review found, with a cell to explain it.",
    key=("reference",),
    columns=tuple(Column(name, "text", label, "") for name, (label, _) in _DISCREPANCY_COLUMNS.items()),
)


def write_blind_sheet(
    path: Path, table: Table, keys: pl.DataFrame, columns: Sequence[str], headers: Mapping[str, str], language: Language
) -> None:
    """CSV has the declared names, for scripts. xlsx has labels and units, or the `headers` given, for people."""
    if path.suffix == ".csv":
        path.write_bytes(csv_lines([columns, *text_rows(keys, columns)]))
        return
    fields = [_field(table, table[name], headers.get(name), keys) for name in columns]
    rows = ([record.get(name) for name in columns] for record in keys.iter_rows(named=True))
    with open_workbook(path) as book:
        add_sheet(book, table.label, fields, rows, language)


def text_rows(keys: pl.DataFrame, columns: Sequence[str]) -> list[list[str | None]]:
    return [[value_text(record.get(name)) for name in columns] for record in keys.iter_rows(named=True)]


def _with_unit(column: Column) -> Text:
    if column.unit in (None, "degrees"):
        return column.label
    return Text.verbatim("{label} ({unit})").format(label=column.label, unit=column.unit)


def _field(table: Table, column: Column, header: str | None, keys: pl.DataFrame) -> Field:
    is_key = column.name in table.key
    longest = max((len(str(value)) for value in keys[column.name].head(1000)), default=0) if is_key else 0
    return Field(
        Text.verbatim(header) if header else _with_unit(column),
        width=30 if column.name == "species" else min(max(longest + 2, 12), 40),
        number_format={"text": "@", "date": "yyyy-mm-dd"}.get(column.kind),
        given=is_key,
        choices=[column.choice_label(choice) for choice in column.choices],
    )


def write_discrepancies(path: Path, discrepancies: Sequence[Discrepancy], language: Language) -> None:
    def compared(each: Discrepancy) -> tuple[str | None, ...]:
        """The column, the problem, and the two values. CSV keeps the declared names and all digits, for scripts."""
        problem, column = KINDS[each.kind].of(language), each.column and TABLES[each.table][each.column]
        if path.suffix == ".csv" or not column:
            return each.column, problem, each.now, each.read
        values = [value and shown_value(column, value).of(language) for value in (each.now, each.read)]
        return _with_unit(column).of(language), problem, *values

    rows = [
        (
            *(each.reference, TABLES[each.table].label.of(language), each.record, *compared(each)),
            *(STATUSES[each.status].of(language), each.explanation),
        )
        for each in sorted(discrepancies, key=lambda each: each.status != "open")
    ]
    if path.suffix == ".csv":
        path.write_bytes(csv_lines([DISCREPANCIES.names, *rows]))
        return
    fields = [
        Field(label, width, wrap=name == "explanation", number_format="@", given=name != "explanation")
        for name, (label, width) in _DISCREPANCY_COLUMNS.items()
    ]
    with open_workbook(path) as book:
        add_sheet(book, DISCREPANCIES.label, fields, rows, language)


def csv_lines(rows: Iterable[Sequence[str | None]], separator: str = ",", line_end: str = "\n") -> bytes:
    def inert(cell: str | None) -> str | None:
        return f"'{cell}" if cell and _FORMULA.match(cell) and not _PLAIN_NUMBER.fullmatch(cell) else cell

    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=line_end).writerows(map(inert, row) for row in rows)
    return text.getvalue().encode()
