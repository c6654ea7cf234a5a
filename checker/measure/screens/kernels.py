"""The screens' compiled loops over cells. Import this module where it is used, as `kernels`."""

import numpy as np

from ..core.arrays import Array, Floats, Ints, Mask
from ..core.kernels import compiled
from ..core.las_classes import VEGETATION
from ..core.store import PER_METRE
from .cells import CellPlanes

STEEPEST_BANK = 1.0
MIN_IN_PLANE = 5
NARROWEST_SPREAD = 0.08
"""Of a cell's side. Points along one scan line fix no plane."""


@compiled
def fits(table: Floats, row_of: Ints, at: int, side: float) -> Floats:
    """The rasters of `CellPlanes`, from the moments that start in column `at` of the surface table."""
    found = np.empty((8, *row_of.shape))
    for row in range(row_of.shape[0]):
        for column in range(row_of.shape[1]):
            cell = np.uint32(row_of[row, column])
            count, x, y, z = table[cell, at], table[cell, at + 1], table[cell, at + 2], table[cell, at + 3]
            xx, xy, yy = table[cell, at + 4], table[cell, at + 5], table[cell, at + 6]
            xz, yz, zz = table[cell, at + 7], table[cell, at + 8], table[cell, at + 9]
            x, y, z = x / count, y / count, z / count
            xx, xy, yy = xx / count - x * x, xy / count - x * y, yy / count - y * y
            xz, yz, variance = xz / count - x * z, yz / count - y * z, zz / count - z * z
            narrowest = (xx + yy) / 2 - np.sqrt((xx - yy) ** 2 / 4 + xy**2)
            fixed = count >= MIN_IN_PLANE and narrowest > (NARROWEST_SPREAD * side) ** 2
            east = north = 0.0
            if fixed:
                determinant = xx * yy - xy * xy
                east, north = (xz * yy - yz * xy) / determinant, (yz * xx - xz * xy) / determinant
                variance = (variance - east * xz - north * yz) * count / (count - 3)
            for layer, value in enumerate((count, x, y, z, east, north, np.sqrt(abs(variance)), 1.0 * fixed)):
                found[layer, row, column] = value
    return found


@compiled
def _span(centre: int, reach: int, size: int) -> range:
    return range(max(0, centre - reach), min(size, centre + reach + 1))


@compiled
def company(heights: Floats, reach: int, below: float, above: float, enough: int) -> Ints:
    """How many other cells nearby lie from `below` under each cell to `above` over it, up to `enough`."""
    rows, columns = heights.shape
    found = np.zeros((rows, columns), np.int32)
    for row in range(rows):
        for column in range(columns):
            own, count = heights[row, column], -1
            if not np.isfinite(own):
                continue
            for near in _span(row, reach, rows):
                for beside in _span(column, reach, columns):
                    count += own - below <= heights[near, beside] <= own + above
                if count >= enough:
                    break
            found[row, column] = min(count, enough)
    return found


@compiled
def _climb(fit: CellPlanes, row: int, column: int, east: float, north: float) -> float:
    return fit.east[row, column] * east + fit.north[row, column] * north


@compiled
def _wall_height(
    ground: CellPlanes,
    last: CellPlanes,
    feet: Floats,
    smooth: Mask,
    start: tuple[int, int],
    step: tuple[int, int],
    side: float,
    lowest: float,
) -> float:
    """Walks from a cell to the next smooth ground, and gives the height of a wall on the way, or 0.

    A surface that runs on outside the ground class is followed, since a filter may take only a roof's middle.
    """
    row, column = top = start
    plane, length = ground, side * np.hypot(step[0], step[1])
    skipped, broken = 0, False
    while skipped < 4:
        row, column = row + step[0], column + step[1]
        if not (0 <= row < feet.shape[0] and 0 <= column < feet.shape[1]):
            break
        foot = ground if ground.points[row, column] else last
        east, north = foot.x[row, column] - plane.x[top], foot.y[row, column] - plane.y[top]
        if np.isnan(east):
            east, north = (column - top[1]) * side, (row - top[0]) * side
        slope = _climb(plane, top[0], top[1], east, north)
        if ground.fixed[row, column]:
            slope = (slope + _climb(ground, row, column, east, north)) / 2
        drop = plane.z[top] - feet[row, column]
        # Across a gap in the ground, only what is steeper than any bank is a wall.
        if drop + min(slope, 0.0) >= lowest and drop >= 0.9 * length * (skipped - broken):
            return drop
        if smooth[row, column]:
            break
        level = abs(last.z[row, column] - plane.z[top] - slope) < 0.4
        if level and not skipped and last.fixed[row, column] and last.roughness[row, column] < 0.15:
            plane, top = last, (row, column)
        else:
            skipped += 1
            broken |= last.roughness[row, column] > 0.3
    return 0.0


