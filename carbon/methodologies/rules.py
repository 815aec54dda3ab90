"""The choices in which methodologies differ."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from ...schema.trace import Formula
from ...schema.vocabulary import POOLS, Pool


@dataclass(frozen=True)
class ConservationRules:
    history_years: int
    history_dates: int
    history_reference: str
    soil_release_years: int
    """A cleared hectare emits its soil stock divided by this (ruling C2)."""
    usual_leakage_loss: Literal["linear", "logarithmic"]
    fires: Literal["gas_factors", "released_carbon"]
    map_accuracy_pct: float
    map_accuracy_may_equal: bool
    map_accuracy_reference: str
    baseline_fires: bool = False
    default_soil: bool = False
    deep_soil_by_difference: bool = False
    national_inventory_exempt: bool = False
    demands_precision: bool = False


@dataclass(frozen=True)
class RestorationRules:
    discount: Literal["share_of_half_width", "lower_limit"]
    confidence: float
    default_soil: Literal["stock_change", "flat_rate"] | None
    fires: Literal["burning_tool", "gas_factors"]
    pools: tuple[Pool, ...] = tuple(POOLS)
    litter_carbon_fraction: float | None = None


@dataclass(frozen=True)
class Rules:
    name: str
    conservation: ConservationRules | None
    restoration: RestorationRules
    roots: Formula
    """Root biomass from ["column", "biomass_t_ha"], a plot's above-ground tree biomass. Both are in t/ha."""
    roots_reference: str
    water: Literal["all_gases", "methane"] | None
    precision_reference: str
    references: Mapping[str, str]
    """The equation, table or section of each term of the calculation."""
    misprints: Mapping[str, str]
    """The rulings through which this text's version of a term is read."""


def cite(document: str, places: Mapping[str, str]) -> dict[str, str]:
    """References from {place in the document: names of the terms that it defines}."""
    return {term: f"{document} {place}" for place, terms in places.items() for term in terms.split()}


TOOL_REFERENCES = {
    **cite("AR-TOOL15", {"v02.0": "displacement.leakage_tco2e displacement.biomass_tc_ha displacement.soil_tc_ha"}),
    **cite("AR-TOOL08", {"v04.0.0": "fires.tool_tco2e"}),
    **cite("BCR0007", {"Eq. 17, 22": "fires.soil_tco2e", "Eq. 14, 18": "wetland_loss.emissions_tco2e"}),
    **cite("BCR0001", {"Table 4": "baseline_removals.discount_share_pct"}),
}
