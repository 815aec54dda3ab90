"""Land cover given as polygons, drawn onto a grid one frame at a time."""

from functools import cache

import numpy as np
import shapely
from rasterio.features import rasterize
from rasterio.transform import Affine

from ...schema.text import Text
from .grid import Frame, Grid
from .vectors import Polygons

_GAP, OVERLAP = 0, 1
_FIRST_CLASS = 2
# So that no pixel's centre lies exactly on an edge that two polygons share.
_NUDGE = 1.234e-4
_DRAWN = Text("Polygons, read at pixel centres", "Polígonos, leídos en el centro de cada píxel")


class PolygonCover:
    def __init__(self, polygons: Polygons) -> None:
        self.file, self.crs = polygons.file, polygons.crs
        self.extent = shapely.box(*shapely.total_bounds(polygons.shapes))
        classes, codes = np.unique(polygons.values, return_inverse=True)
        self._classes, self._codes = classes.tolist(), codes + _FIRST_CLASS
        self._index_on = cache(lambda grid: shapely.STRtree(grid.to_pixels(polygons.moved(grid.crs), grid.crs)))

    def label(self, code: int) -> str | None:
        return self._classes[code - _FIRST_CLASS] if code >= _FIRST_CLASS else None

    def alignment(self, grid: Grid) -> Text:
        return _DRAWN

    def read(self, grid: Grid, frame: Frame) -> np.ndarray:
        """A code for each pixel, row by row; `OVERLAP` where polygons of two classes hold its centre."""
        index = self._index_on(grid)
        box = frame.column - 1, frame.row - 1, frame.column + frame.width + 1, frame.row + frame.height + 1
        near = index.query(shapely.box(*box))
        near = near[np.argsort(self._codes[near], kind="stable")]
        pieces, owner = shapely.get_parts(shapely.clip_by_rect(index.geometries[near], *box), return_index=True)
        drawn = [
            (piece.__geo_interface__, int(code))
            for piece, code in zip(pieces, self._codes[near][owner], strict=True)
            if piece.area > 0
        ]

        def burn(shapes: list, all_touched: bool = False) -> np.ndarray:
            codes = np.full((frame.height, frame.width), _GAP, np.int32)
            if shapes:
                place = Affine.translation(frame.column + _NUDGE, frame.row + _NUDGE / 3)
                rasterize(shapes, out=codes, transform=place, all_touched=all_touched)
            return codes.ravel()

        codes = burn(drawn)
        codes[codes != burn(drawn[::-1])] = OVERLAP
        if (gaps := codes == _GAP).any():
            # A layer clipped to a zone misses the centre of half the pixels that the zone's edge cuts.
            codes[gaps] = burn(drawn, all_touched=True)[gaps]
        return codes
