"""Biodiversity against its baseline, high conservation values and pressures."""

from collections.abc import Callable

from ...schema.plan_results import Community, PlanResults, Species
from ...schema.tables.plan import SPECIES_STATUS
from ...schema.text import Text
from ..document import Cell, Rich, Section, Span, Subject
from ..formats import figure
from .plan_grids import recorded, results_grid, rounded, with_aside

_SURVEY = Text("Group and season", "Grupo y temporada")
_ALL_GROUPS = Text("No group given", "Sin grupo")
_CHANGE = Text.verbatim("{before}\N{NO-BREAK SPACE}→ {after}")


def biodiversity_section(subject: Subject, plan: PlanResults) -> Section:
    indices = {
        _SURVEY: _survey,
        Text("Individuals", "Individuos"): _change("individuals", 0),
        Text("Richness", "Riqueza"): _change("richness", 0),
        Text("Rarefied richness", "Riqueza rarificada"): _change("rarefied_richness", 1),
        Text.verbatim("Shannon"): _change("shannon", 2),
        Text.verbatim("Simpson"): _change("simpson", 3),
    }
    named = {Text("Species", "Especie"): lambda row: Rich([Span(row.species, ("emphasis",))]), _SURVEY: _survey}
    shares = {
        Text("Baseline (%)", "Línea base (%)"): rounded("baseline_pct", 1),
        Text("Period (%)", "Periodo (%)"): rounded("abundance_pct", 1),
    }
    concern = {**named, Text("Status", "Condición"): _status, **shares}
    abundance = {
        **named,
        Text("Baseline individuals", "Individuos en la línea base"): "baseline_individuals",
        Text("Period individuals", "Individuos en el periodo"): "individuals",
        **shares,
    }
    values = recorded("conservation_values", "value", "category", "attributes", "objective", "trend")
    pressures = recorded("pressures", "pressure", "category", "effect", "value", "measure")
    of_concern = [species for species in plan.species if species.of_concern]
    tables = (
        (Text("Diversity, baseline → period", "Diversidad, línea base → periodo"), plan.communities, indices),
        (Text("Species of concern", "Especies de interés"), of_concern, concern),
        (Text("Relative abundance", "Abundancia relativa"), plan.species, abundance),
        (Text("High conservation values", "Altos valores de conservación"), plan.conservation_values, values),
        (Text("Pressures on biodiversity", "Presiones sobre la biodiversidad"), plan.pressures, pressures),
    )
    blocks = [grid for caption, rows, columns in tables for grid in results_grid(subject, caption, rows, columns)]
    return Section(Text("Biodiversity", "Biodiversidad"), blocks)


def _survey(row: Community | Species) -> Cell:
    return with_aside(row.group or _ALL_GROUPS, row.season)


def _change(index: str, decimals: int) -> Callable[[Community], Cell]:
    def written(community: Community) -> Cell:
        values = (getattr(survey, index, None) for survey in (community.baseline, community.period))
        before, after = ("–" if value is None else figure(value, decimals) for value in values)
        return _CHANGE.format(before=before, after=after)

    return written


def _status(species: Species) -> Cell:
    labels = [
        SPECIES_STATUS["threat"].choice_label(species.threat) if species.threat and species.threatened else None,
        SPECIES_STATUS["endemic"].label if species.endemic else None,
        SPECIES_STATUS["invasive"].label if species.invasive else None,
        SPECIES_STATUS["role"].choice_label(species.role) if species.role else None,
    ]
    return Text.verbatim("{labels}").format(labels=[label for label in labels if label])
