"""A DEM and a surface model that are made from a real survey, sound or with a defect of known size."""

from collections.abc import Callable, Iterator

import numpy as np
import shapely
from planted_points import Planting, middle_tile, tile_side
from real_surveys import RealSurvey
from scipy.interpolate import NearestNDInterpolator

from lidarcheck.checker.demo import defects, rasters

BIS_BANDS = (0.3, 2.0)


def sound_rasters(survey: RealSurvey) -> dict[str, Callable]:
    first = survey.cloud.select((survey.cloud.return_number <= 1) & (survey.cloud.classification != 7))
    return {"dem": survey.tin, "dsm": NearestNDInterpolator((first.x, first.y), first.z)}


def dem(survey: RealSurvey) -> Iterator[Planting]:
    if not survey.is_ground.any():
        return
    whole, tile = shapely.box(*survey.bounds), tile_side(survey)
    square = middle_tile(survey, tile)

    def planting(
        metric: str, defect: str, size: str, target: shapely.Geometry, **fields: Callable
    ) -> Planting:
        return Planting(metric, defect, [(size, target)], survey.cloud, tile, {"dem": survey.tin, **fields})

    relief = np.ptp(survey.cloud.z[survey.is_ground]) > 1  # two surveys give heights above their ground
    for east, north in ((0.5, -0.5), (1.2, 0.9), (-4, 3)) if relief else ():
        shift = float(np.hypot(east, north))
        moved = planting("dem.shift", "DEM shifted", f"{shift:.2g} m", whole, dem=_moved(survey, east, north))
        moved.shift = shift
        yield moved
    for step in (0.15, 0.3):
        raised = rasters.raised(survey.tin, step, square)
        yield planting("dem.tile_steps", "DEM tile too high", f"{step} m", square.buffer(1), dem=raised)
    for height in (0.15, 0.3):
        older = rasters.raised(survey.tin, height)
        yield planting("dem.misfits", "DEM from unadjusted points", f"{height} m", whole, dem=older)
    sound = sound_rasters(survey)
    for depth in (0.3, 1):
        for disc in survey.sites(10, survey.is_ground, 0.8, most=1):
            sunken = _sunken(sound, disc, depth)
            yield planting("dsm.below_dem", "Surface model below the DEM", f"{depth} m", disc, dsm=sunken)


def dsm(survey: RealSurvey) -> Iterator[Planting]:
    if not survey.is_ground.any():
        return
    sound = sound_rasters(survey)["dsm"]
    for disc in survey.sites(15, survey.is_ground, 0.8, most=1):
        for rise in (-5, 30):
            fields = {"dsm": rasters.raised(sound, rise, disc)}
            target = f"{rise:+} m", disc
            yield Planting(
                "dsm.departures", "Surface model off", [target], survey.cloud, tile_side(survey), fields
            )


def _moved(survey: RealSurvey, east: float, north: float) -> Callable:
    return lambda x, y: survey.tin(x - east, y - north)


def _sunken(sound: dict[str, Callable], disc: shapely.Polygon, depth: float) -> Callable:
    return lambda x, y: np.where(
        shapely.contains_xy(disc, x, y), sound["dem"](x, y) - depth, sound["dsm"](x, y)
    )


def vegetation(survey: RealSurvey) -> Iterator[Planting]:
    if survey.is_ground.any() and np.isin(survey.cloud.classification, (3, 4, 5)).any():
        for tops in ((0.5, 1.5), (2.0, 5.0)):
            target = "bands part at {:g} and {:g} m".format(*tops), shapely.box(*survey.bounds)
            points = defects.banded(survey.cloud, survey.tin, tops)
            yield Planting("screens.vegetation_bands", "Vegetation in other bands", [target], points)


PLANTERS = (dem, dsm, vegetation)
