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

Tone = Literal["plain", "good", "warning", "bad"]
Style = Literal["strong", "emphasis", "code", "subscript", "superscript", "quiet"]


@dataclass(frozen=True)
class Span:
    """A run of words in one style."""

    words: Text | str
    styles: tuple[Style, ...] = ()
    target: str | None = None
    """The `anchor` that it leads to. It stays plain words if the report has no such anchor."""
    hint: Text | str | None = None
    """Shown under the pointer, on screen only."""


@dataclass(frozen=True)
class Rich:
    spans: Sequence[Span]


Words = Text | str | Rich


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
    items: Sequence["Words | Bullets"]
    """A list among the items belongs to the item before it."""
    first_number: int | None = None
    """Set for a numbered list."""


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
    total: Sequence[Cell] | None = None
    row_anchors: Sequence[Sequence[str]] = ()
    """For each row, the names by which spans lead to it."""


@dataclass(frozen=True)
class Chart:
    caption: Words
    draw: Callable[["Figure", Language], None]
    """Draws on an empty matplotlib figure as wide as the page; `charts.plot_area` gives it axes."""
    height_in: float = 3.0


@dataclass(frozen=True)
class Picture:
    caption: Words
    content: bytes
    """A PNG or JPEG."""


@dataclass(frozen=True)
class Listing:
    """Lines kept as typed."""

    text: str


@dataclass(frozen=True)
class Headline:
    """A few figures in large type, each with its label."""

    figures: Sequence[tuple[Words, Number]]


@dataclass(frozen=True)
class Working:
    """An equation with values put in, for one stratum, pool or year."""

    scope: Words
    values: Words
    result: Number
    anchor: str | None = None


@dataclass(frozen=True)
class Form:
    """One way in which an equation is written, and every use of it."""

    symbols: Words
    workings: Sequence[Working]


@dataclass(frozen=True)
class Equation:
    number: str
    title: Words
    reference: Words
    forms: Sequence[Form]
    legend: Words
    anchor: str


# A bare `Rich` leads into the block after it, and stays on its page.
Block = Rich | Paragraph | Bullets | Facts | Grid | Chart | Picture | Listing | Headline | Equation


@dataclass(frozen=True)
class Section:
    """One without blocks or subsections is left out of the report."""

    title: Words
    blocks: Sequence[Block] = ()
    subsections: Sequence["Section"] = ()
    anchor: str | None = None
    """A name of letters, digits and hyphens for spans to lead to."""


@dataclass(frozen=True)
class Document:
    first_page: Sequence[Block]
    sections: Sequence[Section]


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
