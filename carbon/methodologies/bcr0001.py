"""BCR0001 v3.0: tree planting."""

from .rules import TOOL_REFERENCES, RestorationRules, Rules, cite

RULES = Rules(
    name="BCR0001",
    conservation=None,
    restoration=RestorationRules(
        discount="share_of_half_width",
        confidence=0.90,
        default_soil="stock_change",
        fires="burning_tool",
        pools=("trees", "roots", "shrubs", "deadwood", "litter", "soil"),
        litter_carbon_fraction=0.37,
    ),
    roots=["exp", ["-", ["*", 0.9256, ["ln", ["column", "biomass_t_ha"]]], 1.085]],
    roots_reference="BCR0001 Eq. 16",
    water=None,
    precision_reference="BCR0001 14",
    references=TOOL_REFERENCES
    | cite(
        "BCR0001",
        {
            "Eq. 1": "change.independent_tco2e change.stock_tco2e",
            "Eq. 2": "change.combined_half_width_tco2e change.stock_half_width_tco2e",
            "Eq. 2, 6": "change.uncertainty_pct",
            "Eq. 3–5": "change.remeasured_tco2e",
            "Eq. 6": "change.remeasured_half_width_tco2e change.t_value",
            "Eq. 7": "change.mean_tc_ha",
            "Eq. 8": "change.variance",
            "Table 3": "change.model_discount_pct",
            "Table 4": "change.discount_share_pct",
            "14": "change.discount_tco2e change.counted_tco2e",
            "Eq. 9": "restoration.baseline_tco2e baseline_removals.removals_tco2e",
            "Eq. 10": "restoration.actual_tco2e",
            "Eq. 11": "restoration.change_tco2e",
            "Eq. 12": "shrubs.stock_tco2e shrubs.change_tco2e",
            "Eq. 13": "shrubs.biomass_t_ha",
            "Eq. 14, 15": "dead_matter.change_tco2e",
            "Table 6": "dead_matter.factor_pct",
            "Eq. 17": "soil.initial_tc_ha",
            "Eq. 18": "soil.loss_tc_ha",
            "Eq. 19": "soil.rate_tc_ha_yr",
            "Eq. 20": "soil.change_tco2e",
            "Eq. 21": "restoration.leakage_tco2e",
            "Eq. 22": "restoration.net_tco2e",
        },
    ),
    misprints={},
)
