"""The scatter of one swath's heights in one patch, by each standard's recipe."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ..core.arrays import Floats
from ..core.planes import Planes
from ..core.points import Points
from ..core.store import PER_METRE, units

MIN_POINTS = 10
DIAGONAL = 1.414
_NEIGHBOURS = np.array([step for step in product((-1, 0, 1), repeat=2) if any(step)])
_DISTANCES = np.hypot(*_NEIGHBOURS.T)[:, None]
Zone = tuple[int, int]


@dataclass(frozen=True, eq=False)
class HardPatch:
    swath: int
    shape: BaseGeometry
    zone: Zone | None
    """None for a patch that the user gave."""
    count: int
    slope: float
    deviation: float
    extremes: tuple[float, float]
    """The lowest and highest residual."""
    cell_ranges: Floats
    """With the patch's plane taken off."""
    corrected_ranges: Floats
    """Signed: each cell's range of heights, less its slope times its diagonal."""

    @property
    def range(self) -> float:
        return self.extremes[1] - self.extremes[0]


def patch_of(
    swath: int, shape: BaseGeometry, points: Points, cell: float, zone: Zone | None = None
) -> HardPatch | None:
    from . import kernels

    if len(points) < MIN_POINTS:
        return None
    x, y, z = ((points[axis] - float(points[axis][0])) / PER_METRE for axis in "xyz")
    plane = Planes.fit(kernels.moments(x, y, z))
    if not plane.spread[0] > 0.01:
        return None
    residuals = z - plane.height(x, y)
    ranges, corrected = _cell_ranges(points, z, residuals, cell)
    return HardPatch(
        swath=swath,
        shape=shape,
        zone=zone,
        count=len(z),
        slope=float(plane.slope[0]),
        deviation=float(plane.deviation[0]),
        extremes=(float(residuals.min()), float(residuals.max())),
        cell_ranges=ranges,
        corrected_ranges=corrected,
    )


def _cell_ranges(points: Points, z: Floats, residuals: Floats, cell: float) -> tuple[Floats, Floats]:
    """Of the residuals, and of the heights less what the cell's slope explains."""
    from . import kernels

    columns = (points.ix.astype(np.int64) + points.origin[0]) // units(cell)
    rows = (points.iy.astype(np.int64) + points.origin[1]) // units(cell)
    # An empty border, so that every cell has eight neighbours to look up.
    columns, rows = columns - (columns.min() - 1), rows - (rows.min() - 1)
    width = int(columns.max()) + 2
    cells, size = rows * width + columns, (int(rows.max()) + 2) * width
    counts = np.bincount(cells, minlength=size)
    # A cell that the patch's edge cuts shows too small a range, and a false lowest point.
    filled = np.sort(counts[counts > 0])
    is_full = counts >= max(2, filled[len(filled) * 3 // 4] / 2)
    full = np.flatnonzero(is_full)
    lowest, highest = kernels.cell_extremes(cells, size, z)
    # A cell's slope is the steepest from its lowest point to those of its eight neighbours.
    floors = np.where(is_full, lowest, np.nan).take(full + _NEIGHBOURS @ [[1], [width]])
    slopes = np.fmax.reduce(np.abs(floors - lowest[full]) / (cell * _DISTANCES))
    corrected = (highest - lowest)[full] - slopes * cell * DIAGONAL
    lowest, highest = kernels.cell_extremes(cells, size, residuals)
    return (highest - lowest)[full], corrected[~np.isnan(corrected)]


def pooled(patches: Sequence[HardPatch]) -> HardPatch:
    """Several windows as one patch. Each keeps its own plane."""
    counts = [patch.count for patch in patches]
    return replace(
        patches[0],
        shape=shapely.union_all([patch.shape for patch in patches]),
        count=sum(counts),
        slope=max(patch.slope for patch in patches),
        deviation=math.sqrt(np.average([patch.deviation**2 for patch in patches], weights=counts)),
        extremes=(min(patch.extremes[0] for patch in patches), max(patch.extremes[1] for patch in patches)),
        cell_ranges=np.concatenate([patch.cell_ranges for patch in patches]),
        corrected_ranges=np.concatenate([patch.corrected_ranges for patch in patches]),
    )
