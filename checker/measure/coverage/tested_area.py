"""The ground that a rule tests: the buffered AOI, or else the data's outline, less water."""

from shapely.geometry.base import BaseGeometry

from ....specs.wording import show
from ..core.memoising import once
from ..core.regions import Region, areal
from ..core.survey import Survey, missing
from .data_outline import outline
from .water import water_mask


def project_area(survey: Survey, buffer: float) -> Region:
    """Return the AOI with its buffer, or the data's outline if there is no AOI."""
    return outline(survey) if survey.aoi is None else _buffered(survey, buffer)


@once
def _buffered(survey: Survey, buffer: float) -> Region:
    assert survey.aoi is not None
    if not buffer:
        return Region(survey.aoi, "the AOI")
    return Region(survey.aoi.buffer(buffer), f"the AOI and {show(buffer, 'm')} around it")


@once
def split_by_water(survey: Survey, region: Region) -> tuple[Region, Region | None]:
    """The part that is surely land, and the part that may be water."""
    wet = areal(region.geometry.intersection(water_mask(survey).possible))
    if wet.is_empty:
        return region, None
    return _less(region, wet), Region(wet)


@once
def less_water(survey: Survey, region: Region) -> Region:
    """Without what is surely water."""
    water = water_mask(survey).certain
    return _less(region, water) if water.intersects(region.geometry) else region


def tested_area(survey: Survey, buffer: float) -> Region:
    """Return the project's area less what is surely water."""
    return less_water(survey, project_area(survey, buffer))


def tested_and_surveyed(survey: Survey, buffer: float) -> tuple[Region, Region]:
    """The tested area, and the data's outline less water."""
    return tested_area(survey, buffer), less_water(survey, outline(survey))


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
