"""The project's breaklines, the water that they enclose, and the points beside them."""

from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ....adapters.breaklines import Breakline, read_breaklines
from ....adapters.delivery import find_files
from ....adapters.vectors import VECTOR_SUFFIXES
from ....specs.errors import InputError
from ....specs.wording import listed
from ..core.arrays import Array, Floats
from ..core.blocks import Analysis, Block
from ..core.memoising import once
from ..core.points import PointFilter
from ..core.regions import Bounds, Localised, Region, areal, polygons_of
from ..core.registry import input_reader
from ..core.survey import Survey

NO_BREAKLINES = "No breaklines were given. Name their files under 'breaklines' in the project file."
SEARCH = 50.0
"""Metres within which the nearest breakline is found for every point."""
Spot = tuple[float, float]


@dataclass(frozen=True, eq=False)
class Breaklines(Localised):
    """All the breaklines as 2D lines. A block depends only on the parts near it."""

    lines: shapely.MultiLineString

    def clipped(self, bounds: Bounds) -> BaseGeometry:
        return shapely.clip_by_rect(self.lines, *bounds)

    def within_bounds(self, bounds: Bounds) -> bytes:
        return self.clipped(bounds).wkb


@input_reader
@once
def breakline_features(survey: Survey) -> list[Breakline]:
    """Each line and polygon with its kind and its heights, without the layers that are no breaklines."""
    if not survey.project.breaklines:
        return []
    paths = find_files(survey.project.breaklines, VECTOR_SUFFIXES, "breaklines").values()
    water = survey.project.layers.get("breaklines", ())
    found = [each for path in paths for each in read_breaklines(path, survey.frame.plane, water)]
    if absent := [name for name in water if name.casefold() not in {each.layer.casefold() for each in found}]:
        known = listed(dict.fromkeys(each.layer for each in found), 12)
        raise InputError(f"layers: the breaklines have no layer '{absent[0]}'. Choose from: {known}.")
    if dry := dict.fromkeys(each.layer for each in found if not each.is_shore):
        survey.notes.append(f"Not taken for water, in the breaklines: features of {listed(dry)}.")
    return [each for each in found if each.kind != "other"]


@once
def breaklines(survey: Survey) -> Breaklines | None:
    """Return the project's breaklines as lines, or None if it has none."""
    if not survey.project.breaklines:
        return None
    return Breaklines(
        shapely.MultiLineString([li for each in breakline_features(survey) for li in each.lines])
    )


@once
def enclosed(survey: Survey) -> BaseGeometry:
    """What the breaklines of water close around. A ring within another is an island's."""
    shores = [line for each in breakline_features(survey) if each.is_shore for line in each.lines]
    if not shores:
        return shapely.MultiPolygon()
    faces = polygons_of(shapely.polygonize([shapely.union_all(shores, grid_size=0.001)]))
    # Faces that share an edge, as a river and its lake do, lie at the same depth.
    rings = shapely.STRtree([shapely.Polygon(face.exterior) for face in faces])
    depths = [len(rings.query(face.representative_point(), "within")) for face in faces]
    return areal(shapely.union_all([face for face, depth in zip(faces, depths, strict=True) if depth % 2]))


def segments(lines: BaseGeometry) -> Array:
    """Split lines into single segments, among which searches are far quicker."""
    corners, line = shapely.get_coordinates(shapely.get_parts(lines), return_index=True)
    ends = np.stack([corners[:-1], corners[1:]], axis=1)[line[:-1] == line[1:]]
    return np.asarray(shapely.linestrings(ends))


def _distances(lines: BaseGeometry, x: Floats, y: Floats) -> Floats:
    tree = shapely.STRtree(segments(lines))
    (found, _), distances = tree.query_nearest(shapely.points(x, y), return_distance=True, all_matches=False)
    result = np.full(len(x), np.inf)
    result[found] = distances
    return result


@dataclass(frozen=True)
class PointsBeside(Analysis[list[tuple[Spot, int]]]):
    """For each line in the block, one of the points within `distance` of it, and how many there are."""

    points: PointFilter
    breaklines: Breaklines
    distance: float

    def empty(self) -> list[tuple[Spot, int]]:
        return []

    def measure(self, block: Block) -> list[tuple[Spot, int]]:
        lines = shapely.get_parts(self.breaklines.clipped(block.bounds(2 * self.distance)))
        if not len(lines):
            return []
        points = block.select(self.points)
        points = points.take(block.near(points))
        found = []
        for line in lines:
            beside = np.flatnonzero(Region(line.buffer(self.distance)).contains_sparsely(points.x, points.y))
            if len(beside):
                first = beside[np.lexsort((points.y[beside], points.x[beside]))[0]]
                found.append(((float(points.x[first]), float(points.y[first])), len(beside)))
        return found


@dataclass(frozen=True)
class FarthestPoint(Analysis[list[Spot]]):
    """In each block, the point that is farthest from the breaklines within SEARCH of the block."""

    points: PointFilter
    breaklines: Breaklines

    def empty(self) -> list[Spot]:
        return []

    def measure(self, block: Block) -> list[Spot]:
        points = block.select(self.points)
        points = points.take(block.near(points))
        if not len(points):
            return []
        distances = _distances(self.breaklines.clipped(block.bounds(SEARCH)), points.x, points.y)
        farthest = np.lexsort((points.y, points.x, distances))[-1]
        return [(float(points.x[farthest]), float(points.y[farthest]))]
