"""The precision of single swaths, as each cell's height range less an allowance for its slope."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np
from shapely.geometry.base import BaseGeometry

from ..core.arrays import Floats, Groups
from ..core.blocks import FARTHEST_LOOK, Analysis, Block
from ..core.points import PointFilter, Points
from ..core.regions import Region
from ..core.store import units

DIAGONAL = 1.414
_NEIGHBOURS = [step for step in product((-1, 0, 1), repeat=2) if any(step)]


@dataclass(frozen=True)
class CorrectedRanges(Analysis[list[tuple[int, Floats]]]):
    """The number of each patch, with the figure of each of its cells."""

    points: PointFilter
    cell: float
    patches: tuple[tuple[int, BaseGeometry], ...]
    """Swath and outline."""

    @property
    def halo(self) -> float:
        return self._farthest

    @cached_property
    def _farthest(self) -> float:
        return max((_reach(shape) for _, shape in self.patches), default=0.0)

    @cached_property
    def _centres(self) -> list[tuple[float, float]]:
        return [(shape.centroid.x, shape.centroid.y) for _, shape in self.patches]

    def empty(self) -> list[tuple[int, Floats]]:
        return []

    def measure(self, block: Block) -> list[tuple[int, Floats]]:
        found = []
        west, south, east, north = block.bounds()
        for number, (x, y) in enumerate(self._centres):
            if west <= x < east and south <= y < north:
                swath, shape = self.patches[number]
                points = block.around((x, y), _reach(shape))
                mine = points.matching(self.points, across_swaths=False) & (points.swath == swath)
                points = points.take(
                    mine & points.single & Region(shape).contains_sparsely(points.x, points.y)
                )
                if len(points) and len(ranges := corrected_ranges(points, self.cell)):
                    found.append((number, ranges))
        return found


def _reach(shape: BaseGeometry) -> float:
    offsets = np.reshape(shape.bounds, (2, 2)) - shape.centroid.coords[0]
    return min(float(np.abs(offsets).max()) + 1, FARTHEST_LOOK)


def corrected_ranges(points: Points, cell: float) -> Floats:
    """Signed. A cell's slope is the steepest from its lowest point to those of its eight neighbours."""
    column, row = (
        (offset.astype(np.int64) + points.origin[axis]) // units(cell)
        for axis, offset in enumerate((points.ix, points.iy))
    )
    # An empty border, so that every cell has eight neighbours to look up.
    column, row = column - column.min() + 1, row - row.min() + 1
    width = int(column.max()) + 2
    cells = Groups(row * width + column)
    # A cell that the patch's edge cuts shows too small a range, and a false lowest point.
    full = cells.counts >= max(2, np.percentile(cells.counts, 75) / 2)
    keys, lowest, highest = cells.keys[full], cells.min(points.z)[full], cells.max(points.z)[full]
    floor = np.full((int(row.max()) + 2) * width, np.nan)
    floor[keys] = lowest
    slopes = [
        np.abs(floor[keys + north * width + east] - lowest) / (cell * math.hypot(east, north))
        for east, north in _NEIGHBOURS
    ]
    ranges: Floats = highest - lowest - np.fmax.reduce(slopes) * cell * DIAGONAL
    return ranges[~np.isnan(ranges)]
