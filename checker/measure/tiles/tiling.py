"""How the delivery is cut into tiles."""

from collections.abc import Iterator

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ....specs.measurement import Figure, Measurement, Place
from ....specs.wording import show
from ..core.arrays import Floats
from ..core.evidence import count_of, place_at
from ..core.registry import metric
from ..core.survey import Survey, Unmeasurable
from ..coverage.data_outline import BIN_SIDE, mean_spacing
from ..coverage.tested_area import tested_and_surveyed
from .map_sheets import by_map_sheet
from .tile_grid import ON_THE_LINE, fit_grid

ONE_FILE = "There is only one file."


def _bounds(survey: Survey) -> Floats:
    if any(file.crs.projection == "geographic" for file in survey.placed):
        note = "Tiles in degrees lie on no grid in metres, so a person must check the tiling."
        raise Unmeasurable(Measurement(status="unstated", note=note))
    plane = survey.frame.plane
    if plane.reprojected:  # tiles are cut on the grid of their own projection
        return np.array([file.own_bounds for file in survey.placed]) * plane.metres_per_unit
    return np.array([file.hull.bounds for file in survey.placed])


@metric("tiles.misfits")
def misfits(
    survey: Survey, size: float | None, height: float | None, anchor: float, oblong: bool, sheets: str
) -> Measurement:
    # Tiles are laid out in the files' own unit.
    unit = 1.0 if size else survey.frame.plane.metres_per_unit
    grid = fit_grid(_bounds(survey) / unit, (size, height or size) if size else None, anchor / unit, oblong)
    if grid.misfits and sheets == "BCGS" and not size and by_map_sheet(survey):
        return count_of([], note="Each tile is one BCGS map sheet, of one scale throughout.")
    side = " by ".join(show(side * unit, "m") for side in grid.sides)
    places = []
    for file, overshoot, shared in zip(survey.placed, grid.overshoot * unit, grid.shared, strict=True):
        if overshoot > ON_THE_LINE:
            places.append(
                place_at(file.hull, file.name, note=f"Reaches {show(overshoot, 'm')} outside its tile.")
            )
        elif shared:
            places.append(place_at(file.hull, file.name, note=f"Shares its {side} tile with another file."))
    return count_of(
        places,
        note=f"On a grid of {side}{'' if size else ', inferred from the files'}.",
        figures=[
            Figure(name=name, value=side * unit, unit="m")
            for name, side in zip(("tile size", "tile height"), grid.sides, strict=False)
        ],
    )


def _pairs(survey: Survey, distance: float) -> Iterator[tuple[int, int]]:
    if len(survey.placed) == 1:
        raise Unmeasurable(Measurement.not_applicable(ONE_FILE))
    first, second = survey.extents.query(survey.extents.geometries, "dwithin", distance=distance)
    return iter(sorted((int(a), int(b)) for a, b in zip(first, second, strict=True) if a < b))


@metric("tiles.overlaps")
def overlaps(survey: Survey) -> Measurement:
    places = []
    for a, b in _pairs(survey, 0):
        first, second = survey.placed[a], survey.placed[b]
        shared = first.hull.intersection(second.hull)
        if not shared.buffer(-2 * ON_THE_LINE).is_empty:
            note = f"Both cover {show(shared.area, 'm2')}."
            places.append(place_at(shared, f"{first.name} and {second.name}", note=note))
    return count_of(places)


@metric("tiles.gaps")
def gaps(survey: Survey, tolerance: float) -> Measurement:
    pairs = list(_pairs(survey, 5 * BIN_SIDE))
    tested, surveyed = tested_and_surveyed(survey, 0)
    land = tested.geometry.intersection(surveyed.geometry)
    tolerance = max(tolerance, 3 * mean_spacing(survey))
    boxes = survey.extents.geometries
    places = []
    for a, b in pairs:
        strip = _strip_between(boxes[a].bounds, boxes[b].bounds, tolerance)
        if strip and _is_bare(survey, strip) and strip.intersection(land).area > strip.area / 2:
            name = f"{survey.placed[a].name} and {survey.placed[b].name}"
            places.append(place_at(strip, name, note=f"{show(boxes[a].distance(boxes[b]), 'm')} apart."))
    return count_of([*places, *_missing_tiles(survey, land)])


def _strip_between(a: tuple[float, ...], b: tuple[float, ...], tolerance: float) -> shapely.Polygon | None:
    low, high = np.maximum(a[:2], b[:2]), np.minimum(a[2:], b[2:])
    apart = low - high
    if apart.max() <= tolerance or -apart.min() < 2 * apart.max():
        return None
    return shapely.box(*np.minimum(low, high), *np.maximum(low, high))


def _is_bare(survey: Survey, shape: BaseGeometry) -> bool:
    """Whether no file lies in most of it."""
    boxes = survey.extents.geometries[survey.extents.query(shape)]
    return bool(shapely.union_all(boxes).intersection(shape).area < 0.1 * shape.area)


def _missing_tiles(survey: Survey, land: BaseGeometry) -> Iterator[Place]:
    """Tiles without a file that the data surrounds."""
    grid = fit_grid(np.array([file.hull.bounds for file in survey.placed]), None, 1, oblong=True)
    if grid.misfits:
        return
    filled = set(map(tuple, grid.cells.tolist()))
    beside = {
        (column + east, row + north)
        for column, row in filled
        for east, north in ((1, 0), (-1, 0), (0, 1), (0, -1))
    }
    for column, row in sorted(beside - filled):
        tile = shapely.box(*grid.cell(column, row))
        if tile.intersection(land).area > tile.area / 2:
            yield place_at(tile, "Missing tile", note=f"{show(grid.size[0])} by {show(grid.size[1], 'm')}.")
