"""BCR0004 (2021 consultation draft): continental wetlands."""

from . import bcr0001
from .rules import TOOL_REFERENCES, ConservationRules, RestorationRules, Rules, cite

RULES = Rules(
    name="BCR0004",
    conservation=ConservationRules(
        history_years=10,
        history_dates=2,
        history_reference="BCR0004 10.4.1",
        soil_release_years=20,
        usual_leakage_loss="logarithmic",
        fires="released_carbon",
        map_accuracy_pct=90,
        map_accuracy_may_equal=False,
        map_accuracy_reference="BCR0004 15",
        national_inventory_exempt=True,
    ),
    restoration=RestorationRules(
        discount="lower_limit", confidence=0.95, default_soil="flat_rate", fires="burning_tool"
    ),
    roots=bcr0001.RULES.roots,
    roots_reference=bcr0001.RULES.roots_reference,
    water=None,
    precision_reference="BCR0004 15",
    references=TOOL_REFERENCES
    | cite(
        "BCR0004",
        {
            "15": "factors.counted_tc_ha factors.uncertainty_pct change.uncertainty_pct change.discount_tco2e "
            "change.counted_tco2e",
            "16.3.2": "baseline.loss_rate baseline.loss_ha",
            "16.3.4": "leakage.usual_ha_yr",
            "16.4": "factors.emission_tco2e_ha factors.mean_emission_tco2e_ha",
            "16.4.2": "factors.soil_tco2e_ha factors.mean_soil_tco2e_ha factors.units_tc_ha factors.mean_units_tc_ha",
            "16.4.3": "fires.biomass_tco2e",
            "16.5": "baseline.emissions_tco2e conservation.baseline_tco2e",
            "16.7": "change.stock_tco2e change.independent_tco2e change.remeasured_tco2e",
            "16.7.1": "restoration.baseline_tco2e baseline_removals.removals_tco2e",
            "16.7.2": "restoration.change_tco2e restoration.actual_tco2e soil.change_tco2e soil.rate_tc_ha_yr",
            "16.7.3": "restoration.net_tco2e",
            "18.5.1": "project.loss_ha leakage.loss_ha",
            "18.5.2": "project.emissions_tco2e leakage.emissions_tco2e leakage.increase_ha "
            "conservation.project_tco2e conservation.leakage_tco2e",
            "18.5.3": "conservation.net_tco2e",
        },
    ),
    misprints={
        "baseline.loss_rate": "M1",
        "leakage.usual_ha_yr": "M1",
        "project.emissions_tco2e": "M3",
        "restoration.change_tco2e": "M10",
    },
)
