"""Exact conventions for rasters: the nodata value, the pixel, the vertical CRS and the grid."""

from collections.abc import Callable
from pathlib import Path

import numpy as np

from ....adapters.crs.names import geoid_in
from ....adapters.rasters import PlacedRaster
from ....adapters.rasters.pixels import read_citations
from ....specs.measurement import Measurement
from ..core.evidence import count_of
from ..core.regions import areal
from ..core.registry import metric
from ..core.survey import Survey
from ..coverage.tested_area import project_area, split_by_water
from .coverage import empty_in, uncovered
from .products import mosaic, raster_files, resting_on

OFF_GRID = 0.001
"""Of a cell."""


def _faulty(survey: Survey, product: str, fault: Callable[[PlacedRaster], str | None]) -> Measurement:
    mosaic(survey, product)  # ends the metric where no raster can be used
    files = raster_files(survey, product)
    places = (file.place(note) for file in files if file.sheet and (note := fault(file.sheet)))
    return resting_on(count_of(places), files)


@metric("raster.nodata_values", reads="nothing")
def nodata_values(survey: Survey, product: str) -> Measurement:
    mosaic(survey, product)
    files = raster_files(survey, product)
    places = [file.place(value=file.raster.nodata or "none") for file in files if file.raster]
    found = Measurement(value=sorted({str(place.value) for place in places}), places=places)
    return resting_on(found, files, placed=False)


@metric("raster.point_pixels", reads="nothing")
def point_pixels(survey: Survey, product: str) -> Measurement:
    note = "Its raster type is PixelIsPoint."
    return _faulty(survey, product, lambda sheet: note if sheet.raster.pixel_is_point else None)


@metric("raster.unnamed_heights", reads="nothing")
def unnamed_heights(survey: Survey, product: str) -> Measurement:
    def fault(sheet: PlacedRaster) -> str | None:
        if not sheet.raster.crs.vertical_datum:
            return "It states no vertical CRS."
        geoid = sheet.raster.crs.geoid or geoid_in(read_citations(Path(sheet.raster.path)))
        return None if geoid else "Its vertical CRS names no geoid model."

    return _faulty(survey, product, fault)


@metric("raster.off_grid", reads="nothing")
def off_grid(survey: Survey, product: str) -> Measurement:
    def fault(sheet: PlacedRaster) -> str | None:
        a, b, west, d, e, north = sheet.raster.transform or ()
        if b or d:
            return "Its cells are turned against the axes."
        cells = np.array([west / a, north / e])
        off = float(np.abs(cells - cells.round()).max())
        return f"Its corner is {off:.2g} of a cell off the grid." if off > OFF_GRID else None

    return _faulty(survey, product, fault)


@metric("raster.buffer_coverage")
def buffer_coverage(survey: Survey, product: str, buffer: float) -> Measurement:
    files, rasters = raster_files(survey, product), mosaic(survey, product)
    if survey.aoi is None:
        return Measurement.missing("No AOI was given. Supply its polygon with --aoi.")
    dry, _ = split_by_water(survey, project_area(survey, buffer))
    # A raster clipped to the buffer has a stepped edge.
    margin = areal(dry.geometry.buffer(-rasters.cell).difference(survey.aoi))
    if not margin.area:
        return Measurement.not_applicable("There is no dry ground in the buffer.")
    gaps = sorted(
        [*uncovered(rasters, margin), *empty_in(survey, files, rasters, margin)], key=lambda gap: -gap[0]
    )
    share = max(0.0, 100 - 100 * sum(size for size, _ in gaps) / margin.area)
    return resting_on(Measurement(value=share, places=[place for _, place in gaps]), files)
