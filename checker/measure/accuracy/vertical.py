"""Vertical accuracy of the points at checkpoints."""

import math
from collections.abc import Callable

import numpy as np
import shapely

from ....specs.measurement import Figure, Measurement, Place
from ....specs.wording import counted, listed, sentences, show
from ..core.arrays import Floats
from ..core.evidence import worst_of
from ..core.registry import metric
from ..core.survey import Survey
from ..coverage.tested_area import project_area
from .error_distribution import MIN_FOR_NORMALITY, normality, rms
from .residuals import MIN_CHECKPOINTS, UNNAMED, Residuals, distinct, point_residuals

Classes = tuple[int, ...]


@metric("accuracy.rmse")
def rmse(
    survey: Survey,
    cover: str,
    returns: str,
    classes: Classes,
    noise: Classes,
    interpolation: str,
    factor: float,
    survey_error: float,
) -> Measurement:
    residuals = point_residuals(survey, cover, returns, classes, noise, interpolation)
    fit = residuals.rmse(factor)
    if not survey_error or not isinstance(fit.value, float):
        return fit
    whole = residuals.accuracy(lambda values: factor * math.hypot(rms(values), survey_error), factor)
    return whole.model_copy(
        update={
            "note": sentences(fit.note, f"The survey's own error of {show(survey_error, 'm')} is added."),
            "figures": [
                Figure(name="RMSE of the residuals", value=fit.value / factor, unit="m"),
                *fit.figures,
            ],
        }
    )


@metric("accuracy.percentile")
def at_percentile(
    survey: Survey,
    cover: str,
    returns: str,
    classes: Classes,
    noise: Classes,
    interpolation: str,
    percentile: float,
) -> Measurement:
    return point_residuals(survey, cover, returns, classes, noise, interpolation).percentile(percentile)


@metric("accuracy.mean")
def mean(
    survey: Survey, cover: str, returns: str, classes: Classes, noise: Classes, interpolation: str
) -> Measurement:
    residuals = point_residuals(survey, cover, returns, classes, noise, interpolation)
    return residuals.judged(float(residuals.values.mean()) if len(residuals.values) else None)


@metric("accuracy.bias")
def bias(
    survey: Survey, cover: str, returns: str, classes: Classes, noise: Classes, interpolation: str
) -> Measurement:
    signed = mean(survey, cover, returns, classes, noise, interpolation)
    if not isinstance(signed.value, float):
        return signed
    side = "above" if signed.value > 0 else "below"
    remedy = f"The data lies {show(abs(signed.value), 'm')} {side} the checkpoints on average."
    return signed.model_copy(update={"value": abs(signed.value), "places": [], "remedy": remedy})


@metric("accuracy.largest")
def largest(
    survey: Survey, cover: str, returns: str, classes: Classes, noise: Classes, interpolation: str
) -> Measurement:
    residuals = point_residuals(survey, cover, returns, classes, noise, interpolation)
    return residuals.judged(float(np.abs(residuals.values).max()) if len(residuals.values) else None)


@metric("accuracy.deviation")
def deviation(
    survey: Survey, cover: str, returns: str, classes: Classes, noise: Classes, interpolation: str
) -> Measurement:
    residuals = point_residuals(survey, cover, returns, classes, noise, interpolation)
    return residuals.judged(float(residuals.values.std(ddof=1)) if len(residuals.values) > 1 else None)


@metric("accuracy.normality")
def shapiro_wilk(
    survey: Survey, cover: str, returns: str, classes: Classes, noise: Classes, interpolation: str
) -> Measurement:
    residuals = point_residuals(survey, cover, returns, classes, noise, interpolation)
    if (chance := normality(residuals.values)) is None:
        return Measurement.missing(
            f"The test needs {MIN_FOR_NORMALITY} residuals or more, not all alike. "
            "Add checkpoints to the file given with --checkpoints."
        )
    return residuals.judged(chance).model_copy(update={"places": []})


@metric("accuracy.class_rmse")
def class_rmse(
    survey: Survey,
    cover: str,
    returns: str,
    classes: Classes,
    noise: Classes,
    interpolation: str,
    factor: float,
) -> Measurement:
    residuals = point_residuals(survey, cover, returns, classes, noise, interpolation)
    return _worst_class(residuals, lambda values: factor * rms(values))


@metric("accuracy.class_percentile")
def class_percentile(
    survey: Survey,
    cover: str,
    returns: str,
    classes: Classes,
    noise: Classes,
    interpolation: str,
    percentile: float,
) -> Measurement:
    residuals = point_residuals(survey, cover, returns, classes, noise, interpolation)
    return _worst_class(residuals, lambda values: float(np.percentile(np.abs(values), percentile)))


def _worst_class(residuals: Residuals, statistic: Callable[[Floats], float]) -> Measurement:
    if not len(residuals.values):
        return residuals.judged(None)
    pooled, by_class = residuals.accuracy(statistic), residuals.by_class(residuals.cover)
    thin = [name for name, values in by_class.items() if len(values) < MIN_CHECKPOINTS]
    unnamed = "The table does not name every land cover, so one class may hide another."
    return worst_of(
        (
            Place(name=name, value=statistic(values), note=f"{counted(len(values), 'checkpoint')}.")
            for name, values in by_class.items()
            if len(values)
        ),
        note=sentences(f"The worst of {listed(by_class)}.", pooled.note),
        doubts_pass=sentences(
            pooled.doubts_pass,
            unnamed if any(name.endswith(UNNAMED) for name in by_class) else "",
            f"Fewer than {MIN_CHECKPOINTS} checkpoints could be used in: {listed(thin)}." if thin else "",
        ),
        suspects=pooled.suspects,
        sample=pooled.sample,
        evidence=pooled.evidence,
    )


@metric("checkpoints.count")
def count(
    survey: Survey, cover: str, returns: str, classes: Classes, noise: Classes, buffer: float
) -> Measurement:
    residuals = point_residuals(survey, cover, returns, classes, noise)
    outside = [
        point
        for point in residuals.used
        if survey.aoi is not None and survey.aoi.distance(shapely.Point(point.x, point.y)) > buffer + 0.001
    ]
    inside = [(point.x, point.y) for point in residuals.used if point not in outside]
    marks = distinct(inside)
    shown = residuals.judged(marks)
    note = sentences(
        shown.note if shown.status == "measured" else "",
        "Checkpoints on one mark count once." if marks < len(inside) else "",
        f"Not counted, since outside {project_area(survey, buffer).words}: {listed(p.id for p in outside)}."
        if outside
        else "",
    )
    return Measurement(value=marks, note=note, evidence=shown.evidence)
