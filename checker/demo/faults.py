"""Faults of known size. Each gives a new cloud, and polygons are in absolute coordinates.

A fault that would touch no point is refused, since a test of it would prove nothing.
"""

import numpy as np
from shapely.geometry.base import BaseGeometry

from .cloud import Cloud, Mask
from .scene import inside


def lift(cloud: Cloud, swath: int, dz: float) -> Cloud:
    return cloud.replace(z=cloud.z + dz * _chosen(cloud, swath=swath))


def shift(cloud: Cloud, dx: float, dy: float) -> Cloud:
    return cloud.replace(x=cloud.x + dx, y=cloud.y + dy)


def add_noise(cloud: Cloud, sigma: float, swath: int | None = None, seed: int = 0) -> Cloud:
    """Add Gaussian noise to the heights."""
    noise = np.random.default_rng(seed).normal(0, sigma, len(cloud))
    return cloud.replace(z=cloud.z + noise * _chosen(cloud, swath=swath))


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
