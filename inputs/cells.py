"""One column of cells to typed values.

polars takes the plain cells. Python takes the rest, once for each distinct spelling.
"""

import datetime as dt
import math
import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass

import polars as pl

from ..schema.columns import Column
from ..schema.findings import Check
from ..schema.settings.reading import DateOrder, DecimalMark, Dialect
from ..schema.text import Text, fold
from . import cell_problems as problems
from . import units
from .conventions import Conventions
from .dates import parse_date
from .grid import SIGNIFICANT_DIGITS, Cells, rounded
from .layout import Binding
from .numbers import parse_angle, parse_number, plain_numbers

_BLANK_SIGNS = frozenset({"", "-", "--", "---", "–", "—", "n/a", "n.a.", "n/d", "n.d.", "s/d", "s.d.", "<na>"})
# A stratum or a plot may really be called NA, so these are not blank where they name something.
_BLANK_WORDS = frozenset({"na", "nd", "nan", "null", "sin dato", "sin datos", "no aplica"})
_INVISIBLE = re.compile("[\u00ad\u200b\u200e\u200f\u2060\ufeff]")
_SPACES = re.compile(r"(?:[^\S\n]|[\x00-\x08\x0e-\x1f\x7f-\x9f])+")
_MAY_NEED_TIDYING = r"^[ #]| $|  |[^ -~]|^Err:"
_BOOLEANS = {
    **dict.fromkeys(("true", "verdadero", "yes", "si", "y", "s", "x", "1"), True),
    **dict.fromkeys(("false", "falso", "no", "n", "0"), False),
}
# Measurements that rows can share, as the stems of a tree share its height.
_MAY_BE_MERGED = {"height_m", "commercial_height_m", "wood_density", "sampled_m2", "length_m", "latitude", "longitude"}
_HEMISPHERES = {"latitude": "NS", "longitude": "EWO"}
# The serial numbers of the years 2000 to 2050, in a column whose real values stay far below them.
_RECENT_SERIALS = (36_526, 55_153)
_FAR_BELOW_SERIALS = 5000

Outcome = str | float | bool | dt.date | Check | None


@dataclass(frozen=True)
class Parsed:
    values: pl.Series
    problems: pl.Series | None = None
    """The code of each unreadable cell's problem, if any cell has one."""

    def failing(self, where: pl.Series, code: str | pl.Series) -> "Parsed":
        if not where.any():
            return self
        where, earlier = where.fill_null(False), pl.lit(self.problems, pl.String)
        codes = pl.select(pl.when(where).then(pl.lit(code)).otherwise(earlier)).to_series()
        return Parsed(pl.select(pl.when(~where).then(self.values)).to_series(), codes)

    def with_default(self, column: Column) -> pl.Series:
        """A blank takes the default; an unreadable cell stays null."""
        if column.default is None:
            return self.values
        filled = self.values.fill_null(column.default)
        return filled if self.problems is None else pl.select(pl.when(self.problems.is_null()).then(filled)).to_series()


def parse_texts(values: pl.Series, binding: Binding, reading: Dialect) -> tuple[pl.Series, pl.Series]:
    """Texts read as a file's column would be: the values, and which were unreadable."""
    column, texts = binding.column, values.cast(pl.String)
    conventions = Conventions([binding], reading, lambda: iter([[texts]]), ",")
    parsed = parse_cells(Cells(texts), binding, conventions, reading)
    unreadable = texts.is_null() & False if parsed.problems is None else parsed.problems.is_not_null()
    return parsed.with_default(column).rename(values.name), unreadable.rename(values.name)


def parse_cells(cells: Cells, binding: Binding, conventions: Conventions, dialect: Dialect) -> Parsed:
    column, blanks = binding.column, blank_spellings(dialect)
    match column.kind:
        case "number" | "integer":
            parsed = _numbers(cells, binding, conventions.of(binding, cells.written), dialect)
        case "date":
            parsed = _dates(cells.shown, column, conventions.of(binding, cells.written), blanks)
        case "text":
            names_something = bool(column.refers_to) or (column.required and column.name not in ("source", "reason"))
            parsed = _texts(cells.shown, blanks - _BLANK_WORDS if names_something else blanks)
        case _:
            parsed = _choices(cells.shown, column, blanks)
    if cells.flag is None:
        return parsed
    return parsed.failing(cells.flag.is_not_null() & ~cells.flag.is_in(_harmless_flags(column)), cells.flag)


