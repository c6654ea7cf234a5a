"""The ground that density and regularity leave out: acceptable voids, and gaps that another swath fills.

Voids under review, and water that is only suggested, stay in. Each value is also worked out without
them, so that a miss which they alone cause is left to a person too.
"""

from dataclasses import dataclass

import numpy as np

from ..core.arrays import Floats, Mask
from ..core.blocks import Block, Grid
from ..core.connected_cells import grown, opened
from ..core.memoising import once
from ..core.points import Points
from ..core.regions import Region, areal
from ..core.survey import Survey
from .void_causes import VoidCause, accepted
from .void_cells import CELLS
from .void_search import VoidLayer, VoidSearch, void_search, voids_in
from .water import water_mask

DOUBTFUL_GROUND = "It is met without the voids or the water that are under review, so it depends on those."
REFILL_CELLS = 3
"""A narrower gap in one swath is the uneven pattern that the tests are about, whatever else covers it."""


@dataclass(frozen=True)
class VoidCells:
    grid: Grid
    acceptable: Mask
    doubtful: Mask

    def at(self, x: Floats, y: Floats) -> tuple[Mask, Mask]:
        """A spot beyond the grid takes a cell of the margin, where there are none."""
        rows, columns = (
            (np.floor(values / self.grid.side).astype(np.intp) - first).clip(0, length - 1)
            for values, first, length in zip((y, x), self.grid.first[::-1], self.grid.shape, strict=True)
        )
        return self.acceptable[rows, columns], self.doubtful[rows, columns]


def void_cells_of(layers: list[VoidLayer], accepts: int) -> VoidCells | None:
    """None where the rule accepts none of them, surely or not."""
    layers = [layer for layer in layers if (layer.causes & accepts).any()]
    if not layers:
        return None
    causes = sum(np.append(0, layer.causes).astype(np.uint8)[layer.labels] for layer in layers)
    admitted, sure = (np.asarray(causes) & bits != 0 for bits in (accepts, int(VoidCause.SURE)))
    return VoidCells(layers[0].grid, admitted & sure, admitted & ~sure)


@once
def _void_cells(block: Block, search: VoidSearch, accepts: int) -> VoidCells | None:
    return void_cells_of(voids_in(block, search), accepts)


@dataclass(frozen=True)
class SetAside:
    search: VoidSearch | None
    """None where the rule gives voids no size."""
    accepts: int
    water: Region
    """What may be water, and is not surely so."""

    @property
    def halo(self) -> float:
        return self.search.halo if self.search else 0.0

    def _voids(self, block: Block) -> VoidCells | None:
        return _void_cells(block, self.search, self.accepts) if self.search else None

    def at(self, block: Block, x: Floats, y: Floats) -> tuple[Mask, Mask]:
        """Which spots lie in an acceptable void, and which on ground under review."""
        return self._with_water(block, self._voids(block), x, y)

    def beside(self, block: Block, x: Floats, y: Floats) -> tuple[Mask, Mask]:
        """The same for the points that bound a void."""
        if voids := self._voids(block):
            voids = VoidCells(
                voids.grid, grown(voids.acceptable, CELLS // 2), grown(voids.doubtful, CELLS // 2)
            )
        return self._with_water(block, voids, x, y)

    def _with_water(self, block: Block, voids: VoidCells | None, x: Floats, y: Floats) -> tuple[Mask, Mask]:
        wet = block.clip(self.water).contains(x, y)
        acceptable, doubtful = voids.at(x, y) if voids else (np.zeros_like(wet), wet)
        return acceptable, (doubtful | wet) & ~acceptable

    def split(self, block: Block, points: Points) -> tuple[Points, Points]:
        """The points outside acceptable voids, and those of them on ground under review."""
        if not self._voids(block) and block.clip(self.water).empty:
            return points, points.take(np.zeros(0, np.intp))
        acceptable, doubtful = self.at(block, points.x, points.y)
        return points.take(~acceptable), points.take(doubtful)

    def areas(self, block: Block, grid: Grid, region: Region) -> tuple[Floats, Floats]:
        """How much of each cell's part in the region is acceptable voids, and how much is under review."""
        acceptable, doubtful = np.zeros((2, grid.size))
        water = block.clip(self.water)
        if not water.empty:
            wet = Region(areal(water.geometry.intersection(block.clip(region).geometry)))
            rows, columns = np.divmod(np.arange(grid.size), max(1, grid.shape[1]))
            doubtful += block.clip(wet).areas(*grid.position(rows, columns), grid.side)
        if voids := self._voids(block):
            for areas, cells in ((acceptable, voids.acceptable), (doubtful, voids.doubtful)):
                x, y = voids.grid.position(*(index + 0.5 for index in np.nonzero(cells)))
                counted = block.clip(region).contains(x, y) & ~water.contains(x, y)
                areas += _count(grid, x[counted], y[counted]) * voids.grid.side**2
        return acceptable, doubtful

    def far_water(self, survey: Survey, region: Region) -> float:
        """The area under review that no block visits."""
        return float((region.geometry - survey.block_index.visited).intersection(self.water.geometry).area)

    def refilled(self, unheld: Mask, held_by_any: Mask) -> Mask:
        """Of the cells that a swath should hold and does not, those in a gap that another swath fills."""
        if not self.accepts & VoidCause.FILLED:
            return np.zeros_like(unheld)
        return opened(unheld, REFILL_CELLS) & held_by_any


def _count(grid: Grid, x: Floats, y: Floats) -> Floats:
    columns, rows = (
        (values // grid.side).astype(np.intp) - first
        for values, first in zip((x, y), grid.first, strict=True)
    )
    on_grid = (rows >= 0) & (rows < grid.shape[0]) & (columns >= 0) & (columns < grid.shape[1])
    return grid.count((rows * grid.shape[1] + columns)[on_grid]).ravel()


@once
def doubtful_water(survey: Survey) -> Region:
    mask = water_mask(survey)
    return Region(areal(mask.possible.difference(mask.certain)))


def set_aside(
    survey: Survey, noise: tuple[int, ...], buffer: float, void_area: float | None, accepts: tuple[str, ...]
) -> SetAside:
    searched = void_area and survey.numbers_returns
    search = void_search(survey, "first", noise, buffer, void_area or 0) if searched else None
    return SetAside(search, int(accepted(accepts)), doubtful_water(survey))
