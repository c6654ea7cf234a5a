"""One swath, as the times and positions of its points describe it."""

import math
from dataclasses import dataclass

import numpy as np

from .arrays import Array, Floats, Ints

PAUSE = 1.5
"""Seconds without a point, in which a drone may have turned."""
SPEEDS = (0.5, 400)
"""Metres a second. Times that imply another speed say nothing about the heading."""


@dataclass(frozen=True)
class Swath:
    """What one aircraft recorded on one flight line."""

    name: str
    count: int
    flagged: int
    """Points with the overlap flag."""
    start: float
    end: float
    angles: tuple[float, float]
    centre: tuple[float, float]
    heading: float
    """Degrees from grid north."""
    speed: float
    """0 where the times show no heading. `heading` is then the long axis, which is only a guess."""
    length: float
    """Of an evenly filled strip with the same spread, as is `width`."""
    width: float

    @property
    def directed(self) -> bool:
        return self.speed > 0

    @property
    def axis(self) -> int:
        """The heading in whole degrees, which a few changed tiles leave as it is."""
        return round(self.heading)

    def track(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        """Distances along the axis and to the right of it, from the CRS origin."""
        sin, cos = math.sin(math.radians(self.axis)), math.cos(math.radians(self.axis))
        return x * sin + y * cos, x * cos - y * sin

    def ground(self, along: Floats, across: Floats) -> tuple[Floats, Floats]:
        """The reverse of `track`, which is a reflection and so its own inverse."""
        return self.track(along, across)

    def offset_of(self, other: "Swath") -> tuple[float, float]:
        """How far ahead and to the right the other's centre lies."""
        along, across = self.track(*np.subtract(other.centre, self.centre))
        return float(along), float(across)

    def turn_to(self, other: "Swath") -> float:
        """The angle between the headings, 0 to 180."""
        return abs((self.heading - other.heading + 180) % 360 - 180)


def pauses_in(slots: Array) -> Ints:
    """Where recording starts again, in slots that are in order of time."""
    return np.flatnonzero(slots["start"][1:] - np.maximum.accumulate(slots["end"])[:-1] > PAUSE) + 1


def describe(slots: Array, name: str = "") -> Swath:
    """From the slots of a tally, in order of time."""
    spread = _scatter(slots)[:2, :2] / slots["count"].sum()
    # Time rises along the track however the delivery's edge cuts the swath; its long axis does not. Each
    # burst has its own zero, since a circular scanner sees the same ground twice.
    bursts = np.sum([_scatter(burst) for burst in np.split(slots, pauses_in(slots))], axis=0)
    gradient = np.linalg.lstsq(bursts[:2, :2], bursts[:2, 2])[0]
    pace = float(np.hypot(*gradient))
    directed = gradient @ bursts[:2, 2] > 0.05 * bursts[2, 2] and 1 / SPEEDS[1] < pace < 1 / SPEEDS[0]
    forward = gradient / pace if directed else np.linalg.eigh(spread)[1][:, 1]
    along = max(0.0, forward @ spread @ forward)
    x, y = (float(np.average(slots[axis], weights=slots["count"])) for axis in "xy")
    return Swath(
        name=name,
        count=int(slots["count"].sum()),
        flagged=int(slots["flagged"].sum()),
        start=float(slots["start"].min()),
        end=float(slots["end"].max()),
        angles=(float(slots["left_angle"].min()), float(slots["right_angle"].max())),
        # Rounded, so that the order of summing does not show.
        centre=(round(x, 1), round(y, 1)),
        heading=round(math.degrees(math.atan2(*forward)), 2) % (360 if directed else 180),
        speed=1 / pace if directed else 0.0,
        length=math.sqrt(12 * along),
        width=math.sqrt(12 * max(0.0, np.trace(spread) - along)),
    )


def _scatter(slots: Array) -> Floats:
    """Sums of the centred products of x, y and time."""
    centres = np.array([slots[axis] for axis in "xyt"])
    centres -= np.average(centres, axis=1, weights=slots["count"])[:, None]
    xx, xy, yy, xt, yt, tt = (slots[name].sum() for name in ("xx", "xy", "yy", "xt", "yt", "tt"))
    return np.array([[xx, xy, xt], [xy, yy, yt], [xt, yt, tt]]) + centres * slots["count"] @ centres.T