def blank_spellings(dialect: Dialect) -> frozenset[str]:
    return _BLANK_SIGNS | _BLANK_WORDS | {tidy(blank).casefold() for blank in dialect.blanks}


def choices_of(column: Column) -> list[Text]:
    if column.kind == "boolean":
        return [Text("yes", "sí"), Text("no", "no")]
    return [Text(value, column.choice_label(value).es) for value in column.choices]


def tidy(text: str) -> str:
    """Without stray spaces or invisible characters, and with each accent stored one way."""
    lines = _INVISIBLE.sub("", unicodedata.normalize("NFC", text)).replace("\r\n", "\n").replace("\r", "\n")
    return "\n".join(line.strip() for line in _SPACES.sub(" ", lines).split("\n")).strip()


def _harmless_flags(column: Column) -> list[str]:
    is_number = column.kind in ("number", "integer")
    is_identifier = column.name in ("plot", "tree", "stem", "core", "quadrat", "transect", "piece", "size_class")
    return [
        *([] if is_number or is_identifier else [problems.BECAME_DATE.code]),
        *([] if is_number and column.name not in _MAY_BE_MERGED else [problems.MERGED_NUMBER.code]),
    ]


def _outcome(text: str, blanks: frozenset[str], read: Callable[[str], Outcome]) -> Outcome:
    text = tidy(text)
    if text.casefold() in blanks:
        return None
    return problems.FORMULA_ERROR if re.match(problems.SPREADSHEET_ERROR, text) else read(text)


def _spread(texts: pl.Series, outcomes: dict[str, Outcome], dtype: pl.DataType, others: pl.Series | None) -> Parsed:
    """Give each cell the outcome of its spelling, or its value in `others` if it has none."""
    spellings = pl.Series(list(outcomes), dtype=pl.String)
    values = pl.Series([None if isinstance(each, Check) else each for each in outcomes.values()], dtype=dtype)
    typed = texts.replace_strict(spellings, values, default=others, return_dtype=dtype)
    codes = {text: each.code for text, each in outcomes.items() if isinstance(each, Check)}
    return Parsed(typed, texts.replace_strict(codes, default=None, return_dtype=pl.String) if codes else None)


def _distinct(texts: pl.Series) -> pl.Series:
    return texts.unique().drop_nulls()


def _texts(texts: pl.Series, blanks: frozenset[str]) -> Parsed:
    distinct = _distinct(texts)
    odd = distinct.filter(distinct.str.contains(_MAY_NEED_TIDYING) | distinct.str.to_lowercase().is_in(list(blanks)))
    changed = {text: outcome for text in odd if (outcome := _outcome(text, blanks, str)) != text}
    return _spread(texts, changed, pl.String(), texts) if changed else Parsed(texts)


def _choices(texts: pl.Series, column: Column, blanks: frozenset[str]) -> Parsed:
    known: dict[str, Outcome] = {
        fold(spelling): value for value, others in column.choices.items() for spelling in (*others, value)
    } or dict(_BOOLEANS)
    outcomes = {
        text: _outcome(text, blanks - known.keys(), lambda text: known.get(fold(text), problems.NOT_A_CHOICE))
        for text in _distinct(texts)
    }
    if column.kind == "choice" and all(text == outcome for text, outcome in outcomes.items()):
        return Parsed(texts)
    return _spread(texts, outcomes, column.dtype, None)


def _dates(texts: pl.Series, column: Column, order: DateOrder | None, blanks: frozenset[str]) -> Parsed:
    def read(text: str) -> Outcome:
        # Darwin Core writes a visit of several days as start/end. It is dated by its start.
        is_interval = "eventDate" in column.aliases and re.match(r"\d{4}-\d\d-\d\d[^/]*/", text)
        return parse_date(text.partition("/")[0] if is_interval else text, order)

    return _spread(texts, {text: _outcome(text, blanks, read) for text in _distinct(texts)}, pl.Date(), None)


