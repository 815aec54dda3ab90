import pytest
from plan_records import checklist, declaring

ALTERNATIVES = """
    alternative,kind,lawful,unenforced_pct
    protect,project,yes,
    rice,continuation,no,30
"""
BARRIER = "barrier,alternative,category,evidence\nno credit,protect,investment,bank letters"


@pytest.mark.parametrize(
    ("old", "new", "state"), [("", "", "met"), ("30", "29.9", "failed"), ("continuation", "other", "open")]
)
def test_two_alternatives_must_pass_the_legal_test(old, new, state):
    assert checklist("BCR0003", alternatives=ALTERNATIVES.replace(old, new))["alternatives"].state == state


@pytest.mark.parametrize(
    ("alternatives", "barriers", "state"),
    [
        (ALTERNATIVES, BARRIER, "met"),
        (ALTERNATIVES, BARRIER.replace("bank letters", ""), "failed"),
        (ALTERNATIVES, BARRIER + "\nfloods,rice,ecological,", "failed"),
        (ALTERNATIVES.replace("30", "5"), BARRIER, "failed"),
    ],
)
def test_barriers_must_stop_the_project_and_spare_an_alternative(alternatives, barriers, state):
    conditions = checklist(
        "BCR0003", alternatives=alternatives, barriers=barriers, settings=declaring(additionality=True)
    )
    assert conditions["additionality"].state == state


def test_one_failed_route_leaves_the_other_to_be_declared():
    given = {"alternatives": ALTERNATIVES, "barriers": BARRIER.replace("bank letters", "")}
    assert checklist("BCR0001", **given)["additionality"].state == "failed"
    assert checklist("BCR0001", **given, settings=declaring(additionality=True))["additionality"].state == "met"


def test_bcr0007_leaves_additionality_to_the_holder():
    assert checklist("BCR0007", alternatives=ALTERNATIVES, barriers=BARRIER)["additionality"].state == "open"


def community(date):
    return {
        "settings": {"compliance": {"declared": {"community_project": {"met": True, "evidence": "x", "date": date}}}}
    }


def restoring(area_ha):
    return {"strata": f"stratum,activity,area_ha\nmarsh,conservation,60\nbank,restoration,{area_ha}"}


def holdings(*rows):
    return restoring(30) | {
        "holdings": "\n".join(["period,holding,holder,area_ha,evidence", *(f"MP1,{row}" for row in rows)])
    }


def selling(amount):
    return {
        "alternatives": ALTERNATIVES,
        "cash_flows": f"alternative,year,kind,amount\nprotect,0,cost,50\nprotect,1,carbon_revenue,{amount}",
        "settings": {
            "compliance": {"investment": {"method": "benchmark", "discount_rate_pct": 10, "rate_source": "x"}}
        },
    }


@pytest.mark.parametrize(
    ("letter", "passing", "falling_short"),
    [
        ("a", community("2019-12-31"), community("2019-12-30")),
        ("a", community("2021-06-01"), community(None)),
        ("b", restoring(40), restoring(39.9)),
        ("c", holdings("1,A,100,deed", "2,B,9,deed"), holdings("1,A,95,deed", "2,a,9,deed", "3,B,9,deed")),
        ("c", holdings("1,A,50,deed", "2,B,40,deed"), holdings("1,A,50,deed", "2,B,30,deed")),
        ("c", holdings("1,A,50,deed", "2,B,40,deed"), holdings("1,A,50,deed", "2,B,40,")),
        ("d", {"net_tco2e": 19_999}, {"net_tco2e": 20_000}),  # the period is two years long
        ("d", {"net_tco2e": 1}, {"net_tco2e": -1}),
        ("e", selling(11), selling(0)),
    ],
)
def test_positive_list(letter, passing, falling_short):
    listed, unlisted = checklist(**passing), checklist(**falling_short)
    assert (listed["additionality"].state, unlisted["additionality"].state) == ("met", "open")
    assert f"({letter}) holds" in listed["additionality"].detail.en
    assert ("registration_impact" in listed, "registration_impact" in unlisted) == (False, True)
