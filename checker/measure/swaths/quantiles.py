"""Quantiles of a block's cells, by station along a line or by square of a map."""

import numpy as np

from ..core.arrays import Array, Floats, Ints

MAPPED = np.dtype([("column", "<i4"), ("row", "<i4"), ("value", "<f4")])


class Quantiles:
    """The values of each group in order, so that any quantile can be read off. Keys span a small range."""

    def __init__(self, keys: Ints, values: Floats) -> None:
        from . import kernels

        lowest = int(keys.min()) if len(keys) else 0
        slots = keys.astype(np.intp) - lowest
        counts = np.bincount(slots)
        used = np.flatnonzero(counts)
        self.keys, self.counts = used + lowest, counts[used]
        self.group = (np.cumsum(counts > 0) - 1).take(slots)
        # numpy sorts the rows of a table ten times as fast as it sorts by two keys. NaN goes last.
        self._ordered = np.full((len(used), counts.max(initial=0)), np.nan)
        kernels.deal(self.group, values, self._ordered)
        self._ordered.sort()

    def at(self, share: float) -> Floats:
        groups, rank = np.arange(len(self.keys)), share * (self.counts - 1)
        below = self._ordered[groups, np.floor(rank).astype(int)]
        above = self._ordered[groups, np.ceil(rank).astype(int)]
        return (below + above) / 2

    def sum(self, values: Floats) -> Floats:
        return np.bincount(self.group, values, len(self.keys))


def map_squares(x: Floats, y: Floats, values: Floats, side: float, share: float) -> tuple[Array, Quantiles]:
    """A quantile of the values in each square of a map, and the groups that it is taken from."""
    columns, rows = np.floor(x / side).astype(np.intp), np.floor(y / side).astype(np.intp)
    west, south, height = (columns.min(), rows.min(), np.ptp(rows) + 1) if len(x) else (0, 0, 1)
    groups = Quantiles((columns - west) * height + rows - south, values)
    squares = np.empty(len(groups.keys), MAPPED)
    squares["column"], squares["row"] = groups.keys // height + west, groups.keys % height + south
    squares["value"] = groups.at(share)
    return squares, groups


def largest_in_each_square(maps: list[Array]) -> Array:
    """Of several maps, the value that is farthest from zero."""
    squares = np.concatenate([np.empty(0, MAPPED), *maps])
    squares = squares[np.argsort(-np.abs(squares["value"]), kind="stable")]
    keys = (squares["column"].astype(np.int64) << 32) + squares["row"]
    return squares[np.unique(keys, return_index=True)[1]]
