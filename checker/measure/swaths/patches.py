"""Patches of smooth, level ground in each swath: the user's test areas, or the best that can be found."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, combinations
from typing import Self

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ..core.arrays import Floats, Groups, Ints
from ..core.blocks import Analysis, Block
from ..core.memory import once
from ..core.planes import Planes, moments
from ..core.points import PointFilter, Points
from ..core.regions import Region, polygons_of
from ..core.store import units
from ..core.survey import Survey
from ..ground.areas import project_area, split_by_water
from .footprints import LEFT, Footprint, Footprints, footprints
from .hard_cells import hard_cells, local

FEWEST_POINTS = 10
PATCHES_IN_SWATH = 3
SHORTLISTED = 8
ROUGHER_FOR_SPREAD = 2
ZONES = 3
"""Along and across each swath."""
Zone = tuple[int, int]


@dataclass(frozen=True)
class Patch:
    swath: int
    shape: BaseGeometry
    zone: Zone | None
    """None for a patch that the user gave."""
    count: int
    slope: float
    deviation: float
    range: float
    cell_range: float | None


@dataclass(frozen=True)
class PatchSearch(Analysis[Iterable[Patch]]):
    points: PointFilter
    region: Region
    footprints: Footprints
    side: float
    slope: float
    cell: float | None
    given: tuple[shapely.Polygon, ...]

    @property
    def halo(self) -> float:
        return self.side * (2 if self.given else 1)

    def empty(self) -> list[Patch]:
        return []

    def total(self) -> "Shortlist":
        return Shortlist()

    def measure(self, block: Block) -> list[Patch]:
        points = block.select(self.points, across_swaths=False)
        return [*self._given(block, points), *self._found(block)] if len(points) else []

    def _given(self, block: Block, points: Points) -> Iterator[Patch]:
        for shape in (shape for shape in self.given if block.owns(*shape.centroid.coords[0])):
            inside = points.take(Region(shape).contains_sparsely(points.x, points.y) & points.single)
            for swath, mine in inside.by_swath():
                plane = Planes.fit(moments(np.zeros(len(mine), int), 1, *local(block, mine)))
                if len(mine) >= FEWEST_POINTS and plane.spread[0] > 0.01:
                    yield self._patch(block, swath, shape, None, mine, plane)

    def _found(self, block: Block) -> Iterator[Patch]:
        """A few patches for each zone of each swath that the block reaches."""
        grid = block.grid(units(self.side))
        tested = grid.wholly_in(block.clip(self.region)).ravel()
        for swath in block.by_swath(self.points) if tested.any() else ():
            if not (footprint := self.footprints.by_swath.get(swath)):
                continue
            planes = hard_cells(block, self.points, swath, grid).planes
            filled = tested & (planes.count >= FEWEST_POINTS) & (planes.spread > 0.24 * self.side)
            level = np.flatnonzero(filled & (planes.slope < self.slope))
            rows, columns = np.divmod(level, grid.shape[1])
            zones = _zones(footprint, *grid.position(rows + 0.5, columns + 0.5))
            chosen: dict[int, Zone] = {}
            for zone in np.unique(zones):
                rivals = level[zones == zone]
                best = rivals[smoothest(planes.deviation[rivals], planes.count[rivals])]
                chosen |= dict.fromkeys(best.tolist(), divmod(int(zone), ZONES))
            if not chosen:
                continue
            points, cells = grid.locate(
                block.of_swath(self.points, swath), grid.occupied(np.array([*chosen]))
            )
            for cell, zone in chosen.items():
                x, y = (float(edge) for edge in grid.position(*np.divmod(cell, grid.shape[1])))
                shape = shapely.box(x, y, x + grid.side, y + grid.side)
                yield self._patch(block, swath, shape, zone, points.take(cells == cell), planes.only(cell))

    def _patch(
        self, block: Block, swath: int, shape: BaseGeometry, zone: Zone | None, points: Points, plane: Planes
    ) -> Patch:
        x, y, z = local(block, points)
        residuals = z - plane.height(x, y)
        cell_range = _cell_range(points, residuals, self.cell) if self.cell else None
        slope, deviation = float(plane.slope[0]), float(plane.deviation[0])
        return Patch(swath, shape, zone, len(z), slope, deviation, float(np.ptp(residuals)), cell_range)


class Shortlist:
    """The user's patches, and for each zone of each swath a few that stand for its smoothest."""

    def __init__(self) -> None:
        self._by_zone: dict[tuple[int, Zone | None], list[Patch]] = {}

    def __iadd__(self, patches: list[Patch]) -> Self:
        for patch in patches:
            rivals = self._by_zone.setdefault((patch.swath, patch.zone), [])
            rivals.append(patch)
            if patch.zone and len(rivals) > 2 * SHORTLISTED:
                # The very smoothest stays, since it sets how smooth the others must be.
                rivals.sort(key=lambda rival: rival.deviation)
                rivals[1:] = _smoothest(rivals[1:], SHORTLISTED)
        return self

    def __iter__(self) -> Iterator[Patch]:
        return chain.from_iterable(self._by_zone.values())


