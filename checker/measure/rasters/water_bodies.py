"""Lakes and watercourses, from the water polygons and the breaklines, checked against the water points."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from ..core.blocks import Analysis, Block
from ..core.evidence import spot
from ..core.las_classes import WATER
from ..core.memoising import once
from ..core.points import PointFilter
from ..core.regions import areal, polygons_of
from ..core.store import units
from ..core.survey import Survey
from ..coverage.tested_area import project_area
from ..coverage.water import water_mask, water_polygons
from .breaklines import enclosed

SHORE_ERROR = 10.0
"""Metres by which a water polygon, which may come from a map, may miss the shore."""
RIVER_LENGTH, CROSSING_LENGTH = 4.0, 2.0
"""Widths from which water is a watercourse, and from which it is one if it enters and leaves the area."""
ARM_WIDTH = 1 / 3
"""Of a lake's width. A long arm that is narrower is a watercourse."""
WET_CELL = 5
SMALLEST_UNLISTED = 1000.0
"""Square metres. Water points cannot outline less."""
NOT_WATER = "The points show no water there, so it may be dark ground or another kind of breakline."
NARROW = "Long, narrow water may be a stream, which need not be flattened, and not a pond."


@dataclass(frozen=True, eq=False)
class WaterBody:
    """A lake or a watercourse that is large enough to need flattening."""

    name: str
    shape: Polygon
    width: float
    """Of the largest circle that fits in it."""
    flows: bool
    isolated: bool
    """It neither reaches the area's edge nor joins a lake."""
    surface: BaseGeometry
    """Its part in the project area, as the breaklines draw it if they do."""
    outlined: bool
    doubt: str
    """Why it may need no flattening."""


@dataclass(frozen=True)
class WetCells(Analysis[list[BaseGeometry]]):
    """Outlines the cells that hold water points."""

    points: PointFilter

    def empty(self) -> list[BaseGeometry]:
        return []

    def measure(self, block: Block) -> list[BaseGeometry]:
        grid = block.grid(units(WET_CELL))
        x, y = grid.position(*np.nonzero(grid.occupied(grid.locate(block.select(self.points))[1])))
        return (
            [shapely.union_all(shapely.box(x, y, x + WET_CELL, y + WET_CELL)).simplify(0)] if len(x) else []
        )


@once
def wet_ground(survey: Survey) -> shapely.STRtree:
    """What the points show as water. Open water often gives returns only along its shore."""
    cells = survey.result(WetCells(survey.points(classes=(WATER,)))) if survey.count_in_class(WATER) else []
    mask = water_mask(survey)
    return shapely.STRtree(
        polygons_of(_filled(shapely.union_all([*cells, mask.established, mask.suggested])))
    )


def _filled(shape: BaseGeometry) -> BaseGeometry:
    return shapely.union_all([Polygon(part.exterior) for part in polygons_of(shape)])


@once
def known_water(survey: Survey) -> BaseGeometry:
    """The water polygons, what breaklines enclose away from them, and what only the points establish."""
    drawn = _with_others(water_polygons(survey), enclosed(survey))
    found = [part for part in polygons_of(water_mask(survey).established) if not part.intersects(drawn)]
    return areal(shapely.union_all([drawn, *found]))


def _with_others(listed: BaseGeometry, enclosed: BaseGeometry) -> BaseGeometry:
    taken = _filled(listed)
    others = [part for part in polygons_of(enclosed) if part.intersection(taken).area < part.area / 2]
    return areal(shapely.union_all([listed, *others]))


@once
def unlisted_water(survey: Survey, pond_area: float, river_width: float) -> list[Polygon]:
    """Water that only the points show, and that may be large enough to count."""
    known = _filled(known_water(survey)).buffer(SHORE_ERROR)
    area = project_area(survey, 0).geometry
    parts = polygons_of(shapely.MultiPolygon(list(wet_ground(survey).geometries)).difference(known))
    return [
        part
        for part in parts
        if part.area >= SMALLEST_UNLISTED
        and part.intersects(area)
        and (part.area >= pond_area or (_is_long(part) and _width(part) >= river_width))
    ]


