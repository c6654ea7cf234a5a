"""Whether each checkpoint stands where it can be trusted: on level, clear ground under an open sky."""

import math
from collections import defaultdict
from collections.abc import Iterable

from .....adapters.checkpoints import Checkpoint
from .....specs.measurement import Measurement
from .....specs.wording import counted, listed, sentences, show
from ...core.evidence import count_of, worst_of
from ...core.registry import metric
from ...core.survey import Survey, missing
from ...coverage.data_outline import measured_points
from ..residuals import OFF_THE_DATA, place_of, required_checkpoints
from ..tin import Spot
from .surroundings import (
    ABOVE_GROUND,
    SKYLINE_REACH,
    GroundCover,
    GroundCovers,
    Skyline,
    Skylines,
    holds_ground_alone,
)

Classes = tuple[int, ...]
STATION_AREA = 25.0
STRAY_POINTS = 2
"""So few may be a bird, an insect or the edge of a neighbouring tree."""


def _footings(survey: Survey, cover: str, noise: Classes, area: float) -> dict[Checkpoint, GroundCover]:
    """Checkpoints outside the data count in no accuracy, and are passed over here too."""
    points = required_checkpoints(survey, cover)
    spots = tuple((point.x, point.y) for point in points)
    footings = survey.result(GroundCovers(measured_points(survey, "all", (), noise), spots, math.sqrt(area)))
    found = dict(footings)
    if not found:
        raise missing(OFF_THE_DATA)
    return {point: found[spot] for point, spot in zip(points, spots, strict=True) if spot in found}


def _unseen(points: list[Checkpoint]) -> str:
    return f"Too few points show the ground at {listed(point.id for point in points)}." if points else ""


def _stripped(survey: Survey, points: Iterable[Checkpoint], noise: Classes) -> str:
    """Ground that was filtered out of a cloud looks open everywhere."""
    cure = "so nothing that stands there can be seen. Supply the files with all their classes."
    bare = [file for file in survey.placed if holds_ground_alone(file, noise)]
    if len(bare) == len(survey.placed):
        return f"The files hold ground alone, {cure}"
    # One tile may truly be bare, but then no pulse in it has lost its first return.
    filtered = {
        file.name for file in bare if file.tally.returns[2:].sum() > 2 * file.tally.returns[1, 2:].sum()
    }
    blind = [point.id for point in points if filtered.intersection(survey.files_at(point.x, point.y))]
    return f"The files at {listed(blind)} hold ground alone, {cure}" if blind else ""


@metric("checkpoints.slope")
def slope(survey: Survey, cover: str, noise: Classes, area: float) -> Measurement:
    footings = _footings(survey, cover, noise, area)
    places = [place_of(point, each.slope) for point, each in footings.items() if each.slope is not None]
    if not places:
        raise missing("Too few ground points lie about the checkpoints. Supply classified points.")
    return worst_of(
        places,
        note=f"The steepest of {counted(len(places), 'checkpoint')}, each over {show(area, 'm2')}.",
        doubts_pass=_unseen([point for point, each in footings.items() if each.slope is None]),
    )


@metric("checkpoints.obstructed")
def obstructed(survey: Survey, noise: Classes, area: float) -> Measurement:
    footings = _footings(survey, "open", noise, area)
    faulty = {point: each for point, each in footings.items() if each.split or each.raised}
    words = "Of {0.points} points, {0.split} are multiple returns and {0.raised} over {1} m above the ground."
    return count_of(
        (place_of(point, note=words.format(each, ABOVE_GROUND)) for point, each in faulty.items()),
        note=f"Of {counted(len(footings), 'open-terrain checkpoint')}, each over {show(area, 'm2')}.",
        doubts_pass=sentences(
            _unseen([point for point, each in footings.items() if not each.points]),
            _stripped(survey, footings, noise),
        ),
        doubts_fail="One or two stray points may be all that is there.",
        sure_value=sum(max(each.split, each.raised) > STRAY_POINTS for each in faulty.values()),
    )


def _skylines(survey: Survey, noise: Classes) -> dict[Checkpoint, list[Skyline]]:
    # The level comes from the points, so that a wrong vertical datum does not raise the skyline.
    footings = _footings(survey, "open", noise, STATION_AREA)
    stations = tuple(((point.x, point.y), round(each.level, 3)) for point, each in footings.items())
    parts: dict[Spot, list[Skyline]] = defaultdict(list)
    for spot, part in survey.result(Skylines(survey.points(noise=noise), stations)):
        parts[spot].append(part)
    return {point: parts[point.x, point.y] for point in footings}


@metric("checkpoints.horizon")
def horizon(survey: Survey, noise: Classes) -> Measurement:
    skylines = _skylines(survey, noise)
    return worst_of(
        (place_of(point, max(p.angle for p in parts)) for point, parts in skylines.items()),
        doubts_pass=_stripped(survey, skylines, noise),
        note=f"From the points within {show(SKYLINE_REACH, 'm')} of each open-terrain checkpoint.",
    )


@metric("checkpoints.clearance")
def clearance(survey: Survey, noise: Classes) -> Measurement:
    skylines = _skylines(survey, noise)
    return worst_of(
        (place_of(point, min(p.clearance for p in parts)) for point, parts in skylines.items()),
        least=True,
        doubts_pass=_stripped(survey, skylines, noise),
        note=f"Nothing is sought beyond {show(SKYLINE_REACH, 'm')}.",
    )
