"""Points over area: in the mean, cell by cell, and under canopy."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from ....specs.evidence import EvidenceGrid
from ....specs.measurement import Figure, Measurement, Place
from ....specs.wording import counted, show
from ..core.arrays import Array, Floats
from ..core.blocks import Analysis, Block
from ..core.memory import once
from ..core.points import PointFilter
from ..core.regions import Region, polygons_of
from ..core.registry import metric
from ..core.store import units
from ..core.survey import Survey
from ..core.totals import Spool
from ..findings import place_at
from ..ground.areas import tested_area
from ..maps import Cells, mapped

Classes = tuple[int, ...]
MAP_CELL = 20.0
CANOPY_CELL = 10.0
CELL = np.dtype([("column", "<i4"), ("row", "<i4"), ("count", "<i4"), ("area", "<f8")])


@dataclass(frozen=True)
class CellCounts(Analysis[Iterable[Array]]):
    """The points and the area of each cell, as far as it lies in the region."""

    points: PointFilter
    region: Region
    cell: float

    @property
    def halo(self) -> float:
        return 0 if MAP_CELL % self.cell == 0 else self.cell

    def empty(self) -> list[Array]:
        return []

    def total(self) -> Spool:
        return Spool(CELL)

    def measure(self, block: Block) -> list[Array]:
        grid = block.grid(units(self.cell))
        rows, columns = np.divmod(np.arange(grid.size), max(1, grid.shape[1]))
        cells = np.empty(grid.size, CELL)
        cells["column"], cells["row"] = columns + grid.first[0], rows + grid.first[1]
        cells["area"] = block.clip(self.region).areas(*grid.position(rows, columns), grid.side)
        cells["count"] = grid.tally(block.inside(block.select(self.points), self.region)).ravel()
        return [cells[cells["area"] > 0]]


def _densities(cells: Array) -> Floats:
    return cells["count"] / cells["area"]


@dataclass(frozen=True)
class DensityGrid:
    survey: Survey
    counts: CellCounts
    chunks: Iterable[Array]

    @cached_property
    def points(self) -> int:
        return sum(int(cells["count"].sum()) for cells in self.chunks)

    @property
    def mean(self) -> float:
        return self.points / self.counts.region.area

    @property
    def method(self) -> str:
        return f"{str(self.counts.points).capitalize()} over {self.counts.region.words}"

    def _at_least(self, share: float) -> Iterator[Array]:
        """A sliver of a cell holds too few points to say anything alone."""
        return (cells[cells["area"] >= share * self.counts.cell**2] for cells in self.chunks)

    @cached_property
    def evidence(self) -> EvidenceGrid:
        def shown() -> Iterator[Cells]:
            return ((cells["column"], cells["row"], _densities(cells)) for cells in self._at_least(0.02))

        return mapped(self.survey, shown, "Density", self.method, "points/m2", self.counts.cell)

    def thin_places(self, density: float, most: int = 100) -> list[Place]:
        far = polygons_of(self.counts.region.geometry.difference(self.survey.layout.visited))
        places = [place_at(part, "No data", note=f"{show(part.area, 'm2')}.") for part in far]
        thinnest = np.empty(0, CELL)
        for cells in self._at_least(0.25):
            thinnest = np.concatenate([thinnest, cells[_densities(cells) < density]])
            thinnest = thinnest[np.argsort(_densities(thinnest), kind="stable")[:most]]
        for cell, found in zip(thinnest, _densities(thinnest).tolist(), strict=True):
            x, y = ((cell[axis] + 0.5) * self.counts.cell for axis in ("column", "row"))
            note = f"{show(found, 'points/m2')}."
            places.append(place_at(shapely.Point(x, y), "Cell", note=note))
        return places

    def judged(self, value: float, places: list[Place], *figures: Figure) -> Measurement:
        totals = [
            Figure(name="points", value=self.points, unit="count"),
            Figure(name="area", value=self.counts.region.area, unit="m2"),
        ]
        note = f"{self.method}."
        return Measurement(
            value=value, note=note, places=places, figures=[*figures, *totals], evidence=[self.evidence]
        )


@once
def density_grid(survey: Survey, points: PointFilter, region: Region, cell: float) -> DensityGrid:
    counts = CellCounts(points, region, cell)
    return DensityGrid(survey, counts, survey.result(counts))


@metric("density.mean")
def mean(survey: Survey, returns: str, classes: Classes, noise: Classes, buffer: float) -> Measurement:
    grid = density_grid(survey, survey.points(returns, classes, noise), tested_area(survey, buffer), MAP_CELL)
    return grid.judged(grid.mean, grid.thin_places(grid.mean, most=10))


@metric("density.spacing")
def spacing(survey: Survey, returns: str, classes: Classes, noise: Classes, buffer: float) -> Measurement:
    grid = density_grid(survey, survey.points(returns, classes, noise), tested_area(survey, buffer), MAP_CELL)
    if not grid.mean:
        return Measurement.missing(
            f"There are no {grid.counts.points} to space. Supply points that have them."
        )
    return grid.judged(1 / math.sqrt(grid.mean), grid.thin_places(grid.mean, most=10))


@metric("density.cell_share")
def cell_share(
    survey: Survey, returns: str, classes: Classes, noise: Classes, buffer: float, cell: float, density: float
) -> Measurement:
    region = tested_area(survey, buffer)
    grid = density_grid(survey, survey.points(returns, classes, noise), region, cell)
    # Each cell weighs by its area, so that slivers along the edge cannot decide the share.
    reaching, below = 0.0, 0
    for cells in grid.chunks:
        reached = _densities(cells) >= density * (1 - 1e-9)
        reaching, below = reaching + float(cells["area"][reached].sum()), below + int((~reached).sum())
    share = min(100.0, 100 * reaching / region.area)
    figures = (
        Figure(name="density to reach", value=density, unit="points/m2"),
        Figure(name="cells below it", value=below, unit="count"),
    )
    return grid.judged(share, grid.thin_places(density), *figures)


@dataclass
class CanopyTally:
    cells: int = 0
    ground_points: int = 0


@dataclass(frozen=True)
class UnderCanopy(Analysis[CanopyTally]):
    pulses: PointFilter
    ground: PointFilter
    region: Region

    def empty(self) -> CanopyTally:
        return CanopyTally()

    def measure(self, block: Block) -> CanopyTally:
        if block.clip(self.region).empty:
            return CanopyTally()
        grid, pulses = block.grid(units(CANOPY_CELL)), block.select(self.pulses)
        canopy = 2 * grid.tally(pulses.take(pulses["number_of_returns"] > 1)) > grid.tally(pulses)
        canopy &= grid.wholly_in(block.clip(self.region))
        ground = grid.tally(block.select(self.ground))
        return CanopyTally(int(canopy.sum()), int(ground[canopy].sum()))


@metric("density.under_canopy")
def under_canopy(survey: Survey, classes: Classes, noise: Classes, buffer: float) -> Measurement:
    ground = survey.points("all", classes, noise)
    tally = survey.result(
        UnderCanopy(survey.points("first", noise=noise), ground, tested_area(survey, buffer))
    )
    if not tally.cells:
        return Measurement.not_applicable("No ground lies under a canopy.")
    note = f"In {counted(tally.cells, 'cell')} of {CANOPY_CELL:g} m where most pulses give several returns."
    return Measurement(value=tally.ground_points / (tally.cells * CANOPY_CELL**2), note=note)
