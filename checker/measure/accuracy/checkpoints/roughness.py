"""Whether checkpoints stand on even ground, and inside the buffered AOI."""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from .....specs.measurement import Measurement
from .....specs.wording import counted, listed, show
from ...core.blocks import Analysis, Block
from ...core.evidence import count_of, worst_of
from ...core.planes import Planes, moments
from ...core.points import PointFilter
from ...core.registry import metric
from ...core.survey import Survey, missing
from ...coverage.data_outline import measured_points
from ..residuals import place_of, required_checkpoints

Classes = tuple[int, ...]
MIN_POINTS = 6


@dataclass(frozen=True)
class Roughness(Analysis[list[tuple[int, float]]]):
    """Gives each spot's index, with the deviation of the points around it from their plane."""

    points: PointFilter
    spots: tuple[tuple[float, float], ...]
    side: float

    @property
    def halo(self) -> float:
        return self.side

    def empty(self) -> list[tuple[int, float]]:
        return []

    def measure(self, block: Block) -> list[tuple[int, float]]:
        found = []
        for number, (x, y) in enumerate(self.spots):
            if block.owns(x, y):
                near = block.around((x, y), self.side / 2)
                if len(near := near.take(near.matching(self.points))) >= MIN_POINTS:
                    local = near.x - x, near.y - y, near.z - near.z.min()
                    plane = Planes.fit(moments(np.zeros(len(near), int), 1, *local))
                    found += [(number, float(plane.deviation[0]))] if plane.spread[0] > 0.01 else []
        return found


@metric("checkpoints.roughness")
def roughness(survey: Survey, cover: str, classes: Classes, noise: Classes, area: float) -> Measurement:
    checkpoints, points = required_checkpoints(survey, cover), measured_points(survey, "all", classes, noise)
    spots = tuple((point.x, point.y) for point in checkpoints)
    deviations = survey.result(Roughness(points, spots, math.sqrt(area)))
    if not (found := dict(deviations)):
        raise missing(f"Too few {points} lie about the checkpoints. Supply classified points.")
    unseen = [p.id for n, p in enumerate(checkpoints) if n not in found and survey.files_at(p.x, p.y)]
    return worst_of(
        (place_of(checkpoints[number], found[number]) for number in sorted(found)),
        note=f"The roughest of {counted(len(found), 'checkpoint')}, each over {show(area, 'm2')}.",
        doubts_pass=f"Too few points show the ground at {listed(unseen)}." if unseen else "",
    )


@metric("checkpoints.beyond", reads="nothing")
def beyond(survey: Survey, buffer: float) -> Measurement:
    checkpoints = required_checkpoints(survey, "all")
    if survey.aoi is None:
        raise missing("No AOI was given. Supply its polygon with --aoi.")
    distances = shapely.distance(survey.aoi, shapely.points([(p.x, p.y) for p in checkpoints])).tolist()
    return count_of(
        place_of(point, note=f"{show(distance, 'm')} outside the AOI.")
        for point, distance in zip(checkpoints, distances, strict=True)
        if distance > buffer + 0.001
    )
