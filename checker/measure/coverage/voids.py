"""All the voids of a survey: found block by block, and joined across the seams.

Every void is counted by its cause. Only the largest of each cause keep an outline.
"""

from collections import Counter
from dataclasses import dataclass, field
from typing import Self

import numpy as np
import shapely
from numpy.lib.recfunctions import structured_to_unstructured
from shapely.geometry.base import BaseGeometry

from ..core import connected_cells
from ..core.arrays import Array, Ints
from ..core.blocks import Analysis, Block
from ..core.flightlines import NO_SWATH
from ..core.memoising import once
from ..core.regions import polygons_of
from ..core.survey import Survey
from ..swaths.footprints import Footprints
from .void_causes import VoidCause, diagnose
from .void_cells import CELLS
from .void_evidence import EVIDENCE
from .void_search import VoidLayer, VoidSearch, voids_in, voids_of_swath

OUTLINES_IN_BLOCK, OUTLINES_IN_SURVEY = 250, 1000
"""For each cause."""
MAX_SEAM_CORNERS = 500_000
"""In all the pieces on seams. Beyond that, pieces are drawn as their convex hulls."""
UNDECIDED = -1


@dataclass(frozen=True, eq=False)
class Void:
    shape: BaseGeometry
    area: float
    cause: int
    swath: int
    loses_pulses: bool = False
    """The scan crossed it, and the clock shows pulses that brought nothing back."""
    threadlike: bool = False
    """Hardly wider anywhere than the smallest void."""
    in_lane: bool = False
    """It lies in a long, narrower gap that runs the way of the scan lines."""


@dataclass
class SeamPieces:
    """Those of one block and layer. Their outlines are in cells."""

    swath: int
    cause: int
    outlines: list[BaseGeometry]
    evidence: Array
    crossings: Array


@dataclass
class VoidTally:
    outlined: list[Void] = field(default_factory=list)
    counts: dict[int, int] = field(default_factory=dict)
    cells: dict[int, int] = field(default_factory=dict)
    """By cause, as `counts`. Both have the outlined voids too."""
    on_seams: list[SeamPieces] = field(default_factory=list)
    seam_corners: int = 0
    crowded: int = 2 * OUTLINES_IN_SURVEY

    def __iadd__(self, other: Self) -> Self:
        self.outlined += other.outlined
        self.counts = dict(Counter(self.counts) + Counter(other.counts))
        self.cells = dict(Counter(self.cells) + Counter(other.cells))
        for each in other.on_seams:
            if self.seam_corners > MAX_SEAM_CORNERS:
                each.outlines = list(shapely.convex_hull(each.outlines))
            self.seam_corners += int(shapely.get_num_coordinates(each.outlines).sum())
            self.on_seams.append(each)
        if len(self.outlined) > self.crowded:
            self.outlined = _largest_of_each_cause(self.outlined)
            self.crowded = max(self.crowded, 2 * len(self.outlined))
        return self

    def count(self, causes: Ints, cells: Array) -> None:
        for cause in np.unique(causes).tolist():
            self.counts[cause] = self.counts.get(cause, 0) + int((causes == cause).sum())
            self.cells[cause] = self.cells.get(cause, 0) + round(cells[causes == cause].sum())


def _largest_of_each_cause(voids: list[Void]) -> list[Void]:
    seen: Counter[int] = Counter()
    kept = []
    for void in sorted(voids, key=lambda void: (-round(void.area, 3), void.shape.bounds, void.swath)):
        seen[void.cause] += 1
        kept += [void] * (seen[void.cause] <= OUTLINES_IN_SURVEY)
    return kept


def _largest(causes: Ints, cells: Array, most: int) -> Ints:
    """The indices of the largest voids of each cause."""
    order = np.lexsort((-cells, causes))
    return order[np.arange(len(order)) - np.searchsorted(causes[order], causes[order]) < most]


@dataclass(frozen=True)
class AllSwaths(Analysis[VoidTally]):
    search: VoidSearch

    @property
    def halo(self) -> float:
        return self.search.halo

    def empty(self) -> VoidTally:
        return VoidTally()

    def measure(self, block: Block) -> VoidTally:
        tally = VoidTally()
        for layer in voids_in(block, self.search):
            _collect(tally, layer, NO_SWATH)
        return tally


@dataclass(frozen=True)
class EachSwath(AllSwaths):
    """The voids in each swath's central part that another swath fills."""

    footprints: Footprints
    centre: float
    explain: bool

    def measure(self, block: Block) -> VoidTally:
        tally = VoidTally()
        for footprint in [] if block.clip(self.search.region).empty else self.footprints.near(block.bounds()):
            if not footprint.sliver:
                for layer in voids_of_swath(block, self.search, footprint, self.centre, self.explain):
                    _collect(tally, layer, footprint.index)
        return tally


