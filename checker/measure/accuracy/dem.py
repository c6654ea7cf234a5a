"""Vertical accuracy of the DEM at checkpoints."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
import shapely

from ....adapters.rasters import Mosaic
from ....specs.measurement import Measurement
from ..core.arrays import Floats
from ..core.memoising import once
from ..core.registry import metric
from ..core.survey import Survey
from ..core.tasks import Task
from ..rasters.datums import on_dem
from ..rasters.products import mosaic, raster_files
from .residuals import Residuals, residuals_of, vertical_checkpoints
from .tin import Height


@dataclass(frozen=True)
class Interpolate(Task[Floats]):
    stage = "Reading the DEM at the checkpoints"
    dem: Mosaic
    spots: Floats

    def run(self) -> Floats:
        return self.dem.interpolated(*self.spots.T)


@once
def _dem_heights(survey: Survey) -> Floats:
    """At each vertical checkpoint. Those on the same tiles are read together."""
    checkpoints, dem = vertical_checkpoints(survey), mosaic(survey, "dem")
    spots = np.array([(point.x, point.y) for point in checkpoints]).reshape(-1, 2)
    groups = defaultdict(list)
    for number, spot in enumerate(spots):
        groups[dem.around(shapely.Point(spot), 2 * dem.cell)].append(number)
    tasks = [Interpolate(part, spots[numbers]) for part, numbers in groups.items()]
    heights = np.empty(len(spots))
    for numbers, found in zip(groups.values(), survey.results_of(tasks), strict=True):
        heights[numbers] = found
    return heights


@once
def _residuals(survey: Survey, cover: str) -> Residuals:
    raster_files(survey, "dem")  # a missing DEM is named before missing checkpoints
    checkpoints, dem = vertical_checkpoints(survey), mosaic(survey, "dem")
    heights = {
        point: Height(lack=_lack(dem, point.x, point.y)) if np.isnan(z) else Height(z)
        for point, z in zip(checkpoints, _dem_heights(survey).tolist(), strict=True)
    }
    return residuals_of(survey, heights, cover, "DEM")


def _lack(dem: Mosaic, x: float, y: float) -> str:
    return (
        "in an empty cell" if len(dem.footprints.query(shapely.Point(x, y), "within")) else "outside the DEM"
    )


@metric("dem.rmse", reads="nothing")
def rmse(survey: Survey, cover: str, factor: float) -> Measurement:
    return on_dem(survey, _residuals(survey, cover).rmse(factor))


@metric("dem.percentile", reads="nothing")
def at_percentile(survey: Survey, cover: str, percentile: float) -> Measurement:
    return on_dem(survey, _residuals(survey, cover).percentile(percentile))
