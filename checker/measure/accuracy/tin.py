"""The height of a TIN at single spots, from the points of every file nearby."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy.spatial import Delaunay, QhullError

from ..core.arrays import Floats, Mask
from ..core.blocks import Analysis, Block
from ..core.points import PointFilter, Points
from ..core.store import PER_METRE, units
from .interpolation import METHODS

REACHES = (5, 10, 20, 40, 80, 160)
HOLE_METRES, HOLE_EDGES = 4.0, 3.0
"""A spot is in a hole if the nearest point is farther than this, and than so many typical TIN edges."""
NEAREST = 100
"""Points on each side of a spot that are triangulated first."""
OUTSIDE, IN_A_HOLE = "outside the data", "in a hole"
Spot = tuple[float, float]


@dataclass(frozen=True)
class Height:
    """The surface's height at a spot, or the reason why there is none."""

    z: float | None = None
    lack: str = ""
    """Why there is no height."""
    error: float | None = None
    """The standard error of the interpolation, where its method gives one."""


@dataclass(frozen=True)
class TinHeights(Analysis[list[tuple[Spot, Height]]]):
    """Interpolates the chosen points at each spot."""

    points: PointFilter
    spots: tuple[Spot, ...]
    interpolation: str = "tin"
    """Another method gives heights only where the TIN does, so that none bridges a hole."""

    def empty(self) -> list[tuple[Spot, Height]]:
        return []

    def measure(self, block: Block) -> list[tuple[Spot, Height]]:
        return [(spot, self._height(block, spot)) for spot in spots_in(block, self.spots)]

    def _height(self, block: Block, spot: Spot) -> Height:
        """Looks wider until the triangle is one that the whole cloud's TIN has too."""
        height = Height(lack=OUTSIDE)
        for reach in REACHES:
            points, xyz = near_spot(block, spot, reach, self.points)
            height, needed = _interpolate(xyz)
            if height.z is not None and self.interpolation != "tin":
                height, farthest = _from_nearest(xyz, self.interpolation)
                needed = max(needed, farthest)
            if needed <= reach or (reach >= 40 and len(points) > 2000 and height.z is None):
                break
        return height


def spots_in(block: Block, spots: Iterable[Spot], margin: float = 0) -> list[Spot]:
    """Select the spots that lie in a block, or within `margin` of it."""
    west, south, east, north = block.bounds(margin)
    return [(x, y) for x, y in spots if west <= x < east and south <= y < north]


def near_spot(block: Block, spot: Spot, reach: float, wanted: PointFilter) -> tuple[Points, Floats]:
    """The points of a square, and their x, y and z.

    x and y count from the spot, since Qhull loses points at UTM magnitudes. Sorted, so that ties fall alike.
    """
    points = block.around(spot, reach)
    points = points.take(points.matching(wanted))
    x, y = (
        (axis - (units(spot[i]) - points.origin[i])) / PER_METRE
        for i, axis in enumerate((points.ix, points.iy))
    )
    order = np.lexsort((points.z, y, x))
    return points.take(order), np.column_stack([x, y, points.z])[order]


def _from_nearest(xyz: Floats, interpolation: str) -> tuple[Height, float]:
    method, count = METHODS[interpolation]
    nearest = xyz[np.argsort(_squared(xyz), kind="stable")[:count]]
    z, error = method(nearest)
    return Height(z, error=error), float(np.sqrt(_squared(nearest)[-1])) if len(nearest) == count else np.inf


def _interpolate(xyz: Floats) -> tuple[Height, float]:
    """The height at the origin, and how far the points must reach for it to be sure."""
    chosen = _surrounding(xyz)
    while True:
        own = xyz[chosen]
        try:
            tin = Delaunay(own[:, :2]) if len(own) >= 3 else None
        except QhullError:  # all on one line
            tin = None
        if tin is None or (triangle := int(tin.find_simplex(np.zeros(2)))) < 0:
            return Height(lack=OUTSIDE), np.inf
        corners = own[tin.simplices[triangle]]
        squared = _squared(corners)
        centre = np.linalg.lstsq(2 * (corners[1:, :2] - corners[0, :2]), squared[1:] - squared[0])[0]
        # With no other point in its circumcircle, the triangle is one of the whole TIN.
        intruders = ~chosen & (_squared(xyz[:, :2] - centre) <= _squared(corners[:, :2] - centre).max())
        if not intruders.any():
            break
        chosen |= intruders
    needed = float(np.abs(centre).max() + np.linalg.norm(corners[0, :2] - centre))
    nearest = float(np.sqrt(_squared(xyz).min()))
    edges = np.linalg.norm(own[tin.simplices[:, 0], :2] - own[tin.simplices[:, 1], :2], axis=1)
    if nearest > max(HOLE_METRES, HOLE_EDGES * float(np.median(edges))):
        return Height(lack=f"{IN_A_HOLE}: the nearest point is {nearest:.1f} m away"), 0
    weights = tin.transform[triangle, :2] @ -tin.transform[triangle, 2]
    height = Height(float(np.append(weights, 1 - weights.sum()) @ corners[:, 2]))
    # A far nearest point is a hole or just sparse data, and only a wider look tells which.
    return height, max(needed, 4 * nearest) if nearest > HOLE_METRES else needed


def _surrounding(xyz: Floats) -> Mask:
    """The nearest points in each quadrant, and its first and last by bearing, to enclose the spot."""
    chosen = np.zeros(len(xyz), bool)
    bearings = np.arctan2(xyz[:, 1], xyz[:, 0]) % (2 * np.pi)
    for quadrant in range(4):
        if len(members := np.flatnonzero(bearings // (np.pi / 2) % 4 == quadrant)):
            chosen[members[np.argsort(_squared(xyz[members]), kind="stable")[:NEAREST]]] = True
            chosen[members[[bearings[members].argmin(), bearings[members].argmax()]]] = True
    return chosen


def _squared(xyz: Floats) -> Floats:
    return xyz[:, 0] ** 2 + xyz[:, 1] ** 2
