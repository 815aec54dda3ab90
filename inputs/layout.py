"""Find a grid's header row, and where each of a table's columns comes from."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cache

from ..schema.columns import Column, Table
from ..schema.findings import Finding
from ..schema.settings.reading import ColumnRule, DateOrder, Dialect, Measure, SourceRule
from ..schema.tables import TABLES
from ..schema.text import Text, fold
from . import file_problems as problems
from . import units
from .grid import HEAD_ROWS, Grid
from .headers import Fit, Meaning, vocabulary
from .names import matches, name_key, nearest

TEMPLATE_GAP = re.compile(r"\{([^{}]+)\}")
PLACE_GAPS = ("@file", "@sheet", "@row")

_LOOKS_NUMERIC = re.compile(r"[-+]?[\d.,]*\d")
_DATE_ORDERS: dict[str, DateOrder] = {
    "dma": "day_first",
    "dmy": "day_first",
    "mda": "month_first",
    "mdy": "month_first",
}
_HEADERS_SHOWN = 30


@dataclass(frozen=True)
class Binding:
    """Where one column's values come from. Numbered stems, or a girth beside a diameter, give a column several."""

    meaning: Meaning
    header: str
    index: int | None = None
    rule: ColumnRule | None = None
    factor: float = 1
    """From the file's unit to the declared one; for a radius, to metres."""

    @property
    def column(self) -> Column:
        return self.meaning.column

    @property
    def measure(self) -> Measure | None:
        return self.meaning.measure

    @property
    def target_unit(self) -> str | None:
        return "m" if self.measure == "radius" else units.declared_unit(self.column)

    @property
    def date_order(self) -> DateOrder | None:
        """As a header such as `Fecha (dd/mm/aaaa)` gives it."""
        return _DATE_ORDERS.get("".join(word[:1] for word in fold(self.meaning.unit or "").split("_")))


@dataclass
class Layout:
    table: Table
    grid: Grid
    source: SourceRule | None
    dialect: Dialect
    header_row: int
    last_header_row: int
    """The row of units, if there is one."""
    headers: list[str]
    bindings: list[Binding] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    missing: int = 0
    recognised: int = 0

    @property
    def score(self) -> tuple[bool, int]:
        return not self.missing, self.recognised

    @property
    def is_found(self) -> bool:
        """One familiar word in a row does not make it a header."""
        return self.recognised >= (2 if self.missing else 1) or bool(self.source and self.source.header_row)

    def position(self, name: str) -> int | None:
        return next(iter(self.positions(name)), None)

    def positions(self, name: str) -> list[int]:
        """The headers written exactly as `name`, or else those like it."""
        same = [index for index, header in enumerate(self.headers) if header == " ".join(name.split())]
        return same or [index for index, header in enumerate(self.headers) if header and fold(header) == fold(name)]


def find_layout(grid: Grid, table: Table, source: SourceRule | None, dialect: Dialect) -> Layout:
    """The first row that names every required column, or else the one that names the most."""
    fixed = source and source.header_row
    meaning = cache(vocabulary(table).meaning)
    best = None
    for row in [fixed] if fixed else range(1, min(len(grid.head), HEAD_ROWS - 1) + 1):
        headers = [" ".join(cell.replace("\ufeff", "").split()) for cell in _row(grid, row)]
        layout = Layout(table, grid, source, dialect, row, row, headers)
        _bind(layout, [meaning(header) for header in headers])
        # Headers merged over two rows are in both, and the records start below the second.
        if best is None or layout.score > best.score or (layout.score == best.score and row == best.header_row + 1):
            best = layout
        elif not best.missing and best.recognised:
            break
    return best or Layout(table, grid, source, dialect, 1, 1, [], missing=1)


def _row(grid: Grid, row: int) -> list[str]:
    return grid.head[row - 1] if row <= len(grid.head) else []


