"""Numbers as people write them."""

import math
import re
import unicodedata
from collections import Counter
from dataclasses import dataclass, field

import polars as pl

from ..schema.findings import Check
from ..schema.settings.reading import DecimalMark
from . import cell_problems as problems
from .dates import looks_like_date


def _grammar(decimal: str, thousands: str) -> str:
    """Thousands come in threes. Colombia marks millions with an apostrophe: 1'234.567,8."""
    groups = rf"(?:['’][0-9]{{3}})*(?:[{thousands}][0-9]{{3}})+|(?:[\s'’][0-9]{{3}})+"
    plain = rf"(?:[0-9]+(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+)(?:[eE][+-]?[0-9]+)?"
    return rf"[+-]?(?:[1-9][0-9]{{0,2}}(?:{groups})(?:[{decimal}][0-9]+)?|{plain})"


_GRAMMARS: dict[DecimalMark, str] = {".": _grammar(".", ","), ",": _grammar(",", ".")}
OTHER_MARK: dict[DecimalMark, DecimalMark] = {".": ",", ",": "."}

_DIGITS = r"[0-9.,]*[0-9](?:[\s'’][0-9]{3}[0-9.,]*)*(?:[eE][+-]?[0-9]+)?"
_NUMBER_AND_UNIT = re.compile(rf"([+-]?{_DIGITS}[.,]?)\s*([^\d\s.,].*)?")
_ANGLE = re.compile(
    r"(-?)(\d+(?:[.,]\d+)?)\s*[°o]?\s*(?:(\d+(?:[.,]\d+)?)\s*['’′]\s*(?:(\d+(?:[.,]\d+)?)\s*(?:\"|”|''|′′))?)?\s*([NSEWO]?)"
)
_EXAMPLES_KEPT = 1000


@dataclass
class Votes:
    """What a column's cells show of the convention that they are written in."""

    decisive: Counter[str] = field(default_factory=Counter)
    doubtful: list[str] = field(default_factory=list)
    """Cells that read differently under each convention."""

    @property
    def winner(self) -> str | None:
        return next((convention for convention, count in self.decisive.most_common(1) if count), None)

    def add(self, other: "Votes") -> None:
        self.decisive.update(other.decisive)
        self.doubtful += other.doubtful[: _EXAMPLES_KEPT - len(self.doubtful)]


def decimal_votes(texts: pl.Series) -> Votes:
    if texts.null_count() == len(texts):
        return Votes()
    marked = texts.rename("text").value_counts().filter(pl.col("text").str.contains("[.,]"))
    found = marked.with_columns(pl.col("text").str.extract_all(_DIGITS)).explode("text")
    point, comma = (pl.col("text").str.contains(f"^{grammar}$") for grammar in _GRAMMARS.values())
    decisive = {".": found.filter(point & ~comma)["count"].sum(), ",": found.filter(comma & ~point)["count"].sum()}
    doubtful = found.filter(point, comma, pl.col("text").str.contains("[.,]"))["text"].unique().sort()
    return Votes(Counter({mark: int(count) for mark, count in decisive.items()}), doubtful.to_list())


def plain_numbers(texts: pl.Series, mark: DecimalMark | None) -> pl.Series:
    """The quick way, for cells that hold only digits and the decimal mark. All others come back null."""
    text = pl.first().str
    digits = text.replace(",", ".", literal=True) if mark == "," else pl.first()
    number = digits.cast(pl.Float64, strict=False)
    is_plain = number.is_finite() if mark == "." else number.is_finite() & ~text.contains(".", literal=True)
    return texts.to_frame().lazy().select(pl.when(is_plain).then(number)).collect().to_series()


def parse_number(text: str, mark: DecimalMark | None) -> tuple[float, str | None] | Check:
    """The number and any unit written after it. With no `mark`, only a number that is the same under both."""
    text = unicodedata.normalize("NFKC", text).replace("−", "-")
    if looks_like_date(text):
        return problems.BECAME_DATE
    if not (parts := _NUMBER_AND_UNIT.fullmatch(text)):
        return problems.NOT_A_NUMBER
    digits, unit = parts.groups()
    readings = {
        each: float(re.sub(rf"[\s'’{OTHER_MARK[each]}]", "", digits).replace(",", "."))
        for each, grammar in _GRAMMARS.items()
        if re.fullmatch(grammar, digits)
    }
    if not readings or not all(map(math.isfinite, readings.values())):
        return problems.NOT_A_NUMBER
    if mark is None:
        return problems.AMBIGUOUS_NUMBER if len(set(readings.values())) > 1 else (readings.popitem()[1], unit)
    return (readings[mark], unit) if mark in readings else problems.OTHER_DECIMAL_MARK


def parse_angle(text: str, hemispheres: str) -> float | None:
    """Degrees, minutes and seconds, as in 4°35'56"N. `hemispheres` starts with the positive one."""
    parts = _ANGLE.fullmatch(text.replace("º", "°").replace("″", '"'))
    if not parts or not (parts[3] or parts[5]) or parts[5] not in hemispheres or (parts[1] and parts[5]):
        return None
    degrees, minutes, seconds = (float((part or "0").replace(",", ".")) for part in parts.groups()[1:4])
    if minutes >= 60 or seconds >= 60:
        return None
    negative = parts[1] or parts[5] not in ("", hemispheres[0])
    return (degrees + minutes / 60 + seconds / 3600) * (-1 if negative else 1)
