from pathlib import Path
from typing import get_args

import pytest
from plan_records import checklist, declaring, figures, findings_of, plan_data, plan_of

from landmrv.carbon.compliance.assessment import assess_compliance
from landmrv.carbon.compliance.checklist import CHECKLIST
from landmrv.carbon.rulings_plan import cited_by
from landmrv.schema.conditions import Condition
from landmrv.schema.settings.compliance import ConditionId
from landmrv.schema.text import Text

METHODOLOGIES = ("BCR0001", "BCR0003", "BCR0004", "BCR0007")
ORGANIC = "stratum,activity,area_ha,soil_type\nbank,restoration,10,organic"


def test_every_id_that_can_be_declared_is_an_item():
    declarable = [name for name in get_args(ConditionId) if name != "community_project"]
    assert [item.id for item in CHECKLIST] == declarable


@pytest.mark.parametrize("methodology", METHODOLOGIES)
def test_a_bare_project_has_no_plan_and_nothing_blocks_it(methodology):
    assert plan_of(methodology) is None
    states = {name: condition.state for name, condition in checklist(methodology).items()}
    assert states.pop("required_pools") == "met"
    assert set(states.values()) == {"open"}
    assert not any(condition.blocks_final for condition in checklist(methodology).values())


@pytest.mark.parametrize(
    ("methodology", "section", "letters"),
    [("BCR0001", 5, "abcdefgh"), ("BCR0003", 4, "abcde"), ("BCR0004", 5, "abcdefgh"), ("BCR0007", 5, "abcdefg")],
)
def test_each_lettered_applicability_condition_can_block(methodology, section, letters):
    refused = checklist(methodology, settings=declaring(**dict.fromkeys(get_args(ConditionId), False)))
    blocking = [each.reference for each in refused.values() if each.blocks_final]
    own = " ".join(reference for reference in blocking if reference.startswith(methodology))
    assert [letter for letter in "abcdefghij" if f"{section}({letter})" in own] == list(letters)
    assert all("(" in each.reference for each in refused.values() if each.blocks_final and each.id != "eligibility")
    assert {each.state for each in refused.values()} == {"failed"}


def test_a_declaration_settles_what_the_data_cannot():
    condition = checklist("BCR0007", settings=declaring(outside_orinoquia=True))["outside_orinoquia"]
    assert (condition.state, condition.basis, condition.detail.es) == (
        "met",
        "declared",
        "Evidencia del titular: annex 4",
    )


def test_a_declaration_never_overturns_proof():
    conditions = checklist("BCR0001", strata=ORGANIC, settings=declaring(no_organic_soil=True))
    condition = conditions["no_organic_soil"]
    assert (condition.state, condition.basis, condition.blocks_final) == ("failed", "computed", True)
    assert cited_by(None, conditions.values()) == ["P1"]


def test_a_declared_failure_stands_against_the_data():
    mineral = ORGANIC.replace("organic", "lac")
    assert checklist("BCR0001", strata=mineral)["no_organic_soil"].state == "met"
    assert checklist("BCR0001", strata=mineral, settings=declaring(no_organic_soil=False))[
        "no_organic_soil"
    ].blocks_final


def test_restoration_under_bcr0003_takes_bcr0001_conditions_but_may_be_on_peat():
    conditions = checklist("BCR0003", strata=ORGANIC)
    assert conditions["no_flood_irrigation"].reference == "BCR0001 5(e)"
    assert "no_organic_soil" not in conditions
    assert not any(each.blocks_final for each in conditions.values())
    assert "no_flood_irrigation" not in checklist("BCR0003", strata=ORGANIC.replace("restoration", "conservation"))


def test_a_declaration_of_another_methodology_is_reported():
    found = findings_of("BCR0001", settings=declaring(outside_orinoquia=True))
    assert found == {"declaration_not_asked": ("warning", None, "compliance.declared.outside_orinoquia")}


def test_the_calculation_s_conditions_are_kept():
    words = Text.verbatim("x")
    own = Condition(id="precision", title=words, reference="", state="failed", basis="computed", detail=words)
    assert assess_compliance(plan_data(), figures(1), None, [own])[-1] == own


def test_braces_in_evidence_stay_text():
    settings = {"compliance": {"declared": {"boundaries": {"met": True, "evidence": "{id} {0}"}}}}
    assert checklist(settings=settings)["boundaries"].detail.en == "Holder's evidence: {id} {0}"


def test_the_manual_lists_every_item():
    page = (Path(__file__).resolve().parents[3] / "docs" / "compliance.md").read_text(encoding="utf-8")
    assert [item.id for item in CHECKLIST if f"| `{item.id}` | {item.title.en} |" not in page] == []
