"""Each point's mean Delaunay edge and Voronoi area."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, cast

import numpy as np
import pythoncdt as cdt

from ..frame.arrays import Floats, Mask

_SUPER = 3
"""The triangulation starts with three far vertices of its own, which close the outer cells."""
_TRIANGLES_AT_ONCE = 32_768
"""Few enough for the working arrays to stay in the processor's cache."""


@dataclass(frozen=True)
class Neighbourhoods:
    spacing: Floats
    """Infinite for a point on the hull, as its area is."""
    area: Floats
    spills: Mask
    """Its Voronoi cell has a corner outside the ground that the points should cover."""


def neighbourhoods(x: Floats, y: Floats, inside: Callable[[Floats, Floats], Mask] | None) -> Neighbourhoods:
    """The points must be distinct, and near the origin."""
    tin = cdt.Triangulation(cdt.VertexInsertionOrder.AUTO, cdt.IntersectingConstraintEdges.NOT_ALLOWED, 0.0)
    tin.insert_vertices(cast("Any", np.column_stack([x, y])))
    vertices = tin.vertices_array()
    east, north = np.ascontiguousarray(vertices["x"]), np.ascontiguousarray(vertices["y"])
    triangles = tin.triangles_array()["vertices"]
    lengths, areas = np.zeros((2, len(east)))
    spills = np.zeros(len(east), bool)
    for start in range(0, len(triangles), _TRIANGLES_AT_ONCE):
        corners = triangles[start : start + _TRIANGLES_AT_ONCE].T.astype(np.intp, order="C")
        px, py = east.take(corners), north.take(corners)
        # Edge i runs from corner i to the next, so around a point each of its edges starts there once.
        dx, dy = px[[1, 2, 0]] - px, py[[1, 2, 0]] - py
        squared = dx * dx + dy * dy
        doubled_area = dx[0] * dy[1] - dy[0] * dx[1]
        with np.errstate(all="ignore"):
            # The triangle between an edge and the circumcentre; half belongs to each end of the edge.
            halves = squared * (squared.sum(axis=0) - 2 * squared) / (16 * doubled_area)
            if inside:
                centre_x = px[0] + (dy[0] * -squared[2] - dy[2] * squared[0]) / (2 * doubled_area)
                centre_y = py[0] + (dx[0] * squared[2] + dx[2] * squared[0]) / (2 * doubled_area)
                spills[corners[:, ~inside(centre_x, centre_y)]] = True
        np.add.at(lengths, corners.ravel(), np.sqrt(squared).ravel())
        np.add.at(areas, corners.ravel(), (halves + halves[[2, 0, 1]]).ravel())
        on_hull = corners[:, corners.min(axis=0) < _SUPER]
        lengths[on_hull] = areas[on_hull] = np.inf
    spacing = lengths / np.maximum(1, np.bincount(triangles.ravel(), minlength=len(east)))
    return Neighbourhoods(spacing[_SUPER:], np.where(areas > 0, areas, np.inf)[_SUPER:], spills[_SUPER:])
