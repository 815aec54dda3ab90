"""What a run did: what the flows return."""

from pathlib import PurePath
from typing import Literal

from pydantic import Field

from .findings import Finding
from .model import Model
from .results import Results
from .text import Language, Text

Failure = Literal["waiting_for_inputs", "waiting_for_review", "refused", "failed"]


class PeriodRun(Model):
    period: str
    action: Literal["written", "up_to_date", "would_write"]
    path: str
    """The version's folder, relative to the project's."""
    reasons: list[Text]
    """Why a new version is needed."""
    results: Results


class ProjectRun(Model):
    folder: str
    project: str | None = None
    language: Language = "en"
    outcome: Literal["done"] | Failure
    periods: list[PeriodRun] = Field(default_factory=list)
    """In order, up to the one that stopped the run."""
    stopped_at: str | None = None
    """The period that was refused or is waiting, if the project as a whole was not."""
    findings: list[Finding] = Field(default_factory=list)
    """Why it stopped; otherwise the last period's warnings and notes."""
    message: str | None = None
    """What went wrong, when the data are not the cause."""
    delivered: list[str] = Field(default_factory=list)
    """The packages that this run sent."""

    @property
    def label(self) -> str:
        """The project's id, or its folder's name where project.toml could not be read."""
        return self.project or PurePath(self.folder).name or self.folder
