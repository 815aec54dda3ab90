"""results.json."""

import datetime as dt
from typing import Literal

from pydantic import Field

from .changes import Changes
from .conditions import Condition
from .findings import FindingGroup
from .inventory_results import ForecastComparison, GapResults, MonteCarloResults
from .map_results import MapResults
from .model import Model
from .plan_results import PlanResults
from .review import ReviewState
from .text import Text
from .vocabulary import Methodology, Pool, Status

FORMAT_VERSION = 1


class Conservation(Model):
    baseline_tco2e: float
    project_tco2e: float
    """Fires included."""
    leakage_tco2e: float
    net_tco2e: float


class Restoration(Model):
    actual_tco2e: float
    """After discounts and fires."""
    baseline_tco2e: float
    leakage_tco2e: float
    net_tco2e: float


class Vintage(Model):
    year: int
    net_tco2e: float
    credits: int
    reserve: int
    tradable: int


class Stock(Model):
    """A stratum's plots in one campaign, undiscounted."""

    campaign: str
    stratum: str
    pool: Pool
    plots: int
    mean_tc_ha: float
    half_width_tc_ha: float | None = None
    """Of the mean's 95% interval."""


class Reading(Model):
    """The period's net had a ruling been read the other way."""

    ruling: str
    reading: str
    """The value of the setting that chooses the other reading."""
    net_tco2e: float


class Restatement(Model):
    """A final period corrected downward (ruling V3)."""

    final_version: int
    credits_on_record: int
    recalculated_credits: int
    excess_tco2e: float


class Ruling(Model):
    id: str
    text: Text


class Correction(Model):
    table: str
    record: str
    column: str
    old_value: str | None
    new_value: str | None
    reason: str
    author: str
    file: str
    sheet: str | None
    row: int
    campaign: str | None = None
    date: dt.date | None = None


class EarlierPeriod(Model):
    period: str
    version: int
    status: Status
    start: dt.date
    end: dt.date
    net_tco2e: float
    vintages: list[Vintage]
    deficit_tco2e: float


class Figures(Model):
    """What the methodology's equations give for one period."""

    conservation: Conservation | None
    restoration: Restoration | None
    net_tco2e: float
    vintages: list[Vintage]
    deficit_in_tco2e: float
    """Losses carried in from earlier periods."""
    deficit_tco2e: float
    """Losses still to be made good after this period."""
    stocks: list[Stock]
    other_readings: list[Reading] = Field(default_factory=list)
    restatement: Restatement | None = None

    @property
    def credits(self) -> int:
        return sum(vintage.credits for vintage in self.vintages)


class Heading(Model):
    format: Literal[1] = FORMAT_VERSION
    project: str
    period: str
    version: int
    status: Status
    name: str
    methodology: Methodology
    start: dt.date
    end: dt.date


class Results(Figures, Heading):
    """One version of one monitoring period."""

    conditions: list[Condition] = Field(default_factory=list)
    """QA/QC and compliance. Any with `blocks_final` keeps the period a draft."""
    findings: list[FindingGroup] = Field(default_factory=list)
    corrections: list[Correction] = Field(default_factory=list)
    rulings: list[Ruling] = Field(default_factory=list)
    """Those that the figures rest on."""
    history: list[EarlierPeriod] = Field(default_factory=list)
    """The earlier periods' versions when this one was written."""
    review: ReviewState | None = None
    changes: Changes | None = None
    """Against the version that this one replaces."""
    maps: MapResults | None = None
    gaps: GapResults | None = None
    monte_carlo: MonteCarloResults | None = None
    forecast: ForecastComparison | None = None
    plan: PlanResults | None = None
