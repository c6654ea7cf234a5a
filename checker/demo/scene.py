"""The landscape: terrain, and what stands on it."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely import Polygon, affinity
from shapely.geometry.base import BaseGeometry

from .point_cloud import Floats, Mask

HILL_CURVATURE = 1.1e-4  # per metre; keeps a 7 m patch within a millimetre of its plane
BANK_HEIGHT = 0.3  # of a lake's lowest bank above the water


def inside(shape: BaseGeometry, x: Floats, y: Floats) -> Mask:
    """Which points lie in a shape. Only those within its bounds pay for the exact test."""
    west, south, east, north = shape.bounds
    found = np.asarray((x >= west) & (x <= east) & (y >= south) & (y <= north))
    shapely.prepare(shape)
    found[found] = shapely.contains_xy(shape, x[found], y[found])
    return found


def _rectangle(centre: tuple[float, float], size: tuple[float, float], rotation: float) -> Polygon:
    upright = shapely.box(-size[0] / 2, -size[1] / 2, size[0] / 2, size[1] / 2)
    return affinity.translate(affinity.rotate(upright, -rotation), *centre)


@dataclass(frozen=True)
class Building:
    """A rectangular building with a flat or gabled roof."""

    centre: tuple[float, float]
    size: tuple[float, float] = (20.0, 12.0)
    """East to west and north to south, before rotation. The ridge runs along the first."""
    height: float = 6.0
    """Of the eaves, above the ground at the centre."""
    rotation: float = 0.0
    """Degrees clockwise."""
    pitch: float = 0.0
    """Degrees; 0 is a flat roof, and more is a gabled one."""

    @property
    def footprint(self) -> Polygon:
        return _rectangle(self.centre, self.size, self.rotation)

    def roof(self, x: Floats, y: Floats) -> Floats:
        """Height of the roof above the floor, at local coordinates."""
        turn = math.radians(self.rotation)
        from_ridge = np.abs((x - self.centre[0]) * math.sin(turn) + (y - self.centre[1]) * math.cos(turn))
        return self.height + (self.size[1] / 2 - from_ridge) * math.tan(math.radians(self.pitch))


@dataclass(frozen=True)
class Target:
    """A bright square painted on the ground."""

    centre: tuple[float, float]
    size: float = 2.0
    rotation: float = 0.0
    """Degrees clockwise."""

    @property
    def footprint(self) -> Polygon:
        return _rectangle(self.centre, (self.size, self.size), self.rotation)


@dataclass(frozen=True)
class Scene:
    """A rectangle of land. Forests, buildings, lakes and targets are in local metres from `origin`."""

    origin: tuple[float, float] = (540_000.0, 5_520_000.0)
    """The south-west corner."""
    size: tuple[float, float] = (300.0, 300.0)
    elevation: float = 100.0
    """Of the ground at the origin."""
    slope: float = 0.0
    """Degrees."""
    aspect: float = 240.0
    """The way downhill, in degrees from north."""
    relief: float = 0.0
    """How far hills rise above the slope, and hollows sink below it. Higher hills are wider."""
    forests: tuple[Polygon, ...] = ()
    buildings: tuple[Building, ...] = ()
    lakes: tuple[Polygon, ...] = ()
    targets: tuple[Target, ...] = ()

    def place(self, shape: BaseGeometry) -> BaseGeometry:
        """A local shape in absolute coordinates."""
        return affinity.translate(shape, *self.origin)

    def box(self, west: float, south: float, east: float, north: float) -> BaseGeometry:
        """A local rectangle in absolute coordinates."""
        return self.place(shapely.box(west, south, east, north))

    @property
    def outline(self) -> BaseGeometry:
        """The whole scene, in absolute coordinates."""
        return self.box(0, 0, *self.size)

    @cached_property
    def obstacles(self) -> BaseGeometry:
        """Buildings and lakes, in absolute coordinates."""
        footprints = [building.footprint for building in self.buildings]
        return self.place(shapely.union_all([*footprints, *self.lakes]))

    @cached_property
    def woodland(self) -> BaseGeometry:
        """Where trees stand, in absolute coordinates."""
        return (self.place(shapely.union_all(self.forests)) & self.outline) - self.obstacles

    def ground(self, x: ArrayLike, y: ArrayLike) -> Floats:
        """The true height of the ground, or of a lake's surface, at absolute coordinates."""
        east, north = np.broadcast_arrays(np.subtract(x, self.origin[0]), np.subtract(y, self.origin[1]))
        z = self._terrain(east, north)
        for lake in self.lakes:
            shore = shapely.get_coordinates(lake.segmentize(1.0))
            z[inside(lake, east, north)] = self._terrain(*shore.T).min() - BANK_HEIGHT
        return z

    def _terrain(self, east: Floats, north: Floats) -> Floats:
        aspect = math.radians(self.aspect)
        downhill = east * math.sin(aspect) + north * math.cos(aspect)
        z = self.elevation - downhill * math.tan(math.radians(self.slope))
        if self.relief:
            wave = math.sqrt(HILL_CURVATURE / abs(self.relief / 2))
            z += self.relief / 2 * (np.sin(wave * east) + np.sin(wave * north))
        return np.asarray(z)
