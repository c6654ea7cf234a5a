"""Cloud, fog and smoke: returns that fill a volume, or hang far above the land, in place of the ground."""

import numpy as np
from scipy import ndimage

from ..core.arrays import Floats, Mask
from ..core.connected_cells import grown
from ..core.store import PER_METRE
from ..core.surface_columns import SurfaceColumn
from .cells import CellRasters, window_sum
from .patches import FlaggedPatch, Pieces, pieces_of

SCATTER = 0.8
"""Metres of roughness. Roofs and crops have less."""
SINGLE_SHARE = 0.9
"""Of the pulses. Leaves split more of them."""
SMALLEST_CLOUD = 150.0
"""Square metres."""
ALOFT, ABOVE_ROOFS = 50.0, 120.0
"""Metres over the land beside: from where a surface needs walls or a roof's smoothness, and needs walls."""
MIN_POINTS = 3


def find_fog(cells: CellRasters, classified: bool) -> Pieces:
    """With the depth of the layer as its peak."""
    last, depth = cells.last, cells.highest - cells.lowest
    # A cliff or a wall is deep too, but a plane explains that.
    scattered = (last.roughness > SCATTER) & (last.roughness > 0.15 * depth)
    hidden = scattered & cells.groundless
    reach = 2 if cells.grid.side < 4 else 1
    fog = _in_one_swath(cells, scattered) | _filling(depth > ABOVE_ROOFS, 2, 0.8)
    if (cores := window_sum(hidden, reach) >= 0.8 * (2 * reach + 1) ** 2).any():
        blind = window_sum(cells.ground.points > 0, reach) < reach
        # Some files hold only first returns, and some only last.
        pulses = window_sum(np.maximum(cells[SurfaceColumn.FIRST], cells[SurfaceColumn.LAST]), reach)
        singles = window_sum(cells[SurfaceColumn.SINGLE], reach)
        cores &= blind & ((singles >= SINGLE_SHARE * pulses) | (classified & _even(cells, hidden)))
        fog |= grown(cores, reach) & cells.groundless
    return pieces_of(cells.grid, fog, depth)


def _filling(mask: Mask, reach: int, share: float) -> Mask:
    """The squares of cells that the mask nearly fills."""
    fewest = share * (2 * reach + 1) ** 2
    if np.count_nonzero(mask) < fewest:
        return np.zeros(mask.shape, bool)
    cores = window_sum(mask, reach) >= fewest
    return cores | (grown(cores, reach) & mask)


def _even(cells: CellRasters, hidden: Mask) -> Mask:
    """Where returns fill a layer evenly from a level top to a level base. Crowns make both uneven."""
    count = np.maximum(window_sum(hidden, 3), 1)

    def mean(raster: Floats) -> Floats:
        return window_sum(np.where(hidden, raster, 0), 3) / count

    depth = mean(cells.highest - cells.lowest)
    wander = np.sqrt(np.abs(mean(cells.last.z**2) - mean(cells.last.z) ** 2))
    middle = mean(cells.last.z - cells.lowest)
    return (count >= 0.9 * 49) & (wander < 0.1 * depth) & (np.abs(middle - depth / 2) < 0.08 * depth)


def _in_one_swath(cells: CellRasters, scattered: Mask) -> Mask:
    """Where all that one swath saw lies above all that another saw, which no tree would let happen."""
    table = cells.table
    if len(table.swaths) < 2:
        return np.zeros(scattered.shape, bool)
    enough = table[SurfaceColumn.POINTS] >= 2
    base = np.where(enough, table[SurfaceColumn.LOWEST], -np.inf)[table.layers].max(axis=0)
    top = np.where(enough, table[SurfaceColumn.HIGHEST], np.inf)[table.layers].min(axis=0)
    deep = enough & (table[SurfaceColumn.HIGHEST] - table[SurfaceColumn.LOWEST] > 2 * SCATTER)
    return _filling(scattered & (base > top + 1) & deep[table.layers].any(axis=0), 2, 0.7)


def find_cloud_tops(cells: CellRasters) -> Pieces:
    """Surfaces without ground that end in mid-air, with their height over the land as the peak."""
    land = ndimage.minimum_filter(np.where(cells.count >= MIN_POINTS, cells.highest, np.inf), 9)
    with np.errstate(invalid="ignore"):
        height = np.where(cells.groundless, cells.lowest - land, 0)
    if not (rim := height > ALOFT).any():
        return Pieces()
    labels, _ = ndimage.label(cells.groundless & (cells.lowest > cells.lowest[rim].min() - ALOFT / 2))
    aloft = np.isin(labels, labels[rim])
    smooth = cells.last.roughness < 0.3
    return pieces_of(cells.grid, aloft, height, [aloft, smooth, rim, _facades(cells, rim, land)])


def _facades(cells: CellRasters, rim: Mask, land: Floats) -> Mask:
    """The cells of the rim that have a return halfway down beside them."""
    top = ndimage.maximum_filter(np.where(rim, cells.lowest, -np.inf), 9)
    points, cell = cells.points_in(top > land + ALOFT)
    share = (points["z"] / PER_METRE - land.flat[cell]) / (top.flat[cell] - land.flat[cell])
    return rim & grown(cells.grid.occupied(cell[(share > 0.45) & (share < 0.7)]), 2)


def is_cloud(top: FlaggedPatch) -> bool:
    cells, smooth, rim, facades = top.sums
    return bool(rim and facades < 0.1 * rim and (top.peak > ABOVE_ROOFS or smooth < 0.8 * cells))
