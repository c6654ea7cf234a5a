"""Areas of ground, and quick tests of which points lie in them."""

from abc import ABC, abstractmethod
from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from .arrays import Floats, Ints, Mask

Bounds = tuple[float, float, float, float]
_COARSE_CELLS = 64
_INSIDE, _ON_EDGE = 1, 2


def polygons_of(geometry: BaseGeometry) -> list[shapely.Polygon]:
    parts = shapely.get_parts(shapely.get_parts(geometry))
    return [part for part in parts if isinstance(part, shapely.Polygon) and not part.is_empty]


def areal(geometry: BaseGeometry) -> BaseGeometry:
    """Without the lines and points that an overlay leaves where edges touch."""
    return shapely.MultiPolygon(polygons_of(geometry))


class Localised(ABC):
    """Something that spans the survey, of which a block depends only on the part nearby."""

    @abstractmethod
    def within_bounds(self, bounds: Bounds) -> bytes:
        """Equal whenever that part is."""


@dataclass(frozen=True, eq=False)
class Region(Localised):
    """Compared by identity: the survey makes each one once."""

    geometry: BaseGeometry
    words: str = ""

    @cached_property
    def area(self) -> float:
        return float(self.geometry.area)

    def contains(self, x: Floats, y: Floats) -> Mask:
        """Points on the edge are inside."""
        shapely.prepare(self.geometry)
        return np.asarray(shapely.intersects_xy(self.geometry, x, y))

    def within_bounds(self, bounds: Bounds) -> bytes:
        clip = Clip(self, bounds)
        return b"whole" if clip.whole else clip.geometry.normalize().wkb

    def seen_from(self, window: BaseGeometry) -> "Region | bool":
        """Whether it holds the window; itself, if its edge runs through that."""
        shapely.prepare(self.geometry)
        return self.geometry.contains(window) or (self.geometry.intersects(window) and self)

    def contains_sparsely(self, x: Floats, y: Floats) -> Mask:
        """Quicker for a small region among many points."""
        west, south, east, north = self.geometry.bounds
        inside = (x >= west) & (x <= east) & (y >= south) & (y <= north)
        inside[inside] = self.contains(x[inside], y[inside])
        return inside


class Clip:
    """A region cut to a window. Only points near its edge are tested against the polygon."""

    def __init__(self, region: Region, bounds: Bounds) -> None:
        self.bounds = bounds
        self.memory: dict[Hashable, Any] = {}
        window = shapely.box(*bounds)
        seen = region.seen_from(window)
        self.whole = seen is True
        self.geometry: BaseGeometry = window if self.whole else shapely.MultiPolygon()
        if seen is region:
            self.geometry = areal(region.geometry.intersection(window))
        self.empty = bool(self.geometry.is_empty)
        shapely.prepare(self.geometry)

    def contains(self, x: Floats, y: Floats) -> Mask:
        """For points in the window."""
        if self.whole or self.empty:
            return np.full(np.broadcast(x, y).shape, self.whole)
        state = self._coarse.take(self._coarse_cell(x, y))
        inside, unsure = state == _INSIDE, state == _ON_EDGE
        x, y = np.broadcast_arrays(x, y)
        inside[unsure] = shapely.intersects_xy(self.geometry, x[unsure], y[unsure])
        return inside

    def areas(self, west: Floats, south: Floats, side: float) -> Floats:
        """How much of each square lies in the region."""
        if self.whole or self.empty:
            return np.full(len(west), side**2 * self.whole, dtype=float)
        squares = shapely.box(west, south, west + side, south + side)
        areas = shapely.contains(self.geometry, squares) * float(side**2)
        cut = shapely.intersects(self.geometry, squares) & (areas == 0)
        areas[cut] = shapely.area(shapely.intersection(squares[cut], self.geometry))
        return areas

    def _coarse_cell(self, x: Floats, y: Floats) -> Ints:
        west, south, east, north = self.bounds
        column, row = (
            ((values - low) * (_COARSE_CELLS / (high - low))).clip(0, _COARSE_CELLS - 1).astype(np.int32)
            for values, low, high in ((x, west, east), (y, south, north))
        )
        return (row * _COARSE_CELLS + column).astype(np.intp)

    @cached_property
    def _coarse(self) -> Ints:
        """Whether each coarse cell is outside, inside, or near the edge."""
        west, south, east, north = self.bounds
        middles = (np.arange(_COARSE_CELLS) + 0.5) / _COARSE_CELLS
        x, y = west + middles * (east - west), south + middles[:, None] * (north - south)
        state = shapely.intersects_xy(self.geometry, x, y).astype(np.uint8).ravel()
        # Every spot of the edge lies within `reach` of one of these vertices.
        reach = min(east - west, north - south) / _COARSE_CELLS / 8
        x, y = shapely.get_coordinates(shapely.segmentize(self.geometry, 2 * reach)).T
        for dx, dy in product((-reach, reach), repeat=2):
            state[self._coarse_cell(x + dx, y + dy)] = _ON_EDGE
        return state
