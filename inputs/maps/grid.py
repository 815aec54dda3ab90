"""The pixels in which maps are compared."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import shapely
from pyproj import CRS
from rasterio.transform import Affine

from . import geodesy

# A pixel's area changes so slowly that interpolating over this distance errs by about one part in a million.
_LATTICE_M = 20_000
# And taking it as constant over this distance, by about one in a hundred thousand.
_STRIP_M = 1000


class Frame(NamedTuple):
    """A rectangle of pixels."""

    row: int
    column: int
    height: int
    width: int


@dataclass(frozen=True)
class PixelAreas:
    """A frame's areas on the ellipsoid. Along a row, `strip` pixels in turn share one.

    They have no more digits than single precision, so that sums in double precision are exact in any order.
    """

    frame: Frame
    strip: int
    strips_m2: np.ndarray

    def at(self, pixels: np.ndarray) -> np.ndarray:
        rows = pixels // self.frame.width
        return self.strips_m2.take(rows * self.strips_m2.shape[1] + (pixels - rows * self.frame.width) // self.strip)

    def of_rows(self, rows: slice) -> np.ndarray:
        widths = np.diff(np.arange(0, self.frame.width, self.strip), append=self.frame.width)
        return self.strips_m2[rows].repeat(widths, axis=1).ravel()


@dataclass(frozen=True, eq=False)
class Grid:
    """It has no edges: rows and columns run on beyond the raster that it was taken from."""

    crs: CRS
    transform: Affine

    def to_pixels(self, shapes: Any, crs: CRS) -> Any:
        """Shapes with (column, row) for coordinates."""
        return _through(geodesy.move(shapes, crs, self.crs), ~self.transform)

    def from_pixels(self, shapes: Any, crs: CRS) -> Any:
        return geodesy.move(_through(shapes, self.transform), self.crs, crs)

    def coordinates(self, column: Any, row: Any) -> tuple[Any, Any]:
        return _applied(self.transform, column, row)

    def of(self, frame: Frame) -> Affine:
        """The transform of a raster that holds only `frame`."""
        step = self.transform
        x, y = self.coordinates(frame.column, frame.row)
        return Affine(step.a, step.b, x, step.d, step.e, y)

    def sides_m(self, column: float, row: float) -> tuple[float, float]:
        """A pixel's width and height on the ground."""
        across, down = self._sides(np.array([column]), np.array([row]))
        return float(np.linalg.norm(across)), float(np.linalg.norm(down))

    def no_coarser_than(self, pixel_m: float, column: float, row: float) -> "Grid":
        """Each pixel cut into equal ones, so that none straddles two of the raster's."""
        across, down = (math.ceil(side_m / pixel_m / 1.02) for side_m in self.sides_m(column, row))
        step = self.transform
        return Grid(self.crs, Affine(step.a / across, step.b / down, step.c, step.d / across, step.e / down, step.f))

    def offset_in(self, other: "Grid") -> tuple[int, int] | None:
        """The row and column of `other` at which this grid starts, if the two have the same pixels."""
        if not self.crs.equals(other.crs, ignore_axis_order=True):
            return None
        far = np.array([0, 100_000, 0]), np.array([0, 0, 100_000])
        shift = np.array(_applied(~other.transform, *self.coordinates(*far))) - far
        whole = np.rint(shift[:, :1])
        return (int(whole[1, 0]), int(whole[0, 0])) if np.abs(shift - whole).max() < 0.01 else None

    def areas(self, frame: Frame) -> PixelAreas:
        side_m = max(self.sides_m(frame.column + frame.width // 2, frame.row + frame.height // 2))
        side_m = min(side_m, _LATTICE_M) if side_m > 0 else _LATTICE_M
        strip = math.ceil(_STRIP_M / side_m)
        rows, down = _interpolation(frame.height, 1, math.ceil(frame.height * side_m / _LATTICE_M) + 1)
        columns, across = _interpolation(frame.width, strip, math.ceil(frame.width * side_m / _LATTICE_M) + 1)
        sides = self._sides(*np.meshgrid(frame.column + columns, frame.row + rows))
        lattice = np.linalg.norm(np.cross(*sides), axis=-1)
        return PixelAreas(frame, strip, (down @ (lattice @ across.T)).astype(np.float32).astype(np.float64))

    def _sides(self, column: np.ndarray, row: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each pixel's two midlines, as vectors in space."""
        columns = np.stack([column, column + 1, column + 0.5, column + 0.5])
        rows = np.stack([row + 0.5, row + 0.5, row, row + 1])
        left, right, top, bottom = geodesy.in_space_m(*self.coordinates(columns, rows), self.crs)
        return right - left, bottom - top


@lru_cache(maxsize=16)
def _interpolation(size: int, strip: int, knots: int) -> tuple[np.ndarray, np.ndarray]:
    """Evenly spaced positions among `size` pixels, and the weights that carry values at them to each strip's middle."""
    at, starts = np.linspace(0, size - 1, min(knots, size)), np.arange(0, size, strip)
    middles = (starts + np.minimum(starts + strip, size) - 1) / 2
    return at, np.stack([np.interp(middles, at, unit) for unit in np.eye(len(at))], axis=1)


def _applied(step: Any, x: Any, y: Any) -> tuple[Any, Any]:
    return step.a * x + step.b * y + step.c, step.d * x + step.e * y + step.f


def _through(shapes: Any, step: Any) -> Any:
    return shapely.transform(shapes, lambda points: np.column_stack(_applied(step, *points.T)))
