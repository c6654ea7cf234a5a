"""Follows the scan across voids, from each pulse to the next.

Behind a wall or a tree no pulse is lost: one lands on top, and the very next lands far off and far below.
Over water, a dark surface or a dropout, the clock shows that pulses are missing.
"""

from dataclasses import dataclass

import numpy as np

from ..core.arrays import Floats, Ints, Mask
from ..core.blocks import Grid
from ..core.points import Points

MIN_PULSES = 20
WIDEST_LEAN = 1.2
"""Metres that a step may run for each metre that it drops: the widest beam, with room for the spacing."""
MIN_DROP = 1.0
SPEED_TOLERANCE = 2.5
"""The factor by which the scan's speed across a gap may differ from its usual speed."""


@dataclass(frozen=True)
class Crossed:
    """Flat indices of void cells, once for each step that passes over them."""

    behind_obstacle: Ints
    with_pulses_lost: Ints
    directions: list[float]
    """Of each scanner's lines, in radians from east."""


def crossed_cells(pulses: Points, voids: Mask, grid: Grid, shortest: float) -> Crossed:
    """`pulses` are first returns. Steps shorter than `shortest` cross no void."""
    scanner = pulses.swath.astype(np.int64) * 4 + pulses.channel
    order = np.lexsort((pulses["time"], scanner))
    pulses, scanner = pulses.take(order), scanner[order]
    waits, drops = np.diff(pulses["time"]), np.abs(np.diff(pulses.z))
    lengths = np.hypot(np.diff(pulses.x), np.diff(pulses.y))
    interval, speed = np.full((2, len(waits)), np.nan)
    for number in np.unique(scanner):
        steps = np.flatnonzero((scanner[1:] == number) & (scanner[:-1] == number))
        if len(steps) >= MIN_PULSES:
            interval[steps], speed[steps] = _rhythm(waits[steps], lengths[steps], drops[steps], shortest)
    long, unbroken = lengths >= shortest, waits <= 1.5 * interval
    behind = long & unbroken & (waits > 0) & (drops >= MIN_DROP) & (lengths <= WIDEST_LEAN * drops)
    # The step from the end of one scan line to the next is far too slow to be taken for lost pulses.
    swept = waits * speed
    lost = long & ~unbroken & (swept <= SPEED_TOLERANCE * (lengths + drops / 2))
    lost &= lengths <= SPEED_TOLERANCE * swept + drops
    ordinary = np.flatnonzero(unbroken & ~long & (drops < MIN_DROP))
    # Squared, a step to and a step fro point the same way.
    ways = (np.diff(pulses.x) + 1j * np.diff(pulses.y))[ordinary] ** 2
    scanners = scanner[ordinary]
    return Crossed(
        _passed_over(pulses, np.flatnonzero(behind), voids, grid),
        _passed_over(pulses, np.flatnonzero(lost), voids, grid),
        [float(np.angle(ways[scanners == number].sum())) / 2 for number in np.unique(scanners)],
    )


def _rhythm(waits: Floats, lengths: Floats, drops: Floats, shortest: float) -> tuple[float, float]:
    """The time between pulses and the scan's speed. NaN where the times cannot put the pulses in order."""
    level = drops < MIN_DROP
    if np.mean(waits == 0) > 0.1 or level.sum() < MIN_PULSES / 2:
        return np.nan, np.nan
    interval, step = np.percentile(waits, 30), np.median(lengths[level])
    return (interval, step / interval) if interval > 0 and step < 2 * shortest else (np.nan, np.nan)


def _passed_over(pulses: Points, steps: Ints, voids: Mask, grid: Grid) -> Ints:
    east, north = (offset / grid.step for offset in grid.offsets(pulses))
    across, up = east[steps + 1] - east[steps], north[steps + 1] - north[steps]
    counts = np.ceil(np.hypot(across, up)).astype(np.intp)
    step = np.repeat(np.arange(len(steps)), counts)
    along = (np.arange(len(step)) - (np.cumsum(counts) - counts)[step] + 0.5) / counts[step]
    columns = (east[steps][step] + along * across[step]).astype(np.intp)
    rows = (north[steps][step] + along * up[step]).astype(np.intp)
    cells = rows * grid.shape[1] + columns
    return cells[voids.ravel()[cells]]
