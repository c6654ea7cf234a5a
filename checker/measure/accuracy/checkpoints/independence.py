"""Checkpoints against control points and the AOI. They can claim no more than the table lists."""

import math

import shapely

from .....adapters.checkpoints import Checkpoint
from .....adapters.tables import name_key
from .....specs.measurement import Measurement, Place
from .....specs.wording import counted, show
from ...core.evidence import count_of
from ...core.registry import metric
from ...core.survey import Survey, Unmeasurable, missing
from ..horizontal_errors import pairs
from ..residuals import NO_CHECKPOINTS, SAME_MARK, checkpoints_of, distinct

NO_CONTROL = (
    "The checkpoint table lists no control points. Add them with the cover 'control', or attest this."
)


def _tested(survey: Survey) -> list[tuple[str, float, float]]:
    """The name and place of every kind of checkpoint."""
    listed = survey.checkpoints.points if survey.checkpoints else ()
    tested = [(point.id, point.x, point.y) for point in listed if point.cover != "control"]
    if tested := list(dict.fromkeys(tested + [(pair.id, *pair.surveyed) for pair in pairs(survey)])):
        return tested
    raise missing(NO_CHECKPOINTS)


def _control(survey: Survey) -> list[Checkpoint]:
    if points := checkpoints_of(survey, "control"):
        return points
    raise Unmeasurable(Measurement(status="unstated", note=NO_CONTROL))


@metric("checkpoints.outside", reads="nothing")
def outside(survey: Survey) -> Measurement:
    tested = _tested(survey)
    if survey.aoi is None:
        raise missing("No AOI was given. Supply its polygon with --aoi.")
    distances = shapely.distance(survey.aoi, shapely.points([(x, y) for _, x, y in tested])).tolist()
    return count_of(
        (
            Place(name=name, x=x, y=y, note=f"{show(distance, 'm')} outside.")
            for (name, x, y), distance in zip(tested, distances, strict=True)
            if distance > 0.001
        ),
        note=f"Of {counted(len(tested), 'checkpoint')}. Control points may lie outside.",
    )


@metric("checkpoints.control", reads="nothing")
def control(survey: Survey) -> Measurement:
    marks = distinct([(point.x, point.y) for point in _control(survey)])
    return Measurement(
        value=marks,
        note="As the checkpoint table lists them. The points cannot show their use.",
        declared="checkpoints" in survey.from_vendor,
    )


@metric("checkpoints.reused", reads="nothing")
def reused(survey: Survey) -> Measurement:
    tested, controls = _tested(survey), _control(survey)
    names = {name_key(point.id) for point in controls if point.id != f"row {point.row}"}
    on_mark, namesakes = [], []
    for name, x, y in tested:
        if same := [point.id for point in controls if math.dist((x, y), (point.x, point.y)) <= SAME_MARK]:
            on_mark.append(Place(name=name, x=x, y=y, note=f"On control point {same[0]}."))
        elif name_key(name) in names:
            namesakes.append(Place(name=name, x=x, y=y, note="A control point elsewhere has this name."))
    return count_of(
        on_mark + namesakes,
        note=f"Against the {counted(len(controls), 'control point')} that the table lists.",
        doubts_fail="Only names are shared, as when both kinds are numbered from 1.",
        sure_value=len(on_mark),
    )
