"""Points far above or below the surface, which no mast carries and no wire runs through."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
import shapely
from numpy.lib.stride_tricks import sliding_window_view
from scipy import ndimage
from scipy.spatial import KDTree

from ..core.arrays import Floats, Ints, Mask, member
from ..core.connected_cells import grown
from ..core.points import Points
from ..core.store import BIN, PER_METRE, SYNTHETIC
from ..core.surface_columns import SurfaceColumn
from .cells import CellRasters, window_sum
from .cloud import ABOVE_ROOFS, ALOFT, MIN_POINTS
from .patches import FlaggedPatch, Pieces, linked, members

ABOVE, BELOW = 15.0, 3.0
"""Metres over everything nearby, and under the ground."""
LAMP = 35.0
"""Metres up to which a few returns together are taken for the head of a mast whose pole gave none."""
LINK = 5.0
"""Metres between the returns of a mast or a crown."""
NEIGHBOURS, IN_LINE, OFF_LINE, LONGEST_LINE = 16, 4, 0.35, 40.0
"""Of its nearest neighbours, so many lie within so many metres of a line through a point of a wire."""
SCAN_LINE = 0.02
"""Seconds. Noise may lie along one scan line, but a wire is hit by many."""
STRUCTURES = (13, 14, 15, 19)
"""The classes of wires, towers and overhead structures. Fewer returns bear such a class out."""
CLASSED_IN_LINE, STEEPEST_WIRE = 2, 0.7
"""Neighbours in line with a point of those classes, and the sine of the line's slope."""
UNDER_WATER = (40, 43, 44, 45)
"""The classes of the bed, of objects on it and of the water column."""
DEEPEST_BED, WAVES = 80.0, 1.5
"""Metres that any lidar reaches into water, and by which a water surface departs from level."""


@dataclass
class Outliers:
    high: int = 0
    low: int = 0
    groups: Pieces = field(default_factory=Pieces)
    """By bin of 20 m and by side, with the greatest distance from the surface and the count."""