def _collect(tally: VoidTally, layer: VoidLayer, swath: int) -> None:
    grid, cells = layer.grid, layer.evidence["cells"]
    cause = UNDECIDED if layer.cause is None else int(layer.cause)
    runs = connected_cells.crossings(layer.cells, layer.labels, grid, _layer_number(swath, cause))
    on_seam, runs["piece"] = np.unique(runs["piece"], return_inverse=True)
    whole = np.delete(np.arange(len(cells)), on_seam)
    tally.count(layer.causes[whole], cells[whole])
    shown = whole[_largest(layer.causes[whole], cells[whole], OUTLINES_IN_BLOCK)]
    shapes = connected_cells.outlines(layer.labels, np.concatenate([shown, on_seam]) + 1, grid)
    for number, shape in zip(shown, shapes, strict=False):
        tally.outlined.append(_void([shape], layer.evidence[number], layer.causes[number], swath, grid.side))
    if len(on_seam):
        tally.on_seams.append(SeamPieces(swath, cause, shapes[len(shown) :], layer.evidence[on_seam], runs))


def _layer_number(swath: int, cause: int) -> int:
    return (swath + 1) * 4 * VoidCause.SURE + cause + 1


def _void(outlines: list[BaseGeometry], evidence: Array, cause: int, swath: int, cell: float) -> Void:
    loses_pulses = bool(evidence["losing_steps"] > 0.05 * evidence["cells"])
    area = float(evidence["cells"]) * cell**2
    threadlike = bool(2 * evidence["cells"] <= 1.25 * CELLS * evidence["edge"])
    in_lane = threadlike and bool(evidence["in_lane"])
    return Void(
        connected_cells.in_metres(outlines, cell), area, int(cause), swath, loses_pulses, threadlike, in_lane
    )


@once
def find_voids(survey: Survey, analysis: AllSwaths) -> VoidTally:
    """With the pieces on seams joined, and the outlined voids largest first."""
    found, search = survey.result(analysis), analysis.search
    tally = VoidTally(list(found.outlined), dict(found.counts), dict(found.cells))
    far = [] if isinstance(analysis, EachSwath) else _far_from_points(survey, search)
    if far or found.on_seams:
        _join(tally, found.on_seams, far, search.cell)
    tally.outlined = _largest_of_each_cause(tally.outlined)
    return tally


def _far_from_points(survey: Survey, search: VoidSearch) -> list[SeamPieces]:
    """Tested ground that no block needs to visit."""
    far, found = search.region.geometry.difference(survey.block_index.visited), []
    certain, possible = search.certain.body.geometry, search.possible.body.geometry
    for cause, part in (
        (VoidCause.WATER | VoidCause.SURE, far & certain),
        (VoidCause.WATER, (far & possible) - certain),
        (UNDECIDED, far - possible),
    ):
        shapes = [shapely.transform(each, lambda xy: xy / search.cell) for each in polygons_of(part)]
        if shapes := [shape for shape in shapes if shape.area >= 1]:
            evidence = np.zeros(len(shapes), EVIDENCE)
            evidence["cells"], evidence["edge"] = shapely.area(shapes), shapely.length(shapes)
            found.append(
                SeamPieces(NO_SWATH, int(cause), [*shapes], evidence, np.empty(0, connected_cells.CROSSING))
            )
    return found


def _join(tally: VoidTally, on_seams: list[SeamPieces], far: list[SeamPieces], cell: float) -> None:
    parts = [*far, *on_seams]
    sizes = [len(part.outlines) for part in parts]
    outlines = [outline for part in parts for outline in part.outlines]
    swaths, known = (np.repeat([getattr(part, name) for part in parts], sizes) for name in ("swath", "cause"))
    runs = np.concatenate([part.crossings for part in parts])
    runs["piece"] += np.repeat(np.cumsum(sizes) - sizes, [len(part.crossings) for part in parts])
    pairs, loose = connected_cells.matched(runs)
    far_outlines = shapely.STRtree(outlines[: sum(sizes[: len(far)])])
    ends, reached = far_outlines.query(
        shapely.points(*connected_cells.position(loose, 1)), "dwithin", distance=1.5
    )
    outward = np.array([loose["piece"][ends], reached])
    groups = connected_cells.groups_of(
        len(outlines), np.hstack([pairs, outward[:, known[outward[0]] == known[reached]]])
    )

    rows = structured_to_unstructured(np.concatenate([part.evidence for part in parts]))
    starts = np.cumsum([0, *map(len, groups[:-1])])
    members = np.concatenate(groups)
    evidence = np.add.reduceat(rows[members], starts).view(EVIDENCE).ravel()
    firsts = members[starts]
    causes = np.where(known[firsts] == UNDECIDED, diagnose(evidence, cell), known[firsts])
    tally.count(causes, evidence["cells"])
    for number in _largest(causes, evidence["cells"], OUTLINES_IN_SURVEY):
        shapes = [outlines[piece] for piece in groups[number]]
        tally.outlined.append(
            _void(shapes, evidence[number], causes[number], int(swaths[firsts[number]]), cell)
        )
