"""Height differences of each pair of swaths, in cells of open ground that both cover.

A cell is chosen by each swath's own points, never by how far the two differ.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import combinations

import numpy as np

from ..core.arrays import Array, Floats, Groups, Ints, Mask
from ..core.blocks import Analysis, Block, Grid
from ..core.planes import Planes
from ..core.points import PointFilter
from ..core.regions import Region
from ..core.store import units
from ..core.totals import Spool, Worst
from .hard_cells import HardCells, hard_cells

FEWEST_POINTS = 4
LEAST_SPREAD = 0.12
"""Of a cell's side; evenly spread points have 0.29. Less, and they lie too near one line."""
FEWEST_NEIGHBOURS = 4
"""Of a cell's eight that are open too. A flat crown or a lorry's roof stands alone."""
MAP_CELL = 10.0
MAPPED = np.dtype([("column", "<i4"), ("row", "<i4"), ("value", "<f4")])
Pair = tuple[int, int]


@dataclass
class Differences:
    count: int = 0
    total: float = 0.0
    squares: float = 0.0
    joint_squares: float = 0.0
    """Of both swaths' points from their common plane."""
    points: int = 0
    largest: Worst = field(default_factory=Worst)
    """Size, x and y of each block's largest difference."""


@dataclass
class Overlaps:
    pairs: dict[tuple[Pair, bool], Differences] = field(default_factory=dict)
    """By pair, and by whether the cells lie in the user's test areas."""
    mapped: Iterable[Array] = field(default_factory=list)
    """The mean difference in each map cell, of the pair that differs most there."""


@dataclass(frozen=True)
class _Fit:
    sums: Floats
    open: Mask
    usable: Mask


@dataclass(frozen=True)
class OpenCells(Analysis[Overlaps]):
    points: PointFilter
    region: Region
    cell: float
    slope: float
    roughness: tuple[float, ...]
    """For each swath, the largest deviation of its points from their plane in an open cell."""
    given: Region | None

    @property
    def halo(self) -> float:
        return 2 * self.cell

    def empty(self) -> Overlaps:
        return Overlaps()

    def total(self) -> Overlaps:
        return Overlaps(mapped=Spool(MAPPED))

    def measure(self, block: Block) -> Overlaps:
        if block.clip(self.region).empty and not self.given:
            return Overlaps()
        if len(swaths := block.by_swath(self.points)) < 2:
            return Overlaps()
        grid = block.grid(units(self.cell), margin=1)
        fits = {
            i: self._fit(grid, hard_cells(block, self.points, i, grid), self.roughness[i]) for i in swaths
        }
        owned = np.pad(np.ones(grid.shape, bool)[grid.owned], grid.margin)
        tested = owned & grid.wholly_in(block.clip(self.region))
        given = owned & grid.wholly_in(block.clip(self.given)) if self.given else np.zeros_like(owned)
        found, maps = {}, [np.empty(0, MAPPED)]
        for a, b in combinations(fits, 2):
            both = fits[a].open & fits[b].open
            choices = {
                False: tested & both & (_in_three_by_three(both) > FEWEST_NEIGHBOURS),
                True: given & fits[a].usable & fits[b].usable,
            }
            for by_user, chosen in choices.items():
                if chosen.any():
                    found[(a, b), by_user], shown = _compare(
                        grid, np.flatnonzero(chosen), fits[a].sums, fits[b].sums
                    )
                    maps.append(shown)
        cells = np.concatenate(maps)
        cells = cells[np.argsort(-np.abs(cells["value"]), kind="stable")]
        return Overlaps(found, [cells[np.unique(cells["column"] + 1j * cells["row"], return_index=True)[1]]])

    def _fit(self, grid: Grid, hard: HardCells, roughness: float) -> _Fit:
        planes = hard.planes
        usable = (planes.count >= FEWEST_POINTS) & (planes.spread >= LEAST_SPREAD * grid.side)
        level = usable & (planes.slope < self.slope) & (planes.deviation <= roughness)
        return _Fit(hard.sums, level.reshape(grid.shape), usable.reshape(grid.shape))


def _in_three_by_three(cells: Mask) -> Ints:
    padded = np.pad(cells, 1).view(np.uint8)
    rows = padded[:-2] + padded[1:-1] + padded[2:]
    return rows[:, :-2] + rows[:, 1:-1] + rows[:, 2:]


def _compare(grid: Grid, cells: Ints, first_sums: Floats, second_sums: Floats) -> tuple[Differences, Array]:
    sums = first_sums.take(cells, axis=0), second_sums.take(cells, axis=0)
    first, second, joint = map(Planes.fit, (*sums, np.add(*sums)))
    # Both planes are read at one spot, so that slope cannot pose as a difference.
    differences = second.height(*joint.centre[:2]) - first.height(*joint.centre[:2])
    rows, columns = np.divmod(cells, grid.shape[1])
    x, y = grid.position(rows + 0.5, columns + 0.5)
    largest = int(np.argmax(np.abs(differences).round(7)))
    # By the corner, as blocks own cells, so that no two blocks map the same square.
    west, south = grid.position(rows + 0.001, columns + 0.001)
    squares = Groups(np.floor(west / MAP_CELL) + 1j * np.floor(south / MAP_CELL))
    shown = np.empty(len(squares.keys), MAPPED)
    shown["column"], shown["row"] = squares.keys.real, squares.keys.imag
    shown["value"] = squares.sum(differences) / squares.counts
    found = Differences(
        count=len(cells),
        total=float(differences.sum()),
        squares=float(differences @ differences),
        joint_squares=float(joint.squares.sum()),
        points=int(joint.count.sum()),
        largest=Worst([(abs(float(differences[largest])), float(x[largest]), float(y[largest]))]),
    )
    return found, shown
