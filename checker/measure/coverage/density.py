"""Points over area: in the mean, cell by cell, and under canopy."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from ....specs.evidence import EvidenceGrid
from ....specs.evidence_ids import EvidenceId, FigureId
from ....specs.measurement import Figure, Measurement, Place
from ....specs.wording import counted, show
from ..core.arrays import Array, Floats, Mask
from ..core.blocks import Analysis, Block, Grid
from ..core.evidence import place_at
from ..core.evidence_grids import Cells, mapped
from ..core.memoising import once
from ..core.points import PointFilter
from ..core.regions import Region, polygons_of
from ..core.registry import metric
from ..core.store import units
from ..core.survey import Survey
from ..core.totals import Spool
from ..screens.near_duplicates import copies_in, unless_padded
from .data_outline import measured_points
from .exclusions import DOUBTFUL_GROUND, SetAside, set_aside
from .tested_area import tested_area

Classes = tuple[int, ...]
MAP_CELL = 20.0
CANOPY_CELL = 10.0
CELL = np.dtype(
    [
        *((name, "<i4") for name in ("column", "row", "count", "doubtful_count")),
        *((name, "<f8") for name in ("area", "doubtful_area", "acceptable_area")),
    ]
)
"""Acceptable voids are not in `count` and `area`. Ground under review is, and is given apart too."""


@dataclass(frozen=True)
class CellCounts(Analysis[Iterable[Array]]):
    """The points and the area of each cell, as far as it lies in the region."""

    points: PointFilter
    region: Region
    cell: float
    aside: SetAside

    @property
    def halo(self) -> float:
        return max(self.aside.halo, 0 if MAP_CELL % self.cell == 0 else self.cell)

    def empty(self) -> list[Array]:
        return []

    def total(self) -> Spool:
        return Spool(CELL)

    def measure(self, block: Block) -> list[Array]:
        if block.clip(self.region).empty:
            return []
        grid = block.grid(units(self.cell))
        rows, columns = np.divmod(np.arange(grid.size), max(1, grid.shape[1]))
        cells = np.empty(grid.size, CELL)
        cells["column"], cells["row"] = columns + grid.first[0], rows + grid.first[1]
        area = block.clip(self.region).areas(*grid.position(rows, columns), grid.side)
        acceptable, doubtful = self.aside.areas(block, grid, self.region)
        cells["acceptable_area"] = np.minimum(area, acceptable)
        cells["area"] = area - cells["acceptable_area"]
        cells["doubtful_area"] = np.minimum(cells["area"], doubtful)
        points = block.inside(block.select(self.points), self.region)
        points, under_review = self.aside.split(block, points)
        cells["count"] = block.counted(grid, points).ravel()
        cells["doubtful_count"] = grid.tally(under_review).ravel()
        return [cells[area > 0]]


def _densities(cells: Array) -> Floats:
    return cells["count"] / np.maximum(cells["area"], 1e-9)


def _without_doubtful(cells: Array) -> Array:
    sure = cells.copy()
    sure["count"] -= cells["doubtful_count"]
    sure["area"] -= cells["doubtful_area"]
    return sure


@dataclass(frozen=True)
class DensityGrid:
    survey: Survey
    counts: CellCounts
    chunks: Iterable[Array]

    def total(self, field: str) -> float:
        return sum(float(cells[field].sum()) for cells in self.chunks)

    @cached_property
    def points(self) -> int:
        return round(self.total("count"))

    @cached_property
    def area(self) -> float:
        return max(1e-9, self.counts.region.area - self.total("acceptable_area"))

    @cached_property
    def sure_area(self) -> float:
        """Without the ground under review."""
        far = self.counts.aside.far_water(self.survey, self.counts.region)
        return max(0.0, self.area - self.total("doubtful_area") - far)

    @property
    def mean(self) -> float:
        return self.points / self.area

    @cached_property
    def sure_mean(self) -> float | None:
        return (self.points - self.total("doubtful_count")) / self.sure_area if self.sure_area >= 1 else None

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

        return mapped(
            self.survey, shown, "Density", self.method, "points/m2", self.counts.cell, EvidenceId.DENSITY
        )

    def thin_places(self, density: float, most: int = 100) -> list[Place]:
        far = polygons_of(self.counts.region.geometry.difference(self.survey.block_index.visited))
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

    def without_copies(self, found: Measurement, value_of: Callable[[float], float]) -> Measurement:
        """Displaced copies earn no pass: their places carry the value that the mean gives without them."""
        patches = copies_in(self.survey, self.counts.region)
        left = max(1.0, self.points - sum(patch.value or 0 for patch in patches))
        value = value_of(left / self.area)
        suspects = [patch.place.model_copy(update={"value": value}) for patch in patches]
        return found.model_copy(update={"suspects": suspects})

    def judged(
        self, value: float, sure_value: float | None, places: list[Place], *figures: Figure
    ) -> Measurement:
        totals = [
            Figure(name="points", value=self.points, unit="count"),
            Figure(name="area", value=self.area, unit="m2"),
            Figure(name="acceptable voids", value=self.total("acceptable_area"), unit="m2"),
        ]
        return Measurement(
            value=value,
            note=f"{self.method}.",
            doubts_fail=DOUBTFUL_GROUND if self.sure_area < self.area else "",
            sure_value=sure_value,
            places=places,
            figures=[*figures, *totals],
            evidence=[self.evidence],
        )


@once
def density_grid(
    survey: Survey, points: PointFilter, buffer: float, cell: float, aside: SetAside
) -> DensityGrid:
    counts = CellCounts(points, tested_area(survey, buffer), cell, aside)
    return DensityGrid(survey, counts, survey.result(counts))


def _grid(
    survey: Survey,
    returns: str,
    classes: Classes,
    noise: Classes,
    buffer: float,
    void_area: float | None,
    accepts: tuple[str, ...],
    cell: float = MAP_CELL,
) -> DensityGrid:
    aside = set_aside(survey, noise, buffer, void_area, accepts)
    return density_grid(survey, measured_points(survey, returns, classes, noise), buffer, cell, aside)


@metric("density.mean")
def mean(survey: Survey, **arguments: Any) -> Measurement:
    grid = _grid(survey, **arguments)
    found = grid.judged(grid.mean, grid.sure_mean, grid.thin_places(grid.mean, most=10))
    return grid.without_copies(found, lambda density: density)


@metric("density.spacing")
def spacing(survey: Survey, **arguments: Any) -> Measurement:
    grid = _grid(survey, **arguments)
    if not grid.mean:
        return Measurement.missing(
            f"There are no {grid.counts.points} to space. Supply points that have them."
        )
    sure = 1 / math.sqrt(grid.sure_mean) if grid.sure_mean else None
    found = grid.judged(1 / math.sqrt(grid.mean), sure, grid.thin_places(grid.mean, most=10))
    return grid.without_copies(found, lambda density: 1 / math.sqrt(density))


@metric("density.cell_share")
def cell_share(survey: Survey, density: float, **arguments: Any) -> Measurement:
    grid = _grid(survey, **arguments)
    reaching, below = _reaching(grid.chunks, density)
    surely_reaching, _ = _reaching(map(_without_doubtful, grid.chunks), density)
    figures = (
        Figure(id=FigureId.DENSITY_TO_REACH, name="density to reach", value=density, unit="points/m2"),
        Figure(name="cells below it", value=below, unit="count"),
    )
    share = min(100.0, 100 * reaching / grid.area)
    sure = min(100.0, 100 * surely_reaching / grid.sure_area) if grid.sure_area >= 1 else None
    found = grid.judged(share, sure, grid.thin_places(density), *figures)
    return unless_padded(survey, grid.counts.region, found)


def _reaching(chunks: Iterable[Array], density: float) -> tuple[float, int]:
    """The area of the cells that reach the density, and the number of the others.

    Each cell weighs by its area, so that slivers along the edge cannot decide the share.
    """
    area, below = 0.0, 0
    for cells in chunks:
        reached = _densities(cells) >= density * (1 - 1e-9)
        area += float(cells["area"][reached].sum())
        below += int((~reached & (cells["area"] > 0)).sum())
    return area, below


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
        grid = block.grid(units(CANOPY_CELL))
        canopy = _canopy(block, grid, self.pulses) & grid.wholly_in(block.clip(self.region))
        if not canopy.any():
            return CanopyTally()
        ground = block.counted(grid, block.select(self.ground))
        return CanopyTally(int(canopy.sum()), int(ground[canopy].sum()))


@once
def _canopy(block: Block, grid: Grid, wanted: PointFilter) -> Mask:
    """Cells in which most pulses give several returns."""
    pulses = block.own(block.select(wanted))
    split = pulses.among(block.points["number_of_returns"] > 1)
    return 2 * grid.tally(split) > grid.tally(pulses) if len(split) else np.zeros(grid.shape, bool)


@metric("density.under_canopy")
def under_canopy(survey: Survey, classes: Classes, noise: Classes, buffer: float) -> Measurement:
    ground = measured_points(survey, "all", classes, noise)
    tally = survey.result(
        UnderCanopy(survey.points("first", noise=noise), ground, tested_area(survey, buffer))
    )
    if not tally.cells:
        return Measurement.not_applicable("No ground lies under a canopy.")
    note = f"In {counted(tally.cells, 'cell')} of {CANOPY_CELL:g} m where most pulses give several returns."
    return Measurement(value=tally.ground_points / (tally.cells * CANOPY_CELL**2), note=note)