@once
def water_bodies(survey: Survey, pond_area: float, river_width: float) -> list[WaterBody]:
    """Return the water of at least these sizes that reaches the project's area, the largest first."""
    area = project_area(survey, 0).geometry
    edge, bodies = area.boundary.buffer(WET_CELL), []
    shapely.prepare([area, edge])
    for whole in polygons_of(known_water(survey)):
        if not area.intersects(whole):
            continue
        ends = len(polygons_of(whole.intersection(edge))) if edge.intersects(whole) else 0
        for shape, flows, doubt in _large_parts(whole, ends, pond_area, river_width):
            surface, outlined = _surface(survey, shape)
            x, y = spot(shape)
            body = WaterBody(
                name=f"{'Watercourse' if flows else 'Lake'} at {x:.0f}, {y:.0f}",
                shape=shape,
                width=_width(shape),
                flows=flows,
                isolated=not ends and _is_long(whole),
                surface=areal(surface.intersection(area)),
                outlined=outlined,
                doubt=doubt if _is_water(survey, shape, outlined) else NOT_WATER,
            )
            bodies += [body] if body.surface.area else []
    return sorted(bodies, key=lambda body: (-body.shape.area, body.name))


def _width(shape: Polygon) -> float:
    return 2 * float(shapely.maximum_inscribed_circle(shape, 0.002 * shape.area / shape.length).length)


def _without_islands(shape: Polygon) -> Polygon:
    """Or a lake would look as narrow as a river. Land larger than the water around it is no island."""
    return Polygon(shape.exterior, [ring for ring in shape.interiors if Polygon(ring).area > shape.area])


def _is_long(shape: Polygon, widths: float = RIVER_LENGTH) -> bool:
    solid = _without_islands(shape)
    return bool(solid.area >= widths * _width(solid) ** 2)


def _wider_than(shape: Polygon, width: float) -> list[Polygon]:
    radius = 0.499 * width
    return polygons_of(shape.buffer(-radius).buffer(radius, join_style="mitre", mitre_limit=2) & shape)


def _large_parts(
    whole: Polygon, ends: int, pond_area: float, river_width: float
) -> Iterator[tuple[Polygon, bool, str]]:
    """Each with whether it flows, and why it may not count. Only its shape tells a lake from a river."""
    if _is_long(whole, CROSSING_LENGTH if ends > 1 else RIVER_LENGTH):
        reaches = list(_wide_reaches(whole, river_width))
        yield from ((reach, True, "") for reach in reaches)
        if not reaches and not ends and whole.area >= pond_area:
            yield whole, False, NARROW
        return
    solid = _without_islands(whole)
    core = shapely.union_all(_wider_than(solid, ARM_WIDTH * _width(solid)))
    # Slivers left by rounding would join the arms to each other.
    arms = [arm for arm in polygons_of(whole - core.buffer(0.1)) if arm.area > 100 and _is_long(arm)]
    yield from ((reach, True, "") for arm in arms for reach in _wide_reaches(arm, river_width))
    lake = areal(whole - shapely.union_all(shapely.buffer(arms, 0.01))) if arms else whole
    if round(whole.area, 3) >= pond_area:
        yield from ((part, False, "") for part in polygons_of(lake))


def _wide_reaches(river: Polygon, width: float) -> Iterator[Polygon]:
    """A pool in a narrow stream does not make it a wide one."""
    parts = _wider_than(river, width) if width else [river]
    return (part for part in parts if part.area >= CROSSING_LENGTH * width**2)


@once
def _parts(survey: Survey, layer: Callable[[Survey], BaseGeometry]) -> shapely.STRtree:
    return shapely.STRtree(polygons_of(layer(survey)))


def _near(survey: Survey, layer: Callable[[Survey], BaseGeometry], shape: BaseGeometry) -> BaseGeometry:
    """Or each of a thousand lakes would be overlaid with all the others."""
    parts = _parts(survey, layer)
    return shapely.MultiPolygon(list(parts.geometries[np.sort(parts.query(shape))]))


def _surface(survey: Survey, shape: Polygon) -> tuple[BaseGeometry, bool]:
    around = shape.buffer(SHORE_ERROR)
    neighbours = (_near(survey, known_water, around) & around) - shape.buffer(0.01)
    drawn = areal(_near(survey, enclosed, around) & around).difference(neighbours)
    outlined = drawn.intersection(shape).area >= 0.8 * shape.area
    touching = [part for part in polygons_of(drawn) if part.intersection(shape).area > part.area / 2]
    if outlined and touching:
        return shapely.MultiPolygon(touching), True
    if shape.intersects(_near(survey, water_polygons, shape)) or touching:
        return shape, False
    # An outline from the points is made of cells, which reach up the bank.
    return shape.buffer(-1.5 * water_mask(survey).cell), False


def _is_water(survey: Survey, shape: Polygon, outlined: bool) -> bool:
    """Polygons also mark dark ground, and breaklines also terraces. Two of three sources must agree."""
    if not survey.count_in_class(WATER) or len(wet_ground(survey).query(shape, "intersects")):
        return True
    return outlined and shape.intersects(_near(survey, water_polygons, shape))
