"""A compiled Delaunay triangulation of whole-numbered points, which go in one at a time.

The BIS method triangulates every first return, and the quickest library takes two to three times as long.
Sides are told exactly, and an edge is flipped only when rounding cannot have misled, so it always ends.
A triangle takes eight slots of the mesh: its corners from 0, and the twins of its edges from `_TWIN`. An edge
is named by the slot of the corner that it leaves, and its twin runs back. The frame's edges have the twin 0.
Slots are unsigned throughout, which spares numba's test for a negative index.
"""

import numpy as np

from ..core.arrays import Floats, Ints
from ..core.kernels import compiled, inlined

Slot = np.uint64
Position = tuple[int, int]
_ONE, _TWO, _THREE, _TWIN, _SLOTS = (Slot(number) for number in (1, 2, 3, 4, 8))
SPAN = 24
"""Bits of a position in a block and its halo."""
FAR = 2**28
FRAME = np.array([[-3 * FAR, 3 * FAR, 0], [-FAR, -FAR, 2 * FAR]], np.int64)
"""x and y of the triangle that holds all points. It closes the outer cells, and its sides fit 64 bits."""


@inlined
def _next(edge: Slot) -> Slot:
    return edge - _TWO if edge & _TWO else edge + _ONE


@inlined
def _from(point: Position, x: Ints, y: Ints, corner: Slot) -> Position:
    return x[corner] - point[0], y[corner] - point[1]


@inlined
def _cross(a: Position, b: Position) -> int:
    return a[0] * b[1] - a[1] * b[0]


@inlined
def _in_circle(a: Position, b: Position, c: Position) -> bool:
    """Whether the origin lies inside the circle through three corners."""
    first = float(a[0] * a[0] + a[1] * a[1]) * _cross(b, c)
    second = float(b[0] * b[0] + b[1] * b[1]) * _cross(c, a)
    third = float(c[0] * c[0] + c[1] * c[1]) * _cross(a, b)
    return first + second + third > 1e-15 * (abs(first) + abs(second) + abs(third))


@inlined
def _walk(x: Ints, y: Ints, mesh: Ints, edge: Slot, point: Position) -> Slot:
    """The triangle that holds the point."""
    passed = 0
    while passed < 3:
        following = _next(edge)
        if _cross(_from(point, x, y, mesh[edge]), _from(point, x, y, mesh[following])) < 0:
            edge, passed = _next(Slot(mesh[edge + _TWIN])), 1
        else:
            edge, passed = following, passed + 1
    return edge & ~_THREE


@inlined
def _join(mesh: Ints, one: Slot, other: Slot) -> None:
    mesh[one + _TWIN], mesh[other + _TWIN] = other, one


@inlined
def _fan(mesh: Ints, first: Slot, a: Slot, b: Slot, point: int, outer: Slot) -> None:
    """Writes a triangle whose first edge faces away from the new point."""
    mesh[first], mesh[first + _ONE], mesh[first + _TWO] = a, b, point
    _join(mesh, first, outer)


@compiled
def triangulate(x: Ints, y: Ints) -> Ints:
    """Rows of three corners. The points are distinct int64, begin with FRAME, and best follow a path."""
    mesh = np.empty(16 * len(x), np.uint32)
    mesh[:16], mesh[9], mesh[10] = 0, 1, 2
    doubtful, one, used = np.empty(len(x) + 3, np.uint32), _SLOTS, _TWO * _SLOTS
    for new in range(3, len(x)):
        point = x[new], y[new]
        one = _walk(x, y, mesh, one, point)
        two, three, used = used, used + _SLOTS, used + _TWO * _SLOTS
        a, b, c = mesh[one], mesh[one + _ONE], mesh[one + _TWO]
        _fan(mesh, two, b, c, new, Slot(mesh[one + _ONE + _TWIN]))
        _fan(mesh, three, c, a, new, Slot(mesh[one + _TWO + _TWIN]))
        mesh[one + _TWO] = new
        _join(mesh, one + _ONE, two + _TWO)
        _join(mesh, two + _ONE, three + _TWO)
        _join(mesh, three + _ONE, one + _TWO)
        doubtful[0], doubtful[1], doubtful[2] = one, two, three
        count = _THREE
        while count:
            count -= _ONE
            edge = Slot(doubtful[count])
            twin = Slot(mesh[edge + _TWIN])
            if not twin:
                continue
            left = _next(twin)
            right = _next(left)
            a, b, c = mesh[edge], mesh[edge + _ONE], mesh[right]
            if _in_circle(_from(point, x, y, b), _from(point, x, y, a), _from(point, x, y, c)):
                two = twin & ~_THREE
                outer_left, outer_right = Slot(mesh[left + _TWIN]), Slot(mesh[right + _TWIN])
                _fan(mesh, edge, a, c, new, outer_left)
                _fan(mesh, two, c, b, new, outer_right)
                _join(mesh, two + _ONE, Slot(mesh[edge + _ONE + _TWIN]))
                _join(mesh, edge + _ONE, two + _TWO)
                doubtful[count], doubtful[count + _ONE] = edge, two
                count += _TWO
    return mesh[_SLOTS:used].reshape(-1, 8)[:, :3]


