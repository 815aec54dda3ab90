"""Applies the corrections table on top of the records, so that source files are never edited."""

import datetime as dt
import difflib
import hashlib
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import polars as pl

from ..schema.columns import Table, called
from ..schema.findings import Check, Finding
from ..schema.record_names import record_name, value_text
from ..schema.results import Correction
from ..schema.settings.reading import Reading
from ..schema.tables import TABLES
from ..schema.text import Text, fold
from . import units
from .cells import parse_texts
from .headers import Meaning, vocabulary
from .layout import Binding

WHOLE_RECORD = "record"

# fmt: off
_NO_TABLE = Check(
    "correction_unusable", "error",
    Text('There is no table "{table}" to correct.', "No hay una tabla «{table}» que corregir."),
    Text("The nearest names are: {names}.", "Los nombres más parecidos son: {names}."),
)
_NO_COLUMN = Check(
    "correction_unusable", "error",
    Text('Table "{table}" has no column "{column}".', "La tabla «{table}» no tiene la columna «{column}»."),
    Text('Use "record" to withdraw the record, or one of: {names}.',
         "Use «registro» para retirar el registro, o una de estas: {names}."),
)
_UNREADABLE = Check(
    "correction_unusable", "error",
    Text('"{new_value}" cannot be read as a value of "{column}".',
         "«{new_value}» no se puede leer como valor de «{column}»."),
    Text('Write only the value. Its unit goes with the column, as in "DBH (mm)".',
         "Escriba solo el valor. Su unidad va con la columna, como en «DAP (mm)»."),
)
_VALUE_FOR_WHOLE = Check(
    "correction_unusable", "error",
    Text("This row withdraws the whole record, but also gives a new value.",
         "Esta fila retira todo el registro, pero también indica un valor nuevo."),
    Text("Name the column to change, or clear the value.", "Indique la columna que cambia o borre el valor."),
)
_NO_RECORD = Check(
    "correction_unmatched", "error",
    Text('Table "{table}" has no record "{record}"{at}.', "La tabla «{table}» no tiene el registro «{record}»{at}."),
    Text('Join its {key} with "/", as the source file has them.{stems} If that file is already right, remove this '
         'row.',
         "Una con «/» sus valores de {key}, tal como están en el archivo.{stems} Si este ya está bien, elimine esta "
         "fila."),
)
_SEVERAL_RECORDS = Check(
    "correction_ambiguous", "error",
    Text('Several records are named "{record}": rows {rows}.', "Varios registros se llaman «{record}»: filas {rows}."),
    Text('Say which one in the column "row".', "Indique cuál en la columna «fila»."),
)
_TWICE = Check(
    "correction_ambiguous", "error",
    Text("Row {other} corrects the same cell.", "La fila {other} corrige la misma celda."),
    Text("Keep one of the two.", "Conserve solo una de las dos."),
)
# fmt: on
_STEMS = Text(" Stems that share a row end in /1, /2...", " Los fustes de una misma fila terminan en /1, /2...")
_AT_ROW = Text(" in row {row}", " en la fila {row}")


@dataclass(frozen=True)
class Corrected:
    records: pl.DataFrame
    findings: list[Finding]
    applied: list[Correction]


@dataclass(frozen=True, eq=False)
class _Change:
    written: Mapping[str, Any]
    """The row of the corrections table."""
    record: str
    column: str
    value: Any

    def fits(self, source_row: int) -> bool:
        return self.written["row"] in (None, source_row)


