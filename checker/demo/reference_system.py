"""Coordinate systems: how a scene's metres are expressed in one, and how a LAS file states it."""

from dataclasses import dataclass
from functools import cached_property

from laspy.vlrs.known import GeoKeyDirectoryVlr, GeoKeyEntryStruct, WktCoordinateSystemVlr
from pyproj import CRS, Transformer
from pyproj.crs import ProjectedCRS
from pyproj.crs.coordinate_operation import UTMConversion

from .point_cloud import Floats

# NAD83(CSRS)v7 / UTM 10N + CGVD2013a. WKT1 has no place for an epoch or a geoid, but these datums
# are epoch 2010 and CGG2013a by definition.
DEFAULT_CRS = "EPSG:22710+9245"
DEFAULT_ZONE = 10

MODEL_KEY, GEOGRAPHIC_KEY, ANGULAR_UNIT_KEY = 1024, 2048, 2054
PROJECTED_KEY, LINEAR_UNIT_KEY, VERTICAL_KEY, VERTICAL_UNIT_KEY = 3072, 3076, 4096, 4099
PROJECTED_MODEL, GEOGRAPHIC_MODEL = 1, 2
DEGREE = 9102


@dataclass(frozen=True)
class SceneCrs:
    """Converts a scene's metres into a CRS.

    A projected CRS takes the scene's grid as its own, in its own unit, so no distance changes. A geographic
    one takes the grid as a northern UTM zone on its own datum.
    """

    crs: CRS
    utm_zone: int = DEFAULT_ZONE

    @cached_property
    def horizontal(self) -> CRS:
        return self.crs.sub_crs_list[0] if self.crs.is_compound else self.crs

    def position(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        if self.horizontal.is_geographic:
            grid = ProjectedCRS(UTMConversion(str(self.utm_zone)), geodetic_crs=self.horizontal)
            return Transformer.from_crs(grid, self.horizontal, always_xy=True).transform(x, y)
        unit = self.horizontal.axis_info[0].unit_conversion_factor
        return x / unit, y / unit

    def height(self, z: Floats) -> Floats:
        """Without a vertical axis, heights take the unit of the grid, or else stay in metres."""
        last = self.crs.axis_info[-1]
        return z if last.unit_name == "degree" else z / last.unit_conversion_factor

    def wkt_record(self) -> WktCoordinateSystemVlr:
        return WktCoordinateSystemVlr(self.crs.to_wkt("WKT1_GDAL"))

    def geotiff_record(self) -> GeoKeyDirectoryVlr:
        """Written here because laspy's own keys leave out the units and the vertical system."""
        if self.horizontal.is_geographic:
            keys = {MODEL_KEY: GEOGRAPHIC_MODEL, GEOGRAPHIC_KEY: _code(self.horizontal)}
            keys[ANGULAR_UNIT_KEY] = DEGREE
        else:
            keys = {MODEL_KEY: PROJECTED_MODEL, PROJECTED_KEY: _code(self.horizontal)}
            keys[LINEAR_UNIT_KEY] = _unit_code(self.horizontal)
        for vertical in self.crs.sub_crs_list[1:]:
            keys |= {VERTICAL_KEY: _code(vertical), VERTICAL_UNIT_KEY: _unit_code(vertical)}
        record = GeoKeyDirectoryVlr()
        record.geo_keys = [GeoKeyEntryStruct(key, 0, 1, value) for key, value in keys.items()]
        record.geo_keys_header.number_of_keys = len(keys)
        return record


def _code(crs: CRS) -> int:
    code = crs.to_epsg()
    if code is None:
        raise ValueError(f"GeoTIFF keys need an EPSG code, and '{crs.name}' has none")
    return code


def _unit_code(crs: CRS) -> int:
    # The parts of a compound CRS lose their units' codes, so ask the register.
    return int(CRS.from_epsg(_code(crs)).axis_info[0].unit_code)
