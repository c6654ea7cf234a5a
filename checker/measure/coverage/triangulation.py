"""Each point's mean Delaunay edge and Voronoi area."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..core.arrays import Floats, Ints, Mask
from ..core.store import PER_METRE


@dataclass(frozen=True)
class Neighbourhoods:
    ix: Ints
    iy: Ints
    """Each position once, in store units."""
    spacing: Floats
    """Infinite for a point on the hull, as its area is."""
    area: Floats
    spills: Mask
    """Its Voronoi cell has a corner outside the ground that the points should cover."""


def walking_path(ix: Ints, iy: Ints) -> tuple[Ints, Ints]:
    """The frame, then each position once, in an order that is quick to triangulate whatever the tiling."""
    from . import delaunay_kernels  # numba is slow to start

    spacing = np.sqrt(float(np.ptp(ix)) * float(np.ptp(iy)) / len(ix))
    heights = np.array([1.0 + int(spacing * factor) for factor in (24, 9, 3)])
    west, south = int(ix.min()), int(iy.min())
    keys = delaunay_kernels.walking_keys(ix, iy, west, south, heights)
    keys.sort()
    return delaunay_kernels.positions_of(keys, west, south)


def neighbourhoods(ix: Ints, iy: Ints, inside: Callable[[Floats, Floats], Mask]) -> Neighbourhoods:
    """Of positions in store units. `inside` takes metres from the same origin."""
    from . import delaunay_kernels

    x, y = walking_path(ix, iy)
    triangles, first = delaunay_kernels.triangulate(x, y), delaunay_kernels.FRAME.shape[1]
    sums, centres = delaunay_kernels.triangle_sums(x / PER_METRE, y / PER_METRE, triangles)
    spills = np.zeros(len(x), bool)
    spills[triangles[np.flatnonzero(~inside(*centres))]] = True
    edges, lengths, areas = sums[first:].T
    return Neighbourhoods(
        x[first:], y[first:], lengths / edges, np.where(areas > 0, areas, np.inf), spills[first:]
    )
