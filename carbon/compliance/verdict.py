"""What the data say about one item of the checklist, and the words that such verdicts share."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from ...schema.text import Text

NAMES_LISTED = 6

_AND_MORE = Text("{names} and {count} more", "{names} y {count} más")


@dataclass(frozen=True)
class Verdict:
    state: Literal["met", "failed", "doubted", "open"]
    """`doubted` fails the condition until a declaration explains it; `failed` is proof (ruling P1)."""
    detail: Text


def sentences(*parts: Text | None) -> Text:
    said = [part for part in parts if part is not None]
    return Text(" ".join(part.en for part in said), " ".join(part.es for part in said))


def some_of(names: Iterable[object]) -> Text:
    """The first few names, each once, and how many more there are."""
    distinct = list(dict.fromkeys(names))
    first = Text.verbatim("{names}").format(names=distinct[:NAMES_LISTED])
    rest = len(distinct) - NAMES_LISTED
    return _AND_MORE.format(names=first, count=rest) if rest > 0 else first


def naming(phrase: Text, names: Sequence[object]) -> Text | None:
    """The phrase with its `{names}` filled; None if there is nothing to name."""
    return phrase.format(names=some_of(names)) if names else None


def met_unless(summary: Text, *gaps: Text | None) -> Verdict:
    """Records that fall short leave an item open: what they lack may be documented elsewhere."""
    return Verdict("open" if any(gaps) else "met", sentences(summary, *gaps))
