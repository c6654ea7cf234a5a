"""A few of a file's points, chosen so that they speak for the rest at little cost."""

from dataclasses import dataclass, field

import numpy as np

from ....adapters.las import Points as DecodedPoints
from .arrays import Array, Floats, run_starts

PULSE = np.dtype([(name, "<f8") for name in ("source_id", "time", "order", "x", "y", "z")])
PULSE_WINDOW = 0.005
"""Seconds after each whole one, in which a pulse is sought."""
DIGITS = 100
"""The last two of a coordinate's three decimals."""
_VALUES_IN_CHUNK = 2000
_MAX_REPEATS = 20
"""Of one value, so that a level surface does not pose as a coarse step."""


@dataclass
class PointSample:
    digits: Array = field(default_factory=lambda: np.zeros((3, DIGITS), np.int64))
    """By axis, how many coordinates end in each pair of digits."""
    pulses: Array = field(default_factory=lambda: np.empty(0, PULSE))
    """The first return in each second of each swath. A raw swath and its tiles so pick the same ones."""
    sampled: int = 0
    of_commonest_intensity: int = 0
    """Of the points that were sampled, chunk by chunk."""

    def add(self, points: DecodedPoints, x: Floats, y: Floats, z: Floats) -> None:
        """x, y and z are in the file's own units."""
        stride = len(points) // _VALUES_IN_CHUNK + 1
        for counts, axis in zip(self.digits, (x, y, z), strict=True):
            values, repeats = np.unique(np.rint(1000 * axis[::stride]), return_counts=True)
            weights = np.minimum(repeats, _MAX_REPEATS)
            counts += np.bincount((values % DIGITS).astype(int), weights, DIGITS).astype(int)
        self.sampled += len(intensities := points.intensity[::stride])
        self.of_commonest_intensity += int(np.bincount(intensities).max())
        if (time := points.gps_time) is None:
            return
        with np.errstate(invalid="ignore"):
            chosen = np.flatnonzero((time - np.floor(time) < PULSE_WINDOW) & (time != 0))
        order = 4 * points.return_number[chosen].astype(int) + points.channel[chosen]
        columns: list[Array] = [
            points.source_id[chosen],
            time[chosen],
            order,
            x[chosen],
            y[chosen],
            z[chosen],
        ]
        self.pulses = _first_of_each_second(np.append(self.pulses, np.rec.fromarrays(columns, dtype=PULSE)))


def _first_of_each_second(pulses: Array) -> Array:
    if not len(pulses):
        return pulses
    pulses = pulses[np.lexsort((pulses["order"], pulses["time"], pulses["source_id"]))]
    return pulses[np.union1d(run_starts(pulses["source_id"]), run_starts(np.floor(pulses["time"])))]
