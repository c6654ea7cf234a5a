"""The compiled search for neighbours that agree. Import it where it is used, as `copy_kernels`."""

import numpy as np

from ..core.arrays import Floats, Ints, Mask
from ..core.kernels import compiled

TESTS = 3
"""Intensity and height together, intensity alone, and height alone."""
SLOTS = 1021
"""In which equal offsets are counted."""


@compiled
def _compare(nearest: Floats, distance: float, higher: int, brighter: int, height: bool, shade: bool) -> None:
    """Keeps, for each test, the distance to the nearest tie and to the nearest that is one step more.

    `height` and `shade` say whether the pulse's own values can tell anything.
    """
    if height and brighter == 0 and 0 <= higher <= 1:
        nearest[higher, 0] = min(nearest[higher, 0], distance)
    if shade and higher == 0 and brighter == 1:
        nearest[1, 0] = min(nearest[1, 0], distance)
    if shade and 0 <= brighter <= 1:
        nearest[brighter, 1] = min(nearest[brighter, 1], distance)
    # On a smooth slope the near misses all lie to one side, so both sides count.
    if height and abs(higher) <= 1:
        nearest[abs(higher), 2] = min(nearest[abs(higher), 2], distance)


@compiled
def _search(
    point: int, first: int, pulses: Ints, telling: Mask, reach: int, nearest: Floats, offsets: Ints
) -> None:
    for other in range(point - 1, first - 1, -1):
        east, north = pulses[0, point] - pulses[0, other], pulses[1, point] - pulses[1, other]
        if east > reach:
            break
        higher, brighter = pulses[3, other] - pulses[3, point], pulses[4, other] - pulses[4, point]
        if abs(north) > reach or min(abs(higher), abs(brighter)) > 1 or not (east or north or higher):
            continue
        distance = np.sqrt(east * east + north * north)
        _compare(nearest, distance, higher, brighter, telling[0, point], telling[1, point])
        if telling[1, point] and 0 <= brighter <= 1:
            up = pulses[2, point] - pulses[2, other]
            offsets[brighter, (east * 389 + north * 131 + up * 7 + east * north) % SLOTS] += 1


@compiled
def ties(pulses: Ints, telling: Mask, starts: Ints, reaches: Ints, found: Floats) -> None:
    """Counts, for each group, test and reach, the pulses that tie with an earlier one, and the near misses.

    A last test counts the pairs of one intensity that lie at the commonest offset. `pulses` has the rows x,
    y, z, rank of z and rank of intensity. They come group by group, from west to east.
    """
    nearest, offsets = np.empty((2, TESTS)), np.empty((2, SLOTS), np.int32)
    for group in range(len(starts) - 1):
        offsets[:] = 0
        for point in range(starts[group], starts[group + 1]):
            nearest[:] = np.inf
            _search(point, starts[group], pulses, telling, reaches[-1], nearest, offsets)
            for miss in range(2):
                for column in range(TESTS * len(reaches)):
                    found[miss, group, column] += nearest[miss, column % TESTS] <= reaches[column // TESTS]
        for miss in range(2):
            for slot in range(SLOTS):
                found[miss, group, -1] = max(found[miss, group, -1], offsets[miss, slot])
