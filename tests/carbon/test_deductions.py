import pytest
from worked import CO2, TWO_YEARS, planting

from landmrv.schema.findings import Refusal

GROWING = ("C1", "a", [10, 10]), ("C2", "a", [30, 30])
MOVE = {"date": "2020-03-01", "stratum": "a", "area_ha": 10, "tree_biomass_t_ha": 100, "shrub_biomass_t_ha": 10}
CROPS = {**MOVE, "activity": "cropping", "soil_reference_tc_ha": 47, "factor_before": 1, "factor_after": 0.48}


def blocking(calculation):
    return {condition.id for condition in calculation.conditions if condition.blocks_final}


def test_without_data_or_declaration_a_final_report_is_blocked():
    assert blocking(planting("BCR0001", GROWING[0])) == {"baseline_removals", "displacement"}


def test_baseline_removals_are_raised_for_their_uncertainty():
    row = {"stratum": "a", "pool": "trees", "source": "made up"}
    rows = [
        {**row, "date": "2019-01-01", "growth_tc_ha_yr": 0.6, "uncertainty_pct": 15},
        {**row, "date": "2020-07-02", "growth_tc_ha_yr": 0.2, "uncertainty_pct": 10},
    ]
    found = planting("BCR0001", GROWING[0], baseline_removals=rows)
    # BCR0001 Table 4's own example: 60 ± 9 becomes 62.25 in the baseline.
    assert found.figures.restoration.baseline_tco2e == pytest.approx((0.6225 + 0.2) / 2 * 100 * CO2)
    assert found.figures.net_tco2e == pytest.approx((10 - 0.41125) * 100 * CO2)
    assert blocking(found) == {"displacement"}


@pytest.mark.parametrize(
    ("row", "leakage_tco2e"),
    [
        (CROPS, 3506.98),
        ({**CROPS, "factor_after": 1.1}, 2610.85),
        ({**MOVE, "activity": "grazing"}, 2610.85),
        ({**MOVE, "activity": "grazing", "exemption": "existing_pasture"}, 0),
    ],
)
def test_displacement(row, leakage_tco2e):
    found = planting("BCR0007", GROWING[0], displacement=[row])
    assert found.figures.restoration.leakage_tco2e == pytest.approx(leakage_tco2e, abs=0.005)
    assert planting("BCR0007", *GROWING, periods=TWO_YEARS, displacement=[row]).figures.restoration.leakage_tco2e == 0


@pytest.mark.parametrize("change", [{"drains_wetland": True}, {"exemption": "zero_grazing"}, {"factor_after": None}])
def test_displacement_that_cannot_be_worked_out_is_refused(change):
    with pytest.raises(Refusal) as refusal:
        planting("BCR0001", GROWING[0], displacement=[CROPS | change])
    assert [finding.column for finding in refusal.value.findings] == list(change)


def test_lost_wetland_emits_once_and_gains_nothing_afterwards():
    lost = {"date": "2020-06-01", "stratum": "a", "area_ha": 20}
    rows = [lost, {**lost, "scenario": "baseline", "carbon_tc_ha": 500}]
    first = planting("BCR0007", GROWING[0], wetland_loss=rows).figures
    second = planting("BCR0007", *GROWING, periods=TWO_YEARS, wetland_loss=rows).figures
    assert (first.net_tco2e, second.net_tco2e) == pytest.approx((80 * 10 * CO2, 80 * 20 * CO2))


@pytest.mark.parametrize(("stated_tc_ha", "charged_tc_ha"), [(4, 10), (25, 25)])
def test_lost_wetland_is_charged_at_least_what_it_was_credited(stated_tc_ha, charged_tc_ha):
    lost = {"date": "2020-06-01", "stratum": "a", "area_ha": 20, "carbon_tc_ha": stated_tc_ha}
    found = planting("BCR0007", GROWING[0], wetland_loss=[lost]).figures
    assert found.net_tco2e == pytest.approx((100 * 10 - 20 * charged_tc_ha) * CO2)
