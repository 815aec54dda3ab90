"""The monitoring plan: activities, planted lots, risks and effects; drivers and biodiversity have their modules."""

from ...schema.plan_results import Indicator, PlanResults, Planting
from ...schema.text import Text
from ..document import Badge, Cell, Section, Subject, Tone
from ..formats import figure, significant
from .plan_biodiversity import biodiversity_section
from .plan_drivers import drivers_section
from .plan_grids import heading, recorded, results_grid, rounded, with_aside

_GOAL_STATES: dict[str, tuple[Text, Tone]] = {
    "reached": (Text("Reached", "Alcanzada"), "good"),
    "in_progress": (Text("In progress", "En curso"), "plain"),
    "missed": (Text("Missed", "No alcanzada"), "bad"),
    "not_reported": (Text("Not reported", "Sin reporte"), "warning"),
}
_SIGNS = {"at_least": "≥", "at_most": "≤"}


def plan_sections(subject: Subject) -> list[Section]:
    """One section of the report, or none for a project that keeps no such records."""
    plan = subject.results.plan
    if plan is None:
        return []
    parts = [
        drivers_section(subject, plan),
        _activities(subject, plan),
        _establishment(subject, plan),
        _risks(subject, plan),
        _effects(subject, plan),
        biodiversity_section(subject, plan),
    ]
    filled = [part for part in parts if part.blocks]
    return [Section(Text("Monitoring plan", "Plan de monitoreo"), subsections=filled)] if filled else []


def _activities(subject: Subject, plan: PlanResults) -> Section:
    described = {
        heading("activities", "activity"): lambda row: with_aside(row.name, row.activity),
        Text("Start", "Inicio"): "date",
        **recorded("activities", "end_date", "addresses", "consultation", "responsible"),
    }
    named = {heading("indicators", "indicator"): lambda row: with_aside(row.name, f"{row.activity} / {row.indicator}")}
    progress = {
        **named,
        heading("indicators", "goal"): _goal,
        Text("Due", "Plazo"): "goal_date",
        Text("Achieved", "Logrado"): "achieved",
        Text("Progress (%)", "Avance (%)"): rounded("progress_pct", 0),
        Text("State", "Estado"): lambda row: Badge(*_GOAL_STATES[row.state]),
    }
    measured = {**named, **recorded("indicators", "type", "method", "frequency", "responsible", "evidence")}
    if any(indicator.remarks for indicator in plan.indicators):
        measured |= recorded("indicators", "remarks")
    blocks = [
        *results_grid(subject, Text("Activities", "Actividades"), plan.activities, described),
        *results_grid(subject, Text("Indicators and their goals", "Indicadores y metas"), plan.indicators, progress),
        *results_grid(subject, Text("How each is measured", "Cómo se mide cada uno"), plan.indicators, measured),
    ]
    return Section(Text("Activities and indicators", "Actividades e indicadores"), blocks)


def _goal(indicator: Indicator) -> Cell:
    goal = figure(indicator.goal, significant(indicator.goal).decimals)
    return with_aside(
        Text.verbatim(f"{_SIGNS[indicator.direction]}\N{NO-BREAK SPACE}{{goal}}").format(goal=goal), indicator.unit
    )


def _establishment(subject: Subject, plan: PlanResults) -> Section:
    lots = {
        heading("plantings", "lot"): lambda row: with_aside(row.lot, row.stratum),
        **recorded("plantings", "species", "area_ha"),
        Text("Planted on", "Siembra"): "planted_on",
        Text("Planted (/ha)", "Sembrados (/ha)"): rounded("planted_per_ha", 0),
        Text("Last count", "Último conteo"): _last_count,
        Text("Alive (/ha)", "Vivos (/ha)"): rounded("alive_per_ha", 0),
        Text("Survival (%)", "Supervivencia (%)"): rounded("survival_pct", 1),
    }
    events = {
        **recorded("disturbances", "date", "kind"),
        heading("disturbances", "stratum"): lambda row: with_aside(row.stratum, row.lot),
        **recorded("disturbances", "area_ha", "species", "corrective_action", "boundary_change"),
    }
    blocks = [
        *results_grid(subject, Text("Planted lots", "Lotes sembrados"), plan.plantings, lots),
        *results_grid(subject, Text("Disturbances", "Disturbios"), plan.disturbances, events),
    ]
    return Section(Text("Survival and disturbances", "Supervivencia y disturbios"), blocks)


def _last_count(planting: Planting) -> Cell:
    if not planting.counts_missed:
        return planting.counted_on
    missed = Text("(missed: {days})", "(faltan: {days})").format(days=planting.counts_missed)
    return with_aside(planting.counted_on.isoformat() if planting.counted_on else "–", missed)


def _risks(subject: Subject, plan: PlanResults) -> Section:
    title = Text("Risks to permanence", "Riesgos de permanencia")
    assessed = recorded("risks", "risk", "category", "likelihood", "severity")
    followed = recorded("risks", "risk", "mitigation", "indicator", "reporting", "result")
    blocks = [
        *results_grid(subject, Text("Risks assessed", "Riesgos evaluados"), plan.risks, assessed),
        *results_grid(subject, Text("How each is followed", "Seguimiento de cada uno"), plan.risks, followed),
    ]
    return Section(title, blocks)


def _effects(subject: Subject, plan: PlanResults) -> Section:
    columns = {
        heading("effects", "effect"): lambda row: with_aside(row.effect, row.activity),
        **recorded("effects", "sign", "corrective_action", "indicator", "method", "frequency", "result"),
    }
    grid = results_grid(subject, Text("Effects of the activities", "Efectos de las actividades"), plan.effects, columns)
    return Section(Text("Socio-environmental effects", "Efectos socioambientales"), grid)
