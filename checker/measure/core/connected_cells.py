"""Connected cells of a block's grid, and how the pieces in neighbouring blocks join.

Pieces join by the runs of cells that cross a seam, never by their shapes. So an outline is only a picture,
and may be made coarser: no pattern of gaps makes the work on outlines grow without bound.
"""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from scipy import ndimage
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from shapely.geometry.base import BaseGeometry

from .arrays import Array, Floats, Ints, Mask
from .blocks import Grid
from .regions import areal, polygons_of

CROSSING = np.dtype([(name, "<i8") for name in ("layer", "axis", "line", "start", "piece")])
"""A run of cells that continues across a seam. The blocks on both sides give it the same first four."""
MAX_CORNERS = 2000
"""Of a piece's outline. One with more is drawn on coarser cells."""


def empty_squares(free: Mask, size: int) -> Mask:
    """True at the south-west cell of each square of free cells; smaller by `size - 1` each way."""
    side = 1
    while side < size:
        more = min(side, size - side)
        free = free[more:] & free[:-more]
        free = free[:, more:] & free[:, :-more]
        side += more
    return free


def spread(corners: Mask, size: int) -> Mask:
    """The cells of the squares that have these south-west cells; larger by `size - 1` each way."""
    (rows, columns), rim = corners.shape, size - 1
    if not corners.any():
        return np.zeros((rows + rim, columns + rim), bool)
    unmarked = np.ones((rows + 2 * rim, columns + 2 * rim), bool)
    unmarked[rim : rim + rows, rim : rim + columns] = ~corners
    return ~empty_squares(unmarked, size)


def opened(cells: Mask, size: int) -> Mask:
    """The cells that lie in a whole square of `size` cells a side."""
    return spread(empty_squares(cells, size), size)


def grown(cells: Mask, reach: int) -> Mask:
    return spread(cells, 2 * reach + 1)[reach:-reach, reach:-reach] if reach else cells


def own_labels(cells: Mask, grid: Grid) -> tuple[Ints, int]:
    """Numbers the pieces in the block's own cells from 1. The margin is 0."""
    labels, count = ndimage.label(cells[grid.owned])
    return np.pad(labels, grid.margin), count


def crossings(cells: Mask, labels: Ints, grid: Grid, layer: int = 0) -> Array:
    """`piece` is the label less one. Pieces of different layers never join."""
    found, margin = [], grid.margin
    for axis, (mask, numbers) in enumerate([(cells, labels), (cells.T, labels.T)]):
        for seam, inner in ((margin, margin), (len(mask) - margin, len(mask) - margin - 1)):
            across = (mask[seam - 1] & mask[seam])[margin:-margin]
            starts = margin + np.flatnonzero(np.diff(across.astype(int), prepend=0) == 1)
            runs = np.empty(len(starts), CROSSING)
            runs["layer"], runs["axis"], runs["piece"] = layer, axis, numbers[inner, starts] - 1
            runs["line"], runs["start"] = grid.first[1 - axis] + seam, grid.first[axis] + starts
            found.append(runs)
    return np.concatenate(found)


def matched(runs: Array) -> tuple[Ints, Array]:
    """The pairs of pieces that meet, as two rows, and the runs that lead into no visited block."""
    runs = np.sort(runs)
    same = np.logical_and.reduce([runs[k][1:] == runs[k][:-1] for k in ("layer", "axis", "line", "start")])
    first = np.flatnonzero(same)
    pairs = np.array([runs["piece"][first], runs["piece"][first + 1]])
    return pairs, np.delete(runs, np.concatenate([first, first + 1]))


def position(runs: Array, side: float) -> tuple[Floats, Floats]:
    along, line = (runs["start"] + 0.5) * side, runs["line"] * side
    return np.where(runs["axis"] == 0, along, line), np.where(runs["axis"] == 0, line, along)


