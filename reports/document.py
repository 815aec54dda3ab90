"""The report's content model. HTML and PDF are both rendered from it, so they cannot disagree.

Every string here is plain text. A `Text` is translated, and a `str` is a user's own words, shown as typed.
"""

import datetime as dt
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

import polars as pl

from ..schema.results import Results
from ..schema.settings import Settings
from ..schema.text import Language, Text
from ..schema.trace import Trace

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Words = Text | str
Tone = Literal["plain", "good", "warning", "bad"]


@dataclass(frozen=True)
class Number:
    """Written with the language's decimal and thousands marks."""

    value: float
    decimals: int = 1


@dataclass(frozen=True)
class Badge:
    words: Words
    tone: Tone


Cell = Words | Number | Badge | dt.date | None


@dataclass(frozen=True)
class Paragraph:
    words: Words
    tone: Tone = "plain"


@dataclass(frozen=True)
class Bullets:
    items: Sequence[Words]


@dataclass(frozen=True)
class Facts:
    """Labels, each with its value."""

    rows: Sequence[tuple[Words, Cell]]


@dataclass(frozen=True)
class Grid:
    """A table. Keep it to about seven columns, so that it fits a portrait page."""

    caption: Words
    headers: Sequence[Words]
    rows: Sequence[Sequence[Cell]]
    note: Words | None = None


@dataclass(frozen=True)
class Chart:
    caption: Words
    draw: Callable[["Figure", Language], None]
    """Draws on an empty matplotlib figure as wide as the page."""
    height_in: float = 3.0


Block = Paragraph | Bullets | Facts | Grid | Chart


@dataclass(frozen=True)
class Section:
    """One without blocks or subsections is left out of the report."""

    title: Words
    blocks: Sequence[Block] = ()
    subsections: Sequence["Section"] = ()


@dataclass(frozen=True)
class Subject:
    """All that a report may speak of."""

    settings: Settings
    results: Results
    trace: Trace
    tables: Mapping[str, pl.DataFrame]
    """As `PeriodData.tables`."""
    attachments: Mapping[str, bytes] = field(default_factory=dict)
    """Files by name: the holder's text, logo and templates, and what the maps step drew."""
