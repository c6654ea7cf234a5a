"""Points that repeat a position, and pulses that repeat a time."""

from dataclasses import dataclass, field

import numpy as np

from ....specs.measurement import Measurement, Place
from ....specs.wording import listed
from ..core.arrays import Ints
from ..core.blocks import Analysis, Block
from ..core.points import PointFilter, Points, repeated
from ..core.registry import metric
from ..core.survey import Survey
from ..core.totals import Worst
from ..findings import largest_first
from ..pulses import pulse_keys, require_times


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


@dataclass(frozen=True)
class Copies(Analysis[Surplus]):
    timed: bool

    def empty(self) -> Surplus:
        return Surplus()

    def measure(self, block: Block) -> Surplus:
        copies = block.points.copies(~block.points.withheld, ("time",) if self.timed else ())
        return Surplus.of(block, block.points, copies)


@dataclass(frozen=True)
class SharedTimes(Analysis[Surplus]):
    """Within each block: pulses too close in time for the clock are close on the ground too."""

    pulses: PointFilter

    def empty(self) -> Surplus:
        return Surplus()

    def measure(self, block: Block) -> Surplus:
        pulses = block.select(self.pulses)
        pulses = pulses.take(block.near(pulses))
        keys = pulse_keys(pulses)
        suspects = repeated(keys)
        order = suspects[np.lexsort((pulses.iy[suspects], pulses.ix[suspects], keys[suspects]))]
        ordered = keys[order]
        surplus = Surplus.of(block, pulses, order[1:][ordered[1:] == ordered[:-1]])
        surplus.beyond_pairs = int(np.count_nonzero(ordered[2:] == ordered[:-2]))
        return surplus


@metric("duplicates.count")
def duplicates(survey: Survey, timed: bool) -> Measurement:
    return survey.result(Copies(timed)).measurement(survey)


@metric("pulses.shared_times")
def shared_times(survey: Survey) -> Measurement:
    require_times(survey)
    surplus = survey.result(SharedTimes(survey.points("first")))
    channels_recorded = any(file.tally.recorded["channel"] for file in survey.placed)
    two_channels = (
        "No time has more than two pulses, and the files mark no channels: the scanner may have two."
    )
    return surplus.measurement(survey, "" if channels_recorded or surplus.beyond_pairs else two_channels)
