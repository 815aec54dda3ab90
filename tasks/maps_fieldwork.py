"""What people take from the maps before there is a report: eligible land, plot locations and a reference sample."""

import datetime as dt
import random
from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path

import numpy as np
import shapely
from rasterio.features import shapes as traced
from rasterio.transform import Affine
from shapely.geometry.base import BaseGeometry

from ..carbon.maps.eligibility import VERDICT_ORDER, judge
from ..carbon.maps.loss import hectares
from ..inputs.maps import geodesy, placement
from ..inputs.maps.tally import Numbering, Progress, Tile
from ..inputs.maps.writing import Feature
from ..schema.findings import Refusal, UsageError
from ..schema.map_results import VERDICTS, Verdict
from ..schema.vocabulary import ZONES
from . import maps_problems as problems
from .maps_accuracy import UNASSESSED, mapped_groups
from .maps_derive import take_census
from .maps_survey import Land, Survey, open_survey

# About a centimetre.
_DEGREE_DECIMALS = 7
_EDGE_PIXELS = 8

Judged = dict[tuple[str | None, Verdict], BaseGeometry]


def judged_land(survey: Survey, progress: Progress) -> Judged:
    """The project by stratum and verdict, in the zones' CRS."""
    land = survey.land
    pieces: defaultdict[tuple[int, int], list[BaseGeometry]] = defaultdict(list)

    def trace(tile: Tile) -> None:
        frame, footprint = tile.footprint.frame, tile.footprint
        for number, part in enumerate(land.parts, 1):
            if "project" not in part.zones or not (touched := footprint.touched_by(number)).any():
                continue
            numbered = Numbering([np.full(touched.sum(), number), *(codes[touched] for codes in tile.codes)])
            judged = judge(survey.seen("project", numbered.compact()), land.strata, land.settings, survey.when)
            kinds = np.zeros(len(touched), np.int32)
            kinds[touched] = (judged.stratum * len(VERDICT_ORDER) + judged.verdict)[numbered.numbers]
            kinds, touched = (each.reshape(frame.height, frame.width) for each in (kinds, touched))
            for outline, kind in traced(kinds, touched, transform=Affine.translation(frame.column, frame.row)):
                pieces[number, int(kind)].append(shapely.geometry.shape(outline))

    take_census(survey, progress, trace)
    found: defaultdict[tuple[str | None, Verdict], list[BaseGeometry]] = defaultdict(list)
    for (number, kind), shapes in sorted(pieces.items()):
        pixels = shapely.segmentize(shapely.union_all(shapes), _EDGE_PIXELS)
        shape = geodesy.repaired(survey.grid.from_pixels(pixels, land.zones.crs))
        stratum, verdict = divmod(kind, len(VERDICT_ORDER))
        found[land.name_of(stratum), VERDICT_ORDER[verdict]].append(shape & land.parts[number - 1].shape)
    merged = {key: geodesy.polygons_of(shapely.union_all(shapes)) for key, shapes in found.items()}
    order = sorted(merged, key=lambda key: (key[0] is None, key[0] or "", VERDICT_ORDER.index(key[1])))
    return {key: merged[key] for key in order if hectares(merged[key].area)}


def eligibility_layers(land: Land, judged: Judged) -> dict[str, list[Feature]]:
    language = land.settings.project.language

    def feature(shape: BaseGeometry, **fields: str) -> Feature:
        degrees = geodesy.repaired(geodesy.move(shape, land.zones.crs, geodesy.WGS84))
        return Feature(degrees, {**fields, "area_ha": hectares(shape.area)})

    return {
        "eligibility": [
            feature(shape, stratum=stratum or "", verdict=verdict, reason=VERDICTS[verdict].of(language))
            for (stratum, verdict), shape in judged.items()
        ],
        "zones": [
            feature(shape, zone=zone, name=ZONES[zone].of(language)) for zone, shape in land.zones.shapes.items()
        ],
    }