def _bind(layout: Layout, meanings: list[Meaning | None]) -> None:
    rules = layout.source.rules if layout.source else {}
    taken = {index for rule in rules.values() if rule.header for index in layout.positions(rule.header)}
    named = [pattern for pattern in layout.dialect.ignore_columns if "*" not in pattern]
    found = [
        Binding(each, header, index)
        for index, (header, meaning) in enumerate(zip(layout.headers, meanings, strict=True))
        if meaning and index not in taken and not matches(header, named)
        for each in _both_ends(meaning, layout.table)
        if each.column.name not in rules
    ]
    for column in layout.table.columns:
        if column.name in rules:
            layout.bindings.append(_mapped(layout, column, rules[column.name], meanings))
            continue
        own = [binding for binding in found if binding.column == column]
        best_fit = max((binding.meaning.fit for binding in own), default=Fit.EXACT)
        layout.bindings += [binding for binding in own if binding.meaning.fit == best_fit]
        layout.missing += column.required and not own
    layout.recognised = len(_used(layout))
    layout.missing += sum(layout.position(name) is None for rule in rules.values() for name in _sources(rule))


def _both_ends(meaning: Meaning, table: Table) -> list[Meaning]:
    return [meaning, replace(meaning, column=table["bottom_cm"])] if meaning.measure == "range" else [meaning]


def _sources(rule: ColumnRule | None) -> list[str]:
    """The headers that a rule reads."""
    if rule is None:
        return []
    gaps = [gap for gap in TEMPLATE_GAP.findall(rule.template or "") if gap not in PLACE_GAPS]
    return [rule.header] if rule.header else gaps


def _used(layout: Layout) -> set[int]:
    mapped = (layout.position(name) for binding in layout.bindings for name in _sources(binding.rule))
    return {index for index in (*mapped, *(binding.index for binding in layout.bindings)) if index is not None}


def _mapped(layout: Layout, column: Column, rule: ColumnRule, meanings: list[Meaning | None]) -> Binding:
    """What the header says still holds, unless the rule says otherwise: renaming `CAP (mm)` leaves it a girth in mm."""
    index = layout.position(rule.header) if rule.header else None
    header = (rule.template or column.name) if index is None else layout.headers[index]
    said = None if index is None else meanings[index]
    measure = rule.measure or (said.measure if said and said.column == column and said.measure != "range" else None)
    unit = rule.unit or (None if index is None or rule.values else _unit_in(header, column, said))
    return Binding(Meaning(column, unit=unit, measure=measure), header, index, rule)


def _unit_in(header: str, column: Column, said: Meaning | None) -> str | None:
    if said and (said.unit or said.named_unit):
        return said.unit or said.named_unit
    if bracketed := re.search(r"[(\[]([^()\[\]]+)[)\]]", header):
        return bracketed[1]
    endings = (header[found.end() :] for found in re.finditer(r"[\s_]+", header))
    return next((end for end in endings if units.is_unit(end) and column.kind == "number"), None)


def settle(layout: Layout) -> Layout:
    """Work out the chosen layout's units, and find all that is wrong with its headers."""
    units_row = _units_row(layout)
    layout.last_header_row += bool(units_row)
    layout.bindings = [_with_factor(layout, binding, units_row) for binding in layout.bindings]
    header_findings = [*layout.findings, *_missing(layout), *_doubled(layout), *_unknown(layout)]
    layout.findings = [*(replace(each, row=layout.header_row) for each in header_findings), *_above_header(layout)]
    return layout


def _units_row(layout: Layout) -> dict[int, str]:
    """The units in the row below the headers, if it holds nothing else in the columns that are read."""
    row = _row(layout.grid, layout.header_row + 1)
    cells = {index: row[index].strip(" ()[]-–") for index in _used(layout) if index < len(row)}
    filled = {index: cell for index, cell in cells.items() if cell and cell != layout.headers[index]}
    numeric = {binding.index for binding in layout.bindings if binding.column.kind == "number"}
    dated = {binding.index for binding in layout.bindings if binding.column.kind == "date"}
    if filled.keys() - numeric - dated or any(cell[0].isdigit() for cell in filled.values()):
        return {}
    only_dashes = not filled and any(cell.strip() for cell in row) and not any(cell.strip(" -–") for cell in row)
    return {-1: ""} if only_dashes else filled if any(map(units.is_unit, filled.values())) else {}


def _with_factor(layout: Layout, binding: Binding, units_row: dict[int, str]) -> Binding:
    target = binding.target_unit
    if target is None:
        return binding
    said = [binding.meaning.unit, binding.meaning.named_unit]
    if binding.index is not None and not (binding.rule and binding.rule.unit):
        said.append(units_row.get(binding.index))
    if factor := units.agreed_factor(said, target):
        return replace(binding, factor=factor)
    named = [unit for unit in said if unit]
    wrong = [unit for unit in named if units.factor(unit, target) is None] or named
    values = {"unit": " + ".join(wrong), "name": binding.column.label, "known": units.units_like(target)}
    layout.findings.append(problems.UNKNOWN_UNIT.finding(values, column=binding.column.name, header=binding.header))
    return binding


