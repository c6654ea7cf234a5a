"""Faults of known size. Each gives a new cloud, and polygons are in absolute coordinates.

A fault that would touch no point is refused, since a test of it would prove nothing.
"""

import numpy as np
from shapely.geometry.base import BaseGeometry

from .flight import FlightLine
from .point_cloud import Cloud, Mask
from .scene import inside


def lift(cloud: Cloud, swath: int, dz: float, polygon: BaseGeometry | None = None) -> Cloud:
    """Raise one swath by `dz`, everywhere or in a polygon."""
    return cloud.replace(z=cloud.z + dz * _chosen(cloud, polygon, swath))


def shift(cloud: Cloud, dx: float, dy: float, swath: int | None = None) -> Cloud:
    """Move all points, or one swath, horizontally."""
    moved = _chosen(cloud, swath=swath)
    return cloud.replace(x=cloud.x + dx * moved, y=cloud.y + dy * moved)


def add_noise(
    cloud: Cloud, sigma: float, swath: int | None = None, seed: int = 0, polygon: BaseGeometry | None = None
) -> Cloud:
    """Add Gaussian noise to the heights."""
    noise = np.random.default_rng(seed).normal(0, sigma, len(cloud))
    return cloud.replace(z=cloud.z + noise * _chosen(cloud, polygon, swath))


def misalign(
    cloud: Cloud, lines: list[FlightLine], roll: float = 0, pitch: float = 0, yaw: float = 0
) -> Cloud:
    """A boresight error of a few tenths of a degree, for a scanner that looks straight down."""
    x, y, z = cloud.x.copy(), cloud.y.copy(), cloud.z.copy()
    roll, pitch, yaw = np.radians([roll, pitch, yaw])
    for line in lines:
        own = _chosen(cloud, swath=line.id)
        (x0, y0), heading = line.centre.coords[0], np.radians(line.heading)
        right = (x[own] - x0) * np.cos(heading) - (y[own] - y0) * np.sin(heading)
        below = line.altitude - z[own]
        ahead, aside = pitch * below - yaw * right, roll * below
        x[own] += ahead * np.sin(heading) + aside * np.cos(heading)
        y[own] += ahead * np.cos(heading) - aside * np.sin(heading)
        z[own] += roll * right
    return cloud.replace(x=x, y=y, z=z)


def cut(cloud: Cloud, polygon: BaseGeometry, swath: int | None = None) -> Cloud:
    """Remove every pulse that has a return in the polygon."""
    pulses = cloud.pulses()
    return cloud.select(~np.isin(pulses, pulses[_chosen(cloud, polygon, swath)]))


def thin(cloud: Cloud, polygon: BaseGeometry, keep: float, seed: int = 0) -> Cloud:
    """Keep a random share of the pulses whose first return is in the polygon."""
    pulses = cloud.pulses()
    within = pulses[_chosen(cloud, polygon) & (cloud.return_number == 1)]
    lost = np.random.default_rng(seed).choice(within, round(len(within) * (1 - keep)), replace=False)
    return cloud.select(~np.isin(pulses, lost))


def duplicate(cloud: Cloud, count: int, seed: int = 0) -> Cloud:
    """Store `count` single returns twice, alike in every field."""
    singles = np.flatnonzero(cloud.number_of_returns == 1)
    copies = np.ones(len(cloud), np.intp)
    copies[np.random.default_rng(seed).choice(singles, count, replace=False)] = 2
    return cloud.select(np.repeat(np.arange(len(cloud)), copies))


def drop_swath(cloud: Cloud, swath: int) -> Cloud:
    """Remove one swath."""
    return cloud.select(~_chosen(cloud, swath=swath))


def reclassify(cloud: Cloud, old: int, new: int, polygon: BaseGeometry | None = None) -> Cloud:
    """Move the points of one class to another, everywhere or in a polygon."""
    moved = _chosen(cloud, polygon) & (cloud.classification == old)
    if not moved.any():
        raise ValueError(f"there is no point of class {old} to reclassify")
    return cloud.replace(classification=np.where(moved, new, cloud.classification))


def _chosen(cloud: Cloud, polygon: BaseGeometry | None = None, swath: int | None = None) -> Mask:
    chosen = np.ones(len(cloud), bool) if swath is None else cloud.source_id == swath
    if not chosen.any():
        raise ValueError(f"there is no swath {swath}; the cloud has {np.unique(cloud.source_id).tolist()}")
    if polygon is not None:
        chosen &= inside(polygon, cloud.x, cloud.y)
        if not chosen.any():
            raise ValueError("the polygon holds none of the points; Scene.place makes a local one absolute")
    return chosen
