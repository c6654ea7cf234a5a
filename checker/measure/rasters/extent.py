"""Whether every raster product reaches as far as the points must."""

from ....specs.measurement import Measurement
from ....specs.wording import listed, show
from ..core.regions import areal
from ..core.registry import metric
from ..core.survey import Survey, missing
from ..coverage.tested_area import project_area, split_by_water
from ..swaths.sidelap import swath_width
from .coverage import empty_in, uncovered
from .products import NOUNS, given_products, mosaic, raster_files, resting_on


@metric("raster.least_extent")
def least_extent(survey: Survey, swath_widths: float) -> Measurement:
    files = raster_files(survey, "derived")
    if survey.aoi is None:
        raise missing("No AOI was given. Supply its polygon with --aoi.")
    width, width_known = swath_width(survey)
    buffer = round(swath_widths * width, 1)
    dry, _ = split_by_water(survey, project_area(survey, buffer))
    products, shares, reached, places = given_products(survey, "derived"), [], [], []
    for product in products:
        rasters = mosaic(survey, product)
        # A raster clipped to the buffer has a stepped edge.
        area = areal(dry.geometry.buffer(-rasters.cell)) or dry.geometry
        outside = uncovered(rasters, area)
        empty = empty_in(survey, raster_files(survey, product), rasters, area)
        reached.append(100 - 100 * sum(size for size, _ in outside) / area.area)
        shares.append(reached[-1] - 100 * sum(size for size, _ in empty) / area.area)
        places += [p.model_copy(update={"name": f"{NOUNS[product]}: {p.name}"}) for _, p in outside + empty]
    measurement = Measurement(
        value=max(0.0, round(min(shares), 11)),
        note=f"The least of: {listed(NOUNS[name] for name in products)}; buffer {show(buffer, 'm')}.",
        doubts_pass="" if width_known else "No swath shows its full width, so the buffer may be wider.",
        doubts_fail="A raster may rightly be empty where there were no returns to make it from.",
        sure_value=min(reached),
        places=places,
    )
    return resting_on(measurement, files)
