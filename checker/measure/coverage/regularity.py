"""The share of grid cells that hold a point."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ....specs.measurement import Figure, Measurement, Place
from ....specs.wording import sentences, show
from ..core.arrays import Mask
from ..core.blocks import Analysis, Block, Grid
from ..core.evidence import largest_first, table, worst_of
from ..core.flightlines import NO_SWATH
from ..core.points import PointFilter, Points
from ..core.regions import Region
from ..core.registry import metric
from ..core.store import units
from ..core.survey import Survey
from ..core.totals import Worst
from ..swaths.footprints import Footprints, footprints, require_swaths
from .data_outline import measured_points
from .exclusions import DOUBTFUL_GROUND, REFILL_CELLS, SetAside, set_aside
from .tested_area import tested_area, within_data

Classes = tuple[int, ...]
MIN_CELLS = 100
"""A swath with fewer only clips a corner, and a share of so few would be chance."""
NO_CELLS = "The tested area holds too few whole cells. Supply a larger part of the delivery."


@dataclass
class OccupiedCells:
    tested: int = 0
    filled: int = 0
    blocks: Worst = field(default_factory=Worst)
    """The empty share of each block, with the middle of its empty cells."""
    doubtful: int = 0
    """Empty cells, among those tested, on ground that is under review."""
    left_out: int = 0
    """Empty cells in acceptable or refilled voids, which are not among those tested."""

    @property
    def share(self) -> float:
        return 100 * self.filled / self.tested

    @property
    def sure_share(self) -> float:
        return 100 * self.filled / (self.tested - self.doubtful) if self.tested > self.doubtful else 100.0


@dataclass(frozen=True)
class Occupancy(Analysis[dict[int, OccupiedCells]]):
    points: PointFilter
    region: Region
    footprints: Footprints
    cell: float
    radius: float | None
    centre: float
    by_swath: bool
    aside: SetAside

    @property
    def halo(self) -> float:
        return max(self.aside.halo, REFILL_CELLS * self.cell, self.cell + (self.radius or 0))

    def empty(self) -> dict[int, OccupiedCells]:
        return {}

    def measure(self, block: Block) -> dict[int, OccupiedCells]:
        if block.clip(self.region).empty:
            return {}
        grid = block.grid(units(self.cell), max(REFILL_CELLS - 1, self._reach))
        tested = grid.wholly_in(block.clip(self.region))
        if not self.by_swath:
            return {NO_SWATH: self._tally(block, grid, tested, self._held_centrally(block, grid))}
        found, held_by_any = {}, block.held(grid, block.select(self.points))
        for footprint in self.footprints.near(block.bounds()):
            if not footprint.sliver:
                own = block.of_swath(self.points, footprint.index)
                central = tested & footprint.interior_cells(grid, self.centre)
                refilled = self.aside.refilled(central & ~block.held(grid, own), held_by_any)
                cells = self._tally(block, grid, central & ~refilled, self._held(block, grid, own))
                cells.left_out += int(refilled[grid.owned].sum())
                found[footprint.index] = cells
        return found

    @property
    def _reach(self) -> int:
        """The cells beyond its own that a point may count for."""
        return math.ceil((self.radius or 0) / self.cell - 0.5 - 1e-6) if self.radius else 0

    def _held(self, block: Block, grid: Grid, points: Points) -> Mask:
        from ..core import kernels

        if self.radius is None:
            return block.held(grid, points)
        held = kernels.holds_within(*points.positions, grid.lattice(points), units(self.radius), self._reach)
        return held.reshape(grid.shape)

    def _held_centrally(self, block: Block, grid: Grid) -> Mask:
        points, swaths = block.select(self.points, across_swaths=False), block.by_swath(self.points)
        held = np.zeros(grid.shape, bool)
        if sum(map(len, swaths.values())) < len(points):
            held |= self._held(block, grid, points.take(points.swath == NO_SWATH))
        for index, mine in swaths.items():
            footprint = self.footprints.by_swath.get(index)
            central = mine.take(footprint.in_centre(mine, self.centre)) if footprint else mine
            held |= self._held(block, grid, central)
        return held

    def _tally(self, block: Block, grid: Grid, tested: Mask, held: Mask) -> OccupiedCells:
        empty = np.nonzero((tested & ~held)[grid.owned])
        x, y = grid.position(*(index + grid.margin + 0.5 for index in empty))
        acceptable, doubtful = self.aside.at(block, x, y)
        x, y, left_out = x[~acceptable], y[~acceptable], int(acceptable.sum())
        count = int(tested[grid.owned].sum()) - left_out
        cells = OccupiedCells(count, count - len(x), doubtful=int(doubtful.sum()), left_out=left_out)
        if len(x) and count >= MIN_CELLS:
            cells.blocks.rows.append(
                (100 * len(x) / count, round(float(x.mean()), 1), round(float(y.mean()), 1))
            )
        return cells


def _occupancy(
    survey: Survey,
    by_swath: bool,
    returns: str,
    classes: Classes,
    noise: Classes,
    buffer: float,
    cell: float,
    radius: float | None,
    centre: float,
    void_area: float | None,
    accepts: tuple[str, ...],
) -> Occupancy:
    points, region = measured_points(survey, returns, classes, noise), tested_area(survey, buffer)
    aside = set_aside(survey, noise, buffer, void_area, accepts)
    region = within_data(survey, region) if by_swath else region
    return Occupancy(points, region, footprints(survey), cell, radius, centre, by_swath, aside)


def _method(occupancy: Occupancy) -> str:
    cell, centre = show(occupancy.cell, "m"), show(occupancy.centre, "%")
    near = f" within {show(occupancy.radius, 'm')} of their centres" if occupancy.radius else ""
    return (
        f"Cells of {cell} over {occupancy.region.words}, {occupancy.points}{near}, swaths' central {centre}"
    )


def _left_out(cells: int, occupancy: Occupancy) -> Figure:
    return Figure(name="acceptable voids", value=cells * occupancy.cell**2, unit="m2")


@metric("regularity.aggregate")
def aggregate(survey: Survey, **arguments: Any) -> Measurement:
    occupancy = _occupancy(survey, by_swath=False, **arguments)
    seen, region, size = (
        survey.result(occupancy).get(NO_SWATH, OccupiedCells()),
        occupancy.region,
        occupancy.cell**2,
    )
    cells = OccupiedCells(
        tested=seen.tested + round(region.geometry.difference(survey.block_index.visited).area / size),
        filled=seen.filled,
        doubtful=seen.doubtful + round(occupancy.aside.far_water(survey, region) / size),
    )
    if cells.tested < MIN_CELLS:
        return Measurement.missing(NO_CELLS)
    places = (Place(name="Block", value=100 - share, x=x, y=y) for share, x, y in seen.blocks.rows)
    unknown = "" if survey.swaths.known else "The swaths cannot be told apart, so their edges count too."
    return Measurement(
        value=cells.share,
        note=sentences(f"{_method(occupancy)}.", unknown),
        doubts_fail=DOUBTFUL_GROUND if cells.doubtful else "",
        sure_value=cells.sure_share,
        places=largest_first(places, reverse=True),
        figures=[Figure(name="cells", value=cells.tested, unit="count"), _left_out(seen.left_out, occupancy)],
    )


@metric("regularity.by_swath")
def by_swath(survey: Survey, **arguments: Any) -> Measurement:
    require_swaths(survey)
    occupancy = _occupancy(survey, by_swath=True, **arguments)
    found = sorted(survey.result(occupancy).items())
    swaths = {survey.swaths.all[index].name: cells for index, cells in found if cells.tested >= MIN_CELLS}
    if not swaths:
        return Measurement.missing(NO_CELLS)
    places = []
    for name, cells in swaths.items():
        _, x, y = max(cells.blocks.rows, default=(None, None, None))
        places.append(Place(name=f"Swath {name}", value=cells.share, x=x, y=y))
    rows = [(name, cells.tested, cells.filled, cells.share) for name, cells in swaths.items()]
    columns = ("Swath", ("Cells", "count"), ("With a point", "count"), ("Share", "%"))
    return worst_of(
        places,
        least=True,
        note=sentences(f"{_method(occupancy)}.", survey.swaths.note),
        doubts_fail=DOUBTFUL_GROUND if any(cells.doubtful for cells in swaths.values()) else "",
        sure_value=min(cells.sure_share for cells in swaths.values()),
        figures=[_left_out(sum(cells.left_out for cells in swaths.values()), occupancy)],
        evidence=[table("Regularity", _method(occupancy), columns, rows)],
    )
