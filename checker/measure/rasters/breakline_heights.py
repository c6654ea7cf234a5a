"""The heights of the breaklines of water: level around a lake, and never uphill along a river."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ....adapters.breaklines import Breakline
from ....specs.measurement import Measurement
from ....specs.wording import counted, show
from ..core.arrays import Floats
from ..core.las_classes import WATER
from ..core.registry import metric
from ..core.survey import Survey
from ..screens.defects import Suspect, defect_table
from .breaklines import NO_BREAKLINES, breakline_features
from .faults import FaultyPlace, count_faults
from .water_bodies import known_water, water_bodies

LEVEL = 0.011
"""Metres. One height may be stored as two that differ by a centimetre."""
RIVER_LENGTH = 4.0
"""Widths from which closed water of no stated kind may fall, as a river does."""
DETOUR = 2.0
"""A bank that climbs and comes back down beside itself goes round a tributary."""
INLAND = 5.0
TIDAL = "Tidal water may keep the steps between its levels."
PIECE = "Water of no stated kind that joins other water may be a short piece of a river."
LONG_LAKE = "A long impoundment may fall as a river does."
NO_HEIGHTS = "The breaklines of water have no heights."


def _courses(feature: Breakline) -> list[Floats]:
    """x, y and z along the line, or along each ring."""
    shape = feature.shape
    parts = shapely.get_rings(shape) if isinstance(shape, shapely.Polygon) else [shape]
    return [shapely.get_coordinates(part, include_z=True) for part in parts if part.length]


def _has_heights(feature: Breakline) -> bool:
    return bool(np.isfinite(shapely.get_coordinates(feature.shape, include_z=True)[:, 2]).all())


def _surface(feature: Breakline) -> BaseGeometry | None:
    """None for a line that does not close."""
    outer = _courses(feature)[0][:, :2]
    closed = len(outer) > 3 and (outer[0] == outer[-1]).all()
    return shapely.make_valid(shapely.Polygon(outer)) if closed else None


def _is_long(surface: BaseGeometry) -> bool:
    """Its width is that of the largest circle in it."""
    if not surface.area:
        return True
    radius = shapely.maximum_inscribed_circle(surface.buffer(0)).length
    return bool(surface.area / (2 * radius) ** 2 >= RIVER_LENGTH)


def _humps(course: Floats) -> Iterator[tuple[float, Floats]]:
    """Each rise that a bank comes down from further on, with the vertices that it spans."""
    from scipy import signal  # slow to import

    if (course[0, :2] == course[-1, :2]).all():
        lowest = course[:-1, 2].argmin()
        course = np.concatenate([course[lowest:-1], course[: lowest + 1]])
    along = np.append(0, np.hypot(*np.diff(course[:, :2], axis=0).T).cumsum())
    peaks, found = signal.find_peaks(course[:, 2], prominence=LEVEL)
    _, _, starts, ends = signal.peak_widths(course[:, 2], peaks, 0.99)
    for rise, start, end in zip(found["prominences"], starts, ends, strict=True):
        x, y, length = (
            np.interp([start, end], np.arange(len(course)), axis) for axis in (*course.T[:2], along)
        )
        if np.ptp(length) <= DETOUR * np.hypot(np.ptp(x), np.ptp(y)):
            yield float(rise), course[int(start) : int(np.ceil(end)) + 1, :2]


def _faults(feature: Breakline, name: str, joined: bool) -> Iterator[tuple[Suspect, str]]:
    """With the doubt about each."""
    courses = _courses(feature)
    heights = np.concatenate(courses)[:, 2]
    if np.ptp(heights) <= LEVEL:
        return
    surface = _surface(feature)
    long = surface is None or _is_long(surface)
    if feature.kind in ("lake", "sea") or (feature.kind == "water" and not long):
        doubt = PIECE * (feature.kind == "water" and joined) or LONG_LAKE * (long and surface is not None)
        note = f"Its heights vary by {show(round(np.ptp(heights), 3), 'm')}."
        worst = np.concatenate(courses)[np.abs(heights - np.median(heights)).argmax()]
        shape = shapely.force_2d(feature.shape)
        yield Suspect(name, shape, note, at=(worst[0], worst[1])), TIDAL if feature.kind == "sea" else doubt
        return
    for course in courses:
        for rise, vertices in _humps(course):
            bank = shapely.LineString(vertices)
            note = f"It runs uphill by {show(round(rise, 3), 'm')}, within {bank.length:.0f} m."
            yield Suspect(name, bank, note), ""


def _with_islands(features: list[Breakline]) -> list[Breakline]:
    """An island's shore is level in a lake and falls in a river, so it is judged as the water around it."""
    waters = [(each, surface) for each in features if each.is_water and (surface := _surface(each))]
    tree = shapely.STRtree([surface for _, surface in waters])
    judged = []
    for feature in features:
        around = [waters[n][0] for n in tree.query(shapely.force_2d(feature.shape), "within")]
        around = [water for water in around if water is not feature]
        if around and feature.kind in ("island", "water"):
            falls = any(np.ptp(_courses(water)[0][:, 2]) > LEVEL for water in around)
            feature = replace(feature, kind="river" if falls else "lake")
        judged.append(feature)
    return judged


