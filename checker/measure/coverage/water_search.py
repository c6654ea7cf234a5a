"""Finds, block by block, the gaps that may be water, and the sloping land that is drawn as water."""

from dataclasses import dataclass, field

import numpy as np
from scipy import ndimage
from shapely.geometry.base import BaseGeometry

from ..core import connected_cells
from ..core.arrays import Array, Floats, Ints, Mask, member
from ..core.blocks import Analysis, Block, Grid
from ..core.las_classes import TERRAIN, WATER
from ..core.points import PointFilter, Points
from ..core.regions import Region
from ..core.store import units
from .water_levels import BANK, RIM, SAMPLE, SURFACE, Gap, judge

MARGIN = 7
MIN_CELLS = 8
"""Smaller pools are left to the test of each void."""
MAX_GAPS, MAX_SAMPLES = 60, 150
"""In a block, and for each role in one piece."""
BANK_CELLS = 4
LAND_SLOPE = 0.012
"""Over five cells, which evens out waves."""
DRAWN_SHARE = 0.8


@dataclass
class GapPiece:
    """The part of a gap in one block. Its outline is in cells."""

    outline: BaseGeometry
    cells: int
    drawn_cells: int
    samples: Array
    crossings: Array


@dataclass
class WaterCandidates:
    bodies: list[tuple[BaseGeometry, int]] = field(default_factory=list)
    """Gaps that lie in one block and may be water, with how sure that is."""
    pieces: list[GapPiece] = field(default_factory=list)
    land: list[tuple[float, float, float, float]] = field(default_factory=list)
    """Patches of sloping land within the polygons: area, x, y and range of height."""


def whole_gap(parts: list[GapPiece], cell: float) -> Gap:
    cells = sum(part.cells for part in parts)
    return Gap(
        shape=connected_cells.in_metres([part.outline for part in parts], cell),
        cells=cells,
        cell=cell,
        samples=np.concatenate([part.samples for part in parts]),
        drawn=sum(part.drawn_cells for part in parts) >= DRAWN_SHARE * cells,
    )


@dataclass(frozen=True)
class WaterSearch(Analysis[WaterCandidates]):
    points: PointFilter
    cell: float
    thin: int
    """A cell with no more returns than this may be water."""
    region: Region
    drawn: Region
    """The polygons, and as far beyond them as a mapped shore may be off."""
    drawn_core: Region
    """What is water even if their shores are that far off."""
    classified: bool

    @property
    def halo(self) -> float:
        return (MARGIN + 1) * self.cell

    def empty(self) -> WaterCandidates:
        return WaterCandidates()

    def measure(self, block: Block) -> WaterCandidates:
        if block.clip(self.region).empty:
            return WaterCandidates()
        grid, points = block.grid(units(self.cell), MARGIN), block.select(self.points)
        inside, core = (block.clip(each).contains(*grid.centres()) for each in (self.region, self.drawn_core))
        counts = grid.tally(points)
        wet = 2 * grid.tally(points.among(block.points["classification"] == WATER)) > counts
        sparse = inside & ((counts <= self.thin) | wet)
        if not (core.any() or connected_cells.opened(sparse, 2).any()):
            return WaterCandidates()
        cells = _Cells.of(grid, points, wet)
        dense = ~sparse & (counts > 0)
        land = dense & core & _sloping(np.where(dense, cells.lowest, np.nan), self.cell)
        gaps = _without_specks(sparse | (core & ~land)) & inside
        found = WaterCandidates(land=_patches(land & cells.ground if self.classified else land, cells))
        drawn = block.clip(self.drawn).contains(*grid.centres())
        for piece in _pieces(gaps, drawn, cells):
            if len(piece.crossings):
                found.pieces.append(piece)
            elif water := judge(gap := whole_gap([piece], self.cell), [s.axis for s in block.swaths.all]):
                found.bodies.append((gap.shape, int(water)))
        return found


@dataclass(frozen=True)
class _Cells:
    grid: Grid
    lowest: Floats
    """Infinite in an empty cell."""
    wet: Mask
    ground: Mask

    @classmethod
    def of(cls, grid: Grid, points: Points, wet: Mask) -> "_Cells":
        points, cells = grid.locate(points)
        lowest = np.full(grid.size, np.inf)
        np.minimum.at(lowest, cells, points.z)
        ground = grid.occupied(cells[member(points["classification"], TERRAIN)])
        return cls(grid, lowest.reshape(grid.shape), wet, ground)


