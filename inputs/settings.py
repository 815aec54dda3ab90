"""Read project.toml."""

import datetime as dt
import io
import re
import tomllib
import unicodedata
from collections.abc import Container, Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from ..schema.findings import SETTINGS_FILE, Finding, Refusal
from ..schema.settings import Settings
from ..schema.text import Language, fold
from ..schema.vocabulary import POOLS
from . import limits
from . import settings_problems as problems
from .dates import ORDERS, YEARS, parse_date
from .decoding import detect_encoding, plain_line_ends, utf8_chunks
from .toml_lines import KeyPath, dotted, key_lines, line_of

_SPANISH = re.compile(r"""^[^#\n]*\blanguage\s*=\s*["'“]?\s*es""", re.MULTILINE | re.IGNORECASE)
_OTHER_SPELLINGS = {fold(label.es): pool for pool, label in POOLS.items()} | {"espanol": "es", "english": "en"}

Located = tuple[KeyPath, Finding]


def read_settings(content: bytes) -> Settings:
    """Raises `Refusal` with every fault that it finds, each with its line and key."""
    try:
        text = _decode(content)
        document = _parse(text)
    except Refusal as refusal:
        raise Refusal(replace(finding, file=SETTINGS_FILE) for finding in refusal.findings) from None
    settings, faults = _validate(document)
    if settings:
        faults = list(_misread_values(document, settings.model_dump(), ())) or list(_contradictions(settings))
    if settings and not faults:
        return settings
    lines = key_lines(text)
    raise Refusal(
        replace(finding, file=SETTINGS_FILE, row=line_of(path, lines), column=dotted(path) or None)
        for path, finding in faults
    )


def settings_language(content: bytes) -> Language:
    """The language in which to report, even if the settings are refused."""
    try:
        return "es" if _SPANISH.search(_decode(content)) else "en"
    except Refusal:
        return "en"


def _decode(content: bytes) -> str:
    limits.SETTINGS_MB.enforce(len(content) / limits.MEGABYTE)
    stream = io.BytesIO(content)
    text = plain_line_ends(b"".join(utf8_chunks(stream, detect_encoding(stream)))).decode()
    # Text pasted from a web page or a word processor brings no-break spaces, which TOML does not take for spaces.
    return unicodedata.normalize("NFC", text).replace("\u00a0", " ").replace("\u200b", "")


def _parse(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise Refusal([problems.syntax_finding(error, text)]) from None


def _validate(document: dict[str, Any]) -> tuple[Settings | None, list[Located]]:
    try:
        return Settings.model_validate(document), []
    except ValidationError as failure:
        errors = [(_path_in(document, error), error) for error in failure.errors()]
    if [path for path, error in errors if _respell(document, path, error)]:
        return _validate(document)
    # A value that fits no member of a union has an error for each. The one that went deepest says the most.
    holders = {path[:end] for path, _ in errors for end in range(len(path))}
    best: dict[KeyPath, ErrorDetails] = {}
    for path, error in errors:
        if path not in holders and (path not in best or best[path]["type"].endswith("_type")):
            best[path] = error
    return None, [(path, problems.validation_finding(error, path)) for path, error in best.items()]


def _path_in(document: Any, error: ErrorDetails) -> KeyPath:
    """The error's place, without the names that pydantic adds for the members of a union."""
    path: list[str | int] = []
    for position, part in enumerate(error["loc"], 1):
        if part in _keys(document):
            document = document[part]
            path.append(part)
        elif error["type"] == "missing" and position == len(error["loc"]):
            path.append(part)
    return tuple(path)


def _keys(value: object) -> Container[object]:
    return value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()


def _respell(document: dict[str, Any], path: KeyPath, error: ErrorDetails) -> bool:
    """Mend a date or a keyword that is written another way but can only mean one thing."""
    written, meant = error["input"], None
    if not path or not isinstance(written, str):
        return False
    if error["type"].startswith("date"):
        reading = document.get("reading")
        order = reading.get("date_order") if isinstance(reading, dict) else None
        meant = date if isinstance(date := parse_date(written, order if order in ORDERS else None), dt.date) else None
    elif error["type"] == "literal_error" and (key := fold(written)):
        spellings = (key, _OTHER_SPELLINGS.get(key))
        meant = next((allowed for allowed in problems.allowed_values(error) if fold(allowed) in spellings), None)
    holder: Any = document
    for part in path[:-1]:
        holder = holder[part]
    if meant is None or meant == written or holder[path[-1]] != written:
        return False
    holder[path[-1]] = meant
    return True


def _misread_values(written: Any, read: Any, path: KeyPath) -> Iterator[Located]:
    """pydantic takes `true` for 1 and a number for seconds since 1970, and nobody means either."""
    if isinstance(written, dict) and isinstance(read, dict):
        for key in (key for key in written if key in read):
            yield from _misread_values(written[key], read[key], (*path, key))
    elif isinstance(written, list) and isinstance(read, list | tuple):
        for index, pair in enumerate(zip(written, read, strict=False)):
            yield from _misread_values(*pair, (*path, index))
    elif isinstance(written, bool) and not isinstance(read, bool):
        yield path, problems.invalid(written, problems.GIVE_NUMBER)
    elif isinstance(read, dt.date) and (isinstance(written, int | float) or read.year not in YEARS):
        yield path, problems.invalid(written, problems.GIVE_DATE)


def _contradictions(settings: Settings) -> Iterator[Located]:
    pools = settings.carbon.pools
    for pool in dict.fromkeys(pool for pool in pools if pools.count(pool) > 1):
        yield ("carbon", "pools"), problems.REPEATED_POOL.finding({"pool": pool})
    ids: dict[str, str] = {}
    for index, period in enumerate(settings.periods):
        if (key := period.id.strip().casefold()) in ids:
            yield ("periods", index, "id"), problems.REPEATED_PERIOD.finding({"other": ids[key]})
        ids.setdefault(key, period.id)
        if period.end <= period.start:
            yield ("periods", index, "end"), problems.BACKWARD_PERIOD.finding(dict(period))
    in_order = sorted(enumerate(settings.periods), key=lambda entry: entry[1].start)
    index, first = in_order[0]
    if first.start != settings.project.start_date:
        values = {"start": first.start, "expected": settings.project.start_date}
        yield ("periods", index, "start"), problems.FIRST_PERIOD.finding(values)
    for (_, earlier), (index, later) in pairwise(in_order):
        if later.start != earlier.day_after and earlier.end > earlier.start:
            check = problems.PERIOD_GAP if later.start > earlier.day_after else problems.PERIOD_OVERLAP
            values = {"other": earlier.id, "start": later.start, "expected": earlier.day_after}
            yield ("periods", index, "start"), check.finding(values)
