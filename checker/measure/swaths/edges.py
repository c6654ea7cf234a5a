"""How far each swath reaches to the left and right, at stations along its line."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from ..core.arrays import Array, Floats, Groups, Mask
from ..core.blocks import Analysis, Block, Grid
from ..core.flightlines import Swaths
from ..core.las_classes import WATER
from ..core.points import PointFilter, Points
from ..core.store import PER_METRE, units
from ..core.swath import Swath

STATION = 10.0
LEFT, RIGHT = 0, 1
OUTWARD = np.array([[-1.0], [1.0]])


@dataclass
class EdgeStations:
    """Rows of: station, points, and the reach left and right of all points, of water, and at empty ground."""

    parts: list[Array]

    def __iadd__(self, other: Self) -> Self:
        self.parts += other.parts
        if len(self.parts) > 100:
            self.parts = [self.joined()]
        return self

    def joined(self) -> Array:
        """One row for each station."""
        rows = np.concatenate(self.parts)
        groups = Groups(rows[:, 0].astype(np.int64))
        return np.column_stack([groups.keys, groups.sum(rows[:, 1]), *map(groups.max, rows[:, 2:].T)])


def probe_cell(swaths: Swaths) -> float:
    """A cell that one swath never leaves empty by chance. A power of two, so that it seldom changes."""
    area = sum(swath.length * swath.width for swath in swaths.all)
    spacing = math.sqrt(area / max(1, sum(swath.count for swath in swaths.all)))
    return 2.0 ** math.ceil(math.log2(min(max(3 * spacing, 2), 16)))


@dataclass(frozen=True)
class Edges(Analysis[dict[int, EdgeStations]]):
    """By swath."""

    points: PointFilter
    cell: float

    @property
    def halo(self) -> float:
        return STATION + 3 * self.cell

    def empty(self) -> dict[int, EdgeStations]:
        return {}

    def measure(self, block: Block) -> dict[int, EdgeStations]:
        from ..core import kernels

        edges, (west, south, east, north) = {}, block.bounds()
        grid = block.grid(units(self.cell), margin=int(self.halo / self.cell))
        every = block.select(self.points, across_swaths=False)
        water = block.points["classification"] == WATER
        land = grid.holds(every.among(~water))
        for index, points in block.by_swath(self.points).items():
            swath, mine = block.swaths.all[index], block.own(points)
            along, _ = swath.track(np.array([[west], [east]]), np.array([south, north]))
            stations = np.arange(along.min() // STATION - 1, along.max() // STATION + 2)
            reach, wet = (
                kernels.reach(*each.positions, track_of(swath, mine), int(stations[0]), len(stations))
                for each in (mine, mine.among(water))
            )
            if len(mine):
                rows = np.column_stack([stations, reach, wet[:, 1:]])[reach[:, 0] > 0]
                blind = _empty_beyond(swath, rows[:, 0], rows[:, 2:4].T, grid, land)
                edges[index] = EdgeStations(
                    [np.column_stack([rows, np.where(blind.T, rows[:, 2:4], -np.inf)])]
                )
        return edges


def _empty_beyond(swath: Swath, stations: Floats, reach: Floats, grid: Grid, land: Mask) -> Mask:
    along = (stations + np.array([0.2, 0.5, 0.8])[:, None, None]) * STATION
    x, y = swath.ground(along, OUTWARD * (reach + 1.5 * grid.side))
    columns = (x // grid.side - grid.first[0]).clip(0, grid.shape[1] - 1).astype(int)
    rows = (y // grid.side - grid.first[1]).clip(0, grid.shape[0] - 1).astype(int)
    return land[rows, columns].sum(axis=0) < 2


def track_of(swath: Swath, points: Points) -> tuple[float, float, float, float, float]:
    along, across = swath.track(*np.divide(points.origin, PER_METRE))
    sin, cos = swath.track(*np.array([1 / PER_METRE, 0]))
    return float(along), float(across), float(sin), float(cos), STATION
