"""Plants in the ground class: ground that is rough from one point to the next, over a whole patch."""

import numpy as np
from scipy import ndimage

from ..core.arrays import Floats
from ..core.connected_cells import grown
from ..core.surface_columns import SurfaceColumn
from .cells import CellRasters, window_sum
from .patches import Pieces, pieces_of

ROUGH = {2: 0.13, 4: 0.22, 8: 0.45, 16: 0.9}
"""Metres about the plane of a cell, by its side. Four cells stand in for one that has too little ground."""
ROUGH_SHARE = 0.6
"""Of the cells with ground in a square of five. A wall or a ditch makes fewer of them rough."""
MIN_ROUGH = 9
STEEPEST = 0.9
"""Crags are rough by nature."""


def find_scrub(cells: CellRasters) -> Pieces:
    ground, side = cells.ground, round(cells.grid.side)
    if np.count_nonzero(ground.roughness > ROUGH[side] / 2) < MIN_ROUGH:
        return Pieces()
    roughness = _roughness(cells)
    rough, judged = roughness > ROUGH[side], np.isfinite(roughness)
    if np.count_nonzero(sparse := ~judged & (ground.points > 0)) >= MIN_ROUGH:
        wider = _roughness(cells.coarsened).repeat(2, axis=0).repeat(2, axis=1)
        roughness[sparse] = wider[sparse]
        rough, judged = rough | (sparse & (wider > ROUGH[2 * side])), np.isfinite(roughness)
    count = window_sum(rough, 2)
    cores = (count >= MIN_ROUGH) & (count >= ROUGH_SHARE * window_sum(judged, 2))
    if not cores.any():
        return Pieces()
    floor = np.where(ground.points > 0, cells.lowest, np.nan)
    top = ndimage.maximum_filter(np.nan_to_num(floor, nan=-np.inf), 5)
    bottom = ndimage.minimum_filter(np.nan_to_num(floor, nan=np.inf), 5)
    cores &= top - bottom < STEEPEST * 5 * side
    flagged = cores | (grown(cores, 1) & rough)
    return pieces_of(cells.grid, flagged, roughness, [rough, np.where(rough, roughness, 0)])


def _roughness(cells: CellRasters) -> Floats:
    """About each swath's own plane where it has one, since swaths that do not fit are no scrub."""
    table = cells.table
    planes = table.planes(SurfaceColumn.GROUND_MOMENTS)
    usable = (planes.count >= 5) & np.isfinite(planes.squares)
    squares = np.where(usable, planes.squares, 0)[table.layers].sum(axis=0)
    freedom = np.where(usable, planes.count - 3, 0)[table.layers].sum(axis=0)
    own = np.where(freedom > 0, np.sqrt(squares / np.maximum(freedom, 1)), cells.ground.roughness)
    return np.where(cells.ground.fixed, own, np.nan)
