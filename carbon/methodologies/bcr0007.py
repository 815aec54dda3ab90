"""BCR0007 (2024 consultation draft): continental wetlands."""

from .rules import TOOL_REFERENCES, ConservationRules, RestorationRules, Rules, cite

RULES = Rules(
    name="BCR0007",
    conservation=ConservationRules(
        history_years=5,
        history_dates=2,
        history_reference="BCR0007 12.3.1",
        soil_release_years=1,
        usual_leakage_loss="logarithmic",
        fires="gas_factors",
        map_accuracy_pct=80,
        map_accuracy_may_equal=True,
        map_accuracy_reference="BCR0007 8.1.1",
        baseline_fires=True,
        demands_precision=True,
    ),
    restoration=RestorationRules(discount="lower_limit", confidence=0.95, default_soil=None, fires="gas_factors"),
    roots=["*", 0.489, ["^", ["column", "biomass_t_ha"], 0.890]],
    roots_reference="BCR0007 Eq. 2",
    water="methane",
    precision_reference="BCR0007 12.1.2",
    references=TOOL_REFERENCES
    | cite(
        "BCR0007",
        {
            "12.1.2": "factors.uncertainty_pct factors.counted_tc_ha change.uncertainty_pct change.discount_tco2e "
            "change.counted_tco2e",
            "12.3.2": "project.loss_ha leakage.loss_ha leakage.increase_ha",
            "Eq. 12": "factors.emission_tco2e_ha factors.mean_emission_tco2e_ha factors.soil_tco2e_ha "
            "factors.mean_soil_tco2e_ha",
            "Eq. 13": "change.stock_tco2e",
            "Eq. 15": "restoration.baseline_tco2e baseline_removals.removals_tco2e",
            "Eq. 16, 21": "fires.biomass_tco2e",
            "Eq. 19": "restoration.actual_tco2e",
            "Eq. 20": "restoration.change_tco2e change.independent_tco2e change.remeasured_tco2e",
            "Eq. 23": "restoration.leakage_tco2e",
            "Eq. 24": "restoration.net_tco2e",
            "Eq. 25, 34": "conservation.net_tco2e",
            "Eq. 26": "baseline.emissions_tco2e conservation.baseline_tco2e",
            "Eq. 27": "baseline.loss_rate baseline.loss_ha",
            "Eq. 29": "leakage.usual_ha_yr",
            "Eq. 30": "project.emissions_tco2e conservation.project_tco2e",
            "Eq. 32": "leakage.emissions_tco2e conservation.leakage_tco2e",
            "Eq. 35": "net_tco2e",
        },
    ),
    misprints={
        "baseline.loss_rate": "M1",
        "leakage.usual_ha_yr": "M1",
        "factors.emission_tco2e_ha": "M4",
        "restoration.change_tco2e": "M4",
        "restoration.net_tco2e": "M2",
    },
)
