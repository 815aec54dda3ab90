"""The report's words in one language, ready to be written in either format."""

import datetime as dt
import re
from collections.abc import Container, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from ..schema.text import Language, Text
from .document import Badge, Cell, Number, Rich, Span, Style, Tone
from .formats import write_date, write_number

# Control and direction codes could hide or reorder what a verifier reads.
_UNPRINTABLE = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
# How the program's own phrases mark a table, setting or command.
_NAME_IN_BACKTICKS = re.compile(r"`([^`\n]{1,80})`")


class Run(NamedTuple):
    text: str
    styles: tuple[Style, ...] = ()
    target: str | None = None
    hint: str | None = None


@dataclass(frozen=True)
class Line:
    runs: tuple[Run, ...]
    badge: Tone | None = None

    def __str__(self) -> str:
        return "".join(run.text for run in self.runs)


def printable(text: str) -> str:
    return _UNPRINTABLE.sub("\N{REPLACEMENT CHARACTER}", text.replace("\r\n", "\n"))


def line_of(cell: Cell, language: Language, anchors: Container[str] = ()) -> Line:
    def say(words: Text | str) -> str:
        return printable(words if isinstance(words, str) else words.of(language))

    def runs(span: Span) -> Iterator[Run]:
        target = span.target if span.target and span.target in anchors else None
        hint = say(span.hint) if span.hint else None
        parts = _NAME_IN_BACKTICKS.split(say(span.words)) if isinstance(span.words, Text) else [say(span.words)]
        for position, part in enumerate(parts):
            if part:
                yield Run(part, (*span.styles, "code") if position % 2 else span.styles, target, hint)

    match cell:
        case None:
            return Line(())
        case Number():
            return Line((Run(write_number(cell, language)),))
        case dt.date():
            return Line((Run(write_date(cell, language)),))
        case Badge():
            return Line(line_of(cell.words, language).runs, cell.tone)
        case Rich():
            return Line(tuple(run for span in cell.spans for run in runs(span)))
    return Line(tuple(runs(Span(cell))))
