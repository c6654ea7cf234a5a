"""Ties the points to the trajectories, by time and by place. One file is in memory at a time."""

from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ....adapters.trajectories import NotATrajectoryError, find_trajectory_files, read_trajectory
from ....specs.errors import InputError
from ....specs.wording import sentences
from ..core.arrays import Array, Floats, Ints, Mask
from ..core.evidence import Row
from ..core.memoising import once
from ..core.registry import input_reader
from ..core.survey import Survey, missing
from .bursts import bursts_of
from .segments import Segment, segments_of

FORWARD_LOOK = 30.0
"""Degrees. Circular scanners look this far ahead and behind, which the scan angle does not record."""
ANGLE_MARGIN, WIDEST_LOOK, UNRECORDED_ANGLE = 10.0, 75.0, 45.0
GEOID_RANGE = 110.0
"""Metres by which the geoid and the ellipsoid may differ."""
SHOWN_AROUND = 5000.0
SUPPLY = "Name the SBET files, or their folder, as 'trajectories' in the project file."


@dataclass
class Aircraft:
    """What the trajectories say of each burst of points; NaN where they say nothing."""

    bursts: Array
    """Those with a time."""
    untimed: int
    spans: dict[int, list[tuple[float, float]]] = field(default_factory=lambda: defaultdict(list))
    """For bursts that no one stretch spans, the parts that some do."""
    files: list[Row] = field(default_factory=list)
    paths: list[tuple[str, BaseGeometry]] = field(default_factory=list)
    passed_over: list[str] = field(default_factory=list)
    unreadable: list[str] = field(default_factory=list)
    on_other_grids: list[str] = field(default_factory=list)
    """Files in grid coordinates that have the points' times, and nowhere their place."""

    def __post_init__(self) -> None:
        count = len(self.bursts)
        self.spanned: Mask = np.zeros(count, bool)
        self.elsewhere: Mask = np.zeros(count, bool)
        """A trajectory has the burst's time, and was too far away to have taken it."""
        self.first: Floats = np.full((count, 3), np.nan)
        """The aircraft's x, y and height as the burst began; `last`, as it ended."""
        self.last: Floats = np.full((count, 3), np.nan)
        self.orthometric: Mask = np.zeros(count, bool)
        self.roll: Floats = np.full(count, np.nan)
        self.guessed_roll: Floats = np.full(count, np.nan)
        """From files whose unit of angle is in doubt."""
        self.step: Floats = np.full(count, np.nan)

    @property
    def uncovered(self) -> Floats:
        """Points of each burst, taken as evenly spread over its time."""
        shares = np.where(self.spanned, 0.0, 1.0)
        for index, spans in self.spans.items():
            start, end = self.bursts[index][["start", "end"]].item()
            if not self.spanned[index] and end > start:
                shares[index] = _outside(spans, start, end) / (end - start)
        return np.ceil(shares * self.bursts["count"])

    @property
    def complete(self) -> bool:
        return bool(not self.uncovered.any() and np.isfinite([self.roll, *self.first.T]).all())

    @property
    def remarks(self) -> str:
        return sentences(*[*self.unreadable, *self.passed_over][:5])


def _outside(spans: list[tuple[float, float]], start: float, end: float) -> float:
    outside, reached = 0.0, start
    for low, high in [*sorted(spans), (end, end)]:
        outside += max(0.0, low - reached)
        reached = max(reached, high)
    return outside


@input_reader
@once
def trajectory_files(survey: Survey) -> list[Path]:
    """List the project's trajectory files."""
    return find_trajectory_files(survey.project.trajectories)


def aircraft_of(survey: Survey) -> Aircraft:
    """Match the points with the project's trajectories.

    Raises Unmeasurable if either lacks what is needed.
    """
    if not trajectory_files(survey):
        raise missing(f"No trajectory was given. {SUPPLY}")
    aircraft = _matched(survey)
    if not len(aircraft.bursts):
        raise missing("The points have no GPS times to find in a trajectory. Supply files that record them.")
    if not aircraft.files:
        raise missing(sentences(aircraft.remarks, SUPPLY))
    return aircraft


def _matched(survey: Survey) -> Aircraft:
    return matched_with(survey, tuple(trajectory_files(survey)))