@compiled
def triangle_sums(x: Floats, y: Floats, triangles: Ints) -> tuple[Floats, Floats]:
    """Each vertex's edges, their total length and its Voronoi area; and each triangle's circumcentre.

    The length and the area are infinite on the hull.
    """
    sums, centres = np.zeros((len(x), 3)), np.empty((2, len(triangles)))
    for number in range(len(triangles)):
        a, b, c = triangles[number, 0], triangles[number, 1], triangles[number, 2]
        abx, aby, acx, acy = x[b] - x[a], y[b] - y[a], x[c] - x[a], y[c] - y[a]
        ab, ac, bc = abx**2 + aby**2, acx**2 + acy**2, (acx - abx) ** 2 + (acy - aby) ** 2
        scale = 0.5 / (abx * acy - aby * acx)
        centres[0, number] = x[a] + (acy * ab - aby * ac) * scale
        centres[1, number] = y[a] + (abx * ac - acx * ab) * scale
        # Each edge starts at one corner. Of the triangle between it and the circumcentre, each end has half.
        of_ab = ab * (ac + bc - ab) * scale / 8
        of_bc = bc * (ab + ac - bc) * scale / 8
        of_ac = ac * (ab + bc - ac) * scale / 8
        if min(a, b, c) < FRAME.shape[1]:
            ab = ac = bc = of_ab = of_bc = of_ac = np.inf
        _add(sums, a, np.sqrt(ab), of_ab + of_ac)
        _add(sums, b, np.sqrt(bc), of_bc + of_ab)
        _add(sums, c, np.sqrt(ac), of_ac + of_bc)
    return sums, centres


@inlined
def _add(sums: Floats, vertex: Slot, length: float, area: float) -> None:
    sums[vertex, 0] += 1
    sums[vertex, 1] += length
    sums[vertex, 2] += area


@compiled
def walking_keys(x: Ints, y: Ints, west: int, south: int, heights: Floats) -> Ints:
    """Sorted, they give rounds of ever more points, each to and fro in strips of its own height."""
    keys = np.empty(len(x), np.int64)
    for point in range(len(x)):
        east, north = x[point] - west, y[point] - south
        lot = (east * 0x9E3779B1 + north * 0x85EBCA77) >> 24 & 255
        turn = (lot > 3) + (lot > 31)
        strip = min(int(north * (1 / heights[turn])), 4095)
        keys[point] = ((turn << 12 | strip) << SPAN | east ^ (strip & 1) * (2**SPAN - 1)) << SPAN | north
    return keys


@compiled
def positions_of(keys: Ints, west: int, south: int) -> tuple[Ints, Ints]:
    """The distinct positions in sorted walking keys, behind FRAME."""
    x, y, count = np.empty(len(keys) + 3, np.int64), np.empty(len(keys) + 3, np.int64), 3
    for corner in range(3):
        x[corner], y[corner] = FRAME[0, corner], FRAME[1, corner]
    last = -1
    for key in keys:
        x[count] = west + ((key >> SPAN ^ (key >> 2 * SPAN & 1) * (2**SPAN - 1)) & (2**SPAN - 1))
        y[count] = south + (key & (2**SPAN - 1))
        count += key != last
        last = key
    return x[:count], y[:count]
