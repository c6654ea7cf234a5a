"""Displaced copies of pulses. A copy keeps its original's intensity, its height, or both.

Neighbours agree by chance too, but then about as many miss by one step of the scale. So ties are counted
against such near misses. A small window in each bin of 20 m is tested, and where it shows copies, the bin.
"""

from dataclasses import dataclass, field

import numpy as np
from scipy import ndimage

from ....specs.measurement import Figure, Measurement
from ....specs.wording import counted, sentences, show
from ..core.arrays import Floats, Ints, Mask
from ..core.blocks import Analysis, Block, Grid
from ..core.memoising import once
from ..core.points import PointFilter, Points
from ..core.regions import Region
from ..core.registry import metric
from ..core.store import BIN, SYNTHETIC, units
from ..core.survey import Survey
from .defects import Defect, listing
from .patches import Pieces, pieces_of

REACHES = (0.15, 0.5, 1.0)
"""Metres between a copy and its original. In a dense cloud, chance hides all but the nearest."""
PULSES_IN_WINDOW = 60
WINDOWS_ACROSS = (1, 2, 4, 5, 10, 20)
"""Of a bin."""
MIN_IN_WINDOW, MIN_IN_BIN = 4, 20
SMALLEST_SHARE = 0.02
OVER_CHANCE = (4, 4, 7)
"""For each test. On a flat roof, heights tie more often than their near misses say."""
COMMON = 8


@dataclass
class Copies:
    count: int = 0
    pieces: Pieces = field(default_factory=Pieces)
    """With the copies and the pulses in each."""


@dataclass(frozen=True)
class DisplacedCopies(Analysis[Copies]):
    def empty(self) -> Copies:
        return Copies()

    def measure(self, block: Block) -> Copies:
        if not len(block.points):
            return Copies()
        bins, points = block.grid(BIN), block.select(PointFilter(), across_swaths=False)
        counts = bins.tally(points)
        if not counts.any():
            return Copies()
        copies, _ = _copies(bins, _in_windows(block, points, counts), MIN_IN_WINDOW)
        if not copies.any():
            return Copies()
        suspect = ndimage.binary_dilation(copies > 0, np.ones((3, 3), bool))
        copies, pulses = _copies(bins, bins.locate(points, suspect)[0], MIN_IN_BIN)
        return Copies(int(copies.sum()), pieces_of(bins, copies > 0, copies, [copies, pulses]))


def _in_windows(block: Block, points: Points, counts: Ints) -> Points:
    """A window's place changes from bin to bin, so that a narrow strip of copies meets some."""
    usual = np.median(counts[counts > 0])
    across = max(n for n in WINDOWS_ACROSS if n == 1 or usual / n**2 >= PULSES_IN_WINDOW)
    grid, bins = block.grid(BIN // across), block.grid(BIN)
    rows, columns = np.indices(bins.shape)
    turn = rows + bins.first[1] + 2 * (columns + bins.first[0])
    chosen: Mask = np.zeros(grid.shape, bool)
    chosen[rows * across + turn % across, columns * across + (2 * turn + rows + bins.first[1]) % across] = (
        True
    )
    return grid.locate(points, chosen)[0]


def _copies(bins: Grid, points: Points, fewest: int) -> tuple[Floats, Ints]:
    """The copies in each bin, where they are beyond chance, and its pulses."""
    from . import copy_kernels

    index, window = points.index, points.window
    real = (window["return_number"][index] <= 1) & ((window["flags"][index] & SYNTHETIC) == 0)
    points, cell = bins.locate(points.take(real))
    x, y, z, intensity = (points[name].astype(np.int64) for name in ("x", "y", "z", "intensity"))
    order = np.argsort((cell << 52) + (x % BIN << 34) + (y % BIN << 16) + intensity)
    ranks, telling = zip(*(_ranks(cell[order], values[order]) for values in (z, intensity)), strict=True)
    pulses, reaches = bins.count(cell), np.array([units(reach) for reach in REACHES])
    ties, misses = found = np.zeros((2, bins.size, copy_kernels.TESTS * len(reaches) + 1))
    columns = np.array([x[order], y[order], z[order], *ranks])
    copy_kernels.ties(columns, np.array(telling), np.append(0, pulses.cumsum()), reaches, found)
    enough = np.maximum(fewest, SMALLEST_SHARE * pulses.reshape(-1, 1))
    beyond_chance = ties >= enough + np.array([*OVER_CHANCE * len(REACHES), OVER_CHANCE[0]]) * misses
    return np.where(beyond_chance, ties - misses, 0).max(axis=1).round().reshape(bins.shape), pulses


def _ranks(bins: Ints, values: Ints) -> tuple[Ints, Mask]:
    """Each value's place among those of its bin, whatever the scale, and whether a tie in it tells anything.

    A value that is far more common than those beside it, as that of a saturated sensor is, ties by nature.
    """
    keys, ranks, counts = np.unique((bins << 34) + values, return_inverse=True, return_counts=True)
    same_bin = np.diff(keys) < 1 << 33
    beside = np.append(counts[1:] * same_bin, 0) + np.append(0, counts[:-1] * same_bin)
    return ranks, (counts <= np.maximum(COMMON, beside))[ranks]


@once
def displaced_copies(survey: Survey) -> tuple[int, list[Defect]]:
    """How many there are, and where."""
    found = survey.result(DisplacedCopies())
    defects = []
    for patch in found.pieces.joined():
        copies, pulses = patch.sums.astype(int).tolist()
        note = f"About {copies:,} of {counted(pulses, 'pulse')} in {show(patch.shape.area, 'm2')} are copies."
        defects.append(Defect("Displaced copies", patch.shape, note, copies))
    return found.count, defects


def copies_in(survey: Survey, region: Region) -> list[Defect]:
    """The patches of copies that reach into a tested area."""
    return [patch for patch in displaced_copies(survey)[1] if region.geometry.intersects(patch.shape)]


def unless_padded(survey: Survey, region: Region, measurement: Measurement) -> Measurement:
    """For a density or spacing of which one small part may decide the value."""
    if not (copies := sum(int(patch.value or 0) for patch in copies_in(survey, region))):
        return measurement
    doubt = f"It counts about {counted(copies, 'pulse')} that seem to be displaced copies of others."
    return measurement.model_copy(update={"doubts_pass": sentences(measurement.doubts_pass, doubt)})


def _share_of_pulses(survey: Survey, copies: int) -> float:
    pulses = sum(int(file.tally.returns[:2].sum()) for file in survey.placed)
    return copies / max(pulses, 1)


@metric("screens.near_duplicates")
def near_duplicates(survey: Survey) -> Measurement:
    count, defects = displaced_copies(survey)
    return listing(
        "Displaced copies",
        f"pulses that repeat the intensity or height of one within {show(REACHES[-1], 'm')}, beyond chance",
        defects,
        value=count,
        figures=[Figure(name="share of the pulses", value=100 * _share_of_pulses(survey, count), unit="%")],
    )