def _joins_other_water(features: list[Breakline]) -> list[bool]:
    shores = [shapely.MultiLineString(feature.lines) for feature in features]
    first, second = shapely.STRtree(shores).query(shores, "intersects")
    joined = {a for a, b in zip(first, second, strict=True) if a != b and features[b].is_water}
    return [number in joined for number in range(len(features))]


def _with_heights(survey: Survey, features: list[Breakline]) -> list[Breakline]:
    """Well above the sea, heights that are all zero were never filled in."""
    drawn = [feature for feature in features if _has_heights(feature)]
    zeros = not any(course[:, 2].any() for feature in drawn for course in _courses(feature))
    return (
        [] if zeros and all(file.header and file.header.mins[2] > INLAND for file in survey.placed) else drawn
    )


def _without_breaklines(survey: Survey, pond_area: float, river_width: float) -> Measurement:
    """Only an area with large enough water needs them."""
    if known_water(survey).is_empty:
        needed = bool(survey.count_in_class(WATER))
    else:
        needed = bool(water_bodies(survey, pond_area, river_width))
    if needed:
        return Measurement.missing(NO_BREAKLINES)
    return Measurement.not_applicable("There are no breaklines of water, and no known water that needs them.")


@metric("hydro.breakline_heights")
def breakline_heights(
    survey: Survey, tidal: bool, need_heights: bool, pond_area: float, river_width: float
) -> Measurement:
    features = [each for each in breakline_features(survey) if each.is_shore or each.kind == "centreline"]
    if not features:
        return _without_breaklines(survey, pond_area, river_width)
    if not (drawn := _with_islands(_with_heights(survey, features))):
        if need_heights:
            return Measurement.missing(f"{NO_HEIGHTS} Supply them in 3D.")
        return Measurement.not_applicable(NO_HEIGHTS)
    found = [
        fault
        for feature, joined in zip(drawn, _joins_other_water(drawn), strict=True)
        for fault in _faults(feature, f"{feature.layer}, feature {feature.feature}", joined)
    ]
    method = "outlines of lakes that are not level, and banks and centrelines that run uphill"
    defects, flat = [defect for defect, _ in found], len(features) - len(drawn)
    return count_faults(
        (FaultyPlace(defect.place, TIDAL if tidal else doubt) for defect, doubt in found),
        note=f"Of {counted(len(drawn), 'breakline')} of water.",
        doubts_pass=f"Not tested, for lack of heights: {counted(flat, 'more breakline')}."
        * bool(flat and need_heights),
        evidence=[defect_table("Breakline heights", method, defects)] if defects else [],
    )
