"""Tables of the monitoring plan's results, each with how it was worked out and the rows that it came from."""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from ...schema.plan_results import Entry, PlanRow
from ...schema.tables import TABLES
from ...schema.text import Text
from ..document import Badge, Cell, Grid, Number, Rich, Span, Subject, Words
from ..formats import capitalised, significant

RANGES_LISTED = 6

_ROWS = Text("{file}, rows {rows}", "{file}, filas {rows}")
_ROW = Text("{file}, row {rows}", "{file}, fila {rows}")
_MANY_ROWS = Text("{file}, {count} rows from {first} to {last}", "{file}, {count} filas entre la {first} y la {last}")
_FROM = Text("Source: {places}.", "Fuente: {places}.")
_MISSING = Badge(Text("Missing", "Falta"), "warning")

# A column is a field's name, or a function of the row.
Columns = Mapping[Text, str | Callable[[Any], Cell]]


def results_grid(
    subject: Subject, caption: Text, rows: Sequence[Any], columns: Columns, origin: PlanRow | None = None
) -> list[Grid]:
    """No table if there are no rows. `origin` explains rows that are parts of one result."""
    if not rows:
        return []
    cells = [
        [cell(getattr(row, column)) if isinstance(column, str) else column(row) for column in columns.values()]
        for row in rows
    ]
    return [Grid(caption, list(columns), cells, provenance(subject, [origin] if origin else rows))]


def recorded(table: str, *names: str) -> dict[Text, str | Callable[[Any], Cell]]:
    """Columns that repeat an input table's, under their declared labels."""
    return {heading(table, name): lambda row, name=name: as_recorded(table, name, row) for name in names}


def heading(table: str, name: str) -> Text:
    column = TABLES[table][name]
    unit = Text.verbatim(f" ({column.unit})" if column.unit else "")
    return capitalised(Text.verbatim("{label}{unit}").format(label=column.label, unit=unit))


def as_recorded(table: str, name: str, row: PlanRow) -> Cell:
    column, value = TABLES[table][name], getattr(row, name)
    if value is None:
        return _MISSING if isinstance(row, Entry) and name in row.missing else None
    return column.choice_label(value) if column.kind == "choice" else cell(value)


def cell(value: str | float | dt.date | None) -> Cell:
    if isinstance(value, int):
        return Number(value, 0)
    return significant(value) if isinstance(value, float) else value


def rounded(name: str, decimals: int) -> Callable[[Any], Cell]:
    return lambda row: None if (value := getattr(row, name)) is None else Number(value, decimals)


def with_aside(words: Text | str, aside: Text | str | None) -> Words:
    return Rich([Span(words), Span(" "), Span(aside, ("quiet",))]) if aside else words


def provenance(subject: Subject, rows: Sequence[PlanRow]) -> Words:
    used: dict[tuple[str, int], set[int]] = defaultdict(set)
    for source in (source for row in rows for source in row.sources):
        used[source.table, source.source_id].update(source.rows)
    places = []
    for (table, source_id), numbers in sorted(used.items()):
        source = subject.trace.sources.get(source_id)
        file = table if source is None else f"{source.file} [{source.sheet}]" if source.sheet else source.file
        places.append(_place(file, sorted(numbers)))
    spans = [Span(rows[0].explanation)]
    if places:
        joined = Text("; ".join(place.en for place in places), "; ".join(place.es for place in places))
        spans += [Span(" "), Span(_FROM.format(places=joined))]
    return Rich(spans)


def _place(file: str, rows: Sequence[int]) -> Text:
    ranges = row_ranges(rows)
    if len(ranges) > RANGES_LISTED:
        return _MANY_ROWS.format(file=file, count=len(rows), first=rows[0], last=rows[-1])
    return (_ROW if len(rows) == 1 else _ROWS).format(file=file, rows=ranges)


def row_ranges(rows: Iterable[int]) -> list[str]:
    """2, 3, 4 and 7 are `2–4` and `7`."""
    runs: list[tuple[int, int]] = []
    for row in rows:
        first = runs.pop()[0] if runs and runs[-1][1] == row - 1 else row
        runs.append((first, row))
    return [str(first) if first == last else f"{first}–{last}" for first, last in runs]
