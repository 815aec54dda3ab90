"""BCR0004's positive list (11.2.1): any one of five tests makes a project additional (ruling P7)."""

import math

from ...schema.text import Text
from ..calendar import instant
from ..plan.records import grouped_by, of_period
from .dates import years_after
from .item import Facts
from .land import AREA_LEEWAY
from .verdict import Verdict, sentences

RESTORED_SHARE_PCT = 40
LARGEST_HOLDING_HA = 100
SMALL_PROJECT_TCO2E_YR = 10_000
VALID_YEARS = 2

_PASSES = Text("Positive list ({letter}) holds: {found}.", "Se cumple la lista positiva ({letter}): {found}.")
_FALLS_SHORT = Text(
    "Positive list ({letter}) does not hold: {found}.", "No se cumple la lista positiva ({letter}): {found}."
)
_TESTED = Text(
    "The list must be tested again at least every two years (ruling P7).",
    "La lista debe evaluarse de nuevo al menos cada dos años (criterio P7).",
)
_COMMUNITY = Text(
    "a community organisation runs the project, as checked on {date} ({evidence})",
    "una organización comunitaria desarrolla el proyecto, según se comprobó el {date} ({evidence})",
)
_LAPSED = Text(
    "the `community_project` declaration needs a `date` no more than two years before the period's end",
    "la declaración `community_project` necesita un `date` no más de dos años anterior al fin del periodo",
)
_RESTORED = Text(
    "restoration covers {share_pct}% of the area, and 40% is needed",
    "la restauración cubre el {share_pct} % del área, y se exige el 40 %",
)
_HOLDINGS = Text(
    "{holders} holders have {held_ha} ha for a project of {total_ha} ha, the largest has {largest_ha} ha against a "
    "limit of 100, and {unproven} holdings lack proof of tenure",
    "{holders} titulares tienen {held_ha} ha para un proyecto de {total_ha} ha, el mayor tiene {largest_ha} ha frente "
    "a un límite de 100, y {unproven} predios carecen de prueba de tenencia",
)
_SMALL = Text(
    "the net is {yearly} t CO2e a year, and must be between 0 and 10,000",
    "el neto es de {yearly} t CO2e al año, y debe estar entre 0 y 10 000",
)
_PROFIT = Text(
    "credits take the NPV from {without} to {with_credits}", "los créditos llevan el VPN de {without} a {with_credits}"
)

# Whether a test holds, and its figures. None if the project gives nothing to test.
_Outcome = tuple[bool, Text] | None


def positive_list(facts: Facts) -> Verdict:
    tests = {"a": _community, "b": _restored_share, "c": _smallholders, "d": _small_project, "e": _profitability}
    outcomes = {letter: outcome for letter, test in tests.items() if (outcome := test(facts))}
    passed = [_PASSES.format(letter=letter, found=found) for letter, (holds, found) in outcomes.items() if holds]
    if passed:
        return Verdict("met", sentences(*passed, _TESTED))
    short = [_FALLS_SHORT.format(letter=letter, found=found) for letter, (_, found) in outcomes.items()]
    return Verdict("open", sentences(*short, _TESTED))


def _area_ha(facts: Facts, activity: str | None = None) -> float:
    return math.fsum(stratum["area_ha"] for stratum in facts.strata(activity))


def _community(facts: Facts) -> _Outcome:
    declared = facts.data.settings.compliance.declared.get("community_project")
    if declared is None or not declared.met:
        return None
    if declared.date is None or years_after(declared.date, VALID_YEARS) < facts.data.period.end:
        return False, _LAPSED
    return True, _COMMUNITY.format(date=declared.date, evidence=declared.evidence)


def _restored_share(facts: Facts) -> _Outcome:
    if not (restored_ha := _area_ha(facts, "restoration")):
        return None
    share_pct = round(100 * restored_ha / _area_ha(facts), 9)
    return share_pct >= RESTORED_SHARE_PCT, _RESTORED.format(share_pct=round(share_pct, 3))


def _smallholders(facts: Facts) -> _Outcome:
    if not (holdings := of_period(facts.data, "holdings")):
        return None
    by_holder = grouped_by(holdings, lambda holding: holding["holder"].casefold())
    areas_ha = [round(math.fsum(holding["area_ha"] for holding in held), 9) for held in by_holder.values()]
    held_ha, total_ha, largest_ha = math.fsum(areas_ha), _area_ha(facts), max(areas_ha)
    unproven = sum(holding["evidence"] is None for holding in holdings)
    covered = held_ha >= total_ha * (1 - AREA_LEEWAY)
    found = _HOLDINGS.format(
        holders=len(by_holder), held_ha=held_ha, total_ha=total_ha, largest_ha=largest_ha, unproven=unproven
    )
    return len(by_holder) > 1 and covered and largest_ha <= LARGEST_HOLDING_HA and not unproven, found


def _small_project(facts: Facts) -> _Outcome:
    period = facts.data.period
    yearly_tco2e = facts.figures.net_tco2e / (instant(period.day_after) - instant(period.start))
    return 0 < yearly_tco2e < SMALL_PROJECT_TCO2E_YR, _SMALL.format(yearly=round(yearly_tco2e, 1))


def _profitability(facts: Facts) -> _Outcome:
    analysis = facts.plan.investment
    if analysis is None:
        return None
    npv = {each.with_credits: each.npv for each in analysis.appraisals if each.alternative == analysis.project}
    if True not in npv:
        return None
    return npv[True] > npv[False], _PROFIT.format(without=round(npv[False]), with_credits=round(npv[True]))