class Corrector:
    """Records are named as their source has them, so the order of the corrections does not matter."""

    def __init__(self, corrections: pl.DataFrame, reading: Reading) -> None:
        self._reading = reading
        self._unusable: list[Finding] = []
        self._changes: defaultdict[str, dict[str, list[_Change]]] = defaultdict(dict)
        # A row that lacks one of these is refused by the table's own suite.
        for written in corrections.drop_nulls(["table", "record", "column", "reason", "author"]).iter_rows(named=True):
            if problem := self._take(written):
                self._unusable.append(problem)

    def digest(self, table: Table) -> str:
        """Changes with anything that `apply` does to this table."""
        changes = sorted(
            repr((each.record, each.column, each.value, *(each.written[name] for name in ("row", "reason", "author"))))
            for same_record in self._changes[table.name].values()
            for each in same_record
        )
        return hashlib.sha256("\n".join(changes).encode()).hexdigest() if changes else ""

    def apply(
        self, table: Table, records: pl.DataFrame, findings: Sequence[Finding], *, file: str, sheet: str | None
    ) -> Corrected:
        changes = self._changes[table.name]
        named = records.with_columns(_name=record_name(table)).with_row_index("_index")
        applied: list[Correction] = []
        cells: defaultdict[str, dict[int, Any]] = defaultdict(dict)
        for record in named.filter(pl.col("_name").is_in(list(changes))).iter_rows(named=True):
            for change in changes[record["_name"]]:
                if change.fits(record["source_row"]):
                    cells[change.column][record["_index"]] = change.value
                    applied += _entries(table, record, change, file, sheet)
        withdrawn = list(cells.pop(WHOLE_RECORD, {}))
        corrected = records.with_columns(
            records[name].clone().scatter(list(values), pl.Series(list(values.values()), dtype=table[name].dtype))
            for name, values in cells.items()
        ).filter(~pl.int_range(pl.len()).is_in(withdrawn))
        # The stems of one tree may share a row, whose findings then outlive the withdrawal of one of them.
        kept = corrected["source_row"]
        settled = {(each.row, each.column) for each in applied if each.column != WHOLE_RECORD or each.row not in kept}
        remaining = [
            each for each in findings if settled.isdisjoint({(each.row, each.column), (each.row, WHOLE_RECORD)})
        ]
        return Corrected(corrected, remaining, applied)

    def problems(self, applied: Iterable[Correction]) -> list[Finding]:
        """Corrections that cannot be used, or that did not find exactly one record in all the sources."""
        places: defaultdict[tuple[str, str, str], set[tuple[int, str, str | None]]] = defaultdict(set)
        for each in applied:
            places[each.table, each.record, each.column].add((each.row, each.file, each.sheet))
        found = list(self._unusable)
        for name, of_table in self._changes.items():
            for change in (each for same_record in of_table.values() for each in same_record):
                rows = sorted(row for row, *_ in places[name, change.record, change.column] if change.fits(row))
                if len(rows) > 1:
                    found.append(_about(change.written, _SEVERAL_RECORDS, "record", rows=rows))
                elif not rows:
                    at = change.written["row"] and _AT_ROW.format(row=change.written["row"])
                    key = [TABLES[name][column].label for column in TABLES[name].key]
                    stems = _STEMS if "stem" in TABLES[name] else ""
                    found.append(_about(change.written, _NO_RECORD, "record", key=key, at=at, stems=stems))
        return found

    def _take(self, written: Mapping[str, Any]) -> Finding | None:
        tables = [table for table in TABLES.values() if table.name != "corrections"]
        table = called(written["table"], tables)
        if table is None:
            names = difflib.get_close_matches(fold(written["table"]), [each.name for each in tables], cutoff=0)
            return _about(written, _NO_TABLE, "table", names=names)
        binding, value = _binding(table, written["column"]), None
        column = binding and binding.column
        if binding is not None:
            value, unreadable = self._parse(written["new_value"], binding)
            if unreadable:
                return _about(written, _UNREADABLE, "new_value")
        elif fold(written["column"]) not in (WHOLE_RECORD, "registro"):
            return _about(written, _NO_COLUMN, "column", names=table.names)
        elif written["new_value"] is not None:
            return _about(written, _VALUE_FOR_WHOLE, "new_value")
        change = _Change(
            written, self._record(table, written["record"]), column.name if column else WHOLE_RECORD, value
        )
        same_record = self._changes[table.name].setdefault(change.record, [])
        for other in same_record:
            if other.column == change.column and (written["row"] is None or other.fits(written["row"])):
                return _about(written, _TWICE, "column", other=other.written["source_row"])
        same_record.append(change)
        return None

    def _record(self, table: Table, name: str) -> str:
        """A record's name with its numbers, dates and categories spelt as `record_name` spells them."""
        parts = name.split("/")
        for index, (part, key) in enumerate(zip(parts, table.key, strict=False)):
            if (
                table[key].kind != "text"
                and (value := self._parse(part, Binding(Meaning(table[key]), key))[0]) is not None
            ):
                parts[index] = value_text(value) or part
        return "/".join(parts)

    def _parse(self, text: str | None, binding: Binding) -> tuple[Any, bool]:
        values, unreadable = parse_texts(pl.Series([text], dtype=pl.String), binding, self._reading)
        return values[0], unreadable[0]


def _binding(table: Table, header: str) -> Binding | None:
    """A column's name, or a header such as `CAP` or `DAP (mm)`, so that a value can be copied as the form has it."""
    if column := called(header, table.columns):
        return Binding(Meaning(column), header)
    meaning = vocabulary(table).meaning(header)
    if meaning is None or meaning.stem or meaning.measure == "range" or meaning.column.kind != "number":
        return None
    binding = Binding(meaning, header)
    factor = units.agreed_factor((meaning.unit, meaning.named_unit), binding.target_unit or "")
    return replace(binding, factor=factor) if factor else None


def _entries(
    table: Table, record: Mapping[str, Any], change: _Change, file: str, sheet: str | None
) -> list[Correction]:
    """One entry; two for a record moved to another campaign or date, so that both periods' reports list it."""
    scopes: list[dict[str, str | dt.date | None]] = [{}]
    if table.scope in ("campaign", "date"):
        after = change.value if change.column == table.scope else record[table.scope]
        scopes = [{table.scope: value} for value in dict.fromkeys([record[table.scope], after])]
    entry = Correction(
        table=table.name,
        record=change.record,
        column=change.column,
        old_value=value_text(record.get(change.column)),
        new_value=value_text(change.value),
        reason=change.written["reason"],
        author=change.written["author"],
        file=file,
        sheet=sheet,
        row=record["source_row"],
    )
    return [entry.model_copy(update=scope) for scope in scopes]


def _about(written: Mapping[str, Any], check: Check, column: str, **values: object) -> Finding:
    place = {"file": written["file"], "sheet": written["sheet"], "row": written["source_row"]}
    return check.finding({**written, **values}, table="corrections", column=column, **place)
