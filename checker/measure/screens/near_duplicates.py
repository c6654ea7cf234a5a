"""Displaced copies of pulses. A copy keeps its original's intensity, its height, or both.

Neighbours agree by chance too, but then about as many miss by one step of the scale. So ties are counted
against such near misses. A small window in each bin of 20 m is tested, and where it shows copies, the bin.
Copies with noise added have no ties, and are left to `invention`.
"""

from dataclasses import dataclass, field, replace

import numpy as np

from ....specs.measurement import Figure, Measurement
from ....specs.wording import counted, sentences, show
from ..core.arrays import Floats, Ints, Mask
from ..core.blocks import Analysis, Block, Grid
from ..core.connected_cells import grown
from ..core.memoising import once
from ..core.points import Points
from ..core.regions import Region
from ..core.registry import metric
from ..core.store import units
from ..core.survey import Survey
from . import invention
from .defects import Suspect, listing
from .patches import Pieces, pieces_of
from .windows import Windows

REACHES = (0.15, 0.5, 1.0)
"""Metres between a copy and its original. In a dense cloud, chance hides all but the nearest."""
WINDOW, WIDE_WINDOW, WIDEST_WINDOW = 120, 400, 1200
"""Points: to look for ties, to look for invented pulses, and to make sure of those."""
INVENTED_SHARE = 0.5
"""Of the pulses in a patch. The tests do not tell the true share."""
MIN_IN_WINDOW, MIN_IN_BIN = 4, 20
SMALLEST_SHARE = 0.02
OVER_CHANCE = (4, 4, 7)
"""For each test. On a flat roof, heights tie more often than their near misses say."""
COMMON = 8


@dataclass
class CopyTally:
    pieces: Pieces = field(default_factory=Pieces)
    """With the copies and the pulses in each."""
    invented: Pieces = field(default_factory=Pieces)
    """With the pulses in each."""
    count: int = 0


@dataclass(frozen=True)
class DisplacedCopies(Analysis[CopyTally]):
    def empty(self) -> CopyTally:
        return CopyTally()

    def measure(self, block: Block) -> CopyTally:
        if not len(block.points):
            return CopyTally()
        windows = Windows(block)
        copies, pulses = _find_copies(windows)
        invented = _find_invented(windows, copies == 0)
        return CopyTally(
            pieces_of(windows.bins, copies > 0, copies, [copies, pulses]),
            pieces_of(windows.bins, invented > 0, invented, [invented]),
            int(copies.sum() + INVENTED_SHARE * invented.sum()),
        )


def _find_copies(windows: Windows) -> tuple[Floats, Ints]:
    """The copies in each bin, and the pulses that were tested there."""
    pulses, cell = windows.pulses(WINDOW)
    copies = _copies(windows.bins, pulses, cell, MIN_IN_WINDOW)
    if copies.any():
        # Chance marks about one window in a hundred, and whole bins are slow to search.
        copies = _copies(windows.bins, *windows.pulses(WIDE_WINDOW, copies > 0), 2 * MIN_IN_WINDOW)
    if copies.any():
        pulses, cell = windows.pulses(np.inf, grown(copies > 0, 1))
        copies = _copies(windows.bins, pulses, cell, MIN_IN_BIN)
    return copies, windows.bins.count(cell)


def _find_invented(windows: Windows, among: Mask) -> Ints:
    """All the pulses of each bin that holds invented ones."""
    bins = windows.bins

    def scores(wanted: int, chosen: Mask) -> Floats:
        return invention.score(bins, *windows.pulses(wanted, chosen & among))

    found = invention.suspect(scores(WIDE_WINDOW, windows.one_in_four))
    if found.any():
        found = invention.suspect(scores(WIDEST_WINDOW, found))
    if found.any():
        found = invention.invented(scores(WIDEST_WINDOW, grown(found, 2)))
    return bins.count(windows.pulses(np.inf, found)[1]) if found.any() else np.zeros(bins.shape, int)


