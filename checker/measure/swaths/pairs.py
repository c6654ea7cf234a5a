"""Each pair of overlapping swaths, once all its blocks are in."""

import math
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ....specs.measurement import Measurement
from ..core.memoising import once
from ..core.points import PointFilter
from ..core.survey import Survey, Unmeasurable, together
from ..core.swath import Swath
from ..coverage.tested_area import tested_area
from .cells import Pair, grown_cell
from .changes import AnomalyCause, sort_patches
from .flight_lines import ONE_LINE, pair_name
from .footprints import footprints, require_swaths
from .noise import roughness_limits
from .overlaps import FOUND, CompareSwaths, Overlap, Overlaps, Sums
from .stretches import RECORD, UNTESTED, Stretch, offset_stretches, untested_stretches

MIN_CELLS, MIN_IN_SITE = 10, 3
SLIVER_AREA = 1000.0
"""Square metres. So little overlap with a sliver is all swath edge, and is not judged by itself."""
SIZEABLE_PAIR, SIZEABLE_STRETCH = 2000.0, 5000.0
"""Square metres of overlap that may not go untested."""
MIN_TESTED = 0.05
MIN_FIXED = 0.25
"""Of the cells in overlap. If fewer fix a plane, the scan lines lie too far apart for that cell."""
LARGEST_CELL = 20.0


@dataclass(frozen=True)
class PairSite:
    """A pair's found cells, or its cells in one test area."""

    name: str
    by_user: bool
    cells: int
    rmsd: float
    largest: float
    mean: float
    deviation: float
    x: float
    y: float

    @property
    def offset(self) -> float:
        return abs(self.mean)


@dataclass(frozen=True)
class GroundChange:
    shape: BaseGeometry
    area: float
    height: float
    established: bool


@dataclass(frozen=True)
class PairResult:
    pair: Pair
    name: str
    first: Swath
    area: float
    open_area: float
    compared_area: float
    sliver: bool
    sites: list[PairSite]
    offsets: list[Stretch]
    untested: list[Stretch]
    changes: list[GroundChange]
    unlisted_changes: int

    def outline(self, stretch: Stretch) -> BaseGeometry:
        along, across = np.array(stretch.along)[[0, 1, 1, 0]], np.array(stretch.across)[[0, 0, 1, 1]]
        return shapely.Polygon(np.column_stack(self.first.ground(along, across)))


@dataclass(frozen=True, eq=False)
class SwathComparison:
    analysis: CompareSwaths
    overlaps: Overlaps
    pairs: list[PairResult]


def require_overlap(survey: Survey) -> None:
    require_swaths(survey)
    if len(survey.swaths.all) == 1:
        raise Unmeasurable(Measurement.not_applicable(ONE_LINE))


@once
def compare_swaths(
    survey: Survey, points: PointFilter, buffer: float, cell: float, slope: float
) -> SwathComparison:
    region, roughness = together(
        lambda: tested_area(survey, buffer), lambda: roughness_limits(survey, points)
    )
    cell = grown_cell(survey, cell)
    while True:
        areas = tuple(survey.test_areas)
        analysis = CompareSwaths(points, region, footprints(survey), cell, slope, roughness, areas)
        found = survey.result(analysis)
        cells, fixed = (
            sum(getattr(each, name) for each in found.pairs.values()) for name in ("cells", "fixed")
        )
        if fixed >= MIN_FIXED * cells or (cell := 2 * cell) > LARGEST_CELL:
            break
    pairs = [_pair(survey, pair, overlap, analysis.cell) for pair, overlap in sorted(found.pairs.items())]
    return SwathComparison(analysis, found, pairs)


def _pair(survey: Survey, pair: Pair, overlap: Overlap, cell: float) -> PairResult:
    first, name, area = survey.swaths.all[pair[0]], pair_name(survey, pair), overlap.cells * cell**2
    found = sort_patches(overlap, first, survey.swaths.all[pair[1]], cell)
    records = np.concatenate([np.empty(0, RECORD), *found.tally.stations])
    compared = float(records["area"][records["side"] != UNTESTED].sum())
    sizeable = SIZEABLE_PAIR if compared < MIN_TESTED * area else SIZEABLE_STRETCH
    untested = untested_stretches(records, MIN_TESTED) if len(records) else ()
    prints = [footprints(survey).by_swath.get(swath) for swath in pair]

    sites = []
    for site, sums in sorted(found.tally.sums.items()):
        if site == FOUND and sums.count >= MIN_CELLS:
            sites.append(_site(name, False, sums))
        elif site != FOUND and sums.count >= MIN_IN_SITE:
            sites.append(_site(f"{name}, test area {site + 1}", True, sums))
    changes = []
    for patch, cause in found.changes:
        changes.append(GroundChange(patch.shape, patch.area, patch.height, cause is AnomalyCause.CHANGE))
    small = overlap.largest_small_things.rows
    for size, _, height, wkt in small:
        changes.append(GroundChange(shapely.from_wkt(wkt), size, height, True))
    return PairResult(
        pair=pair,
        name=name,
        first=first,
        area=area,
        open_area=found.tally.sums.get(FOUND, Sums()).count * cell**2,
        compared_area=compared,
        sliver=area < SLIVER_AREA and any(each is None or each.sliver for each in prints),
        sites=sites,
        offsets=list(offset_stretches(records)),
        untested=[stretch for stretch in untested if stretch.area >= sizeable],
        changes=changes,
        unlisted_changes=overlap.small_things - len(small),
    )


def _site(name: str, by_user: bool, sums: Sums) -> PairSite:
    largest, x, y = max(sums.largest.rows)
    return PairSite(
        name=name,
        by_user=by_user,
        cells=sums.count,
        rmsd=math.sqrt(sums.squares / sums.count),
        largest=largest,
        mean=sums.total / sums.count,
        deviation=math.sqrt(sums.joint_squares / (sums.points - 3 * sums.count)),
        x=round(x, 1),
        y=round(y, 1),
    )
