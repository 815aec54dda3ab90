"""A project's maps, opened, checked against its settings, and brought onto one grid."""

import math
from collections import Counter
from collections.abc import Generator, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl
import shapely
from pyproj import CRS
from rasterio.transform import Affine
from shapely.geometry.base import BaseGeometry

from ..carbon.maps.legend import Key, Meaning
from ..carbon.maps.loss import COVER_ORDER, NATURAL, NO_STRATUM, Seen
from ..carbon.maps.timeline import Timeline, timeline
from ..inputs.maps import geodesy
from ..inputs.maps.coverage import Patchwork
from ..inputs.maps.files import is_raster, plain_name
from ..inputs.maps.grid import Grid
from ..inputs.maps.polygon_cover import PolygonCover
from ..inputs.maps.rasters import Raster, open_raster
from ..inputs.maps.tally import CoverMap, Progress, Tile, codes_at, read_tiles
from ..inputs.maps.vectors import attribute_names, read_polygons
from ..inputs.maps.zones import Part, Zones, read_zones
from ..schema.findings import Finding, Refusal
from ..schema.map_results import Zone
from ..schema.settings import Settings
from ..schema.settings.maps import LandCoverMap, Maps
from ..schema.vocabulary import ZONES
from . import maps_problems as problems

_CLASS_FIELDS = ("class", "clase", "code", "codigo")
# A map may fall short of a zone by this share, as when it was clipped to it. What it misses has no information.
UNCOVERED_SHARE = 0.005
# Polygons are drawn in the finest of these pixels that keeps the work small.
_POLYGON_PIXELS_M, _POLYGON_PIXEL_COUNT = (1, 2, 5, 10), 30e6
_UNKNOWN = Meaning("no_information")


