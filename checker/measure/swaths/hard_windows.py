"""Finds windows of cells in which a swath saw one hard, flat surface: a road, a yard or a roof."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..core.arrays import Array, Floats, Ints, Mask
from ..core.flightlines import NO_SWATH
from ..core.planes import Planes
from ..core.surface import SurfaceTable
from ..core.surface_columns import Column
from .cells import unvegetated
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
    owned: Mask,
) -> dict[int, Windows]:
    """By swath. A window is rough ground if any swath that saw it deviates there by more than its limit."""
    allowed = _sums(tested.astype(np.int16), window) == window[0] * window[1]
    allowed &= owned[: allowed.shape[0], : allowed.shape[1]]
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
            rows, columns = np.divmod(own.corners[hard], table.grid.shape[1])
            found[swath] = Windows(rows, columns, own.planes.count[hard], deviation[hard])
    return found


def _seen(table: SurfaceTable, swath: int, window: Window, allowed: Mask) -> _Seen:
    rows, cells, width = table.rows_of[swath], window[0] * window[1], table.grid.shape[1]
    soft = _sums((~unvegetated(table))[rows].astype(np.int16), window)
    filled = _sums((rows > 0).astype(np.int16), window)
    usable = allowed & (soft == 0) & (filled >= cells / 2)
    if np.count_nonzero(usable) > PLENTY:
        usable &= np.indices(usable.shape).sum(axis=0) % 4 == 0
    south, west = np.nonzero(usable)
    corners = south * width + west
    members = rows.ravel()[
        corners + (np.arange(window[0])[:, None] * width + np.arange(window[1])).reshape(-1, 1)
    ]
    planes = Planes.fit(
        np.ascontiguousarray(sum(table.moments(Column.LAST_MOMENTS)[each] for each in members))
    )
    full = (planes.count >= MIN_POINTS) & (planes.spread > 0.24 * min(window) * table.grid.side)
    members, own = members[:, full], table.planes(Column.LAST_MOMENTS)
    freedom = np.where(np.isfinite(own.squares), np.maximum(own.count - 3, 0), 0)
    squares, freedom = (
        np.where(freedom > 0, own.squares, 0)[members].sum(axis=0),
        freedom[members].sum(axis=0),
    )
    in_cells = np.sqrt(squares / np.where(freedom >= MIN_POINTS, freedom, np.nan))
    roof, ground = (
        table[c][members].sum(axis=0) >= MOSTLY * planes.count[full] for c in (Column.BUILDING, Column.GROUND)
    )
    return _Seen(corners[full], planes.only(full), in_cells, roof, ground)


def _sums(cells: Array, window: Window) -> Array:
    """At the south-west cell of each window."""
    for axis, length in enumerate(window):
        cells = (
            np.moveaxis(sliding_window_view(cells, length, axis), -1, 0).copy().sum(axis=0, dtype=np.int32)
        )
    return cells
