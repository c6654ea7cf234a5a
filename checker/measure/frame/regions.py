"""Areas of ground, and quick tests of which points lie in them."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from .arrays import Floats, Mask

Bounds = tuple[float, float, float, float]
_COARSE_CELLS = 32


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
        window = shapely.box(*bounds)
        shapely.prepare(region.geometry)
        self.whole = bool(region.geometry.contains(window))
        self.geometry = window if self.whole else areal(region.geometry.intersection(window))
        self.empty = bool(self.geometry.is_empty)
        shapely.prepare(self.geometry)

    def contains(self, x: Floats, y: Floats) -> Mask:
        """For points in the window."""
        x, y = np.broadcast_arrays(x, y)
        if self.whole or self.empty:
            return np.full(x.shape, self.whole)
        west, south, east, north = self.bounds
        column = ((x - west) * (_COARSE_CELLS / (east - west))).astype(np.intp).clip(0, _COARSE_CELLS - 1)
        row = ((y - south) * (_COARSE_CELLS / (north - south))).astype(np.intp).clip(0, _COARSE_CELLS - 1)
        cell = row * _COARSE_CELLS + column
        inside, unsure = self._coarse[0][cell], self._coarse[1][cell]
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

    @cached_property
    def _coarse(self) -> tuple[Mask, Mask]:
        west, south, east, north = self.bounds
        x, y = np.linspace(west, east, _COARSE_CELLS + 1), np.linspace(south, north, _COARSE_CELLS + 1)
        cells = shapely.box(x[None, :-1], y[:-1, None], x[None, 1:], y[1:, None]).ravel()
        inside = shapely.contains(self.geometry, cells)
        return inside, shapely.intersects(self.geometry, cells) & ~inside
