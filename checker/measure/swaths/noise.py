"""Each swath's noise along its line, and where it is rough over ground that its neighbour finds smooth."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np

from ....specs.evidence import EvidenceGrid
from ..core.arrays import Array, Floats, Ints
from ..core.blocks import Analysis, Block
from ..core.evidence_grids import mapped
from ..core.flightlines import NO_SWATH
from ..core.memoising import once
from ..core.points import PointFilter
from ..core.surface import SurfaceTable, surface_table, table_halo
from ..core.surface_columns import SurfaceColumn
from ..core.survey import Survey
from ..core.totals import Spool
from .cells import (
    centres,
    fits,
    grown_cell,
    only_single,
    overlapping,
    rows_at,
)
from .quantiles import MAPPED, Quantiles, largest_in_each_square, map_squares

STRETCH = 20.0
MIN_CELLS = 20
STEEPEST = 30.0
ROUGHER = 2.5
"""Times the neighbour's noise, or the swath's own elsewhere."""
EVEN = 1.1
"""The noise of a swath's rough stretches over that of its smooth ones."""
SMOOTH = 0.05
"""Metres. A noisier swath is allowed twice its own noise, or its open cells would be chosen by luck."""
NOISIEST = 0.2
"""Metres. A swath whose best ground is rougher than this shows vegetation, not noise."""
ROUGH_FOR_GROUND = 0.08
"""Metres. Without a neighbour to say otherwise, less may be grass or ploughland."""
RECORD = np.dtype(
    [("stretch", "<i4"), ("cells", "<i4"), ("noise", "<f4"), ("other", "<f4"), ("x", "<f8"), ("y", "<f8")]
)
"""The noise on the smoothest quarter of some cells, and that of a neighbour on the same cells."""
MAP_CELL = 20.0


@dataclass
class Noise:
    """By swath."""

    in_the_open: dict[int, list[Array]] = field(default_factory=dict)
    on_ground: dict[int, list[Array]] = field(default_factory=dict)
    """On cells that are mostly classed as ground or building."""
    in_overlap: dict[int, list[Array]] = field(default_factory=dict)
    mapped: Iterable[Array] = field(default_factory=list)


@dataclass(frozen=True)
class SwathNoise(Analysis[Noise]):
    points: PointFilter
    cell: float

    @property
    def halo(self) -> float:
        return table_halo(self.cell)

    def empty(self) -> Noise:
        return Noise()

    def total(self) -> Noise:
        return Noise(mapped=Spool(MAPPED))

    def measure(self, block: Block) -> Noise:
        table = surface_table(block, self.points, self.cell)
        noise = np.where(only_single(table), _cell_noise(table, SurfaceColumn.LAST_MOMENTS), np.nan)
        under_trees, mine = _cell_noise(table, SurfaceColumn.GROUND_MOMENTS), table.grid.own().ravel()
        classed_hard = (
            2 * (table[SurfaceColumn.GROUND] + table[SurfaceColumn.BUILDING]) > table[SurfaceColumn.POINTS]
        )
        found, maps = Noise(), []
        for swath in (swath for swath in table.swaths if swath != NO_SWATH):
            rows = table.rows_of[swath].ravel()
            cells = np.flatnonzero(mine & ~np.isnan(noise[rows]))
            own, hard = noise[rows[cells]], classed_hard[rows[cells]]
            found.in_the_open[swath] = [_by_stretch(block, table, swath, cells, own)]
            found.on_ground[swath] = [_by_stretch(block, table, swath, cells[hard], own[hard])]
            maps.append(_map(table, cells, own))
        for pair, cells in overlapping(table).items():
            cells = cells[mine.take(cells)]
            rows = np.array(list(rows_at(table, pair, cells)))
            both = noise.take(rows)
            both = np.where(np.isnan(both[0] + both[1]), under_trees.take(rows), both)
            kept = ~np.isnan(both[0] + both[1])
            first, second = both[0][kept], both[1][kept]
            for swath, own, other in ((pair[0], first, second), (pair[1], second, first)):
                found.in_overlap.setdefault(swath, []).append(
                    _by_stretch(block, table, swath, cells[kept], own, other)
                )
        found.mapped = [largest_in_each_square(maps)]
        return found


def _cell_noise(table: SurfaceTable, moments: SurfaceColumn) -> Floats:
    """Scaled so that its lower quartile is the true deviation, however few the points."""
    fitted = fits(table, moments)
    usable = fitted.usable & (fitted.planes.slope < STEEPEST)
    counts = fitted.planes.count.astype(np.intp)
    # Wilson and Hilferty's form of the quartile of chi-squared.
    spread = 2 / (9 * np.maximum(np.arange(counts.max() + 1) - 3, 1))
    quartiles = (1 - spread - 0.6745 * np.sqrt(spread)) ** 1.5
    return np.where(usable, fitted.planes.deviation / quartiles.take(counts), np.nan)


