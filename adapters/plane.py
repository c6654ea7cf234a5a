"""The plane in which everything is measured, and the way into it from any CRS."""

from dataclasses import dataclass

import numpy as np
import pyproj
from numpy.typing import ArrayLike, NDArray

from ..specs.errors import InputError
from .crs import describe_text, same_plane, transformer

Floats = NDArray[np.float64]


def unit_length(crs_wkt: str) -> float | None:
    """Metres in a CRS's horizontal unit, or None for degrees."""
    crs = pyproj.CRS(crs_wkt)
    return None if crs.is_geographic else crs.axis_info[0].unit_conversion_factor


def geodetic_wkt(crs_wkt: str) -> str:
    """Longitude and latitude on a CRS's own datum."""
    crs = pyproj.CRS(crs_wkt)
    return (crs.geodetic_crs or crs).to_wkt()


def _transform(x: Floats, y: Floats, source: str, target: str) -> tuple[Floats, Floats]:
    try:
        return transformer(source, target)(x, y)
    except InputError:
        if not all(
            (describe_text(wkt).horizontal_datum or "").startswith("NAD83") for wkt in (source, target)
        ):
            raise
    # Realisations of NAD83 agree to a metre or two, and the grids that tie them are not installed.
    return transformer(geodetic_wkt(target), target)(*transformer(source, geodetic_wkt(source))(x, y))


@dataclass(frozen=True)
class Plane:
    wkt: str | None
    """Projected and in metres. None when the points state no CRS."""
    source_wkt: str | None
    """The points' own horizontal CRS, which may be in feet or degrees."""
    metres_per_unit: float
    """Of the points' own horizontal unit; 1.0 for degrees."""
    metres_per_z_unit: float

    def project(self, x: ArrayLike, y: ArrayLike, crs_wkt: str | None) -> tuple[Floats, Floats]:
        """From `crs_wkt`, or the points' own CRS and units if None. What has no place there is not finite."""
        x, y = np.asarray(x, np.float64), np.asarray(y, np.float64)
        if (source := self.needs_transform(crs_wkt)) and self.wkt:
            return _transform(x, y, source, self.wkt)
        if crs_wkt and unit_length(crs_wkt) is None:
            raise InputError(
                "Latitude and longitude cannot be placed on points that state no CRS. "
                "Give the points' CRS as `crs:` in the project file."
            )
        # Points that state no CRS are taken to share the projected CRS of whatever comes with them.
        scale = (unit_length(crs_wkt) if crs_wkt and self.wkt else None) or self.metres_per_unit
        return x * scale, y * scale

    def needs_transform(self, crs_wkt: str | None) -> str | None:
        """The CRS to transform from, or None where a change of unit is all that it takes."""
        source = crs_wkt or self.source_wkt
        if source is None or self.wkt is None:
            return None
        if unit_length(source) is None:
            return source
        return None if crs_wkt in (None, self.source_wkt) or same_plane(source, self.wkt) else source
