"""Flagged cells as outlines. Each block gives its own pieces, which are joined across the blocks' edges."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Self

import numpy as np
import shapely
from scipy import ndimage
from scipy.sparse import coo_array, csgraph
from shapely.geometry.base import BaseGeometry

from ..core.arrays import Array, Floats, Ints, Mask
from ..core.blocks import Grid

MAX_PIECES = 10_000


@dataclass
class FlaggedPatch:
    shape: BaseGeometry
    peak: float = 0.0
    """The value that is farthest from zero."""
    sums: Floats = field(default_factory=lambda: np.zeros(0))
    """Of whatever else the screen counts in its cells."""


@dataclass
class Pieces:
    """Only the largest are kept, so that memory does not grow with the survey."""

    kept: list[FlaggedPatch] = field(default_factory=list)
    dropped: int = 0

    def __iadd__(self, other: Self) -> Self:
        self.kept += other.kept
        self.dropped += other.dropped
        if len(self.kept) > 2 * MAX_PIECES:
            self.dropped += len(self.kept) - MAX_PIECES
            self.kept = largest_first(self.kept)[:MAX_PIECES]
        return self

    def joined(self, smallest: float = 0.0) -> list[FlaggedPatch]:
        """The patches of at least `smallest` square metres, the largest first."""
        if not self.kept:
            return []
        tree = shapely.STRtree([piece.shape for piece in self.kept])
        groups = linked(len(self.kept), *tree.query(tree.geometries, "intersects"))
        patches = [_merged([self.kept[index] for index in group]) for group in members(groups)]
        return largest_first([patch for patch in patches if patch.shape.area >= smallest])


def _merged(parts: list[FlaggedPatch]) -> FlaggedPatch:
    shape = shapely.union_all([part.shape for part in parts]).simplify(0)
    peak = max((part.peak for part in parts), key=abs)
    return FlaggedPatch(shape, peak, np.sum([part.sums for part in parts], axis=0))


def largest_first(patches: list[FlaggedPatch]) -> list[FlaggedPatch]:
    return sorted(patches, key=lambda patch: (-patch.shape.area, patch.shape.bounds))


def linked(count: int, first: Ints, second: Ints) -> Ints:
    """The group of each of `count` things, given the pairs that belong together."""
    links = coo_array((np.ones(len(first), bool), (first, second)), shape=(count, count))
    return csgraph.connected_components(links, directed=False)[1]


def members(groups: Ints) -> list[Ints]:
    """The indexes of each group."""
    order = np.argsort(groups, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(groups[order])) + 1) if len(order) else []


def outline(columns: Ints, rows: Ints, side: float) -> BaseGeometry:
    """Of cells that are counted from the CRS origin."""
    order = np.lexsort((columns, rows))
    columns, rows = columns[order], rows[order]
    breaks = np.flatnonzero((np.diff(rows) != 0) | (np.diff(columns) != 1))
    starts, ends = np.append(0, breaks + 1), np.append(breaks, len(rows) - 1)
    edges = columns[starts], rows[starts], columns[ends] + 1, rows[starts] + 1
    return shapely.union_all(shapely.box(*(edge * side for edge in edges))).simplify(0)


def pieces_of(grid: Grid, flagged: Mask, peaks: Floats, sums: Sequence[Array] = ()) -> Pieces:
    """The flagged cells that the block owns, with the peak and the sums of those rasters in each piece."""
    if not flagged[grid.owned].any():
        return Pieces()
    labels, _ = ndimage.label(grid.own(flagged))
    rows, columns = np.nonzero(labels)
    pieces = Pieces()
    for group in members(labels[rows, columns]):
        cells = rows[group], columns[group]
        shape = outline(cells[1] + grid.first[0], cells[0] + grid.first[1], grid.side)
        values = np.nan_to_num(peaks[cells])
        totals = np.array([raster[cells].sum() for raster in sums], float)
        pieces.kept.append(FlaggedPatch(shape, float(values[np.abs(values).argmax()]), totals))
    return pieces
