"""Projections that GeoTIFF keys spell out as a method and its parameters."""

from typing import NamedTuple

from pyproj.crs import CoordinateOperation  # type: ignore[attr-defined]

from .geokeys import GeoKey, GeoKeys, UnusableKeysError
from .horizontal import Json, unit_json
from .names import Unit


class _Parameter(NamedTuple):
    name: str
    code: int
    unit: str
    keys: tuple[int, ...]  # writers disagree on which of the origin's keys a method takes
    default: float | None = None


_LATITUDES, _LONGITUDES = (3081, 3085, 3089), (3080, 3084, 3088)
_EASTINGS, _NORTHINGS = (3082, 3086, 3090), (3083, 3087, 3091)
_UNSCALED = (
    _Parameter("Latitude of natural origin", 8801, "degree", _LATITUDES, 0),
    _Parameter("Longitude of natural origin", 8802, "degree", _LONGITUDES),
    _Parameter("False easting", 8806, "length", _EASTINGS, 0),
    _Parameter("False northing", 8807, "length", _NORTHINGS, 0),
)
_SCALED = (*_UNSCALED, _Parameter("Scale factor at natural origin", 8805, "unity", (3092, 3093), 1))
_CONIC = (
    _Parameter("Latitude of false origin", 8821, "degree", _LATITUDES, 0),
    _Parameter("Longitude of false origin", 8822, "degree", _LONGITUDES),
    _Parameter("Latitude of 1st standard parallel", 8823, "degree", (3078,)),
    _Parameter("Latitude of 2nd standard parallel", 8824, "degree", (3079,)),
    _Parameter("Easting at false origin", 8826, "length", _EASTINGS, 0),
    _Parameter("Northing at false origin", 8827, "length", _NORTHINGS, 0),
)
# GeoTIFF's number for a method, then EPSG's name and code.
_METHODS = {
    1: ("Transverse Mercator", 9807, _SCALED),
    8: ("Lambert Conic Conformal (2SP)", 9802, _CONIC),
    9: ("Lambert Conic Conformal (1SP)", 9801, _SCALED),
    10: ("Lambert Azimuthal Equal Area", 9820, _UNSCALED),
    11: ("Albers Equal Area", 9822, _CONIC),
    16: ("Oblique Stereographic", 9809, _SCALED),
    18: ("Cassini-Soldner", 9806, _UNSCALED),
    22: ("American Polyconic", 9818, _UNSCALED),
}


def conversion_of(keys: GeoKeys, unit: Unit) -> Json:
    """Return the projection that the keys define, as PROJJSON."""
    if code := keys.code(GeoKey.PROJECTION):
        return CoordinateOperation.from_epsg(code).to_json_dict()
    method = keys.code(GeoKey.METHOD)
    if method not in _METHODS:
        raise UnusableKeysError(f"use projection method {method}, which is not read")
    keys.require_degrees()
    name, code, parameters = _METHODS[method]
    return {
        "name": name,
        "method": _identified(name, code),
        "parameters": [_parameter(keys, parameter, unit) for parameter in parameters],
    }


def _parameter(keys: GeoKeys, parameter: _Parameter, unit: Unit) -> Json:
    value = keys.number(*parameter.keys)
    if value is None and parameter.default is None:
        raise UnusableKeysError(f"leave out the projection's {parameter.name.lower()}")
    return _identified(parameter.name, parameter.code) | {
        "value": parameter.default if value is None else value,
        "unit": unit_json(unit) if parameter.unit == "length" else parameter.unit,
    }


def _identified(name: str, code: int) -> Json:
    return {"name": name, "id": {"authority": "EPSG", "code": code}}
