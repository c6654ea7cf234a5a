"""Horizontal accuracy, and its sum with the vertical."""

import math

from ....specs.evidence_ids import FigureId
from ....specs.measurement import Figure, Measurement, Place
from ....specs.wording import counted, listed, sentences
from ..core.evidence import largest_first
from ..core.registry import metric
from ..core.survey import Survey
from . import vertical
from .error_distribution import rms
from .horizontal_errors import Offset, Offsets, horizontal_offsets
from .residuals import MIN_CHECKPOINTS, SAME_MARK, distinct

Classes = tuple[int, ...]
NONE_FOUND = (
    "No horizontal checkpoint could be used ({}). Check their place and CRS, or measure them by hand "
    "and give the table as `horizontal_pairs` in the project file."
)
FINDER_ERROR = "The excess may be the finder's own error, or a feature mistaken for its neighbour."


@metric("horizontal.rmse")
def rmse(survey: Survey, noise: Classes, factor: float) -> Measurement:
    sources = horizontal_offsets(survey, noise)
    evidence = [source.table() for source in sources]
    usable = [source for source in sources if source.found]
    if not usable:
        reasons = listed(dict.fromkeys(offset.reason for source in sources for offset in source.all), 3)
        return Measurement(status="missing", note=NONE_FOUND.format(reasons), evidence=[*evidence])
    worst = max(usable, key=lambda source: source.rmse)
    counts = " and ".join(f"{counted(len(source.found), 'position')} {source.method}" for source in usable)
    return Measurement(
        value=factor * worst.rmse,
        note=f"{counts}{'; the worse set is judged' if usable[1:] else ''}.",
        doubts_pass=_doubts(sources),
        doubts_fail=FINDER_ERROR,
        sure_value=factor * max(source.least_rmse for source in usable),
        places=largest_first(_place(offset, factor) for offset in worst.found),
        figures=_figures(worst),
        declared="horizontal_pairs" in survey.from_vendor and all(source.is_table for source in usable),
        evidence=[*evidence],
    )


def _doubts(sources: list[Offsets]) -> str:
    found = [offset.surveyed for source in sources for offset in source.found]
    lost = [
        offset.id
        for source in sources
        for offset in source.all
        if all(math.dist(offset.surveyed, spot) > SAME_MARK for spot in found)
    ]
    copied = any(source.found and not source.shifts.any() for source in sources)
    return sentences(
        f"Not found, perhaps because the shift there is large: {listed(lost)}." if lost else "",
        f"Fewer than {MIN_CHECKPOINTS} positions say little of a whole survey."
        if distinct(found) < MIN_CHECKPOINTS
        else "",
        "The measured positions equal the surveyed ones, as if copied." if copied else "",
    )


def _place(offset: Offset, factor: float) -> Place:
    assert offset.shift
    (x, y), (dx, dy) = offset.surveyed, offset.shift
    note = f"Residual {dx:+.3f} m east, {dy:+.3f} m north."
    return Place(name=offset.id, value=factor * math.hypot(dx, dy), x=x, y=y, note=note)


def _figures(source: Offsets) -> list[Figure]:
    x, y = source.shifts.T
    lengths = {"RMSEx": rms(x), "RMSEy": rms(y), "mean x": x.mean(), "mean y": y.mean()}
    figures = [Figure(name=name, value=value, unit="m") for name, value in lengths.items()]
    return [Figure(id=FigureId.CHECKPOINTS, name="checkpoints", value=len(x), unit="count"), *figures]


@metric("horizontal.count")
def count(survey: Survey, noise: Classes) -> Measurement:
    sources = horizontal_offsets(survey, noise)
    return Measurement(
        value=distinct([offset.surveyed for source in sources for offset in source.found]),
        doubts_fail="Some features were not found in the points. They may be measured by hand.",
        sure_value=distinct([offset.surveyed for source in sources for offset in source.all]),
        evidence=[source.table() for source in sources],
    )


@metric("accuracy.rmse_3d")
def rmse_3d(
    survey: Survey, returns: str, classes: Classes, noise: Classes, interpolation: str, survey_error: float
) -> Measurement:
    across = rmse(survey, noise, 1)
    up = vertical.rmse(survey, "open", returns, classes, noise, interpolation, 1, survey_error)
    if not isinstance(across.value, float):
        return across
    if not isinstance(up.value, float):
        return up
    return Measurement(
        value=math.hypot(across.value, up.value),
        note=sentences(across.note, up.note),
        doubts_pass=sentences(across.doubts_pass, up.doubts_pass),
        doubts_fail=across.doubts_fail,
        sure_value=math.hypot(across.sure_value or 0, up.value),
        suspects=up.suspects,
        sample=up.sample,
        declared=across.declared,
        figures=[
            Figure(name="horizontal RMSE", value=across.value, unit="m"),
            Figure(name="vertical RMSE", value=up.value, unit="m"),
        ],
        evidence=[*across.evidence, *up.evidence],
    )
