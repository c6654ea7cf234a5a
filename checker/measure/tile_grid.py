"""The square grid that a set of tiles fits best."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from .frame.arrays import Floats, Ints

ON_THE_LINE = 0.011
"""Metres. Rounding to the file's scale may put a point on its neighbour's side of the line."""
_ROUND_SIZES = sorted(
    {n * 10**k for n in (10, 15, 20, 25, 30, 40, 50, 60, 75, 80, 125) for k in range(3)} | {10_000}
)


@dataclass(frozen=True)
class TileGrid:
    size: float
    origin: tuple[float, float]
    cells: Ints
    """Column and row of each tile."""
    overshoot: Floats
    """How far each tile reaches outside its square."""

    @property
    def shared(self) -> list[bool]:
        keys = list(map(tuple, self.cells.tolist()))
        counts = Counter(keys)
        return [counts[key] > 1 for key in keys]

    @property
    def misfits(self) -> int:
        return int(np.count_nonzero((self.overshoot > ON_THE_LINE) | self.shared))

    def square(self, column: int, row: int) -> tuple[float, float, float, float]:
        west, south = self.origin[0] + column * self.size, self.origin[1] + row * self.size
        return west, south, west + self.size, south + self.size


def fit_grid(bounds: Floats, size: float | None, anchor: float) -> TileGrid:
    """Corners lie on multiples of `anchor`, or of the size. `bounds` has a row for each tile."""
    if size:
        return _with_size(bounds, size, anchor or size)
    extents = (bounds[:, 2:] - bounds[:, :2]).max(axis=1)
    # The largest tile is nearly a whole one, unless the delivery is small or that tile is the misfit.
    guesses = {*_ROUND_SIZES, *(np.ceil(np.percentile(extents, [50, 100]) / 5 - 0.01) * 5).tolist()} - {0}
    sizes = sorted(guess for guess in guesses if guess >= 0.5 * np.median(extents) and guess >= anchor)
    grids = [_with_size(bounds, guess, anchor or guess) for guess in sizes or [float(extents.max())]]
    return min(grids, key=lambda grid: grid.misfits)


def _with_size(bounds: Floats, size: float, anchor: float) -> TileGrid:
    """Each axis takes the offset on which fewest tiles straddle a line, and then most lie apart."""
    offsets = np.arange(0, size, anchor)[:1000] if size % anchor == 0 else np.zeros(1)
    origin, cells, overshoot = [], [], []
    for low, high in (bounds[:, 0::2].T, bounds[:, 1::2].T):
        index = np.floor(((low + high) / 2 - offsets[:, None]) / size)
        start = offsets[:, None] + index * size
        beyond = np.maximum(0, np.maximum(start - low, high - start - size))
        straddling = (beyond > ON_THE_LINE).sum(axis=1)
        best = np.lexsort((beyond.sum(axis=1).round(1), -np.ptp(index, axis=1), straddling))[0]
        origin.append(float(offsets[best]))
        cells.append(index[best].astype(int))
        overshoot.append(beyond[best])
    return TileGrid(size, (origin[0], origin[1]), np.column_stack(cells), np.maximum(*overshoot))
