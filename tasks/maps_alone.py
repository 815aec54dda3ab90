"""Rasters that belong to no project: their change matrix, and their error matrix against labelled points."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ..inputs.maps import geodesy
from ..inputs.maps import problems as file_problems
from ..inputs.maps.coverage import Patchwork
from ..inputs.maps.grid import Grid
from ..inputs.maps.matrix import Matrix, read_points
from ..inputs.maps.rasters import Raster, open_raster
from ..inputs.maps.tally import Progress, Tally, codes_at, read_tiles
from ..inputs.maps.vectors import read_polygons
from ..inputs.maps.zones import by_value, centred_on, dissolved, overlaps
from ..schema.findings import Finding, Refusal
from ..schema.map_results import M2_PER_HA
from ..schema.text import Text
from . import maps_problems as problems
from .maps_survey import UNCOVERED_SHARE, share_missed

_ALIGNED = Text("{file}: {how}, onto the pixels of {base}.", "{file}: {how}, sobre los píxeles de {base}.")


@dataclass(frozen=True)
class Cell:
    zone: str | None
    classes: tuple[int | None, ...]
    """On each map; None where it has no data."""
    area_ha: float
    pixels: float


@dataclass(frozen=True)
class Change:
    cells: list[Cell]
    alignment: Text | None
    findings: list[Finding]


def change(before: Path, after: Path, zones: Path | None, field: str | None, progress: Progress) -> Change:
    """On the pixels of the finer map."""
    with open_raster(before, str(before)) as first, open_raster(after, str(after)) as second:
        base, other = (second, first) if _pixel_m2(second) < 0.9 * _pixel_m2(first) else (first, second)
        shapes, findings = _zones(zones, field, (first, second), base.grid) if zones else ({None: base.pixels}, [])
        cells = list(_cells(base.grid, shapes, (first, second), progress))
        if all(None in cell.classes for cell in cells):
            raise Refusal([problems.NOTHING_SHARED.finding({"other": first.file}, file=second.file)])
        if not zones:
            cells += _beyond(base, other, (first, second), progress)
        if area_ha := sum(cell.area_ha for cell in cells if cell.classes.count(None) == 1):
            findings.append(problems.ON_ONE_MAP.finding({"area_ha": round(area_ha, 4)}))
        if base.grid.offset_in(other.grid) is not None:
            return Change(cells, None, findings)
        return Change(cells, _ALIGNED.format(file=other.file, how=other.alignment(base.grid), base=base.file), findings)


def matrix_of_points(points_file: Path, map_file: Path, progress: Progress) -> Matrix:
    points, file = read_points(points_file), str(points_file)
    with open_raster(map_file, str(map_file)) as raster:
        places = shapely.points([(point.longitude, point.latitude) for point in points])
        pixels = np.nan_to_num(shapely.get_coordinates(raster.grid.to_pixels(places, geodesy.WGS84)), nan=-1)
        codes = codes_at(raster.grid, [raster], *np.floor(pixels.clip(-1, 2**30)).astype(int).T)[0].tolist()
        mapped = [raster.label(code) for code in codes]
        cells = list(_cells(raster.grid, {None: raster.pixels}, [raster], progress))
    findings: list[Finding] = []
    for point, name in zip(points, mapped, strict=True):
        if name is None:
            place = {"point": f"{point.latitude}, {point.longitude}"}
            findings.append(problems.POINT_OFF_MAP.finding(place, file=file, row=point.row))
        if not point.reference_class.removeprefix("-").isdecimal():
            findings.append(problems.LABEL_NOT_CODE.finding(vars(point), file=file, row=point.row))
    if findings:
        raise Refusal(findings)
    pairs = Counter((int(code), int(point.reference_class)) for code, point in zip(codes, points, strict=True))
    areas_ha = {cell.classes[0]: cell.area_ha for cell in cells if cell.classes[0] is not None}
    classes = sorted({*areas_ha, *(reference for _, reference in pairs)})
    counts = [[pairs[row, column] for column in classes] for row in classes]
    return Matrix([str(each) for each in classes], [areas_ha.get(each, 0.0) for each in classes], counts)


def _beyond(base: Raster, other: Raster, rasters: Sequence[Raster], progress: Progress) -> list[Cell]:
    """What the other map shows beyond the base map's edges, counted in its own pixels."""
    edges = other.grid.to_pixels(shapely.segmentize(base.extent, base.extent.length / 2000), base.crs)
    if not geodesy.is_finite(edges):
        return []
    rest = geodesy.polygons_of(other.pixels - geodesy.repaired(edges))
    cells = _cells(other.grid, {None: rest}, [other], progress)
    return [
        replace(cell, classes=tuple(cell.classes[0] if each is other else None for each in rasters)) for cell in cells
    ]


def _pixel_m2(raster: Raster) -> float:
    return float(np.prod(raster.grid.sides_m(*raster.centre)))


def _zones(
    path: Path, field: str | None, rasters: Sequence[Raster], grid: Grid
) -> tuple[dict[str | None, BaseGeometry], list[Finding]]:
    polygons = read_polygons(path, str(path), fields=[field] if field else [])
    crs = centred_on(polygons)
    shapes = by_value(polygons, crs) if field else {path.stem: dissolved(polygons.moved(crs))}
    findings = overlaps(shapes, crs, polygons.file)
    for raster in rasters:
        for name, shape in shapes.items():
            if (missed := share_missed(raster, shape, crs)) > UNCOVERED_SHARE:
                values = {"share_pct": round(100 * missed, 1), "zone": f'"{name}"'}
                findings.append(problems.NOT_COVERED.finding(values, file=raster.file))
    if findings:
        raise Refusal(findings)
    return {name: grid.to_pixels(shape, crs) for name, shape in shapes.items()}, polygons.findings


def _cells(
    grid: Grid, shapes: Mapping[Any, BaseGeometry], rasters: Sequence[Raster], progress: Progress
) -> Iterator[Cell]:
    tally, names, patchwork = Tally(grid, count_pixels=True), list(shapes), Patchwork(list(shapes.values()))
    if patchwork.is_empty:
        return
    for tile in read_tiles(grid, patchwork, rasters, progress):
        tally.add(tile)
    sequences, areas_m2, pixels = tally.result()
    for (part, *codes), area_m2, count in zip(sequences.T.tolist(), areas_m2.tolist(), pixels.tolist(), strict=True):
        classes = tuple(None if each.label(code) is None else code for each, code in zip(rasters, codes, strict=True))
        if np.isfinite(area_m2):
            yield Cell(names[part - 1], classes, area_m2 / M2_PER_HA, int(count) if count.is_integer() else count)
        elif any(each is not None for each in classes):
            raise file_problems.refusal(file_problems.WRONG_CRS, rasters[0].file, crs=geodesy.crs_name(grid.crs))
