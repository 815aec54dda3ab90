"""One pass over a project's maps, and all that is derived from it."""

from collections.abc import Callable, Iterator, Mapping
from pathlib import Path

import numpy as np
import polars as pl

from ..carbon.maps.loss import NO_STRATUM, hectares
from ..inputs.maps.geodesy import WGS84, move_points
from ..inputs.maps.tally import Progress, Tally
from ..schema.findings import Finding, Refusal
from ..schema.map_results import MapResults, StrayPlot, ZoneArea
from ..schema.settings import Settings
from .maps_accuracy import assess_maps
from .maps_cover import Census
from .maps_picture import Thumbnail, picture
from .maps_problems import POINTS_WITHOUT_MAPS
from .maps_survey import Land, Survey, open_survey, read_land

# A handheld receiver under a canopy errs by about this much.
_GPS_ERROR_M = 15


def derive(
    folder: Path, settings: Settings, tables: Mapping[str, pl.DataFrame], progress: Progress
) -> tuple[MapResults, list[Finding], bytes]:
    """The results for all dates, the findings about the files, and the picture."""
    land, plots = read_land(folder, settings, tables["strata"]), tables["plots"]
    if not land.maps.land_cover:
        if not tables["accuracy_points"].is_empty():
            raise Refusal([POINTS_WITHOUT_MAPS.finding(table="accuracy_points")])
        results = MapResults(
            zones=_zone_areas(land, None), drawn_strata_ha=_drawn_ha(land), stray_plots=list(_strays(land, None, plots))
        )
        return results, land.zones.findings, picture(land, plots, None)
    with open_survey(folder, land) as survey:
        thumbnail = Thumbnail(survey)
        census = take_census(survey, progress, thumbnail.add)
        rows = census.land_cover()
        if findings := list(census.cover_problems(rows)):
            raise Refusal(findings)
        results = MapResults(
            inputs=list(census.inputs()),
            zones=_zone_areas(land, census),
            drawn_strata_ha=_drawn_ha(land),
            start_map=survey.when.dates[survey.when.start],
            pixel_m=round(max(survey.grid.sides_m(*survey.centre())), 1),
            land_cover=rows,
            changes=list(census.changes()),
            eligibility=list(census.eligibility()),
            accuracy=assess_maps(census, tables["accuracy_points"]),
            stray_plots=list(_strays(land, survey, plots)),
        )
        return results, [*land.zones.findings, *survey.findings], picture(land, plots, thumbnail)


def take_census(survey: Survey, progress: Progress, watch: Callable[..., None]) -> Census:
    """`watch` is shown each tile."""
    tally = Tally(survey.grid)
    for tile in survey.tiles(progress, survey.zones):
        tally.add(tile)
        watch(tile)
    sequences, areas_m2, _ = tally.result()
    census = Census(survey, sequences, areas_m2)
    if findings := list(census.class_problems()):
        raise Refusal(findings)
    return census


def _zone_areas(land: Land, census: Census | None) -> list[ZoneArea]:
    return [
        ZoneArea(
            zone=zone,
            area_ha=hectares(shape.area),
            file=land.zones.files.get(zone),
            belt_m=land.maps.leakage_belt_m if zone == "leakage" else None,
            natural_in_no_stratum_ha=census.natural_in_no_stratum_ha(zone) if census else 0,
        )
        for zone, shape in land.zones.shapes.items()
    ]


def _drawn_ha(land: Land) -> dict[str, float]:
    inside = [part for part in land.parts if "project" in part.zones]
    return {
        name: hectares(sum(part.shape.area for part in inside if part.stratum == name)) for name in sorted(land.drawn)
    }


def _strays(land: Land, survey: Survey | None, plots: pl.DataFrame) -> Iterator[StrayPlot]:
    """Plots with none of their stratum at their coordinates, nor on a ring of a receiver's error around them."""
    plots = plots.drop_nulls(["latitude", "longitude"]).sort("campaign", "plot")
    x, y = move_points(plots["longitude"], plots["latitude"], WGS84, land.zones.crs)
    turns = np.linspace(0, 2 * np.pi, 8, endpoint=False)
    ring = np.vstack([[0, 0], _GPS_ERROR_M * np.column_stack([np.cos(turns), np.sin(turns)])])
    x, y = np.add.outer(x, ring[:, 0]).ravel(), np.add.outer(y, ring[:, 1]).ravel()
    if survey:
        sequences = survey.sequences_at(x, y)
        parts, found = sequences[0], survey.seen("project", sequences).stratum[survey.when.start]
    else:
        parts = land.parts_at(x, y)
        found = land.polygon_strata("project", parts)
    inside = land.in_zone("project", parts).reshape(-1, len(ring))
    found = np.where(inside, found.reshape(inside.shape), NO_STRATUM)
    mapped = land.drawn.union(land.conserved if survey else ())
    for record, near, within in zip(plots.iter_rows(named=True), found.tolist(), inside, strict=True):
        elsewhere = record["stratum"] in mapped and record["stratum"] not in map(land.name_of, near)
        if elsewhere or not within.any():
            yield StrayPlot(
                campaign=record["campaign"], plot=record["plot"], in_project=within[0], found_in=land.name_of(near[0])
            )
