"""What the tests of swaths ask of a cell of the surface table."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from ..core.arrays import Floats, Ints, Mask
from ..core.blocks import Grid
from ..core.flightlines import NO_SWATH
from ..core.memoising import once
from ..core.planes import Planes
from ..core.surface import SurfaceTable
from ..core.surface_columns import SurfaceColumn
from ..core.survey import Survey
from .footprints import footprints

USUAL_CELL = 2.0
MIN_POINTS = 4
POINTS_IN_CELL = 5
"""On average. With fewer, most cells fix no plane."""
MIN_SPREAD = 0.12
"""Of a cell's side; evenly spread points have 0.29. Less, and they lie too near one line."""
STEEPEST = 60.0
Pair = tuple[int, int]


@dataclass(frozen=True)
class RowPlanes:
    """For each row of a table."""

    planes: Planes
    fixed: Mask
    """The points fix a plane."""
    usable: Mask
    """And that is no wall."""


@once
def fits(table: SurfaceTable, moments: SurfaceColumn) -> RowPlanes:
    planes = table.planes(moments)
    spread = (planes.count >= MIN_POINTS) & (planes.spread >= MIN_SPREAD * table.grid.side)
    return RowPlanes(planes, spread, spread & (planes.slope < STEEPEST))


@once
def only_single(table: SurfaceTable) -> Mask:
    """Rows in which no pulse was split, and none hit water."""
    return (table[SurfaceColumn.SINGLE] == table[SurfaceColumn.POINTS]) & (table[SurfaceColumn.WATER] == 0)


@once
def unvegetated(table: SurfaceTable) -> Mask:
    """Rows that may be open ground or a roof. Many deliveries class little of that as ground."""
    return only_single(table) & (table[SurfaceColumn.VEGETATION] == 0)


@once
def overlapping(table: SurfaceTable) -> dict[Pair, Ints]:
    """The flat indexes of the cells in which both swaths saw land."""
    land = table[SurfaceColumn.POINTS] > 2 * table[SurfaceColumn.WATER]
    seen = {swath: land.take(rows.ravel()) for swath, rows in table.rows_of.items() if swath != NO_SWATH}
    pairs = (((a, b), np.flatnonzero(seen[a] & seen[b])) for a, b in combinations(seen, 2))
    return {pair: cells for pair, cells in pairs if len(cells)}


def rows_at(table: SurfaceTable, pair: Pair, cells: Ints) -> Iterator[Ints]:
    return (table.rows_of[swath].ravel().take(cells) for swath in pair)


def centres(grid: Grid, cells: Ints) -> tuple[Floats, Floats]:
    rows, columns = rows_and_columns(grid, cells)
    x, y = grid.centres()
    return x.take(columns), y.take(rows)


def rows_and_columns(grid: Grid, cells: Ints) -> tuple[Ints, Ints]:
    """`np.divmod` is ten times slower."""
    rows = cells // grid.shape[1]
    return rows, cells - rows * grid.shape[1]


def grown_cell(survey: Survey, cell: float = USUAL_CELL) -> float:
    """The least multiple of a cell in which a single swath fixes a plane."""
    densities = [footprint.density for footprint in footprints(survey).all if not footprint.sliver]
    density = float(np.median(densities)) if densities else math.inf
    return cell * min(max(1, math.ceil(math.sqrt(POINTS_IN_CELL / density) / cell)), 8)
