"""Filled gaps, Monte Carlo intervals and forecasts."""

import datetime as dt
import math
from collections.abc import Iterable
from typing import Literal, get_args

from .model import Model
from .settings.inventory import HeightForm
from .text import Text
from .vocabulary import Pool

DensityOrigin = Literal["measured", "species", "genus", "family", "plot", "campaign"]
ErrorSource = Literal["diameter", "height", "density", "allometry", "sampling", "factors", "maps"]

# Where a value came from, closest first. A height model's name ends in `_stratum` if it is the stratum's own.
ORIGINS: dict[str, Text] = {
    "measured": Text("in the records", "en los registros"),
    "species": Text("mean of the species", "media de la especie"),
    "genus": Text("mean of the genus", "media del género"),
    "family": Text("mean of the family", "media de la familia"),
    "plot": Text("mean of the plot", "media de la parcela"),
    "campaign": Text("mean of the campaign", "media de la campaña"),
    **{form: Text(f"{form} model", f"modelo {form}") for form in get_args(HeightForm)},
    **{
        f"{form}_stratum": Text(f"{form} model of the stratum", f"modelo {form} del estrato")
        for form in get_args(HeightForm)
    },
}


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
    modelled_m: float
    """The chosen model's height at the class's mean diameter."""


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

    def origins(self) -> list[tuple[Text, Text, int]]:
        """(measure, origin, live stems), for showing."""
        measures = {
            Text("Wood density", "Densidad de la madera"): self.wood_density_from,
            Text("Height", "Altura"): self.height_from,
        }
        return [
            (measure, label, stems[origin])
            for measure, stems in measures.items()
            for origin, label in ORIGINS.items()
            if origin in stems
        ]


class GapResults(Model):
    campaigns: list[CampaignGaps]

    @classmethod
    def joined(cls, parts: Iterable["GapResults | None"]) -> "GapResults | None":
        """The results of a period's campaigns as one."""
        campaigns = [campaign for part in parts if part for campaign in part.campaigns]
        return cls(campaigns=campaigns) if campaigns else None

    @property
    def rulings(self) -> list[str]:
        """Those that the filled values rest on."""
        origins = {
            "F1": {origin for campaign in self.campaigns for origin in campaign.wood_density_from},
            "F2": {origin for campaign in self.campaigns for origin in campaign.height_from},
        }
        return [ruling for ruling, used in origins.items() if used - {"measured"}]


class SourceEffect(Model):
    """What one source of error does to the net, with the others held still."""

    source: ErrorSource
    half_width_tco2e: float
    """Half the 95% interval."""
    share_pct: float
    """Its squared half-width, as a share of the sum of all sources'."""


class PlotInterval(Model):
    """Above-ground tree biomass of one plot, with its 95% interval from the errors of its stems."""

    campaign: str
    plot: str
    biomass_t_ha: float
    lower_t_ha: float
    upper_t_ha: float


class MonteCarloResults(Model):
    draws: int
    seed: int
    lower_tco2e: float
    upper_tco2e: float
    """With `lower_tco2e`, the 95% interval of the period's net. The uncertainty discount stays as calculated."""
    discount_tco2e: float
    """What the methodology's uncertainty discounts take from the net."""
    covered_pct: float
    """Share of draws in which the net before those discounts is at least the reported net."""
    sources: list[SourceEffect]
    """Largest first."""
    not_assessed: list[ErrorSource]
    """Sources that bear on the net, but whose error the project does not give."""
    plots: list[PlotInterval]


class Balance(Model):
    """Conservation's terms are emissions; restoration's `baseline` and `project` are removals."""

    baseline_tco2e: float
    project_tco2e: float
    leakage_tco2e: float
    net_tco2e: float

    @staticmethod
    def of_emissions(baseline: float, project: float, leakage: float) -> "Balance":
        net = baseline - project - leakage
        return Balance(baseline_tco2e=baseline, project_tco2e=project, leakage_tco2e=leakage, net_tco2e=net)

    @staticmethod
    def of_removals(baseline: float, project: float, leakage: float) -> "Balance":
        net = project - baseline - leakage
        return Balance(baseline_tco2e=baseline, project_tco2e=project, leakage_tco2e=leakage, net_tco2e=net)

    @staticmethod
    def summed(parts: Iterable["Balance"]) -> "Balance":
        listed = list(parts)
        return Balance(
            **{term: math.fsum(getattr(part, term) for part in listed) + 0.0 for term in Balance.model_fields}
        )


class ForecastYear(Balance):
    """A calendar year. Its own terms are emissions, with removals negative: net = baseline − project − leakage."""

    year: int
    start: dt.date
    end: dt.date
    conservation: Balance | None
    restoration: Balance | None


class ForecastResults(Model):
    project: str
    years: list[ForecastYear]
    net_tco2e: float
    other_readings: dict[str, float]
    """The total net under each other value of `carbon.soil_release` and `carbon.leakage_reading`."""
    rulings: list[str]


class ComparedYear(Model):
    year: int
    forecast_tco2e: float
    actual_tco2e: float


class ForecastComparison(Model):
    """The period's net beside the forecast for the same days."""

    years: list[ComparedYear]
    """Empty when only one of the project's two activities has a forecast."""
    conservation: Balance | None
    restoration: Balance | None
    """With `conservation`, the forecast's terms for the period."""
    net_tco2e: float
    rulings: list[str]


class PoolPlots(Model):
    pools: tuple[Pool, ...]
    """More than one where the methodology estimates their sum."""
    plots: int
    mean_tc_ha: float
    sd_tc_ha: float
    plots_required: int


class StratumPlots(Model):
    stratum: str
    campaign: str | None
    area_ha: float
    plots: int
    """In the campaign."""
    formula: str
    plots_required: int
    """The most that any of its pools needs; with no pool that gives a deviation, the size of a pilot."""
    estimates: list[PoolPlots]


class PlotScenario(Model):
    """The period recalculated as if the campaign had these plots, with the same means and deviations."""

    name: Literal["required", "double", "most", "all"]
    """The formula's plots; twice the present ones; or just enough for 90%, or all, of the recoverable credits."""
    plots: dict[str, int]
    added_plots: int
    net_tco2e: float
    credits_won: int


class DiscountCost(Model):
    period: str
    net_tco2e: float
    credits: int
    discount_tco2e: float
    discount_credits: int
    """Credits that the uncertainty discounts cost."""
    recoverable_credits: int
    """The part that any number of plots in this campaign could win back."""
    scenarios: list[PlotScenario]


class SampleSize(Model):
    project: str
    precision_pct: float
    strata: list[StratumPlots]
    cost: DiscountCost | None
    """None until a period can be calculated."""
