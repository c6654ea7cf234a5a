"""The compiled sweep that fills the surface table. Import it where it is used: numba is slow to start."""

import numpy as np

from .arrays import Array, Floats, Ints
from .kernels import Lattice, cell_of, compiled, divider_of, inlined
from .store import PER_METRE, SYNTHETIC
from .surface_columns import WIDTH, SurfaceColumn

# Plain numbers, which numba takes as constants.
_POINTS, _FIRST, _LAST = int(SurfaceColumn.POINTS), int(SurfaceColumn.FIRST), int(SurfaceColumn.LAST)
_SINGLE, _SYNTHETIC = int(SurfaceColumn.SINGLE), int(SurfaceColumn.SYNTHETIC)
_GROUND, _WATER = int(SurfaceColumn.GROUND), int(SurfaceColumn.WATER)
_LAST_MOMENTS, _GROUND_MOMENTS = int(SurfaceColumn.LAST_MOMENTS), int(SurfaceColumn.GROUND_MOMENTS)
_LOWEST, _LOWEST_X, _LOWEST_Y = (
    int(SurfaceColumn.LOWEST),
    int(SurfaceColumn.LOWEST_X),
    int(SurfaceColumn.LOWEST_Y),
)
_HIGHEST = int(SurfaceColumn.HIGHEST)


@inlined
def _clear(rows: Floats, row: np.uint32) -> None:
    for column in range(WIDTH):
        rows[row, column] = 0
    rows[row, _LOWEST], rows[row, _HIGHEST] = np.inf, -np.inf


@inlined
def _add_moments(rows: Floats, row: np.uint32, at: int, x: float, y: float, z: float) -> None:
    rows[row, at] += 1
    rows[row, at + 1] += x
    rows[row, at + 2] += y
    rows[row, at + 3] += z
    rows[row, at + 4] += x * x
    rows[row, at + 5] += x * y
    rows[row, at + 6] += y * y
    rows[row, at + 7] += x * z
    rows[row, at + 8] += y * z
    rows[row, at + 9] += z * z


@inlined
def _extend(rows: Floats, row: np.uint32, x: float, y: float, z: float, high: float) -> None:
    """Ties for the lowest go by position, so that the order of the points does not show."""
    old_x, old_y, old_z = rows[row, _LOWEST_X], rows[row, _LOWEST_Y], rows[row, _LOWEST]
    lower = (z < old_z) | ((z == old_z) & ((x < old_x) | ((x == old_x) & (y < old_y))))
    rows[row, _LOWEST_X] = x if lower else old_x
    rows[row, _LOWEST_Y] = y if lower else old_y
    rows[row, _LOWEST] = min(z, old_z)
    rows[row, _HIGHEST] = max(rows[row, _HIGHEST], high)


@compiled
def sweep(
    fields: tuple[Array, ...], index: Ints, layer: Ints, layers: int, lattice: Lattice, class_columns: Ints
) -> tuple[Ints, Floats]:
    """The row of each layer's cells, and the rows. Row 0 stands for every empty cell."""
    east, north, up, classes, numbers, returns, flags = fields
    size, divider = lattice[3] * lattice[4], divider_of(lattice)
    # Rows are numbered in the order of the cells, so that what reads a raster reads memory in order.
    cells, row_of = np.empty(len(index), np.uint32), np.zeros((layers, size + 1), np.uint32)
    for number, point in enumerate(index):
        cells[number] = cell_of(east[point], north[point], divider)
        row_of[layer[point], cells[number]] = 1
    row_of[:, size] = 0
    flat, used = row_of.ravel(), 0
    for place in range(len(flat)):
        used += flat[place]
        flat[place] *= used
    rows = np.zeros((used + 1, WIDTH))
    rows[:, _LOWEST], rows[:, _HIGHEST] = np.inf, -np.inf
    for number, point in enumerate(index):
        row = row_of[layer[point], cells[number]]
        if not row:
            continue
        if flags[point] & SYNTHETIC:
            rows[row, _SYNTHETIC] += 1
            continue
        x, y, z = east[point] * (1 / PER_METRE), north[point] * (1 / PER_METRE), up[point] * (1 / PER_METRE)
        first, last = numbers[point] <= 1, numbers[point] >= returns[point]
        kind = class_columns[classes[point]]
        rows[row, _POINTS] += 1
        rows[row, _FIRST] += first
        rows[row, _LAST] += last
        rows[row, _SINGLE] += first & last
        rows[row, kind] += 1
        _extend(rows, row, x, y, z, z)
        if last and kind != _WATER:
            _add_moments(rows, row, _LAST_MOMENTS, x, y, z)
        if kind == _GROUND:
            _add_moments(rows, row, _GROUND_MOMENTS, x, y, z)
    return row_of[:, :size].astype(np.intp), rows


@compiled
def gather(row_of: Ints, rows: Floats, targets: Ints, size: int) -> tuple[Ints, Floats]:
    """Adds each cell of each layer into its target, of which there are `size`."""
    joined_of, joined, used = np.zeros(size, np.intp), np.empty((min(len(rows), size + 1), WIDTH)), 1
    _clear(joined, np.uint32(0))
    for place in range(len(row_of)):
        part, target = np.uint32(row_of[place]), np.uint32(targets[place])
        if not part:
            continue
        if not joined_of[target]:
            joined_of[target] = used
            _clear(joined, np.uint32(used))
            used += 1
        row = np.uint32(joined_of[target])
        for column in range(_LOWEST):
            joined[row, column] += rows[part, column]
        _extend(
            joined,
            row,
            rows[part, _LOWEST_X],
            rows[part, _LOWEST_Y],
            rows[part, _LOWEST],
            rows[part, _HIGHEST],
        )
    return joined_of, joined[:used]
