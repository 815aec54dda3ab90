"""Whether the monitoring plan's records are complete. A goal that was missed is reported, and fails nothing."""

from collections import Counter
from collections.abc import Callable, Sequence

import polars as pl

from ...schema.plan_results import Entry
from ...schema.tables import TABLES
from ...schema.text import Text
from . import dates, land
from .item import Facts, Item, cited, conserves, restores, restores_by_bcr0001
from .verdict import Verdict, met_unless, naming, some_of

_RISKS_OF_BCR0004 = ("fire", "flood", "land_tenure", "stakeholder_conflict", "ownership")
REQUIRED_RISKS = {"BCR0003": (*_RISKS_OF_BCR0004, "governance"), "BCR0004": _RISKS_OF_BCR0004}

_ADD_ROWS = Text("`{table}` has no rows for this period.", "`{table}` no tiene filas para este periodo.")
_RECORDS = Text("Records: {count}.", "Registros: {count}.")
_BLANKS = Text("Blank in some rows of `{table}`: {names}.", "En blanco en algunas filas de `{table}`: {names}.")
_LOCATED = Text("{located} of {count} plots have coordinates.", "{located} de {count} parcelas tienen coordenadas.")
_GOALS = Text(
    "Activities: {activities}. Goals reached: {reached}; in progress: {in_progress}; missed: {missed}.",
    "Actividades: {activities}. Metas alcanzadas: {reached}; en curso: {in_progress}; no alcanzadas: {missed}.",
)
_NO_INDICATOR = Text("Activities with no indicator: {names}.", "Actividades sin indicador: {names}.")
_NO_RESULT = Text("Indicators with no result: {names}.", "Indicadores sin resultado: {names}.")
_NO_EFFECT = Text("Activities with no effect assessed: {names}.", "Actividades sin efectos evaluados: {names}.")
_UNASSESSED = Text("Risks not assessed: {names}.", "Riesgos sin evaluar: {names}.")
_DRIVERS = Text("Drivers ranked by MICMAC: {count}.", "Motores clasificados con MICMAC: {count}.")
_UNPLANTED = Text("Restoration strata with no planting: {names}.", "Estratos de restauración sin siembras: {names}.")
_UNCOUNTED = Text(
    "Lots that missed a survival count (ruling P8): {names}.",
    "Lotes a los que falta un conteo de supervivencia (criterio P8): {names}.",
)
_UNLOGGED = Text(
    "These days' wildfires are in `fires` but not in `disturbances`: {names}.",
    "Los incendios de estos días están en `incendios` pero no en `disturbios`: {names}.",
)
_COMPARED = Text(
    "Groups and seasons surveyed in both the baseline and the period: {count}.",
    "Grupos y temporadas muestreados en la línea base y en el periodo: {count}.",
)
_NO_COMPARISON = Text("At least one is needed.", "Se necesita al menos uno.")
_NOT_REVISITED = Text("Surveyed only in the baseline: {names}.", "Muestreados solo en la línea base: {names}.")
_NO_FOCUS = Text(
    "No species recorded is threatened, endemic, or a bioindicator, flagship or umbrella species.",
    "Ninguna especie registrada es amenazada, endémica, bioindicadora, bandera o sombrilla.",
)


def plot_locations(facts: Facts) -> Verdict | None:
    plots = facts.data.tables["plots"]
    if plots.is_empty():
        return None
    located = plots.drop_nulls(["latitude", "longitude"]).height
    return Verdict("met" if located == plots.height else "open", _LOCATED.format(located=located, count=plots.height))


def activities(facts: Facts) -> Verdict:
    plan = facts.plan
    if not plan.activities:
        return _no_rows("activities")
    states = Counter(indicator.state for indicator in plan.indicators)
    tally = {state: states[state] for state in ("reached", "in_progress", "missed")}
    return met_unless(
        _GOALS.format(activities=len(plan.activities), **tally),
        naming(_NO_INDICATOR, _running_without(facts, {indicator.activity for indicator in plan.indicators})),
        naming(_NO_RESULT, [each.indicator for each in plan.indicators if each.state == "not_reported"]),
        _blanks("activities", plan.activities),
        _blanks("indicators", plan.indicators),
    )


def permanence_risks(facts: Facts) -> Verdict:
    assessed = {risk.category for risk in facts.plan.risks}
    lacking = [category for category in REQUIRED_RISKS[facts.methodology] if category not in assessed]
    labels = [TABLES["risks"]["category"].choice_label(category) for category in lacking]
    return _complete("risks", facts.plan.risks, naming(_UNASSESSED, labels))


def effects(facts: Facts) -> Verdict:
    unassessed = _running_without(facts, {effect.activity for effect in facts.plan.effects})
    return _complete("effects", facts.plan.effects, naming(_NO_EFFECT, unassessed))


def drivers(facts: Facts) -> Verdict:
    analysis = facts.plan.micmac
    return Verdict("met", _DRIVERS.format(count=len(analysis.drivers))) if analysis else _no_rows("influences")


def survival(facts: Facts) -> Verdict:
    plantings = facts.plan.plantings
    planted = {planting.stratum for planting in plantings}
    unplanted = [row["stratum"] for row in facts.strata("restoration") if row["stratum"] not in planted]
    start = facts.data.period.start
    uncounted = [each.lot for each in plantings if any(day >= start for day in each.counts_missed)]
    return _complete("plantings", plantings, naming(_UNPLANTED, unplanted), naming(_UNCOUNTED, uncounted))


