import pytest
from plan_records import checklist, plan_of

ACTIVITIES = """
    activity,name,date,end_date,addresses,consultation,responsible
    A1,Fencing,2020-01-01,2030-01-01,grazing,assembly,field lead
"""
DETAILS = "type,unit,method,frequency,responsible,evidence"


def indicators(*rows):
    header = f"period,goal,goal_date,direction,cumulative,result,activity,indicator,name,{DETAILS}"
    return "\n".join([header, *(f"{row},A1,I1,Fence,product,km,GPS,yearly,field lead,tracks" for row in rows)])


@pytest.mark.parametrize(
    ("rows", "achieved", "progress_pct", "state"),
    [
        (["MP1,8,,,,9", "MP2,8,,,,6"], 6, 75, "missed"),
        (["MP2,8,2025-01-01,,,6"], 6, 75, "in_progress"),
        (["MP1,0.8,,,yes,0.1", "MP2,0.8,,,yes,0.7"], 0.8, 100, "reached"),
        (["MP2,5,,at_most,,4"], 4, None, "reached"),
        (["MP1,5,2030-01-01,at_most,yes,4", "MP2,5,2030-01-01,at_most,yes,2"], 6, None, "missed"),
        (["MP2,5,2030-01-01,at_most,yes,2"], 2, None, "in_progress"),
        (["MP2,8,,,,"], None, None, "not_reported"),
        (["MP1,8,2025-01-01,,,2"], 2, 25, "not_reported"),
    ],
)
def test_indicators_against_their_goals(rows, achieved, progress_pct, state):
    (indicator,) = plan_of(period="MP2", activities=ACTIVITIES, indicators=indicators(*rows)).indicators
    assert (indicator.achieved, indicator.progress_pct) == pytest.approx((achieved, progress_pct))
    assert indicator.state == state


def test_a_later_period_adds_nothing_to_a_running_total():
    rows = indicators("MP1,8,,,yes,3", "MP2,8,,,yes,7")
    assert plan_of(activities=ACTIVITIES, indicators=rows).indicators[0].achieved == 3


@pytest.mark.parametrize(
    ("given", "state", "words"),
    [
        ({"indicators": indicators("MP1,8,,,,6")}, "met", "missed: 1"),
        ({}, "open", "no indicator: A1"),
        ({"indicators": indicators("MP1,8,,,,")}, "open", "no result: I1"),
        ({"indicators": indicators("MP1,8,,,,6").replace("GPS", "")}, "open", "`indicators`: method"),
    ],
)
def test_activities_need_complete_indicators(given, state, words):
    condition = checklist(activities=ACTIVITIES, **given)["activities"]
    assert condition.state == state
    assert words in condition.detail.en


def test_only_bcr0003_requires_the_governance_risk():
    five = ("fire", "flood", "land_tenure", "stakeholder_conflict", "ownership")
    risks = "\n".join(["period,risk,category,mitigation,indicator,reporting", *(f"MP1,{r},{r},a,b,c" for r in five)])
    assert checklist("BCR0004", risks=risks)["permanence_risks"].state == "met"
    assert "not assessed: governance" in checklist("BCR0003", risks=risks)["permanence_risks"].detail.en
    assert checklist("BCR0004", "MP2", risks=risks)["permanence_risks"].state == "open"


@pytest.mark.parametrize(("sign", "state"), [("positive", "met"), ("negative", "open")])
def test_a_negative_effect_needs_a_corrective_action(sign, state):
    effects = f"period,activity,effect,sign,indicator,method,frequency,result\nMP1,A1,access,{sign},a,b,c,d"
    assert checklist(activities=ACTIVITIES, effects=effects)["effects"].state == state


@pytest.mark.parametrize(
    ("table", "text"),
    [
        ("causal_chains", "chain,direct_cause,underlying_cause,agent\n1,ploughing,rice prices,DETAIL"),
        (
            "conservation_values",
            "period,value,category,attributes,trend,objective\nMP1,rookery,habitats,a,stable,DETAIL",
        ),
        ("pressures", "period,pressure,category,effect,measure\nMP1,hunting,overexploitation,fewer deer,DETAIL"),
    ],
)
def test_a_register_is_met_only_when_complete(table, text):
    assert checklist(**{table: text})[table].state == "met"
    assert checklist(**{table: text.replace("DETAIL", "")})[table].state == "open"
    assert checklist()[table].state == "open"
