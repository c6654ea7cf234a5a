"""Retrieves the flight lines. A swath is what one aircraft recorded on one line, whatever its source IDs."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from .arrays import Array, Floats, Ints, run_starts
from .same_line import LONGEST_PAUSE, adjoin, are_channels, resumes, turns_in
from .swath import Swath, describe, pauses_in

NO_SWATH = -1
WEEK = 604_800
STRAY_POINTS, STRAY_SHARE = 200, 0.02
LONGEST_WAIT = 200
"""Seconds after a line's end, beyond which nothing can belong to it."""


@dataclass(frozen=True)
class Part:
    """The points of one source ID on one line."""

    name: str
    source_id: int
    count: int
    start: float
    end: float
    swath: int = NO_SWATH


@dataclass(frozen=True, eq=False)
class Swaths:
    all: tuple[Swath, ...]
    strays: tuple[Swath, ...]
    """Source IDs with too few points to be measured as swaths."""
    parts: tuple[Part, ...] = ()
    """By source ID, then by time."""
    week_ends: bool = False
    """The times are seconds of the week, and start again in flight."""

    @cached_property
    def by_source(self) -> dict[int, list[Part]]:
        parts: dict[int, list[Part]] = {}
        for part in self.parts:
            parts.setdefault(part.source_id, []).append(part)
        return parts

    def is_shared(self, source_id: int) -> bool:
        """Whether the ID marks several lines."""
        return len({part.swath for part in self.by_source[source_id]}) > 1

    @property
    def identity(self) -> list[tuple[int, int, int, float]]:
        """All that decides which swath a point belongs to, and where it lies in it."""
        return [
            (
                part.source_id,
                part.swath,
                self.all[part.swath].axis,
                part.start * self.is_shared(part.source_id),
            )
            for part in self.parts
        ]

    @cached_property
    def widest_angle(self) -> float:
        return max((abs(angle) for swath in self.all for angle in swath.angles), default=0)

    @property
    def known(self) -> bool:
        """With one ID and no times, any number of swaths could hide behind it."""
        return len(self.all) > 1 or any(swath.end > swath.start for swath in self.all)

    @property
    def note(self) -> str:
        if any(source == 0 or self.is_shared(source) for source in self.by_source):
            return "Source IDs do not tell the swaths apart, so GPS time was used."
        joined = len(self.parts) > len(self.all)
        return "Source IDs that share their GPS times and their ground count as one swath." * joined

    @cached_property
    def _first_by_source(self) -> Ints:
        table = np.full(2**16, NO_SWATH, np.int32)
        table[list(self.by_source)] = [parts[0].swath for parts in self.by_source.values()]
        return table

    def of(self, source_ids: Ints, times: Callable[[], Floats]) -> Ints:
        """The index of each point's swath. The times are read only where an ID marks several."""
        found = self._first_by_source.take(source_ids)
        for source, parts in self.by_source.items():
            if len(parts) > 1 and (mine := source_ids == source).any():
                time = times()[mine]
                time = time + _next_week(time) if self.week_ends else time
                number = np.searchsorted([part.start for part in parts[1:]], time, side="right")
                found[mine] = np.array([part.swath for part in parts]).take(number)
        return found

    def layers_of(self, source_ids: Ints, times: Callable[[], Floats]) -> tuple[Ints, Ints]:
        """The swaths that the points are of, in ascending order, and each point's place among them."""
        starts = run_starts(source_ids)
        if any(len(self.by_source.get(source, ())) > 1 for source in np.unique(source_ids[starts]).tolist()):
            swath = self.of(source_ids, times)
            starts = run_starts(swath)
            of_run = swath[starts]
        else:
            of_run = self._first_by_source.take(source_ids[starts])
        present, place = np.unique(of_run, return_inverse=True)
        return present, np.repeat(place.astype(np.uint16), np.diff(starts, append=len(source_ids)))


def _next_week(time: Floats) -> Floats:
    return WEEK * (time < WEEK / 2)


