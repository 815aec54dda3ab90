"""What `landmrv status` answers."""

import datetime as dt
from typing import Literal

from .findings import Finding
from .model import Model
from .text import Text
from .vocabulary import Status

State = Literal[
    "not_ended", "waiting_for_inputs", "waiting_for_earlier", "refused", "not_run", "draft", "final", "stale"
]


class VersionSummary(Model):
    version: int
    status: Status
    written_at: dt.datetime
    credits: int
    path: str


class PeriodStatus(Model):
    period: str
    start: dt.date | None
    """Blank if project.toml cannot be read, or no longer has the period."""
    end: dt.date | None
    state: State
    current: VersionSummary | None
    reasons: list[Text]
    """Why it is stale, or what keeps it a draft."""
    next_step: Text | None
    versions: list[VersionSummary]


class ProjectStatus(Model):
    periods: list[PeriodStatus]
    findings: list[Finding]
    """Why periods are refused or waiting."""
