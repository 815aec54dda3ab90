"""The area of every sequence of classes that a pixel passes through, part by part."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl

from .coverage import TILE_COLUMNS, TILE_ROWS, Footprint, Patchwork
from .grid import Frame, Grid, PixelAreas
from .polygon_cover import PolygonCover
from .rasters import Raster

CoverMap = Raster | PolygonCover
Progress = Callable[[int, int], None]

_MOST_BINS = 2**19
_CACHED_PIXELS = 2**15
_PENDING_ROWS = 200_000


@dataclass(frozen=True)
class Tile:
    footprint: Footprint
    codes: list[np.ndarray]
    """For each map, each pixel's code."""


def read_tiles(grid: Grid, patchwork: Patchwork, maps: Sequence[CoverMap], progress: Progress) -> Iterator[Tile]:
    frames = patchwork.frames()
    for done, frame in enumerate(frames, 1):
        yield Tile(patchwork.footprint(frame), [each.read(grid, frame) for each in maps])
        progress(done, len(frames))


def codes_at(grid: Grid, maps: Sequence[CoverMap], columns: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """Each map's code (first axis) at each of these pixels."""
    codes = np.zeros((len(maps), len(rows)), np.int64)
    tiles = np.column_stack([rows // TILE_ROWS, columns // TILE_COLUMNS])
    for tile in np.unique(tiles, axis=0):
        here = (tiles == tile).all(axis=1)
        row, column = rows[here], columns[here]
        frame = Frame(int(row.min()), int(column.min()), int(np.ptp(row)) + 1, int(np.ptp(column)) + 1)
        pixels = (row - frame.row) * frame.width + column - frame.column
        codes[:, here] = [each.read(grid, frame)[pixels] for each in maps]
    return codes


class Tally:
    def __init__(self, grid: Grid, *, count_pixels: bool = False) -> None:
        self._grid, self._count_pixels = grid, count_pixels
        self._sums: list[pl.DataFrame] = []
        self._pending = 0

    def add(self, tile: Tile) -> None:
        footprint, areas = tile.footprint, self._grid.areas(tile.footprint.frame)
        columns = [footprint.whole, *tile.codes]
        starts_run = np.zeros(len(footprint.whole), bool)
        for column in columns:
            starts_run[1:] |= column[1:] != column[:-1]
        starts_run.reshape(footprint.frame.height, -1)[:, :: areas.strip] = True
        if np.count_nonzero(starts_run) * 6 < len(starts_run):
            # Real maps are patchy: counting runs of equal pixels leaves a small part of the work.
            heads = np.flatnonzero(starts_run)
            lengths = np.diff(heads, append=len(starts_run))
            self._add([column.take(heads) for column in columns], areas.at(heads) * lengths, lengths)
        else:
            self._add_pixels(Numbering(columns), areas)
        if (pixels := footprint.cut_pixels).size:
            # Adding and taking away a whole pixel rounds its share to the same step, which keeps sums exact.
            whole_m2 = areas.at(pixels).astype(np.float32)
            cut_m2 = (whole_m2 * footprint.cut_shares.astype(np.float32) + whole_m2) - whole_m2
            self._add([footprint.cut_parts, *(codes[pixels] for codes in tile.codes)], cut_m2, footprint.cut_shares)
        if self._pending > max(_PENDING_ROWS, self._sums[0].height):
            self._sums, self._pending = [self._merged()], 0

    def result(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The distinct sequences (a row of parts, then a row of codes for each map), their m2, and their pixels.

        The pixels are right only with `count_pixels`.
        """
        merged = self._merged()
        merged = merged.sort(merged.columns[:-2])
        return merged[:, :-2].to_numpy().T, merged["area_m2"].to_numpy(), merged["pixels"].to_numpy()

    def _merged(self) -> pl.DataFrame:
        return pl.concat(self._sums).group_by(pl.exclude("area_m2", "pixels")).sum()

    def _add(self, columns: list[np.ndarray], areas_m2: np.ndarray, pixels: np.ndarray) -> None:
        numbered = Numbering(columns)
        self._keep(numbered, np.bincount(numbered.numbers, areas_m2), np.bincount(numbered.numbers, pixels))

    def _add_pixels(self, numbered: "Numbering", areas: PixelAreas) -> None:
        """A few rows at a time: weights for a whole tile would not fit in the processor's cache."""
        numbers = numbered.numbers.reshape(areas.frame.height, -1)
        bins = int(numbers.max()) + 1
        sums_m2, counts = np.zeros((2, bins))
        step = max(_CACHED_PIXELS, 4 * bins) // areas.frame.width
        for top in range(0, len(numbers), step):
            rows = slice(top, top + step)
            some = numbers[rows].ravel().astype(np.intp)
            sums_m2 += np.bincount(some, areas.of_rows(rows), bins)
            if self._count_pixels:
                counts += np.bincount(some, minlength=bins)
        self._keep(numbered, sums_m2, counts)

    def _keep(self, numbered: "Numbering", sums_m2: np.ndarray, counts: np.ndarray) -> None:
        present = np.flatnonzero(sums_m2)
        sequences = numbered.values(present)
        sums = {
            **{str(index): row for index, row in enumerate(sequences)},
            "area_m2": sums_m2[present],
            "pixels": counts[present],
        }
        self._sums.append(pl.DataFrame({name: values[sequences[0] > 0] for name, values in sums.items()}))
        self._pending += len(present)


class Numbering:
    """One small number for each combination of several arrays' values. It counts; sorting would be far slower."""

    def __init__(self, columns: Sequence[np.ndarray]) -> None:
        self.numbers = np.zeros(len(columns[0]), np.uint8)
        self._digits: list[np.ndarray] = []
        size = 1
        for column in columns:
            digits, values = _digits(column, _MOST_BINS // size)
            if size * len(values) > _MOST_BINS:
                size = self.compact().shape[1]
            size *= len(values)
            self.numbers = self.numbers.astype(np.min_scalar_type(size) if size < 2**32 else np.int64, copy=False)
            self.numbers *= len(values)
            np.add(self.numbers, digits, out=self.numbers, casting="unsafe")
            self._digits.append(values[None, :])

    def values(self, numbers: np.ndarray) -> np.ndarray:
        """A row for each array, and a column for each number."""
        places = np.unravel_index(numbers, [digits.shape[1] for digits in self._digits])
        return np.concatenate([digits[:, place] for digits, place in zip(self._digits, places, strict=True)])

    def compact(self) -> np.ndarray:
        """Renumber from 0 with no gaps, and give the combinations that occur."""
        self.numbers, present = _digits(self.numbers, 0)
        self._digits = [self.values(present)]
        return self._digits[0]


def _digits(column: np.ndarray, room: int) -> tuple[np.ndarray, np.ndarray]:
    """Each value's place in a list of values, and that list. It has gaps only if there is `room` for them."""
    lowest, highest = int(column.min()), int(column.max())
    span = highest - lowest + 1
    if span > 8 * _MOST_BINS:
        values = np.unique(column)
        return np.searchsorted(values, column), values.astype(np.int64)
    digits = column - lowest if lowest >= 0 else column.astype(np.int64) - lowest
    if span <= min(room, 256):
        return digits, np.arange(lowest, highest + 1)
    occurs = np.zeros(span, bool)
    occurs[digits] = True
    present = np.flatnonzero(occurs)
    places = np.zeros(span, np.min_scalar_type(len(present)))
    places[present] = np.arange(len(present))
    return places.take(digits), present + lowest
