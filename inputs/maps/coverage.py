"""The exact share of each pixel that a polygon covers, held as runs so that memory follows its perimeter."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from .grid import Frame

# Small enough for a tile's arrays to stay in the processor's cache, and a multiple of GeoTIFF's usual blocks.
TILE_ROWS, TILE_COLUMNS = 512, 1024
# Moving a boundary between systems shifts it by millimetres, which must not bring in the pixels beyond it.
_SNAP = 1e-3


@dataclass(frozen=True)
class Footprint:
    """Where the parts lie in one frame. Parts are numbered from 1; pixels are numbered row by row."""

    frame: Frame
    whole: np.ndarray
    """For each pixel, the part that holds all of it, or 0."""
    cut_pixels: np.ndarray
    cut_parts: np.ndarray
    cut_shares: np.ndarray

    def main_parts(self) -> np.ndarray:
        """For each pixel, the part that holds over half of it, or 0."""
        parts, most = self.whole.copy(), self.cut_shares > 0.5
        parts[self.cut_pixels[most]] = self.cut_parts[most]
        return parts

    def touched_by(self, part: int) -> np.ndarray:
        touched = self.whole == part
        touched[self.cut_pixels[self.cut_parts == part]] = True
        return touched


class Patchwork:
    """Parts that do not overlap, in (column, row) coordinates."""

    def __init__(self, shapes: Sequence[BaseGeometry]) -> None:
        runs = [_runs(shape) for shape in shapes]
        parts = np.repeat(np.arange(1, len(runs) + 1), [len(each[0]) for each in runs])
        rows, starts, ends, shares = (np.concatenate(column) for column in zip(*runs, strict=True))
        order = np.lexsort((starts, rows))
        self._rows, self._starts, self._ends, self._shares = rows[order], starts[order], ends[order], shares[order]
        self._parts = parts[order].astype(np.min_scalar_type(len(runs)))
        self.is_empty = not len(rows)

    def frames(self) -> list[Frame]:
        """The tiles that hold any part, trimmed to it."""
        frames: list[Frame] = []
        for top in np.unique(self._rows // TILE_ROWS) * TILE_ROWS:
            band = slice(*np.searchsorted(self._rows, [top, top + TILE_ROWS]))
            rows, starts, ends = self._rows[band], self._starts[band], self._ends[band]
            for left in range(starts.min() // TILE_COLUMNS * TILE_COLUMNS, ends.max(), TILE_COLUMNS):
                if (here := (starts < left + TILE_COLUMNS) & (ends > left)).any():
                    first, last = int(rows[here][0]), int(rows[here][-1])
                    start, end = int(max(starts[here].min(), left)), int(min(ends[here].max(), left + TILE_COLUMNS))
                    frames.append(Frame(first, start, last - first + 1, end - start))
        return frames

    def footprint(self, frame: Frame) -> Footprint:
        band = slice(*np.searchsorted(self._rows, [frame.row, frame.row + frame.height]))
        here = (self._starts[band] < frame.column + frame.width) & (self._ends[band] > frame.column)
        band = band.start + np.flatnonzero(here)
        starts, ends = ((each[band] - frame.column).clip(0, frame.width) for each in (self._starts, self._ends))
        firsts, lengths = (self._rows[band] - frame.row) * frame.width + starts, ends - starts
        parts, shares = self._parts[band], self._shares[band]
        full, cut = shares == 1, shares < 1
        limits = np.column_stack([firsts[full], firsts[full] + lengths[full]]).ravel()
        labels = np.zeros(len(limits) + 1, parts.dtype)
        labels[1::2] = parts[full]
        whole = np.repeat(labels, np.diff(limits, prepend=0, append=frame.height * frame.width))
        run, pixels = _expanded(firsts[cut], lengths[cut])
        return Footprint(frame, whole, pixels, parts[cut][run], shares[cut][run])


def _runs(shape: BaseGeometry) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """Row, first column, end column and share of each run of equally covered pixels.

    Each piece of an edge covers, or uncovers, its own height of everything to its right (Green's theorem).
    """
    start, end = _pieces(shape)
    middle, height = (start + end) / 2, start[:, 1] - end[:, 1]
    column, row = np.floor(middle).astype(np.int64).T
    beyond = middle[:, 0] - column
    rows, columns = np.tile(row, 2), np.concatenate([column, column + 1])
    order = np.lexsort((columns, rows))
    rows, columns = rows[order], columns[order]
    shares = np.cumsum(np.concatenate([height * (1 - beyond), height * beyond])[order])[:-1]
    kept = (rows[1:] == rows[:-1]) & (columns[1:] > columns[:-1]) & (shares > _SNAP)
    return rows[:-1][kept], columns[:-1][kept], columns[1:][kept], np.where(shares > 1 - _SNAP, 1.0, shares)[kept]


def _pieces(shape: BaseGeometry) -> tuple[np.ndarray, np.ndarray]:
    """The two ends of each piece of the outline, once it is cut at every pixel's edge."""
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(shape)))
    corners, ring = shapely.get_coordinates(rings, return_index=True)
    sloping = (ring[1:] == ring[:-1]) & (corners[1:, 1] != corners[:-1, 1])
    start, end = corners[:-1][sloping], corners[1:][sloping]
    edges, alongs = [np.arange(len(start))] * 2, [np.zeros(len(start)), np.ones(len(start))]
    for a, b in zip(start.T, end.T, strict=True):
        first = np.floor(np.minimum(a, b)).astype(np.int64) + 1
        edge, line = _expanded(first, (np.ceil(np.maximum(a, b)).astype(np.int64) - first).clip(min=0))
        edges.append(edge)
        alongs.append((line - a[edge]) / (b - a)[edge])
    edge, along = np.concatenate(edges), np.concatenate(alongs)
    order = np.lexsort((along, edge))
    edge, along = edge[order], along[order, None]
    points = start[edge] + along * (end - start)[edge]
    same = edge[1:] == edge[:-1]
    return points[:-1][same], points[1:][same]


def _expanded(firsts: np.ndarray, counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Every whole number of several ranges, each after the index of its range."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) + (firsts - np.cumsum(counts) + counts)[owner]