def stratum_shapes(folder: Path, land: Land, progress: Progress) -> dict[str, BaseGeometry]:
    """Each stratum's eligible land; its polygon, if the project has no land-cover maps."""
    if not land.maps.land_cover:
        return {name: shape & land.zones.shapes["project"] for name, shape in land.zones.strata.items()}
    with open_survey(folder, land) as survey:
        judged = judged_land(survey, progress)
    return {stratum: shape for (stratum, verdict), shape in judged.items() if stratum and verdict == "eligible"}


def locate_plots(
    land: Land,
    shapes: Mapping[str, BaseGeometry],
    counts: Mapping[str, int],
    *,
    systematic: bool,
    radius_m: float,
    seed: int,
) -> list[Feature]:
    """A stratum's plots depend on the seed and on that stratum alone. They are numbered from north to south."""
    place, plots = placement.on_grid if systematic else placement.at_random, []
    for stratum, count in counts.items():
        room = geodesy.polygons_of(shapely.buffer(shapes.get(stratum, shapely.Polygon()), -radius_m))
        points = (
            np.empty((0, 2)) if room.is_empty else place(room, count, 2 * radius_m, random.Random(f"{seed}/{stratum}"))
        )
        if len(points) < count:
            raise Refusal([problems.NO_ROOM.finding({"stratum": stratum, "count": count}, table="strata")])
        points = points[np.lexsort((points[:, 0], -points[:, 1]))]
        degrees = np.round(
            geodesy.move_points(points[:, 0], points[:, 1], land.zones.crs, geodesy.WGS84), _DEGREE_DECIMALS
        )
        for number, (longitude, latitude) in enumerate(degrees.T.tolist(), 1):
            fields = {
                "plot": f"{stratum}-{number:03}",
                "stratum": stratum,
                "latitude": latitude,
                "longitude": longitude,
            }
            plots.append(Feature(shapely.Point(longitude, latitude), fields))
    return plots


def draw_sample(survey: Survey, date: dt.date, count: int, seed: int, progress: Progress) -> list[Feature]:
    """`count` pixels of each mapped class, shuffled and without their class, so that the labeller is not led."""
    if date not in survey.when.dates:
        raise UsageError(f"No map in use has the date {date}. The dates are: {', '.join(map(str, survey.when.dates))}.")
    index, chance = survey.when.dates.index(date), np.random.default_rng(seed)
    # Rows of key, column and row. The least keys are a sample in proportion to area; some spares are kept.
    best: defaultdict[int, np.ndarray] = defaultdict(lambda: np.empty((0, 3)))

    def draw(tile: Tile) -> None:
        frame = tile.footprint.frame
        numbered = Numbering([tile.footprint.main_parts(), *tile.codes])
        groups = mapped_groups(survey, index, numbered.compact())
        mapped = groups[numbered.numbers]
        keys = -np.log1p(-chance.random(len(mapped))) / survey.grid.areas(frame).of_rows(slice(None))
        for group in set(groups.tolist()) - {UNASSESSED}:
            limit = best[group][-1, 0] if len(best[group]) == 2 * count else np.inf
            pixels = np.flatnonzero((mapped == group) & (keys < limit))
            rows, columns = np.divmod(pixels, frame.width)
            held = np.vstack([best[group], np.column_stack([keys[pixels], columns + frame.column, rows + frame.row])])
            best[group] = held[np.argsort(held[:, 0])[: 2 * count]]

    take_census(survey, progress, draw)
    places: list[list[float]] = []
    for group, held in sorted(best.items()):
        degrees = geodesy.move_points(*survey.grid.coordinates(*(held[:, 1:] + 0.5).T), survey.grid.crs, geodesy.WGS84)
        degrees = np.round(degrees, _DEGREE_DECIMALS)
        # The centre of a pixel that is mostly inside a zone may yet be outside it.
        again = survey.sequences_at(*geodesy.move_points(degrees[0], degrees[1], geodesy.WGS84, survey.land.zones.crs))
        places += degrees.T[mapped_groups(survey, index, again) == group][:count].tolist()
    random.Random(seed).shuffle(places)
    return [
        Feature(
            shapely.Point(longitude, latitude),
            {
                "date": str(date),
                "point": f"P{number:04}",
                "latitude": latitude,
                "longitude": longitude,
                "reference_class": "",
            },
        )
        for number, (longitude, latitude) in enumerate(places, 1)
    ]