@compiled
def walls(
    ground: CellPlanes,
    last: CellPlanes,
    feet: Floats,
    smooth: Mask,
    margin: int,
    steps: Ints,
    side: float,
    lowest: float,
) -> Floats:
    """For each of the steps, the height of the wall that falls away from each smooth cell that way."""
    rows, columns = feet.shape
    heights = np.zeros((len(steps), rows, columns), np.float32)
    for way in range(len(steps)):
        step = steps[way, 0], steps[way, 1]
        for row in range(margin, rows - margin):
            for column in range(margin, columns - margin):
                beside = row + step[0], column + step[1]
                runs_on = smooth[beside] and ground.z[row, column] - ground.z[beside] < lowest
                if smooth[row, column] and not runs_on:
                    start = row, column
                    height = _wall_height(ground, last, feet, smooth, start, step, side, lowest)
                    heights[way, row, column] = height
    return heights


@compiled
def _excess(z: Floats, smooth: Mask, row: int, column: int, step: Ints, side: float) -> float:
    """How far a cell lies above or below where the two cells on one side of it lead. NaN without them.

    The surface may level out, and a smooth one may start to climb as steeply as it goes on.
    """
    own, near = z[row, column], z[row + step[0], column + step[1]]
    rise = near - z[row + 2 * step[0], column + 2 * step[1]]
    if not np.isfinite(rise):
        rise = 0.0
    low, high = 1.25 * min(rise, 0.0), 1.25 * max(rise, 0.0)
    onward = z[row - step[0], column - step[1]] - own
    if smooth[row, column] and np.isfinite(onward):
        low, high = min(low, onward), max(high, onward)
    high = min(high, STEEPEST_BANK * side * np.hypot(step[0], step[1]))
    return max(own - near - high, 0.0) + min(own - near - low, 0.0)


@compiled
def grow(
    z: Floats, smooth: Mask, reached: Mask, among: Mask, steps: Ints, side: float, tolerance: float
) -> None:
    """Adds to `reached` each cell of `among` to which the surface runs on from two sides, until none does."""
    rows, columns = z.shape
    waiting = [(row, column) for row in range(rows) for column in range(columns) if among[row, column]]
    while waiting:
        row, column = waiting.pop()
        if reached[row, column] or not (2 <= row < rows - 2 and 2 <= column < columns - 2):
            continue
        sides = 0
        for step in steps:
            if reached[row + step[0], column + step[1]]:
                sides += abs(_excess(z, smooth, row, column, step, side)) <= tolerance
        if sides >= 2:
            reached[row, column] = True
            for step in steps:
                if among[row + step[0], column + step[1]]:
                    waiting.append((row + step[0], column + step[1]))


@compiled
def rims(
    z: Floats, smooth: Mask, bare: Mask, ground: Mask, steps: Ints, side: float, tolerance: float
) -> Mask:
    """Which bare cells have ground beside them, which of those meet it, and which stand on a wall."""
    found = np.zeros((3, z.shape[0], z.shape[1]), np.bool_)
    for row in range(2, z.shape[0] - 2):
        for column in range(2, z.shape[1] - 2):
            for step in steps:
                if bare[row, column] and np.isfinite(z[row + step[0], column + step[1]]):
                    excess = _excess(z, smooth, row, column, step, side)
                    beside = ground[row + step[0], column + step[1]]
                    found[0, row, column] |= beside
                    found[1, row, column] |= beside and abs(excess) <= tolerance
                    found[2, row, column] |= excess > 5 * tolerance
    return found


@compiled
def outside_bands(
    fields: tuple[Array, ...], index: Ints, cells: Ints, ground: CellPlanes, edges: Floats, slack: float
) -> tuple[Ints, Ints]:
    """For each class of vegetation its points, and those below and above its band; and each cell's misses."""
    across, along, up, classes = fields
    x, y, z, roughness = ground.x.ravel(), ground.y.ravel(), ground.z.ravel(), ground.roughness.ravel()
    east, north = ground.east.ravel(), ground.north.ravel()
    counts, misses = np.zeros((len(VEGETATION), 3), np.int64), np.zeros(len(z), np.int64)
    for number, point in enumerate(index):
        cell, band = cells[number], classes[point] - VEGETATION[0]
        rise = east[cell] * (across[point] / PER_METRE - x[cell]) + north[cell] * (
            along[point] / PER_METRE - y[cell]
        )
        height, allowed = up[point] / PER_METRE - z[cell] - rise, slack + 2 * roughness[cell]
        below, above = height < edges[band] - allowed, height > edges[band + 1] + allowed
        counts[band, 0] += 1
        counts[band, 1] += below
        counts[band, 2] += above
        misses[cell] += below | above
    return counts, misses.reshape(ground.z.shape)
