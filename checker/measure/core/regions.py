"""Areas of ground, and quick tests of which points lie in them."""

import math
from abc import ABC, abstractmethod
from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from .arrays import Array, Floats, Ints, Mask
from .points import Points
from .store import PER_METRE

Bounds = tuple[float, float, float, float]
_COARSE_CELLS = 256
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
    """An area of ground with its description. It is compared by identity: the survey makes each one once."""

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
        """Its outline there, and on which side of that it lies. An overlay would take ten times as long."""
        west, south, east, north = bounds
        shapely.prepare(self.geometry)
        # No outline runs through so odd a spot.
        inside = shapely.intersects_xy(self.geometry, west + math.pi, south + math.e)
        outline = shapely.clip_by_rect(self._outline, west, south, east, north)
        return bytes([bool(inside)]) + (b"" if outline.is_empty else outline.normalize().wkb)

    @cached_property
    def _outline(self) -> BaseGeometry:
        return areal(self.geometry).normalize().boundary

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

    @cached_property
    def identity(self) -> bytes:
        """Equal for clips of one window that hold the same ground."""
        return b"whole" if self.whole else self.geometry.normalize().wkb

    def contains(self, x: Floats, y: Floats) -> Mask:
        """For points in the window."""
        if self.whole or self.empty:
            return np.full(np.broadcast(x, y).shape, self.whole)
        if x.ndim == 2 and x.shape[0] == 1 == y.shape[-1]:
            rows, columns = self._coarse_cell(x[0], y[:, 0])
            state = self._coarse.take(columns, axis=1).take(rows, axis=0)
            unsure = np.flatnonzero(state == _ON_EDGE)
            near_x, near_y = x[0, unsure % len(columns)], y[unsure // len(columns), 0]
        else:
            x, y = np.broadcast_arrays(x, y)
            state = self._states(x.ravel(), y.ravel(), (0, 0), 1).reshape(x.shape)
            unsure = np.flatnonzero(state == _ON_EDGE)
            near_x, near_y = x.flat[unsure], y.flat[unsure]
        return self._settled(state, unsure, near_x, near_y)

    def contains_points(self, points: Points) -> Mask:
        """The same, without turning every position into metres."""
        if self.whole or self.empty:
            return np.full(len(points), self.whole)
        state = self._states(points.ix, points.iy, points.origin, PER_METRE)
        unsure = np.flatnonzero(state == _ON_EDGE)
        near = points.take(unsure)
        return self._settled(state, unsure, near.x, near.y)

    def _settled(self, state: Ints, unsure: Ints, x: Floats, y: Floats) -> Mask:
        inside = state == _INSIDE
        inside.flat[unsure] = shapely.intersects_xy(self.geometry, x, y)
        return inside

    def _states(self, x: Array, y: Array, origin: tuple[int, int], per_metre: int) -> Ints:
        from . import kernels

        west, south, east, north = (float(edge * per_metre) for edge in self.bounds)
        scale = _COARSE_CELLS / (east - west), _COARSE_CELLS / (north - south)
        return kernels.look_up(x, y, (west - origin[0], south - origin[1]), scale, self._coarse)

    def areas(self, west: Floats, south: Floats, side: float) -> Floats:
        """How much of each square lies in the region."""
        if self.whole or self.empty:
            return np.full(len(west), side**2 * self.whole, dtype=float)
        squares = shapely.box(west, south, west + side, south + side)
        areas = shapely.contains(self.geometry, squares) * float(side**2)
        cut = shapely.intersects(self.geometry, squares) & (areas == 0)
        areas[cut] = shapely.area(shapely.intersection(squares[cut], self.geometry))
        return areas

    def _coarse_cell(self, x: Floats, y: Floats) -> tuple[Ints, Ints]:
        (west, south, east, north), cells = self.bounds, _COARSE_CELLS
        rows = (y - south) * (cells / (north - south))
        columns = (x - west) * (cells / (east - west))
        return rows.clip(0, cells - 1).astype(np.intp), columns.clip(0, cells - 1).astype(np.intp)

    @cached_property
    def _coarse(self) -> Ints:
        """Whether each coarse cell is outside, inside, or near the edge."""
        west, south, east, north = self.bounds
        # Every spot of the edge lies within `reach` of one of these vertices.
        reach = min(east - west, north - south) / _COARSE_CELLS / 4
        x, y = shapely.get_coordinates(shapely.segmentize(self.geometry, 1.9 * reach)).T
        on_edge = np.zeros((_COARSE_CELLS, _COARSE_CELLS), bool)
        for dx, dy in product((-reach, reach), repeat=2):
            on_edge[self._coarse_cell(x + dx, y + dy)] = True
        # In a row, the cells between two on the edge are all inside or all outside.
        begins = np.ones_like(on_edge)
        begins[:, 1:] = on_edge[:, 1:] != on_edge[:, :-1]
        starts = np.flatnonzero(begins)
        rows, columns = (np.array(np.divmod(starts, _COARSE_CELLS)) + 0.5) / _COARSE_CELLS
        inside = shapely.intersects_xy(
            self.geometry, west + columns * (east - west), south + rows * (north - south)
        )
        states = np.where(on_edge.flat[starts], _ON_EDGE, inside).astype(np.uint8)
        return np.repeat(states, np.diff(starts, append=on_edge.size)).reshape(on_edge.shape)
