"""A compiled Delaunay triangulation of whole-numbered points, which go in one at a time.

The BIS method triangulates every first return, and the quickest library takes two to three times as long.
Sides are told exactly, and an edge is flipped only when rounding cannot have misled, so it always ends.
Edge `e` runs from `corners[e]` to the next corner of triangle `e // 3`, and `twins[e]` runs back.
"""

import numpy as np

from ..core.arrays import Floats, Ints
from ..core.kernels import compiled

FAR = 2**28
FRAME = np.array([[-3 * FAR, 3 * FAR, 0], [-FAR, -FAR, 2 * FAR]], np.int64)
"""x and y of the triangle that holds all points. It closes the outer cells, and its sides fit 64 bits."""


@compiled
def _next(edge: int) -> int:
    return edge - 2 if edge % 3 == 2 else edge + 1


@compiled
def _side(x: Ints, y: Ints, a: int, b: int, point: int) -> int:
    """Positive to the left of the line from a to b."""
    return (x[b] - x[a]) * (y[point] - y[a]) - (y[b] - y[a]) * (x[point] - x[a])


@compiled
def _in_circle(x: Ints, y: Ints, a: int, b: int, c: int, point: int) -> bool:
    ax, ay, bx, by = x[a] - x[point], y[a] - y[point], x[b] - x[point], y[b] - y[point]
    cx, cy = x[c] - x[point], y[c] - y[point]
    first = float(ax * ax + ay * ay) * (bx * cy - by * cx)
    second = float(bx * bx + by * by) * (cx * ay - cy * ax)
    third = float(cx * cx + cy * cy) * (ax * by - ay * bx)
    return first + second + third > 1e-15 * (abs(first) + abs(second) + abs(third))


@compiled
def _walk(x: Ints, y: Ints, corners: Ints, twins: Ints, edge: int, point: int) -> int:
    """An edge of the triangle that holds the point."""
    passed = 0
    while passed < 3:
        following = _next(edge)
        if _side(x, y, corners[edge], corners[following], point) < 0:
            edge, passed = _next(twins[edge]), 1
        else:
            edge, passed = following, passed + 1
    return edge


@compiled
def _fan(corners: Ints, twins: Ints, first: int, a: int, b: int, point: int, outer: int) -> None:
    """Writes a triangle whose first edge faces away from the new point."""
    corners[first], corners[first + 1], corners[first + 2], twins[first] = a, b, point, outer
    if outer >= 0:
        twins[outer] = first


@compiled
def _join(twins: Ints, one: int, other: int) -> None:
    twins[one], twins[other] = other, one


@compiled
def triangulate(x: Ints, y: Ints) -> Ints:
    """Rows of three corners. The points are distinct int64, begin with FRAME, and best follow a path."""
    corners, twins = np.empty(6 * len(x), np.int32), np.full(6 * len(x), -1, np.int32)
    corners[0], corners[1], corners[2] = 0, 1, 2
    doubtful, used, one = np.empty(len(x) + 3, np.int32), 3, 0
    for point in range(3, len(x)):
        one = _walk(x, y, corners, twins, one, point) // 3 * 3
        two, three, used = used, used + 3, used + 6
        a, b, c = corners[one], corners[one + 1], corners[one + 2]
        _fan(corners, twins, two, b, c, point, twins[one + 1])
        _fan(corners, twins, three, c, a, point, twins[one + 2])
        corners[one + 2] = point
        _join(twins, one + 1, two + 2)
        _join(twins, two + 1, three + 2)
        _join(twins, three + 1, one + 2)
        doubtful[0], doubtful[1], doubtful[2] = one, two, three
        count = 3
        while count > 0:
            count -= 1
            edge = doubtful[count]
            twin = twins[edge]
            if twin < 0:
                continue
            left, right = _next(twin), _next(_next(twin))
            a, b, c = corners[edge], corners[edge + 1], corners[right]
            if _in_circle(x, y, b, a, c, point):
                two, outer_left, outer_right = twin // 3 * 3, twins[left], twins[right]
                _fan(corners, twins, edge, a, c, point, outer_left)
                _fan(corners, twins, two, c, b, point, outer_right)
                _join(twins, two + 1, twins[edge + 1])
                _join(twins, edge + 1, two + 2)
                doubtful[count], doubtful[count + 1] = edge, two
                count += 2
    return corners[:used].reshape(-1, 3)


@compiled
def triangle_sums(x: Floats, y: Floats, triangles: Ints) -> tuple[Floats, Floats]:
    """Each vertex's edges, their total length and its Voronoi area; and each triangle's circumcentre."""
    sums, centres = np.zeros((len(x), 3)), np.empty((2, len(triangles)))
    for number in range(len(triangles)):
        a, b, c = triangles[number, 0], triangles[number, 1], triangles[number, 2]
        abx, aby, acx, acy = x[b] - x[a], y[b] - y[a], x[c] - x[a], y[c] - y[a]
        ab, ac, bc = abx**2 + aby**2, acx**2 + acy**2, (acx - abx) ** 2 + (acy - aby) ** 2
        scale = 0.5 / (abx * acy - aby * acx)
        centres[0, number] = x[a] + (acy * ab - aby * ac) * scale
        centres[1, number] = y[a] + (abx * ac - acx * ab) * scale
        # Each edge starts at one corner. Of the triangle between it and the circumcentre, each end has half.
        for start, end, squared in ((a, b, ab), (b, c, bc), (c, a, ac)):
            half = squared * (ab + ac + bc - 2 * squared) * scale / 8
            sums[start, 0] += 1
            sums[start, 1] += np.sqrt(squared)
            sums[start, 2] += half
            sums[end, 2] += half
    return sums, centres
