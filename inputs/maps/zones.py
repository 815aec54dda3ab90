"""The project's zones and strata, cut into parts that do not overlap."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path

import numpy as np
import shapely
from pyproj import CRS
from shapely.geometry.base import BaseGeometry

from ...schema.findings import Finding, Refusal, errors
from ...schema.map_results import M2_PER_HA, Zone
from ...schema.settings.maps import Layer, Maps
from . import geodesy, problems
from .files import as_layer, plain_name
from .vectors import Polygons, attribute_names, read_polygons

# Neighbours drawn apart, or in different systems, rarely share an edge exactly. An overlap this thin is not one.
_SLIVER_M = 1.0
_REFERENCE: frozenset[Zone] = frozenset({"reference"})


@dataclass(frozen=True)
class Part:
    zones: frozenset[Zone]
    stratum: str | None
    shape: BaseGeometry


@dataclass(frozen=True)
class Zones:
    crs: CRS
    """Of every shape here: local, equal-area and in metres."""
    shapes: dict[Zone, BaseGeometry]
    strata: dict[str, BaseGeometry]
    files: dict[str, str]
    """The file of each zone that has one, and of `strata`."""
    findings: list[Finding]

    def parts(self) -> list[Part]:
        project = self.shapes["project"]
        parts = [Part(frozenset({"project"}), None, project)]
        if "leakage" in self.shapes:
            parts.append(Part(frozenset({"leakage"}), None, self.shapes["leakage"]))
        if (reference := self.shapes.get("reference")) is not None:
            rest = shapely.difference(reference, shapely.union_all([part.shape for part in parts]))
            whole, parts = parts, []
            for part in whole:
                inside, outside = _cut(part.shape, reference)
                parts += [Part(part.zones | _REFERENCE, None, inside), Part(part.zones, None, outside)]
            parts.append(Part(_REFERENCE, None, geodesy.polygons_of(rest)))
        divided: list[Part] = []
        for part in parts:
            rest = part.shape
            for stratum, shape in self.strata.items():
                inside, rest = _cut(rest, shape)
                divided.append(Part(part.zones, stratum, inside))
            divided.append(Part(part.zones, None, rest))
        return [part for part in divided if not is_sliver(part.shape)]


def read_zones(folder: Path, maps: Maps) -> Zones:
    if maps.leakage and maps.leakage_belt_m:
        raise Refusal([problems.TWO_LEAKAGE_ZONES.in_settings("maps.leakage")])
    named: dict[Zone, str | Layer | None] = {
        "project": maps.project,
        "leakage": maps.leakage,
        "reference": maps.reference,
    }
    read: dict[Zone, Polygons] = {zone: _read(folder, as_layer(each)) for zone, each in named.items() if each}
    crs = centred_on(read["project"])
    shapes: dict[Zone, BaseGeometry] = {zone: dissolved(polygons.moved(crs)) for zone, polygons in read.items()}
    findings = [finding for polygons in read.values() for finding in polygons.findings]
    files = {zone: polygons.file for zone, polygons in read.items()}
    for zone, polygons in read.items():
        if is_sliver(shapes[zone]):
            raise problems.refusal(problems.WRONG_CRS, polygons.file, crs=geodesy.crs_name(polygons.crs))
    if maps.leakage_belt_m:
        shapes["leakage"] = geodesy.densified(shapely.buffer(shapes["project"], maps.leakage_belt_m, quad_segs=64), crs)
    elif "leakage" in shapes and (shared := _overlap(shapes["project"], shapes["leakage"], crs)):
        findings.append(problems.LEAKAGE_OVERLAP.finding(shared, file=files["leakage"]))
    if "leakage" in shapes:
        shapes["leakage"] = _cut(shapes["leakage"], shapes["project"])[1]
    strata: dict[str, BaseGeometry] = {}
    if maps.strata:
        polygons = _read(folder, as_layer(maps.strata), "stratum", "estrato")
        strata, files["strata"] = by_value(polygons, crs), polygons.file
        findings += [*polygons.findings, *overlaps(strata, crs, polygons.file)]
    if errors(findings):
        raise Refusal(findings)
    return Zones(crs, shapes, strata, files, findings)


def centred_on(polygons: Polygons) -> CRS:
    point = shapely.point_on_surface(polygons.shapes[np.argmax(shapely.area(polygons.shapes))])
    return geodesy.local_crs(*shapely.get_coordinates(geodesy.move(point, polygons.crs, geodesy.WGS84))[0])


def by_value(polygons: Polygons, crs: CRS) -> dict[str, BaseGeometry]:
    shapes, values = polygons.moved(crs), np.array(polygons.values, dtype=object)
    return {value: dissolved(shapes[values == value]) for value in sorted(set(polygons.values))}


def overlaps(strata: Mapping[str, BaseGeometry], crs: CRS, file: str) -> list[Finding]:
    return [
        problems.STRATA_OVERLAP.finding({"first": first, "second": second, **shared}, file=file)
        for first, second in combinations(strata, 2)
        if (shared := _overlap(strata[first], strata[second], crs))
    ]


def is_sliver(shape: BaseGeometry) -> bool:
    if shapely.area(shape) > _SLIVER_M * shapely.length(shape):
        return False
    return bool(shapely.is_empty(shapely.buffer(shape, -_SLIVER_M / 2)))


def _read(folder: Path, layer: Layer, *usual_fields: str) -> Polygons:
    file = plain_name(layer.file)
    fields = attribute_names(layer.field, usual_fields, file) if usual_fields else ()
    return read_polygons(folder / file, file, layer.layer, fields)


def dissolved(shapes: np.ndarray) -> BaseGeometry:
    return geodesy.polygons_of(shapely.union_all(shapes))


def _cut(shape: BaseGeometry, by: BaseGeometry) -> tuple[BaseGeometry, BaseGeometry]:
    """What is inside `by`, and what is outside."""
    return geodesy.polygons_of(shapely.intersection(shape, by)), geodesy.polygons_of(shapely.difference(shape, by))


def _overlap(first: BaseGeometry, second: BaseGeometry, crs: CRS) -> dict[str, object] | None:
    shared = geodesy.polygons_of(shapely.intersection(first, second))
    if is_sliver(shared):
        return None
    longitude, latitude = shapely.get_coordinates(geodesy.move(shapely.point_on_surface(shared), crs, geodesy.WGS84))[0]
    area_ha = round(float(shapely.area(shared)) / M2_PER_HA, 4)
    return {"area_ha": area_ha, "place": f"{latitude:.5f}, {longitude:.5f}"}
