"""Comparing horizontal reference systems, and finding one to measure in."""

import math
from functools import lru_cache

import numpy as np
from pyproj import CRS, Transformer
from pyproj.crs import CoordinateOperation  # type: ignore[attr-defined]
from pyproj.exceptions import CRSError, ProjError
from pyproj.network import set_network_enabled  # type: ignore[attr-defined]

from ...specs.errors import InputError
from . import names
from .horizontal import (
    FAMILY_CODES,
    datum_of,
    geographic_of,
    parameters_of,
    parts_of,
    projected,
    with_base,
    with_unit,
)

# Parameters rounded to a hundredth of a foot still describe the same plane.
_SAME_PLACE_METRES = 0.005
_FALSE_EASTINGS, _FALSE_NORTHINGS = ("8806", "8816", "8826"), ("8807", "8817", "8827")
_UTM_NORTH, _UTM_SOUTH = 16000, 16100  # EPSG's conversions, less the zone


@lru_cache(maxsize=256)
def same_plane(a_wkt: str, b_wkt: str) -> bool:
    """Whether datum family and projection agree, whatever the units, names, TOWGS84 and axis order."""
    if a_wkt == b_wkt:
        return True
    return same_datum(horizontal_of(a_wkt), horizontal_of(b_wkt)) and same_projection(a_wkt, b_wkt)


def same_projection(a_wkt: str, b_wkt: str) -> bool:
    """Whether two CRSs project alike, whatever their datums and units.

    Points around the origin are tried, since one projection can be written with different parameters.
    """
    a, b = horizontal_of(a_wkt), horizontal_of(b_wkt)
    if not (a.is_projected and b.is_projected):
        return a.is_projected == b.is_projected
    if a_wkt == b_wkt:
        return True
    values = parameters_of(a)
    x = sum(values.get(code, 0) for code in _FALSE_EASTINGS) + np.array([0, 2e5, -1e5])
    y = sum(values.get(code, 0) for code in _FALSE_NORTHINGS) + np.array([0, 1e5, 5e5])
    try:
        b = with_base(with_unit(b, names.METRE), geographic_of(a))
        moved_x, moved_y = between(with_unit(a, names.METRE), b).transform(x, y)
    except ProjError:
        return False
    return bool(np.all(np.hypot(moved_x - x, moved_y - y) <= _SAME_PLACE_METRES))


def in_degrees(wkt: str) -> str:
    """Longitude and latitude on the same datum."""
    return geographic_of(horizontal_of(wkt)).to_wkt()


def in_metres(wkt: str) -> str:
    """The same projected CRS with its axes in metres."""
    return with_unit(horizontal_of(wkt), names.METRE).to_wkt()


def local_utm(wkt: str, lon: float, lat: float) -> str:
    """The UTM zone of a place, on the datum of the given CRS."""
    if not (-180 <= lon <= 360 and -90 <= lat <= 90):
        raise InputError(
            f"The CRS is in degrees, but ({lon:.10g}, {lat:.10g}) is no longitude and latitude. "
            "State the CRS that the coordinates are really in."
        )
    zone = int((lon + 180) // 6) % 60 + 1
    conversion = CoordinateOperation.from_epsg((_UTM_NORTH if lat >= 0 else _UTM_SOUTH) + zone)
    base = geographic_of(horizontal_of(wkt))
    return projected(
        f"{base.name} / {conversion.name}", base, conversion.to_json_dict(), names.METRE
    ).to_wkt()


def scale_errors(wkt: str, x: float, y: float) -> tuple[float, float] | None:
    """Return a projection's relative errors of area and of length at a place, or None off the Earth."""
    crs = horizontal_of(wkt)
    step, base = 100.0, geographic_of(crs)
    ellipsoid = base.get_geod()
    try:
        lon, lat = between(crs, base).transform(np.array([x, x + step, x]), np.array([y, y, y + step]))
    except ProjError:
        return None
    if ellipsoid is None or not np.isfinite([lon, lat]).all():
        return None
    lon, lat = np.degrees(np.array([lon, lat]) * base.axis_info[0].unit_conversion_factor)
    azimuths, _, metres = ellipsoid.inv(lon[[0, 0]], lat[[0, 0]], lon[1:], lat[1:])
    on_ground = metres * np.array([np.sin(np.radians(azimuths)), np.cos(np.radians(azimuths))])
    stretches = np.linalg.svd(on_ground, compute_uv=False)
    if not stretches.all():
        return None
    scales = step * crs.axis_info[0].unit_conversion_factor / stretches
    return float(scales.prod() - 1), float(np.abs(scales - 1).max())


@lru_cache(maxsize=64)
def horizontal_of(wkt: str) -> CRS:
    """Parse a CRS and return its 2D horizontal part."""
    try:
        return parts_of(CRS.from_user_input(wkt))[0].to_2d()
    except CRSError as error:
        raise InputError(f"The CRS that begins {wkt[:40]!r} is malformed. Give it as WKT.") from error


def between(source: CRS, target: CRS) -> Transformer:
    """Make a transformer that takes easting first, uses no network and never guesses a datum shift."""
    set_network_enabled(False)  # a WKT may name a grid by its address
    return Transformer.from_crs(source, target, always_xy=True, allow_ballpark=False)


def same_datum(a: CRS, b: CRS) -> bool:
    """Whether two CRSs share a horizontal datum.

    Datums without a name count as one where their ellipsoids and prime meridians agree.
    """
    if not names.alike(datum_of(a), datum_of(b)):
        return False
    if datum_of(a) in FAMILY_CODES:
        return True
    return all(math.isclose(x, y, abs_tol=1e-3) for x, y in zip(_figure(a), _figure(b), strict=True))


def _figure(crs: CRS) -> tuple[float, float, float]:
    if crs.ellipsoid is None or crs.prime_meridian is None:
        return math.nan, math.nan, math.nan
    return crs.ellipsoid.semi_major_metre, crs.ellipsoid.semi_minor_metre, crs.prime_meridian.longitude
