"""The compliance checklist of one period: computed where the data allow, and declared with evidence otherwise."""

from collections.abc import Iterable
from typing import Literal

from ...schema.conditions import Condition
from ...schema.period_data import PeriodData
from ...schema.plan_results import PlanResults
from ...schema.results import Figures
from ...schema.settings.compliance import Declaration
from ...schema.text import Text
from .checklist import CHECKLIST, is_applicability
from .item import Facts, Item
from .verdict import Verdict, sentences

_DECLARED = {
    True: Text("Holder's evidence{when}: {evidence}", "Evidencia del titular{when}: {evidence}"),
    False: Text(
        "The holder declares it unmet{when}: {evidence}", "El titular declara que no se cumple{when}: {evidence}"
    ),
}
_DECLARE = Text(
    "Declare it with evidence in `[compliance.declared.{id}]`.",
    "Declárelo con evidencia en `[compliance.declared.{id}]`.",
)
_OR_DECLARE = Text(
    "Complete the data, or declare it with evidence in `[compliance.declared.{id}]`.",
    "Complete los datos, o declárelo con evidencia en `[compliance.declared.{id}]`.",
)
_EXPLAIN = Text(
    "If the condition holds even so, explain why in `[compliance.declared.{id}]` (ruling P1).",
    "Si aun así se cumple la condición, explique por qué en `[compliance.declared.{id}]` (criterio P1).",
)
_OVERRULED = Text(
    "The holder's declaration cannot overturn this (ruling P1).",
    "La declaración del titular no puede revertirlo (criterio P1).",
)


def assess_compliance(
    data: PeriodData, figures: Figures, plan: PlanResults | None, computed: Iterable[Condition]
) -> list[Condition]:
    """The methodology's conditions, then `computed`: those that the calculation itself settles."""
    facts = Facts(data, figures, plan or PlanResults())
    declared = data.settings.compliance.declared
    # An item that is declared is always shown, so that a declared failure cannot go unseen.
    asked = [
        item
        for item in CHECKLIST
        if facts.methodology in item.references and (item.id in declared or item.needed(facts))
    ]
    return [*(_condition(item, facts, declared.get(item.id)) for item in asked), *computed]


def _condition(item: Item, facts: Facts, declaration: Declaration | None) -> Condition:
    verdict = item.judge(facts)
    if declaration is None:
        state, detail = _undeclared(item, verdict)
        basis = "computed" if verdict else "declared"
    else:
        when = f" ({declaration.date})" if declaration.date else ""
        said = _DECLARED[declaration.met].format(when=when, evidence=declaration.evidence)
        if verdict and verdict.state == "failed":
            state, basis = "failed", "computed"
            detail = sentences(verdict.detail, _OVERRULED if declaration.met else None, said)
        else:
            state = "met" if declaration.met else "failed"
            basis = "computed" if verdict and verdict.state == state else "declared"
            detail = sentences(verdict and verdict.detail, said)
    return Condition(
        id=item.id,
        title=item.title,
        reference=item.references[facts.methodology],
        state=state,
        basis=basis,
        detail=detail,
        blocks_final=state == "failed" and is_applicability(item),
    )


def _undeclared(item: Item, verdict: Verdict | None) -> tuple[Literal["met", "failed", "open"], Text]:
    if verdict is None:
        return "open", _DECLARE.format(id=item.id)
    if verdict.state == "open":
        return "open", sentences(verdict.detail, _OR_DECLARE.format(id=item.id))
    if verdict.state == "doubted":
        return "failed", sentences(verdict.detail, _EXPLAIN.format(id=item.id))
    return verdict.state, verdict.detail
