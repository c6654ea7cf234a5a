"""The height of one swath above another, in every cell of their overlap that can show it.

A cell is chosen by each swath's own points, never by how far the two differ. Planes come first. Where
they fail, the ground class is tried in ever larger cells, and last the lowest points.
"""

from dataclasses import dataclass

import numpy as np

from ..core.arrays import Floats, Ints, Mask
from ..core.memoising import once
from ..core.planes import Planes
from ..core.surface import SurfaceTable
from ..core.surface_columns import SurfaceColumn
from .cells import Pair, fits, rows_and_columns, rows_at

ROUGHEST = 0.6
"""Metres from a cell's plane. Beyond it the points are trees or walls."""
FLOOR_BUMP = 0.5
"""Metres by which a lowest point may stand off its neighbours', and still be the forest floor."""
PLANES, GROUND, LOWEST = range(3)
"""What was compared."""


@dataclass
class Differences:
    """The second swath less the first, for some cells of the finest grid. NaN where nothing compares."""

    cells: Ints
    height: Floats
    source: Ints
    weight: Floats
    """The cell's share of one comparison, which in a larger cell stands for several."""
    gradient: Floats
    """Of the surface, east and north."""

    @property
    def compared(self) -> Mask:
        return ~np.isnan(self.height)


def between_planes(planes: Planes, first: Ints, second: Ints) -> tuple[Floats, Floats]:
    """The difference and the mean gradient. Both are read at one spot, so slope cannot pose as an offset."""
    from . import kernels

    return kernels.between_planes(planes.centre, planes.gradient, first, second)


def differences(table: SurfaceTable, pair: Pair, cells: Ints, roughness: tuple[float, ...]) -> Differences:
    count = len(cells)
    found = Differences(
        cells, np.full(count, np.nan), np.full(count, -1), np.ones(count), np.zeros((2, count))
    )
    rows, columns = rows_and_columns(table.grid, cells)
    for source, factor in ((PLANES, 1), (GROUND, 1), (PLANES, 2), (GROUND, 2), (GROUND, 4), (LOWEST, 2)):
        if not len(left := np.flatnonzero(~found.compared)):
            break
        coarse = table.coarsened(factor) if factor > 1 else table
        parents = rows[left] // factor * coarse.grid.shape[1] + columns[left] // factor
        first, second = rows_at(coarse, pair, parents)
        with np.errstate(invalid="ignore"):
            if source == LOWEST:
                usable, height, gradient = _lowest(coarse, pair, parents)
            else:
                usable, height, gradient = _planes(
                    coarse, source, first, second, [roughness[s] for s in pair]
                )
        left, parents = left[usable], parents[usable]
        found.height[left] = height[usable]
        found.gradient[0, left], found.gradient[1, left] = gradient[0][usable], gradient[1][usable]
        found.source[left] = source if factor == 1 else max(source, GROUND)
        found.weight[left] = 1 / np.bincount(parents)[parents]
    return found


def _planes(
    table: SurfaceTable, source: int, first: Ints, second: Ints, roughness: list[float]
) -> tuple[Mask, Floats, Floats]:
    fitted = fits(table, SurfaceColumn.GROUND_MOMENTS if source == GROUND else SurfaceColumn.LAST_MOMENTS)
    of_first, of_second = fitted.planes.deviation.take(first), fitted.planes.deviation.take(second)
    usable = fitted.usable.take(first) & fitted.usable.take(second)
    usable &= np.maximum(of_first, of_second) <= ROUGHEST
    if source == PLANES:
        # One smooth swath shows that the surface is hard, whatever its class and however noisy the other.
        usable &= (of_first <= roughness[0]) | (of_second <= roughness[1])
    return usable, *between_planes(fitted.planes, first, second)


def _lowest(table: SurfaceTable, pair: Pair, cells: Ints) -> tuple[Mask, Floats, Floats]:
    """It needs no class, so it sees a step whose upper side a ground filter took for vegetation."""
    (on_floor, slope), (other_on_floor, other_slope) = (_floor(table, swath) for swath in pair)
    gradient = (slope[:, cells] + other_slope[:, cells]) / 2
    first, second = rows_at(table, pair, cells)
    east, north, up = (
        table[column][second] - table[column][first]
        for column in (SurfaceColumn.LOWEST_X, SurfaceColumn.LOWEST_Y, SurfaceColumn.LOWEST)
    )
    return on_floor[cells] & other_on_floor[cells], up - gradient[0] * east - gradient[1] * north, gradient


@once
def _floor(table: SurfaceTable, swath: int) -> tuple[Mask, Floats]:
    """Which lowest points lie on the plane of their four neighbours', and that plane's gradient."""
    points = np.array(
        [
            table.raster(c, swath)
            for c in (SurfaceColumn.LOWEST_X, SurfaceColumn.LOWEST_Y, SurfaceColumn.LOWEST)
        ]
    )
    padded = np.pad(points, ((0, 0), (1, 1), (1, 1)), constant_values=np.nan)
    east, west, north, south = (
        padded[:, 1:-1, 2:],
        padded[:, 1:-1, :-2],
        padded[:, 2:, 1:-1],
        padded[:, :-2, 1:-1],
    )
    with np.errstate(all="ignore"):
        normal = np.cross(east - west, north - south, axis=0)
        gradient = -normal[:2] / normal[2]
        off = points - (east + west + north + south) / 4
        bump = off[2] - (gradient * off[:2]).sum(axis=0)
        on_floor = (np.abs(bump) < FLOOR_BUMP) & (np.hypot(*gradient) < 1)
    return on_floor.ravel(), gradient.reshape(2, -1)
