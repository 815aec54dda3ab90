"""Matching names as people write them."""

import difflib
import re
import unicodedata
from collections.abc import Iterable, Mapping
from fnmatch import fnmatchcase
from functools import cache, lru_cache

from ..schema.columns import Table
from ..schema.tables import TABLES
from ..schema.text import fold

_FILLERS = {"de", "del", "la", "el", "los", "las", "of", "the"}
_YEAR = re.compile(r"[a-z]?(19|20)\d\d(\d\d){0,2}")


@lru_cache(maxsize=8192)
def name_key(name: str) -> str:
    """The same for `Densidad de la madera` and `densidad_madera`, or `D.A.P.` and `DAP`."""
    words = fold(name).split("_")
    return "".join([word for word in words if word not in _FILLERS] or words)


def nearest(name: str, known: Mapping[str, str], cutoff: float) -> str | None:
    """The value in `known` whose key most resembles `name`."""
    close = difflib.get_close_matches(name_key(name[:100]), known, n=1, cutoff=cutoff)
    return known[close[0]] if close else None


def matches(name: str, patterns: Iterable[str]) -> bool:
    """Whatever the case. Only `*` is special, since brackets are common in headers and file names."""

    def plain(text: str) -> str:
        return " ".join(unicodedata.normalize("NFC", text).casefold().split())

    return any(fnmatchcase(plain(name), re.sub(r"([?\[])", r"[\1]", plain(pattern))) for pattern in patterns)


def file_matches(name: str, patterns: Iterable[str]) -> bool:
    """A pattern may leave out `inputs/`, and a folder stands for all that is in it."""
    paths = [pattern.replace("\\", "/").removeprefix("./").rstrip("/") for pattern in patterns]
    return matches(name, (f"{start}{path}{end}" for path in paths for start in ("", "inputs/") for end in ("", "/*")))


@cache
def table_names() -> dict[str, str]:
    return {
        name_key(name): table.name
        for table in TABLES.values()
        for name in (table.name, table.label.en, table.label.es, *table.aliases)
    }


def table_named(name: str) -> Table | None:
    """The table that a file, folder or sheet is named for, alone or beside a year."""
    without_year = " ".join(word for word in fold(name).split("_") if not _YEAR.fullmatch(word))
    return TABLES.get(table_names().get(name_key(without_year), ""))
