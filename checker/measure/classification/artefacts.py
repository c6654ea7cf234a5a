"""Spikes and pits in the ground class, found on grids of extreme heights. No reference is needed."""

from dataclasses import dataclass, field

import numpy as np
import shapely
from scipy import ndimage

from ....specs.wording import show
from ..core.arrays import Floats, Mask, member
from ..core.blocks import Analysis, Block, Grid
from ..core.memoising import once
from ..core.points import Points
from ..core.regions import Region
from ..core.store import PER_METRE, units
from ..core.survey import Survey
from ..screens.defects import Suspect, in_project
from ..screens.metrics import gaps_in_ground
from ..screens.surface_analysis import USUAL_NOISE, can_screen
from .seams import class_steps, height_steps, seams_analysis

FINE, SPARSE, HALO = 2.0, 5.0, 10.0
MIN_IN_FINE = 1.7
"""Ground points in the average fine cell that has any. With fewer, many are empty, and sparse cells serve."""
TALLEST = 1.0
"""Metres that a ground point may stand above, or lie below, the ground on every side."""
OPPOSITES = ((0, 2), (1, 2), (2, 2), (2, 1), (2, 0), (2, -1), (2, -2), (1, -2))
RING = (*OPPOSITES, *((-north, -east) for north, east in OPPOSITES))
"""The fine cells two steps away."""
MIN_PAIRS = 4
LISTED = 5
"""Spikes, and pits, for each block. The rest are only counted."""
HEIGHT_STEP = 0.15
KINDS = ("spikes", "gaps", "class steps", "height steps")


@dataclass
class Artefacts:
    """The spikes and pits that were found, and how much ground was searched."""

    peaks: list[tuple[float, float, float]] = field(default_factory=list)
    """x, y and the height above the ground around, which is negative for a pit."""
    unlisted: int = 0
    cells: int = 0
    searched: int = 0
    """Of the cells with ground, those with enough around them to show a spike."""


@dataclass(frozen=True)
class GroundArtefacts(Analysis[Artefacts]):
    """Searches each block's ground class for spikes and pits."""

    classes: tuple[int, ...]
    region: Region | None

    @property
    def halo(self) -> float:
        return HALO

    def empty(self) -> Artefacts:
        return Artefacts()

    def measure(self, block: Block) -> Artefacts:
        found, points = Artefacts(), block.points
        if not len(points) or (self.region and block.clip(self.region).empty):
            return found
        grid = block.grid(units(FINE), margin=round(HALO / FINE))
        is_ground = member(points["classification"], self.classes) & ~points.withheld
        lowest, highest, count = _height_range(grid, points, is_ground)
        if count < MIN_IN_FINE * np.isfinite(highest).sum():
            grid = block.grid(units(SPARSE), margin=round(HALO / SPARSE))
            lowest, highest, _ = _height_range(grid, points, is_ground)
        found.cells = int(np.isfinite(highest[grid.owned]).sum())
        for sign, tops in ((1, highest), (-1, -lowest)):
            peaks, found.searched = _peaks(grid, tops)
            if not (tall := [(cell, excess) for cell, excess in peaks if self._has_cell(grid, cell)]):
                continue
            listed = grid.occupied(np.array([cell for cell, _ in tall[:LISTED]]))
            ground, cells = grid.locate(points.take(is_ground), listed)
            for cell, excess in tall[:LISTED]:
                members = np.flatnonzero(cells == cell)
                peak = ground.take(members[[(sign * ground["z"][members]).argmax()]])
                found.peaks.append((float(peak.x[0]), float(peak.y[0]), sign * excess))
            found.unlisted += len(tall[LISTED:])
        return found

    def _has_cell(self, grid: Grid, cell: int) -> bool:
        row, column = divmod(cell, grid.shape[1])
        return self._has((grid.first[0] + column + 0.5) * grid.side, (grid.first[1] + row + 0.5) * grid.side)

    def _has(self, x: float, y: float) -> bool:
        return self.region is None or bool(self.region.contains(np.array(x), np.array(y)))


