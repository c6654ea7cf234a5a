"""Shapes from other files, on the survey's plane."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely.affinity import affine_transform
from shapely.geometry.base import BaseGeometry

from ....adapters.plane import Plane
from ....adapters.rasters import Raster
from ....specs.errors import InputError


def on_plane(shapes: Sequence[BaseGeometry | None], crs_wkt: str | None, plane: Plane) -> list[BaseGeometry]:
    """Project shapes onto the plane. A missing one becomes an empty polygon."""

    def move(corners: np.ndarray) -> np.ndarray:
        moved = np.column_stack(plane.project(corners[:, 0], corners[:, 1], crs_wkt))
        if not np.isfinite(moved).all():
            raise InputError("Its coordinates do not fit its CRS. Export it again with the right CRS.")
        return moved

    present = [shapely.Polygon() if shape is None else shape for shape in shapes]
    return list(shapely.transform(np.array(present, object), move))


def outline_of(raster: Raster, plane: Plane) -> BaseGeometry | None:
    """Return a raster's outline on the plane, or None if it is not georeferenced."""
    if raster.transform is None:
        return None
    a, b, x, d, e, y = raster.transform
    outline = affine_transform(shapely.box(0, 0, raster.columns, raster.rows), [a, b, d, e, x, y])
    return on_plane([outline], raster.crs.horizontal_wkt, plane)[0]
