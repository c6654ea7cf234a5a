"""What a DEM's vertical datum does to a figure that is taken from it."""

from ....adapters.crs.names import alike
from ....specs.measurement import Measurement
from ....specs.wording import listed, sentences
from ..core.survey import Survey
from .products import mosaic, raster_files, resting_on


def on_dem(survey: Survey, measurement: Measurement) -> Measurement:
    """Add the DEM's table to a measurement, and put it in doubt if the DEM's vertical datum is not the
    points'.
    """
    theirs = {file.crs.vertical_datum for file in survey.readable} - {None}
    own = {sheet.raster.crs.vertical_datum for sheet in mosaic(survey, "dem").sheets} - {None}
    if theirs and (others := [one for one in own if not any(alike(one, datum) for datum in theirs)]):
        doubt = f"The DEM's heights are in {listed(sorted(map(str, others)))}, and the points' are not."
        changes = {"note": sentences(measurement.note, doubt), "doubts_pass": doubt}
        measurement = measurement.model_copy(update=changes)
    return resting_on(measurement, raster_files(survey, "dem"))
