"""A sample of a block's pulses that keeps neighbours together: a square window in each bin of 20 m."""

import numpy as np

from ..core.arrays import Array, Ints, Mask
from ..core.blocks import Block
from ..core.points import PointFilter, Points
from ..core.store import BIN

ACROSS = 20
"""Cells along a bin. A window is made of whole ones."""
MEASURED = PointFilter(synthetic=False)


class Windows:
    def __init__(self, block: Block) -> None:
        self._points, self._cells = block.points, block.grid(BIN // ACROSS)
        self.bins = block.grid(BIN)
        self.counts = self.bins.tally(block.points)
        rows, columns = np.indices(self.bins.shape)
        self._rows, self._columns = rows + self.bins.first[1], columns + self.bins.first[0]

    @property
    def one_in_four(self) -> Mask:
        """Some in each row and each column of bins."""
        return np.asarray((self._columns + self._rows * 2 + self._rows // 2) % 4 == 0)

    def pulses(self, wanted: float, among: Mask | bool = True) -> tuple[Points, Ints]:
        """The first returns among about so many points of each of some bins, and their bins.

        They come bin by bin, from west to east, whatever the order of the files.
        """
        points, _ = self._cells.locate(self._points, self._chosen(np.where(among, wanted, 0)))
        points = points.take(points["return_number"] <= 1)
        points, cell = self.bins.locate(points.take(points.matching(MEASURED)))
        x, y = (points[axis].astype(np.int64) % BIN for axis in "xy")
        order = np.argsort((cell.astype(np.int64) << 52) + (x << 34) + (y << 16) + points["intensity"])
        return points.take(order), cell[order]

    def _chosen(self, wanted: Array) -> Mask:
        """A window's place changes from bin to bin, so that a narrow strip meets some."""
        sides = np.ceil(ACROSS * np.sqrt(np.minimum(wanted / np.maximum(self.counts, 1), 1)))
        spans = []
        for turn in (self._rows * 5 + self._columns * 8, self._rows * 8 + self._columns * 3):
            start = np.rint(turn % 13 / 12 * (ACROSS - sides))
            steps = np.arange(ACROSS) - start[..., None]
            spans.append((steps >= 0) & (steps < sides[..., None]))
        north, east = spans
        return np.asarray(north.transpose(0, 2, 1)[..., None] & east[:, None]).reshape(self._cells.shape)
