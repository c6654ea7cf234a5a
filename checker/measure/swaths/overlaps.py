"""One block's part in comparing each pair of swaths: the standard's cells, and all the rest by station."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ..core.arrays import Array, Floats, Ints, Mask
from ..core.blocks import Analysis, Block, Grid
from ..core.planes import Planes
from ..core.points import PointFilter
from ..core.regions import Region
from ..core.surface import SurfaceTable, surface_table, table_halo
from ..core.surface_columns import SurfaceColumn
from ..core.totals import Spool, Worst
from .anomalies import Anomaly, anomalies, outline_of
from .cells import Pair, centres, fits, only_single, overlapping, rows_at, unvegetated
from .differences import PLANES, Differences, differences
from .footprints import Footprints
from .quantiles import MAPPED, largest_in_each_square, map_squares
from .stretches import tally_stations

MIN_NEIGHBOURS = 4
"""Of a cell's eight that are open too. A flat crown stands alone."""
SMALL_THING = 40.0
"""Square metres. A car or a kerb, which its rim alone tells from a fault of the line."""
LOWEST_THING = 0.5
"""Metres. Outside the open cells, anything small and lower is a bush or an eave seen from two sides."""
ROUGHER_IN_SITE = 3
FOUND = -1
"""In place of the number of a test area."""
MAP_CELL = 10.0


@dataclass
class Sums:
    """Over the cells that a standard's statistic is taken on."""

    count: int = 0
    total: float = 0.0
    squares: float = 0.0
    joint_squares: float = 0.0
    """Of both swaths' points from their common plane."""
    points: int = 0
    largest: Worst = field(default_factory=Worst)
    """Size, x and y of each block's largest difference."""


@dataclass
class OverlapTally:
    sums: dict[int, Sums] = field(default_factory=dict)
    """By test area."""
    stations: list[Array] = field(default_factory=list)


@dataclass
class AnomalyPatch:
    """An anomaly, kept apart until it is known to be the swath's or the ground's."""

    shape: BaseGeometry
    area: float
    height: float
    abrupt: bool | None
    tally: OverlapTally


@dataclass
class Overlap:
    cells: int = 0
    fixed: int = 0
    """Cells in which both swaths fix a plane."""
    plain: OverlapTally = field(default_factory=OverlapTally)
    patches: list[AnomalyPatch] = field(default_factory=list)
    small_things: int = 0
    largest_small_things: Worst = field(default_factory=Worst)
    """Their area, size, height and outline as WKT."""


@dataclass
class Overlaps:
    pairs: dict[Pair, Overlap] = field(default_factory=dict)
    mapped: Iterable[Array] = field(default_factory=list)
    """The median difference in each map cell, of the pair that differs most there."""


@dataclass(frozen=True)
class CompareSwaths(Analysis[Overlaps]):
    points: PointFilter
    region: Region
    footprints: Footprints
    cell: float
    slope: float
    roughness: tuple[float, ...]
    """For each swath, the largest deviation of its points from their plane in an open cell."""
    test_areas: tuple[shapely.Polygon, ...]
    regions_end_at_halo = True

    @property
    def halo(self) -> float:
        return table_halo(self.cell)

    @property
    def map_cell(self) -> float:
        return max(MAP_CELL, self.cell)

    @cached_property
    def _sites(self) -> shapely.STRtree:
        return shapely.STRtree(self.test_areas)

    def empty(self) -> Overlaps:
        return Overlaps()

    def total(self) -> Overlaps:
        return Overlaps(mapped=Spool(MAPPED))

    def measure(self, block: Block) -> Overlaps:
        near = self._sites.query(shapely.box(*block.bounds(self.halo)))
        if block.clip(self.region).empty and not len(near):
            return Overlaps()
        table = surface_table(block, self.points, self.cell)
        grid = table.grid
        sites = np.full(grid.shape, FOUND)
        for number in sorted(near.tolist()):
            sites[grid.wholly_in(block.clip(Region(self.test_areas[number])))] = number
        tested = (grid.wholly_in(block.clip(self.region)) | (sites != FOUND)).ravel()
        pairs, maps = {}, []
        for pair, cells in overlapping(table).items():
            cells = cells[tested[cells]]
            if (mine := grid.own().ravel()[cells]).any():
                found = differences(table, pair, cells, self.roughness)
                pairs[pair], shown = _PairInBlock(
                    self, table, pair, found, mine, sites.ravel()[cells]
                ).result()
                maps.append(shown)
        return Overlaps(pairs, [largest_in_each_square(maps)])


