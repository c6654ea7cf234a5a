"""The one water mask, from the points, the buyer's polygons, and the vendor's polygons and breaklines."""

import math
from dataclasses import dataclass, field

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ....specs.measurement import Place
from ....specs.wording import show
from ..core import connected_cells
from ..core.las_classes import GROUND, WATER
from ..core.memoising import once
from ..core.regions import Region, areal, polygons_of
from ..core.survey import Survey
from ..rasters.breaklines import enclosed
from .data_outline import mean_spacing, outline, surface_points
from .water_levels import Water, judge
from .water_search import MIN_CELLS, WaterCandidates, WaterSearch, whole_gap

SHORE_TOLERANCE = 5.0
"""Metres by which a drawn shore may be off, either way."""
THIN_SHARE = 0.3
"""Of the survey's mean density. Ground with fewer returns may be water."""
MIN_LAND, MIN_RELIEF = 100.0, 0.3
"""Square metres, and metres of height, of sloping land that make a water polygon wrong."""
SMALLEST_CELL = 2.0
WIDEST_BUFFER = 150.0
_NONE = shapely.MultiPolygon()


@dataclass(frozen=True)
class WaterMask:
    named: BaseGeometry = _NONE
    """The buyer's polygons, but for those that the points contradict."""
    established: BaseGeometry = _NONE
    """Water that the points bear out."""
    suggested: BaseGeometry = _NONE
    """Gaps that look like water, or that only the vendor calls so."""
    drawn: BaseGeometry = _NONE
    """The buyer's polygons, and those of the vendor's that the points do not contradict."""
    dry_land: list[tuple[BaseGeometry, Place]] = field(default_factory=list)
    """The polygons that hold sloping land, each with the largest patch of it."""
    cell: float = SMALLEST_CELL
    certain: BaseGeometry = _NONE
    """Named or established. No test looks there."""
    possible: BaseGeometry = _NONE
    """Certain, suggested or drawn. Keep off it to be sure of land."""


@once
def water_polygons(survey: Survey) -> BaseGeometry:
    """As given, whoever drew them and whatever the points show."""
    return areal(shapely.union_all(survey.water))


@once
def _claimed(survey: Survey) -> BaseGeometry:
    return _union(water_polygons(survey), enclosed(survey))


@once
def water_mask(survey: Survey) -> WaterMask:
    """Return the ground that is surely water, and that which may be."""
    claimed = _claimed(survey)
    named = _NONE if "water" in survey.from_vendor else water_polygons(survey)
    if not survey.placed:
        return WaterMask(named, drawn=claimed, certain=named, possible=claimed)
    search = _search(survey)
    found = survey.result(search)
    bodies = _bodies(survey, found, search.cell)
    established, suggested = (
        _union(*(shape for shape, water in bodies if water == level))
        for level in (Water.ESTABLISHED, Water.SUGGESTED)
    )
    # Where no far shore is seen or drawn, the data may have stopped short of it.
    seen = _union(outline(survey).geometry, _bays(survey), search.drawn.geometry)
    seen = seen.buffer(2 * search.cell, quad_segs=2)
    established, suggested = areal(established & seen), _union(suggested, established - seen)
    dry_land = _contradicted(claimed, found)
    wrong = _union(*(polygon for polygon, _ in dry_land))
    established = _union(established, _unseen_part(survey, claimed.difference(wrong), established))
    drawn, named = _union(claimed.difference(wrong), named), areal(named.difference(wrong))
    certain = _union(named, established)
    possible = _union(certain, suggested, drawn)
    return WaterMask(named, established, suggested, drawn, dry_land, search.cell, certain, possible)


@dataclass(frozen=True)
class Waters:
    """Water, and the same with the band in which its true shore may lie."""

    body: Region
    with_shore: Region


