"""The compiled sweep that fills the surface table. Import it where it is used, as `kernels`."""

import numpy as np

from .arrays import Array, Floats, Ints
from .kernels import Lattice, cell_of, compiled, divider_of
from .store import PER_METRE, SYNTHETIC
from .surface_columns import WIDTH, Column

# Plain numbers, which numba takes as constants.
_POINTS, _FIRST, _LAST, _SINGLE, _SYNTHETIC = map(
    int, (Column.POINTS, Column.FIRST, Column.LAST, Column.SINGLE, Column.SYNTHETIC)
)
_GROUND, _WATER, _INTENSITY = map(int, (Column.GROUND, Column.WATER, Column.INTENSITY))
_LAST_MOMENTS, _GROUND_MOMENTS = int(Column.LAST_MOMENTS), int(Column.GROUND_MOMENTS)
_LOWEST, _LOWEST_X, _LOWEST_Y = map(int, (Column.LOWEST, Column.LOWEST_X, Column.LOWEST_Y))
_HIGHEST, _START, _END = map(int, (Column.HIGHEST, Column.START, Column.END))


@compiled
def _clear(row: Floats) -> None:
    row[:] = 0
    row[_LOWEST] = row[_START] = np.inf
    row[_HIGHEST] = row[_END] = -np.inf


@compiled
def _add_moments(rows: Floats, row: int, at: int, x: float, y: float, z: float) -> None:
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


@compiled
def _extend(
    rows: Floats, row: int, low: tuple[float, float, float], high: float, start: float, end: float
) -> None:
    """Ties for the lowest go by position, so that the order of the points does not show."""
    z, x, y = low
    if z <= rows[row, _LOWEST] and low < (rows[row, _LOWEST], rows[row, _LOWEST_X], rows[row, _LOWEST_Y]):
        rows[row, _LOWEST], rows[row, _LOWEST_X], rows[row, _LOWEST_Y] = z, x, y
    rows[row, _HIGHEST] = max(rows[row, _HIGHEST], high)
    rows[row, _START] = min(rows[row, _START], start)
    rows[row, _END] = max(rows[row, _END], end)


@compiled
def sweep(
    fields: tuple[Array, ...], index: Ints, layer: Ints, layers: int, lattice: Lattice, class_columns: Ints
) -> tuple[Ints, Floats]:
    """The row of each layer's cells, and the rows. Row 0 stands for every empty cell."""
    east, north, up, classes, numbers, returns, flags, intensity, time = fields
    size, divider = lattice[3] * lattice[4], divider_of(lattice)
    row_of = np.zeros((layers, size), np.int32)
    rows, used = np.empty((min(len(index), layers * size) + 1, WIDTH)), 1
    _clear(rows[0])
    for point in index.view(np.uintp):
        cell = cell_of(east[point], north[point], divider)
        if cell >= size:
            continue
        row = row_of[layer[point], cell]
        if not row:
            row = row_of[layer[point], cell] = used
            _clear(rows[row])
            used += 1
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
        rows[row, _INTENSITY] += intensity[point] * (first & last)
        _extend(rows, row, (z, x, y), z, time[point], time[point])
        if last and kind != _WATER:
            _add_moments(rows, row, _LAST_MOMENTS, x, y, z)
        if kind == _GROUND:
            _add_moments(rows, row, _GROUND_MOMENTS, x, y, z)
    return row_of, rows[:used]


@compiled
def gather(row_of: Ints, rows: Floats, targets: Ints, size: int) -> tuple[Ints, Floats]:
    """Adds each cell of each layer into its target, of which there are `size`."""
    joined_of, joined, used = np.zeros(size, np.int32), np.empty((min(len(rows), size + 1), WIDTH)), 1
    _clear(joined[0])
    for place in range(len(row_of)):
        part, target = row_of[place], targets[place]
        if not part:
            continue
        if not joined_of[target]:
            joined_of[target] = used
            _clear(joined[used])
            used += 1
        row = joined_of[target]
        for column in range(_LOWEST):
            joined[row, column] += rows[part, column]
        low = rows[part, _LOWEST], rows[part, _LOWEST_X], rows[part, _LOWEST_Y]
        _extend(joined, row, low, rows[part, _HIGHEST], rows[part, _START], rows[part, _END])
    return joined_of, joined[:used]
