"""Roofs and their outlines, from geometry alone."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import Delaunay, KDTree

from ...core.arrays import Floats, Ints, Mask
from ...core.planes import Planes, moments
from .detection import SEARCH, linked

NEIGHBOURS = 12
ROUGHEST, STEEPEST = 0.08, 60.0
"""Metres about a plane, and degrees: what is rougher is foliage, and what is steeper is a wall."""
GUTTER, PARAPET = 0.4, 1.2
"""Metres below and above a roof's plane within which a point at its rim belongs to it."""
SMALLEST_ROOF = 8.0
"""Square metres."""
DROP = 2.0
"""Metres that a roof stands above what is around it. A car is lower."""
SHADOW = 0.8
"""Point spacings without a point, beyond which the ground is taken to lie in a building's shadow."""


@dataclass(frozen=True)
class RoofOutline:
    """Samples along a roof's edge.

    Each lies midway between a roof point and its neighbour off the roof, so the spacing causes no bias.
    """

    samples: Floats
    outwards: Floats
    below: Floats
    """x and y of the points that lie well below the roof."""


def outlines(xyz: Floats, spacing: float, reach: float) -> list[RoofOutline]:
    """Trace the roofs near the origin. `reach` is half the side of the square that `xyz` fills."""
    tree = KDTree(xyz[:, :2])
    roofs = [roof for roof in _surfaces(xyz, spacing) if roof.sum() * spacing**2 >= SMALLEST_ROOF]
    near = [roof for roof in roofs if np.hypot(*xyz[roof, :2].T).min() <= SEARCH + 2 * spacing]
    axis = np.arange(-reach, reach, spacing)
    lattice = np.stack(np.meshgrid(axis, axis), axis=-1).reshape(-1, 2)
    shadow = lattice[tree.query(lattice)[0] > SHADOW * spacing]
    found = (_outline(xyz, roof, shadow, spacing, reach) for roof in near)
    return [outline for outline in found if outline]


def _surfaces(xyz: Floats, spacing: float) -> list[Mask]:
    """Smooth surfaces with their rims. The faces of a pitched roof join across the ridge."""
    around = KDTree(xyz).query(xyz, k=NEIGHBOURS)[1]
    offsets = (xyz[around] - xyz[:, None]).reshape(-1, 3)
    planes = Planes.fit(moments(np.repeat(np.arange(len(xyz)), NEIGHBOURS), len(xyz), *offsets.T))
    smooth = (planes.deviation < ROUGHEST) & (planes.slope < STEEPEST) & (planes.spread > spacing / 4)
    rim = max(1.0, 2.5 * spacing)
    # Foliage has smooth spots by chance, but not whole neighbourhoods of them.
    seeds = np.flatnonzero(smooth & (smooth[around].mean(axis=1) > 0.6))
    if not len(seeds):
        return []
    owner = seeds[KDTree(xyz[seeds]).query(xyz)[1]]
    apart = xyz - xyz[owner]
    rise = apart[:, 2] - planes.gradient[0][owner] * apart[:, 0] - planes.gradient[1][owner] * apart[:, 1]
    member = (np.hypot(*apart[:, :2].T) <= rim) & (rise > -GUTTER) & (rise < PARAPET)
    pairs = np.column_stack([np.repeat(np.arange(len(xyz)), NEIGHBOURS), around.ravel()])
    joined = member[pairs].all(axis=1) & (np.abs(offsets[:, 2]) < PARAPET)
    labels = linked(len(xyz), pairs[joined])
    return [labels == label for label in np.flatnonzero(np.bincount(labels) > NEIGHBOURS)]


def _outline(xyz: Floats, roof: Mask, shadow: Floats, spacing: float, reach: float) -> RoofOutline | None:
    top, rest = xyz[roof], xyz[~roof]
    depth = top[KDTree(top[:, :2]).query(rest[:, :2])[1], 2] - rest[:, 2]
    if not (depth >= DROP).any():
        return None
    # What stands beside or over the roof hides its edge, and gives no sample.
    off = np.concatenate([rest[:, :2], shadow])
    lower = np.concatenate([depth > GUTTER, np.ones(len(shadow), bool)])
    clear = ~_covered(top[:, :2], off, spacing)
    xy = np.concatenate([top[:, :2], off[clear]])
    inner, outer = _crossings(xy, len(top))
    usable = lower[clear][outer - len(top)] & (np.hypot(*(xy[outer] - xy[inner]).T) < 4 * spacing)
    usable &= np.abs(xy[inner]).max(axis=1) < reach - 2 * spacing
    start, end = xy[inner[usable]], xy[outer[usable]]
    return RoofOutline((start + end) / 2, end - start, rest[depth >= DROP, :2])


def _covered(roof: Floats, xy: Floats, spacing: float) -> Mask:
    """A slanting beam reaches walls and ground beneath the eaves."""
    tin = Delaunay(roof)
    corners = roof[tin.simplices]
    solid = np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2).max(axis=1) < 5 * spacing
    return np.append(solid, False)[tin.find_simplex(xy)]


def _crossings(xy: Floats, on_roof: int) -> tuple[Ints, Ints]:
    """The ends of the TIN edges that leave the roof, whose points come first."""
    starts, neighbours = Delaunay(xy).vertex_neighbor_vertices
    inner = np.repeat(np.arange(len(xy)), np.diff(starts))
    leaving = (inner < on_roof) & (neighbours >= on_roof)
    return inner[leaving], neighbours[leaving]
