"""Whether the overlap flags lie where swaths overlap, and are enough to mark it."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from ....specs.measurement import Measurement
from ....specs.wording import counted
from ..core.arrays import run_starts
from ..core.blocks import Analysis, Block
from ..core.evidence import count_of, place_at
from ..core.flightlines import NO_SWATH
from ..core.registry import metric
from ..core.store import BIN, OVERLAP
from ..core.survey import Survey, together
from .footprints import Footprint, footprints, require_swaths
from .sidelap import side_by_side

TOKEN_SHARE = 0.05
"""Of one swath's points in an overlap. Double coverage with a narrow overage flags three times as many."""
WHOLE_SWATH = 0.95
CELL = BIN // 2
"""Wide enough that a shadow or a ragged edge leaves the other swath some point in it."""
MISPLACED_SHARE = 0.1
"""Of a swath's flagged points. Some lie on water that gave the other swath no return."""

Flagged = dict[tuple[int, int], int]


@dataclass(frozen=True)
class FlaggedPoints(Analysis[Flagged]):
    """For two swaths, those of both in the cells that they share.

    For a swath paired with itself, those in the cells that it has alone.
    """

    def empty(self) -> Flagged:
        return {}

    def measure(self, block: Block) -> Flagged:
        points = block.points
        if not len(points) or not (marked := (points["flags"] & OVERLAP) != 0).any():
            return {}
        grid = block.grid(CELL)
        present, flagged = {}, {}
        for swath in sorted(set(points.swath[run_starts(points.swath)].tolist()) - {NO_SWATH}):
            own = points.swath == swath
            present[swath] = grid.holds(points.take(own))
            flagged[swath] = grid.tally(points.take(own & marked))
        alone = np.sum(list(present.values()), axis=0) == 1
        found = {(swath, swath): int(counts[alone].sum()) for swath, counts in flagged.items()}
        for a, b in combinations(present, 2):
            found[a, b] = int((flagged[a] + flagged[b])[present[a] & present[b]].sum())
        return {pair: count for pair, count in found.items() if count}


@metric("swaths.unflagged_overlap")
def unflagged_overlap(survey: Survey) -> Measurement:
    require_swaths(survey)
    pairs, flagged = together(lambda: side_by_side(survey), lambda: _flagged(survey))
    if not pairs:
        return Measurement.not_applicable("No two swaths overlap side by side.")
    prints = footprints(survey).by_swath
    sure, doubtful = [], []
    for a, b in pairs:
        first, second = prints[a], prints[b]
        name, shared = f"Swaths {first.swath.name} and {second.swath.name}", first.shape & second.shape
        if not first.swath.flagged + second.swath.flagged:
            sure.append(place_at(shared, name, note="No point is flagged."))
        elif note := _doubt(first, second, shared.area, flagged):
            doubtful.append(place_at(shared, name, note=note))
    return count_of(
        sure + doubtful,
        doubts_fail="The flags do not mark the overlap, unless the planned depth of coverage explains them.",
        sure_value=len(sure),
    )


def _flagged(survey: Survey) -> Flagged:
    return survey.result(FlaggedPoints()) if any(swath.flagged for swath in survey.swaths.all) else {}


def _doubt(first: Footprint, second: Footprint, shared_area: float, flagged: Flagged) -> str:
    count = flagged.get((first.index, second.index), 0)
    surplus = shared_area * min(each.swath.count / each.shape.area for each in (first, second))
    if count < TOKEN_SHARE * surplus:
        return f"Only {counted(count, 'point')} flagged there, where about {surplus:,.0f} are surplus."
    if all(each.swath.flagged > WHOLE_SWATH * each.swath.count for each in (first, second)):
        return "Both are flagged throughout."
    for each in (first, second):
        alone = flagged.get((each.index, each.index), 0)
        if alone > MISPLACED_SHARE * each.swath.flagged:
            return (
                f"Swath {each.swath.name} has {counted(alone, 'flagged point')} where no other swath reaches."
            )
    return ""
