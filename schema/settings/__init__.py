"""project.toml."""

import datetime as dt
from typing import Annotated

from pydantic import Field

from ..findings import UsageError
from ..model import Model
from ..text import Text
from .checks import Checks
from .compliance import Compliance
from .delivery import Delivery
from .inventory import Forecast, Gaps, MonteCarlo
from .maps import Maps
from .project import Allometry, Carbon, Declarations, Period, Project, Site
from .reading import Reading
from .report import Report


class Settings(Model):
    project: Project
    periods: Annotated[tuple[Period, ...], Field(min_length=1)]
    carbon: Carbon
    allometry: Allometry = Field(default_factory=Allometry)
    site: Site = Field(default_factory=Site)
    declarations: Declarations = Field(default_factory=Declarations)
    reading: Reading = Field(default_factory=Reading)
    checks: Checks = Field(default_factory=Checks)
    gaps: Gaps = Field(default_factory=Gaps)
    monte_carlo: MonteCarlo | None = None
    forecast: Forecast = Field(default_factory=Forecast)
    maps: Maps | None = None
    compliance: Compliance = Field(default_factory=Compliance)
    report: Report = Field(default_factory=Report)
    delivery: Delivery | None = None

    def period(self, period_id: str) -> Period:
        for period in self.periods:
            if period.id == period_id:
                return period
        known = ", ".join(period.id for period in self.periods)
        missing = Text(
            'project.toml has no period "{period}". Its periods are: {known}.',
            "project.toml no tiene el periodo «{period}». Sus periodos son: {known}.",
        )
        raise UsageError(missing.format(period=period_id, known=known))

    def periods_through(self, period: Period) -> list[Period]:
        """The period, after all those that it depends on."""
        return sorted((each for each in self.periods if each.start <= period.start), key=lambda each: each.start)

    def ended_periods(self, today: dt.date) -> list[Period]:
        return sorted((each for each in self.periods if each.end < today), key=lambda each: each.start)

    def campaigns_through(self, period: Period) -> list[str]:
        """The campaigns that a period depends on, oldest first."""
        named = [self.carbon.baseline_campaign, *(each.campaign for each in self.periods_through(period))]
        return list(dict.fromkeys(campaign for campaign in named if campaign is not None))
