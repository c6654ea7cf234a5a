"""Vertical accuracy of the points at checkpoints."""

from ....specs.measurement import Measurement
from ..frame.registry import metric
from ..frame.survey import Survey, missing
from ..ground.tin import OUTSIDE, Height, TinHeights
from ..residuals import Residuals, vertical_checkpoints

Classes = tuple[int, ...]


def tin_residuals(survey: Survey, cover: str, returns: str, classes: Classes, noise: Classes) -> Residuals:
    checkpoints = vertical_checkpoints(survey)
    points = survey.points(returns, classes, noise)
    if classes and not any(map(survey.count_in_class, classes)):
        raise missing(f"There are no {points}, which the surface is made of. Supply classified points.")
    pairs = survey.result(TinHeights(points, tuple((point.x, point.y) for point in checkpoints)))
    found = dict(pairs)
    heights = {point: found.get((point.x, point.y), Height(lack=OUTSIDE)) for point in checkpoints}
    return Residuals(heights, cover, f"TIN of {points}")


@metric("accuracy.rmse")
def rmse(
    survey: Survey, cover: str, returns: str, classes: Classes, noise: Classes, factor: float
) -> Measurement:
    return tin_residuals(survey, cover, returns, classes, noise).rmse(factor)


@metric("accuracy.percentile")
def at_percentile(
    survey: Survey, cover: str, returns: str, classes: Classes, noise: Classes, percentile: float
) -> Measurement:
    return tin_residuals(survey, cover, returns, classes, noise).percentile(percentile)


@metric("accuracy.mean")
def mean(survey: Survey, cover: str, returns: str, classes: Classes, noise: Classes) -> Measurement:
    residuals = tin_residuals(survey, cover, returns, classes, noise)
    return residuals.judged(float(residuals.values.mean()) if len(residuals.values) else None)


@metric("accuracy.deviation")
def deviation(survey: Survey, cover: str, returns: str, classes: Classes, noise: Classes) -> Measurement:
    residuals = tin_residuals(survey, cover, returns, classes, noise)
    return residuals.judged(float(residuals.values.std(ddof=1)) if len(residuals.values) > 1 else None)


@metric("checkpoints.count")
def count(survey: Survey, cover: str, returns: str, classes: Classes, noise: Classes) -> Measurement:
    residuals = tin_residuals(survey, cover, returns, classes, noise)
    shown = residuals.judged(len(residuals.values))
    note = shown.note if shown.status == "measured" else ""
    return Measurement(value=len(residuals.values), note=note, evidence=shown.evidence)