def _height_range(grid: Grid, points: Points, chosen: Mask) -> tuple[Floats, Floats, int]:
    """Each cell's lowest and highest point in metres, or NaN, and the points in all the cells."""
    from ..rasters import kernels

    low, high, counts = kernels.height_range(
        points.ix, points.iy, points["z"], chosen, grid.lattice(points)
    ).T
    lowest, highest = (np.where(counts, z / PER_METRE, np.nan).reshape(grid.shape) for z in (low, high))
    return lowest, highest, int(counts.sum())


def _peaks(grid: Grid, tops: Floats) -> tuple[list[tuple[int, float]], int]:
    """Owned cells above the middle of every opposite pair, the tallest first, and how many had pairs enough.

    A slope cancels within a pair, and a ridge has a pair that runs along it.
    """
    rows, columns = grid.shape

    def moved(north: int, east: int) -> Floats:
        return tops[2 + north : rows - 2 + north, 2 + east : columns - 2 + east]

    middles = np.array([moved(north, east) + moved(-north, -east) for north, east in OPPOSITES]) / 2
    excess = moved(0, 0) - np.fmax.reduce(middles)
    ringed = np.isfinite(excess) & (np.isfinite(middles).sum(axis=0) >= MIN_PAIRS)
    searched = int(np.pad(ringed, 2)[grid.owned].sum())
    if not (tall := ringed & (excess > TALLEST)).any():
        return [], searched
    # On rough ground, or at a cliff, a peak must stand out by that much more.
    ring = np.column_stack([moved(north, east)[tall] for north, east in RING])
    tall[tall] = excess[tall] > TALLEST + _roughness(ring)
    excess = np.pad(np.where(tall, excess, 0), 2)
    # A bush spans several cells, and only the tallest counts. The ramp breaks ties alike in every block.
    ranks = np.where(excess > 0, excess + 1e-9 * np.arange(grid.size).reshape(grid.shape), 0)
    chosen = np.zeros(grid.shape, bool)
    chosen[grid.owned] = ((ranks > 0) & (ranks == ndimage.maximum_filter(ranks, 5)))[grid.owned]
    cells = sorted(np.flatnonzero(chosen).tolist(), key=lambda cell: -excess.flat[cell])
    return [(cell, float(excess.flat[cell])) for cell in cells], searched


def _roughness(rings: Floats) -> Floats:
    """The range of each ring's heights about their plane."""
    terms = np.isfinite(rings)[:, :, None] * np.column_stack([RING, np.ones(len(RING))])
    across = terms.transpose(0, 2, 1)
    planes = terms @ np.linalg.solve(across @ terms, across @ np.nan_to_num(rings)[:, :, None])
    residuals = rings - planes[:, :, 0]
    spread: Floats = np.nanmax(residuals, axis=1) - np.nanmin(residuals, axis=1)
    return spread


@once
def find_artefacts(
    survey: Survey, classes: tuple[int, ...], kinds: tuple[str, ...] = KINDS
) -> tuple[list[Suspect], Artefacts]:
    """Return the artefacts of these `kinds`, the widest first, and the counts of the search for spikes."""
    at_seams = seams_analysis(survey, classes)
    in_ground = GroundArtefacts(classes, at_seams.region)
    survey.prepare(in_ground, at_seams)
    oddities, strips = survey.result(in_ground), survey.result(at_seams)
    found = class_steps(strips) if "class steps" in kinds else []
    if "height steps" in kinds:
        found += height_steps(strips, HEIGHT_STEP)
    if "gaps" in kinds and can_screen(survey):
        found += in_project(survey, gaps_in_ground(survey, USUAL_NOISE, ()))
    if "spikes" not in kinds:
        return found, Artefacts()
    for x, y, excess in sorted(oddities.peaks, key=lambda peak: -abs(peak[2])):
        kind, side = ("Spike", "above") if excess > 0 else ("Pit", "below")
        note = f"A ground point lies {show(round(abs(excess), 1), 'm')} {side} the ground around it."
        found.append(Suspect(kind, shapely.Point(x, y), note))
    return found, oddities
