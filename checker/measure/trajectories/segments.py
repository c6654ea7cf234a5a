"""A trajectory as unbroken segments on the plane, and the points' times on each segment's clock."""

from dataclasses import dataclass

import numpy as np

from ....adapters.plane import Plane, geodetic_wkt
from ....adapters.trajectories import Trajectory
from ....specs.errors import InputError
from ..core.arrays import Floats
from ..files.gps_time import WEEK

LONGEST_GAP = 1.0
"""Seconds without a record. A file with few records a second may miss one, up to COARSEST_STEP."""
COARSEST_STEP = 10.0
MAX_STRETCHES = 2000
_ADJUSTMENT = 1e9


@dataclass(frozen=True, eq=False)
class Segment:
    """A part of a trajectory without a gap in time."""

    trajectory: Trajectory
    dated: bool
    """Its times are adjusted standard GPS time. Otherwise they are seconds since some week began."""
    time: Floats
    x: Floats
    y: Floats
    height: Floats
    roll: Floats

    @property
    def span(self) -> tuple[float, float]:
        """With a step to spare, so that consecutive files leave no gap between them."""
        step = min(self.trajectory.step, LONGEST_GAP)
        return self.time[0] - step, self.time[-1] + step

    def shifts(self, times: Floats) -> Floats:
        """What to add to the points' times. Unless both have dates, the week is the nearest one."""
        dated = is_dated(times)
        to_clock = (dated.astype(float) - self.dated) * _ADJUSTMENT
        weeks = np.rint((np.mean(self.span) - times - to_clock) / WEEK)
        return np.where(dated & self.dated, 0, to_clock + weeks * WEEK)

    def at(self, times: Floats) -> Floats:
        """Rows of x, y and height."""
        return np.column_stack([np.interp(times, self.time, axis) for axis in (self.x, self.y, self.height)])

    def steepest(self, starts: Floats, ends: Floats) -> Floats:
        """The largest roll within each interval; NaN where a record has none."""
        bank = np.abs(self.roll)
        bounds = np.searchsorted(self.time, np.column_stack([starts, ends]))
        within = np.maximum.reduceat(np.append(bank, 0), bounds.ravel())[::2] * (bounds[:, 1] > bounds[:, 0])
        return np.max([within, np.interp(starts, self.time, bank), np.interp(ends, self.time, bank)], axis=0)


def is_dated(times: Floats) -> Floats:
    """Tell standard GPS times from week seconds, which may run on past the end of their week."""
    return (times < 0) | (times > 2 * WEEK)


def segments_of(trajectory: Trajectory, plane: Plane) -> list[Segment]:
    """Split a trajectory at its gaps. Its x and y are NaN if it is in degrees and the points have no CRS."""
    time = trajectory.time
    dated = bool(is_dated(np.array(np.median(time))))
    if not dated:
        time = np.unwrap(time, period=WEEK)
    elif np.median(time) > _ADJUSTMENT:
        time = time - _ADJUSTMENT
    x, y = _on_plane(trajectory, plane)
    steps = np.diff(time)
    longest = np.clip(2.5 * trajectory.step, LONGEST_GAP, COARSEST_STEP)
    breaks = np.flatnonzero((steps < 0) | (steps > longest)) + 1
    if len(breaks) >= MAX_STRETCHES:
        raise InputError(
            f"{trajectory.path.name} jumps in time more than {MAX_STRETCHES:,} times. Export it in order "
            "of time, with at least a record a second."
        )
    height = trajectory.height * (plane.metres_per_z_unit if trajectory.heights_like_points else 1)
    columns = (np.split(column, breaks) for column in (time, x, y, height, trajectory.roll))
    return [Segment(trajectory, dated, *parts) for parts in zip(*columns, strict=True) if len(parts[0]) > 1]


def _on_plane(trajectory: Trajectory, plane: Plane) -> tuple[Floats, Floats]:
    if not trajectory.geographic:
        return plane.project(trajectory.x, trajectory.y, None)
    if plane.wkt is None:
        return np.full(len(trajectory.x), np.nan), np.full(len(trajectory.x), np.nan)
    x, y = plane.project(trajectory.x, trajectory.y, geodetic_wkt(plane.wkt))
    # A place on the far side of the Earth may not project, and must still count as far away.
    return np.nan_to_num(x, nan=1e9, posinf=1e9), np.nan_to_num(y, nan=1e9, posinf=1e9)
