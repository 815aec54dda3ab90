"""What the report needs to draw the map without any map library: a coarse raster, outlines and plots."""

import io
import math
import zipfile
from typing import Any

import numpy as np
import polars as pl
import shapely
from shapely.geometry.base import BaseGeometry

from ..carbon.maps.loss import history_steps, monitored_steps
from ..inputs.maps import geodesy
from ..inputs.maps.tally import Numbering, Tile
from .maps_survey import Land, Survey

_SIDE_PIXELS = 800
_MARGIN = 0.06


def _view(land: Land) -> BaseGeometry:
    """The project and its leakage zone, which would be lost in a picture of the whole reference region."""
    shapes = [shape for zone, shape in land.zones.shapes.items() if zone != "reference"]
    low, high = shapely.total_bounds(shapes).reshape(2, 2)
    centre, reach = (low + high) / 2, (high - low).max() * (0.5 + _MARGIN)
    return shapely.box(*(centre - reach), *(centre + reach))


class Thumbnail:
    """Every so many pixels of the tiles, kept as they pass."""

    def __init__(self, survey: Survey) -> None:
        self._survey = survey
        crs = survey.land.zones.crs
        left, top, right, bottom = survey.grid.to_pixels(geodesy.densified(_view(survey.land), crs), crs).bounds
        self._step = math.ceil(max(right - left, bottom - top) / _SIDE_PIXELS)
        self._rows = np.arange(math.floor(top), math.ceil(bottom), self._step)
        self._columns = np.arange(math.floor(left), math.ceil(right), self._step)
        self._sequences = np.zeros((len(survey.sources) + 1, len(self._rows), len(self._columns)), np.int32)

    def add(self, tile: Tile) -> None:
        frame = tile.footprint.frame
        rows = slice(*np.searchsorted(self._rows, [frame.row, frame.row + frame.height]))
        columns = slice(*np.searchsorted(self._columns, [frame.column, frame.column + frame.width]))
        pixels = (self._rows[rows, None] - frame.row) * frame.width + self._columns[columns] - frame.column
        if pixels.size:
            self._sequences[:, rows, columns] = [each[pixels] for each in (tile.footprint.main_parts(), *tile.codes)]

    def arrays(self) -> dict[str, Any]:
        """`cover` is that of the start; `lost` and `hidden` hold the number of the first map that charged a pixel."""
        survey, when = self._survey, self._survey.when
        numbered = Numbering(list(self._sequences.reshape(len(self._sequences), -1)))
        sequences = numbered.compact()
        cover, lost, hidden = np.full((3, sequences.shape[1]), -1, np.int16)
        for zone in sorted(survey.zones, key=lambda zone: zone != "reference"):
            seen, inside = survey.seen(zone, sequences), survey.land.in_zone(zone, sequences[0])
            cover[inside] = seen.cover[when.start, inside]
            steps = [] if zone == "project" else list(history_steps(seen, when))
            steps += [] if zone == "reference" else monitored_steps(seen, zone, when)
            for step in reversed(steps):
                lost[inside & step.lost], hidden[inside & step.hidden] = step.index, step.index
        shape = self._sequences.shape[1:]
        layers = {"cover": cover, "lost": lost, "hidden": hidden}
        return {
            **{name: each[numbered.numbers].reshape(shape) for name, each in layers.items()},
            "place": self._place(),
        }

    def _place(self) -> np.ndarray:
        """The affine matrix from the picture's pixels to the zones' metres."""
        columns, rows = (each.ravel() for each in np.meshgrid([0, len(self._columns)], [0, len(self._rows)]))
        shift = (1 - self._step) / 2
        corners = shapely.points(
            self._columns[0] + shift + columns * self._step, self._rows[0] + shift + rows * self._step
        )
        metres = shapely.get_coordinates(self._survey.grid.from_pixels(corners, self._survey.land.zones.crs))
        fitted = np.linalg.lstsq(np.column_stack([columns, rows, np.ones(4)]), metres)[0]
        return np.vstack([fitted.T, [0, 0, 1]]).round(6)


def picture(land: Land, plots: pl.DataFrame, thumbnail: Thumbnail | None) -> bytes:
    """A NumPy archive. Coordinates are metres east and north; a row of NaN ends each ring of an outline."""
    view = _view(land)
    shapes = {**land.zones.shapes, "strata": shapely.GeometryCollection(list(land.zones.strata.values()))}
    arrays = {name: _rings(shape, view.length / 8 / _SIDE_PIXELS) for name, shape in shapes.items()}
    located = plots.drop_nulls(["latitude", "longitude"])
    arrays |= {
        "view": np.array(view.bounds),
        "plots": np.transpose(
            geodesy.move_points(located["longitude"], located["latitude"], geodesy.WGS84, land.zones.crs)
        ),
        "plot_campaigns": np.array(located["campaign"].to_list(), str),
        **(thumbnail.arrays() if thumbnail else {}),
    }
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, array in arrays.items():
            # A bare ZipInfo has a fixed date, so the same maps give the same bytes.
            entry = zipfile.ZipInfo(f"{name}.npy")
            entry.compress_type = zipfile.ZIP_DEFLATED
            with archive.open(entry, "w") as member:
                np.save(member, array)
    return content.getvalue()


def _rings(shape: BaseGeometry, tolerance_m: float) -> np.ndarray:
    polygons = geodesy.polygons_of(shapely.simplify(shape, tolerance_m))
    rings = [shapely.get_coordinates(ring) for ring in shapely.get_rings(shapely.get_parts(polygons))]
    return np.concatenate([np.empty((0, 2)), *(np.vstack([ring, [np.nan, np.nan]]) for ring in rings)])
