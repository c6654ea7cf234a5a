"""The plane in which everything is measured, and the way into it from any CRS."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pyproj
from numpy.typing import ArrayLike, NDArray

from ..specs.errors import InputError
from .crs import describe_text, same_plane, transformer

Floats = NDArray[np.float64]


@lru_cache(maxsize=256)
def unit_length(crs_wkt: str) -> float | None:
    """Metres in a CRS's horizontal unit, or None for degrees."""
    crs = pyproj.CRS(crs_wkt)
    return None if crs.is_geographic else crs.axis_info[0].unit_conversion_factor


def geodetic_wkt(crs_wkt: str) -> str:
    """Longitude and latitude on a CRS's own datum."""
    crs = pyproj.CRS(crs_wkt)
    return (crs.geodetic_crs or crs).to_wkt()


@dataclass(frozen=True)
class DatumChange:
    """A transformation between datums that an input went through."""

    source: str
    target: str
    accuracy: float | None
    """Metres, where the transformation states any."""

    def __str__(self) -> str:
        stated = (
            "no stated accuracy" if self.accuracy is None else f"a stated accuracy of {self.accuracy:.3g} m"
        )
        return f"transformed from {self.source} to {self.target}, with {stated}"


@dataclass(frozen=True)
class Plane:
    """The projected CRS, in metres, in which a delivery is measured."""

    wkt: str | None
    """Projected and in metres. None when the points state no CRS."""
    source_wkt: str | None
    """The points' own horizontal CRS, which may be in feet or degrees."""
    metres_per_unit: float
    """Of the points' own horizontal unit; 1.0 for degrees."""
    metres_per_z_unit: float
    vertical_datum: str | None = None
    """Of the points that are measured, where they state one."""

    def project(
        self, x: ArrayLike, y: ArrayLike, crs_wkt: str | None, epoch: float | None = None
    ) -> tuple[Floats, Floats]:
        """Project coordinates onto the plane from `crs_wkt`, or from the points' own CRS if that is None.

        A position that cannot be projected comes back infinite. `epoch` is the year of the coordinates, which
        matters in a frame that does not move with its plate.
        """
        x, y = np.asarray(x, np.float64), np.asarray(y, np.float64)
        if (source := self.needs_transform(crs_wkt)) and self.wkt:
            return transformer(source, self.wkt)(x, y, epoch)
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
        return None if unit_length(source) and same_plane(source, self.wkt) else source

    @property
    def reprojected(self) -> bool:
        """The points are in degrees, or in a projection that distorts the ground, and are measured in UTM."""
        return self.needs_transform(None) is not None

    def datum_change(self, crs_wkt: str | None, x: float, y: float) -> DatumChange | None:
        """Describe the change of datum from `crs_wkt` at a place, or return None if there is none."""
        if crs_wkt is None or self.wkt is None or not self.needs_transform(crs_wkt):
            return None
        theirs, ours = (
            describe_text(wkt).horizontal_datum or "an unnamed datum" for wkt in (crs_wkt, self.wkt)
        )
        if theirs == ours:
            return None
        return DatumChange(theirs, ours, transformer(crs_wkt, self.wkt).accuracy(x, y))
