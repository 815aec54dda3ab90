"""A GeoTIFF of classes, read one frame at a time on any grid."""

import os
from collections.abc import Generator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
import shapely
from rasterio._err import CPLE_BaseError
from rasterio.enums import ColorInterp, MaskFlags, Resampling
from rasterio.errors import RasterioError
from rasterio.warp import reproject
from rasterio.windows import Window

from ...schema.text import Text
from . import geodesy, problems
from .grid import Frame, Grid

NO_DATA = np.iinfo(np.int32).min

# Only the file itself is hashed, so nothing beside it (.aux.xml, .tfw, .ovr, .msk) may change what it says.
_GDAL: dict[str, Any] = {
    "GDAL_CACHEMAX": 128 * 2**20,
    "GDAL_DISABLE_READDIR_ON_OPEN": "EMPTY_DIR",
    "GDAL_PAM_ENABLED": "NO",
    "GDAL_GEOREF_SOURCES": "INTERNAL",
}
_AS_IS = Text("Read as it is", "Leído tal cual")
_RESAMPLED = Text("Resampled by nearest neighbour", "Remuestreado por vecino más cercano")
_REPROJECTED = Text("Reprojected by nearest neighbour", "Reproyectado por vecino más cercano")


class Raster:
    def __init__(self, dataset: Any, file: str) -> None:
        self.file, self._dataset = file, dataset
        self._type = np.dtype(dataset.dtypes[0].replace("complex_int16", "complex64"))
        if self._type.kind not in "iuf" or any(band != ColorInterp.alpha for band in dataset.colorinterp[1:]):
            raise problems.refusal(problems.NOT_CLASSES, file)
        placed = dataset.crs and not dataset.transform.is_identity and not dataset.transform.is_degenerate
        self.crs = geodesy.usable_crs(dataset.crs.to_wkt() if placed else None, file)
        self.grid = Grid(self.crs, dataset.transform)
        self.pixels = shapely.box(0, 0, dataset.width, dataset.height)
        self.centre = dataset.width / 2, dataset.height / 2
        if not geodesy.on_earth(*self.grid.coordinates(*self.centre), self.crs):
            raise problems.refusal(problems.WRONG_CRS, file, crs=geodesy.crs_name(self.crs))
        self.extent = self.grid.from_pixels(self.pixels, self.crs)
        self._masked = MaskFlags.per_dataset in dataset.mask_flag_enums[0]
        self._offset_of = cache(lambda grid: grid.offset_in(self.grid))

    def label(self, code: int) -> str | None:
        """The class that a code stands for; None where the map has no data."""
        return None if code in (NO_DATA, self._dataset.nodata) else str(code)

    def alignment(self, grid: Grid) -> Text:
        if self._offset_of(grid) is not None:
            return _AS_IS
        return _RESAMPLED if grid.crs.equals(self.crs, ignore_axis_order=True) else _REPROJECTED

    def read(self, grid: Grid, frame: Frame) -> np.ndarray:
        """A code for each pixel, row by row."""
        offset = self._offset_of(grid)
        with _reading(self.file):
            if offset is None:
                return self._sampled(grid, frame).ravel()
            return self._window(frame._replace(row=frame.row + offset[0], column=frame.column + offset[1])).ravel()

    def _window(self, frame: Frame) -> np.ndarray:
        top, left = max(frame.row, 0), max(frame.column, 0)
        bottom = min(frame.row + frame.height, self._dataset.height)
        right = min(frame.column + frame.width, self._dataset.width)
        if bottom <= top or right <= left:
            return np.full((frame.height, frame.width), NO_DATA, np.int32)
        window = Window.from_slices((top, bottom), (left, right))
        codes = self._dataset.read(1, window=window)
        if self._masked:
            codes = np.where(self._dataset.read_masks(1, window=window) > 0, codes, np.float64(np.nan))
        codes = self._whole(codes)
        if codes.shape == (frame.height, frame.width):
            return codes
        padded = np.full((frame.height, frame.width), NO_DATA, np.int64)
        padded[top - frame.row : bottom - frame.row, left - frame.column : right - frame.column] = codes
        return padded

    def _sampled(self, grid: Grid, frame: Frame) -> np.ndarray:
        # GDAL moves a class that equals the marker of empty pixels, so the marker must be one that no class can be.
        plain = self._type.kind != "f" and self._type.itemsize <= 2
        empty = NO_DATA if plain else np.nan
        codes = np.full((frame.height, frame.width), empty, np.int32 if plain else np.float64)
        reproject(
            rasterio.band(self._dataset, 1),
            codes,
            dst_transform=grid.of(frame),
            dst_crs=grid.crs.to_wkt(),
            dst_nodata=empty,
            src_alpha=2 if self._dataset.count > 1 else 0,
            resampling=Resampling.nearest,
        )
        return self._whole(codes)

    def _whole(self, values: np.ndarray) -> np.ndarray:
        if values.dtype.kind != "f":
            return values
        nodata = np.nan if self._dataset.nodata is None else self._dataset.nodata
        values = np.where(np.isnan(values) | (values == nodata), NO_DATA, values)
        if (values != np.rint(values)).any() or np.abs(values).max() > 2**53:
            raise problems.refusal(problems.NOT_CLASSES, self.file)
        return values.astype(np.int64)


@contextmanager
def _reading(file: str) -> Generator[None]:
    try:
        yield
    except (RasterioError, CPLE_BaseError, UnicodeDecodeError) as error:
        raise problems.refusal(problems.UNREADABLE, file, format="GeoTIFF", why=error.__cause__ or error) from None


@contextmanager
def open_raster(path: Path, file: str) -> Generator[Raster]:
    # GDAL has its own copy of PROJ, which takes this from the environment alone.
    os.environ["PROJ_NETWORK"] = "OFF"
    with rasterio.Env(**_GDAL):
        with _reading(file):
            dataset = rasterio.open(path.resolve(), driver="GTiff", OVERVIEW_LEVEL="NONE")
        with dataset:
            yield Raster(dataset, file)