def _sloping(heights: Floats, cell: float) -> Mask:
    """Where the cells that have a height rise steadily one way."""
    gradient = []
    for axis in (0, 1):
        steps = np.diff(heights, axis=axis, append=np.nan)
        known = np.isfinite(steps)
        total, share = (ndimage.uniform_filter(each, 5) for each in (np.where(known, steps, 0), known * 1.0))
        gradient.append(np.where(share > 0.3, total / np.maximum(share, 0.3), 0))
    return np.hypot(*gradient) > LAND_SLOPE * cell


def _without_specks(gaps: Mask) -> Mask:
    """Stray returns do not break water up, and single thin cells are not water."""
    among_gaps = ndimage.convolve(gaps.astype(np.int8), np.ones((3, 3), np.int8), mode="constant") >= 6
    return connected_cells.opened(gaps | among_gaps, 2)


def _patches(land: Mask, cells: _Cells) -> list[tuple[float, float, float, float]]:
    labels, count = connected_cells.own_labels(connected_cells.opened(land, 2), cells.grid)
    found = []
    for label in _largest(labels, count):
        rows, columns = np.nonzero(labels == label)
        middle = np.hypot(rows - rows.mean(), columns - columns.mean()).argmin()
        x, y = cells.grid.position(rows[middle] + 0.5, columns[middle] + 0.5)
        heights = np.percentile(cells.lowest[rows, columns], [2, 98])
        found.append((len(rows) * cells.grid.side**2, float(x), float(y), float(np.ptp(heights))))
    return found


def _largest(labels: Ints, count: int) -> Ints:
    sizes = np.bincount(labels.ravel(), minlength=count + 1)[1:]
    return 1 + np.argsort(-sizes, kind="stable")[:MAX_GAPS]


def _pieces(gaps: Mask, drawn: Mask, cells: _Cells) -> list[GapPiece]:
    grid = cells.grid
    labels, count = connected_cells.own_labels(gaps, grid)
    runs = connected_cells.crossings(gaps, labels, grid)
    sizes = np.bincount(labels.ravel(), minlength=count + 1)
    largest = _largest(labels, count)
    wanted = np.union1d(largest[sizes[largest] >= MIN_CELLS], runs["piece"] + 1)
    if not len(wanted):
        return []
    samples, owners = _samples(gaps, labels, cells)
    drawn_cells = np.bincount(labels[drawn], minlength=count + 1)
    return [
        GapPiece(
            outline,
            int(sizes[label]),
            int(drawn_cells[label]),
            _thinned(samples[owners == label]),
            runs[runs["piece"] == label - 1],
        )
        for label, outline in zip(wanted, connected_cells.outlines(labels, wanted, grid), strict=True)
    ]


def _samples(gaps: Mask, labels: Ints, cells: _Cells) -> tuple[Array, Ints]:
    """With the label of the nearest gap. Each height is the lowest nearby, which sees past trees."""
    distance, nearest = ndimage.distance_transform_edt(~gaps, return_indices=True)
    owners = labels[tuple(nearest)]
    held = np.isfinite(cells.lowest)
    # A cell on the gap's edge may be thin only because the land covers little of it.
    surface = gaps & held & (cells.wet | ~connected_cells.grown(~gaps, 1))
    rim = held & (distance > 0) & (distance < 1.5)
    bank = held & (np.abs(distance - BANK_CELLS) <= 0.5)
    lowest_nearby = ndimage.minimum_filter(cells.lowest, 3)
    heights = {SURFACE: (surface, cells.lowest), RIM: (rim, lowest_nearby), BANK: (bank, lowest_nearby)}
    found, whose = [], []
    for role, (chosen, height) in heights.items():
        at = np.nonzero(chosen & (owners > 0))
        samples = np.empty(len(at[0]), SAMPLE)
        samples["x"], samples["y"] = cells.grid.position(at[0] + 0.5, at[1] + 0.5)
        samples["z"], samples["wet"], samples["ground"] = height[at], cells.wet[at], cells.ground[at]
        samples["role"], samples["weight"] = role, 1
        found.append(samples)
        whose.append(owners[at])
    return np.concatenate(found), np.concatenate(whose)


def _thinned(samples: Array) -> Array:
    kept = []
    for role in (SURFACE, RIM, BANK):
        every = samples[samples["role"] == role]
        some = every[np.linspace(0, len(every) - 1, min(len(every), MAX_SAMPLES)).astype(int)]
        some["weight"] = len(every) / max(1, len(some))
        kept.append(some)
    return np.concatenate(kept)
