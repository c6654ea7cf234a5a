"""The GeoTIFF key directory as a look-up table."""

import math
from enum import IntEnum
from functools import cache

from pyproj.database import get_units_map

from . import names
from .model import CrsRecords
from .names import Unit

USER_DEFINED = 32767
_IN_PLACE, _IN_DOUBLES, _IN_ASCII = 0, 34736, 34737
_DEGREE_CODES = (None, 9102, 9122)


class GeoKey(IntEnum):
    """The GeoTIFF key ids that are read."""

    MODEL = 1024
    CITATION = 1026
    GEOGRAPHIC_CRS = 2048
    GEOGRAPHIC_CITATION = 2049
    DATUM = 2050
    ANGULAR_UNIT = 2054
    ELLIPSOID = 2056
    SEMI_MAJOR_AXIS = 2057
    SEMI_MINOR_AXIS = 2058
    INVERSE_FLATTENING = 2059
    TO_WGS84 = 2062
    PROJECTED_CRS = 3072
    PROJECTED_CITATION = 3073
    PROJECTION = 3074
    METHOD = 3075
    LINEAR_UNIT = 3076
    LINEAR_UNIT_SIZE = 3077
    VERTICAL_CRS = 4096
    VERTICAL_CITATION = 4097
    VERTICAL_DATUM = 4098
    VERTICAL_UNIT = 4099


class UnusableKeysError(Exception):
    """The keys define no usable CRS. The message completes 'The GeoTIFF keys ...'."""


class GeoKeys:
    """The values of a GeoTIFF key directory.

    Keys that point outside their record, or at no number, count as missing.
    """

    def __init__(self, records: CrsRecords) -> None:
        self._codes: dict[int, int] = {}
        self._numbers: dict[int, float] = {}
        self._texts: dict[int, str] = {}
        self.to_wgs84: tuple[float, ...] = ()
        directory, doubles = records.geo_keys, records.geo_doubles
        declared = directory[3] if len(directory) >= 4 else 0
        self.cut_short = 0 < len(directory) < 4 * (declared + 1)
        for index in range(1, min(declared + 1, len(directory) // 4)):
            key, place, count, value = directory[4 * index : 4 * index + 4]
            if place == _IN_PLACE:
                self._codes[key] = value
            elif place == _IN_DOUBLES and key == GeoKey.TO_WGS84:
                shift = doubles[value : value + count]
                self.to_wgs84 = shift if len(shift) in (3, 7) and all(map(math.isfinite, shift)) else ()
            elif place == _IN_DOUBLES and value < len(doubles) and math.isfinite(doubles[value]):
                self._numbers[key] = doubles[value]
            elif place == _IN_ASCII and key in GeoKey.__members__.values():
                self._texts[key] = records.geo_ascii[value : value + count].strip("| ")

    def code(self, key: GeoKey) -> int | None:
        """Return a key's code, or None if it is missing, undefined or user-defined."""
        value = self._codes.get(key)
        return None if value in (0, USER_DEFINED) else value

    def number(self, *keys: int) -> float | None:
        """The value of the first of these keys that is there."""
        return next((self._numbers[key] for key in keys if key in self._numbers), None)

    def text(self, *keys: GeoKey) -> str:
        return "|".join(self._texts[key] for key in keys if key in self._texts)

    def is_user_defined(self, key: GeoKey) -> bool:
        return self._codes.get(key) == USER_DEFINED

    def unit(self, key: GeoKey) -> Unit | None:
        code = self.code(key)
        if code is None:
            size = self.number(GeoKey.LINEAR_UNIT_SIZE) if key == GeoKey.LINEAR_UNIT else None
            return names.linear_unit(f"{size:g} m", size) if size and size > 0 else None
        if code not in _linear_units():
            raise UnusableKeysError(f"give {code} as a unit of length, which it is not")
        return _linear_units()[code]

    def require_degrees(self) -> None:
        if (code := self.code(GeoKey.ANGULAR_UNIT)) not in _DEGREE_CODES:
            raise UnusableKeysError(f"give angles in unit {code}, and only degrees are read")


@cache
def _linear_units() -> dict[int, Unit]:
    units = get_units_map(auth_name="EPSG", category="linear").values()
    return {int(unit.code): names.linear_unit(unit.name, unit.conv_factor) for unit in units}