@dataclass
class _PairInBlock:
    """Its arrays have an entry for each cell of `found`."""

    analysis: CompareSwaths
    table: SurfaceTable
    pair: Pair
    found: Differences
    owned: Mask
    site: Ints

    def __post_init__(self) -> None:
        table, analysis = self.table, self.analysis
        self.rows = list(rows_at(table, self.pair, self.found.cells))
        self.x, self.y = centres(table.grid, self.found.cells)
        planes = table.planes(SurfaceColumn.LAST_MOMENTS)
        level = in_site = self.found.source == PLANES
        for swath, rows in zip(self.pair, self.rows, strict=True):
            rough = planes.deviation[rows] / analysis.roughness[swath]
            level = level & unvegetated(table)[rows] & (planes.slope[rows] < analysis.slope) & (rough <= 1)
            in_site = in_site & only_single(table)[rows] & (rough <= ROUGHER_IN_SITE)
        self.open = level & (_open_around(table.grid, self.found.cells, level) > MIN_NEIGHBOURS)
        self.in_site = in_site & (self.site != FOUND)

    def result(self) -> tuple[Overlap, Array]:
        grid, fixed = self.table.grid, fits(self.table, SurfaceColumn.LAST_MOMENTS).fixed
        overlap = Overlap(
            int(self.owned.sum()), int((self.owned & fixed[self.rows[0]] & fixed[self.rows[1]]).sum())
        )
        plain, shown = self.owned.copy(), self.owned & self.found.compared
        for anomaly in anomalies(grid, self.found, self.analysis.slope):
            members = anomaly.members[self.owned[anomaly.members]]
            small = len(anomaly.members) * grid.side**2 <= SMALL_THING
            counted = (self.open | self.in_site)[members].any()
            if not len(members) or (small and not counted and not _stands_out(anomaly)):
                continue
            plain[members] = False
            shape, area = outline_of(grid, self.found.cells[members]), len(members) * grid.side**2
            if small and anomaly.abrupt and not self.in_site[members].any():
                shown[members] = False
                overlap.small_things += 1
                overlap.largest_small_things += Worst(
                    [(area, abs(anomaly.height), anomaly.height, shape.wkt)]
                )
            else:
                overlap.patches.append(
                    AnomalyPatch(shape, area, anomaly.height, anomaly.abrupt, self._tally(members))
                )
        overlap.plain = self._tally(np.flatnonzero(plain))
        return overlap, self._map(shown)

    def _tally(self, members: Ints) -> OverlapTally:
        groups = {FOUND: members[self.open[members]]}
        in_site = members[self.in_site[members]]
        groups |= {
            site: in_site[self.site[in_site] == site] for site in np.unique(self.site[in_site]).tolist()
        }
        prints = [self.analysis.footprints.by_swath.get(swath) for swath in self.pair]
        if prints[0] is None or prints[1] is None:
            stations = []
        else:
            spots = self.x[members], self.y[members]
            stations = [
                tally_stations(prints[0], prints[1], self.found, members, spots, self.table.grid.side)
            ]
        return OverlapTally(
            {site: self._sums(cells) for site, cells in groups.items() if len(cells)}, stations
        )

    def _sums(self, members: Ints) -> Sums:
        from . import kernels

        moments, heights = self.table.moments(SurfaceColumn.LAST_MOMENTS), self.found.height[members]
        joint = Planes.fit(kernels.paired(moments, self.rows[0][members], self.rows[1][members]))
        largest = members[np.argmax(np.abs(heights).round(7))]
        spot = abs(float(self.found.height[largest])), float(self.x[largest]), float(self.y[largest])
        return Sums(
            count=len(members),
            total=float(heights.sum()),
            squares=float(heights @ heights),
            joint_squares=float(joint.squares.sum()),
            points=int(joint.count.sum()),
            largest=Worst([spot]),
        )

    def _map(self, chosen: Mask) -> Array:
        x, y, heights = self.x[chosen], self.y[chosen], self.found.height[chosen]
        shown, squares = map_squares(x, y, heights, self.analysis.map_cell, 0.5)
        # A corner of one large cell is mostly chance.
        return shown[squares.sum(self.found.weight[chosen]) > 0.99]


def _stands_out(anomaly: Anomaly) -> bool:
    return bool(anomaly.abrupt) and abs(anomaly.height) >= LOWEST_THING


def _open_around(grid: Grid, cells: Ints, is_open: Mask) -> Floats:
    """In the three by three around each cell."""
    padded = np.pad(grid.occupied(cells[is_open]), 1).view(np.uint8)
    rows = padded[:-2] + padded[1:-1] + padded[2:]
    return (rows[:, :-2] + rows[:, 1:-1] + rows[:, 2:]).ravel()[cells]