def header_name(column: Column) -> Text:
    return Text(column.name, column.label.es + (f" ({column.unit})" if column.unit not in (None, "degrees") else ""))


def _missing(layout: Layout) -> Iterator[Finding]:
    headers = [header[:40] for header in layout.headers if header][:_HEADERS_SHOWN]
    bound = {binding.column.name for binding in layout.bindings}
    for column in layout.table.columns:
        if column.required and column.name not in bound:
            values = {"table": layout.table.label, "name": header_name(column), "headers": headers}
            yield problems.MISSING_COLUMN.finding(values, column=column.name)
    for binding in layout.bindings:
        for name in _sources(binding.rule):
            if layout.position(name) is None:
                yield problems.MISSING_MAPPED.finding({"name": name, "headers": headers}, column=binding.column.name)


def _doubled(layout: Layout) -> Iterator[Finding]:
    seen: dict[tuple[str, bool, int], str] = {}
    for binding in layout.bindings:
        role = (binding.column.name, binding.measure == "girth", binding.meaning.stem or 1)
        twice = [name for name in _sources(binding.rule) if len(layout.positions(name)) > 1]
        for first in [seen[role]] if role in seen else twice:
            values = {"first": first, "second": binding.header, "name": binding.column.label}
            yield problems.DOUBLED_COLUMN.finding(values, column=binding.column.name, header=binding.header)
        seen.setdefault(role, binding.header)


def unread_columns(layout: Layout) -> list[int]:
    """Those that are neither read nor ignored by a setting."""
    used, ignored = _used(layout), layout.dialect.ignore_columns
    return [index for index, header in enumerate(layout.headers) if index not in used and not matches(header, ignored)]


def _unknown(layout: Layout) -> Iterator[Finding]:
    unknown = [header for index in unread_columns(layout) if (header := layout.headers[index])]
    # Darwin Core has some two hundred terms, and a download carries them all.
    if layout.table.name == "occurrences":
        yield from [problems.OTHER_TERMS.finding({"headers": unknown})] if unknown else []
        return
    words = vocabulary(layout.table)
    bound = {binding.column.name for binding in layout.bindings}
    absent = {
        key: name
        for key, name in words.spellings.items()
        if (meaning := words.meaning(name)) and meaning.column.name not in bound
    }
    for header in unknown:
        bare = re.sub(r"[(\[].*", "", header)
        is_known_word = name_key(bare) in _every_column_name()
        # Left unread, a misspelt `status` would bring dead trees to life: that must stop the run.
        misspelt = None if is_known_word or len(name_key(bare)) < 5 else nearest(bare, absent, 0.82)
        near = misspelt or nearest(bare, absent, 0.66)
        values = {"table": layout.table.label, "hint": problems.DID_YOU_MEAN.format(name=near) if near else ""}
        yield (problems.MISSPELT_COLUMN if misspelt else problems.UNKNOWN_COLUMN).finding(values, header=header[:200])


@cache
def _every_column_name() -> set[str]:
    columns = [column for table in TABLES.values() for column in table.columns]
    return {name_key(name) for column in columns for name in (column.name, column.label.en, column.label.es)}


def _above_header(layout: Layout) -> Iterator[Finding]:
    above = [(row, cells) for row, cells in enumerate(layout.grid.head[: layout.header_row - 1], 1) if any(cells)]
    if not above or (layout.source and layout.source.header_row):
        return
    required = [binding for binding in layout.bindings if binding.column.required and binding.index is not None]
    numeric = [binding for binding in layout.bindings if binding.column.kind == "number"]
    for row, cells in above:
        filled: dict[int | None, str] = {index: cell.strip() for index, cell in enumerate(cells) if cell.strip()}
        has_numbers = any(_LOOKS_NUMERIC.fullmatch(filled.get(binding.index, "")) for binding in numeric)
        if has_numbers and all(binding.index in filled for binding in required):
            yield problems.RECORD_ABOVE_HEADER.finding({"header_row": layout.header_row}, row=row)
            return
    yield problems.TITLE_ROWS.finding(row=layout.header_row)
