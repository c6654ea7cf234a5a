"""Small inputs that are places with attributes, from a table or a vector layer."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import shapely
from numpy.typing import NDArray

from ..specs.errors import InputError
from .checkpoints.angles import parse_angle
from .checkpoints.column_names import NAMES
from .plane import Floats, Plane, geodetic_wkt
from .tables import Row, Table, TableHeader, find_header, read_table
from .tables.table import gather_rows
from .vectors import VECTOR_SUFFIXES, read_layer

_POSITION = {role: NAMES[role] for role in ("x", "y", "longitude", "latitude")}
_WGS84 = "EPSG:4326"


@dataclass(frozen=True, eq=False)
class Features:
    """Shapes, each with its row of attributes."""

    shapes: NDArray[np.object_]
    """In metres on the plane. Heights, where the shapes have them, are as the file gives them."""
    header: TableHeader
    rows: list[Row]
    """One for each shape."""


def read_features(path: Path, plane: Plane, names: Mapping[str, Collection[str]]) -> Features:
    """Read shapes from a table or layer onto the plane. `names` gives each wanted attribute's synonyms."""
    read = _from_layer if path.suffix.lower() in VECTOR_SUFFIXES else _from_table
    features, crs_wkt = read(path, plane, names)
    if not features.rows:
        raise InputError(f"{path} holds no places. Check that it is the right file.")
    corners = shapely.get_coordinates(features.shapes, include_z=True)
    try:
        corners[:, :2] = np.column_stack(plane.project(corners[:, 0], corners[:, 1], crs_wkt))
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
    if not (np.abs(corners[:, :2]) < 1e9).all():
        raise InputError(f"{path} has coordinates that do not fit its CRS. Check their order and the CRS.")
    return replace(features, shapes=shapely.set_coordinates(features.shapes, corners))


def _from_layer(path: Path, _: Plane, names: Mapping[str, Collection[str]]) -> tuple[Features, str | None]:
    layer = read_layer(path)
    values = layer.attributes.astype(object).where(layer.attributes.notna(), None).to_numpy().tolist()
    # The last column keeps a feature without attributes from being dropped as a blank row.
    cells = ([*row, "geometry"] for row in [list(layer.attributes.columns), *values])
    table = Table(path, gather_rows(path, enumerate(cells)), "layer", layer.name)
    header = find_header(replace(table, rows=table.rows[:1]), names, at_least=0)
    assert header is not None
    drawn = [index for index, shape in enumerate(layer.geometries) if shape and not shape.is_empty]
    shapes = np.array([layer.geometries[index] for index in drawn], object)
    rows = [table.rows[index + 1] for index in drawn]
    return Features(shapes, replace(header, table=table), rows), layer.crs_wkt


def _from_table(
    path: Path, plane: Plane, names: Mapping[str, Collection[str]]
) -> tuple[Features, str | None]:
    header = find_header(read_table(path), {**_POSITION, **names})
    for roles in (("x", "y"), ("longitude", "latitude")):
        if header and all(header.matches[role] for role in roles):
            rows = [row for row in header.body() if not row.text(0).startswith("#")]
            x, y = (_coordinates(header, rows, role) for role in roles)
            in_degrees = "latitude" in roles or bool((np.abs(x) <= 180).all() and (np.abs(y) <= 90).all())
            crs_wkt = geodetic_wkt(plane.wkt or _WGS84) if in_degrees else None
            return Features(np.asarray(shapely.points(x, y)), header, rows), crs_wkt
    raise InputError(
        f"{path} has no header that names its coordinates. Head them Easting and Northing, or Latitude "
        "and Longitude."
    )


def _coordinates(header: TableHeader, rows: list[Row], role: str) -> Floats:
    table, heading = header.table, header.matches[role][0]
    values = []
    for row in rows:
        angle = None if row.is_number(heading.column) else parse_angle(row.text(heading.column))
        value = table.number(row, heading.column, heading.text) if angle is None else angle
        if value is None:
            raise InputError(
                f"{table.place(row, heading.column, heading.text)} is empty. Fill it in or remove the row."
            )
        values.append(value)
    return np.array(values, float)
