"""Layers for a GIS, and waypoints for a GPS receiver. Everything is written in WGS 84 degrees."""

import re
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
import shapely

_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


@dataclass(frozen=True)
class Feature:
    shape: Any
    fields: Mapping[str, str | float]


def geopackage(layers: Mapping[str, Sequence[Feature]]) -> bytes:
    """Each layer holds points alone or polygons alone, and at least one."""
    from pyogrio.raw import write

    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch) / "layers.gpkg"
        for layer, features in layers.items():
            names, points = list(features[0].fields), isinstance(features[0].shape, shapely.Point)
            write(
                path,
                shapely.to_wkb([feature.shape for feature in features]),
                [np.array([feature.fields[name] for feature in features]) for name in names],
                names,
                layer=layer,
                driver="GPKG",
                geometry_type="Point" if points else "MultiPolygon",
                crs="EPSG:4326",
                promote_to_multi=not points,
                # The version that every QGIS 3 opens without a warning.
                dataset_options={"VERSION": "1.2"},
            )
        return path.read_bytes()


def gpx(points: Sequence[Feature], name: str, description: str) -> bytes:
    """`name` and `description` are fields of the points."""
    root = ElementTree.Element("gpx", version="1.1", creator="landmrv", xmlns="http://www.topografix.com/GPX/1/1")
    for point in points:
        waypoint = ElementTree.SubElement(root, "wpt", lat=f"{point.shape.y:.7f}", lon=f"{point.shape.x:.7f}")
        for tag, field in (("name", name), ("desc", description)):
            ElementTree.SubElement(waypoint, tag).text = _NOT_XML.sub("", str(point.fields[field]))
    ElementTree.indent(root)
    return ElementTree.tostring(root, "utf-8", xml_declaration=True)
