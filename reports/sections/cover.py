"""Natural cover in each zone, over time."""

import datetime as dt
from functools import partial
from typing import TYPE_CHECKING

import polars as pl

from ...schema.text import Language, Text
from ...schema.vocabulary import ZONES
from ..charts import AMBER, GREEN, GREY, RULE, legend_above, number_axis, plot_area, year_axis
from ..document import Block, Chart, Grid, Number, Section, Subject
from ..formats import capitalised

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_COLOURS = {"reference": GREY, "project": GREEN, "leakage": AMBER}


def zone_totals(land_cover: pl.DataFrame) -> dict[str, dict[dt.date, float]]:
    """Each zone's cover on the dates when all of its strata were mapped: a partial total would read as a loss."""
    totals = {}
    for zone in ZONES:
        rows = land_cover.filter(pl.col("zone") == zone)
        by_date = rows.sort("date", "stratum").partition_by("date", as_dict=True)
        whole = {
            mapped["date"][0]: float(mapped["natural_ha"].sum())
            for mapped in by_date.values()
            if mapped.height == rows["stratum"].n_unique()
        }
        if whole:
            totals[zone] = whole
    return totals


def cover_section(subject: Subject) -> Section | None:
    if subject.results.conservation is None:
        return None
    totals = zone_totals(subject.tables["land_cover"])
    start = subject.settings.project.start_date
    indexes = {}
    for zone, cover in totals.items():
        opening_ha = cover[min(cover, key=lambda day: abs(day - start))]
        if len(cover) > 1 and opening_ha > 0:
            indexes[zone] = {day: 100 * natural_ha / opening_ha for day, natural_ha in cover.items()}
    blocks: list[Block] = []
    if indexes:
        caption = Text(
            "Natural cover, as % of that at the project's start. This period is shaded",
            "Cobertura natural, como % de la del inicio del proyecto. Este periodo está sombreado",
        )
        blocks.append(Chart(caption, partial(_draw_cover, indexes, subject.results.start, subject.results.end), 2.5))
    blocks.append(
        Grid(
            Text("Natural cover on each map's date (ha)", "Cobertura natural en la fecha de cada mapa (ha)"),
            [Text("Date", "Fecha"), *(capitalised(ZONES[zone]) for zone in totals)],
            [
                [day, *(Number(cover[day], 2) if day in cover else None for cover in totals.values())]
                for day in sorted({day for cover in totals.values() for day in cover})
            ],
            Text(
                "A total is given only where every stratum of the zone was mapped on that date.",
                "Solo se da un total cuando todos los estratos de la zona tienen mapa en esa fecha.",
            ),
        )
    )
    return Section(Text("Land cover", "Cobertura de la tierra"), blocks)


def _year(day: dt.date) -> float:
    return day.year + (day.timetuple().tm_yday - 1) / 365.25


def _draw_cover(
    indexes: dict[str, dict[dt.date, float]], start: dt.date, end: dt.date, figure: "Figure", language: Language
) -> None:
    axes = plot_area(figure, left_in=0.55)
    axes.axvspan(_year(start), _year(end), color=RULE, alpha=0.6, linewidth=0, zorder=0)
    for zone, index in indexes.items():
        label = capitalised(ZONES[zone]).of(language)
        axes.plot([_year(day) for day in index], list(index.values()), "o-", color=_COLOURS[zone], ms=3.5, label=label)
    year_axis(axes.xaxis)
    number_axis(axes.yaxis, language)
    legend_above(axes)
