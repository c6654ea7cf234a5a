"""Finds windows of cells in which a swath saw one hard, flat surface: a road, a yard or a roof."""

from dataclasses import dataclass

import numpy as np

from ..core.arrays import Floats, Ints, Mask
from ..core.flightlines import NO_SWATH
from ..core.memoising import once
from ..core.planes import Planes
from ..core.surface import SurfaceTable
from ..core.surface_columns import MOMENTS, SurfaceColumn
from .cells import rows_and_columns, unvegetated
from .precision import MIN_POINTS

Window = tuple[int, int]
"""Rows and columns."""
SMOOTH = 0.03
"""Metres. A rougher window needs its class or a neighbouring swath to show that it is hard."""
ROUGHEST = 0.3
FLAT, FLAT_IF_ROUGH = 1.3, 1.1
"""The window's deviation over its cells'. Noise is the same in both; a kerb, camber or furrow is not."""
MOSTLY = 0.9
PLENTY = 2000
"""Windows in a block. With more, every fourth position in each row finds as much."""
FLATTENED = 1e-4
"""Metres. No sensor is this smooth: the heights were set, and not measured."""


@dataclass(frozen=True)
class Precision:
    """What is known of the swaths from all their open ground."""

    limits: tuple[float, ...]
    """For each, the most that its heights can deviate on a hard surface."""
    even: bool
    """Each is as rough everywhere, so that is the sensor's noise and not the ground's."""


@dataclass(frozen=True)
class Windows:
    """Named by their south-west cells."""

    rows: Ints
    columns: Ints
    count: Floats
    deviation: Floats


@dataclass(frozen=True)
class _Seen:
    corners: Ints
    planes: Planes
    in_cells: Floats
    """The deviation from each cell's own plane. NaN where the cells hold too few points."""
    roof: Mask
    ground: Mask
    """Mostly, by class."""


def hard_windows(
    table: SurfaceTable,
    window: Window,
    slope: float,
    precision: Precision,
    tested: Mask,
) -> dict[int, Windows]:
    """By swath. A window is rough ground if any swath that saw it deviates there by more than its limit."""
    allowed = _counts(tested, window) == window[0] * window[1]
    allowed &= table.grid.own()[: allowed.shape[0], : allowed.shape[1]]
    seen = {swath: _seen(table, swath, window, allowed) for swath in table.swaths if swath != NO_SWATH}
    best, rough_for = np.full(table.grid.size, np.inf), np.zeros(table.grid.size, bool)
    for swath, own in seen.items():
        best[own.corners] = np.fmin(best[own.corners], own.planes.deviation)
        rough_for[own.corners] |= own.planes.deviation > precision.limits[swath]
    found = {}
    for swath, own in seen.items():
        deviation, smooth = own.planes.deviation, best[own.corners] <= SMOOTH
        flat = np.where(
            smooth, ~(deviation > FLAT * own.in_cells + 0.002), deviation <= FLAT_IF_ROUGH * own.in_cells
        )
        hard = flat & (own.planes.slope < slope) & (smooth | own.roof | (own.ground & precision.even))
        hard &= ~rough_for[own.corners] & (deviation > FLATTENED) & (deviation <= ROUGHEST)
        if hard.any():
            rows, columns = rows_and_columns(table.grid, own.corners[hard])
            found[swath] = Windows(rows, columns, own.planes.count[hard], deviation[hard])
    return found


def _seen(table: SurfaceTable, swath: int, window: Window, allowed: Mask) -> _Seen:
    from . import kernels

    rows = table.rows_of[swath]
    soft = _counts(~unvegetated(table).take(rows), window)
    usable = allowed & (soft == 0) & (_counts(rows > 0, window) >= window[0] * window[1] / 2)
    south, west = np.nonzero(usable)
    if len(south) > PLENTY:
        fourth = (south + west) & 3 == 0
        south, west = south[fourth], west[fourth]
    sums = kernels.window_sums(_terms(table), rows, south, west, window)
    planes = Planes.fit(sums[:, :MOMENTS])
    full = (planes.count >= MIN_POINTS) & (planes.spread > 0.24 * min(window) * table.grid.side)
    squares, freedom, roof, ground = sums[full, MOMENTS:].T
    in_cells = np.sqrt(squares / np.where(freedom >= MIN_POINTS, freedom, np.nan))
    most = MOSTLY * planes.count[full]
    corners = south[full] * table.grid.shape[1] + west[full]
    return _Seen(corners, planes.only(full), in_cells, roof >= most, ground >= most)


@once
def _terms(table: SurfaceTable) -> Floats:
    """What a window adds up: the moments, each cell's own squares and freedom, and the roof and ground."""
    own = table.planes(SurfaceColumn.LAST_MOMENTS)
    freedom = np.where(np.isfinite(own.squares), np.maximum(own.count - 3, 0), 0)
    terms = np.empty((len(freedom), MOMENTS + 4))
    terms[:, :MOMENTS] = table.moments(SurfaceColumn.LAST_MOMENTS)
    terms[:, MOMENTS], terms[:, MOMENTS + 1] = np.where(freedom > 0, own.squares, 0), freedom
    terms[:, MOMENTS + 2], terms[:, MOMENTS + 3] = table[SurfaceColumn.BUILDING], table[SurfaceColumn.GROUND]
    return terms


def _counts(cells: Mask, window: Window) -> Ints:
    """The marked cells in each window, at its south-west cell."""
    height, width = window
    total = np.zeros((cells.shape[0] + 1, cells.shape[1] + 1), np.int32)
    total[1:, 1:] = cells.cumsum(axis=1, dtype=np.int32).cumsum(axis=0, dtype=np.int32)
    strips = total[height:] - total[:-height]
    return strips[:, width:] - strips[:, :-width]
