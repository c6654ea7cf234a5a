"""The GNSS base stations that trajectories were processed with."""

from dataclasses import dataclass
from pathlib import Path

import shapely

from ..specs.errors import InputError
from .checkpoints.column_names import NAMES
from .plane import Plane
from .point_features import read_features

_NAMES = {"name": ["base station", "station name", "base", *NAMES["id"]]}


@dataclass(frozen=True)
class BaseStation:
    """A GNSS base station, in metres on the working plane."""

    name: str
    x: float
    y: float


def read_base_stations(path: Path, plane: Plane) -> list[BaseStation]:
    """Read base stations from a table or a point layer, and project them onto the plane."""
    features = read_features(path, plane, _NAMES)
    named = features.header.matches["name"]
    stations = []
    for shape, row in zip(features.shapes, features.rows, strict=True):
        corners = shapely.get_coordinates(shape).tolist()
        if len(corners) != 1:
            raise InputError(f"{features.header.table.place(row)} is not a single point. Remove it.")
        name = row.text(named[0].column) if named else ""
        stations.append(BaseStation(name or f"row {row.number}", *corners[0]))
    return stations
