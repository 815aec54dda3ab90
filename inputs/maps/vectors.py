"""Polygons from a GeoPackage, a Shapefile, GeoJSON or KML."""

import shutil
import sqlite3
import tempfile
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import ParseError

import numpy as np
import shapely
from pyproj import CRS
from shapely.errors import ShapelyError
from shapely.geometry.base import BaseGeometry

from ...schema.findings import Finding
from ...schema.text import fold
from . import geodesy, problems
from .files import VECTOR_SUFFIXES, sidecars
from .text_formats import KML_NAME, Features, read_geojson, read_kml

_FORMATS = {".gpkg": "GeoPackage", ".shp": "Shapefile", ".geojson": "GeoJSON", ".json": "GeoJSON", ".kml": "KML"}
_SIGNATURES = {".gpkg": b"SQLite format 3\0", ".shp": b"\0\0\x27\x0a"}
_MALFORMED = (ValueError, LookupError, TypeError, AttributeError, RuntimeError, ParseError, ShapelyError, sqlite3.Error)

# A shape and its CRS: only polygons near it are wanted.
Near = tuple[BaseGeometry, CRS]


@dataclass(frozen=True)
class Polygons:
    file: str
    crs: CRS
    shapes: np.ndarray
    """Valid, with edges short enough to be moved to another CRS."""
    values: list[str]
    """Each polygon's attribute; empty if none was asked for."""
    findings: list[Finding]

    def moved(self, target: CRS) -> np.ndarray:
        shapes = geodesy.move(self.shapes, self.crs, target)
        if not geodesy.is_finite(shapes):
            raise problems.refusal(problems.WRONG_CRS, self.file, crs=geodesy.crs_name(self.crs))
        return geodesy.repaired(shapes)


def read_polygons(
    path: Path, file: str, layer: str | None = None, fields: Sequence[str] = (), near: Near | None = None
) -> Polygons:
    """`fields` are the names that the wanted attribute may have; the first that the file has is read."""
    features = _read_features(path, file, layer, near)
    crs = geodesy.usable_crs(features.crs, file)
    shapes = shapely.force_2d(np.array(features.shapes, dtype=object))
    kept = np.flatnonzero((shapely.get_dimensions(shapes) == 2) & ~shapely.is_empty(shapes))
    if not kept.size:
        raise problems.refusal(problems.NO_POLYGONS, file)
    ignored, shapes = len(shapes) - len(kept), shapes[kept]
    west, south, east, north = shapely.total_bounds(shapes)
    if not geodesy.is_finite(shapes) or not geodesy.on_earth([west, east], [south, north], crs):
        raise problems.refusal(problems.WRONG_CRS, file, crs=geodesy.crs_name(crs))
    findings = [problems.NOT_POLYGONS.finding({"count": ignored}, file=file)] if ignored else []
    if (invalid := np.flatnonzero(~shapely.is_valid(shapes))).size:
        first = {"number": features.numbers[int(kept[invalid[0]])], "why": shapely.is_valid_reason(shapes[invalid[0]])}
        findings.append(problems.REPAIRED.finding({"count": invalid.size, **first}, file=file))
        shapes[invalid] = geodesy.repaired(shapes[invalid])
    if not shapely.area(shapes).any():
        raise problems.refusal(problems.NO_POLYGONS, file)
    values = _values(features, kept, fields, file) if fields else []
    return Polygons(file, crs, geodesy.densified(shapes, crs), values, findings)


def attribute_names(field: str | None, usual: Sequence[str], file: str) -> list[str]:
    """The attribute that the user named, or else the usual names."""
    return [field] if field else [*usual, *([KML_NAME] if file.lower().endswith(".kml") else [])]


def _values(features: Features, kept: np.ndarray, wanted: Sequence[str], file: str) -> list[str]:
    by_name = {fold(name): name for name in features.fields}
    field = next((by_name[fold(name)] for name in wanted if fold(name) in by_name), None)
    if field is None:
        raise problems.refusal(problems.WHICH_FIELD, file, wanted=" / ".join(wanted), fields=list(features.fields))
    values = [_as_text(features.fields[field][index]) for index in kept]
    if "" in values:
        raise problems.refusal(problems.BLANK_FIELD, file, number=features.numbers[kept[values.index("")]], field=field)
    return values


