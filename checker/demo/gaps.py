"""Gaps whose cause is known: shadows, dark surfaces, water that gives few returns, and lost scan lines.

Each gives a new cloud, and polygons are in absolute coordinates.
"""

import math

import numpy as np
from shapely.geometry.base import BaseGeometry

from .flight import FlightLine
from .point_cloud import Cloud, Floats, Mask, Surface
from .scene import inside

FADING_RIM = 0.8  # metres around a dark surface in which the beam's footprint partly falls on it
FADED = 0.12  # of the intensity that is left there
BEAM_STEP = 0.1  # metres of height between the tests of a beam


def raise_block(cloud: Cloud, lines: list[FlightLine], footprint: BaseGeometry, top: float) -> Cloud:
    """Put a flat-roofed building on open ground. It stops the beams, and so casts a shadow."""
    east, north = np.zeros((2, len(cloud)))
    for line in lines:
        own, heading = cloud.source_id == line.id, math.radians(line.heading)
        lean = np.tan(np.radians(cloud.scan_angle[own], dtype=np.float64))
        east[own], north[own] = lean * math.cos(heading), -lean * math.sin(heading)
    tallest = top - cloud.z.min()
    beams = np.flatnonzero(inside(footprint.buffer(tallest * np.hypot(east, north).max()), cloud.x, cloud.y))
    climb = np.zeros(len(cloud))
    for height in np.arange(top, top - tallest, -BEAM_STEP):
        above = height - cloud.z[beams]
        x, y = cloud.x[beams] - above * east[beams], cloud.y[beams] - above * north[beams]
        stopped = (above > 0) & inside(footprint, x, y)
        climb[beams[stopped]] = above[stopped]
        beams = beams[~stopped]
    return cloud.replace(
        x=cloud.x - climb * east,
        y=cloud.y - climb * north,
        z=cloud.z + climb,
        classification=np.where(climb > 0, Surface.BUILDING, cloud.classification),
    )


def darken(cloud: Cloud, polygon: BaseGeometry) -> Cloud:
    """A surface that sends nothing back, with the returns fading out along its edge."""
    fading = inside(polygon.buffer(FADING_RIM), cloud.x, cloud.y)
    dimmed = cloud.replace(intensity=cloud.intensity * np.where(fading, FADED, 1))
    return dimmed.select(~inside(polygon, cloud.x, cloud.y))


def flood(
    cloud: Cloud, polygon: BaseGeometry, level: Floats | float, returning: Mask, code: int = Surface.WATER
) -> Cloud:
    """Water at a level. Only the pulses in `returning` come back from it, and they get the class `code`."""
    wet = inside(polygon, cloud.x, cloud.y)
    flooded = cloud.replace(
        z=np.where(wet, level, cloud.z), classification=np.where(wet, code, cloud.classification)
    )
    return flooded.select(~wet | returning)


def lose_scan_lines(cloud: Cloud, swath: int, seconds: float) -> Cloud:
    """The sensor records nothing for a moment, halfway along a line."""
    own = cloud.source_id == swath
    return cloud.select(~own | (np.abs(cloud.time - np.median(cloud.time[own])) > seconds / 2))
