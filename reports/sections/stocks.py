"""Carbon stocks from the plots, with their intervals."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

from ...schema.results import Stock
from ...schema.text import Language, Text
from ...schema.vocabulary import POOLS, Pool
from ..charts import BLUE, GREEN, GREY, RULE, legend_above, number_axis, plot_area, row_labels, shortened
from ..document import Chart, Grid, Number, Section, Subject
from ..formats import capitalised
from .boundaries import CAMPAIGN, PLOTS, STRATUM

if TYPE_CHECKING:
    from matplotlib.figure import Figure

POOL = Text("Pool", "Depósito")
_MOST_CHART_ROWS = 18
_CAPTION = Text("Mean stocks and their 95% intervals (t C/ha)", "Existencias medias y sus intervalos del 95 % (t C/ha)")
_LARGEST = Text("{caption}: the {shown} largest of {count}", "{caption}: las {shown} mayores de {count}")


def stocks_section(subject: Subject) -> Section | None:
    settings, stocks = subject.settings, subject.results.stocks
    if not stocks:
        return None
    measured = {stock.campaign for stock in stocks}
    campaigns = [
        name for name in settings.campaigns_through(settings.period(subject.results.period)) if name in measured
    ]
    # The baseline gives the factors, and the last two give the period's change.
    shown = list(dict.fromkeys([campaigns[0], *campaigns[-2:]]))
    pools = list(POOLS)
    stocks = sorted(
        (stock for stock in stocks if stock.campaign in shown),
        key=lambda stock: (stock.stratum, pools.index(stock.pool), shown.index(stock.campaign)),
    )
    largest: dict[tuple[str, Pool], float] = {}
    for stock in stocks:
        largest[stock.stratum, stock.pool] = max(stock.mean_tc_ha, largest.get((stock.stratum, stock.pool), 0))
    charted = set(sorted(largest, key=lambda row: -largest[row])[:_MOST_CHART_ROWS])
    rows = [row for row in largest if row in charted]
    caption = (
        _CAPTION
        if len(rows) == len(largest)
        else _LARGEST.format(caption=_CAPTION, shown=len(rows), count=len(largest))
    )
    note = Text("Before any discount for uncertainty.", "Antes de cualquier descuento por incertidumbre.")
    if len(shown) < len(campaigns):
        note = Text(
            "{note} The campaigns in between are in results.json.",
            "{note} Las campañas intermedias están en results.json.",
        ).format(note=note)
    return Section(
        Text("Carbon stocks", "Existencias de carbono"),
        [
            Chart(caption, partial(_draw_stocks, stocks, rows, shown), 0.7 + (0.15 + 0.03 * len(shown)) * len(rows)),
            Grid(
                Text("Stocks by stratum, pool and campaign", "Existencias por estrato, depósito y campaña"),
                [
                    STRATUM,
                    POOL,
                    CAMPAIGN,
                    PLOTS,
                    Text("Mean (t C/ha)", "Media (t C/ha)"),
                    Text("± 95% (t C/ha)", "± 95 % (t C/ha)"),
                    Text("Uncertainty (%)", "Incertidumbre (%)"),
                ],
                [
                    [
                        stock.stratum,
                        capitalised(POOLS[stock.pool]),
                        stock.campaign,
                        Number(stock.plots, 0),
                        Number(stock.mean_tc_ha, 3),
                        None if stock.half_width_tc_ha is None else Number(stock.half_width_tc_ha, 3),
                        Number(100 * stock.half_width_tc_ha / stock.mean_tc_ha, 2)
                        if stock.half_width_tc_ha is not None and stock.mean_tc_ha
                        else None,
                    ]
                    for stock in stocks
                ],
                note,
            ),
        ],
    )


def _draw_stocks(
    stocks: Sequence[Stock], rows: list[tuple[str, Pool]], campaigns: list[str], figure: "Figure", language: Language
) -> None:
    axes = plot_area(figure, left_in=2.3, right_in=0.25)
    marks = list(zip((GREY, BLUE, GREEN), "sDo", strict=True))[-len(campaigns) :]
    measured: dict[tuple[str, Pool], list[str]] = {}
    for stock in stocks:
        measured.setdefault((stock.stratum, stock.pool), []).append(stock.campaign)

    def height(stock: Stock) -> float:
        beside = measured[stock.stratum, stock.pool]
        return rows.index((stock.stratum, stock.pool)) + 0.26 * (beside.index(stock.campaign) - (len(beside) - 1) / 2)

    between_rows = [row + 0.5 for row in range(len(rows) - 1)]
    axes.hlines(between_rows, 0, 1, RULE, linewidth=0.4, transform=axes.get_yaxis_transform())
    for campaign, (colour, marker) in zip(campaigns, marks, strict=True):
        drawn = [stock for stock in stocks if stock.campaign == campaign and (stock.stratum, stock.pool) in rows]
        heights = [height(stock) for stock in drawn]
        lows = [stock.mean_tc_ha - (stock.half_width_tc_ha or 0) for stock in drawn]
        highs = [stock.mean_tc_ha + (stock.half_width_tc_ha or 0) for stock in drawn]
        axes.hlines(heights, lows, highs, colors=colour, linewidth=1.2)
        # matplotlib leaves out of the legend a name that begins with an underscore.
        label = f" {shortened(campaign, 16)}"
        axes.plot([stock.mean_tc_ha for stock in drawn], heights, marker, color=colour, ms=3.2, label=label)
    row_labels(axes, [f"{shortened(stratum, 20)} · {POOLS[pool].of(language)}" for stratum, pool in rows])
    axes.set_xlim(left=0)
    number_axis(axes.xaxis, language)
    legend_above(axes)
