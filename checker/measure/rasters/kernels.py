"""Compiled loops for sampling a DEM, and for the ground that it is compared with."""

import numpy as np

from ..core.arrays import Floats, Ints, Mask
from ..core.kernels import Lattice, cell_of, compiled, divider_of

NO_LOW, NO_HIGH = 2**31 - 1, -(2**31)


@compiled
def height_range(x: Ints, y: Ints, z: Ints, chosen: Mask, lattice: Lattice) -> Ints:
    """A row for each cell: its lowest and highest chosen point, or NO_LOW and NO_HIGH, and their count."""
    size, divider = lattice[3] * lattice[4], divider_of(lattice)
    cells = np.zeros((size + 1, 3), np.int32)
    cells[:, 0], cells[:, 1] = NO_LOW, NO_HIGH
    for point in range(len(chosen)):
        if chosen[point]:
            cell = cell_of(x[point], y[point], divider)
            cells[cell, 0] = min(cells[cell, 0], z[point])
            cells[cell, 1] = max(cells[cell, 1], z[point])
            cells[cell, 2] += 1
    return cells[:-1]


@compiled
def bilinear(cells: Floats, columns: Floats, rows: Floats, right: float, down: float) -> Floats:
    """At spots moved by so many cells, where 0 is the first centre. NaN if any of the four cells is."""
    values = np.full(len(rows), np.nan)
    for spot in range(len(rows)):
        column, row = columns[spot] + right, rows[spot] + down
        if 0 <= row < cells.shape[0] - 1 and 0 <= column < cells.shape[1] - 1:
            top, left = int(row), int(column)
            upper, first = 1 - (row - top), 1 - (column - left)
            lower, second = 1 - upper, 1 - first
            values[spot] = (
                cells[top, left] * upper * first
                + cells[top, left + 1] * upper * second
                + cells[top + 1, left] * lower * first
                + cells[top + 1, left + 1] * lower * second
            )
    return values
