"""GeoJSON and KML, parsed here because GDAL's readers follow the links that such files may hold."""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import shapely

from . import problems

KML_NAME = "name"
_DEGREES = "EPSG:4326"


@dataclass(frozen=True)
class Features:
    shapes: list[Any]
    fields: dict[str, list[Any]]
    crs: str | None
    numbers: Sequence[int]
    """By which a user finds each: its feature id, or its place in a text file."""


def _features(shapes: list[Any], records: list[dict[str, Any]], crs: str | None) -> Features:
    names = dict.fromkeys(name for record in records for name in record)
    return Features(
        shapes, {name: [record.get(name) for record in records] for name in names}, crs, range(1, len(shapes) + 1)
    )


def read_geojson(path: Path) -> Features:
    document = json.loads(path.read_bytes())
    match document["type"]:
        case "FeatureCollection":
            features = document["features"]
        case "Feature":
            features = [document]
        case _:
            features = [{"geometry": document}]
    shapes = [_geojson_shape(each["geometry"]) if each.get("geometry") else None for each in features]
    return _features(shapes, [each.get("properties") or {} for each in features], _geojson_crs(document.get("crs")))


def _geojson_shape(geometry: dict[str, Any]) -> shapely.MultiPolygon:
    return shapely.MultiPolygon(list(_geojson_polygons(geometry)))


def _geojson_polygons(geometry: dict[str, Any]) -> Iterator[shapely.Polygon]:
    for member in geometry.get("geometries", []):
        yield from _geojson_polygons(member)
    coordinates = geometry.get("coordinates")
    for rings in {"Polygon": [coordinates], "MultiPolygon": coordinates}.get(geometry["type"]) or []:
        if rings:
            outer, *inner = (shapely.linearrings([corner[:2] for corner in ring]) for ring in rings)
            yield shapely.Polygon(outer, inner)


def _geojson_crs(member: dict[str, Any] | None) -> str | None:
    """Degrees, unless the file has the older standard's `crs` member, which QGIS still writes."""
    name = str(member["properties"].get("name")) if member else "CRS84"
    if name.endswith("CRS84"):
        return _DEGREES
    code = re.search(r"(EPSG|ESRI)\b.*\b(\d+)$", name, re.IGNORECASE)
    return f"{code[1]}:{code[2]}" if code else None


def read_kml(path: Path, file: str, layer: str | None) -> Features:
    roots = [ElementTree.parse(path).getroot()]
    if layer is not None:
        folders = [*roots[0].iterfind(".//{*}Folder"), *roots[0].iterfind(".//{*}Document")]
        roots = [folder for folder in folders if folder.findtext("{*}name") == layer][:1]
        if not roots:
            raise problems.refusal(problems.WHICH_LAYER, file, layers=[each.findtext("{*}name") for each in folders])
    marks = roots[0].findall(".//{*}Placemark")
    shapes = [shapely.MultiPolygon(list(_kml_polygons(mark))) for mark in marks]
    return _features(shapes, [_kml_record(mark) for mark in marks], _DEGREES)


def _kml_polygons(mark: ElementTree.Element) -> Iterator[shapely.Polygon]:
    for polygon in mark.iterfind(".//{*}Polygon"):
        outer, inner = (
            [_kml_ring(ring.text or "") for ring in polygon.iterfind(f"{{*}}{side}BoundaryIs//{{*}}coordinates")]
            for side in ("outer", "inner")
        )
        yield shapely.Polygon(outer[0], inner)


def _kml_ring(text: str) -> list[tuple[float, float]]:
    corners = (corner.split(",") for corner in re.sub(r"\s*,\s*", ",", text).split())
    return [(float(corner[0]), float(corner[1])) for corner in corners]


def _kml_record(mark: ElementTree.Element) -> dict[str, Any]:
    return {
        KML_NAME: mark.findtext("{*}name"),
        **{each.get("name", ""): each.text for each in mark.iterfind(".//{*}SimpleData")},
        **{each.get("name", ""): each.findtext("{*}value") for each in mark.iterfind(".//{*}Data")},
    }
