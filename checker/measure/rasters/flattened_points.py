"""Points on water that were moved onto the flattened surface."""

from dataclasses import dataclass

import numpy as np
import shapely

from ....specs.measurement import Measurement
from ....specs.wording import show
from ..core.blocks import Analysis, Block
from ..core.evidence import count_of, place_at
from ..core.las_classes import WATER
from ..core.memoising import once
from ..core.planes import Planes, moments
from ..core.points import PointFilter
from ..core.regions import Region, areal, polygons_of
from ..core.registry import metric
from ..core.store import units
from ..core.survey import Survey
from .water_bodies import known_water

CELL = 10.0
MIN_POINTS = 12
SMOOTHEST = 0.001
"""Metres from a plane. The best scanners scatter by several times this, even on still water."""
Corners = list[tuple[float, float]]


@dataclass(frozen=True)
class FlatCells(Analysis[Corners]):
    """Finds the cells of water whose points lie on one plane, without a measurement's scatter."""

    points: PointFilter
    water: Region

    def empty(self) -> Corners:
        return []

    def measure(self, block: Block) -> Corners:
        points, clip = block.select(self.points), block.clip(self.water)
        wet = points["classification"] == WATER
        if not clip.empty:
            wet = wet | clip.contains(points.x, points.y)
        grid = block.grid(units(CELL))
        points, cells = grid.locate(points.take(wet))
        if not len(points):
            return []
        west, south, *_ = block.bounds()
        planes = Planes.fit(
            moments(cells, grid.size, points.x - west, points.y - south, points.z - points.z.min())
        )
        smooth = planes.squares <= SMOOTHEST**2 * (planes.count - 3)
        rows, columns = np.nonzero((smooth & (planes.count >= MIN_POINTS)).reshape(grid.shape))
        x, y = grid.position(rows, columns)
        return list(zip(x.tolist(), y.tolist(), strict=True))


@once
def _water(survey: Survey) -> Region:
    return Region(areal(known_water(survey)))


@metric("hydro.flattened_points")
def flattened_points(survey: Survey, noise: tuple[int, ...]) -> Measurement:
    water = _water(survey)
    if water.geometry.is_empty and not survey.count_in_class(WATER):
        return Measurement.missing("No water is outlined or classified. Supply it with --water.")
    corners = survey.result(FlatCells(survey.points(noise=noise), water))
    patches = polygons_of(shapely.union_all([shapely.box(x, y, x + CELL, y + CELL) for x, y in corners]))
    return count_of(
        (place_at(patch, "Flattened points", note=f"Over {show(patch.area, 'm2')}.") for patch in patches),
        note=f"Points on water within {show(SMOOTHEST, 'm')} of a plane, in cells of {show(CELL, 'm')}.",
    )
