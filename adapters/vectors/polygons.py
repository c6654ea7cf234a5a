"""Areas of interest, water and test areas, as valid polygons in the plane."""

from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np
import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry, BaseMultipartGeometry

from ...specs.errors import InputError
from ...specs.wording import listed
from ..plane import Plane, unit_length
from .islands import with_islands_cut_out
from .layer import Layer
from .reading import read_layers

_METRES_PER_DEGREE = 111_000
_LONGEST_EDGE_METRES = 200


def read_polygons(path: Path, plane: Plane, *, water: bool = False) -> list[Polygon]:
    """Valid 2D polygons in metres. Those that overlap or touch are merged, but for islands in `water`."""
    found = [(layer, polygons) for layer in read_layers(path) if (polygons := _polygons(layer, path))]
    if not found:
        raise InputError(f"{path} holds no polygon or closed line. Check that it is the right file.")
    if len(found) > 1:
        names = listed(layer.name for layer, _ in found)
        raise InputError(f"{path} has polygons in several layers: {names}. Save the right one on its own.")
    layer, polygons = found[0]
    if water:
        polygons = _polygons(with_islands_cut_out(layer), path)
    try:
        projected = _project(polygons, layer.crs_wkt, plane)
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
    return _mended([shapely.union_all(_mended(projected))])


def _parts(geometries: Iterable[BaseGeometry | None]) -> Iterator[BaseGeometry]:
    for geometry in geometries:
        if isinstance(geometry, BaseMultipartGeometry):
            yield from _parts(geometry.geoms)
        elif geometry is not None and not geometry.is_empty:
            yield geometry


def _mended(geometries: Iterable[BaseGeometry]) -> list[Polygon]:
    valid = (shapely.make_valid(each, method="structure", keep_collapsed=False) for each in geometries)
    return [part for part in _parts(valid) if isinstance(part, Polygon)]


def _polygons(layer: Layer, path: Path) -> list[Polygon]:
    parts = [shapely.force_2d(part) for part in _parts(layer.geometries)]
    if not (np.abs(shapely.get_coordinates(parts)) < 1e12).all():
        raise InputError(f"{path} has coordinates that are not real places. Export it again from a GIS.")
    rings = [
        part for part in parts if isinstance(part, LineString) and part.is_closed and len(part.coords) > 3
    ]
    enclosed = _without_islands(_mended(Polygon(ring.coords) for ring in rings))
    return _mended([*(part for part in parts if isinstance(part, Polygon)), *enclosed])


def _without_islands(rings: list[Polygon]) -> list[BaseGeometry]:
    """A closed line within another is a hole in it, as an island's shore is in a lake's."""
    if not rings:
        return []
    tree = shapely.STRtree(rings)
    inner = [tree.query(ring, "contains_properly").tolist() for ring in rings]
    depth = Counter(index for indices in inner for index in indices)
    return [
        ring.difference(shapely.union_all([rings[hole] for hole in inner[index]]))
        for index, ring in enumerate(rings)
        if depth[index] % 2 == 0
    ]


def _project(polygons: list[Polygon], crs_wkt: str | None, plane: Plane) -> list[BaseGeometry]:
    if source := plane.needs_transform(crs_wkt):
        # An edge that is straight in one CRS is a curve in another.
        step = _LONGEST_EDGE_METRES / (unit_length(source) or _METRES_PER_DEGREE)
        step = max(step, sum(polygon.length for polygon in polygons) / 1e6)
        polygons = [polygon.segmentize(step) for polygon in polygons]

    def move(corners: np.ndarray) -> np.ndarray:
        moved = np.column_stack(plane.project(corners[:, 0], corners[:, 1], crs_wkt))
        if not np.isfinite(moved).all():
            raise InputError("its coordinates do not fit its CRS. Export it again with the right CRS.")
        return moved

    return list(shapely.transform(np.array(polygons), move))
