"""Points and polygons whose class is known to be right."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import shapely
from shapely.geometry.base import BaseGeometry

from ..specs.errors import InputError
from ..specs.units import METRES_IN
from .class_codes import class_in
from .delivery import POINT_SUFFIXES, find_files
from .plane import Plane
from .point_features import read_features
from .vectors import VECTOR_SUFFIXES

_SUFFIXES = (*POINT_SUFFIXES, *VECTOR_SUFFIXES, ".csv", ".tsv", ".txt", ".xlsx")
_NAMES = {
    "class": "reference class, true class, right class, class, classification, class code, las class, classe",
    "height": "z, elevation, elev, height, altitude, h",
}


@dataclass(frozen=True)
class KnownPlace:
    """A point or polygon with its true class."""

    shape: BaseGeometry
    """A point or a polygon, in metres on the plane."""
    code: int
    height: float
    """Metres, or NaN."""


def find_reference_files(paths: Sequence[str]) -> list[Path]:
    """List the reference files in the given files, folders and patterns."""
    return list(find_files(paths, _SUFFIXES, "reference").values()) if paths else []


def read_known_places(path: Path, plane: Plane) -> list[KnownPlace]:
    """Read points and polygons with their true classes, from a table or a layer."""
    features = read_features(path, plane, {role: names.split(", ") for role, names in _NAMES.items()})
    header = features.header
    if not header.matches["class"]:
        raise InputError(f"{path} has no column of classes. Add one named Class, with LAS class codes.")
    column, heights = header.matches["class"][0].column, header.matches["height"]
    unit = METRES_IN.get(str(heights[0].unit) if heights else "", plane.metres_per_z_unit)
    places = []
    for shape, row in zip(features.shapes, features.rows, strict=True):
        if (code := class_in(header, row, column)) is None:
            raise InputError(f"{header.table.place(row, column)} has no class. Fill it in or remove the row.")
        stated = header.table.number(row, heights[0].column) if heights else None
        for part in shapely.get_parts(shape):
            if isinstance(part, shapely.Polygon):
                places.append(KnownPlace(shapely.make_valid(shapely.force_2d(part)), code, math.nan))
            elif isinstance(part, shapely.Point):
                # A GIS gives a height of 0 to points that were picked on an image.
                drawn = part.z if part.has_z and part.z else math.nan
                height = unit * (drawn if stated is None else stated)
                places.append(KnownPlace(shapely.Point(part.x, part.y), code, height))
            else:
                raise InputError(f"{header.table.place(row)} is neither a point nor a polygon. Remove it.")
    return places
