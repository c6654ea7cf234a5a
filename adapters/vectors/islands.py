"""Islands that a water layer draws as features of their own, and not as holes."""

from dataclasses import replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from .breakline_kinds import kinds_in
from .layer import Layer


def with_islands_cut_out(layer: Layer) -> Layer:
    """Turn island polygons into holes in the water.

    Islands are the polygons labelled so or, if there are none, those that lie within another.
    """
    rows = [row for row, shape in enumerate(layer.geometries) if _is_area(shape)]
    if len(rows) < 2:
        return layer
    shapes = shapely.make_valid(shapely.force_2d([layer.geometries[row] for row in rows]))
    filled = np.array([_filled(shape) for shape in shapes])
    is_island = np.array(kinds_in(layer))[rows] == "island"
    if not is_island.any():
        _, inner = shapely.STRtree(shapes).query(filled, "contains_properly")
        # A pond on an island lies within two other features.
        is_island = np.bincount(inner, minlength=len(rows)) % 2 == 1
    islands = shapely.STRtree(shapes[is_island])
    geometries = list(layer.geometries)
    for row, shape, whole, dry in zip(rows, shapes, filled, is_island, strict=True):
        met = [each for each in islands.geometries[islands.query(shape)] if not each.covers(whole)]
        geometries[row] = None if dry else shape.difference(shapely.union_all(met))
    return replace(layer, geometries=tuple(geometries))


def _is_area(shape: BaseGeometry | None) -> bool:
    if not isinstance(shape, shapely.Polygon | shapely.MultiPolygon) or shape.is_empty:
        return False
    return bool((np.abs(shapely.get_coordinates(shape)) < 1e12).all())


def _filled(shape: BaseGeometry) -> BaseGeometry:
    parts = shapely.get_parts(shapely.get_parts(shape))
    return shapely.union_all([shapely.Polygon(part.exterior) for part in parts if part.area])