@dataclass(frozen=True)
class Land:
    """The boundaries, and the rows of `strata` in the order of their names."""

    settings: Settings
    maps: Maps
    zones: Zones
    strata: list[dict[str, Any]]

    @cached_property
    def names(self) -> list[str]:
        return [row["stratum"] for row in self.strata]

    @cached_property
    def conserved(self) -> list[str]:
        return [row["stratum"] for row in self.strata if row["activity"] == "conservation"]

    @cached_property
    def parts(self) -> list[Part]:
        return self.zones.parts()

    @cached_property
    def drawn(self) -> set[str]:
        """The strata that have a polygon in the project."""
        return {part.stratum for part in self.parts if part.stratum and "project" in part.zones}

    def name_of(self, stratum: int) -> str | None:
        return None if stratum == NO_STRATUM else self.names[stratum]

    def parts_at(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """The number of the part at each point of the zones' CRS, or 0."""
        numbers = np.zeros(len(x), int)
        for number, part in enumerate(self.parts, 1):
            numbers[shapely.intersects_xy(part.shape, x, y)] = number
        return numbers

    def in_zone(self, zone: Zone, parts: np.ndarray) -> np.ndarray:
        return np.array([False, *(zone in part.zones for part in self.parts)])[parts]

    def polygon_strata(self, zone: Zone, parts: np.ndarray) -> np.ndarray:
        counted = self.names if zone == "project" else self.conserved
        indexes = (self.names.index(part.stratum) if part.stratum in counted else NO_STRATUM for part in self.parts)
        return np.array([NO_STRATUM, *indexes])[parts]


@dataclass(frozen=True)
class Survey:
    """A `sequences` array has a row of part numbers, then a row of codes for each map."""

    land: Land
    entries: list[LandCoverMap]
    sources: list[CoverMap]
    keys: list[Key]
    when: Timeline
    grid: Grid
    findings: list[Finding]

    @property
    def zones(self) -> list[Zone]:
        """Those whose cover is followed."""
        return list(self.land.zones.shapes) if self.land.conserved else ["project"]

    def zones_of(self, index: int) -> list[Zone]:
        return [zone for zone in self.zones if index in self.when.needed(zone)]

    def needs(self, index: int, parts: np.ndarray) -> np.ndarray:
        """Whether each part is in a zone that needs a map."""
        return np.any([self.land.in_zone(zone, parts) for zone in self.zones_of(index)], axis=0)

    def centre(self) -> tuple[float, float]:
        """A column and row in the project."""
        point = self.grid.to_pixels(shapely.point_on_surface(self.land.zones.shapes["project"]), self.land.zones.crs)
        return point.x, point.y

    def tiles(self, progress: Progress, zones: Sequence[Zone]) -> Iterator[Tile]:
        shapes = [part.shape if part.zones.intersection(zones) else shapely.Polygon() for part in self.land.parts]
        patchwork = Patchwork(self.grid.to_pixels(shapes, self.land.zones.crs))
        return read_tiles(self.grid, patchwork, self.sources, progress)

    def sequences_at(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """At points of the zones' CRS."""
        sequences = np.zeros((len(self.sources) + 1, len(x)), np.int64)
        sequences[0] = self.land.parts_at(x, y)
        if (inside := sequences[0] > 0).any():
            pixels = self.grid.to_pixels(shapely.points(x[inside], y[inside]), self.land.zones.crs)
            columns, rows = np.floor(shapely.get_coordinates(pixels)).astype(int).T
            sequences[1:, inside] = codes_at(self.grid, self.sources, columns, rows)
        return sequences

    def meanings(self, index: int, codes: np.ndarray) -> tuple[list[Meaning], np.ndarray]:
        """What one map's distinct codes mean, and each code's place among them."""
        distinct, places = np.unique(codes, return_inverse=True)
        key, source = self.keys[index], self.sources[index]
        return [key.meaning(source.label(code)) or _UNKNOWN for code in distinct.tolist()], places

    def seen(self, zone: Zone, sequences: np.ndarray) -> Seen:
        """Cover and stratum (ruling G5). Only the columns of parts in `zone` mean anything."""
        polygon = self.land.polygon_strata(zone, sequences[0])
        cover, stratum, forest = (np.zeros(sequences[1:].shape, kind) for kind in (np.int8, np.int16, bool))
        for index, codes in enumerate(sequences[1:]):
            meanings, places = self.meanings(index, codes)
            cover[index] = np.array([COVER_ORDER.index(each.cover) for each in meanings], int)[places]
            forest[index] = np.array([each.forest for each in meanings], bool)[places]
            by_class = np.array([self._class_stratum(each, index, zone) for each in meanings], int)[places]
            by_class[cover[index] != NATURAL] = NO_STRATUM
            stratum[index] = np.where(polygon == NO_STRATUM, by_class, polygon)
        return Seen(cover, stratum, forest)

    def _class_stratum(self, meaning: Meaning, index: int, zone: Zone) -> int:
        land = self.land
        only = land.conserved[0] if len(land.conserved) == 1 and not self.keys[index].strata else None
        name = meaning.stratum or only
        return NO_STRATUM if name is None or (zone == "project" and name in land.drawn) else land.names.index(name)


def read_land(folder: Path, settings: Settings, strata: pl.DataFrame) -> Land:
    if settings.maps is None:
        raise Refusal([problems.NO_MAPS.in_settings("maps", section="[maps]")])
    zones = read_zones(folder, settings.maps)
    rows = strata.sort("stratum").to_dicts()
    if len(rows) == 1 and not zones.strata and (rows[0]["activity"] == "restoration" or not settings.maps.land_cover):
        zones = replace(zones, strata={rows[0]["stratum"]: zones.shapes["project"]})
    land = Land(settings, settings.maps, zones, rows)
    if unknown := [name for name in zones.strata if name not in land.names]:
        values = ({"stratum": name, "known": land.names} for name in unknown)
        raise Refusal(problems.UNKNOWN_STRATUM.finding(each, file=zones.files["strata"]) for each in values)
    return land


@contextmanager
def open_survey(folder: Path, land: Land) -> Generator[Survey]:
    entries, when = _maps_in_use(land)
    keys = [Key(entry.legend or land.maps.legend) for entry in entries]
    if findings := list(dict.fromkeys(finding for key in keys for finding in _legend_problems(key, land))):
        raise Refusal(findings)
    near = geodesy.densified(shapely.box(*shapely.total_bounds(list(land.zones.shapes.values()))), land.zones.crs)
    with ExitStack() as opened:
        sources: list[CoverMap] = []
        for entry in entries:
            file = plain_name(entry.file)
            if is_raster(file):
                sources.append(opened.enter_context(open_raster(folder / file, file)))
                continue
            fields = attribute_names(entry.field, _CLASS_FIELDS, file)
            polygons = read_polygons(folder / file, file, entry.layer, fields, (near, land.zones.crs))
            sources.append(PolygonCover(polygons))
            findings += polygons.findings
        start = sources[when.start]
        grid = start.grid if isinstance(start, Raster) else _local_grid(land)
        survey = Survey(land, entries, sources, keys, when, grid, findings)
        if uncovered := list(_uncovered(survey)):
            raise Refusal(uncovered)
        if land.maps.pixel_m and isinstance(start, Raster):
            survey = replace(survey, grid=grid.no_coarser_than(land.maps.pixel_m, *survey.centre()))
        yield survey


def _maps_in_use(land: Land) -> tuple[list[LandCoverMap], Timeline]:
    """In order of date, without those older than both the history and the eligibility test need."""
    settings, key = land.settings, "maps.land_cover"
    entries = sorted(land.maps.land_cover, key=lambda entry: entry.date)
    if not entries:
        raise Refusal([problems.NO_MAPS.in_settings(key, section="[[maps.land_cover]]")])
    dates = Counter(entry.date for entry in entries)
    files = Counter((plain_name(entry.file), entry.layer, entry.field) for entry in entries)
    findings = [problems.SAME_DATE.in_settings(key, date=date) for date, count in dates.items() if count > 1]
    findings += [problems.SAME_FILE.in_settings(key, file=file[0]) for file, count in files.items() if count > 1]
    if land.conserved:
        missing = [zone for zone in ZONES if zone not in land.zones.shapes]
        findings += [problems.NO_ZONE.in_settings(f"maps.{zone}", zone=ZONES[zone]) for zone in missing]
    when = timeline(list(dates), settings, conserves=bool(land.conserved))
    if when is None:
        values = {"days": settings.carbon.map_tolerance_days, "start": settings.project.start_date}
        findings.append(problems.NO_START_MAP.in_settings(key, **values))
    elif land.conserved and when.history == when.start:
        findings.append(problems.NO_HISTORY_MAP.in_settings(key))
    if findings or when is None:
        raise Refusal(findings)
    first = min(when.history, when.eligibility)
    return entries[first:], when.without_first(first)


def _legend_problems(key: Key, land: Land) -> Iterator[Finding]:
    for name in key.repeated:
        yield problems.CLASS_TWICE.in_settings("maps.legend", name=name)
    for name in key.strata:
        if name not in land.conserved:
            yield problems.UNKNOWN_STRATUM.in_settings("maps.legend.natural", stratum=name, known=land.conserved)
    if land.settings.project.methodology == "BCR0004" and land.conserved and not key.knows_forest:
        yield problems.FOREST_UNSAID.in_settings("maps.legend.forest")


def share_missed(source: CoverMap, shape: BaseGeometry, crs: CRS) -> float:
    """How much of a shape lies beyond a map's edges."""
    moved = geodesy.move(shape, crs, source.crs)
    if not geodesy.is_finite(moved) or not moved.area:
        return 1.0
    return float(shapely.area(shapely.difference(geodesy.repaired(moved), source.extent)) / moved.area)


def _uncovered(survey: Survey) -> Iterator[Finding]:
    zones = survey.land.zones
    for index, source in enumerate(survey.sources):
        for zone in survey.zones_of(index):
            if (missed := share_missed(source, zones.shapes[zone], zones.crs)) > UNCOVERED_SHARE:
                values = {"share_pct": round(100 * missed, 1), "zone": ZONES[zone]}
                yield problems.NOT_COVERED.finding(values, file=source.file)


def _local_grid(land: Land) -> Grid:
    wanted_m = math.sqrt(sum(part.shape.area for part in land.parts) / _POLYGON_PIXEL_COUNT)
    pixel_m = land.maps.pixel_m or next((each for each in _POLYGON_PIXELS_M if each >= wanted_m), _POLYGON_PIXELS_M[-1])
    return Grid(land.zones.crs, Affine.scale(pixel_m, -pixel_m))
