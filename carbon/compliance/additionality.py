"""Additionality: BCR0001 11, BCR0003 8, BCR0004 11 and BCR0007 9."""

from collections.abc import Callable

from ...schema.tables.plan import ALTERNATIVES
from ...schema.text import Text
from .item import Facts, Item, cited
from .positive_list import positive_list
from .verdict import Verdict, naming, sentences, some_of

_RETAINED = Text(
    "{retained} of {listed} alternatives pass the legal test, and two are needed (ruling P5).",
    "{retained} de {listed} alternativas superan la prueba legal, y se necesitan dos (criterio P5).",
)
_KINDS_MISSING = Text("The list also needs these kinds: {names}.", "La lista necesita además estos tipos: {names}.")
_BARRED = Text(
    "Barriers with evidence that prevent the project: {count}.",
    "Barreras con evidencia que impiden el proyecto: {count}.",
)
_VIABLE = Text("No barrier prevents: {names} (ruling P5).", "Ninguna barrera impide: {names} (criterio P5).")
_NONE_VIABLE = Text(
    "No other lawful alternative is free of barriers (ruling P5).",
    "Ninguna otra alternativa legal está libre de barreras (criterio P5).",
)
_COSTS_ONLY = Text(
    "The project has costs, and neither it nor its alternatives earn anything but credits (ruling P6).",
    "El proyecto tiene costos, y ni él ni sus alternativas tienen más ingresos que los créditos (criterio P6).",
)
_NOT_SIMPLE = Text(
    "A simple cost analysis needs costs, and no revenue but credits in any alternative (ruling P6).",
    "El análisis de costo simple exige costos, y ningún ingreso salvo créditos en las alternativas (criterio P6).",
)
_NPV = Text(
    "Without credits the project's NPV is {npv}, against {to_beat} (ruling P6).",
    "Sin créditos, el VPN del proyecto es {npv}, frente a {to_beat} (criterio P6).",
)
_ROBUST = Text("It stays lower in every sensitivity case.", "Sigue siendo menor en todos los casos de sensibilidad.")
_FRAGILE = Text("It is not lower in {count} sensitivity cases.", "No es menor en {count} casos de sensibilidad.")
_ATTRACTIVE = Text("It is attractive without them.", "Es atractivo sin ellos.")
_BY_GUIDANCE = Text(
    "BCR0007 leaves the test to BioCarbon's baseline and additionality guidance, so these figures only inform it.",
    "BCR0007 remite la prueba a la guía de línea base y adicionalidad de BioCarbon; estas cifras solo la orientan.",
)


def alternatives(facts: Facts) -> Verdict | None:
    listed = facts.plan.alternatives
    if not listed:
        return None
    retained = sum(each.retained for each in listed)
    found = _RETAINED.format(retained=retained, listed=len(listed))
    absent = [kind for kind in ("continuation", "project") if all(each.kind != kind for each in listed)]
    if missing := naming(_KINDS_MISSING, [ALTERNATIVES["kind"].choice_label(kind) for kind in absent]):
        return Verdict("open", sentences(found, missing))
    return Verdict("met" if retained > 1 else "failed", found)


def barrier_analysis(facts: Facts) -> Verdict | None:
    listed = facts.plan.alternatives
    if not any(each.barriers for each in listed):
        return None
    proven = sum(bool(barrier.evidence) for each in listed if each.kind == "project" for barrier in each.barriers)
    viable = [each.alternative for each in listed if each.kind != "project" and each.retained and not each.barriers]
    others = _VIABLE.format(names=some_of(viable)) if viable else _NONE_VIABLE
    return Verdict("met" if proven and viable else "failed", sentences(_BARRED.format(count=proven), others))


def investment_analysis(facts: Facts) -> Verdict | None:
    analysis = facts.plan.investment
    if analysis is None:
        return None
    state = "met" if analysis.robust else "failed"
    if analysis.option == "simple_cost":
        return Verdict(state, _COSTS_ONLY if analysis.robust else _NOT_SIMPLE)
    found = _NPV.format(npv=round(analysis.appraisals[0].npv), to_beat=round(analysis.npv_to_beat))
    fragile = _FRAGILE.format(count=sum(not variation.unattractive for variation in analysis.variations))
    outcome = _ROBUST if analysis.robust else fragile if analysis.unattractive else _ATTRACTIVE
    return Verdict(state, sentences(found, outcome))


_ROUTES: dict[str, tuple[Callable[[Facts], Verdict | None], ...]] = {
    "BCR0001": (investment_analysis, barrier_analysis),
    "BCR0003": (barrier_analysis,),
    "BCR0004": (positive_list, barrier_analysis),
    "BCR0007": (investment_analysis, barrier_analysis),
}


def additionality(facts: Facts) -> Verdict | None:
    """One route is enough. Failure is proved only when every route has been tried and has failed."""
    routes = _ROUTES[facts.methodology]
    tried = [verdict for route in routes if (verdict := route(facts))]
    found = sentences(*(verdict.detail for verdict in tried))
    if facts.methodology == "BCR0007":
        return Verdict("open", sentences(found, _BY_GUIDANCE)) if tried else None
    step_one = alternatives(facts)
    if step_one and step_one.state == "failed":
        return step_one
    if not tried:
        return None
    states = [verdict.state for verdict in tried]
    if "met" in states:
        return Verdict("met", found)
    if "failed" not in states:
        return Verdict("open", found)
    return Verdict("failed" if states.count("failed") == len(routes) else "doubted", found)


def _off_the_positive_list(facts: Facts) -> bool:
    return facts.methodology != "BCR0004" or positive_list(facts).state != "met"


# fmt: off
ADDITIONALITY = (
    Item("alternatives", cited(BCR0001="11.1", BCR0003="8", BCR0004="11.1"),
         Text("More than one land use is credible and lawful", "Más de un uso del suelo es creíble y legal"),
         alternatives),
    Item("additionality", cited(BCR0001="11.2", BCR0003="8", BCR0004="11.2", BCR0007="9"),
         Text("The project passes a test of additionality", "El proyecto supera una prueba de adicionalidad"),
         additionality),
    Item("registration_impact", cited(BCR0001="11.2", BCR0003="8", BCR0004="11.2"),
         Text("Registration and credits are what let the project go ahead",
              "El registro y los créditos son lo que permite realizar el proyecto"),
         needed=_off_the_positive_list),
    Item("not_legally_required", cited(BCR0007="9"),
         Text("No law requires the project's activities", "Ninguna norma exige las actividades del proyecto")),
)
# fmt: on