def _numbers(cells: Cells, binding: Binding, mark: DecimalMark | None, dialect: Dialect) -> Parsed:
    column = binding.column
    parsed = _as_written(cells, binding, mark, dialect)
    if (column.maximum or math.inf) / binding.factor <= _FAR_BELOW_SERIALS and _largest(
        parsed.values
    ) >= _RECENT_SERIALS[0]:
        is_serial = parsed.values.is_between(*_RECENT_SERIALS) & (parsed.values % 1 == 0)
        parsed = parsed.failing(is_serial, problems.BECAME_DATE.code)
    values = parsed.values if binding.factor == 1 else parsed.values * binding.factor
    if binding.measure == "girth":
        values = values / math.pi
    elif binding.measure == "radius":
        values = math.pi * values * values.abs()
    is_short = cells.number is None and _largest(cells.shown.str.len_bytes()) <= SIGNIFICANT_DIGITS
    if values is not parsed.values or not is_short:
        values = rounded(values)
    parsed = Parsed(values + 0.0, parsed.problems).failing(~values.is_finite(), problems.NOT_A_NUMBER.code)
    if column.kind == "number":
        return parsed
    parsed = parsed.failing((parsed.values % 1 != 0) | (parsed.values.abs() > 2**53), problems.NOT_WHOLE.code)
    return Parsed(parsed.values.cast(pl.Int64), parsed.problems)


def _largest(values: pl.Series) -> float:
    largest = values.max()
    return largest if isinstance(largest, int | float) else 0


def _as_written(cells: Cells, binding: Binding, mark: DecimalMark | None, dialect: Dialect) -> Parsed:
    """In the unit of the column's header."""
    texts, blanks = cells.written, blank_spellings(dialect)
    parsed = Parsed(texts.cast(pl.Float64) if cells.text is None else plain_numbers(texts, mark))
    if parsed.values.null_count() > texts.null_count():
        outcomes = {
            text: _outcome(text, blanks, lambda text: _number(text, binding, mark))
            for text in _distinct(texts.filter(parsed.values.is_null()))
        }
        if any(outcome is not None for outcome in outcomes.values()):
            parsed = _spread(texts, outcomes, pl.Float64(), parsed.values)
    if cells.number is not None:
        parsed = Parsed(cells.number.fill_null(parsed.values), parsed.problems)
        if cells.text is not None and (shows_percent := cells.text.str.ends_with("%") & texts.is_null()).any():
            scale = _in_header_unit("%", binding)
            scaled = pl.select(pl.when(shows_percent).then(parsed.values * (scale or 1)).otherwise(parsed.values))
            parsed = Parsed(scaled.to_series(), parsed.problems)
            parsed = parsed.failing(shows_percent & (scale is None), problems.NOT_A_NUMBER.code)
    if codes := [number[0] for blank in dialect.blanks if not isinstance(number := parse_number(blank, None), Check)]:
        return Parsed(parsed.values.set(parsed.values.is_in(codes).fill_null(False), None), parsed.problems)
    return parsed


def _number(text: str, binding: Binding, mark: DecimalMark | None) -> Outcome:
    hemispheres = _HEMISPHERES.get(binding.column.name)
    if hemispheres and (angle := parse_angle(text, hemispheres)) is not None:
        return angle
    number = parse_number(text, mark)
    if isinstance(number, Check):
        return number
    value, unit = number
    scale = _in_header_unit(unit, binding) if unit else 1
    return problems.NOT_A_NUMBER if scale is None else float(f"{value * scale:.{SIGNIFICANT_DIGITS}g}")


def _in_header_unit(unit: str, binding: Binding) -> float | None:
    """For a cell that carries its own unit, as `12 cm` and `8.5%` do."""
    if binding.target_unit is None:
        return 1 if unit == "%" else None
    # 12" is inches and 12? is a doubt: neither may pass for a bare number or for degrees.
    factor = units.factor(unit, binding.target_unit) if re.fullmatch(r"[\w%°/ .-]+", unit) else None
    return factor and factor / binding.factor
