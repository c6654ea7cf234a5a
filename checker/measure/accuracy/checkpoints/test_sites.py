"""Groups checkpoints into test sites, each with the rectangle that its spread is judged in."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import shapely
from scipy.cluster.hierarchy import fclusterdata
from shapely.geometry.base import BaseGeometry

from .....adapters.checkpoints import Checkpoint
from ...core.arrays import Floats
from ..residuals import class_name

TURNED = 0.8
"""A turned rectangle is taken only if this much smaller, so that near ties do not flip the quadrants."""


@dataclass(frozen=True)
class CheckpointSite:
    """A test site: its checkpoints, and the rectangle in which their spread is judged."""

    name: str
    points: list[Checkpoint]
    rectangle: BaseGeometry

    @property
    def diagonal(self) -> float:
        return diagonal(self.rectangle)

    @property
    def classes(self) -> dict[str, list[Checkpoint]]:
        return grouped((class_name(point), point) for point in self.points)

    def quadrant_counts(self) -> list[int]:
        """Points on one line have no quadrants, and count as in one."""
        if not self.rectangle.area:
            return [len(self.points), 0, 0, 0]
        corners = shapely.get_coordinates(self.rectangle)[:4]
        sides = (positions(self.points) - corners.mean(axis=0)) @ (corners[[1, 3]] - corners[0]).T >= 0
        return np.bincount(sides @ [1, 2], minlength=4).tolist()


def positions(points: list[Checkpoint]) -> Floats:
    """Return the checkpoints' x and y as rows."""
    return np.array([(point.x, point.y) for point in points])


def grouped(named: Iterable[tuple[str, Checkpoint]]) -> dict[str, list[Checkpoint]]:
    """Group pairs of name and checkpoint by name."""
    groups = defaultdict(list)
    for name, point in named:
        groups[name].append(point)
    return dict(groups)


def rectangle_about(shape: BaseGeometry) -> BaseGeometry:
    """Return the bounding rectangle: a rotated one if that is clearly smaller."""
    turned = shapely.oriented_envelope(shape)
    return turned if turned.area < TURNED * shape.envelope.area else shape.envelope


def diagonal(rectangle: BaseGeometry) -> float:
    """Return the length of a rectangle's diagonal."""
    return 2 * float(shapely.minimum_bounding_radius(rectangle))


def whole_area(points: list[Checkpoint], area: BaseGeometry) -> list[CheckpointSite]:
    """Make one site of the whole area for each cover, which must be spread over it by itself."""
    by_cover = grouped((point.cover, point) for point in points)
    return [
        CheckpointSite(f"All {cover}", members, rectangle_about(area)) for cover, members in by_cover.items()
    ]


def find_sites(points: list[Checkpoint], square_kilometres: float) -> list[CheckpointSite]:
    """Group checkpoints by the sites that the table names.

    Cluster the rest by cover, into squares of this area.
    """
    named = [(f"Site {point.site}", point) for point in points if point.site]
    for cover, members in grouped((point.cover, point) for point in points if not point.site).items():
        labels = _clusters(members, 1000 * math.sqrt(square_kilometres))
        named += [(f"Site {cover}-{label}", point) for label, point in zip(labels, members, strict=True)]
    return [
        CheckpointSite(name, members, rectangle_about(shapely.MultiPoint(positions(members))))
        for name, members in grouped(named).items()
    ]


def separate(sites: list[CheckpointSite], distance: float) -> list[CheckpointSite]:
    """Drop each site that overlaps an earlier one, or whose centre is within `distance` of its centre."""
    kept: list[CheckpointSite] = []
    for site in sorted(sites, key=lambda site: site.rectangle.bounds):
        own = site.rectangle
        if not any(
            _overlap(own, o.rectangle) or own.centroid.distance(o.rectangle.centroid) < distance for o in kept
        ):
            kept.append(site)
    return kept


def _overlap(first: BaseGeometry, second: BaseGeometry) -> bool:
    return first.intersects(second) and 2 * first.intersection(second).area >= min(first.area, second.area)


def _clusters(points: list[Checkpoint], side: float) -> list[int]:
    if len(points) == 1:
        return [1]
    return fclusterdata(positions(points), side, "distance", "chebyshev", method="complete").tolist()
