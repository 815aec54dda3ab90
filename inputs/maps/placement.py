"""Points inside a shape whose coordinates are metres."""

import math
import random

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

_TRIES_FOR_EACH = 200
_SPACING_STEP = 0.995


def at_random(shape: BaseGeometry, count: int, apart_m: float, chance: random.Random) -> np.ndarray:
    """Every place is equally likely. Fewer come back if no more will fit `apart_m` from each other."""
    pieces = shapely.get_parts(shape)
    shapely.prepare(pieces)
    reach = np.cumsum(shapely.area(pieces))
    points = np.empty((0, 2))
    for _ in range(count * _TRIES_FOR_EACH):
        point = _inside(pieces[int(np.searchsorted(reach, chance.random() * reach[-1]))], chance)
        if (np.hypot(*(points - point).T) >= apart_m).all():
            points = np.vstack([points, point])
        if len(points) == count:
            break
    return points


def _inside(polygon: shapely.Polygon, chance: random.Random) -> tuple[float, float]:
    west, south, east, north = polygon.bounds
    while True:
        point = west + chance.random() * (east - west), south + chance.random() * (north - south)
        if shapely.contains_xy(polygon, *point):
            return point


def on_grid(shape: BaseGeometry, count: int, apart_m: float, chance: random.Random) -> np.ndarray:
    """A square grid from a random origin, tightened until it has `count` points. It may then have a few more."""
    pieces = shapely.get_parts(shape)
    shapely.prepare(pieces)
    bounds = shapely.bounds(pieces).reshape(-1, 2, 2) - shapely.bounds(shape)[:2]
    origin = np.array([chance.random(), chance.random()])
    points, spacing_m = np.empty((0, 2)), math.sqrt(shapely.area(shape) / count)
    while len(points) < count and spacing_m >= apart_m:
        found = [np.empty((0, 2))]
        first, last = np.ceil(bounds / spacing_m - origin).transpose(1, 0, 2)
        for piece in np.flatnonzero((last > first).all(axis=1)):
            nodes = np.stack(np.meshgrid(*map(np.arange, first[piece], last[piece])), axis=-1).reshape(-1, 2)
            nodes = (nodes + origin) * spacing_m + shapely.bounds(shape)[:2]
            found.append(nodes[shapely.contains_xy(pieces[piece], *nodes.T)])
        points, spacing_m = np.concatenate(found), spacing_m * _SPACING_STEP
    return points
