"""The surface table: what each swath saw in each cell of a block.

It is filled in one sweep over the points, and coarser cells add up from finer ones. Positions are metres
from the block's corner, which keeps their precision when they are squared.
"""

from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from .arrays import Floats, Ints
from .blocks import Block, Grid
from .flightlines import NO_SWATH
from .las_classes import BUILDING, TERRAIN, VEGETATION, WATER
from .memoising import once
from .planes import Planes
from .points import PointFilter
from .store import units
from .surface_columns import MOMENTS, SurfaceColumn

COARSEST = 4
"""The grid of `surface_table` can be coarsened by 2 and by this."""
_FIELDS = "x", "y", "z", "classification", "return_number", "number_of_returns", "flags"
_CLASS_COLUMNS = np.full(256, SurfaceColumn.OTHER_CLASS, np.uint8)
_CLASS_COLUMNS[list(TERRAIN)], _CLASS_COLUMNS[list(VEGETATION)] = (
    SurfaceColumn.GROUND,
    SurfaceColumn.VEGETATION,
)
_CLASS_COLUMNS[BUILDING], _CLASS_COLUMNS[WATER] = SurfaceColumn.BUILDING, SurfaceColumn.WATER


@dataclass(eq=False)
class SurfaceTable:
    """A row for each swath and cell that has a point. `table[column][table.rows_of[swath]]` is a raster."""

    grid: Grid
    swaths: tuple[int, ...]
    """NO_SWATH stands for the points of no swath, or in `merged` for all."""
    layers: Ints
    """The row of each swath and cell, in the grid's shape. Row 0 is that of every empty cell."""
    rows: Floats
    memory: dict[Hashable, Any] = field(default_factory=dict)

    @once
    def __getitem__(self, column: SurfaceColumn) -> Floats:
        return self.rows[:, column].copy()  # side by side, since most are read several times

    @cached_property
    def rows_of(self) -> dict[int, Ints]:
        return dict(zip(self.swaths, self.layers, strict=True))

    def raster(self, column: SurfaceColumn, swath: int = NO_SWATH) -> Floats:
        """By default, of all swaths together."""
        table = self.merged if swath == NO_SWATH else self
        return table[column].take(table.rows_of[swath])

    def moments(self, column: SurfaceColumn) -> Floats:
        return self.rows[:, column : column + MOMENTS]

    @once
    def planes(self, column: SurfaceColumn) -> Planes:
        """For each row, through the points of LAST_MOMENTS or GROUND_MOMENTS."""
        return Planes.fit(self.moments(column))

    @cached_property
    def merged(self) -> "SurfaceTable":
        """All swaths as one layer."""
        targets = np.tile(np.arange(self.grid.size), len(self.swaths))
        return self._gathered(self.grid, (NO_SWATH,), targets)

    @once
    def coarsened(self, factor: int) -> "SurfaceTable":
        fine = self.grid
        assert not any(number % factor for number in (*fine.first, *fine.shape, fine.margin))
        first, shape = ((a // factor, b // factor) for a, b in (fine.first, fine.shape))
        grid = Grid(fine.step * factor, first, shape, fine.margin // factor)
        rows, columns = np.indices(fine.shape) // factor
        targets = np.arange(len(self.swaths))[:, None, None] * grid.size + rows * shape[1] + columns
        return self._gathered(grid, self.swaths, targets.ravel())

    def _gathered(self, grid: Grid, swaths: tuple[int, ...], targets: Ints) -> "SurfaceTable":
        from . import surface_kernels

        layers, rows = surface_kernels.gather(
            self.layers.ravel(), self.rows, targets, len(swaths) * grid.size
        )
        return SurfaceTable(grid, swaths, layers.reshape(len(swaths), *grid.shape), rows)


def table_halo(cell: float, margin: int = 1) -> float:
    """The halo that an analysis needs for `surface_table`."""
    # One more, since the last cell that a block owns may reach past its edge.
    return COARSEST * cell * (margin + 1)


def surface_table(block: Block, wanted: PointFilter, cell: float, margin: int = 1) -> SurfaceTable:
    """The block owns whole cells of the coarsest grid, and `margin` more of them lie around it."""
    coarse = block.grid(COARSEST * units(cell), margin)
    first, shape = ((a * COARSEST, b * COARSEST) for a, b in (coarse.first, coarse.shape))
    return table_on(block, wanted, Grid(units(cell), first, shape, margin * COARSEST))


@once
def table_on(block: Block, wanted: PointFilter, grid: Grid) -> SurfaceTable:
    from . import surface_kernels

    points = block.select(wanted, across_swaths=False)
    swaths, layer = block.points.layers
    fields = tuple(block.points[name] for name in _FIELDS)
    layers, rows = surface_kernels.sweep(
        fields, points.index, layer, len(swaths), grid.lattice(points), _CLASS_COLUMNS
    )
    present = layers.any(axis=1)
    return SurfaceTable(
        grid, tuple(swaths[present].tolist()), layers[present].reshape(int(present.sum()), *grid.shape), rows
    )