def groups_of(count: int, pairs: Ints) -> list[Ints]:
    """The pieces of each whole."""
    if not count:
        return []
    links = coo_array((np.ones(pairs.shape[1]), (pairs[0], pairs[1])), shape=(count, count))
    _, whole = connected_components(links, directed=False)
    return np.split(np.argsort(whole, kind="stable"), np.cumsum(np.bincount(whole))[:-1])


def outlines(labels: Ints, wanted: Ints, grid: Grid) -> list[BaseGeometry]:
    """Of the wanted labels, in cells from the CRS origin, so that seams meet exactly."""
    if not len(wanted):
        return []
    own = labels[grid.owned]
    first = grid.first[0] + grid.margin, grid.first[1] + grid.margin
    simple = np.zeros(own.max() + 1, bool)
    simple[wanted] = True
    intricate = np.flatnonzero(simple & (_corner_counts(own) > MAX_CORNERS))
    simple[intricate] = False
    found = dict(_shapes(own, simple[own], first, 1))
    for label in intricate.tolist():
        found[label] = _coarse_outline(own == label, first)
    return [found[label] for label in wanted]


def _corner_counts(labels: Ints) -> Ints:
    padded = np.pad(labels, 1)
    quarters = padded[1:, 1:], padded[1:, :-1], padded[:-1, 1:], padded[:-1, :-1]
    corners = np.logical_xor.reduce([quarter > 0 for quarter in quarters])
    owners = np.maximum.reduce([quarter[corners] for quarter in quarters])
    return np.bincount(owners, minlength=labels.max() + 1)


def _coarse_outline(cells: Mask, first: tuple[int, int]) -> BaseGeometry:
    block = shapely.box(*first, first[0] + cells.shape[1], first[1] + cells.shape[0])
    factor = 1
    while _corner_counts(cells.astype(np.int32))[1] > MAX_CORNERS:
        cells = np.pad(cells, [(0, length % 2) for length in cells.shape])
        cells = cells[::2, ::2] | cells[1::2, ::2] | cells[::2, 1::2] | cells[1::2, 1::2]
        factor *= 2
    parts = [shape for _, shape in _shapes(cells.astype(np.int32), cells, first, factor)]
    return areal(shapely.union_all(parts).intersection(block))


def _shapes(
    labels: Ints, wanted: Mask, first: tuple[int, int], side: int
) -> Iterator[tuple[int, BaseGeometry]]:
    from rasterio import Affine, features  # slow to import, and most blocks have no void

    placing = Affine(side, 0, first[0], 0, side, first[1])
    for shape, label in features.shapes(np.ascontiguousarray(labels), wanted, transform=placing):
        yield int(label), shapely.geometry.shape(shape)


def in_metres(pieces: Sequence[BaseGeometry], side: float) -> BaseGeometry:
    whole = pieces[0] if len(pieces) == 1 else shapely.union_all(pieces)
    return shapely.transform(whole, lambda corners: corners * side)


def simplified(shape: BaseGeometry, tolerance: float, most_corners: int = MAX_CORNERS) -> BaseGeometry:
    """As much coarser than `tolerance` as it takes.

    Keeping the topology would compare every ring with every other, which a shredded shape makes endless.
    """
    while True:
        parts = [_without_specks(part, (2 * tolerance) ** 2) for part in polygons_of(shape)]
        coarse = shapely.simplify(parts, tolerance, preserve_topology=False)
        if shapely.get_num_coordinates(coarse).sum() <= most_corners:
            valid = shapely.union_all(shapely.make_valid(coarse, method="structure", keep_collapsed=False))
            return valid if valid.area else shape.convex_hull
        tolerance *= 2


def _without_specks(part: shapely.Polygon, area: float) -> shapely.Polygon:
    holes = shapely.get_rings(part)[1:]
    return (
        shapely.Polygon(part.exterior, holes[shapely.area(shapely.polygons(holes)) > area])
        if len(holes)
        else part
    )
