"""The surface table of a block as rasters, which is what the screens read."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from ..core.arrays import Array, Floats, Ints, Mask
from ..core.blocks import Block, Grid
from ..core.points import PointFilter, Points
from ..core.surface import SurfaceTable
from ..core.surface_columns import SurfaceColumn

AXES = np.array([(0, 1), (1, 0), (1, 1), (-1, 1)])
STEPS = np.concatenate([-AXES, AXES])
"""To each neighbour, in rows and columns."""


class CellPlanes(NamedTuple):
    """A plane for each cell. Where the points fix none, it is level. An empty cell has NaN."""

    points: Floats
    x: Floats
    y: Floats
    z: Floats
    east: Floats
    north: Floats
    roughness: Floats
    """The standard deviation of the heights about the plane."""
    fixed: Mask
    """Whether the points fix a slope."""


@dataclass(eq=False)
class CellRasters:
    block: Block
    wanted: PointFilter
    table: SurfaceTable

    @property
    def grid(self) -> Grid:
        return self.table.grid

    def __getitem__(self, column: SurfaceColumn) -> Floats:
        """Of all swaths together."""
        return self.table.raster(column)

    @cached_property
    def count(self) -> Floats:
        return self[SurfaceColumn.POINTS]

    @cached_property
    def lowest(self) -> Floats:
        return self[SurfaceColumn.LOWEST]

    @cached_property
    def highest(self) -> Floats:
        return self[SurfaceColumn.HIGHEST]

    @cached_property
    def ground(self) -> CellPlanes:
        return self._fits(SurfaceColumn.GROUND_MOMENTS)

    @cached_property
    def last(self) -> CellPlanes:
        """Through the last returns that are not water."""
        return self._fits(SurfaceColumn.LAST_MOMENTS)

    @cached_property
    def groundless(self) -> Mask:
        """Cells with points, of which none is ground or water."""
        return (self.count > 0) & (self.ground.points == 0) & (self[SurfaceColumn.WATER] == 0)

    @cached_property
    def coarsened(self) -> "CellRasters":
        """With four cells to each."""
        return CellRasters(self.block, self.wanted, self.table.coarsened(2))

    def _fits(self, column: SurfaceColumn) -> CellPlanes:
        from . import kernels

        merged = self.table.merged
        values = kernels.fits(merged.rows, merged.layers[0], int(column), self.grid.side)
        points, x, y, z, east, north, roughness, fixed = values
        return CellPlanes(points, x, y, z, east, north, roughness, fixed > 0)

    def points_in(self, chosen: Mask) -> tuple[Points, Ints]:
        """The points of some cells, and the flat index of each one's cell."""
        return self.grid.locate(self.block.select(self.wanted, across_swaths=False), chosen)


def window_sum(raster: Array, reach: int) -> Floats:
    """Over the square of cells within `reach` of each."""
    size = 2 * reach + 1
    return (ndimage.uniform_filter(raster.astype(float), size, mode="constant") * size**2).round(6)
