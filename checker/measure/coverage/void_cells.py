"""Finds the cells that lie in an empty square.

Cells are a quarter of the square's side. A square that the cells straddle is found on sub-cells of
a twentieth, which is fine enough to find every gap 1.5 times as wide, whichever way it is turned.
"""

import math
from itertools import product

import numpy as np

from ..core.arrays import Ints, Mask
from ..core.blocks import Grid
from ..core.connected_cells import empty_squares, spread
from ..core.points import Points
from ..core.store import PER_METRE

CELLS, SUB = 4, 5
MARGIN = 2 * CELLS
_BITS = 1 << np.arange(SUB * SUB).reshape(SUB, SUB)


def cell_step(side: float) -> int:
    """Rounded up, so that no square is smaller than asked."""
    return SUB * math.ceil(side * PER_METRE / (CELLS * SUB) - 1e-6)


def near_voids(free: Mask) -> Mask:
    """The cells whose points can bound a void. Every void has a core of three by three free cells."""
    cores = empty_squares(free, CELLS - 1)
    return spread(cores, CELLS + 3)[2:-2, 2:-2] if cores.any() else np.zeros_like(free)


def void_cells(grid: Grid, held: Mask, points: Points, cells: Ints, tested: Mask) -> Mask:
    """`cells` is the flat index of each point near a void. Squares must lie wholly in `tested` cells."""
    free = tested & ~held
    corners = empty_squares(free, CELLS).copy()
    # A core of three by three free cells may be the middle of a square that lies across the cells.
    cores = empty_squares(free, CELLS - 1)[1:-1, 1:-1]
    cores = cores & ~(corners[1:, 1:] | corners[1:, :-1] | corners[:-1, 1:] | corners[:-1, :-1])
    rows, columns = np.nonzero(cores)
    if len(rows):
        _add_straddling(corners, rows, columns, _sub_cells(grid, points, cells, tested, cores))
    return spread(corners, CELLS)


def _sub_cells(grid: Grid, points: Points, cells: Ints, tested: Mask, cores: Mask) -> Ints:
    """A bit for each occupied sub-cell, in the cells around the cores."""
    near = spread(cores, CELLS + 1).ravel()[cells]
    east, north = (offset % grid.step // (grid.step // SUB) for offset in grid.offsets(points.take(near)))
    bits = np.where(tested, np.int32(0), np.int32(_BITS.sum()))
    np.bitwise_or.at(bits.ravel(), cells[near], _BITS[north, east].astype(np.int32))
    return bits


def _add_straddling(corners: Mask, rows: Ints, columns: Ints, bits: Ints) -> None:
    """`rows` and `columns` name the south-west cell of the five by five around each core."""
    spans = {"low": [0], "middle": [1, 2, 3], "high": [CELLS]}
    rim = {
        (up, across): np.bitwise_or.reduce(
            [bits[rows + r, columns + c] for r, c in product(spans[up], spans[across])]
        )
        for up, across in product(spans, spans)
        if (up, across) != ("middle", "middle")
    }
    found = np.zeros(len(rows), bool)
    for north, east in product(range(SUB + 1), repeat=2):
        covered = [
            {"low": slice(shift, SUB), "middle": slice(SUB), "high": slice(shift)} for shift in (north, east)
        ]
        fits = ~found
        for (up, across), occupied in rim.items():
            fits &= (occupied & int(_BITS[covered[0][up], covered[1][across]].sum())) == 0
        corners[rows[fits] + (north > SUB / 2), columns[fits] + (east > SUB / 2)] = True
        found |= fits
