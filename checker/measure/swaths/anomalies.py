"""Finds anomalies: patches of an overlap in which the swaths differ otherwise than around them."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely
from scipy import ndimage
from shapely.geometry.base import BaseGeometry

from ..core.arrays import Floats, Ints, Mask
from ..core.blocks import Grid
from .differences import PLANES, Differences

MIN_ANOMALY = 0.08
STEADY_AREA = 2000.0
"""Square metres of overlap. The median of less may be that of a few lorries, so zero stands for it."""
_AROUND = np.ones((3, 3), bool)


@dataclass(frozen=True)
class Anomaly:
    members: Ints
    """Indexes into the differences."""
    height: float
    abrupt: bool | None
    """The swaths agree right beside it. None where too little around it was compared."""


def anomalies(grid: Grid, found: Differences, slope: float) -> Iterator[Anomaly]:
    """Find the patches of an overlap that differ from their surroundings, on ground under the given slope.

    On a pitched roof, a small horizontal offset would look like one.
    """
    east, north = found.gradient
    planar = (found.source == PLANES) & (east**2 + north**2 < np.tan(np.radians(slope)) ** 2)
    if not planar.any():
        return
    usual, scatter = 0.0, 0.0
    if np.count_nonzero(planar) * grid.side**2 >= STEADY_AREA:
        usual = float(np.median(found.height[planar]))
        scatter = 1.48 * float(np.median(np.abs(found.height[planar] - usual)))
    threshold = max(MIN_ANOMALY, 4 * scatter)
    index = np.full(grid.shape, -1)
    index.ravel()[found.cells] = np.arange(len(found.cells))
    for sign in (1, -1):
        excess = np.append(sign * (found.height - usual), np.nan)[index]
        odd = (excess > threshold) & np.append(planar, False)[index]
        if odd.any():
            yield from _joined(odd, excess, index, found.height, threshold)


def _joined(odd: Mask, excess: Floats, index: Ints, heights: Floats, threshold: float) -> Iterator[Anomaly]:
    # The cells on a thing's edge fix no plane, so each patch grows by one cell to find its parts.
    labels, _ = ndimage.label(ndimage.maximum_filter(odd, 3), _AROUND)
    for label, box in enumerate(ndimage.find_objects(labels), 1):
        grown = labels[box] == label
        members, rim = index[box][grown & odd[box]], excess[box][grown & ~odd[box]]
        rim = np.sort(rim[~np.isnan(rim)])
        abrupt = bool(rim[len(rim) * 3 // 5] < threshold / 2) if len(rim) >= 3 else None
        yield Anomaly(members, float(np.sort(heights[members])[len(members) // 2]), abrupt)


def outline_of(grid: Grid, cells: Ints) -> BaseGeometry:
    rows, columns = np.divmod(cells, grid.shape[1])
    x, y = grid.position(rows + np.array([[0], [0], [1], [1]]), columns + np.array([[0], [1], [0], [1]]))
    return shapely.LineString(np.column_stack([x.ravel(), y.ravel()])).convex_hull
