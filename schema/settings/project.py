"""The sections of project.toml that every project has."""

import datetime as dt
from typing import Annotated, Literal

from pydantic import Field

from ..model import Model
from ..text import Language
from ..vocabulary import Methodology, Pool

Percent = Annotated[float, Field(ge=0, le=100)]
Name = Annotated[str, Field(min_length=1, max_length=200, pattern=r"\S", coerce_numbers_to_str=True)]
Reason = Annotated[str, Field(max_length=10_000, pattern=r"\S")]

ModelSource = Literal[
    "project_biomass",
    "project_biomass_root_ratio",
    "regional_biomass",
    "regional_biomass_root_ratio",
    "national_biomass",
    "national_biomass_root_ratio",
    "foreign_biomass",
    "foreign_biomass_root_ratio",
    "project_density_root_ratio",
    "ipcc_density_project_root_ratio",
    "ipcc_density_root_ratio",
    "foreign_volume_ipcc_density",
]


class Project(Model):
    id: Name
    """A short name that stays the same for the project's life."""
    name: Name
    """The name on reports."""
    methodology: Methodology
    """The BioCarbon methodology that the project follows."""
    start_date: dt.date
    """The first day of the first period."""
    reserve_pct: Percent = 20
    """Share of each vintage held back (ruling V2)."""
    language: Language = "en"
    """Of reports, review sheets and messages about data."""
    holder: Name | None = None
    """The organisation that holds the project."""
    validation_date: dt.date | None = None
    """When validation began."""
    registration_date: dt.date | None = None
    """When the registry accepted the project."""
    end_date: dt.date | None = None
    """The last day of the last crediting period."""


class Period(Model):
    id: Annotated[Name, Field(max_length=60)]
    """Its name in commands and folders."""
    start: dt.date
    """Its first day."""
    end: dt.date
    """Its last day."""
    campaign: Name | None = None
    """The field campaign that closes it; needed for restoration."""
    map_accuracy_pct: Percent | None = None
    """Replaces `declarations.map_accuracy_pct` for this period."""

    @property
    def day_after(self) -> dt.date:
        return self.end + dt.timedelta(days=1)


class Carbon(Model):
    pools: Annotated[tuple[Pool, ...], Field(min_length=1)]
    """The pools that count."""
    baseline_campaign: Name | None = None
    """Gives conservation's emission factors and restoration's opening stocks. Without it, trees open at zero."""
    carbon_fraction: Annotated[float, Field(ge=0.2, le=0.7)] = 0.47
    """Carbon in a tonne of dry biomass, in tonnes."""
    soil_depth_cm: Annotated[float, Field(gt=0, le=2000)] = 30
    """Soil counts down to this depth."""
    gwp: Literal["SAR", "AR4", "AR5", "AR6"] = "AR5"
    """The IPCC report whose 100-year warming potentials apply."""
    change_method: Literal["independent", "remeasured"] = "independent"
    """Whether restoration compares two samples or the same plots (ruling R1)."""
    model_discount_pct: Percent | None = None
    """A discount of BCR0001 Table 3, in place of the sampling discount."""
    model_source: ModelSource | None = None
    """A row of BCR0001 Table 3 by name, in place of `model_discount_pct`."""
    soil_release: Literal["once", "twenty_years"] = "once"
    """How BCR0003 and BCR0004 release the soil carbon of cleared land (ruling C2)."""
    leakage_reading: Literal["increase", "whole"] = "increase"
    """Deduct the increase in the leakage zone's emissions, or all of them (ruling M13)."""
    map_tolerance_days: Annotated[int, Field(ge=0, le=3660)] = 183
    """How far a map's date may be from a period's limit (ruling T2)."""
    methane: bool = False
    """Count BCR0007's optional methane from `water_regime`."""
    shrub_root_ratio: Annotated[float, Field(ge=0, le=5)] = 0.40
    """Rs of BCR0001 Eq. 12."""
    shrub_forest_ratio: Annotated[float, Field(gt=0, le=1)] = 0.10
    """BDR of BCR0001 Eq. 13."""


class Equation(Model):
    equation: Annotated[str, Field(min_length=1)]
    """A named equation, or an expression of the tree's columns that gives kg."""
    min_dbh_cm: Annotated[float, Field(ge=0)] | None = None
    """A thinner stem is a finding."""
    max_dbh_cm: Annotated[float, Field(gt=0)] | None = None
    """A thicker stem is a finding."""
    source: str | None = None
    """Where the equation is published."""


class Allometry(Model):
    default: str | Equation = "chave2014"
    """The equation for stems that no other rule names."""
    habit: dict[str, str | Equation] = Field(default_factory=dict)
    """An equation for each habit."""
    genus: dict[str, str | Equation] = Field(default_factory=dict)
    """An equation for each genus; wins over habit."""
    species: dict[str, str | Equation] = Field(default_factory=dict)
    """An equation for each species; wins over genus."""
    bef: Annotated[float, Field(ge=1, le=10)] = 1.15
    """Biomass expansion factor: `bef` in expressions and in `volume_bef` (BCR0001 Eq. 25)."""
    root_shoot_ratio: Annotated[float, Field(ge=0, le=2)] | None = None
    """A documented ratio, in place of the methodology's root equation."""


class Site(Model):
    biome: Literal["tropical", "temperate", "boreal"] | None = None
    """Chooses defaults for dead wood, litter, burning and drained peat."""
    elevation_m: Annotated[float, Field(ge=-500, le=7000)] | None = None
    """Mean elevation."""
    precipitation_mm: Annotated[float, Field(ge=0, le=20_000)] | None = None
    """Mean rainfall a year."""
    forest_biomass_t_ha: Annotated[float, Field(gt=0, le=2000)] | None = None
    """Above-ground biomass of the region's forest, for shrubs (BCR0001 Eq. 13)."""
    minimum_forest_ha: Annotated[float, Field(ge=0.05, le=1)] = 0.05
    """The country's minimum forest area. AR-TOOL08 leaves out fires no larger than this."""


class Declarations(Model):
    baseline_removals_zero: Reason | None = None
    """Why the conditions of BCR0001 15.1 hold (ruling R8)."""
    displacement_zero: Reason | None = None
    """Why the conditions of BCR0001 15.3 hold (ruling R8)."""
    map_accuracy_pct: Percent | None = None
    """Overall accuracy of the land-cover maps, where no accuracy sample is given."""
