"""Outlines that are drawn as lines, in pieces or with ends that just miss each other."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely import LineString

CLOSING_METRES = 0.1
"""Ends this near each other were meant to meet."""


def with_ends_met(lines: Sequence[LineString], tolerance: float = CLOSING_METRES) -> list[LineString]:
    """The same lines, with ends within `tolerance` moved to one position. Heights stay as they are."""
    if not lines:
        return []
    corners = [shapely.get_coordinates(line, include_z=line.has_z) for line in lines]
    ends = [each[end] for each in corners for end in (0, -1)]
    spots = np.array([end[:2] for end in ends])
    points = np.asarray(shapely.points(spots))
    near, other = shapely.STRtree(points).query(points, "dwithin", distance=tolerance)
    first = np.arange(len(ends))
    np.minimum.at(first, near, other)
    for end, index in zip(ends, first, strict=True):
        end[:2] = spots[index]
    return [LineString(each) for each in corners]


def joined(lines: Sequence[LineString], tolerance: float = CLOSING_METRES) -> list[LineString]:
    """Pieces strung together, end to end."""
    met = with_ends_met(lines, tolerance)
    pieces = shapely.MultiLineString([line for line in met if not line.is_closed])
    strung = shapely.get_parts(shapely.line_merge(pieces))
    return [*(line for line in met if line.is_closed), *strung]
