"""What the surface table holds for one swath in one cell."""

from enum import IntEnum

MOMENTS = 10
"""The count, and the sums of x, y, z, xx, xy, yy, xz, yz and zz."""


class SurfaceColumn(IntEnum):
    """Those before LOWEST add up. Synthetic points are in no column but their own."""

    POINTS = 0
    FIRST = 1
    LAST = 2
    SINGLE = 3
    """A point without a return number counts as a single return."""
    SYNTHETIC = 4
    GROUND = 5
    VEGETATION = 6
    BUILDING = 7
    WATER = 8
    OTHER_CLASS = 9
    LAST_MOMENTS = 10
    """Of the last returns that are not water."""
    GROUND_MOMENTS = LAST_MOMENTS + MOMENTS
    LOWEST = GROUND_MOMENTS + MOMENTS
    """Infinite in an empty cell, as is HIGHEST."""
    LOWEST_X = LOWEST + 1
    LOWEST_Y = LOWEST + 2
    HIGHEST = LOWEST + 3


WIDTH = max(SurfaceColumn) + 1