def _copies(bins: Grid, points: Points, cell: Ints, fewest: int) -> Floats:
    """The copies in each bin, where they are beyond chance."""
    from . import copy_kernels

    x, y, z, intensity = (points[name].astype(np.int64) for name in ("x", "y", "z", "intensity"))
    starts = np.append(0, bins.count(cell).cumsum())
    ranks, telling = zip(*(_ranks(cell, values) for values in (z, intensity)), strict=True)
    pulses, reaches = bins.count(cell), np.array([units(reach) for reach in REACHES])
    ties, misses = found = np.zeros((2, bins.size, copy_kernels.TESTS * len(reaches) + 1))
    columns = np.array([x, y, z, *ranks])
    copy_kernels.ties(columns, np.array(telling), starts, reaches, found)
    enough = np.maximum(fewest, SMALLEST_SHARE * pulses.reshape(-1, 1))
    beyond_chance = ties >= enough + np.array([*OVER_CHANCE * len(REACHES), OVER_CHANCE[0]]) * misses
    return np.where(beyond_chance, ties - misses, 0).max(axis=1).round().reshape(bins.shape)


def _ranks(bins: Ints, values: Ints) -> tuple[Ints, Mask]:
    """Each value's place among those of its bin, whatever the scale, and whether a tie in it tells anything.

    A value that is far more common than those beside it, as that of a saturated sensor is, ties by nature.
    """
    keys, ranks, counts = np.unique(
        (bins.astype(np.int64) << 34) + values, return_inverse=True, return_counts=True
    )
    same_bin = np.diff(keys) < 1 << 33
    beside = np.append(counts[1:] * same_bin, 0) + np.append(0, counts[:-1] * same_bin)
    return ranks, (counts <= np.maximum(COMMON, beside))[ranks]


@once
def displaced_copies(survey: Survey) -> list[Suspect]:
    defects = []
    for patch in survey.result(DisplacedCopies()).pieces.joined():
        copies, pulses = patch.sums.astype(int).tolist()
        note = f"About {copies:,} of {counted(pulses, 'pulse')} in {show(patch.shape.area, 'm2')} are copies."
        defects.append(Suspect("Displaced copies", patch.shape, note, copies))
    return defects


@once
def invented_pulses(survey: Survey) -> list[Suspect]:
    """The value of each patch is all its pulses, since the real ones cannot be picked out."""
    defects = []
    for patch in survey.result(DisplacedCopies()).invented.joined():
        pulses = int(patch.sums[0])
        note = (
            f"Many of {counted(pulses, 'pulse')} in {show(patch.shape.area, 'm2')} match a neighbour better "
            "than a sensor's noise allows, or break the beat of its laser."
        )
        defects.append(Suspect("Invented pulses", patch.shape, note, pulses))
    return defects


def copies_in(survey: Survey, region: Region) -> list[Suspect]:
    """The patches that reach into a tested area, each with the most pulses that may be false."""
    patches = displaced_copies(survey) + invented_pulses(survey)
    return [patch for patch in patches if region.geometry.intersects(patch.shape)]


def unless_padded(survey: Survey, region: Region, measurement: Measurement) -> Measurement:
    """Put a density or spacing in doubt if displaced copies lie in its area, since a few can decide it."""
    if not (copies := sum(int(patch.value or 0) for patch in copies_in(survey, region))):
        return measurement
    doubt = f"It counts up to about {counted(copies, 'pulse')} that seem to be displaced copies of others."
    return measurement.model_copy(update={"doubts_pass": sentences(measurement.doubts_pass, doubt)})


def _share_of_pulses(survey: Survey, copies: int) -> float:
    pulses = sum(int(file.tally.returns[:2].sum()) for file in survey.placed)
    return copies / max(pulses, 1)


@metric("screens.near_duplicates")
def near_duplicates(survey: Survey) -> Measurement:
    count = survey.result(DisplacedCopies()).count
    invented = [replace(one, value=int(INVENTED_SHARE * (one.value or 0))) for one in invented_pulses(survey)]
    return listing(
        "Displaced copies",
        "pulses that repeat the intensity or height of a neighbour, beyond chance",
        displaced_copies(survey) + invented,
        value=count,
        figures=[Figure(name="share of the pulses", value=100 * _share_of_pulses(survey, count), unit="%")],
    )
