"""Breaklines, whether they come as lines or as polygons."""

from pathlib import Path

import numpy as np
import shapely

from ..specs.errors import InputError
from .plane import Floats, Plane
from .vectors import Layer, read_layers


def read_breaklines(path: Path, plane: Plane) -> list[shapely.LineString]:
    """The lines and polygon rings of every layer, in 2D on the plane."""
    try:
        layers = read_layers(path)
        lines = [line for layer in layers for line in _lines(layer, plane)]
    except InputError as error:
        raise InputError(str(error) if str(path) in str(error) else f"{path}: {error}") from error
    if not lines and any(layer.geometries for layer in layers):
        raise InputError(f"{path} holds no line or polygon. Check that it is the file of breaklines.")
    return lines


def _lines(layer: Layer, plane: Plane) -> list[shapely.LineString]:
    def move(corners: Floats) -> Floats:
        moved = np.column_stack(plane.project(corners[:, 0], corners[:, 1], layer.crs_wkt))
        if not (np.abs(moved) < 1e9).all():
            raise InputError("its coordinates do not fit its CRS. Export it again with the right CRS.")
        return moved

    parts = shapely.get_parts(shapely.get_parts(np.array(layer.geometries, object)))
    lines = [*shapely.get_rings(parts), *(part for part in parts if isinstance(part, shapely.LineString))]
    return [shapely.LineString(move(shapely.get_coordinates(line))) for line in lines if line.length]
