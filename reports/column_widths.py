"""Shares a page's width among a table's columns, so that none is clipped. Lengths are in ems."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from .lines import Line

PAGE_EM = 56.0
PADDING_EM = 1.0
# A longer word, such as a path, is broken rather than given a column of its length.
LONGEST_WORD_EM = 13.0
# However long its text, a column claims no more than this when the spare width is shared.
_WIDEST_CLAIM_EM = 60.0
_SMALLEST_TYPE = 0.72

_BREAKS = re.compile(r"(?<!\bt)[ \n\t]+")
_WIDE_LETTERS = re.compile(r"[A-ZÁÉÍÓÚÑmw%@=+×−\u2e80-\uffff]")


@dataclass(frozen=True)
class Fit:
    shares: list[float]
    type_scale: float
    """Below 1 where the columns fit only in smaller type."""
    comfortable_em: float
    """The least width at which it still reads as a table."""


def width_em(text: str) -> float:
    return 0.465 * len(text) + 0.27 * len(_WIDE_LETTERS.findall(text))


def _extent(line: Line, weight: float = 1.0) -> tuple[float, float]:
    """Its longest word, and its whole length."""
    text = str(line)
    if line.badge:
        length = 1.1 * width_em(text) + 1.0
        return min(length, LONGEST_WORD_EM), length
    if any("code" in run.styles for run in line.runs):
        weight *= 1.08
    return min(weight * width_em(max(_BREAKS.split(text), key=len)), LONGEST_WORD_EM), weight * width_em(text)


def _between(narrow: Sequence[float], wide: Sequence[float]) -> list[float]:
    """The widths part of the way from one set to the other that fill the page."""
    part = (PAGE_EM - sum(narrow)) / (sum(wide) - sum(narrow))
    return [low + part * (high - low) for low, high in zip(narrow, wide, strict=True)]


def fit_columns(headers: Sequence[Line], rows: Sequence[Sequence[Line]]) -> Fit:
    """As a browser does: each column gets its longest word, and the rest goes to those with most to wrap."""
    least, most, usual = [], [], []
    for header, *cells in zip(headers, *rows, strict=True):
        header_word, header_length = _extent(header, 1.1)
        measured = {cell: _extent(cell) for cell in set(cells)}
        extents = [measured[cell] for cell in cells] or [(0.0, 0.0)]
        length = max(length for _, length in extents)
        # A short phrase reads better whole.
        phrase = max(min(length, 6.0), min(header_length / 2, 5.0))
        least.append(max(header_word, *(word for word, _ in extents), phrase) + PADDING_EM)
        most.append(max(least[-1], min(max(length, 0.6 * header_length), _WIDEST_CLAIM_EM) + PADDING_EM))
        # One long cell among short ones should wrap, not widen its column.
        typical = math.sqrt(sum(min(length, _WIDEST_CLAIM_EM) ** 2 for _, length in extents) / len(extents))
        usual.append(min(most[-1], max(least[-1], 1.15 * typical + PADDING_EM)))
    spare, wanted = PAGE_EM - sum(least), sum(most) - sum(least)
    if spare <= 0:
        widths = least
    elif wanted <= spare:
        widths = [width + (spare - wanted) / len(most) for width in most]
    else:
        widths = _between(usual, most) if sum(usual) < PAGE_EM else _between(least, usual)
    return Fit(
        shares=[round(width / sum(widths), 4) for width in widths],
        type_scale=round(max(min(1.0, PAGE_EM / sum(least)), _SMALLEST_TYPE), 2),
        comfortable_em=sum(max(low, min(high, 12.0)) for low, high in zip(least, most, strict=True)),
    )
