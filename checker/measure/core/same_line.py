"""Whether two runs of points were recorded on one flight line."""

import numpy as np

from .arrays import Array, Groups, Ints, run_starts
from .swath import PAUSE, Swath

SAME_WAY, TURNED_BACK = 45, 150
"""Degrees between headings."""
LONGEST_PAUSE = 1800
"""Seconds that a line may spend over water, or outside the delivery."""
QUICKEST_CIRCLE = 0.8
"""Seconds for each metre a second of speed: a full turn at a bank of 39°."""
SLOWEST_SECOND_LOOK = 10
"""Seconds. A drone's circular scanner needs no more to see the same ground again."""
SHORTEST_LINE = 5
"""Seconds."""


def resumes(first: Swath, second: Swath) -> bool:
    """After a pause under one source ID."""
    pause, speed, turn = second.start - first.end, max(first.speed, second.speed), first.turn_to(second)
    no_time_to_circle = pause < max(SLOWEST_SECOND_LOOK, QUICKEST_CIRCLE * speed)
    along, across = first.offset_of(second)
    ahead = along > 0.4 * (first.length + second.length)
    if not (first.directed and second.directed):
        return no_time_to_circle or (ahead and abs(across) < 0.3 * along and pause < LONGEST_PAUSE)
    if turn >= SAME_WAY:
        # Away from the track, the two looks of a circular scanner sweep the ground at an angle.
        return turn < TURNED_BACK and pause < QUICKEST_CIRCLE / 2 * speed
    if no_time_to_circle:
        return ahead or _same_ground(first, second)
    return ahead and abs(across) < 0.3 * along and pause < LONGEST_PAUSE


def are_channels(first: Swath, second: Swath) -> bool:
    """Two source IDs that scanned the same ground at the same time."""
    pause = second.start - first.end
    together = pause < QUICKEST_CIRCLE / 2 * min(first.speed, second.speed)
    return together and _same_way(first, second) and _same_ground(first, second)


def adjoin(first: Swath, second: Swath) -> bool:
    """Two source IDs that were recorded side by side, or one straight after the other."""
    along, across = map(abs, first.offset_of(second))
    touching = along < first.length + second.length and across < first.width + second.width
    return second.start - first.end <= PAUSE and touching and _same_way(first, second)


def _same_way(first: Swath, second: Swath) -> bool:
    return first.directed and second.directed and first.turn_to(second) < SAME_WAY


def _same_ground(first: Swath, second: Swath) -> bool:
    along, across = map(abs, first.offset_of(second))
    return along < 0.25 * max(first.length, second.length) and across < 0.2 * max(first.width, second.width)


def turns_in(slots: Array) -> Ints:
    """Where the aircraft turned back while it went on recording, in slots that are in order of time."""
    seconds = Groups(np.floor(slots["start"]))
    xx, xy, yy, xt, yt = (seconds.sum(slots[name]) for name in ("xx", "xy", "yy", "xt", "yt"))
    # The way in which time rises over the ground.
    advance = np.array([yy * xt - xy * yt, xx * yt - xy * xt])
    advance /= np.maximum(np.hypot(*advance), 1e-9)
    along = np.linalg.eigh(advance @ advance.T)[1][:, 1] @ advance
    # The edge of a circular scan sweeps out and back too, but far from nadir.
    overhead = (seconds.min(slots["left_angle"]) <= 0) & (seconds.max(slots["right_angle"]) >= 0)
    ways = np.sign(along) * (np.abs(along) > 0.7) * overhead
    starts = run_starts(ways)
    ends = np.append(starts[1:], len(ways))
    lines = (ways[starts] != 0) & (ends - starts >= SHORTEST_LINE)
    starts, ends = starts[lines], ends[lines]
    back = np.flatnonzero(np.diff(ways[starts]))
    return np.searchsorted(slots["start"], seconds.keys[(ends[back] + starts[back + 1]) // 2])
