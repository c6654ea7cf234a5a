"""A trajectory as a layer of points, each with its time."""

from pathlib import Path

import numpy as np
import shapely

from ..crs import describe_text, in_degrees, transformer
from ..tables import Heading
from ..vectors import Layer, read_layers
from .field_names import find_roles
from .model import ROLES, Floats, NotATrajectoryError, Records

_POSITION = ("Longitude (deg)", "Latitude (deg)")


def open_layer(path: Path) -> Records:
    """Return the records of the first point layer that has a time field."""
    for layer in read_layers(path):
        fields = tuple(map(str, layer.attributes.columns))
        headings = find_roles([*fields, *_POSITION])
        if headings and layer.geometries and (shapely.get_num_coordinates(layer.geometries) == 1).all():
            return _records(layer, fields, headings)
    raise NotATrajectoryError(f"{path.name} holds no points with a time. A line alone has none.")


def _records(layer: Layer, fields: tuple[str, ...], headings: dict[str, Heading]) -> Records:
    import pandas as pd

    def column(role: str) -> Floats:
        if role not in headings:
            return np.full(len(layer.geometries), np.nan)
        values = layer.attributes.iloc[:, headings[role].column]
        return np.asarray(pd.to_numeric(values, errors="coerce"), float)

    x, y, z = shapely.get_coordinates(layer.geometries, include_z=True).T
    z_unit = None
    if layer.crs_wkt:
        x, y = transformer(layer.crs_wkt, in_degrees(layer.crs_wkt))(x, y)
        crs = describe_text(layer.crs_wkt)
        z_unit = crs.metres_per_z_unit or crs.metres_per_unit or 1.0
    drawn = {"x": x, "y": y} | ({} if "height" in headings else {"height": z * (z_unit or 1)})
    rows = np.column_stack([drawn[role] if role in drawn else column(role) for role in ROLES])
    headings = headings | {role: Heading(0, name, None) for role, name in zip("xy", _POSITION, strict=True)}
    # A GIS keeps features in any order.
    chunks = iter([rows[np.argsort(rows[:, 0], kind="stable")]])
    return Records(fields, headings, chunks, heights_like_points="height" in drawn and z_unit is None)
