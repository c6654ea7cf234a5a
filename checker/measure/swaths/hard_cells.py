"""A plane for each grid cell in which one swath saw nothing but hard surface."""

from dataclasses import dataclass

from ..core.arrays import Floats, Mask, member
from ..core.blocks import Block, Grid
from ..core.las_classes import VEGETATION, WATER
from ..core.memory import once
from ..core.planes import Planes
from ..core.points import PointFilter, Points
from ..core.store import PER_METRE


@dataclass(frozen=True)
class HardCells:
    sums: Floats
    planes: Planes
    """In the metres of `local`."""


def hard_surface(points: Points) -> Mask:
    """Points that may lie on open ground or a roof. Many deliveries class little of it as ground."""
    return points.single & ~member(points["classification"], (*VEGETATION, WATER))


@once
def hard_cells(block: Block, wanted: PointFilter, swath: int, grid: Grid) -> HardCells:
    from ..core import kernels

    points, hard = block.of_swath(wanted, swath), ~grid.holds(_soft(block, wanted, swath)).ravel()
    heights = points.window["z"], _lowest(block), 1 / PER_METRE
    sums = kernels.moments(*points.positions, grid.lattice(points), hard, *heights)
    return HardCells(sums, Planes.fit(sums))


@once
def _soft(block: Block, wanted: PointFilter, swath: int) -> Points:
    points = block.of_swath(wanted, swath)
    return points.take(~hard_surface(block.points).take(points.index))


def local(block: Block, points: Points) -> tuple[Floats, Floats, Floats]:
    """Metres from the block's corner and lowest point. Small numbers keep their precision when squared."""
    return points.ix / PER_METRE, points.iy / PER_METRE, (points["z"] - _lowest(block)) / PER_METRE


@once
def _lowest(block: Block) -> float:
    return float(block.points["z"].min()) if len(block.points) else 0.0
