"""Comparing horizontal reference systems, and moving coordinates between them."""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray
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

Transform = Callable[[ArrayLike, ArrayLike], tuple[NDArray[np.float64], NDArray[np.float64]]]

# Parameters rounded to a hundredth of a foot still describe the same plane.
_SAME_PLACE_METRES = 0.005
_FALSE_EASTINGS, _FALSE_NORTHINGS = ("8806", "8816", "8826"), ("8807", "8817", "8827")
_UTM_NORTH, _UTM_SOUTH = 16000, 16100  # EPSG's conversions, less the zone


@lru_cache(maxsize=256)
def same_plane(a_wkt: str, b_wkt: str) -> bool:
    """Whether datum family and projection agree, whatever the units, names, TOWGS84 and axis order."""
    return _same_datum(_plane(a_wkt), _plane(b_wkt)) and same_projection(a_wkt, b_wkt)


def same_projection(a_wkt: str, b_wkt: str) -> bool:
    """Tried on points around the origin, since one projection can be written with different parameters."""
    a, b = _plane(a_wkt), _plane(b_wkt)
    if not (a.is_projected and b.is_projected):
        return a.is_projected == b.is_projected
    if a_wkt == b_wkt:
        return True
    values = parameters_of(a)
    x = sum(values.get(code, 0) for code in _FALSE_EASTINGS) + np.array([0, 2e5, -1e5])
    y = sum(values.get(code, 0) for code in _FALSE_NORTHINGS) + np.array([0, 1e5, 5e5])
    try:
        b = with_base(with_unit(b, names.METRE), geographic_of(a))
        moved_x, moved_y = _between(with_unit(a, names.METRE), b).transform(x, y)
    except ProjError:
        return False
    return bool(np.all(np.hypot(moved_x - x, moved_y - y) <= _SAME_PLACE_METRES))


def in_degrees(wkt: str) -> str:
    """Longitude and latitude on the same datum."""
    return geographic_of(_plane(wkt)).to_wkt()


def in_metres(wkt: str) -> str:
    """The same projected CRS with its axes in metres."""
    return with_unit(_plane(wkt), names.METRE).to_wkt()


def local_utm(wkt: str, lon: float, lat: float) -> str:
    """The UTM zone of a place, on the datum of the given CRS."""
    if not (-180 <= lon <= 360 and -90 <= lat <= 90):
        raise InputError(
            f"The CRS is in degrees, but ({lon:.10g}, {lat:.10g}) is no longitude and latitude. "
            "State the CRS that the coordinates are really in."
        )
    zone = int((lon + 180) // 6) % 60 + 1
    conversion = CoordinateOperation.from_epsg((_UTM_NORTH if lat >= 0 else _UTM_SOUTH) + zone)
    base = geographic_of(_plane(wkt))
    return projected(
        f"{base.name} / {conversion.name}", base, conversion.to_json_dict(), names.METRE
    ).to_wkt()


@lru_cache(maxsize=64)
def transformer(source_wkt: str, target_wkt: str) -> Transform:
    """Takes and gives easting or longitude first. A point that cannot be transformed comes back infinite."""
    source, target = _plane(source_wkt), _plane(target_wkt)
    try:
        if _same_datum(source, target):
            operation = _between(source, with_base(target, geographic_of(source)))
        else:
            operation = _between(_on_known_datum(source), _on_known_datum(target))
    except ProjError as error:
        raise InputError(
            f"No known transformation leads from {source.name!r} to {target.name!r}, and a guess could be "
            "metres out. Supply the data in one CRS."
        ) from error

    def transform(x: ArrayLike, y: ArrayLike) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        moved_x, moved_y = operation.transform(np.asarray(x, np.float64), np.asarray(y, np.float64))
        return np.asarray(moved_x), np.asarray(moved_y)

    return transform


@lru_cache(maxsize=64)
def _plane(wkt: str) -> CRS:
    try:
        return parts_of(CRS.from_user_input(wkt))[0].to_2d()
    except CRSError as error:
        raise InputError(f"The CRS that begins {wkt[:40]!r} is malformed. Give it as WKT.") from error


def _between(source: CRS, target: CRS) -> Transformer:
    set_network_enabled(False)  # a WKT may name a grid by its address
    return Transformer.from_crs(source, target, always_xy=True, allow_ballpark=False)


def _same_datum(a: CRS, b: CRS) -> bool:
    """Datums without a name count as one where their ellipsoids and prime meridians agree."""
    if not names.alike(datum_of(a), datum_of(b)):
        return False
    if datum_of(a) in FAMILY_CODES:
        return True
    return all(math.isclose(x, y, abs_tol=1e-3) for x, y in zip(_figure(a), _figure(b), strict=True))


def _figure(crs: CRS) -> tuple[float, float, float]:
    if crs.ellipsoid is None or crs.prime_meridian is None:
        return math.nan, math.nan, math.nan
    return crs.ellipsoid.semi_major_metre, crs.ellipsoid.semi_minor_metre, crs.prime_meridian.longitude


def _on_known_datum(crs: CRS) -> CRS:
    """PROJ finds no transformation for a datum whose spelling it does not know."""
    code = FAMILY_CODES.get(datum_of(crs) or "")
    return with_base(crs, CRS.from_epsg(code)) if code else crs
