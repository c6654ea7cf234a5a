"""Which fault of collection a void is, where it has no innocent cause."""

from enum import Enum

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ..core.survey import Survey
from ..swaths.edges import STATION
from ..swaths.footprints import footprints
from .voids import Void

STRIP_RATIO = 6.0
SAME_DIRECTION = 20.0
"""Degrees. Some scanners draw their lines at a slant."""


class CollectionFault(Enum):
    """Each with its name and its remedy."""

    MISSING_TILE = "missing tile", "Deliver the missing tiles, or fly the ground that no file covers."
    BETWEEN_SWATHS = "gap between swaths", "Fly a further line where swaths do not meet."
    SCAN_LINES = "missing scan lines", "Fly the stretches with missing scan lines again."
    DROPOUT = (
        "dropout",
        "Find out whether pulses were lost in the sensor or in processing, and restore or fly them.",
    )
    SPARSE = "pulses too far apart", "Fly further lines, or fly lower and slower."

    def __init__(self, words: str, remedy: str) -> None:
        self.words, self.remedy = words, remedy


def fault_of(survey: Survey, void: Void, shape: BaseGeometry, smallest: float) -> CollectionFault:
    """`shape` is its simplified outline, and `smallest` the area of the smallest void."""
    if void.in_lane:
        return CollectionFault.SCAN_LINES
    if void.area <= 3 * smallest:
        return CollectionFault.DROPOUT if void.loses_pulses else CollectionFault.SPARSE
    files = survey.extents.geometries[survey.extents.query(shape)]
    if shape.difference(shapely.union_all(files)).area > shape.area / 2:
        return CollectionFault.MISSING_TILE
    swaths = footprints(survey).within(shape, STATION) if survey.swaths.known else []
    direction = _direction(shape)
    turns = [] if direction is None else [abs((direction - s.swath.heading + 90) % 180 - 90) for s in swaths]
    unseen = shape.difference(shapely.union_all([swath.shape for swath in swaths]))
    if len(swaths) > 1 and (unseen.area > shape.area / 2 or max(turns, default=90) <= SAME_DIRECTION):
        return CollectionFault.BETWEEN_SWATHS
    if any(turn >= 90 - SAME_DIRECTION for turn in turns):
        return CollectionFault.SCAN_LINES
    return CollectionFault.DROPOUT if void.loses_pulses or not void.threadlike else CollectionFault.SPARSE


def _direction(shape: BaseGeometry) -> float | None:
    """Degrees from north, of a strip."""
    sides = np.diff(shapely.get_coordinates(shapely.oriented_envelope(shape))[:3], axis=0)
    short, long = sorted(sides, key=lambda side: np.hypot(*side))
    is_strip = np.hypot(*long) >= STRIP_RATIO * np.hypot(*short)
    return float(np.degrees(np.arctan2(*long))) if is_strip else None
