"""Checkpoints test heights and positions only where they are on the datum of what they test."""

from ....adapters.checkpoints.datums import agreement
from ....adapters.crs.names import ELLIPSOIDAL
from ....specs.measurement import Measurement
from ....specs.wording import sentences
from ..core.survey import Survey, missing
from ..rasters.products import raster_files

_OF_THE_POINTS = ("accuracy.", "bathymetry.within")
_OF_THE_DEM = ("dem.rmse", "dem.percentile")
_RASTER_AGAINST_POINTS = ("dem.departures", "dem.shift", "dem.misfits", "dsm.", "hydro.above_bank")
_OF_POSITIONS = ("horizontal.rmse", "accuracy.rmse_3d")
MAX_FOR_POSITIONS, MAX_FOR_HEIGHTS = 0.15, 5.0
"""Metres. The worst accuracy of a change of datum that leaves a test of positions, or of heights, sound."""


def require_one_vertical_datum(survey: Survey, metric: str) -> None:
    """Raise Unmeasurable if the metric would compare heights on different vertical datums."""
    if not (checkpoints := survey.checkpoints) or not metric.startswith((*_OF_THE_POINTS, *_OF_THE_DEM)):
        return
    theirs, tested = checkpoints.vertical_datum, {survey.frame.plane.vertical_datum}
    subject = "the points'"
    if metric.startswith(_OF_THE_DEM) and survey.project.dem:
        stated = {file.raster.crs.vertical_datum for file in raster_files(survey, "dem") if file.raster}
        tested, subject = stated - {None} or tested, "the DEM's"
    change = checkpoints.datum_change
    for ours in sorted(filter(None, tested)):
        if agreement(theirs, ours) == 0:
            cause = f"The checkpoints' heights are stated as {theirs}, and {subject} as {ours}."
        elif theirs == ours == ELLIPSOIDAL and change:
            cause = (
                f"The checkpoints' heights are above {change.source}, and {subject} above {change.target}."
            )
        else:
            continue
        raise missing(
            f"{cause} Supply the checkpoints on that datum. If they are on it already, say so with "
            "`checkpoints: {crs: EPSG:CODE+CODE}` in the project file."
        )


def with_datum_doubts(measurement: Measurement, survey: Survey, metric: str) -> Measurement:
    """Put a measurement in doubt if it rests on a coarse datum change, or on other heights than the
    products'.
    """
    if metric.startswith(_RASTER_AGAINST_POINTS) and any(file.extra for file in survey.placed):
        return _in_doubt(measurement, "The points that were measured are not in the heights of the products.")
    change = survey.checkpoints.datum_change if survey.checkpoints else None
    if change is None or not metric.startswith((*_OF_THE_POINTS, *_OF_THE_DEM, *_OF_POSITIONS)):
        return measurement
    of_positions = metric.startswith(_OF_POSITIONS) and not survey.project.horizontal_pairs
    if metric == _OF_POSITIONS[0] and not of_positions:
        return measurement
    if change.accuracy is not None and change.accuracy <= (
        MAX_FOR_POSITIONS if of_positions else MAX_FOR_HEIGHTS
    ):
        return measurement
    return _in_doubt(measurement, f"The checkpoints were {change}.")


def _in_doubt(measurement: Measurement, doubt: str) -> Measurement:
    return measurement.model_copy(
        update={
            "doubts_pass": sentences(measurement.doubts_pass, doubt),
            "doubts_fail": sentences(measurement.doubts_fail, doubt),
            "sure_value": None,
        }
    )
