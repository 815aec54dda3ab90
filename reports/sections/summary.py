"""From the baseline to tradable credits, at a glance."""

from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from ...schema.results import Results
from ...schema.text import Language, Text
from ..charts import BLUE, GREEN, GREY, INK, PALE_GREEN, RED, plot_area, row_labels
from ..document import Bullets, Chart, Grid, Number, Rich, Section, Span, Subject
from ..formats import write_number
from ..trace_guide import TraceGuide, reference_words
from .first_page import CREDITS, RESERVE, TRADABLE, credit_cells

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_ROUNDING = Text("Rounding to whole tonnes", "Redondeo a toneladas enteras")
_HOW_TO_CHECK = (
    Text(
        "Each equation is given in symbols, and again with this period's values. Its symbols lead to the equation or "
        "table that they come from; on screen, so does each value.",
        "Cada ecuación aparece en símbolos y de nuevo con los valores de este periodo. Sus símbolos llevan a la "
        "ecuación o tabla de la que provienen; en pantalla, también cada valor.",
    ),
    Text(
        "Values are rounded only for print, so arithmetic repeated from them may differ in the last digits.",
        "Los valores solo se redondean al mostrarlos: al repetir las operaciones pueden variar las últimas cifras.",
    ),
    Text(
        "calculations.xlsx holds the same calculation as live formulas, and results.json the figures in full.",
        "calculations.xlsx contiene el mismo cálculo con fórmulas activas, y results.json las cifras completas.",
    ),
    Text(
        "`landmrv explain` follows any figure down to its source rows. `landmrv verify` recomputes the report from the "
        "holder's package.",
        "`landmrv explain` sigue cualquier cifra hasta sus filas de origen. `landmrv verify` recalcula el informe a "
        "partir del paquete del titular.",
    ),
)


class Stage(NamedTuple):
    label: Text
    amount: Number
    quantity: str
    is_total: bool = False


def stages(results: Results) -> list[Stage]:
    """Each total is the sum of all that comes before it."""
    parts: list[tuple[Text, float, str]] = []
    if kept := results.conservation:
        parts += [
            (
                Text("Conservation: baseline emissions", "Conservación: emisiones de línea base"),
                kept.baseline_tco2e,
                "conservation.baseline_tco2e",
            ),
            (
                Text("Conservation: project emissions", "Conservación: emisiones del proyecto"),
                -kept.project_tco2e,
                "conservation.project_tco2e",
            ),
            (Text("Conservation: leakage", "Conservación: fugas"), -kept.leakage_tco2e, "conservation.leakage_tco2e"),
        ]
    if grown := results.restoration:
        parts += [
            (
                Text("Restoration: actual removals", "Restauración: remociones reales"),
                grown.actual_tco2e,
                "restoration.actual_tco2e",
            ),
            (
                Text("Restoration: baseline removals", "Restauración: remociones de línea base"),
                -grown.baseline_tco2e,
                "restoration.baseline_tco2e",
            ),
            (Text("Restoration: leakage", "Restauración: fugas"), -grown.leakage_tco2e, "restoration.leakage_tco2e"),
        ]
    _, credits, reserve, tradable = credit_cells(results.vintages)
    made_good = results.deficit_tco2e - results.deficit_in_tco2e
    between = [
        (
            Text("Deficit made good", "Déficit compensado")
            if made_good < 0
            else Text("Carried on as a deficit", "Pasa como déficit"),
            made_good,
            "deficit_tco2e",
        ),
        (
            _ROUNDING,
            credits.value - results.net_tco2e - made_good,
            "vintages.credits",
        ),
    ]
    return [
        *(Stage(label, Number(value), quantity) for label, value, quantity in parts),
        Stage(Text("Net result", "Resultado neto"), Number(results.net_tco2e), "net_tco2e", is_total=True),
        *(Stage(label, Number(value), quantity) for label, value, quantity in between if abs(value) >= 0.05),
        Stage(CREDITS, credits, "vintages.credits", is_total=True),
        Stage(RESERVE, Number(-reserve.value, 0), "vintages.reserve"),
        Stage(TRADABLE, tradable, "vintages.tradable", is_total=True),
    ]


def summary_section(subject: Subject, guide: TraceGuide) -> Section:
    path = stages(subject.results)
    return Section(
        Text("Summary", "Resumen"),
        [
            Grid(
                Text("Where each figure is calculated", "Dónde se calcula cada cifra"),
                [Text("Figure", "Cifra"), "t CO₂e", Text("Equation", "Ecuación")],
                [
                    [
                        Rich([Span(stage.label, ("strong",) if stage.is_total else ())]),
                        stage.amount,
                        _equation(guide, stage.quantity) if stage.quantity in guide.numbers else None,
                    ]
                    for stage in path
                ],
            ),
        ],
        [Section(Text("How to check this report", "Cómo comprobar este informe"), [Bullets(_HOW_TO_CHECK)])],
    )


def _equation(guide: TraceGuide, name: str) -> Rich:
    return Rich(
        [
            guide.equation_link(name),
            Span("\N{EM SPACE}"),
            Span(reference_words(guide.trace.quantities[name].reference), ("quiet",)),
        ]
    )


def waterfall(results: Results) -> Chart:
    path = [stage for stage in stages(results) if stage.label != _ROUNDING]
    caption = Text("From the baseline to credits (t CO₂e)", "De la línea base a los créditos (t CO₂e)")
    return Chart(caption, partial(_draw_waterfall, path), 0.2 + 0.235 * len(path))


def _draw_waterfall(path: list[Stage], figure: "Figure", language: Language) -> None:
    axes = plot_area(figure, left_in=2.5, bottom_in=0.1, top_in=0.1, right_in=0.95)
    ends, level = [], 0.0
    for stage in path:
        start = 0.0 if stage.is_total else level
        level = start + stage.amount.value
        ends.append((start, level))
    colours = [
        (GREEN if stage.label in (CREDITS, TRADABLE) else BLUE)
        if stage.is_total
        else (PALE_GREEN if stage.amount.value >= 0 else RED)
        for stage in path
    ]
    rows = range(len(path))
    starts, levels = zip(*ends, strict=True)
    axes.hlines(rows, starts, levels, colors=colours, linewidth=12)
    axes.vlines(levels[:-1], [row - 0.33 for row in rows[:-1]], [row + 0.33 for row in rows[1:]], GREY, linewidth=0.5)
    axes.axvline(0, color=INK, linewidth=0.6)
    low, high = min(0.0, *levels), max(0.0, *levels)
    span = high - low or 1.0
    for row, stage, bar in zip(rows, path, ends, strict=True):
        weight = "bold" if stage.is_total else "normal"
        axes.text(max(bar) + 0.015 * span, row, write_number(stage.amount, language), va="center", weight=weight)
    row_labels(axes, [stage.label.of(language) for stage in path])
    axes.set_xlim(low - 0.005 * span, low + 1.005 * span)
    axes.set_axis_off()
