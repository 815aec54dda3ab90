"""Filling gaps, Monte Carlo and the forecast."""

from typing import Annotated, Literal

from pydantic import Field

from ..model import Model
from .project import Percent

HeightForm = Literal["log1", "log2", "michaelis", "weibull"]


class Gaps(Model):
    fill_wood_density: bool | None = None
    """Fill blank wood densities. When not set, they are filled if the project has a `wood_densities` table."""
    name_matching: Literal["strict", "lenient"] = "strict"
    """`strict`: a name with cf., aff., subsp. or var. falls to the next rank, and families must agree.
    `lenient`: qualifiers are dropped, and a genus matches whatever its family."""
    height_model: HeightForm | Literal["best"] | None = None
    """Fills blank heights; `best` has the least residual error. When not set, `best` fills the campaigns that have
    `height_samples`."""
    height_by: Literal["campaign", "stratum"] = "campaign"
    """With `stratum`, each stratum with 15 measured heights has its own model, and the rest use the campaign's."""
    height_weighted: bool = False
    """Weigh each measured tree by D²H, so that large trees count for more in the fit."""


class MonteCarlo(Model):
    draws: Annotated[int, Field(ge=100, le=20_000)] = 1000
    """How many times the period is recalculated."""
    seed: Annotated[int, Field(ge=0)] = 1
    """The same seed, records and library versions give the same draws."""
    diameter_sd_cm: Annotated[float, Field(ge=0, le=10)] | None = None
    """Standard deviation of a diameter. When not set, the small and gross errors of Chave et al. 2004."""
    height_sd_pct: Annotated[float, Field(ge=0, le=50)] = 10
    """Standard deviation of a measured height. A modelled one has its model's residual error."""
    wood_density_sd: Annotated[float, Field(ge=0, le=0.3)] = 0.07
    """Standard deviation of a density given in `trees`, in g/cm3. A filled one has that of its rank."""
    allometry_residual_sd: Annotated[float, Field(ge=0, le=1)] = 0.357
    """Scatter of single trees around their equation, on the log scale. The default is Chave et al. 2014's."""
    allometry_bias_sd_pct: Annotated[float, Field(ge=0, le=50)] = 0
    """Standard deviation of an error that all trees of one equation share, in every campaign."""
    loss_area_sd_pct: Percent | None = None
    """Standard deviation of a mapped loss of cover. When not set, that of the accuracy sample, if there is one."""


class Forecast(Model):
    years: Annotated[int, Field(ge=1, le=100)] = 20
    """Length of the ex-ante estimate, from the project's start."""
    loss_reduction_pct: Percent | None = None
    """The share of the baseline's loss of cover that the project expects to avoid. Conservation needs it."""
    leakage_increase_pct: Annotated[float, Field(ge=0, le=1000)] = 10
    """The expected increase in the leakage zone's loss of cover."""
