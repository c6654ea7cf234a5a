"""Which of the user's test areas can show relative accuracy at all."""

from dataclasses import dataclass

import numpy as np
import shapely

from ....specs.measurement import Measurement
from ....specs.wording import counted, show
from ..core.arrays import Floats
from ..core.blocks import Analysis, Block
from ..core.evidence import place_at
from ..core.planes import Planes, moments
from ..core.points import PointFilter
from ..core.regions import polygons_of
from ..core.registry import metric
from ..core.survey import Survey, missing
from ..coverage.data_outline import measured_points

NO_TEST_AREAS = "No test areas were given. Supply polygons of hard, flat ground with --test-areas."
MIN_POINTS = 20
"""Single returns of one swath."""
MAX_SPLIT = 0.05
"""The share of the points that may come from pulses with several returns."""
STEEPEST = 10.0
ROUGHEST = 0.25
"""Metres from a plane. Far above any limit on noise, so that a noisy swath keeps its areas."""
Sums = dict[tuple[int, int], Floats]
"""By area and swath: the moments of the single returns, and then the number of all points."""


@dataclass(frozen=True)
class AreaPlanes(Analysis[Sums]):
    """Sums the moments of a plane through each swath's single returns in each test area."""

    points: PointFilter
    areas: tuple[shapely.Polygon, ...]

    def empty(self) -> Sums:
        return {}

    def measure(self, block: Block) -> Sums:
        sums: Sums = {}
        for number in np.flatnonzero(shapely.intersects(shapely.box(*block.bounds()), self.areas)).tolist():
            area, points = self.areas[number], block.select(self.points, across_swaths=False)
            west, south, east, north = area.bounds
            x, y = points.x, points.y
            near = points.take(block.near(points) & (x >= west) & (x <= east) & (y >= south) & (y <= north))
            for swath, own in near.take(shapely.contains_xy(area, near.x, near.y)).by_swath():
                single = own.take(own.single)
                local = single.x - west, single.y - south, single.z
                sums[number, swath] = np.append(moments(np.zeros(len(single), int), 1, *local), len(own))
        return sums


@metric("test_areas.count")
def usable_areas(survey: Survey, noise: tuple[int, ...]) -> Measurement:
    if not survey.test_areas:
        raise missing(NO_TEST_AREAS)
    areas = tuple(polygons_of(shapely.union_all(survey.test_areas)))
    faults: dict[int, list[str]] = {number: [] for number in range(len(areas))}
    for (number, _), sums in sorted(
        survey.result(AreaPlanes(measured_points(survey, "all", (), noise), areas)).items()
    ):
        faults[number].append(_fault(sums))
    unusable = [
        place_at(areas[number], f"Test area {number + 1}", note=found[0] if found else "It holds no points.")
        for number, found in faults.items()
        if all(found)
    ]
    return Measurement(
        value=len(areas) - len(unusable),
        note=f"Of {counted(len(areas), 'area')}. Areas that touch each other count as one.",
        places=unusable,
    )


def _fault(sums: Floats) -> str:
    single, count = sums[0], sums[-1]
    if count - single > MAX_SPLIT * count:
        return "Its pulses give several returns, as in vegetation."
    if single < MIN_POINTS:
        return f"No swath has {MIN_POINTS} points in it."
    plane = Planes.fit(np.ascontiguousarray(sums[None, :-1]))
    if not plane.deviation[0] <= ROUGHEST:
        return "It is not one even surface."
    return f"It slopes by {show(float(plane.slope[0]), 'deg')}." if plane.slope[0] > STEEPEST else ""