@once
def matched_with(survey: Survey, paths: tuple[Path, ...]) -> Aircraft:
    """Match the points with these trajectory files, stopping once every point is covered."""
    bursts = bursts_of(survey)
    timed = (bursts["start"] != 0) | (bursts["end"] != 0)
    aircraft = Aircraft(bursts[timed], int(bursts["count"][~timed].sum()))
    suffix = None
    for path in paths:
        # Text and XML mostly repeat the binary files, and take far longer to read.
        if path.suffix.lower() != suffix and aircraft.complete:
            break
        suffix = path.suffix.lower()
        try:
            _add_file(aircraft, path, survey)
        except NotATrajectoryError as error:
            aircraft.passed_over.append(str(error))
        except InputError as error:
            aircraft.unreadable.append(str(error))
    return aircraft


def _add_file(aircraft: Aircraft, path: Path, survey: Survey) -> None:
    trajectory = read_trajectory(path)
    stretches = segments_of(trajectory, survey.frame.plane)
    around = shapely.total_bounds(survey.extents.geometries) + SHOWN_AROUND * np.array([-1, -1, 1, 1])
    at_the_time = on_the_spot = 0
    for stretch in stretches:
        timely, near = _add_stretch(aircraft, stretch, survey)
        at_the_time, on_the_spot = at_the_time + timely, on_the_spot + near
        if np.isfinite(stretch.x).all():
            line = shapely.LineString(np.column_stack([stretch.x, stretch.y]))
            shown = shapely.clip_by_rect(line.simplify(1, preserve_topology=False), *around)
            aircraft.paths += [(path.name, part) for part in shapely.get_parts(shown)]
    if at_the_time and not on_the_spot and not trajectory.geographic:
        aircraft.on_other_grids.append(path.name)
    first, last = trajectory.time[[0, -1]].round(3).tolist()
    rate, fields = round(1 / trajectory.step, 1), ", ".join(trajectory.fields)
    aircraft.files.append([path.name, trajectory.records, rate, first, last, len(stretches), fields])


def _add_stretch(aircraft: Aircraft, stretch: Segment, survey: Survey) -> tuple[int, int]:
    """Gives how many bursts fall in its time, and how many of those it could have taken."""
    bursts = aircraft.bursts
    shifts = stretch.shifts(bursts["start"])
    opens, closes = (moment - shifts for moment in stretch.span)
    timely = np.flatnonzero((bursts["start"] <= closes) & (bursts["end"] >= opens))
    far = _too_far(bursts[timely], shifts[timely], stretch, survey.swaths.widest_angle)
    aircraft.elsewhere[timely[far]] = True
    near = timely[~far]
    starts, ends = np.maximum(bursts["start"], opens)[near], np.minimum(bursts["end"], closes)[near]
    whole = (starts == bursts["start"][near]) & (ends == bursts["end"][near])
    aircraft.spanned[near[whole]] = True
    for index, start, end in zip(near[~whole].tolist(), starts[~whole], ends[~whole], strict=True):
        aircraft.spans[index].append((start, end))
    _record(aircraft, near, stretch, starts + shifts[near], ends + shifts[near])
    return len(timely), len(near)


def _too_far(bursts: Array, shifts: Floats, stretch: Segment, widest_angle: float) -> Mask:
    """Week seconds recur, so the time alone does not show that this is the flight."""
    moments = bursts["t"] + shifts
    x, y, height = stretch.at(moments).T
    bank = np.nan_to_num(np.abs(np.interp(moments, stretch.time, stretch.roll)))
    look = max(widest_angle or UNRECORDED_ANGLE, FORWARD_LOOK) + bank + ANGLE_MARGIN
    drop = np.maximum(np.nan_to_num(height - bursts["lowest"], nan=5000), 0) + GEOID_RANGE
    # A burst that outlasts the stretch is centred where the aircraft had not yet come, or had gone.
    beyond = np.abs(moments - moments.clip(stretch.time[0], stretch.time[-1])) * 150
    reach = drop * np.tan(np.radians(np.minimum(look, WIDEST_LOOK))) + beyond
    return np.hypot(bursts["x"] - x, bursts["y"] - y) > reach


def _record(aircraft: Aircraft, bursts: Ints, stretch: Segment, starts: Floats, ends: Floats) -> None:
    if not len(bursts):
        return
    trajectory = stretch.trajectory
    rolls = aircraft.roll if trajectory.roll_unit_known else aircraft.guessed_roll
    rolls[bursts] = np.fmax(rolls[bursts], stretch.steepest(starts, ends))
    aircraft.step[bursts] = np.fmin(aircraft.step[bursts], trajectory.step)
    new = np.isnan(aircraft.first[bursts]).any(axis=1)
    aircraft.first[bursts[new]], aircraft.last[bursts[new]] = stretch.at(starts[new]), stretch.at(ends[new])
    aircraft.orthometric[bursts[new]] = trajectory.orthometric
