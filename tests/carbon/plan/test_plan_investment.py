import pytest
from plan_records import checklist, findings_of, plan_of

from landmrv.carbon.plan.finance import internal_rate_of_return, net_present_value, payback_years

ALTERNATIVES = """
    alternative,kind,lawful
    planting,project,yes
    cattle,continuation,yes
"""
# At 10%: −1000 − 110/1.1 + 1210/1.21 = −100 without credits, and −100 + 220/1.1 = 100 with them.
# Cattle: −100 + 121/1.1 = 10.
FLOWS = """
    alternative,year,kind,amount
    planting,2020,investment,1000
    planting,2021,cost,110
    planting,2021,carbon_revenue,220
    planting,2022,revenue,1210
    cattle,2020,investment,100
    cattle,2021,revenue,121
"""


def inputs(method="benchmark", flows=FLOWS, **more):
    investment = {"method": method, "discount_rate_pct": 10, "rate_source": "bonds", **more}
    return {"settings": {"compliance": {"investment": investment}}, "alternatives": ALTERNATIVES, "cash_flows": flows}


def test_npv_leaves_the_first_flow_undiscounted():
    assert net_present_value([-1000, 550, 605], 0.1) == pytest.approx(0, abs=1e-9)
    assert net_present_value([-100, 0, 0, 200], 0.25) == pytest.approx(2.4)


@pytest.mark.parametrize(
    ("flows", "rate"),
    [
        ([-1000, 550, 605], 0.1),
        ([0, -100, 0, 144, 0], 0.2),
        ([-100, 50], -0.5),
        ([-100, 230, -132], None),  # both 10% and 20% are roots
        ([-100, -5], None),
        ([0, 0], None),
    ],
)
def test_irr_is_given_only_when_unique(flows, rate):
    assert internal_rate_of_return(flows) == pytest.approx(rate)


def test_irr_of_a_long_annuity():
    # The annuity factor of 40 years at 8% is (1 − 1.08^−40) / 0.08 = 11.924613.
    assert internal_rate_of_return([-11_924_613e3] + [1e9] * 40) == pytest.approx(0.08, abs=1e-7)


def test_payback_is_the_last_return_to_credit():
    assert payback_years([-100, 150, -80, 40]) == 3
    assert payback_years([-100, 99]) is None


def test_appraisal_with_and_without_credits():
    without, with_credits, cattle = plan_of("BCR0001", **inputs()).investment.appraisals
    assert (without.npv, with_credits.npv, cattle.npv) == pytest.approx((-100, 100, 10))
    # 1000 x² + 110 x − 1210 = 0 gives x = (−110 + √4,852,100) / 2000 = 1.046374.
    assert without.irr_pct == pytest.approx(4.6374, abs=1e-4)
    assert cattle.irr_pct == pytest.approx(21)
    assert (without.benefit_cost_ratio, with_credits.benefit_cost_ratio) == pytest.approx((1000 / 1100, 1200 / 1100))
    assert without.payback_years == 2


def test_sensitivity_moves_one_assumption_at_a_time():
    analysis = plan_of("BCR0001", **inputs()).investment
    assert {(case.assumption, case.change_pct): case.npv for case in analysis.variations} == pytest.approx(
        {
            ("investment", -10): 0,
            ("investment", 10): -200,
            ("cost", -10): -90,
            ("cost", 10): -110,
            ("revenue", -10): -200,
            ("revenue", 10): 0,
            ("discount_rate", -10): -82.4846,  # −1000 − 100.9174 + 1018.4328
            ("discount_rate", 10): -117.0360,  # −1000 − 99.0991 + 982.0631
        },
        abs=1e-3,
    )
    # Two cases tie with the benchmark, and a tie is not additional.
    assert analysis.unattractive
    assert not analysis.robust


@pytest.mark.parametrize(
    ("given", "state"),
    [
        (inputs(), "failed"),
        (inputs(sensitivity_pct=9), "met"),
        (inputs("comparison"), "met"),
        (inputs("comparison", FLOWS.replace("1210", "1400")), "failed"),
        (inputs("simple_cost"), "failed"),
        (inputs("simple_cost", "alternative,year,kind,amount\nplanting,0,cost,5\nplanting,1,carbon_revenue,9"), "met"),
    ],
)
def test_investment_analysis_decides_additionality(given, state):
    condition = checklist("BCR0001", **given)["additionality"]
    assert (condition.state, condition.blocks_final) == (state, False)


def test_bcr0003_accepts_no_investment_analysis():
    assert checklist("BCR0003", **inputs("comparison"))["additionality"].state == "open"


@pytest.mark.parametrize(
    ("given", "code"),
    [
        (inputs() | {"settings": {}}, "investment_settings_missing"),
        (inputs(flows="alternative,year,kind,amount\ncattle,0,cost,5"), "project_cash_flows_missing"),
        (inputs("comparison", "alternative,year,kind,amount\nplanting,0,cost,5"), "nothing_to_compare"),
        (inputs(flows=FLOWS.replace("cattle,2020", "cattle,0")), "cash_flows_too_long"),
        (inputs() | {"alternatives": ALTERNATIVES.replace("continuation", "project")}, "second_project_alternative"),
    ],
)
def test_unusable_cash_flows_are_refused(given, code):
    assert findings_of("BCR0001", **given)[code][0] == "error"