def _zones(footprint: Footprint, x: Floats, y: Floats) -> Floats:
    along, across = footprint.swath.track(x, y)
    station = footprint.station_of(along)
    share = (across - footprint.edges[LEFT, station]) / np.maximum(footprint.widths[station], 1)
    return station * ZONES // len(footprint.along) * ZONES + np.floor(share * ZONES).clip(0, ZONES - 1)


def _cell_range(points: Points, residuals: Floats, cell: float) -> float | None:
    step = units(cell)
    column, row = (
        (offset.astype(np.int64) + points.origin[i]) // step
        for i, offset in enumerate((points.ix, points.iy))
    )
    cells = Groups(column << 32 | row & 0xFFFFFFFF)
    # A cell that the patch's edge cuts holds few points, and would show too small a range.
    full = cells.counts >= max(2, np.percentile(cells.counts, 75) / 2)
    ranges = (cells.max(residuals) - cells.min(residuals))[full]
    return float(np.sqrt(np.mean(ranges**2))) if len(ranges) else None


def smoothest(deviations: Floats, counts: Floats, wanted: int = PATCHES_IN_SWATH) -> Ints:
    """The middle ones of the patches that chance alone could separate from the smoothest.

    The very smoothest of many is smooth by luck, and would let a noisy sensor pass.
    """
    order = np.argsort(deviations.round(7), kind="stable")
    chance = math.exp(6 / math.sqrt(2 * (counts[order[0]] - 3)))
    alike = int(np.count_nonzero(deviations <= deviations[order[0]] * chance))
    first = max(0, (alike - wanted + 1) // 2)
    return order[first : first + wanted]


@once
def chosen_patches(
    survey: Survey, points: PointFilter, buffer: float, area: float, slope: float, cell: float | None
) -> dict[int, list[Patch]]:
    """By swath. The user's patches come first; found ones only make their number up to three."""
    side = cell * max(1, round(math.sqrt(area) / cell)) if cell else math.sqrt(area)
    given = tuple(piece for polygon in survey.test_areas for piece in _cut_up(polygon, side))
    # No patch lies on a lake, so the search need not wait for those that only their shores show.
    region, _ = split_by_water(survey, project_area(survey, buffer))
    search = PatchSearch(points, region, footprints(survey), side, slope, cell, given)
    by_swath: dict[int, list[Patch]] = {}
    for patch in survey.result(search):
        by_swath.setdefault(patch.swath, []).append(patch)
    return {swath: _chosen(patches) for swath, patches in sorted(by_swath.items())}


def _chosen(patches: Sequence[Patch]) -> list[Patch]:
    given = [patch for patch in patches if patch.zone is None]
    found = [patch for patch in patches if patch.zone]
    if (wanted := min(len(found), PATCHES_IN_SWATH - len(given))) <= 0:
        return given
    zones = sorted({patch.zone for patch in found if patch.zone})
    best_of_zones = [_smoothest([patch for patch in found if patch.zone == zone], 1)[0] for zone in zones]
    anywhere = _smoothest(found, wanted)
    # Spreading them out must not drag in scrub where a swath has smooth ground in one place only.
    tolerable = ROUGHER_FOR_SPREAD * max(patch.deviation for patch in anywhere) + 1e-4
    choices = combinations([patch for patch in best_of_zones if patch.deviation <= tolerable], wanted)

    def rank(choice: Sequence[Patch]) -> tuple[bool, list[float]]:
        return not spread_out(choice), sorted((round(patch.deviation, 7) for patch in choice), reverse=True)

    return [*given, *min(choices, key=rank, default=anywhere)]


def _smoothest(patches: Sequence[Patch], wanted: int) -> Sequence[Patch]:
    deviations, counts = np.array([(patch.deviation, patch.count) for patch in patches]).T
    return [patches[index] for index in smoothest(deviations, counts, wanted)]


def spread_out(patches: Sequence[Patch]) -> bool:
    """Whether they differ both along and across the swath. The user's choice is taken as spread."""
    zones = [patch.zone for patch in patches if patch.zone]
    return len(zones) < len(patches) or all(len(set(axis)) > 1 for axis in zip(*zones, strict=True))


def _cut_up(polygon: shapely.Polygon, side: float) -> list[shapely.Polygon]:
    """A test area much larger than a patch becomes several."""
    if polygon.area <= 2.5 * side**2:
        return [polygon]
    west, south, east, north = polygon.bounds
    x, y = np.meshgrid(np.arange(west, east, side), np.arange(south, north, side))
    pieces = shapely.intersection(shapely.box(x, y, x + side, y + side).ravel(), polygon)
    return [part for piece in pieces for part in polygons_of(piece) if part.area >= side**2 / 2] or [polygon]