def _by_stretch(
    block: Block, table: SurfaceTable, swath: int, cells: Ints, own: Floats, other: Floats | None = None
) -> Array:
    x, y = centres(table.grid, cells)
    stretch = np.floor(block.swaths.all[swath].track(x, y)[0] / STRETCH).astype(np.intp)
    groups = Quantiles(stretch, own)
    records = np.empty(len(groups.keys), RECORD)
    records["stretch"], records["cells"], records["noise"] = groups.keys, groups.counts, groups.at(0.25)
    records["other"] = (groups if other is None else Quantiles(stretch, other)).at(0.25)
    records["x"], records["y"] = groups.sum(x) / groups.counts, groups.sum(y) / groups.counts
    return records[groups.counts >= MIN_CELLS]


def _map(table: SurfaceTable, cells: Ints, noise: Floats) -> Array:
    shown, squares = map_squares(*centres(table.grid, cells), noise, MAP_CELL, 0.25)
    return shown[squares.counts * table.grid.side**2 >= MAP_CELL**2 / 4]


def _noise(survey: Survey, points: PointFilter) -> Noise:
    return survey.result(SwathNoise(points, grown_cell(survey)))


def _joined(parts: dict[int, list[Array]], swath: int) -> Array:
    return np.concatenate([np.empty(0, RECORD), *parts.get(swath, ())])


def _least(records: Array) -> float:
    return float(np.quantile(records["noise"], 0.1)) if len(records) else np.inf


@once
def noise_floors(survey: Survey, points: PointFilter) -> list[float]:
    """For each swath, its noise on the smoothest ground that it has. Infinite without open ground."""
    found = _noise(survey, points).in_the_open
    return [_least(_joined(found, swath)) for swath in range(len(survey.swaths.all))]


def is_even(survey: Survey, points: PointFilter) -> bool:
    """Whether each rough swath is as rough on all its open ground. A sensor's noise is, and grass is not."""
    found = _noise(survey, points).in_the_open
    for records in (_joined(found, swath) for swath in found):
        if records["cells"].sum() >= 10 * MIN_CELLS:
            low, high = np.quantile(
                records["noise"], [0.1, 0.9], weights=records["cells"], method="inverted_cdf"
            )
            if low > SMOOTH / 2 and high > EVEN * low:
                return False
    return True


def roughness_limits(survey: Survey, points: PointFilter) -> tuple[float, ...]:
    """For each swath, the largest deviation from a plane in a cell of hard ground."""
    floors = noise_floors(survey, points)
    return tuple(max(SMOOTH, round(2 * floor, 2)) if floor <= NOISIEST else SMOOTH for floor in floors)


@once
def noise_map(survey: Survey, points: PointFilter) -> EvidenceGrid:
    found = _noise(survey, points).mapped
    method = "Deviation of single returns from a plane on the smoothest open ground, for the noisiest swath"
    return mapped(
        survey,
        lambda: ((c["column"], c["row"], c["value"]) for c in found),
        "Swath noise",
        method,
        "m",
        MAP_CELL,
    )


@dataclass(frozen=True)
class RoughStretch:
    swath: int
    length: float
    noise: float
    beside: float
    """The neighbour's noise on the same ground, or else the swath's own elsewhere."""
    by_neighbour: bool
    x: float
    y: float


@once
def rough_stretches(survey: Survey, points: PointFilter) -> list[RoughStretch]:
    found, stretches = _noise(survey, points), list[RoughStretch]()
    for swath in sorted(found.in_the_open):
        shared, alone = _joined(found.in_overlap, swath), _joined(found.on_ground, swath)
        rough = shared["noise"] > ROUGHER * shared["other"] + 0.005
        abreast = _joined(found.in_the_open, swath)
        stretches += _runs(swath, shared[rough & (shared["other"] <= 2 * SMOOTH)], by_neighbour=True)
        alone["other"] = _least(abreast)
        limit = max(ROUGH_FOR_GROUND, ROUGHER * _least(abreast))
        # Noise takes in the whole scan line, so smoother open ground abreast of it clears the swath.
        cleared = np.isin(
            alone["stretch"], [*shared["stretch"], *abreast["stretch"][abreast["noise"] <= limit]]
        )
        stretches += _runs(swath, alone[(alone["noise"] > limit) & ~cleared], by_neighbour=False)
    return stretches


def _runs(swath: int, records: Array, by_neighbour: bool) -> Iterator[RoughStretch]:
    records = np.sort(records, order=["stretch", "x"])
    for run in np.split(records, np.flatnonzero(np.diff(records["stretch"]) > 1) + 1) if len(records) else ():
        if run["cells"].sum() >= 2 * MIN_CELLS:
            middle, length = run[len(run) // 2], STRETCH * (np.ptp(run["stretch"]) + 1)
            noise, beside = (float(np.median(run[name])) for name in ("noise", "other"))
            yield RoughStretch(
                swath, float(length), noise, beside, by_neighbour, float(middle["x"]), float(middle["y"])
            )
