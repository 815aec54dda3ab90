"""Dates as people and spreadsheets write them."""

import datetime as dt
import re
import unicodedata

from ..schema.findings import Check
from ..schema.settings.reading import DateOrder
from ..schema.text import fold
from . import cell_problems as problems

ORDERS: tuple[DateOrder, ...] = ("day_first", "month_first")
YEARS = range(1700, 2201)

# A spreadsheet counts days from here. Smaller counts than these are more likely years or slips than dates.
_SERIAL_ZERO = dt.date(1899, 12, 30)
_SERIALS = range(10_000, 80_000)

_MONTH_NAMES = (
    "enero january", "febrero february", "marzo march", "abril april", "mayo may", "junio june", "julio july",
    "agosto august", "septiembre setiembre september", "octubre october", "noviembre november", "diciembre december",
)  # fmt: skip
_MONTHS = {
    spelling: number
    for number, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for spelling in (name, name[:3], name[:4])
}
_WEEKDAYS = (
    "lunes martes miercoles jueves viernes sabado domingo monday tuesday wednesday thursday friday saturday sunday"
)
_FILLERS = {"de", "del", "of", *_WEEKDAYS.split()}

_TIME = re.compile(
    r"(?:T|,?\s+)\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?\s*(?:[ap]\.?\s?m\.?)?\s*(?:Z|UTC|[+-]\d\d(?::?\d\d)?)?$",
    re.IGNORECASE,
)
_SERIAL = re.compile(r"([0-9]{5})(?:[.,][0-9]+)?")
_COMPACT = re.compile(r"([0-9]{4})([0-9]{2})([0-9]{2})")
_THREE_NUMBERS = re.compile(r"([0-9]{1,4})\s*([-/. ])\s*([0-9]{1,2})\s*\2\s*([0-9]{1,4})")
_WORD = re.compile(r"([0-9]{1,9})(?:st|nd|rd|th|ro|o(?![a-z]))?|([^\W\d_]+)")


def parse_date(text: str, order: DateOrder | None) -> dt.date | Check:
    """The day as written, whatever time follows it. With no `order`, only a date that can be read one way."""
    readings = date_readings(text)
    if not readings:
        return problems.NOT_A_DATE
    if order is None:
        return problems.AMBIGUOUS_DATE if len(set(readings.values())) > 1 else readings.popitem()[1]
    return readings.get(order, problems.OTHER_DATE_ORDER)


def date_readings(text: str) -> dict[DateOrder, dt.date]:
    """The date under each order in which it is one."""
    text = _TIME.sub("", unicodedata.normalize("NFKC", text[:80]).strip())
    if serial := _SERIAL.fullmatch(text):
        days = int(serial[1])
        return dict.fromkeys(ORDERS, _SERIAL_ZERO + dt.timedelta(days)) if days in _SERIALS else {}
    if compact := _COMPACT.fullmatch(text):
        return _in_any_order(_date(*compact.groups()))
    if numbers := _THREE_NUMBERS.fullmatch(text):
        first, _, second, third = numbers.groups()
        if len(first) == 4:
            return _in_any_order(_date(first, second, third))
        dates = (_date(third, second, first), _date(third, first, second))
        return {order: date for order, date in zip(ORDERS, dates, strict=True) if date}
    digits, words = _digits_and_words(text)
    if len(digits) != 2 or len(words) != 1 or words[0] not in _MONTHS:
        return {}
    year, day = digits if len(digits[0]) == 4 else reversed(digits)
    return _in_any_order(_date(year, str(_MONTHS[words[0]]), day))


def looks_like_date(text: str) -> bool:
    """A whole date, or the `12-may` that a spreadsheet makes of 12.5."""
    digits, words = _digits_and_words(text[:80])
    if len(digits) == 1 and len(words) == 1:
        return words[0] in _MONTHS
    return len(digits) >= 2 and not _SERIAL.fullmatch(text) and " " not in text[:6] and bool(date_readings(text))


def _digits_and_words(text: str) -> tuple[list[str], list[str]]:
    found = _WORD.findall(fold(text))
    return [digits for digits, _ in found if digits], [word for _, word in found if word and word not in _FILLERS]


def _in_any_order(date: dt.date | None) -> dict[DateOrder, dt.date]:
    return dict.fromkeys(ORDERS, date) if date else {}


def _date(year: str, month: str, day: str) -> dt.date | None:
    # Two digits are read as POSIX reads them: 69 is 1969 and 68 is 2068.
    number = int(year) + ((1900 if int(year) >= 69 else 2000) if len(year) == 2 else 0)
    try:
        return dt.date(number, int(month), int(day)) if number in YEARS else None
    except ValueError:
        return None