@once
def certain_and_possible(survey: Survey) -> tuple[Waters, Waters]:
    mask = water_mask(survey)

    def with_shore(drawn: BaseGeometry, found: BaseGeometry) -> Region:
        return Region(
            _union(drawn.buffer(SHORE_TOLERANCE, quad_segs=2), found.buffer(mask.cell, quad_segs=2))
        )

    return (
        Waters(Region(mask.certain), with_shore(mask.named, mask.established)),
        Waters(Region(mask.possible), with_shore(mask.drawn, _union(mask.established, mask.suggested))),
    )


def may_hold_water(survey: Survey, area: Region) -> bool:
    shown = _union(water_mask(survey).possible, _claimed(survey))
    return bool(survey.count_in_class(WATER) or shown.intersects(area.geometry))


def _union(*shapes: BaseGeometry) -> BaseGeometry:
    return areal(shapely.union_all(shapes))


@once
def _bays(survey: Survey) -> BaseGeometry:
    """Water without returns leaves a bay in the data's outline, where an AOI asks for data."""
    if survey.aoi is None:
        return _NONE
    return areal(outline(survey).geometry.convex_hull & survey.aoi.buffer(WIDEST_BUFFER, quad_segs=2))


@once
def _search(survey: Survey) -> WaterSearch:
    spacing, claimed = mean_spacing(survey), _claimed(survey)
    cell = SMALLEST_CELL * max(1, math.ceil(spacing))
    return WaterSearch(
        points=surface_points(survey),
        cell=cell,
        thin=int(THIN_SHARE * (cell / max(spacing, 0.01)) ** 2),
        region=Region(_union(outline(survey).geometry, claimed, _bays(survey), survey.aoi or _NONE)),
        drawn=Region(areal(claimed.buffer(SHORE_TOLERANCE, quad_segs=2))),
        drawn_core=Region(areal(claimed.buffer(-SHORE_TOLERANCE, quad_segs=2))),
        classified=bool(survey.count_in_class(GROUND)),
    )


def _bodies(survey: Survey, found: WaterCandidates, cell: float) -> list[tuple[BaseGeometry, int]]:
    bodies = list(found.bodies)
    if found.pieces:
        runs = np.concatenate([piece.crossings for piece in found.pieces])
        runs["piece"] = np.repeat(range(len(found.pieces)), [len(piece.crossings) for piece in found.pieces])
        headings = [swath.axis for swath in survey.swaths.all]
        for group in connected_cells.groups_of(len(found.pieces), connected_cells.matched(runs)[0]):
            gap = whole_gap([found.pieces[number] for number in group], cell)
            if gap.cells >= MIN_CELLS and (water := judge(gap, headings)):
                bodies.append((gap.shape, water))
    return [(connected_cells.simplified(shape, 0.75 * cell, 100_000), water) for shape, water in bodies]


def _contradicted(claimed: BaseGeometry, found: WaterCandidates) -> list[tuple[BaseGeometry, Place]]:
    polygons = shapely.STRtree(polygons_of(claimed))
    patches: dict[int, list[tuple[float, float, float, float]]] = {}
    for patch in sorted(found.land, reverse=True):
        patches.setdefault(int(polygons.nearest(shapely.Point(patch[1:3]))), []).append(patch)
    wrong = []
    for number, land in patches.items():
        area, relief = sum(patch[0] for patch in land), max(patch[3] for patch in land)
        if area >= MIN_LAND and relief >= MIN_RELIEF:
            note = f"{show(area, 'm2')} of what is drawn as water is ground that rises by {relief:.1f} m."
            place = Place(name="Land in a water polygon", x=land[0][1], y=land[0][2], note=note)
            wrong.append((polygons.geometries[number], place))
    return wrong


def _unseen_part(survey: Survey, drawn: BaseGeometry, established: BaseGeometry) -> BaseGeometry:
    """Of the polygons whose shores the points bear out, the open water far from any point."""
    visited = survey.block_index.visited
    far = [polygon for polygon in polygons_of(drawn) if not visited.contains(polygon)]
    borne_out = [p for p in far if (p & established).area > 0.9 * (p & visited).area]
    return _union(*borne_out).difference(visited.buffer(-SMALLEST_CELL))
