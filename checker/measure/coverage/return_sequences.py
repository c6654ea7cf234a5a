"""Whether the returns of each pulse are all there.

A pulse's returns may lie in two blocks, so each block hands on the families that it cannot complete,
and they are matched up at the end.
"""

from dataclasses import dataclass, field
from typing import Self

import numpy as np

from ....specs.measurement import Measurement, Place
from ....specs.wording import listed
from ..core.arrays import Array, Mask, run_starts
from ..core.blocks import Analysis, Block
from ..core.points import Points
from ..core.pulses import pulse_keys, require_times
from ..core.regions import Region
from ..core.registry import metric
from ..core.survey import Survey
from .data_outline import covered

REACH = 40.0
"""Metres. A slanting pulse through tall trees spreads this far, so nearer the data's edge it may be cut."""
FEW, RARE = 10, 1e-5
"""A number of pulses, and a share of those with several returns."""
MAX_HANDED_ON = 20_000
# `members` counts each return number in four bits of its own, so that parts of a family add up.
PART = np.dtype([("key", "<u8"), ("members", "<u8"), ("size", "u1"), ("x", "<f8"), ("y", "<f8")])
_ONE_OF_EACH = np.array([(16**size - 1) // 15 for size in range(16)], np.uint64)


@dataclass
class Unfinished:
    parts: list[Array] = field(default_factory=list)
    settled: int = 0
    """Broken families of blocks that have too many to hand on."""

    def __iadd__(self, other: Self) -> Self:
        self.parts += other.parts
        self.settled += other.settled
        # Joined whenever they have doubled, so that only the families along the sweep's front wait.
        if len(self.parts) > 50 and sum(map(len, self.parts[1:])) > len(self.parts[0]):
            self.parts = [_incomplete(np.concatenate(self.parts))]
        return self


def _incomplete(parts: Array) -> Array:
    """Joins the parts of each family, and keeps the families that are still not whole."""
    order = np.argsort(parts["key"] + parts["size"])
    starts = run_starts((parts["key"] + parts["size"])[order])
    if not len(starts):
        return parts
    members = np.add.reduceat(parts["members"][order], starts)
    # Two channels that share a time and are not marked make a family twice over.
    broken = members != (members & 15) * _ONE_OF_EACH[parts["size"][order[starts]]]
    families = parts[order[starts[broken]]]
    families["members"] = members[broken]
    for axis in "xy":
        families[axis] = np.minimum.reduceat(parts[axis][order], starts)[broken]
    return families


def _in_whole_runs(points: Points) -> Mask:
    """Most files keep a pulse's returns together and in order, and those need no sorting."""
    number, size = points["return_number"], points["number_of_returns"]
    follows = np.zeros(len(points), bool)
    follows[1:] = number[1:] == number[:-1] + 1
    for column in (points["time"], points["source_id"], points.channel, size):
        follows[1:] &= column[1:] == column[:-1]
    starts = np.flatnonzero(~follows)
    lengths = np.diff(starts, append=len(points))
    return np.repeat((number[starts] == 1) & (size[starts] == lengths), lengths)


@dataclass(frozen=True)
class ReturnSequences(Analysis[Unfinished]):
    def empty(self) -> Unfinished:
        return Unfinished()

    def measure(self, block: Block) -> Unfinished:
        points = block.points
        chosen: Mask = block.near(points) & (points["number_of_returns"] > 1) & (points["return_number"] > 0)
        if not chosen.any():
            return Unfinished()
        chosen[points.copies(chosen, ("time", "return_number"))] = False
        points = points.take(chosen)
        members = len(points)
        points = points.take(~_in_whole_runs(points))
        parts = np.empty(len(points), PART)
        parts["key"], parts["size"] = pulse_keys(points), points["number_of_returns"]
        parts["members"] = np.uint64(1) << 4 * (points["return_number"].astype(np.uint64) - 1)
        parts["x"], parts["y"] = points.x, points.y
        parts = _incomplete(parts)
        if len(parts) <= MAX_HANDED_ON or len(parts) < members / 8:
            return Unfinished([parts])
        return Unfinished([parts[:100]], len(np.unique(parts["key"][100:])))


@metric("pulses.broken_families")
def broken_families(survey: Survey) -> Measurement:
    if not any(file.tally.returns[:, 2:].any() for file in survey.placed):
        return Measurement.not_applicable("No pulse has more than one return.")
    require_times(survey)
    survey.points("first")  # refuses files without return numbers
    unfinished = survey.result(ReturnSequences())
    inland = Region(covered(survey).geometry.buffer(-REACH, quad_segs=2))
    if not inland.area:
        return Measurement.missing(
            "All the points lie near the data's edge, which cuts pulses. Supply more tiles."
        )
    broken = _incomplete(np.concatenate([np.empty(0, PART), *unfinished.parts]))
    broken = broken[inland.contains(broken["x"], broken["y"])]
    broken = broken[np.unique(broken["key"], return_index=True)[1]]
    spots = zip(broken["x"][:100].tolist(), broken["y"][:100].tolist(), strict=True)
    count = len(broken) + unfinished.settled
    rare = count <= max(FEW, RARE * sum(file.tally.returns[1, 2:].sum() for file in survey.placed))
    return Measurement(
        value=count,
        doubts_fail="So few may have been lost in the sensor, not in processing." if rare else "",
        note=f"Pulses within {REACH:g} m of the data's edge are left out.",
        places=[Place(name=listed(survey.files_at(x, y), 2) or "Pulse", x=x, y=y) for x, y in spots],
    )
