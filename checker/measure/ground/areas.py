"""The ground that a rule tests: the buffered AOI, or else the data's outline, less water."""

import shapely
from shapely.geometry.base import BaseGeometry

from ....specs.wording import show
from ..core.las_classes import WATER
from ..core.memory import once
from ..core.regions import Region, areal
from ..core.survey import Survey, missing, together
from .outline import mean_spacing, outline, surface_points
from .voids import RINGED, find_voids

SMALLEST_LAKE = 4.0
"""Metres across. Smaller gaps in water stay in the tested area."""


def project_area(survey: Survey, buffer: float) -> Region:
    return outline(survey) if survey.aoi is None else _buffered(survey, buffer)


@once
def _buffered(survey: Survey, buffer: float) -> Region:
    assert survey.aoi is not None
    if not buffer:
        return Region(survey.aoi, "the AOI")
    return Region(survey.aoi.buffer(buffer), f"the AOI and {show(buffer, 'm')} around it")


@once
def water_polygons(survey: Survey) -> BaseGeometry:
    return shapely.union_all(survey.water)


@once
def split_by_water(survey: Survey, region: Region) -> tuple[Region, Region | None]:
    """The parts outside and inside the user's water polygons."""
    wet = areal(region.geometry.intersection(water_polygons(survey)))
    if wet.is_empty:
        return region, None
    return _less(region, wet), Region(wet)


@once
def less_water(survey: Survey, region: Region) -> Region:
    """Without the user's water polygons, and without voids that water points ring."""
    dry, _ = split_by_water(survey, region)
    if not survey.count_in_class(WATER):
        return dry
    side = max(SMALLEST_LAKE, 4 * mean_spacing(survey))
    voids = find_voids(survey, surface_points(survey), side, dry)
    lakes = [void.shape for void in voids.outlined if void.excuse == RINGED]
    return _less(Region(dry.geometry, region.words), shapely.union_all(lakes)) if lakes else dry


def tested_area(survey: Survey, buffer: float) -> Region:
    return less_water(survey, project_area(survey, buffer))


def tested_and_surveyed(survey: Survey, buffer: float) -> tuple[Region, Region]:
    """The tested area, and the data's outline less water."""
    return together(lambda: tested_area(survey, buffer), lambda: less_water(survey, outline(survey)))


@once
def within_data(survey: Survey, region: Region) -> Region:
    """For tests of single swaths, which say nothing of ground that the delivery leaves out."""
    if survey.aoi is None:
        return region
    return Region(areal(region.geometry.intersection(outline(survey).geometry)), region.words)


def _less(region: Region, water: BaseGeometry) -> Region:
    land = areal(region.geometry.difference(water))
    if land.is_empty:
        raise missing("Water covers the whole tested area. Check the polygons given with --water.")
    return Region(land, f"{region.words}, less water")