def find_outliers(cells: CellRasters) -> Outliers:
    found = Outliers()
    for points, distances in filter(None, (_high(cells), _low(cells))):
        real = (points["flags"] & SYNTHETIC) == 0
        points, distances = points.take(real), distances[real]
        found.high += int(np.count_nonzero(distances > 0))
        found.low += int(np.count_nonzero(distances < 0))
        for group in members(points.iy // BIN * 1000 + points.ix // BIN):
            hull = shapely.MultiPoint(np.column_stack([points.x[group], points.y[group]])).convex_hull
            farthest = float(distances[group][np.abs(distances[group]).argmax()])
            found.groups.kept.append(
                FlaggedPatch(hull.normalize().buffer(1, quad_segs=2), farthest, np.array([len(group)]))
            )
    return found


def _canopy(cells: CellRasters) -> Floats:
    """The highest surface within four cells. A cell's top is a surface if others nearby are about as high."""
    from . import kernels

    filled = cells.count >= MIN_POINTS
    base = np.where(filled, cells.lowest, -np.inf)
    height = cells.highest - np.nan_to_num(ndimage.maximum_filter(base, 5), neginf=-1e6)
    company = kernels.company(cells.highest, 2, 6.0, 6.0, 10)
    surface = (height < ABOVE_ROOFS) & (company >= np.where(height < ALOFT, 4, 10))
    tops = np.where(surface, cells.highest, base)
    canopy = ndimage.maximum_filter(tops, 9)
    return np.where(np.isfinite(canopy), canopy, tops.max() if filled.any() else np.inf)


def _high(cells: CellRasters) -> tuple[Points, Floats] | None:
    canopy = _canopy(cells)
    if not (towering := cells.grid.own(cells.highest > canopy + ABOVE)).any():
        return None
    around = grown(towering, round(LONGEST_LINE / cells.grid.side)) & (cells.highest > canopy - LINK)
    points, cell = cells.points_in(around)
    heights = points["z"] / PER_METRE - canopy.flat[cell]
    raised = heights > -LINK
    points, cell, heights = points.take(raised), cell[raised], heights[raised]
    loose = (heights > ABOVE) & towering.flat[cell]
    spots = np.column_stack([points["x"], points["y"], points["z"]]) / PER_METRE
    loose &= ~_carried(spots, heights, points.swath)
    if loose.any():
        aloft = np.flatnonzero(heights > 0)
        loose[aloft] &= ~_on_wires(spots[aloft], points["time"][aloft], heights[aloft], loose[aloft])
    classed = member(points["classification"], STRUCTURES) & (heights < ABOVE_ROOFS)
    if (loose & classed).any():
        loose[classed] &= ~_on_structures(spots[classed], loose[classed])
    return points.take(loose), heights[loose]


def _carried(spots: Floats, heights: Floats, swaths: Floats) -> Mask:
    """Points in a chain that reaches down to the surface, in the head of a mast, or seen by two swaths."""
    aloft = np.flatnonzero(heights > 0)
    voxels, voxel = np.unique(np.round(spots[aloft] / 1.5), axis=0, return_inverse=True)
    pairs = KDTree(voxels * 1.5).query_pairs(LINK, output_type="ndarray")
    chain = linked(len(voxels), *pairs.T)[voxel.ravel()]
    foot = np.full(len(voxels), np.inf)
    np.minimum.at(foot, chain, heights[aloft])
    seen_by = np.bincount(np.unique([chain, swaths[aloft]], axis=1)[0], minlength=len(voxels))
    returns = np.bincount(chain, minlength=len(voxels))
    lamp = (returns >= 2) & (foot < LAMP)
    standing = (foot < ABOVE / 2) | lamp | ((seen_by > 1) & (returns >= 3) & (foot < ABOVE_ROOFS - ABOVE))
    carried = np.zeros(len(spots), bool)
    carried[aloft] = standing[chain]
    return carried


def _lines_through(tree: KDTree, asked: Mask) -> Iterator[tuple[Ints, Ints, Floats, Mask]]:
    """For some points at a time: their neighbours, the way to each, and which of them lie on each way."""
    spots = tree.data
    for chunk in np.array_split(np.flatnonzero(asked), 1 + asked.sum() // 5000):
        distances, near = tree.query(spots[chunk], list(range(2, NEIGHBOURS + 2)), 0, 2, LONGEST_LINE)
        near = np.where(np.isfinite(distances), near, chunk[:, None])
        offsets = spots[near] - spots[chunk, None]
        lengths = np.linalg.norm(offsets, axis=2)
        directions = offsets / np.maximum(lengths, 1e-9)[:, :, None]
        along = directions @ offsets.transpose(0, 2, 1)
        in_line = (lengths[:, None] ** 2 - along**2 < OFF_LINE**2) & (lengths[:, None] > 2 * OFF_LINE)
        yield chunk, near, directions, in_line


def _beside(spots: Floats, chosen: Mask, reach: float) -> Mask:
    if not chosen.any():
        return chosen
    return np.isfinite(KDTree(spots[chosen]).query(spots, distance_upper_bound=reach)[0])


def _on_wires(spots: Floats, times: Floats, heights: Floats, asked: Mask) -> Mask:
    """Which of the points that are asked about lie in a line with others, or right beside one that does."""
    on_line = np.zeros(len(spots), bool)
    for chunk, near, _, in_line in _lines_through(KDTree(spots), asked):
        later = np.abs(times[near] - times[chunk, None]) > SCAN_LINE
        lasting = (in_line & later[:, None]).any(axis=2) | (heights[chunk, None] < ALOFT)
        on_line[chunk] = ((in_line.sum(axis=2) >= IN_LINE) & lasting).any(axis=1)
    return _beside(spots, on_line, LINK)


def _on_structures(spots: Floats, loose: Mask) -> Mask:
    """Of points that are classed so: three in a line, and those near a point that is borne out."""
    borne_out = ~loose
    for chunk, _, directions, in_line in _lines_through(KDTree(spots), loose):
        gentle = np.abs(directions[:, :, 2]) <= STEEPEST_WIRE
        borne_out[chunk] = ((in_line.sum(axis=2) >= CLASSED_IN_LINE) & gentle).any(axis=1)
    return _beside(spots, borne_out, ABOVE)


def _low(cells: CellRasters) -> tuple[Points, Floats] | None:
    floor = _floor(cells)
    if not (sunken := cells.grid.own(cells.lowest < floor - BELOW)).any():
        return None
    points, cell = cells.points_in(sunken)
    depths = points["z"] / PER_METRE - floor.flat[cell]
    low = depths < -BELOW
    if (classed := low & member(points["classification"], UNDER_WATER) & (depths > -DEEPEST_BED)).any():
        low[classed] = ~_under_water(cells, cell[classed])
    return points.take(low), depths[low]


def _under_water(cells: CellRasters, asked: Ints) -> Mask:
    """Whether a third of the cells around have no ground, and one level top that is below the banks."""
    rows, columns = np.divmod(asked, cells.grid.shape[1])
    dry = cells.ground.points > 0
    banks = ndimage.minimum_filter(np.where(dry, cells.ground.z, np.inf), 15)
    may_be_water = (
        ~dry & (cells[SurfaceColumn.BUILDING] == 0) & (cells.count > 0) & (cells.highest <= banks + WAVES)
    )
    tops = np.where(may_be_water, cells.highest, np.nan)
    around = sliding_window_view(np.pad(tops, 2, constant_values=np.nan), (5, 5))[rows, columns].reshape(
        -1, 25
    )
    level = np.array([(np.abs(around - top[:, None]) <= WAVES).sum(axis=1) for top in around.T]).max(axis=0)
    return np.asarray(3 * level >= window_sum(cells.count > 0, 2)[rows, columns])


def _floor(cells: CellRasters) -> Floats:
    """The lowest that the surface can be in each cell, or minus infinity where nothing lies far under it."""
    from . import kernels

    ground, lowest = cells.ground, cells.lowest
    smooth = (ground.roughness < 0.3) & (ground.points >= 2)
    levels = np.where(smooth, ground.z, lowest)
    ring = np.array([[1, 1, 1], [1, 0, 1], [1, 1, 1]], bool)
    floor = np.minimum(ndimage.minimum_filter(levels, footprint=ring), np.where(smooth, levels, np.inf))
    # Beside a cell without points may lie a canal or a shaft.
    surrounded = (window_sum(~cells.groundless, 1) >= 6) & (window_sum(cells.count > 0, 1) == 9)
    floor[~surrounded] = -np.inf
    alone = (kernels.company(lowest, 4, np.inf, BELOW, 5) < 5) & np.isfinite(lowest) & ~surrounded
    for row, column in np.argwhere(cells.grid.own(alone)).tolist():
        floor[row, column] = _floor_around(cells, row, column)
    return floor


def _floor_around(cells: CellRasters, row: int, column: int) -> float:
    """Under trees and roofs, ground shows only here and there, so the search widens until it finds some."""
    for reach in (4, 15):
        window = np.s_[max(0, row - reach) : row + reach + 1, max(0, column - reach) : column + reach + 1]
        lowest = np.sort(cells.lowest[window][cells.count[window] > 0])
        ground = np.sort(cells.ground.z[window][cells.ground.points[window] > 0])
        if len(lowest) >= 20 and len(ground) >= 4:
            return float(min(lowest[5], ground[1]))
    return float(lowest[len(lowest) // 50]) - BELOW / 2 if len(lowest) >= 100 else -np.inf