def find_swaths(slots: Array) -> Swaths:
    """Retrieve the flight lines from the source IDs, times and positions that the scans tallied."""
    timed = slots["end"][slots["end"] != 0]
    week_ends = len(timed) > 0 and 0 < timed.min() < LONGEST_PAUSE and 0 <= WEEK - timed.max() < LONGEST_PAUSE
    if week_ends:
        slots, later = slots.copy(), _next_week(slots["start"])
        for name in ("start", "end", "t"):
            slots[name] += later
    slots = slots[np.lexsort((slots["x"], slots["start"], slots["source_id"]))]
    sources = np.split(slots, np.flatnonzero(np.diff(slots["source_id"])) + 1) if len(slots) else []
    few = min(STRAY_POINTS, STRAY_SHARE * max((source["count"].sum() for source in sources), default=0))
    strays, runs, parts = [], [], []
    for source in sources:
        source_id = int(source["source_id"][0])
        if source["count"].sum() < few:
            strays.append(describe(source, str(source_id)))
            continue
        lines = _lines(source)
        for number, line in enumerate(lines, 1):
            name = f"{source_id}/{number}" if len(lines) > 1 or not source_id else str(source_id)
            runs.append(line)
            parts.append(Part(name, source_id, int(line["count"].sum()), *_span(line)))
    swaths: list[Swath] = []
    for members in _joined(parts, [describe(run) for run in runs]):
        whole = np.concatenate([runs[member] for member in members])
        name = "+".join(parts[member].name for member in members)
        for member in members:
            parts[member] = replace(parts[member], swath=len(swaths))
        swaths.append(describe(whole[np.argsort(whole["start"], kind="stable")], name))
    return Swaths(tuple(swaths), tuple(strays), tuple(parts), bool(week_ends))


def _span(slots: Array) -> tuple[float, float]:
    return float(slots["start"].min()), float(slots["end"].max())


def _lines(slots: Array) -> list[Array]:
    """One ID's slots, cut wherever the aircraft went on to another line."""
    bounds = [0]
    for cut, end in pairwise([*_cuts(slots), len(slots)]):
        if not resumes(describe(slots[bounds[-1] : cut]), describe(slots[cut:end])):
            bounds.append(cut)
    return [line for run in np.split(slots, bounds[1:]) for line in np.split(run, turns_in(run))]


def _cuts(slots: Array) -> list[int]:
    """The longest pause between each two bursts that hold enough points to show a heading."""
    starts = np.concatenate([[0], pauses_in(slots)])
    pauses = slots["start"][starts] - np.maximum.accumulate(slots["end"])[starts - 1]
    full = np.flatnonzero(np.add.reduceat(slots["count"], starts) >= STRAY_POINTS)
    return [int(starts[a + 1 + np.argmax(pauses[a + 1 : b + 1])]) for a, b in pairwise(full)]


def _joined(parts: list[Part], runs: list[Swath]) -> list[list[int]]:
    """The parts of each swath: the channels of one sensor, or the tiles where each numbers lines afresh."""
    uses = Counter(part.source_id for part in parts)
    unreliable = [not part.source_id or uses[part.source_id] > 1 for part in parts]
    swath_of = np.arange(len(parts))
    recent: list[int] = []
    for later in sorted(range(len(parts)), key=lambda number: parts[number].start):
        recent = [number for number in recent if parts[later].start - parts[number].end < LONGEST_WAIT]
        for earlier in (number for number in recent if parts[number].source_id != parts[later].source_id):
            pair, renumbered = (runs[earlier], runs[later]), unreliable[earlier] or unreliable[later]
            if are_channels(*pair) or (renumbered and adjoin(*pair)):
                low, high = sorted(swath_of[[earlier, later]])
                swath_of[swath_of == high] = low
        recent.append(later)
    return [np.flatnonzero(swath_of == first).tolist() for first in np.unique(swath_of)]
