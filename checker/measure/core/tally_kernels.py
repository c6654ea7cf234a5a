"""The compiled loops that tally a file's points. Import this module where it is used."""

import numpy as np

from .arrays import Array, Floats, Ints, Mask
from .kernels import compiled

SUMS = "count", "flagged", "x", "y", "t", "xx", "xy", "yy", "xt", "yt", "tt"


@compiled
def pair_counts(first: Ints, second: Ints, shape: tuple[int, int]) -> Ints:
    """How often each pair of codes occurs, in four tables to be added up."""
    # They take turns, so that one count need not wait for the one before.
    counts = np.zeros((4, shape[0], shape[1]), np.int64)
    for point in range(len(first)):
        counts[point & 3, first[point], second[point]] += 1
    return counts


@compiled
def outermost(x: Floats, y: Floats) -> Ints:
    """The first point with the least and the greatest x, y, x + y and x - y."""
    chosen, reach = np.zeros(8, np.intp), np.full(8, -np.inf)
    for point in range(len(x)):
        east, north = x[point], y[point]
        along = -east, east, -north, north, -(east + north), east + north, north - east, east - north
        beyond = along[0] > reach[0] or along[1] > reach[1] or along[2] > reach[2] or along[3] > reach[3]
        if beyond or along[4] > reach[4] or along[5] > reach[5] or along[6] > reach[6] or along[7] > reach[7]:
            for way in range(8):
                if along[way] > reach[way]:
                    chosen[way], reach[way] = point, along[way]
    return chosen


@compiled
def run_sums(
    starts: Ints,
    places: tuple[Floats, Floats, Floats],
    origins: tuple[float, float, Floats],
    angle: Array,
    flagged: Mask,
) -> tuple[Floats, Floats]:
    """For each run of points: the SUMS, from the origins; and the least and greatest time and angle."""
    east, north, time = places
    sums, ranges = np.empty((len(SUMS), len(starts))), np.empty((4, len(starts)))
    for run, start in enumerate(starts):
        end = starts[run + 1] if run + 1 < len(starts) else len(time)
        flags = sx = sy = st = xx = xy = yy = xt = yt = tt = 0.0
        first, last, left, right = time[start], time[start], angle[start], angle[start]
        for point in range(np.uintp(start), np.uintp(end)):
            x, y, t = east[point] - origins[0], north[point] - origins[1], time[point] - origins[2][run]
            flags, sx, sy, st = flags + flagged[point], sx + x, sy + y, st + t
            xx, xy, yy = xx + x * x, xy + x * y, yy + y * y
            xt, yt, tt = xt + x * t, yt + y * t, tt + t * t
            first, last = min(first, time[point]), max(last, time[point])
            left, right = min(left, angle[point]), max(right, angle[point])
        for row, value in enumerate((float(end - start), flags, sx, sy, st, xx, xy, yy, xt, yt, tt)):
            sums[row, run] = value
        ranges[0, run], ranges[1, run], ranges[2, run], ranges[3, run] = first, last, left, right
    return sums, ranges
