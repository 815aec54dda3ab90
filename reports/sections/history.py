"""The credits of this period and of all before it."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

from ...schema.results import EarlierPeriod, Results, Vintage
from ...schema.text import Language, Text
from ..charts import GREEN, PALE_GREEN, legend_above, number_axis, plot_area, year_axis
from ..document import Block, Chart, Grid, Number, Rich, Section, Span, Subject
from .first_page import CREDITS, NET, RESERVE, STATUS, TOTAL, TRADABLE, credit_cells, vintage_grid

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def vintages_to_date(periods: Sequence[EarlierPeriod | Results]) -> list[Vintage]:
    """A year that two periods share counts once."""
    years: dict[int, list[Vintage]] = {}
    for period in periods:
        for vintage in period.vintages:
            years.setdefault(vintage.year, []).append(vintage)
    return [
        Vintage(
            year=year,
            net_tco2e=sum(part.net_tco2e for part in parts),
            credits=sum(part.credits for part in parts),
            reserve=sum(part.reserve for part in parts),
            tradable=sum(part.tradable for part in parts),
        )
        for year, parts in sorted(years.items())
    ]


def history_section(subject: Subject) -> Section:
    results = subject.results
    periods = [*sorted(results.history, key=lambda period: period.start), results]
    vintages = vintages_to_date(periods)
    blocks: list[Block] = []
    if len(vintages) > 1 and any(vintage.credits for vintage in vintages):
        caption = Text("Credits by vintage, to date (t CO₂e)", "Créditos por vigencia, a la fecha (t CO₂e)")
        blocks.append(Chart(caption, partial(_draw_vintages, vintages), 2.3))
    blocks.append(
        Grid(
            Text("Credits by period", "Créditos por periodo"),
            [
                Text("Period", "Periodo"),
                Text("From", "Desde"),
                Text("To", "Hasta"),
                Text("Status", "Estado"),
                NET,
                CREDITS,
                RESERVE,
                TRADABLE,
                Text("Deficit left", "Déficit restante"),
            ],
            [
                [
                    Rich([Span(period.period), Span(f" v{period.version}", ("quiet",))]),
                    period.start,
                    period.end,
                    STATUS[period.status],
                    *credit_cells(period.vintages),
                    Number(period.deficit_tco2e),
                ]
                for period in periods
            ],
            Text(
                "Earlier periods are as they stood when this version was written.",
                "Los periodos anteriores figuran como estaban al generarse esta versión.",
            )
            if results.history
            else None,
            total=[TOTAL, None, None, None, *credit_cells(vintages), None] if results.history else None,
        )
    )
    if results.history:
        blocks.append(vintage_grid(Text("Credits by vintage, to date", "Créditos por vigencia, a la fecha"), vintages))
    return Section(Text("Credit history", "Historial de créditos"), blocks)


def _draw_vintages(vintages: Sequence[Vintage], figure: "Figure", language: Language) -> None:
    axes = plot_area(figure, left_in=0.85)
    years, tradable = [vintage.year for vintage in vintages], [vintage.tradable for vintage in vintages]
    width = min(0.7, 0.12 * len(years))
    axes.bar(years, tradable, width, color=GREEN, label=TRADABLE.of(language))
    reserves = [vintage.reserve for vintage in vintages]
    axes.bar(years, reserves, width, bottom=tradable, color=PALE_GREEN, label=RESERVE.of(language))
    axes.set_xlim(years[0] - 0.6, years[-1] + 0.6)
    axes.set_ylim(0, 1.05 * max(vintage.credits for vintage in vintages))
    year_axis(axes.xaxis)
    number_axis(axes.yaxis, language)
    legend_above(axes)
