"""Voids: regions of empty squares, found block by block and joined across the seams."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Self

import numpy as np
import shapely
from scipy import ndimage
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from shapely.geometry.base import BaseGeometry

from ..core.arrays import Ints, Mask
from ..core.blocks import Analysis, Block, Grid
from ..core.flightlines import NO_SWATH
from ..core.las_classes import WATER
from ..core.memory import once
from ..core.points import PointFilter, Points
from ..core.regions import Region, polygons_of
from ..core.store import PER_METRE
from ..core.survey import Survey
from ..swaths.footprints import Footprints
from .outline import BIN_SIDE, outline
from .void_cells import MARGIN, cell_step, near_voids, void_cells

OUTLINES_IN_BLOCK, OUTLINES_IN_SURVEY = 100, 2000
"""Smaller voids than these are counted without an outline."""
WATER_RING = 0.75
"""The share of the points around a void that must be water to excuse it."""
IN_POLYGON, RINGED, NOTCH = "in a water polygon", "ringed by water points", "a notch in the data's edge"


@dataclass
class Piece:
    """A void, or the part of one that lies in a block. Its shape is in cells, so seams meet exactly."""

    shape: BaseGeometry
    swath: int
    in_polygon: bool
    on_seam: bool = True
    ring: int = 0
    wet_ring: int = 0

    @property
    def plain(self) -> bool:
        """A whole void that water does not excuse."""
        return not (self.on_seam or self.in_polygon or self.wet_ring >= WATER_RING * self.ring)


@dataclass
class Pieces:
    outlined: list[Piece] = field(default_factory=list)
    small_count: int = 0
    small_cells: int = 0
    crowded: int = 2 * OUTLINES_IN_SURVEY

    def __iadd__(self, other: Self) -> Self:
        self.outlined += other.outlined
        self.small_count += other.small_count
        self.small_cells += other.small_cells
        if len(self.outlined) > self.crowded:
            plain = sorted((p for p in self.outlined if p.plain), key=lambda piece: -piece.shape.area)
            self.outlined = [p for p in self.outlined if not p.plain] + plain[:OUTLINES_IN_SURVEY]
            self.small_count += len(plain[OUTLINES_IN_SURVEY:])
            self.small_cells += sum(round(piece.shape.area) for piece in plain[OUTLINES_IN_SURVEY:])
            self.crowded = 2 * len(self.outlined)
        return self


@dataclass(frozen=True)
class EmptySquares(Analysis[Pieces]):
    points: PointFilter
    step: int
    dry: Region
    wet: Region | None = None
    footprints: Footprints | None = None
    """With these, each swath is searched on its own, in its central part."""
    centre: float = 100

    @property
    def halo(self) -> float:
        return (MARGIN + 1) * self.step / PER_METRE

    def empty(self) -> Pieces:
        return Pieces()

    def measure(self, block: Block) -> Pieces:
        pieces, grid = Pieces(), block.grid(self.step, MARGIN)
        regions = [r for r in (self.dry, self.wet) if r and not block.clip(r).empty]
        for swath, points, searched in self._searches(block, grid) if regions else ():
            held = block.held(grid, points)
            if not (near := near_voids(searched & ~held)).any():
                continue
            points, cells = grid.locate(points, near)
            for region in regions:
                voids = void_cells(grid, held, points, cells, searched & grid.wholly_in(block.clip(region)))
                _collect(pieces, grid, voids, points, cells, swath, in_polygon=region is self.wet)
        return pieces

    def _searches(self, block: Block, grid: Grid) -> Iterator[tuple[int, Points, Mask]]:
        if not self.footprints:
            yield NO_SWATH, block.select(self.points), np.ones(grid.shape, bool)
            return
        for footprint in self.footprints.near(block.bounds()):
            mine = block.of_swath(self.points, footprint.index)
            yield footprint.index, mine, footprint.interior_cells(grid, self.centre)


def _collect(
    pieces: Pieces, grid: Grid, voids: Mask, points: Points, cells: Ints, swath: int, in_polygon: bool
) -> None:
    if not voids[grid.owned].any():
        return
    labels, count = ndimage.label(np.pad(voids[grid.owned], grid.margin))
    sizes = np.bincount(labels[labels > 0], minlength=count + 1)
    own = labels[grid.owned]
    on_seam = np.isin(np.arange(count + 1), np.concatenate([own[0], own[-1], own[:, 0], own[:, -1]]))
    nearest = np.zeros(len(cells), labels.dtype)
    for offset in (row * grid.shape[1] + column for row in (-1, 0, 1) for column in (-1, 0, 1)):
        nearest = np.maximum(nearest, labels.ravel().take(cells + offset, mode="clip"))
    ring = np.bincount(nearest, minlength=count + 1)
    wet_ring = np.bincount(nearest[points["classification"] == WATER], minlength=count + 1)

    kept = on_seam | (wet_ring >= WATER_RING * ring) | in_polygon
    kept[np.argsort(-sizes, kind="stable")[:OUTLINES_IN_BLOCK]] = True
    kept[0] = False
    pieces.small_count += count - int(kept.sum())
    pieces.small_cells += int(sizes[~kept].sum())
    pieces.outlined += [
        Piece(shape, swath, in_polygon, bool(on_seam[label]), int(ring[label]), int(wet_ring[label]))
        for shape, label in _shapes(labels, kept[labels], grid)
    ]


def _shapes(labels: Ints, wanted: Mask, grid: Grid) -> Iterator[tuple[BaseGeometry, int]]:
    from rasterio import Affine, features  # slow to import, and most blocks have no void

    for shape, label in features.shapes(labels, wanted, transform=Affine.translation(*grid.first)):
        yield shapely.geometry.shape(shape), int(label)


@dataclass(frozen=True)
class Void:
    shape: BaseGeometry
    swath: int
    excuse: str | None


@dataclass(frozen=True)
class Voids:
    outlined: list[Void]
    """Largest first."""
    small_count: int
    small_area: float

    @property
    def unexcused(self) -> list[Void]:
        return [void for void in self.outlined if not void.excuse]


@once
def find_voids(
    survey: Survey,
    points: PointFilter,
    side: float,
    dry: Region,
    wet: Region | None = None,
    footprints: Footprints | None = None,
    centre: float = 100,
) -> Voids:
    step = cell_step(side)
    cell = step / PER_METRE
    pieces = survey.result(EmptySquares(points, step, dry, wet, footprints, centre))
    beyond = [] if footprints else _beyond(survey, dry, cell)
    edge = shapely.boundary(outline(survey).geometry) if survey.aoi is None else None
    voids = []
    for group in _joined(pieces.outlined, beyond):
        shape = shapely.transform(shapely.union_all([p.shape for p in group]), lambda xy: xy * cell)
        voids.append(Void(shape, group[0].swath, _excuse(group, shape, edge, cell)))
    voids.sort(key=lambda void: (-round(void.shape.area, 3), void.shape.bounds))
    return Voids(voids, pieces.small_count, pieces.small_cells * cell**2)


def _beyond(survey: Survey, region: Region, cell: float) -> list[Piece]:
    """Tested ground that is far from any point, which no block needs to visit."""
    far = polygons_of(region.geometry.difference(survey.layout.visited))
    return [Piece(shapely.transform(part, lambda xy: xy / cell), NO_SWATH, False) for part in far]


def _joined(pieces: list[Piece], beyond: list[Piece]) -> list[list[Piece]]:
    groups = [[piece] for piece in pieces if not piece.on_seam]
    seamed = [*beyond, *(piece for piece in pieces if piece.on_seam)]
    if not seamed:
        return groups
    shapes = np.array([piece.shape for piece in seamed])
    kinds = np.array([2 * piece.swath + piece.in_polygon for piece in seamed])
    tree = shapely.STRtree(shapes)
    pairs = tree.query(shapes, "intersects")
    pairs = pairs[:, (pairs[0] < pairs[1]) & (kinds[pairs[0]] == kinds[pairs[1]])]
    pairs = pairs[:, shapely.relate_pattern(shapes[pairs[0]], shapes[pairs[1]], "****1****")]
    near = tree.query(shapes[: len(beyond)], "dwithin", distance=1.5)
    pairs = np.hstack([pairs, near[:, kinds[near[0]] == kinds[near[1]]]])
    links = coo_array((np.ones(pairs.shape[1]), (pairs[0], pairs[1])), shape=(len(seamed), len(seamed)))
    count, labels = connected_components(links, directed=False)
    joined: list[list[Piece]] = [[] for _ in range(count)]
    for piece, label in zip(seamed, labels, strict=True):
        joined[label].append(piece)
    return groups + joined


def _excuse(group: list[Piece], shape: BaseGeometry, edge: BaseGeometry | None, cell: float) -> str | None:
    if group[0].in_polygon:
        return IN_POLYGON
    ring = sum(piece.ring for piece in group)
    if ring and sum(piece.wet_ring for piece in group) >= WATER_RING * ring:
        return RINGED
    # The outline cuts across inner corners, and only an AOI could say whether they should hold data.
    if edge is not None and shapely.dwithin(edge, shape, 2 * cell):
        nearby = edge.intersection(shape.envelope.buffer(2 * BIN_SIDE))
        if nearby.buffer(BIN_SIDE).contains(shape):
            return NOTCH
    return None
