"""Height differences of each pair of swaths, in cells of open ground that both cover.

A cell is chosen by each swath's own points, never by how far the two differ.
"""

from dataclasses import dataclass, field
from itertools import combinations

import numpy as np
from scipy import ndimage

from ..frame.arrays import Array, Floats, Groups, Ints, Mask
from ..frame.blocks import Analysis, Block, Grid
from ..frame.points import PointFilter, Points
from ..frame.regions import Region
from ..frame.store import PER_METRE, units
from .planes import Planes, hard_surface, moments

FEWEST_POINTS = 4
LEAST_SPREAD = 0.12
"""Of a cell's side; evenly spread points have 0.29. Less, and they lie too near one line."""
FEWEST_NEIGHBOURS = 4
"""Of a cell's eight that are open too. A flat crown or a lorry's roof stands alone."""
MAP_CELL = 10.0
Pair = tuple[int, int]


@dataclass
class Differences:
    count: int = 0
    total: float = 0.0
    squares: float = 0.0
    joint_squares: float = 0.0
    """Of both swaths' points from their common plane."""
    points: int = 0
    largest: list[tuple[float, float, float]] = field(default_factory=list)
    """Size, x and y of each block's largest difference."""
    mapped: list[Array] = field(default_factory=list)
    """Column, row and mean difference of each map cell."""


@dataclass(frozen=True)
class _Fit:
    sums: Floats
    open: Mask
    usable: Mask


@dataclass(frozen=True)
class OpenCells(Analysis[dict[tuple[Pair, bool], Differences]]):
    """By pair, and by whether the cells lie in the user's test areas."""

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

    def empty(self) -> dict[tuple[Pair, bool], Differences]:
        return {}

    def measure(self, block: Block) -> dict[tuple[Pair, bool], Differences]:
        swaths = block.select(self.points, across_swaths=False).by_swath()
        if len(swaths) < 2:
            return {}
        grid = block.grid(units(self.cell), margin=1)
        located = {index: grid.locate(points) for index, points in swaths}
        shared = np.sum([grid.occupied(cells) for _, cells in located.values()], axis=0) > 1
        lowest = min(int(points["z"].min()) for _, points in swaths)
        fits = {i: self._fit(grid, *located[i], shared, lowest, self.roughness[i]) for i in located}
        owned = np.pad(np.ones(grid.shape, bool)[grid.owned], grid.margin)
        tested = owned & grid.wholly_in(block.clip(self.region))
        given = owned & grid.wholly_in(block.clip(self.given)) if self.given else np.zeros_like(owned)
        found = {}
        for a, b in combinations(fits, 2):
            both = fits[a].open & fits[b].open
            company = ndimage.convolve(both.astype(np.uint8), np.ones((3, 3), np.uint8), mode="constant")
            choices = {
                False: tested & both & (company > FEWEST_NEIGHBOURS),
                True: given & fits[a].usable & fits[b].usable,
            }
            for by_user, chosen in choices.items():
                if chosen.any():
                    found[(a, b), by_user] = _compare(
                        grid, np.flatnonzero(chosen), fits[a].sums, fits[b].sums
                    )
        return found

    def _fit(
        self, grid: Grid, points: Points, cells: Ints, shared: Mask, lowest: int, roughness: float
    ) -> _Fit:
        clean = (shared & ~grid.occupied(cells[~hard_surface(points)])).ravel()[cells]
        points, cells = points.take(clean), cells[clean]
        x, y = (offset % grid.step / PER_METRE for offset in grid.offsets(points))
        sums = moments(cells, grid.size, x, y, (points["z"] - lowest) / PER_METRE)
        planes = Planes.fit(sums)
        usable = (planes.count >= FEWEST_POINTS) & (planes.spread >= LEAST_SPREAD * grid.side)
        level = usable & (planes.slope < self.slope) & (planes.deviation <= roughness)
        return _Fit(sums, level.reshape(grid.shape), usable.reshape(grid.shape))


def _compare(grid: Grid, cells: Ints, first_sums: Floats, second_sums: Floats) -> Differences:
    first, second = Planes.fit(first_sums[:, cells]), Planes.fit(second_sums[:, cells])
    joint = Planes.fit(first_sums[:, cells] + second_sums[:, cells])
    # Both planes are read at one spot, so that slope cannot pose as a difference.
    differences = second.height(*joint.centre[:2]) - first.height(*joint.centre[:2])
    rows, columns = np.divmod(cells, grid.shape[1])
    x, y = grid.position(rows + 0.5, columns + 0.5)
    largest = int(np.argmax(np.abs(differences).round(7)))
    squares = Groups(np.floor(x / MAP_CELL) + 1j * np.floor(y / MAP_CELL))
    return Differences(
        count=len(cells),
        total=float(differences.sum()),
        squares=float(differences @ differences),
        joint_squares=float(joint.squares.sum()),
        points=int(joint.count.sum()),
        largest=[(abs(float(differences[largest])), float(x[largest]), float(y[largest]))],
        mapped=[
            np.column_stack([squares.keys.real, squares.keys.imag, squares.sum(differences) / squares.counts])
        ],
    )
