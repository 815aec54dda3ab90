"""The entries of reviews/<period>/log/. Each is written once, and names the hash of the one before."""

import datetime as dt
from typing import Literal

from pydantic import Field

from .model import Model
from .review import DiscrepancyKind, Draw


class LoggedDraw(Model):
    draw: Draw
    population: str
    """The file of each record's `id`, and a `digest` of its values then."""
    sample: str
    """The file of the drawn records' `id` and keys."""


class Difference(Model):
    kind: DiscrepancyKind
    table: str
    id: str
    """The record's id, in hexadecimal."""
    record: str
    column: str | None = None
    typed: str | None = None
    read: str | None = None


class Submission(Model):
    reviewer: str
    made_up: bool
    sheets: dict[str, str]
    """The SHA-256 of each sheet handed in."""
    not_on_forms: list[str]
    answers: dict[str, str]
    """For each table, the file of the answers that were new."""
    differences: list[Difference]
    explanations: dict[str, str]
    """By the discrepancy's reference."""
    failed: list[str]
    """Tables that went to a full review."""


class Entry(Model):
    format: Literal[1] = 1
    written_at: dt.datetime
    previous: str | None
    files: dict[str, str]
    """The SHA-256 of each file that belongs to the entry."""
    campaigns: list[str] = Field(default_factory=list)
    """Those whose records the entry's draws cover."""
    draws: list[LoggedDraw] = Field(default_factory=list)
    submission: Submission | None = None
