"""What the holder declares about the methodology's conditions."""

import datetime as dt
from typing import Annotated, Literal

from pydantic import Field, StrictBool

from ..model import Model
from .project import Name, Reason

# The checklist's parts, each in reading order.
ApplicabilityId = Literal[
    "high_mountain",
    "continental_wetland",
    "wetland_type",
    "outside_orinoquia",
    "not_wetland",
    "no_organic_soil",
    "avoids_conversion",
    "conserves_biodiversity",
    "listed_drivers",
    "listed_degradation",
    "assisted_restoration",
    "ecosystem_unchanged",
    "baseline_stocks_not_rising",
    "no_drainage",
    "water_regime_unaltered",
    "no_flood_irrigation",
    "negligible_drainage",
    "soil_disturbance",
    "soil_conservation",
    "few_nitrogen_fixers",
]
ScopeId = Literal[
    "eligibility",
    "start_date",
    "added_area_dates",
    "added_area_criteria",
    "reference_region",
    "leakage_area",
    "carbon_rights",
    "required_pools",
    "litter_left",
]
AdditionalityId = Literal[
    "alternatives",
    "community_project",
    "additionality",
    "registration_impact",
    "not_legally_required",
]
MonitoringId = Literal[
    "boundaries",
    "plot_locations",
    "soil_sampling",
    "causal_chains",
    "drivers",
    "activities",
    "survival",
    "disturbances",
    "permanence_risks",
    "effects",
    "biodiversity",
    "conservation_values",
    "pressures",
    "retention",
]
ConditionId = Literal[ApplicabilityId, ScopeId, AdditionalityId, MonitoringId]


class Declaration(Model):
    met: StrictBool
    """Whether the condition holds."""
    evidence: Reason
    """Why, and which documents show it."""
    date: dt.date | None = None
    """When it was last checked. `community_project` lapses two years later."""


class Investment(Model):
    method: Literal["simple_cost", "comparison", "benchmark"]
    """Option I, II or III of BCR0001 11.2."""
    discount_rate_pct: Annotated[float, Field(ge=0, le=100)]
    """A year. Under `benchmark`, it is the required return."""
    rate_source: Reason
    """Where the rate comes from."""
    sensitivity_pct: Annotated[float, Field(gt=0, lt=100)] = 10
    """How far each assumption is moved, up and down, as a share of itself."""
    currency: Name | None = None
    """Of `cash_flows`; only a label."""


class Biodiversity(Model):
    baseline_until: dt.date | None = None
    """The last day of the baseline survey. By default, the day before the project starts."""
    seasons: dict[Name, tuple[Annotated[int, Field(ge=1, le=12)], ...]] = Field(default_factory=dict)
    """Each season's months, for records that name no season: `{ dry = [12, 1, 2, 3], wet = [4, 5, ...] }`."""


class Compliance(Model):
    declared: dict[ConditionId, Declaration] = Field(default_factory=dict)
    """The holder's answer to each item of the checklist that the data cannot settle, by its id."""
    archive_until: dt.date | None = None
    """The day until which the holder undertakes to keep the project's records."""
    investment: Investment | None = None
    """How `cash_flows` is analysed."""
    biodiversity: Biodiversity = Field(default_factory=Biodiversity)
    """How `occurrences` is divided."""
    micmac_power: Annotated[int, Field(ge=1, le=20)] | None = None
    """Fixes the power of the influence matrix, to match an analysis made elsewhere."""
