"""The scatter of one swath's heights in one patch, by each standard's recipe."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ..core.arrays import Floats, Groups, Ints
from ..core.planes import Planes, moments
from ..core.points import Points
from ..core.store import PER_METRE, units

MIN_POINTS = 10
DIAGONAL = 1.414
_NEIGHBOURS = [step for step in product((-1, 0, 1), repeat=2) if any(step)]
Zone = tuple[int, int]


@dataclass(frozen=True, eq=False)
class Patch:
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
) -> Patch | None:
    if len(points) < MIN_POINTS:
        return None
    x, y, z = ((points[axis] - float(points[axis][0])) / PER_METRE for axis in "xyz")
    plane = Planes.fit(moments(np.zeros(len(x), int), 1, x, y, z))
    if not plane.spread[0] > 0.01:
        return None
    residuals = z - plane.height(x, y)
    column, row = (
        (points[axis].astype(np.int64) + points.origin[n]) // units(cell) for n, axis in enumerate("xy")
    )
    # An empty border, so that every cell has eight neighbours to look up.
    width = int(np.ptp(column)) + 3
    cells = Groups((row - row.min() + 1) * width + column - column.min() + 1)
    # A cell that the patch's edge cuts shows too small a range, and a false lowest point.
    full = cells.counts >= max(2, np.sort(cells.counts)[len(cells.keys) * 3 // 4] / 2)
    return Patch(
        *(swath, shape, zone, len(z)),
        *(float(plane.slope[0]), float(plane.deviation[0]), (float(residuals.min()), float(residuals.max()))),
        (cells.max(residuals) - cells.min(residuals))[full],
        _corrected(cells.keys[full], cells.min(z)[full], cells.max(z)[full], width, cell),
    )


def _corrected(keys: Ints, lowest: Floats, highest: Floats, width: int, cell: float) -> Floats:
    """A cell's slope is the steepest from its lowest point to those of its eight neighbours."""
    floor = np.full(keys.max(initial=0) + width + 2, np.nan)
    floor[keys] = lowest
    slopes = [
        np.abs(floor[keys + north * width + east] - lowest) / (cell * math.hypot(east, north))
        for east, north in _NEIGHBOURS
    ]
    ranges: Floats = highest - lowest - np.fmax.reduce(slopes) * cell * DIAGONAL
    return ranges[~np.isnan(ranges)]


def pooled(patches: Sequence[Patch]) -> Patch:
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
