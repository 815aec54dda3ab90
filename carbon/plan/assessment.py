"""The whole monitoring plan of one period."""

from ...schema.findings import Finding
from ...schema.period_data import PeriodData
from ...schema.plan_results import PlanResults
from ..compliance.checklist import unused_declarations
from . import establishment, registers
from .alternatives import alternatives
from .biodiversity import biodiversity
from .indicators import indicators
from .investment import investment
from .micmac import micmac
from .organic_soil import organic_soil


def assess_plan(data: PeriodData) -> tuple[PlanResults | None, list[Finding]]:
    """None if the project has no such records. An error among the findings makes the results unusable."""
    plantings, on_plantings = establishment.plantings(data)
    disturbances, on_disturbances = establishment.disturbances(data)
    drivers, on_drivers = micmac(data)
    communities, species, on_biodiversity = biodiversity(data)
    land_uses, on_land_uses = alternatives(data)
    analysis, on_investment = investment(data, land_uses)
    plan = PlanResults(
        activities=registers.activities(data),
        indicators=indicators(data),
        risks=registers.risks(data),
        effects=registers.effects(data),
        causal_chains=registers.causal_chains(data),
        micmac=drivers,
        plantings=plantings,
        disturbances=disturbances,
        communities=communities,
        species=species,
        conservation_values=registers.conservation_values(data),
        pressures=registers.pressures(data),
        organic_soil=organic_soil(data),
        alternatives=land_uses,
        investment=analysis,
    )
    findings = [*on_plantings, *on_disturbances, *on_drivers, *on_biodiversity, *on_land_uses, *on_investment]
    return None if plan == PlanResults() else plan, findings + unused_declarations(data.settings)
