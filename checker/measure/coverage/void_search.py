"""The voids of one block with their causes: of all swaths together, or of one swath."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..core import connected_cells
from ..core.arrays import Array, Ints, Mask
from ..core.blocks import Block, Grid
from ..core.memoising import once
from ..core.points import PointFilter, Points
from ..core.regions import Region
from ..core.store import PER_METRE
from ..core.survey import Survey
from ..swaths.footprints import Footprint
from .data_outline import measured_points
from .tested_area import project_area
from .void_causes import VoidCause, diagnose
from .void_cells import CELLS, MARGIN, cell_step, near_voids, void_cells
from .void_evidence import CONTEXT, EVIDENCE, evidence_of
from .water import SHORE_TOLERANCE, Waters, certain_and_possible


@dataclass(frozen=True)
class VoidSearch:
    points: PointFilter
    step: int
    region: Region
    has_aoi: bool
    certain: Waters
    possible: Waters

    @property
    def cell(self) -> float:
        return self.step / PER_METRE

    @property
    def area(self) -> float:
        return (CELLS * self.cell) ** 2

    @property
    def margin(self) -> int:
        return max(2 * MARGIN, int(CONTEXT / self.cell))

    @property
    def halo(self) -> float:
        return (self.margin + 1) * self.cell


def void_search(
    survey: Survey, returns: str, noise: tuple[int, ...], buffer: float, area: float
) -> VoidSearch:
    points, region = measured_points(survey, returns, (), noise), project_area(survey, buffer)
    return VoidSearch(
        points, cell_step(area**0.5), region, survey.aoi is not None, *certain_and_possible(survey)
    )


@dataclass(frozen=True)
class VoidLayer:
    """Voids of one kind. Those that the points around them must explain have no `cause`."""

    grid: Grid
    cells: Mask
    """In the margin too."""
    labels: Ints
    evidence: Array
    cause: VoidCause | None

    @cached_property
    def causes(self) -> Ints:
        """By the evidence in this block, which for a void on a seam is only a part."""
        if self.cause is None:
            return diagnose(self.evidence, self.grid.side)
        return np.full(len(self.evidence), int(self.cause))


@once
def voids_in(block: Block, search: VoidSearch) -> list[VoidLayer]:
    """Of all swaths together."""
    if block.clip(search.region).empty:
        return []
    grid, points = block.grid(search.step, search.margin), block.select(search.points)
    tested = grid.wholly_in(block.clip(search.region))
    voids = _void_cells(block, grid, points, tested)
    if not voids[grid.owned].any():
        return []
    layers, dry = _split_by_water(block, search, grid, voids)
    beyond_data = np.zeros_like(tested) if search.has_aoi else ~tested
    return [*layers, *_diagnosed(block, search, grid, dry, voids & ~dry, beyond_data, points)]


def voids_of_swath(
    block: Block, search: VoidSearch, footprint: Footprint, centre: float, explain: bool
) -> list[VoidLayer]:
    """Those that another swath fills. With `explain`, they get the cause that would hold without it."""
    grid, points = block.grid(search.step, search.margin), block.of_swath(search.points, footprint.index)
    tested = grid.wholly_in(block.clip(search.region)) & footprint.interior_cells(grid, centre)
    voids = _void_cells(block, grid, points, tested)
    if not voids[grid.owned].any():
        return []
    for layer in voids_in(block, search):
        voids &= ~layer.cells
    voids = connected_cells.opened(voids, CELLS)
    if not explain:
        return _known(grid, voids, VoidCause.FILLED | VoidCause.SURE)
    layers, dry = _split_by_water(block, search, grid, voids)
    return [*layers, *_diagnosed(block, search, grid, dry, voids & ~dry, np.zeros_like(dry), points)]


def _void_cells(block: Block, grid: Grid, points: Points, tested: Mask) -> Mask:
    if not tested.any():
        return tested
    held = block.held(grid, points)
    if not (near := near_voids(tested & ~held)).any():
        return near
    return void_cells(grid, held, *grid.locate(points, near), tested)


def _split_by_water(
    block: Block, search: VoidSearch, grid: Grid, voids: Mask
) -> tuple[list[VoidLayer], Mask]:
    """The voids on water, and the cells of the others."""
    layers = []
    for waters, cause in (
        (search.certain, VoidCause.WATER | VoidCause.SURE),
        (search.possible, VoidCause.WATER),
    ):
        if block.clip(waters.with_shore).empty:
            continue
        body, near = (_among(voids, grid, block, region) for region in (waters.body, waters.with_shore))
        # A void that reaches inland keeps the band along the shore.
        inland = connected_cells.grown(
            connected_cells.opened(voids & ~near, CELLS), int(SHORE_TOLERANCE / grid.side) + 1
        )
        wet = voids & (body | ~inland)
        layers += _known(grid, wet, cause)
        voids = connected_cells.opened(voids & ~wet, CELLS)
    return layers, voids


def _among(cells: Mask, grid: Grid, block: Block, region: Region) -> Mask:
    rows, columns = np.nonzero(cells)
    inside = np.zeros_like(cells)
    inside[rows, columns] = block.clip(region).contains(*grid.position(rows + 0.5, columns + 0.5))
    return inside


def _known(grid: Grid, voids: Mask, cause: VoidCause) -> list[VoidLayer]:
    if not voids[grid.owned].any():
        return []
    labels, count = connected_cells.own_labels(voids, grid)
    evidence = np.zeros(count, EVIDENCE)
    evidence["cells"] = np.bincount(labels[labels > 0])[1:]
    return [VoidLayer(grid, voids, labels, evidence, cause)]


def _diagnosed(
    block: Block, search: VoidSearch, grid: Grid, voids: Mask, wet: Mask, beyond_data: Mask, pulses: Points
) -> list[VoidLayer]:
    if not voids[grid.owned].any():
        return []
    labels, count = connected_cells.own_labels(voids, grid)
    returns = block.select(replace(search.points, returns="all"))
    evidence = evidence_of(labels, count, voids, wet, beyond_data, grid, returns, grid.locate(pulses)[0])
    return [VoidLayer(grid, voids, labels, evidence, None)]
