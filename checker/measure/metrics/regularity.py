"""The share of grid cells that hold a point."""

from dataclasses import dataclass, field

import numpy as np

from ....specs.measurement import Figure, Measurement, Place
from ....specs.wording import sentences, show
from ..core.arrays import Mask
from ..core.blocks import Analysis, Block, Grid
from ..core.flightlines import NO_SWATH
from ..core.points import PointFilter
from ..core.regions import Region
from ..core.registry import metric
from ..core.store import units
from ..core.survey import Survey
from ..core.totals import Worst
from ..findings import largest_first, table, worst_of
from ..ground.areas import tested_area, within_data
from ..swaths.footprints import Footprints, footprints, require_swaths

Classes = tuple[int, ...]
FEWEST_CELLS = 100
"""A swath with fewer only clips a corner, and a share of so few would be chance."""
NO_CELLS = "The tested area holds too few whole cells. Supply a larger part of the delivery."


@dataclass
class Cells:
    tested: int = 0
    filled: int = 0
    blocks: Worst = field(default_factory=Worst)
    """The empty share of each block, with the middle of its empty cells."""


@dataclass(frozen=True)
class Occupancy(Analysis[dict[int, Cells]]):
    points: PointFilter
    region: Region
    footprints: Footprints
    cell: float
    centre: float
    by_swath: bool

    @property
    def halo(self) -> float:
        return self.cell

    def empty(self) -> dict[int, Cells]:
        return {}

    def measure(self, block: Block) -> dict[int, Cells]:
        if block.clip(self.region).empty:
            return {}
        grid = block.grid(units(self.cell))
        tested = grid.wholly_in(block.clip(self.region))
        if not self.by_swath:
            return {NO_SWATH: _tally(grid, tested, self._held_centrally(block, grid))}
        return {
            footprint.index: _tally(
                grid,
                tested & footprint.interior_cells(grid, self.centre),
                grid.holds(block.of_swath(self.points, footprint.index)),
            )
            for footprint in self.footprints.near(block.bounds())
        }

    def _held_centrally(self, block: Block, grid: Grid) -> Mask:
        points, swaths = block.select(self.points, across_swaths=False), block.by_swath(self.points)
        held = np.zeros(grid.shape, bool)
        if sum(map(len, swaths.values())) < len(points):
            held = grid.holds(points.take(points.swath == NO_SWATH))
        for index, mine in swaths.items():
            footprint = self.footprints.by_swath.get(index)
            held |= grid.holds(mine.take(footprint.in_centre(mine, self.centre)) if footprint else mine)
        return held


def _tally(grid: Grid, tested: Mask, held: Mask) -> Cells:
    rows, columns = np.nonzero(tested & ~held)
    cells = Cells(int(tested.sum()), int(tested.sum()) - len(rows))
    if len(rows) and cells.tested >= FEWEST_CELLS:
        x, y = grid.position(rows.mean() + 0.5, columns.mean() + 0.5)
        cells.blocks.rows.append((100 * len(rows) / cells.tested, round(float(x), 1), round(float(y), 1)))
    return cells


def _method(occupancy: Occupancy) -> str:
    cell, centre = show(occupancy.cell, "m"), show(occupancy.centre, "%")
    return f"Cells of {cell} over {occupancy.region.words}, {occupancy.points}, swaths' central {centre}"


@metric("regularity.aggregate")
def aggregate(
    survey: Survey, returns: str, classes: Classes, noise: Classes, buffer: float, cell: float, centre: float
) -> Measurement:
    points, region = survey.points(returns, classes, noise), tested_area(survey, buffer)
    occupancy = Occupancy(points, region, footprints(survey), cell, centre, by_swath=False)
    cells = survey.result(occupancy).get(NO_SWATH, Cells())
    tested = cells.tested + round(region.geometry.difference(survey.layout.visited).area / cell**2)
    if tested < FEWEST_CELLS:
        return Measurement.missing(NO_CELLS)
    places = (Place(name="Block", value=100 - share, x=x, y=y) for share, x, y in cells.blocks.rows)
    unknown = "" if survey.swaths.known else "The swaths cannot be told apart, so their edges count too."
    return Measurement(
        value=100 * cells.filled / tested,
        note=sentences(f"{_method(occupancy)}.", unknown),
        places=largest_first(places, reverse=True),
        figures=[Figure(name="cells", value=tested, unit="count")],
    )


@metric("regularity.by_swath")
def by_swath(
    survey: Survey, returns: str, classes: Classes, noise: Classes, buffer: float, cell: float, centre: float
) -> Measurement:
    require_swaths(survey)
    points, region = survey.points(returns, classes, noise), within_data(survey, tested_area(survey, buffer))
    occupancy = Occupancy(points, region, footprints(survey), cell, centre, by_swath=True)
    places, rows = [], []
    for index, cells in sorted(survey.result(occupancy).items()):
        if cells.tested >= FEWEST_CELLS:
            name, share = survey.swaths.all[index].name, 100 * cells.filled / cells.tested
            _, x, y = max(cells.blocks.rows, default=(None, None, None))
            places.append(Place(name=f"Swath {name}", value=share, x=x, y=y))
            rows.append((name, cells.tested, cells.filled, share))
    if not rows:
        return Measurement.missing(NO_CELLS)
    columns = ("Swath", ("Cells", "count"), ("With a point", "count"), ("Share", "%"))
    evidence = [table("Regularity", _method(occupancy), columns, rows)]
    return worst_of(
        places, least=True, note=sentences(f"{_method(occupancy)}.", survey.swaths.note), evidence=evidence
    )
