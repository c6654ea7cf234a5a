"""Bare ground that is left out of the ground class: a smooth surface that runs on from the ground beside it.

The ground is grown from cell to cell over the lowest points, as a filter would. A roof or a crop is smooth
too, but stands over the ground at its edge.
"""

from dataclasses import dataclass, field

import numpy as np

from ..core.arrays import Mask, member
from ..core.connected_cells import opened
from ..core.las_classes import BUILDING, IGNORED_GROUND, VEGETATION
from ..core.surface_columns import SurfaceColumn
from .cells import STEPS, CellRasters
from .patches import FlaggedPatch, Pieces, pieces_of

BARE = 0.2
"""Metres of roughness, of a cell's last returns."""
LEVEL_WITH = 0.25
SMALLEST_GAP = 80.0
"""Square metres."""
MIN_CELLS = 12
MIN_JOINS, JOINED_SHARE, WALLED_SHARE = 6, 0.5, 0.4
"""Of the cells on a patch's rim. A bridge deck meets the ground at its ends, but has walls too."""
MAY_BE_GROUND = (0, 1, *VEGETATION, BUILDING, 12)
"""Other classes, such as a bridge deck, rails or snow, say why a smooth surface is not ground."""
WIDEST_EXPLAINED = 24.0
"""Metres. A wider surface that runs on from the ground is listed whatever its class."""


@dataclass
class Gaps:
    bare: Pieces = field(default_factory=Pieces)
    explained: Pieces = field(default_factory=Pieces)
    """The same, in a class that says why it is not ground."""
    ignored: Pieces = field(default_factory=Pieces)
    """Ignored ground, in more than a band along a breakline."""
    disputed: Pieces = field(default_factory=Pieces)
    """Water in one swath, and ground at another height in the next. No test of swaths looks there."""

    @property
    def dropped(self) -> int:
        return sum(pieces.dropped for pieces in vars(self).values())


def find_gaps(cells: CellRasters, catch_all: tuple[int, ...], has_ignored: bool) -> Gaps:
    ignored = _wide(cells, _ignored(cells)) if has_ignored else Pieces()
    return Gaps(*_bare(cells, catch_all), ignored, _wide(cells, _disputed(cells)))


def _ignored(cells: CellRasters) -> Mask:
    points = cells.block.select(cells.wanted, across_swaths=False)
    return cells.grid.tally(points.take(points["classification"] == IGNORED_GROUND)) > cells.ground.points / 2


def _disputed(cells: CellRasters) -> Mask:
    table = cells.table
    half, lowest = table[SurfaceColumn.POINTS] / 2, table[SurfaceColumn.LOWEST]
    if not (wet := table[SurfaceColumn.WATER] > half).any():
        return np.zeros(cells.grid.shape, bool)
    dry = (table[SurfaceColumn.GROUND] > half) & (table[SurfaceColumn.WATER] == 0)
    water, ground = (np.fmin.reduce(np.where(rows, lowest, np.nan)[table.layers]) for rows in (wet, dry))
    return np.abs(water - ground) > LEVEL_WITH


def _wide(cells: CellRasters, mask: Mask) -> Pieces:
    """Shores and bands are narrower than three cells."""
    return pieces_of(cells.grid, opened(mask, 3), np.zeros(mask.shape))


def _bare(cells: CellRasters, catch_all: tuple[int, ...]) -> tuple[Pieces, Pieces]:
    from . import kernels

    if not (groundless := opened(cells.groundless, 2)).any():
        return Pieces(), Pieces()
    lowest, side, ground = cells.lowest, cells.grid.side, cells.ground.points > 0
    smooth = cells.last.fixed & (cells.last.roughness < BARE)
    # Whether what comes in over the block's edge meets the ground shows when the pieces are joined.
    reached = ground | (smooth & ~np.pad(np.ones(np.subtract(smooth.shape, 4), bool), 2))
    tolerance = LEVEL_WITH * np.sqrt(side / 2)
    kernels.grow(lowest, smooth, reached, cells.groundless, STEPS, side, tolerance)
    if not (bare := groundless & reached).any():
        return Pieces(), Pieces()
    points, cell = cells.points_in(bare)
    is_vague = member(points["classification"], (*MAY_BE_GROUND, *catch_all))
    vague = cells.grid.count(cell[is_vague]) > cells.count / 2

    def patches(mask: Mask) -> Pieces:
        rims = kernels.rims(lowest, smooth, mask, ground, STEPS, side, tolerance)
        pieces = pieces_of(cells.grid, mask, np.zeros(mask.shape), [mask, *rims])
        pieces.kept = [piece for piece in pieces.kept if _may_be_gap(cells, piece)]
        return pieces

    return patches(bare & vague), patches(bare & ~vague)


def _may_be_gap(cells: CellRasters, piece: FlaggedPatch) -> bool:
    """A piece at the block's edge is judged with the rest of its patch."""
    west, south, east, north = cells.block.bounds(-cells.grid.side)
    left, bottom, right, top = piece.shape.bounds
    return left < west or bottom < south or right > east or top > north or is_gap(piece)


def is_gap(patch: FlaggedPatch) -> bool:
    cells, rim, joined, walled = patch.sums
    meets = joined >= max(MIN_JOINS, JOINED_SHARE * rim) and walled <= WALLED_SHARE * rim
    return bool(meets and cells >= MIN_CELLS and patch.shape.area >= SMALLEST_GAP)


def is_too_wide(patch: FlaggedPatch) -> bool:
    return is_gap(patch) and not patch.shape.buffer(-WIDEST_EXPLAINED / 2).is_empty