def disturbances(facts: Facts) -> Verdict:
    period, events = facts.data.period, facts.plan.disturbances
    wildfires = facts.data.tables["fires"].filter(
        pl.col("date").is_between(period.start, period.end),
        pl.col("scenario").ne_missing("baseline") & (pl.col("kind").fill_null("wildfire") == "wildfire"),
        pl.col("stratum").is_in([row["stratum"] for row in facts.strata("restoration")]),
    )
    logged = {(event.date, event.stratum) for event in events if event.kind == "fire"}
    unlogged = [day for day, stratum in wildfires.select("date", "stratum").rows() if (day, stratum) not in logged]
    if not events and unlogged:
        return Verdict("open", _UNLOGGED.format(names=some_of(unlogged)))
    return _complete("disturbances", events, naming(_UNLOGGED, unlogged))


def biodiversity(facts: Facts) -> Verdict:
    communities = facts.plan.communities
    if not communities:
        return _no_rows("occurrences")
    compared = sum(bool(each.baseline and each.period) for each in communities)
    dropped = [" / ".join(filter(None, (each.group, each.season))) or "–" for each in communities if not each.period]
    followed = any(each.threatened or each.endemic or each.role for each in facts.plan.species)
    return met_unless(
        _COMPARED.format(count=compared),
        None if compared else _NO_COMPARISON,
        naming(_NOT_REVISITED, dropped),
        None if followed else _NO_FOCUS,
    )


def _register(table: str) -> Callable[[Facts], Verdict]:
    return lambda facts: _complete(table, getattr(facts.plan, table))


def _complete(table: str, entries: Sequence[Entry], *gaps: Text | None) -> Verdict:
    if not entries:
        return _no_rows(table)
    return met_unless(_RECORDS.format(count=len(entries)), *gaps, _blanks(table, entries))


def _no_rows(table: str) -> Verdict:
    return Verdict("open", _ADD_ROWS.format(table=_name_of(table)))


def _name_of(table: str) -> Text:
    return Text(table, TABLES[table].label.es)


def _blanks(table: str, entries: Sequence[Entry]) -> Text | None:
    labels = [column.label for column in TABLES[table].columns if any(column.name in each.missing for each in entries)]
    return _BLANKS.format(table=_name_of(table), names=some_of(labels)) if labels else None


def _running_without(facts: Facts, covered: set[str]) -> list[str]:
    start = facts.data.period.start
    running = [each.activity for each in facts.plan.activities if (each.end_date or start) >= start]
    return [activity for activity in running if activity not in covered]


# fmt: off
MONITORING = (
    Item("boundaries", cited(BCR0001="16.1", BCR0003="13.1.1", BCR0004="18.1", BCR0007="8.1"),
         Text("The boundaries are kept in a GIS and checked against imagery",
              "Los límites se mantienen en un SIG y se verifican con imágenes")),
    Item("plot_locations", restores_by_bcr0001("16.3.1.2") | cited(BCR0007="12.1.2"),
         Text("Every plot is georeferenced", "Todas las parcelas están georreferenciadas"),
         plot_locations, lambda facts: not facts.data.tables["plots"].is_empty()),
    Item("soil_sampling", cited(BCR0004="16.2.3", BCR0007="12.1.4"),
         Text("Soil is sampled to the depth and with the replicates required",
              "El suelo se muestrea con la profundidad y las réplicas exigidas"),
         land.soil_sampling, lambda facts: not facts.data.tables["soil"].is_empty()),
    Item("causal_chains", cited(BCR0003="9.7", BCR0004="12"),
         Text("Each cause of lost cover has a chain of three links",
              "Cada causa de pérdida de cobertura tiene una cadena de tres eslabones"),
         _register("causal_chains"), conserves),
    Item("drivers", cited(BCR0007="10"),
         Text("Drivers of transformation are identified and ranked",
              "Los motores de transformación están identificados y priorizados"),
         drivers),
    Item("activities", cited(BCR0003="10, 13.1.2", BCR0004="13, 18.2", BCR0007="11"),
         Text("Each activity is described and followed by indicators",
              "Cada actividad está descrita y se sigue con indicadores"),
         activities),
    Item("survival", restores_by_bcr0001("16.2"),
         Text("Planted lots are recorded and their survival is counted",
              "Los lotes sembrados están registrados y se cuenta su supervivencia"),
         survival, restores),
    Item("disturbances", restores_by_bcr0001("16.3"),
         Text("Disturbances of planted land are recorded, or there were none",
              "Los disturbios de las áreas sembradas están registrados, o no los hubo"),
         disturbances, restores),
    Item("permanence_risks", cited(BCR0003="13.1.3", BCR0004="18.4"),
         Text("Risks to permanence are assessed and followed", "Los riesgos de permanencia se evalúan y se siguen"),
         permanence_risks),
    Item("effects", cited(BCR0004="14, 18.3"),
         Text("Socio-environmental effects are assessed and followed",
              "Los efectos socioambientales se evalúan y se siguen"),
         effects),
    Item("biodiversity", cited(BCR0004="17.1, 18.7"),
         Text("Biodiversity is monitored against its baseline", "La biodiversidad se monitorea frente a su línea base"),
         biodiversity),
    Item("conservation_values", cited(BCR0004="17.1"),
         Text("High conservation values are described, or there are none",
              "Los altos valores de conservación están descritos, o no los hay"),
         _register("conservation_values")),
    Item("pressures", cited(BCR0004="17.2"),
         Text("Pressures on biodiversity are described and answered",
              "Las presiones sobre la biodiversidad están descritas y atendidas"),
         _register("pressures")),
    Item("retention", cited(BCR0001="16.5.3", BCR0003="13.2.2", BCR0004="19.2"),
         Text("Records are kept until two years after the last crediting period",
              "Los registros se conservan hasta dos años después del último periodo de acreditación"),
         dates.retention),
)
# fmt: on
