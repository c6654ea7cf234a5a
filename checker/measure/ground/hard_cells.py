"""A plane for each grid cell in which one swath saw nothing but hard surface."""

from dataclasses import dataclass

import numpy as np

from ..frame.arrays import Floats, Ints, Mask, member
from ..frame.blocks import Block, Grid
from ..frame.memory import once
from ..frame.points import PointFilter, Points
from ..frame.store import PER_METRE
from .las_classes import VEGETATION, WATER
from .planes import Planes, moments


@dataclass(frozen=True)
class HardCells:
    points: Points
    cells: Ints
    sums: Floats
    planes: Planes
    """In the metres of `local`."""


def hard_surface(points: Points) -> Mask:
    """Points that may lie on open ground or a roof. Many deliveries class little of it as ground."""
    return points.single & ~member(points["classification"], (*VEGETATION, WATER))


@once
def hard_cells(block: Block, wanted: PointFilter, swath: int, grid: Grid, overlap_only: bool) -> HardCells:
    points = block.of_swath(wanted, swath)
    clean = ~grid.holds(points.take(~hard_surface(points)))
    if overlap_only:
        clean &= sum(block.held(grid, each).view("u1") for each in block.by_swath(wanted).values()) > 1
    points, cells = grid.locate(points, clean)
    dealt = _dealt(len(cells))
    points, cells = points.take(dealt), cells.take(dealt)
    sums = moments(cells, grid.size, *local(block, points))
    return HardCells(points, cells, sums, Planes.fit(sums))


def _dealt(count: int) -> Ints:
    """An order in which neighbours lie in different cells, so that no sum waits for its own last step."""
    even = count // 4 * 4
    return np.concatenate([np.arange(even).reshape(4, -1).T.ravel(), np.arange(even, count)])


def local(block: Block, points: Points) -> tuple[Floats, Floats, Floats]:
    """Metres from the block's corner and lowest point. Small numbers keep their precision when squared."""
    return points.ix / PER_METRE, points.iy / PER_METRE, (points["z"] - _lowest(block)) / PER_METRE


@once
def _lowest(block: Block) -> float:
    return float(block.points["z"].min()) if len(block.points) else 0.0
