"""Vertical accuracy of the DEM at checkpoints."""

import numpy as np
import shapely

from ....adapters.rasters import Mosaic
from ....specs.measurement import Measurement
from ..core.memoising import once
from ..core.registry import metric
from ..core.survey import Survey
from ..rasters.datums import on_dem
from ..rasters.products import mosaic, raster_files
from .residuals import Residuals, residuals_of, vertical_checkpoints
from .tin import Height


@once
def _residuals(survey: Survey, cover: str) -> Residuals:
    raster_files(survey, "dem")  # a missing DEM is named before missing checkpoints
    checkpoints, dem = vertical_checkpoints(survey), mosaic(survey, "dem")
    x, y = np.array([(point.x, point.y) for point in checkpoints]).reshape(-1, 2).T
    heights = {
        point: Height(lack=_lack(dem, point.x, point.y)) if np.isnan(z) else Height(z)
        for point, z in zip(checkpoints, dem.interpolated(x, y).tolist(), strict=True)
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
