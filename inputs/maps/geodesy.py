"""Coordinate systems, and true areas on the WGS 84 ellipsoid."""

from functools import lru_cache
from typing import Any

import numpy as np
import shapely
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError
from pyproj.network import set_network_enabled  # pyright: ignore[reportPrivateImportUsage]
from shapely.geometry.base import BaseGeometry

from . import problems

WGS84 = CRS.from_epsg(4326)
_GEOCENTRIC = CRS.from_epsg(4978)
# An edge is straight only in its own CRS, so it is cut this short before it is moved to another.
_EDGE_M = 200
_M_PER_RADIAN = 6_371_000
_FARTHEST = 1e8


def usable_crs(definition: str | None, file: str) -> CRS:
    try:
        crs = CRS.from_user_input(definition).to_2d()
        if crs.is_geographic or crs.is_projected:
            _transformer(crs, WGS84)
            return crs
    except ProjError:
        pass
    raise problems.refusal(problems.NO_CRS, file)


def crs_name(crs: CRS) -> str:
    crs = crs.source_crs if crs.is_bound and crs.source_crs else crs
    if code := crs.to_authority(min_confidence=90):
        return f"{crs.name} ({':'.join(code)})"
    return crs.coordinate_operation.method_name if crs.name == "unknown" and crs.coordinate_operation else crs.name


def local_crs(longitude: float, latitude: float) -> CRS:
    """Equal-area and in metres, and nearly true to distance for hundreds of kilometres around a place."""
    return CRS.from_proj4(f"+proj=laea +lon_0={longitude:.2f} +lat_0={latitude:.2f} +datum=WGS84 +units=m")


def _transformer(source: CRS, target: CRS) -> Transformer:
    # By their text: hashing a CRS writes it out anew each time.
    return _transformer_between(source.srs, target.srs)


@lru_cache(maxsize=64)
def _transformer_between(source: str, target: str) -> Transformer:
    # A downloaded datum grid would make areas depend on the network.
    set_network_enabled(False)
    return Transformer.from_crs(source, target, always_xy=True)


def move_points(x: Any, y: Any, source: CRS, target: CRS) -> tuple[np.ndarray, np.ndarray]:
    """Easting or longitude comes first, whatever order a CRS lists. A point that has no place there is infinite."""
    points = np.array([x, y], dtype=float)
    moved = _transformer(source, target).transform(*(axis.ravel().tolist() for axis in points))
    return np.reshape(moved[0], points[0].shape), np.reshape(moved[1], points[0].shape)


def on_earth(x: Any, y: Any, crs: CRS) -> bool:
    longitude, latitude = move_points(x, y, crs, WGS84)
    # Some projections wrap any number round the Earth.
    if crs.is_projected and np.abs([x, y]).max() > _FARTHEST:
        return False
    return bool(np.all((np.abs(longitude) <= 360) & (np.abs(latitude) <= 90.001)))


def densified(shapes: Any, crs: CRS) -> Any:
    unit_m = crs.axis_info[0].unit_conversion_factor * (_M_PER_RADIAN if crs.is_geographic else 1)
    return shapely.segmentize(shapes, _EDGE_M / unit_m)


def move(shapes: Any, source: CRS, target: CRS) -> Any:
    """Shapes, or an array of them, in another CRS. Their edges must already be short."""
    transform: Any = _transformer(source, target).transform
    return shapely.transform(shapes, transform, interleaved=False)


def is_finite(shapes: Any) -> bool:
    return bool(np.isfinite(shapely.get_coordinates(shapes)).all())


def polygons_of(shape: BaseGeometry) -> BaseGeometry:
    """Without the lines and points that an overlay or a repair leaves behind."""
    pieces = shapely.get_parts(shapely.get_parts(shape))
    return shapely.MultiPolygon(list(pieces[shapely.area(pieces) > 0]))


def repaired(shapes: Any) -> Any:
    return shapely.make_valid(shapes, method="structure", keep_collapsed=False)


def in_space_m(x: np.ndarray, y: np.ndarray, crs: CRS) -> np.ndarray:
    """Earth-centred coordinates, on a last axis, of points on the ellipsoid. They have no seam at 180 degrees."""
    longitude, latitude = move_points(x, y, crs, WGS84)
    flat = [longitude.ravel().tolist(), latitude.clip(-90, 90).ravel().tolist(), [0.0] * longitude.size]
    return np.transpose(_transformer(WGS84, _GEOCENTRIC).transform(*flat)).reshape(*longitude.shape, 3)
