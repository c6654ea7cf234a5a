"""Points that repeat a position, and pulses that repeat a time."""

from dataclasses import dataclass, field

import numpy as np

from ....specs.measurement import Figure, Measurement, Place
from ....specs.wording import listed, show
from ..core.arrays import Ints
from ..core.blocks import Analysis, Block
from ..core.evidence import largest_first
from ..core.points import PointFilter, Points, repeated
from ..core.pulses import pulse_keys, require_times
from ..core.registry import metric
from ..core.store import units
from ..core.survey import Survey
from ..core.totals import Worst

CHANCE_STEPS = 8
WIDEST_CHANCE_SQUARE = 0.1
"""Steps of the files' scale, and metres. Two pulses of one scan line are further apart than that."""
BEYOND_CHANCE = 3
FINEST_LINEAR_SCALE, METRES_PER_DEGREE = 1e-5, 1e5
_MIXERS = np.array([0x9E3779B97F4A7C15, 0xC2B2AE3D27D4EB4F, 0xFF51AFD7ED558CCD], np.uint64)


@dataclass
class Surplus:
    count: int = 0
    spots: Worst = field(default_factory=Worst)
    """A block's count, with one of its points."""
    beyond_pairs: int = 0

    @classmethod
    def of(cls, block: Block, points: Points, surplus: Ints) -> "Surplus":
        own = points.take(surplus)
        own = own.take(block.near(own))
        if not len(own):
            return cls()
        first = np.lexsort((own.iy, own.ix))[0]
        return cls(len(own), Worst([(len(own), float(own.x[first]), float(own.y[first]))]))

    def measurement(self, survey: Survey, doubts_fail: str = "") -> Measurement:
        places = [
            Place(name=listed(survey.files_at(x, y), 2), value=n, x=x, y=y) for n, x, y in self.spots.rows
        ]
        return Measurement(value=self.count, places=largest_first(places), doubts_fail=doubts_fail)


@dataclass
class Repeats:
    """Surplus points, by what tells them from the point that they repeat."""

    copies: Surplus = field(default_factory=Surplus)
    """The same pulse again: the time agrees, or without times the intensity and the source."""
    blank: int = 0
    """Among the others, those that record neither time nor intensity."""
    every: Surplus = field(default_factory=Surplus)


@dataclass(frozen=True)
class FindDuplicates(Analysis[Repeats]):
    timed: bool

    def empty(self) -> Repeats:
        return Repeats()

    def measure(self, block: Block) -> Repeats:
        points, kept = block.points, ~block.points.withheld
        every = points.copies(kept, ("time",) if self.timed else ())
        if not len(every):
            return Repeats()
        timed, lit = points["time"] != 0, points["intensity"] != 0
        copies = (
            points.copies(kept & timed, ("time",)),
            points.copies(kept & ~timed & lit, ("intensity", "source_id")),
        )
        blank = Surplus.of(block, points, points.copies(kept & ~timed & ~lit, ("source_id",)))
        return Repeats(
            Surplus.of(block, points, np.concatenate(copies)), blank.count, Surplus.of(block, points, every)
        )


@dataclass(frozen=True)
class NearMisses(Analysis[int]):
    """Pairs of positions at one height in one square. Chance puts as many on each position of the square."""

    side: int

    def empty(self) -> int:
        return 0

    def measure(self, block: Block) -> int:
        points = block.points.take(block.near(block.points) & ~block.points.withheld)
        columns = points.ix // self.side, points.iy // self.side, points["z"]
        keys = sum(each.astype(np.uint64) * mixer for each, mixer in zip(columns, _MIXERS, strict=True))
        alike = repeated(np.asarray(keys))
        rows = np.column_stack([np.asarray(keys)[alike].view(np.int64), points.ix[alike], points.iy[alike]])
        _, sizes = np.unique(np.unique(rows, axis=0)[:, 0], return_counts=True)
        return int((sizes * (sizes - 1) // 2).sum())


def _by_chance(survey: Survey) -> float:
    """How many pairs of different pulses would round to one position."""
    scale = max(file.header.scales[0] for file in survey.placed if file.header)
    step = scale * (METRES_PER_DEGREE if scale < FINEST_LINEAR_SCALE else survey.frame.plane.metres_per_unit)
    side = max(CHANCE_STEPS, units(min(CHANCE_STEPS * step, WIDEST_CHANCE_SQUARE)))
    return survey.result(NearMisses(side)) / max(1.0, (side / max(1, units(step))) ** 2 - 1)


@dataclass(frozen=True)
class SharedTimes(Analysis[Surplus]):
    """Within each block: pulses too close in time for the clock are close on the ground too."""

    pulses: PointFilter

    def empty(self) -> Surplus:
        return Surplus()

    def measure(self, block: Block) -> Surplus:
        pulses = block.own(block.select(self.pulses))
        keys = pulse_keys(pulses)
        suspects = repeated(keys)
        order = suspects[np.lexsort((pulses.iy[suspects], pulses.ix[suspects], keys[suspects]))]
        ordered = keys[order]
        surplus = Surplus.of(block, pulses, order[1:][ordered[1:] == ordered[:-1]])
        surplus.beyond_pairs = int(np.count_nonzero(ordered[2:] == ordered[:-2]))
        return surplus


@metric("duplicates.count")
def duplicates(survey: Survey, timed: bool) -> Measurement:
    found = survey.result(FindDuplicates(timed))
    copies, others = found.copies.count, found.every.count - found.copies.count
    if not others:
        return found.every.measurement(survey)
    chance = _by_chance(survey)
    # Where nothing tells one pulse from another, only their number can.
    copies += found.blank if found.blank > BEYOND_CHANCE * (chance + 3) else 0
    others = found.every.count - copies
    said = (
        f"{others:,} of them are different pulses on one position, "
        f"where chance predicts about {show(float(f'{chance:.2g}'))}."
    )
    places = (found.copies if found.copies.count else found.every).measurement(survey).places
    return Measurement(
        value=found.every.count,
        note=said if others else "",
        doubts_fail="None is shown to be a copy of one pulse. " + said,
        sure_value=copies,
        places=places,
        figures=[
            Figure(name="copies of a pulse", value=copies, unit="count"),
            Figure(name="different pulses", value=others, unit="count"),
            Figure(name="expected by chance", value=chance, unit="count"),
        ],
    )


@metric("pulses.shared_times")
def shared_times(survey: Survey) -> Measurement:
    require_times(survey)
    surplus = survey.result(SharedTimes(survey.points("first")))
    channels_recorded = any(file.tally.recorded["channel"] for file in survey.placed)
    two_channels = (
        "No time has more than two pulses, and the files mark no channels: the scanner may have two."
    )
    return surplus.measurement(survey, "" if channels_recorded or surplus.beyond_pairs else two_channels)
