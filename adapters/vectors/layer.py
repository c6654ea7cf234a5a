"""What every vector format is read into."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from shapely.geometry.base import BaseGeometry

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class Layer:
    """Geometries with their attributes and CRS."""

    name: str
    geometries: tuple[BaseGeometry | None, ...]
    """One for each row of the attributes, with easting or longitude first."""
    attributes: "pd.DataFrame"
    crs_wkt: str | None
    """None when the file states no CRS."""
