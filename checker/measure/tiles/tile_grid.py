"""The grid that a set of tiles fits best."""

from dataclasses import dataclass
from itertools import product, starmap

import numpy as np

from ..core.arrays import Floats, Ints, Mask

ON_THE_LINE = 0.011
"""Metres. Rounding to the file's scale may put a point on its neighbour's side of the line."""
_ROUND_SIZES = sorted(
    {n * 10**k for n in (10, 15, 20, 25, 30, 40, 50, 60, 75, 80, 125) for k in range(3)} | {10_000}
)


@dataclass(frozen=True)
class TileGrid:
    """A grid of tiles, and where each file lies in it."""

    size: tuple[float, float]
    """Width and height."""
    origin: tuple[float, float]
    cells: Ints
    """Column and row of each tile."""
    overshoot: Floats
    """How far each tile reaches outside its cell."""

    @property
    def shared(self) -> Mask:
        _, which, counts = np.unique(self.cells @ [1 << 32, 1], return_inverse=True, return_counts=True)
        return counts[which] > 1

    @property
    def misfits(self) -> int:
        return int(np.count_nonzero((self.overshoot > ON_THE_LINE) | self.shared))

    @property
    def sides(self) -> list[float]:
        """One for squares, two for oblongs."""
        return list(dict.fromkeys(self.size))

    def cell(self, column: int, row: int) -> tuple[float, float, float, float]:
        west, south = self.origin[0] + column * self.size[0], self.origin[1] + row * self.size[1]
        return west, south, west + self.size[0], south + self.size[1]


@dataclass(frozen=True)
class _Axis:
    size: float
    origin: float
    cells: Ints
    overshoot: Floats


def fit_grid(bounds: Floats, size: tuple[float, float] | None, anchor: float, oblong: bool) -> TileGrid:
    """Find the grid that the fewest tiles miss. `bounds` has a row for each tile.

    The size is inferred if it is not given. Corners lie on multiples of `anchor`, or of the size.
    """
    x_spans, y_spans = bounds[:, 0::2], bounds[:, 1::2]

    def grid_of(width: float, height: float) -> TileGrid:
        return _grid(_axis(x_spans, width, anchor), _axis(y_spans, height, anchor))

    if size:
        return grid_of(*size)
    longest_sides = (bounds[:, 2:] - bounds[:, :2]).max(axis=1)
    grids = [grid_of(side, side) for side in _guesses(longest_sides, anchor)]
    if oblong and all(grid.misfits for grid in grids):
        across = [_axis(x_spans, width, anchor) for width in _guesses(np.ptp(x_spans, axis=1), anchor)]
        up = [_axis(y_spans, height, anchor) for height in _guesses(np.ptp(y_spans, axis=1), anchor)]
        grids += starmap(_grid, product(across, up))
    return min(grids, key=lambda grid: grid.misfits)


def _guesses(extents: Floats, anchor: float) -> list[float]:
    # The largest tile is nearly a whole one, unless the delivery is small or that tile is the misfit.
    guesses = {*_ROUND_SIZES, *(np.ceil(np.percentile(extents, [50, 100]) / 5 - 0.01) * 5).tolist()} - {0}
    sizes = sorted(guess for guess in guesses if guess >= 0.5 * np.median(extents) and guess >= anchor)
    return sizes or [float(extents.max())]


def _grid(x: _Axis, y: _Axis) -> TileGrid:
    cells = np.column_stack([x.cells, y.cells])
    return TileGrid((x.size, y.size), (x.origin, y.origin), cells, np.maximum(x.overshoot, y.overshoot))


def _axis(spans: Floats, size: float, anchor: float) -> _Axis:
    """With the offset on which fewest tiles straddle a line, and then most lie apart."""
    offsets = np.arange(0, size, anchor)[:1000] if anchor and size % anchor == 0 else np.zeros(1)
    low, high = spans.T
    index = np.floor(((low + high) / 2 - offsets[:, None]) / size)
    start = offsets[:, None] + index * size
    beyond = np.maximum(0, np.maximum(start - low, high - start - size))
    straddling = (beyond > ON_THE_LINE).sum(axis=1)
    best = np.lexsort((beyond.sum(axis=1).round(1), -np.ptp(index, axis=1), straddling))[0]
    return _Axis(size, float(offsets[best]), index[best].astype(int), beyond[best])
