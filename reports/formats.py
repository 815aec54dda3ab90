"""Numbers and dates as each language writes them."""

import datetime as dt
import math
from functools import cache, lru_cache

from babel import Locale
from babel.dates import format_date
from babel.numbers import NumberPattern, parse_pattern

from ..schema.text import Language, Text
from .document import Number

_LONG_DATE = Text("d MMMM y", "d 'de' MMMM 'de' y")
_MOST_DECIMALS = 12


@cache
def _locale(language: Language) -> Locale:
    return Locale.parse(language)


@cache
def _pattern(decimals: int) -> NumberPattern:
    return parse_pattern("#,##0." + "0" * decimals if decimals > 0 else "#,##0")


@lru_cache(maxsize=8192)
def write_number(number: Number, language: Language) -> str:
    if not math.isfinite(number.value):
        return "–"
    digits = _pattern(number.decimals).apply(abs(number.value), _locale(language))
    return f"−{digits}" if number.value < 0 and digits.strip("0.,") else digits


@lru_cache(maxsize=1024)
def write_date(day: dt.date, language: Language) -> str:
    return format_date(day, "d MMM y", _locale(language)).replace(" ", "\N{NO-BREAK SPACE}")


def figure(value: float, decimals: int = 1) -> Text:
    """A number for a gap in a sentence."""
    number = Number(value, decimals)
    return Text(write_number(number, "en"), write_number(number, "es"))


def long_date(day: dt.date) -> Text:
    """A date for a gap in a sentence."""
    return Text(format_date(day, _LONG_DATE.en, _locale("en")), format_date(day, _LONG_DATE.es, _locale("es")))


def significant(value: float, digits: int = 6, least_decimals: int = 0) -> Number:
    """With enough digits to repeat the arithmetic, and no trailing zeros."""
    if value == 0 or not math.isfinite(value):
        return Number(value, 0)
    decimals = min(max(digits - 1 - math.floor(math.log10(abs(value))), least_decimals), _MOST_DECIMALS)
    return Number(value, len(f"{value:.{decimals}f}".partition(".")[2].rstrip("0")))


def capitalised(text: Text) -> Text:
    return Text(text.en[:1].upper() + text.en[1:], text.es[:1].upper() + text.es[1:])
