"""BCR0003 v3.0: high-mountain ecosystems and peat. Its restoration follows BCR0001."""

from dataclasses import replace

from . import bcr0001
from .rules import ConservationRules, cite

RULES = replace(
    bcr0001.RULES,
    name="BCR0003",
    conservation=ConservationRules(
        history_years=15,
        history_dates=3,
        history_reference="BCR0003 7.3.1",
        soil_release_years=20,
        usual_leakage_loss="linear",
        fires="gas_factors",
        map_accuracy_pct=90,
        map_accuracy_may_equal=False,
        map_accuracy_reference="BCR0003 12",
        default_soil=True,
        deep_soil_by_difference=True,
    ),
    water="all_gases",
    precision_reference="BCR0003 12",
    references={
        **bcr0001.RULES.references,
        **cite("IPCC 2006", {"Eq. 2.27": "fires.biomass_tco2e"}),
        **cite(
            "BCR0003",
            {
                "11.2.2": "baseline.loss_rate baseline.loss_ha",
                "11.2.4": "leakage.usual_ha_yr",
                "11.3": "factors.emission_tco2e_ha factors.mean_emission_tco2e_ha",
                "11.3.2": "factors.drained_soil_tco2e_ha "
                "factors.soil_tco2e_ha factors.mean_soil_tco2e_ha factors.deep_tc_ha factors.mean_deep_tc_ha "
                "water.emissions_tco2e water.years",
                "11.4": "baseline.emissions_tco2e conservation.baseline_tco2e",
                "12": "factors.counted_tc_ha factors.uncertainty_pct",
                "13.1.4.1": "project.loss_ha leakage.loss_ha",
                "13.1.4.2": "project.emissions_tco2e leakage.emissions_tco2e leakage.increase_ha "
                "conservation.project_tco2e conservation.leakage_tco2e",
                "13.1.4.3": "conservation.net_tco2e",
            },
        ),
    },
    misprints={"baseline.loss_rate": "M1"},
)
