"""Tells the swaths apart: by point source ID, and by gaps in GPS time where an ID covers several."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .arrays import Array, Floats, Ints

NO_SWATH = -1
GAP_SECONDS = 10
"""A pause this long may be a turn between lines."""
SAME_LINE_SECONDS = 1800
STRAY_POINTS, STRAY_SHARE = 200, 0.02
SPEEDS = (0.5, 400)
"""Metres a second. Times that imply another speed say nothing about the heading."""


@dataclass(frozen=True)
class Swath:
    name: str
    source_id: int
    count: int
    flagged: int
    """Points with the overlap flag."""
    start: float
    end: float
    angles: tuple[float, float]
    centre: tuple[float, float]
    heading: float
    """Degrees from grid north."""
    directed: bool
    """The heading comes from time. Otherwise it is the long axis, and may point either way."""
    length: float
    """Of an evenly filled strip with the same spread."""

    @property
    def axis(self) -> int:
        """The heading in whole degrees, which a few changed tiles leave as it is."""
        return round(self.heading)

    def track(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        """Distances along the axis and to the right of it, from the CRS origin."""
        sin, cos = math.sin(math.radians(self.axis)), math.cos(math.radians(self.axis))
        return x * sin + y * cos, x * cos - y * sin

    def ground(self, along: Floats, across: Floats) -> tuple[Floats, Floats]:
        """The reverse of `track`, which is a reflection and so its own inverse."""
        return self.track(along, across)

    def offset_of(self, other: "Swath") -> tuple[float, float]:
        """How far ahead and to the right the other's centre lies."""
        along, across = self.track(*np.subtract(other.centre, self.centre))
        return float(along), float(across)

    def turn_to(self, other: "Swath") -> float:
        """The angle between the headings, 0 to 180."""
        return abs((self.heading - other.heading + 180) % 360 - 180)


@dataclass(frozen=True, eq=False)
class Swaths:
    all: tuple[Swath, ...]
    strays: tuple[Swath, ...]
    """Source IDs with too few points to be measured as swaths."""

    @cached_property
    def by_source(self) -> dict[int, list[int]]:
        indexes: dict[int, list[int]] = {}
        for index, swath in enumerate(self.all):
            indexes.setdefault(swath.source_id, []).append(index)
        return indexes

    @property
    def identity(self) -> list[tuple[int, int, float]]:
        """All that decides which swath a point belongs to, and where it lies in it."""
        return [(s.source_id, s.axis, s.start * (len(self.by_source[s.source_id]) > 1)) for s in self.all]

    @cached_property
    def widest_angle(self) -> float:
        return max((abs(angle) for swath in self.all for angle in swath.angles), default=0)

    @property
    def known(self) -> bool:
        """With one ID and no times, any number of swaths could hide behind it."""
        return len(self.all) > 1 or any(swath.end > swath.start for swath in self.all)

    @property
    def note(self) -> str:
        recovered = any(source == 0 or len(found) > 1 for source, found in self.by_source.items())
        return "Source IDs do not tell the swaths apart, so gaps in GPS time were used." if recovered else ""

    @cached_property
    def _first_by_source(self) -> Ints:
        table = np.full(2**16, NO_SWATH, np.int32)
        table[list(self.by_source)] = [indexes[0] for indexes in self.by_source.values()]
        return table

    def of(self, source_ids: Ints, times: Callable[[], Floats]) -> Ints:
        """The index of each point's swath. The times are read only where an ID marks several."""
        found = self._first_by_source.take(source_ids)
        for source, indexes in self.by_source.items():
            if len(indexes) > 1 and (mine := source_ids == source).any():
                later_starts = [self.all[index].start for index in indexes[1:]]
                found[mine] += np.searchsorted(later_starts, times()[mine], side="right").astype(np.int32)
        return found


def find_swaths(slots: Array) -> Swaths:
    slots = slots[np.lexsort((slots["x"], slots["start"], slots["source_id"]))]
    sources = np.split(slots, np.flatnonzero(np.diff(slots["source_id"])) + 1) if len(slots) else []
    few = min(STRAY_POINTS, STRAY_SHARE * max((source["count"].sum() for source in sources), default=0))
    swaths, strays = [], []
    for source in sources:
        name = str(int(source["source_id"][0]))
        if source["count"].sum() < few:
            strays.append(_describe(source, name))
            continue
        lines = _lines(source)
        numbered = len(lines) > 1 or name == "0"
        swaths += [_describe(line, f"{name}/{n}" if numbered else name) for n, line in enumerate(lines, 1)]
    return Swaths(tuple(swaths), tuple(strays))


def _lines(slots: Array) -> list[Array]:
    """One ID's slots, cut at each pause after which the aircraft was on another line."""
    pauses = slots["start"][1:] - np.maximum.accumulate(slots["end"])[:-1]
    cuts = np.flatnonzero(pauses > GAP_SECONDS) + 1
    totals = np.concatenate([[0], np.cumsum(slots["count"])])
    bounds = [0]
    for cut, end in zip(cuts, [*cuts[1:], len(slots)], strict=False):
        enough = min(totals[cut] - totals[bounds[-1]], totals[end] - totals[cut]) >= STRAY_POINTS
        if enough and not _continues(_describe(slots[bounds[-1] : cut]), _describe(slots[cut:end])):
            bounds.append(int(cut))
    return np.split(slots, bounds[1:])


def _continues(first: Swath, second: Swath) -> bool:
    """Whether the pause was only a lake, or ground that is not in the delivery."""
    along, across = first.offset_of(second)
    ahead = along > 0.4 * (first.length + second.length) and abs(across) < 0.3 * along
    return ahead and first.turn_to(second) < 45 and second.start - first.end < SAME_LINE_SECONDS


def _describe(slots: Array, name: str = "") -> Swath:
    counts = slots["count"]
    means = {axis: float(np.average(slots[axis], weights=counts)) for axis in "xyt"}

    def covariance(a: str, b: str) -> float:
        between = counts * (slots[a] - means[a]) * (slots[b] - means[b])
        return float((slots[a + b] + between).sum() / counts.sum())

    spread = np.array([[covariance(*"xx"), covariance(*"xy")], [covariance(*"xy"), covariance(*"yy")]])
    with_time = np.array([covariance(*"xt"), covariance(*"yt")])
    # Time rises along the track however the delivery's edge cuts the swath; its long axis does not.
    gradient = np.linalg.lstsq(spread, with_time)[0]
    pace = float(np.hypot(*gradient))
    directed = gradient @ with_time > 0.05 * covariance(*"tt") and 1 / SPEEDS[1] < pace < 1 / SPEEDS[0]
    forward = gradient / pace if directed else np.linalg.eigh(spread)[1][:, 1]
    return Swath(
        name=name,
        source_id=int(slots["source_id"][0]),
        count=int(counts.sum()),
        flagged=int(slots["flagged"].sum()),
        start=float(slots["start"].min()),
        end=float(slots["end"].max()),
        angles=(float(slots["left_angle"].min()), float(slots["right_angle"].max())),
        # Rounded, so that the order of summing does not show.
        centre=(round(means["x"], 1), round(means["y"], 1)),
        heading=round(math.degrees(math.atan2(*forward)), 2) % (360 if directed else 180),
        directed=bool(directed),
        length=math.sqrt(max(0.0, 12 * forward @ spread @ forward)),
    )
