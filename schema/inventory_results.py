"""Filled gaps, Monte Carlo intervals and forecasts."""

from collections.abc import Iterable
from typing import Literal

from .model import Model
from .settings.inventory import HeightForm

DensityOrigin = Literal["measured", "species", "genus", "family", "plot", "campaign"]


class HeightFit(Model):
    form: HeightForm
    coefficients: tuple[float, ...]
    rse_m: float
    """Residual standard error."""
    rse_log: float | None
    """Of the log forms, whose predictions are multiplied by exp(rse_log² / 2)."""
    bias_pct: float
    """Mean predicted height against mean measured height."""


class HeightClass(Model):
    """The measured trees of one diameter class."""

    trees: int
    dbh_cm: float
    height_m: float


class HeightModels(Model):
    stratum: str | None
    """None for the models of the whole campaign."""
    trees: int
    min_dbh_cm: float
    max_dbh_cm: float
    weighted: bool
    fits: list[HeightFit]
    chosen: HeightForm
    classes: list[HeightClass]

    @property
    def fit(self) -> HeightFit:
        return next(fit for fit in self.fits if fit.form == self.chosen)


class CampaignGaps(Model):
    campaign: str
    live_stems: int
    wood_density_from: dict[str, int]
    """Live stems by where their density came from. Those still blank are not counted."""
    height_from: dict[str, int]
    height_models: list[HeightModels]


class GapResults(Model):
    campaigns: list[CampaignGaps]

    @classmethod
    def joined(cls, parts: Iterable["GapResults | None"]) -> "GapResults | None":
        """The results of a period's campaigns as one."""
        campaigns = [campaign for part in parts if part for campaign in part.campaigns]
        return cls(campaigns=campaigns) if campaigns else None


class MonteCarloResults(Model):
    pass


class ForecastComparison(Model):
    pass