def _as_text(value: Any) -> str:
    if isinstance(value, float):
        return "" if np.isnan(value) else str(int(value) if value.is_integer() else value)
    return "" if value is None else str(value).strip()


def _read_features(path: Path, file: str, layer: str | None, near: Near | None) -> Features:
    suffix = Path(file).suffix.lower()
    if suffix not in _FORMATS:
        raise problems.refusal(problems.UNKNOWN_FORMAT, file, file=file, suffixes=VECTOR_SUFFIXES)
    with tempfile.TemporaryDirectory() as scratch:
        try:
            if suffix in _SIGNATURES:
                return _read_with_gdal(_isolated(path, suffix, Path(scratch)), file, layer, near)
            return read_kml(path, file, layer) if suffix == ".kml" else read_geojson(path)
        except _MALFORMED as error:
            why = str(error).replace(str(Path(scratch) / "layer"), Path(file).stem)
            raise problems.refusal(problems.UNREADABLE, file, format=_FORMATS[suffix], why=why) from None


def _isolated(path: Path, suffix: str, scratch: Path) -> Path:
    """A copy that is what its name says, under a plain name and with no neighbours.

    GDAL chooses a driver by content, and finds instructions in file names and in the files beside them.
    """
    with path.open("rb") as content:
        head = content.read(100)
    if not head.startswith(_SIGNATURES[suffix]) or (suffix == ".gpkg" and head[68:70] != b"GP"):
        raise ValueError("its content is of another format")
    copy = shutil.copyfile(path, scratch / f"layer{suffix}")
    for each in sidecars(path):
        shutil.copyfile(each, copy.with_suffix(each.suffix.lower()))
    if suffix == ".shp" and not copy.with_suffix(".shx").exists():
        raise ValueError("its .shx file is missing")
    if suffix == ".gpkg":
        _refuse_linked_tables(copy)
    return copy


def _refuse_linked_tables(path: Path) -> None:
    """A view or a virtual table can read other files. The spatial index is the one kind that is needed."""
    query = (
        "SELECT name FROM sqlite_master WHERE rootpage = 0 AND ("
        " lower(type) = 'view' AND lower(name) NOT IN ('st_spatial_ref_sys', 'spatial_ref_sys',"
        "  'st_geometry_columns', 'geometry_columns')"
        " OR lower(type) = 'table' AND replace(replace(sql, '\"', ''), name, '') NOT LIKE"
        "  'CREATE VIRTUAL TABLE  USING rtree(%')"
    )
    with closing(sqlite3.connect(path)) as database:
        if linked := database.execute(query).fetchone():
            raise ValueError(f'"{linked[0]}" is a view or a virtual table')


def _read_with_gdal(path: Path, file: str, layer: str | None, near: Near | None) -> Features:
    import pyogrio
    from pyogrio.raw import read

    layers = [str(name) for name, kind in pyogrio.list_layers(path) if kind is not None]
    if path.suffix == ".shp" or (layer is None and len(layers) == 1):
        layer = next(iter(layers), None)
    if layer not in layers:
        raise problems.refusal(problems.WHICH_LAYER, file, layers=layers)
    definition = pyogrio.read_info(path, layer=layer)["crs"]
    box = None
    if near is not None:
        # A national layer has far more polygons than a project needs.
        wanted = geodesy.move(near[0], near[1], geodesy.usable_crs(definition, file))
        box = tuple(shapely.bounds(wanted)) if geodesy.is_finite(wanted) else None
    meta, ids, shapes, columns = read(path, layer=layer, force_2d=True, bbox=box, return_fids=True)
    fields = {str(name): column.tolist() for name, column in zip(meta["fields"], columns, strict=True)}
    return Features(list(shapely.from_wkb(shapes, on_invalid="fix")), fields, definition, ids.tolist())
