"""What a header says: which column, in which unit, and measured how."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import IntEnum

from ..schema.columns import Column, Table
from ..schema.settings.reading import MEASURED, Measure
from .names import name_key
from .units import declared_unit, is_unit, unit_key

_MEASURE_NAMES: dict[Measure, tuple[str, ...]] = {
    "girth": ("CAP", "GBH", "CBH", "girth", "circumference", "circunferencia", "perímetro",
              "circunferencia a la altura del pecho"),
    "radius": ("radius", "radio", "plot radius", "radio de la parcela"),
    "range": ("depth", "profundidad", "prof", "depth range", "intervalo de profundidad", "rango de profundidad"),
}  # fmt: skip
_LONG_NAMES = {"dbh_cm": ("diámetro a la altura del pecho", "diameter at breast height", "diámetro normal")}
_ID_WORDS = ("id", "no", "n", "nro", "num", "número", "number", "código", "cod", "code", "nombre", "name")

_BRACKETED = re.compile(r"(.*?)[(\[]([^()\[\]]*)[)\]](.*)", re.DOTALL)
_WORD_START = re.compile(r"(?<=[\s_,./-])(?=[^\s_,./-])|(?=%)|(?<=%)|(?<=[a-z])(?=[A-Z])")
_STEM_NUMBER = re.compile(r"(?:(?:fuste|tallo|stem)(\d\d?)(\D+)|(\D+?)(fuste|tallo|stem)?(\d\d?))")
_LONGEST_HEADER = 120


class Fit(IntEnum):
    """When two headers give one column, the better fit is read and the other is reported as unknown."""

    LOOSE = 1
    EXACT = 2


@dataclass(frozen=True)
class Meaning:
    column: Column
    fit: Fit = Fit.EXACT
    unit: str | None = None
    """What the header adds to the name: for a number, its unit."""
    named_unit: str | None = None
    """The unit that ends a declared name, as in `dbh_cm`."""
    measure: Measure | None = None
    stem: int | None = None
    says_stem: bool = False


class Vocabulary:
    """Every way to name a table's columns."""

    def __init__(self, table: Table) -> None:
        self._meanings: dict[str, Meaning] = {}
        self.spellings: dict[str, str] = {}
        for name, meaning in _names(table):
            if (key := name_key(name)) not in self._meanings:
                self._meanings[key] = meaning
                if meaning.fit == Fit.EXACT:
                    self.spellings[key] = name

    def meaning(self, header: str) -> Meaning | None:
        if len(header) > _LONGEST_HEADER or not any(letter.isalpha() for letter in header):
            return None
        header = unicodedata.normalize("NFKC", header)
        if bracketed := _BRACKETED.fullmatch(header):
            before, inside, after = bracketed.groups()
            if (named := self._named(f"{before} {after}")) and (unit := inside.strip()):
                fit = named.fit if named.column.kind == "number" else Fit.LOOSE
                return replace(named, unit=unit, fit=fit)
        # `%` is not part of a name's key, so a header with one is first tried as a name and a unit.
        if "%" in header:
            return self._with_bare_unit(header) or self._named(header)
        return self._named(header) or self._with_bare_unit(header)

    def _named(self, name: str) -> Meaning | None:
        key = name_key(name)
        if key in self._meanings:
            return self._meanings[key]
        # `DAP 1.3` gives the height of the measurement, not a stem.
        if (numbered := _STEM_NUMBER.fullmatch(key)) and not re.search(r"\d[.,]\d", name):
            first_number, name_after, name_before, stem_word, last_number = numbered.groups()
            meaning = self._meanings.get(name_after or name_before)
            if meaning and meaning.column.name == "dbh_cm":
                return replace(
                    meaning, stem=int(first_number or last_number), says_stem=bool(first_number or stem_word)
                )
        return None

    def _with_bare_unit(self, header: str) -> Meaning | None:
        """As in `dbh_mm`, `DAP en mm` and `% de carbono`."""
        for split in reversed([found.start() for found in _WORD_START.finditer(header)]):
            start, end = header[:split], header[split:]
            for name, unit in ((start, end), (end, start)):
                if (named := self._named(name)) and named.column.kind == "number" and is_unit(unit):
                    return replace(named, unit=unit.strip(" _,./-"))
        return None


def _names(table: Table) -> Iterator[tuple[str, Meaning]]:
    """Where two columns share a name, the one yielded first keeps it."""
    for column in table.columns:
        yield column.name, Meaning(column, named_unit=column.unit if _without_unit(column) else None)
    for column in table.columns:
        for name in (*_spoken(column), *_LONG_NAMES.get(column.name, ())):
            yield name, Meaning(column)
    for column in table.columns:
        if bare := _without_unit(column):
            yield bare, Meaning(column)
        for measure, names in _MEASURE_NAMES.items():
            # A tree's `radius` may as well be its crown's, so only a mapping takes it for its subplot's.
            if column.name in MEASURED[measure] and column.name not in ("sampled_m2", "bottom_cm"):
                fit = Fit.EXACT if measure == "girth" else Fit.LOOSE
                yield from ((name, Meaning(column, fit, measure=measure)) for name in names)
        if column.kind == "text" and (column.name in table.key or column.refers_to):
            for name in (column.name, column.label.es):
                for word in _ID_WORDS:
                    yield from ((each, Meaning(column, Fit.LOOSE)) for each in (f"{word} {name}", f"{name} {word}"))


def _spoken(column: Column) -> tuple[str, ...]:
    return (column.label.en, column.label.es, *column.aliases)


def _without_unit(column: Column) -> str | None:
    words, unit = column.name.split("_"), unit_key(declared_unit(column) or "none")
    return next(("_".join(words[:end]) for end in range(1, len(words)) if "".join(words[end:]) == unit), None)


_VOCABULARIES: dict[tuple[str, ...], Vocabulary] = {}


def vocabulary(table: Table) -> Vocabulary:
    key = (table.name, *map(repr, table.columns))
    return _VOCABULARIES.get(key) or _VOCABULARIES.setdefault(key, Vocabulary(table))
