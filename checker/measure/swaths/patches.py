"""The patches on which each swath's precision is judged: the user's test areas, and three that are found."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np
import shapely

from ..core.memoising import once
from ..core.points import PointFilter
from ..core.regions import polygons_of
from ..core.survey import Survey, together
from ..coverage.tested_area import tested_area
from .cells import USUAL_CELL
from .footprints import footprints
from .hard_windows import Precision
from .noise import is_even, noise_floors
from .patch_search import PatchSearch, in_order_of_choice, is_rougher
from .precision import HardPatch, pooled

PATCHES_IN_SWATH = 3
WINDOW, CELLS_IN_WINDOW = 50.0, 12
"""Few towns have more hard ground in one piece, so a larger patch of cells is made of several windows."""
ROUGHER = 1.5
"""Times a swath's noise on its smoothest ground. Beyond it the ground is rough, and not the swath."""


@once
def chosen_patches(
    survey: Survey, points: PointFilter, buffer: float, area: float, slope: float, cell: float | None
) -> list[HardPatch]:
    """With a `cell`, the statistic is one of cells."""
    region, floors = together(lambda: tested_area(survey, buffer), lambda: noise_floors(survey, points))
    window = min(area, max(WINDOW, CELLS_IN_WINDOW * cell**2)) if cell else area
    limits = tuple(round(min(ROUGHER * floor + 0.002, 1), 3) for floor in floors)
    search = PatchSearch(
        points=points,
        region=region,
        footprints=footprints(survey),
        cell=cell or min(USUAL_CELL, math.sqrt(area)),
        window=window,
        slope=slope,
        in_zone=int(np.clip(area // window, PATCHES_IN_SWATH, 8)),
        precision=Precision(limits, is_even(survey, points)),
        given=tuple(piece for polygon in survey.test_areas for piece in _cut_up(polygon, math.sqrt(area))),
    )
    chosen, by_swath = list[HardPatch](), dict[int, list[HardPatch]]()
    for patch in survey.result(search):
        (by_swath.setdefault(patch.swath, []) if patch.zone else chosen).append(patch)
    for found in by_swath.values():
        best = in_order_of_choice(found)[0].deviation
        patches = list(_three([each for each in found if not is_rougher(each.deviation, best)], area, window))
        chosen += patches if len(patches) == PATCHES_IN_SWATH else _three(found, area, window)
    return sorted(chosen, key=lambda patch: patch.swath)


def _three(windows: list[HardPatch], area: float, least: float) -> Iterator[HardPatch]:
    """Each starts from one window, and takes in the nearest until it has the area or its share of all."""
    wanted = min(area, max(least, sum(window.shape.area for window in windows) / (PATCHES_IN_SWATH + 1)))
    seeds, left = _spread(windows), in_order_of_choice(windows)
    for _ in range(PATCHES_IN_SWATH):
        if not left:
            return
        seed, parts = next((each for each in seeds if each in left), left[0]), list[HardPatch]()
        while left and sum(part.shape.area for part in parts) < 0.8 * wanted:
            parts.append(min(left, key=lambda each: seed.shape.distance(each.shape)) if parts else seed)
            left = [each for each in left if not each.shape.intersection(parts[-1].shape).area]
        if sum(part.shape.area for part in parts) >= 0.8 * least:
            yield pooled(parts)


def _spread(windows: list[HardPatch]) -> Sequence[HardPatch]:
    """The best of three zones, apart both along and across the swath if they can be."""
    zones = sorted({window.zone for window in windows if window.zone})
    best = [in_order_of_choice([window for window in windows if window.zone == zone])[0] for zone in zones]

    def rank(choice: Sequence[HardPatch]) -> tuple[bool, int, list[float]]:
        bunched = any(len(set(axis)) == 1 for axis in zip(*(each.zone or () for each in choice), strict=True))
        area = sum(round(each.shape.area) for each in choice)
        return bunched, -area, sorted((round(each.deviation, 7) for each in choice), reverse=True)

    return min(combinations(best, PATCHES_IN_SWATH), key=rank, default=best)


def _cut_up(polygon: shapely.Polygon, side: float) -> list[shapely.Polygon]:
    """A test area much larger than a patch becomes several."""
    if polygon.area <= 2.5 * side**2:
        return [polygon]
    west, south, east, north = polygon.bounds
    x, y = np.meshgrid(np.arange(west, east, side), np.arange(south, north, side))
    pieces = shapely.intersection(shapely.box(x, y, x + side, y + side).ravel(), polygon)
    return [part for piece in pieces for part in polygons_of(piece) if part.area >= side**2 / 2] or [polygon]
