"""Bare ground that is left out of the ground class: a smooth surface that runs on from the ground beside it.

The ground is grown from cell to cell over the lowest points, as a filter would. A roof or a crop is smooth
too, but stands over the ground at its edge.
"""

import numpy as np

from ..core.arrays import Mask, member
from ..core.las_classes import BUILDING, VEGETATION
from .cells import STEPS, Cells
from .patches import Patch, Pieces, pieces_of

BARE = 0.2
"""Metres of roughness, of a cell's last returns."""
LEVEL_WITH = 0.25
SMALLEST_GAP = 80.0
"""Square metres."""
FEWEST_CELLS = 12
FEWEST_JOINS, JOINED_SHARE, WALLED_SHARE = 6, 0.5, 0.4
"""Of the cells on a patch's rim. A bridge deck meets the ground at its ends, but has walls too."""
MAY_BE_GROUND = (0, 1, *VEGETATION, BUILDING, 12)
"""Other classes, such as a bridge deck, rails or snow, say why a smooth surface is not ground."""


def find_gaps(cells: Cells, catch_all: tuple[int, ...]) -> Pieces:
    from . import kernels

    if not _solid(cells.groundless).any():
        return Pieces()
    lowest, side, ground = cells.lowest, cells.grid.side, cells.ground.points > 0
    smooth = cells.last.fixed & (cells.last.roughness < BARE)
    # Whether what comes in over the block's edge meets the ground shows when the pieces are joined.
    reached = ground | (smooth & ~np.pad(np.ones(np.subtract(smooth.shape, 4), bool), 2))
    tolerance = LEVEL_WITH * np.sqrt(side / 2)
    kernels.grow(lowest, smooth, reached, cells.groundless, STEPS, side, tolerance)
    if not (bare := _solid(cells.groundless) & reached).any():
        return Pieces()
    points, cell = cells.points_in(bare)
    vague = member(points["classification"], (*MAY_BE_GROUND, *catch_all))
    bare &= cells.grid.count(cell[vague]) > cells.count / 2
    rims = kernels.rims(lowest, smooth, bare, ground, STEPS, side, tolerance)
    pieces = pieces_of(cells.grid, bare, np.zeros(bare.shape), [bare, *rims])
    pieces.kept = [piece for piece in pieces.kept if _may_be_gap(cells, piece)]
    return pieces


def _solid(mask: Mask) -> Mask:
    """Without what is narrower than two cells."""
    square = mask[1:, 1:] & mask[:-1, 1:] & mask[1:, :-1] & mask[:-1, :-1]
    square = np.pad(square, 1)
    return square[1:, 1:] | square[:-1, 1:] | square[1:, :-1] | square[:-1, :-1]


def _may_be_gap(cells: Cells, piece: Patch) -> bool:
    """A piece at the block's edge is judged with the rest of its patch."""
    west, south, east, north = cells.block.bounds(-cells.grid.side)
    left, bottom, right, top = piece.shape.bounds
    return left < west or bottom < south or right > east or top > north or is_gap(piece)


def is_gap(patch: Patch) -> bool:
    cells, rim, joined, walled = patch.sums
    meets = joined >= max(FEWEST_JOINS, JOINED_SHARE * rim) and walled <= WALLED_SHARE * rim
    return bool(meets and cells >= FEWEST_CELLS and patch.shape.area >= SMALLEST_GAP)
