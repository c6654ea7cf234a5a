"""One block's hard, flat patches, and the shortlist that they are added to."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Self

import numpy as np
import shapely

from ..core.arrays import Floats, Ints
from ..core.blocks import FARTHEST_LOOK, Analysis, Block, Grid
from ..core.points import PointFilter
from ..core.regions import Region
from ..core.surface import surface_table, table_halo
from .edges import LEFT
from .footprints import Footprint, Footprints
from .hard_windows import Precision, Window, Windows, hard_windows
from .precision import HardPatch, Zone, patch_of

SHORTLISTED = 24
SMALL_WINDOW = 24.0
"""Square metres: a piece of a street, for where no window of the full size is left between the cars."""
ALIKE = 1.25
"""Times the deviation of the best window. A rougher one is taken only for want of others."""
ZONES = 3
"""Along and across each swath."""


@dataclass(frozen=True)
class PatchSearch(Analysis[Iterable[HardPatch]]):
    points: PointFilter
    region: Region
    footprints: Footprints
    cell: float
    window: float
    """Square metres."""
    slope: float
    in_zone: int
    """Windows that a block offers for each zone of a swath."""
    precision: Precision
    given: tuple[shapely.Polygon, ...]
    regions_end_at_halo = True

    @property
    def halo(self) -> float:
        return table_halo(self.cell, self._margin)

    @property
    def _margin(self) -> int:
        return math.ceil(max(self._shape(self.window)) / 4)

    def _shape(self, area: float) -> Window:
        cells = max(1, round(area / self.cell**2))
        return math.isqrt(cells), round(cells / math.isqrt(cells))

    def empty(self) -> list[HardPatch]:
        return []

    def total(self) -> "PatchShortlist":
        return PatchShortlist()

    def measure(self, block: Block) -> list[HardPatch]:
        patches = list(self._given(block))
        if block.clip(self.region).empty:
            return patches
        table = surface_table(block, self.points, self.cell, self._margin)
        tested = table.grid.wholly_in(block.clip(self.region))
        shapes = dict.fromkeys(map(self._shape, (self.window, min(self.window, SMALL_WINDOW))))
        best: dict[int, float] = {}
        for shape in shapes:
            found = hard_windows(table, shape, self.slope, self.precision, tested)
            for swath in sorted(found.keys() & self.footprints.by_swath):
                windows = found[swath]
                deviation = float(windows.deviation[smoothest(windows.deviation, windows.count)[0]])
                if is_rougher(best.get(swath, math.inf), deviation):
                    patches += (offered := list(self._found(block, table.grid, swath, shape, windows)))
                    best[swath] = deviation if len(offered) >= self.in_zone else math.inf
        return patches

    def _given(self, block: Block) -> Iterator[HardPatch]:
        for shape in (shape for shape in self.given if block.owns(*shape.centroid.coords[0])):
            reach = shapely.hausdorff_distance(shape.centroid, shape) + 1
            points = block.around((shape.centroid.x, shape.centroid.y), min(reach, FARTHEST_LOOK))
            inside = Region(shape).contains_sparsely(points.x, points.y) & points.single
            inside &= points.matching(self.points, across_swaths=False)
            for swath, mine in points.take(inside).by_swath():
                if patch := patch_of(swath, shape, mine, self.cell):
                    yield patch

    def _found(
        self, block: Block, grid: Grid, swath: int, window: Window, found: Windows
    ) -> Iterator[HardPatch]:
        height, width = window
        middles = grid.position(found.rows + height / 2, found.columns + width / 2)
        zones = _zones(self.footprints.by_swath[swath], *middles)
        taken, chosen = np.full(grid.shape, -1), list[int]()
        for zone in np.unique(zones):
            rivals, full = np.flatnonzero(zones == zone), len(chosen) + self.in_zone
            for rival in rivals[smoothest(found.deviation[rivals], found.count[rivals])][: 20 * self.in_zone]:
                cells = taken[found.rows[rival] :, found.columns[rival] :][:height, :width]
                if cells.max() < 0:
                    cells[:] = rival
                    chosen.append(rival)
                if len(chosen) == full:
                    break
        points, at = grid.locate(block.of_swath(self.points, swath), taken >= 0)
        owners = np.where(points.single, taken.ravel()[at], -1)
        for rival in chosen:
            west, south = (float(edge) for edge in grid.position(found.rows[rival], found.columns[rival]))
            shape = shapely.box(west, south, west + width * grid.side, south + height * grid.side)
            zone = divmod(int(zones[rival]), ZONES)
            if patch := patch_of(swath, shape, points.take(owners == rival), self.cell, zone):
                yield patch


class PatchShortlist:
    """The user's patches, and for each zone of each swath a few that stand for its smoothest."""

    def __init__(self) -> None:
        self._by_zone: dict[tuple[int, Zone | None], list[HardPatch]] = {}

    def __iadd__(self, patches: list[HardPatch]) -> Self:
        for patch in patches:
            rivals = self._by_zone.setdefault((patch.swath, patch.zone), [])
            rivals.append(patch)
            if patch.zone and len(rivals) > 2 * SHORTLISTED:
                rivals[:] = in_order_of_choice(rivals)[:SHORTLISTED]
        return self

    def __iter__(self) -> Iterator[HardPatch]:
        return chain.from_iterable(self._by_zone.values())


def _zones(footprint: Footprint, x: Floats, y: Floats) -> Floats:
    along, across = footprint.swath.track(x, y)
    station = footprint.station_of(along)
    share = (across - footprint.edges[LEFT, station]) / np.maximum(footprint.widths[station], 1)
    return station * ZONES // len(footprint.along) * ZONES + np.floor(share * ZONES).clip(0, ZONES - 1)


def smoothest(deviations: Floats, counts: Floats) -> Ints:
    """In order of choice: from the middle of those that chance alone could separate from the smoothest.

    The very smoothest of many is smooth by luck, and would let a noisy sensor pass.
    """
    order = np.argsort(deviations.round(7), kind="stable")
    chance = math.exp(6 / math.sqrt(2 * (counts[order[0]] - 3)))
    middle = np.count_nonzero(deviations <= deviations[order[0]] * chance) / 2
    return order[np.argsort(np.abs(np.arange(len(order)) - middle + 0.25), kind="stable")]


def in_order_of_choice(patches: Sequence[HardPatch]) -> list[HardPatch]:
    """Of those that are about as smooth as the best, the largest come first."""
    deviations, counts = np.array([(patch.deviation, patch.count) for patch in patches]).T
    ordered = [patches[index] for index in smoothest(deviations, counts)]
    best = ordered[0].deviation
    return sorted(ordered, key=lambda patch: (is_rougher(patch.deviation, best), -round(patch.shape.area)))


def is_rougher(deviation: float, best: float) -> bool:
    return deviation > ALIKE * best + 0.001
