"""What a finder gives back, and what the finders share. Coordinates are metres from the surveyed spot."""

from dataclasses import dataclass
from operator import attrgetter

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from ...core.arrays import Floats, Ints

SEARCH = 3.0
"""Metres from its surveyed place within which a feature is accepted. Farther off, neighbours confuse it."""
MIN_POINTS = 50


class NotFoundError(Exception):
    """A feature was not found in the points. The message says why."""


@dataclass(frozen=True)
class Detection:
    """A feature's position in the points, as an offset from the surveyed spot."""

    dx: float
    dy: float
    quality: float
    """The percentage of the points on the feature's outline that agree with the fitted shape."""
    uncertainty: float
    """Radial standard error of the position itself."""

    @property
    def distance(self) -> float:
        return float(np.hypot(self.dx, self.dy))


def nearest(detections: list[Detection], noun: str) -> Detection:
    """Choose the nearest detection.

    Raises NotFoundError unless it is in reach and much nearer than the next.
    """
    ordered = sorted(detections, key=attrgetter("distance"))
    if not ordered or ordered[0].distance > SEARCH:
        raise NotFoundError(f"no {noun} within {SEARCH:g} m")
    first, *others = ordered
    rivals = [other for other in others if np.hypot(other.dx - first.dx, other.dy - first.dy) > 0.5]
    if rivals and rivals[0].distance < 2 * first.distance:
        raise NotFoundError(f"more than one {noun} could be meant")
    return first


def point_spacing(xy: Floats) -> float:
    """Estimate the spacing. 16 neighbours span scan lines, and shadows do not move a median."""
    reach = KDTree(xy).query(xy[:: max(1, len(xy) // 500)], k=[17])[0]
    return max(0.01, float(np.median(reach) * np.sqrt(np.pi / 16.5)))


def linked(count: int, pairs: Ints) -> Ints:
    """A label for each point, shared by those that a chain of pairs joins."""
    graph = coo_array((np.ones(len(pairs), bool), (pairs[:, 0], pairs[:, 1])), shape=(count, count))
    return connected_components(graph, directed=False)[1]
