"""The state of the record review and the field re-measurement, as results.json gives it."""

import datetime as dt
from typing import Literal

from pydantic import Field

from .conditions import Condition
from .model import Model

DrawReason = Literal["first", "added", "edited", "replacement", "full", "plots"]
DiscrepancyKind = Literal["differs", "edited_after_draw", "withdrawn", "edited_after_review"]


class Draw(Model):
    table: str
    reason: DrawReason
    seed: str
    """Hexadecimal. It derives from the keys of the population, so nobody chooses it."""
    population: int
    size: int


class TableReview(Model):
    records: int
    """Those that this period uses and no earlier period's review covers."""
    sampled: int
    errors: int
    """Records found wrong. A later correction does not lower it."""
    error_pct: float
    """Of the records reviewed."""
    passed: bool
    reviewed: int
    interval_pct: tuple[float, float] | None
    """Exact (Clopper-Pearson) 95% interval of `error_pct`."""
    unfilled: int
    to_draw: int
    """How many more `review sample` would draw now."""
    full_review: bool
    """Over 10% were wrong, so every record must be read."""
    open_discrepancies: int
    edited: int
    """Records whose values changed after they were drawn from."""
    withdrawn: int
    """Records that were drawn from and no longer exist under their key."""


class Discrepancy(Model):
    reference: str
    """Changes with the record's value, so an explanation holds only for the value that it explained."""
    kind: DiscrepancyKind
    table: str
    record: str
    column: str | None
    typed: str | None
    """In the records when the discrepancy was found."""
    read: str | None
    """By the reviewer, on the form."""
    now: str | None
    status: Literal["open", "corrected", "explained"]
    explanation: str | None


class Reviewer(Model):
    name: str
    date: dt.date
    records: int
    """Answers that this submission added or changed."""
    made_up: bool


class Deviation(Model):
    record: str
    column: str
    """`tree` for a live stem that only one crew recorded."""
    first: str | None
    control: str | None


class Remeasurement(Model):
    """One campaign against the control crew's measurements (ruling Q3)."""

    campaign: str
    plots: int
    plots_needed: int
    plots_remeasured: int
    drawn_plots: list[str]
    """Empty if the holder chose the plots."""
    missing_plots: list[str]
    """Drawn, and not yet measured again."""
    measurements: int
    errors: int
    error_pct: float
    repeat_sampling: bool
    passed: bool
    deviations: list[Deviation]
    """The first 1,000."""


class ReviewState(Model):
    tables: dict[str, TableReview] = Field(default_factory=dict)
    earlier_reviews: dict[str, bool] = Field(default_factory=dict)
    """The earlier periods whose reviews cover some of this period's records, and whether each is finished."""
    draws: list[Draw] = Field(default_factory=list)
    reviewers: list[Reviewer] = Field(default_factory=list)
    discrepancies: list[Discrepancy] = Field(default_factory=list)
    not_on_forms: list[str] = Field(default_factory=list)
    """Columns left out of the comparison, now or in any submission."""
    made_up: bool = False
    """The demo generated some answers: no person read those forms."""
    remeasurements: list[Remeasurement] = Field(default_factory=list)
    conditions: list[Condition] = Field(default_factory=list)
