"""Why natural cover is lost: causal chains, and the MICMAC analysis with its influence map."""

from collections import defaultdict
from functools import partial
from typing import TYPE_CHECKING

from ...schema.plan_results import Micmac, PlanResults
from ...schema.text import Language, Text
from ..charts import GREEN, GREY, number_axis, plot_area, shortened
from ..document import Block, Chart, Paragraph, Section, Subject
from .plan_grids import recorded, results_grid, rounded, with_aside

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Each quadrant's name, and the corner of the map in which it is written.
_QUADRANTS = {
    "determinant": (Text("Determinant", "Determinante"), 0, 1),
    "key": (Text("Key", "Clave"), 1, 1),
    "autonomous": (Text("Autonomous", "Autónomo"), 0, 0),
    "result": (Text("Result", "Resultado"), 1, 0),
}
_INFLUENCE = Text("Indirect influence (%)", "Influencia indirecta (%)")
_DEPENDENCE = Text("Indirect dependence (%)", "Dependencia indirecta (%)")
_OUTCOMES = {
    "stable": Text(
        "The drivers' ranks are stable from power {power} of the influence matrix.",
        "El orden de los motores es estable desde la potencia {power} de la matriz de influencias.",
    ),
    "unstable": Text(
        "The drivers' ranks never settle. Power {power} of the influence matrix is shown; another would differ.",
        "El orden de los motores nunca se estabiliza. Se muestra la potencia {power}; otra daría un orden distinto.",
    ),
    "no_loops": Text(
        "No chain of influence returns to its start, so the direct matrix is shown.",
        "Ninguna cadena de influencias vuelve a su origen, por lo que se muestra la matriz directa.",
    ),
    "fixed": Text(
        "Power {power} of the influence matrix is shown, as the holder chose.",
        "Se muestra la potencia {power} de la matriz de influencias, elegida por el titular.",
    ),
}


def drivers_section(subject: Subject, plan: PlanResults) -> Section:
    links = recorded("causal_chains", "underlying_cause", "agent", "direct_cause", "activity")
    chains = results_grid(subject, Text("Causal chains", "Cadenas causales"), plan.causal_chains, links)
    ranked = _micmac(subject, plan.micmac) if plan.micmac else []
    return Section(Text("Drivers of change", "Motores de transformación"), [*chains, *ranked])


def _micmac(subject: Subject, analysis: Micmac) -> list[Block]:
    columns = {
        Text("Driver", "Motor"): lambda row: with_aside(row.driver, row.name),
        Text("Direct influence", "Influencia directa"): "direct_influence",
        Text("Direct dependence", "Dependencia directa"): "direct_dependence",
        _INFLUENCE: rounded("influence_pct", 1),
        _DEPENDENCE: rounded("dependence_pct", 1),
        Text("Class", "Clase"): lambda row: _QUADRANTS[row.quadrant][0],
    }
    links = {
        Text("From", "De"): "driver",
        Text("On", "Sobre"): "influenced",
        Text("Share of all influence (%)", "Parte de la influencia total (%)"): rounded("share_pct", 1),
    }
    drivers = sorted(analysis.drivers, key=lambda driver: -driver.influence_pct)
    strongest = Text("Strongest indirect influences", "Influencias indirectas más fuertes")
    outcome = _OUTCOMES[analysis.outcome].format(power=analysis.power)
    return [
        Paragraph(outcome, "warning" if analysis.outcome == "unstable" else "plain"),
        Chart(Text("Influence map", "Plano de influencias"), partial(_draw_map, analysis), height_in=4),
        *results_grid(subject, Text("Drivers by influence", "Motores según su influencia"), drivers, columns, analysis),
        *results_grid(subject, strongest, analysis.links, links, analysis),
    ]


def _draw_map(analysis: Micmac, figure: "Figure", language: Language) -> None:
    axes = plot_area(figure, bottom_in=0.55, top_in=0.1)
    names: dict[tuple[float, float], list[str]] = defaultdict(list)
    for driver in analysis.drivers:
        names[round(driver.dependence_pct, 1), round(driver.influence_pct, 1)].append(shortened(driver.driver, 14))
    mean_pct = 100 / len(analysis.drivers)
    axes.axvline(mean_pct, color=GREY, linewidth=0.8, linestyle="--")
    axes.axhline(mean_pct, color=GREY, linewidth=0.8, linestyle="--")
    axes.scatter([x for x, _ in names], [y for _, y in names], color=GREEN, zorder=3)
    for point, here in names.items():
        axes.annotate(", ".join(here), point, xytext=(5, 4), textcoords="offset points")
    for name, right, top in _QUADRANTS.values():
        corner = {"ha": "right" if right else "left", "va": "top" if top else "bottom"}
        x, y = 0.99 if right else 0.01, 0.99 if top else 0.01
        axes.text(x, y, name.of(language), corner, transform=axes.transAxes, color=GREY, style="italic")
    axes.margins(0.15)
    axes.set(xlabel=_DEPENDENCE.of(language), ylabel=_INFLUENCE.of(language))
    for axis in (axes.xaxis, axes.yaxis):
        number_axis(axis, language)
        axis.grid(False)
