"""Each point's mean Delaunay edge and Voronoi area."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..core.arrays import Floats, Ints, Mask
from ..core.store import PER_METRE

_SPAN = 24
"""Bits of a position in a block and its halo."""


@dataclass(frozen=True)
class Neighbourhoods:
    spacing: Floats
    """Infinite for a point on the hull, as its area is."""
    area: Floats
    spills: Mask
    """Its Voronoi cell has a corner outside the ground that the points should cover."""


def walking_order(ix: Ints, iy: Ints) -> Ints:
    """One point for each position, in an order that is quick to triangulate and is the same for any tiling.

    A sparse few come first, then more, then the rest; each round to and fro in strips.
    """
    x, y = (axis.astype(np.int64) - axis.min() for axis in (ix, iy))
    spacing = np.sqrt(float(x.max()) * float(y.max()) / len(x))
    lot = (x * 0x9E3779B1 + y * 0x85EBCA77) >> 24 & 255
    rounds = (lot > 3).astype(np.int64) + (lot > 31)
    height = np.array([1 + int(spacing * factor) for factor in (24, 9, 3)])
    strips = (y * (1 / height).take(rounds)).astype(np.int64).clip(0, 4095)
    keys = ((rounds << 12 | strips) << _SPAN | x ^ (strips & 1) * (2**_SPAN - 1)) << _SPAN | y
    order = np.argsort(keys)
    return order[np.diff(keys[order], prepend=-1) != 0]


def neighbourhoods(ix: Ints, iy: Ints, inside: Callable[[Floats, Floats], Mask]) -> Neighbourhoods:
    """Of distinct positions in store units. `inside` takes metres from the same origin."""
    from . import delaunay_kernels  # numba is slow to start

    x, y = (np.concatenate(pair) for pair in zip(delaunay_kernels.FRAME, (ix, iy), strict=True))
    triangles, first = delaunay_kernels.triangulate(x, y), len(x) - len(ix)
    sums, centres = delaunay_kernels.triangle_sums(x / PER_METRE, y / PER_METRE, triangles)
    sums[triangles[np.flatnonzero(triangles.ravel() < first) // 3], 1:] = np.inf
    spills = np.zeros(len(x), bool)
    spills[triangles[~inside(*centres)]] = True
    edges, lengths, areas = sums[first:].T
    return Neighbourhoods(lengths / edges, np.where(areas > 0, areas, np.inf), spills[first:])
