"""A small sample of a file's points, by which another file can be known to hold the same ones.

Every file ranks the same cells of the ground in the same random order, and keeps the points of its first
cells. So two files that share points share samples, however each is tiled, sorted or scaled.
"""

from dataclasses import dataclass, field

import numpy as np

from ....adapters.las import Points
from .arrays import Array, Mask
from .store import PER_METRE

SIZE = 192
_CELL_BITS = 12
"""Cells of 0.41 m."""
_MIXERS = np.array([0x9E3779B1, 0x85EBCA77, 0xC2B2AE3D], np.uint32)
_POINT = np.dtype(
    [
        ("rank", "<u4"),
        ("x", "<f8"),
        ("y", "<f8"),
        ("z", "<f4"),
        ("time", "<f8"),
        ("return", "u1"),
        ("class", "u1"),
    ]
)
_SAME_METRES, _SAME_SECONDS = 0.02, 0.001
_WEEK, _ADJUSTMENT = 604_800, 1e9


@dataclass(frozen=True)
class Fingerprint:
    points: Array = field(default_factory=lambda: np.empty(0, _POINT))
    limit: int = 2**32
    """It holds every point of the file whose rank is below this."""

    def with_more(self, points: Points, east: Array, north: Array, height: Array) -> "Fingerprint":
        """Coordinates are in the store's units."""
        rank = (east >> _CELL_BITS).astype(np.uint32) * _MIXERS[0] ^ (north >> _CELL_BITS).astype(np.uint32)
        for mixer in _MIXERS[1:]:
            rank *= mixer
            rank ^= rank >> 15
        chosen = np.flatnonzero(rank <= self.limit - 1) if self.limit else np.empty(0, int)
        ranks, limit = np.concatenate([self.points["rank"], rank[chosen]]), self.limit
        if len(ranks) > SIZE:
            limit = int(np.partition(ranks, SIZE)[SIZE])
            chosen = chosen[rank[chosen] < limit]
        more = np.zeros(len(chosen), _POINT)
        more["rank"], more["return"] = rank[chosen], points.return_number[chosen]
        more["class"] = points.classification[chosen]
        more["x"], more["y"], more["z"] = (axis[chosen] / PER_METRE for axis in (east, north, height))
        if points.gps_time is not None:
            times = points.gps_time[chosen]
            more["time"] = np.where(np.abs(times) > 2 * _WEEK, times + _ADJUSTMENT, times) % _WEEK
        return Fingerprint(
            np.concatenate([self.points[self.points["rank"].astype(int) < limit], more]), limit
        )

    def within(self, bounds: tuple[float, ...]) -> Mask:
        west, south, east, north = bounds
        x, y = self.points["x"], self.points["y"]
        return (x >= west) & (x <= east) & (y >= south) & (y <= north)

    def known_to(self, other: "Fingerprint") -> Mask:
        """The points that the other sample would hold too, if its file had them."""
        return self.points["rank"].astype(int) < other.limit

    def matches(self, other: "Fingerprint") -> tuple[Array, Array]:
        """Indices into both samples of the same returns, whatever their heights."""
        ours, theirs = np.nonzero(self.points["rank"][:, None] == other.points["rank"])
        a, b = self.points[ours], other.points[theirs]
        untimed = (a["time"] == 0) | (b["time"] == 0)
        same = (np.hypot(a["x"] - b["x"], a["y"] - b["y"]) <= _SAME_METRES) & (a["return"] == b["return"])
        same &= untimed | (np.abs(a["time"] - b["time"]) <= _SAME_SECONDS)
        return ours[same], theirs[same]
