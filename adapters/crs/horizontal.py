"""The horizontal part of a CRS: its datum, projection and unit, and copies with one of them changed."""

import math
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from pyproj import CRS
from pyproj.exceptions import CRSError

from . import names
from .model import CrsDescription
from .names import Unit

Json = dict[str, Any]

# The geographic CRS that PROJ knows transformations for, for each family of datums.
FAMILY_CODES = {
    names.CSRS: 4617,
    names.NAD83: 4269,
    names.WGS84: 4326,
    "NAD83(2011)": 6318,
    "NAD83(NSRS2007)": 4759,
    "NAD83(HARN)": 4152,
}

# EPSG's codes of methods and parameters, with angles in degrees and lengths in metres.
_TRANSVERSE_MERCATOR, _ALBERS = "9807", "9822"
_SHIFT = "TOWGS84 "
_BC_ALBERS = {"8821": 45, "8822": -126, "8826": 1_000_000, "8827": 0}


def unbound(crs: CRS) -> CRS:
    """The CRS without the TOWGS84 or geoid grid that wraps it."""
    if not (crs.is_bound and crs.source_crs):
        return crs
    shift = crs.coordinate_operation.towgs84 if crs.coordinate_operation else []
    return with_shift(crs.source_crs, list(shift))


def with_shift(crs: CRS, to_wgs84: Sequence[float]) -> CRS:
    """Store TOWGS84 parameters in the datum's anchor, where they survive a change of projection or unit."""
    whole = crs.to_json_dict()
    datum = whole.get("base_crs", whole).get("datum")
    if not (to_wgs84 and datum) or names.horizontal_family(datum["name"]):
        return crs
    datum["anchor"] = _SHIFT + " ".join(map(repr, to_wgs84))
    return CRS.from_json_dict(whole)


def shift_to_wgs84(crs: CRS) -> list[float]:
    """Return the TOWGS84 parameters that `with_shift` stored, if any."""
    anchor = geographic_of(crs).to_json_dict().get("datum", {}).get("anchor", "")
    with suppress(ValueError):
        return [float(word) for word in anchor.partition(_SHIFT)[2].split()][:7]
    return []


def parts_of(crs: CRS) -> list[CRS]:
    """Split a compound CRS into its parts. Any other CRS is its own one part."""
    return [unbound(part) for part in unbound(crs).sub_crs_list or [crs]]


def geographic_of(crs: CRS) -> CRS:
    """Return the geographic CRS that a CRS is based on."""
    return crs.geodetic_crs or crs


def datum_of(crs: CRS) -> str | None:
    """Name the horizontal datum, by its family where that is known. Returns None if it has no name."""
    base = geographic_of(crs)
    datum = datum_name(base)
    if family := names.horizontal_family(datum):
        return family
    if not names.is_nad83_variant(datum):  # those often keep the code of the original
        datum = registered_datum_name(base)
    if names.stated(datum) is None:
        return names.horizontal_family(base.name)
    return names.horizontal_family(datum) or datum.removesuffix(" ensemble")


def datum_name(crs: CRS) -> str:
    """Return the datum's name as written, or an empty string."""
    return crs.datum.name if crs.datum else ""


def registered_datum_name(crs: CRS) -> str:
    """Today's name of the datum where the CRS has an EPSG code, since EPSG renames datums."""
    identifier = crs.to_json_dict().get("id", {})
    if identifier.get("authority") == "EPSG":
        with suppress(CRSError):
            registered = CRS.from_epsg(identifier["code"])
            if registered.is_vertical == crs.is_vertical and registered.ellipsoid == crs.ellipsoid:
                return datum_name(registered)
    return datum_name(crs)


def unit_of(crs: CRS) -> Unit:
    """Return the unit of the first axis."""
    axis = crs.axis_info[0]
    if not crs.is_geographic:
        return names.linear_unit(axis.unit_name, axis.unit_conversion_factor)
    is_degree = math.isclose(axis.unit_conversion_factor, math.radians(1), rel_tol=1e-6)
    return Unit("degree" if is_degree else axis.unit_name, None)


def parameters_of(crs: CRS) -> dict[str, float]:
    """The projection's parameters by EPSG code, in degrees and metres."""
    values: dict[str, float] = {}
    for parameter in crs.coordinate_operation.params if crs.coordinate_operation else []:
        if isinstance(parameter.value, int | float):
            value = parameter.value * parameter.unit_conversion_factor
            values[parameter.code] = math.degrees(value) if parameter.unit_category == "angular" else value
    return values


def describe_horizontal(crs: CRS) -> CrsDescription:
    """Describe a 2D geographic or projected CRS."""
    base, unit = geographic_of(crs), unit_of(crs)
    projection, zone = _projection(crs)
    return CrsDescription(
        name=names.stated(crs.name) or f"{datum_of(crs) or 'Unknown datum'} / {projection}",
        horizontal_datum=datum_of(crs),
        epoch=names.epoch_in(crs.name, base.name, datum_name(base)),
        projection=projection,
        utm_zone=zone,
        horizontal_unit=unit.name,
        metres_per_unit=unit.metres,
        horizontal_wkt=crs.to_wkt(),
    )


def _projection(crs: CRS) -> tuple[str, int | None]:
    conversion = crs.coordinate_operation
    if crs.is_geographic or conversion is None:
        return "geographic", None
    values = parameters_of(crs)
    if conversion.method_code == _TRANSVERSE_MERCATOR:
        zone = round((values.get("8802", 0) + 183) / 6)
        utm = {"8801": 0, "8802": zone * 6 - 183, "8805": 0.9996, "8806": 500_000}
        if 1 <= zone <= 60 and any(_has(values, utm | {"8807": north}) for north in (0, 10_000_000)):
            return "UTM", zone
    if conversion.method_code == _ALBERS:
        for first, second in ((50, 58.5), (58.5, 50)):
            if _has(values, _BC_ALBERS | {"8823": first, "8824": second}):
                return "BC Albers", None
    # A name that claims what the parameters deny is not repeated.
    name = names.stated(conversion.name) or crs.name.partition(" / ")[2]
    misleading = "utm" in name.lower() or names.alike(name, "BC Albers")
    return (name if name and not misleading else conversion.method_name), None


def _has(values: dict[str, float], wanted: dict[str, float]) -> bool:
    # A false easting rounded in feet is off by a few millimetres.
    return all(
        math.isclose(values.get(code, 0), value, rel_tol=1e-8, abs_tol=1e-8) for code, value in wanted.items()
    )


def _changed(crs: CRS, **changes: Any) -> CRS:
    """A copy that no longer claims the code of the original."""
    kept = {key: value for key, value in crs.to_json_dict().items() if key not in ("id", "ids")}
    return CRS.from_json_dict(kept | changes)


def unit_json(unit: Unit) -> Json:
    """Write a unit of length as PROJJSON."""
    return {"type": "LinearUnit", "name": unit.name, "conversion_factor": unit.metres}


def with_unit(crs: CRS, unit: Unit) -> CRS:
    """The same projection with its coordinates in another unit. The false origin stays where it is."""
    if not crs.is_projected or math.isclose(crs.axis_info[0].unit_conversion_factor, unit.metres or 0):
        return crs
    axes = [axis | {"unit": unit_json(unit)} for axis in crs.to_json_dict()["coordinate_system"]["axis"]]
    name = f"{crs.name} (in {unit.name})"
    return _changed(crs, name=name, coordinate_system={"subtype": "Cartesian", "axis": axes})


def with_base(crs: CRS, base: CRS) -> CRS:
    """The same projection and units on the datum of another geographic CRS."""
    if crs.is_projected:
        return _changed(crs, base_crs=base.to_json_dict())
    if unit_of(crs) == unit_of(base):
        return base
    return _changed(base, coordinate_system=crs.to_json_dict()["coordinate_system"])


def projected(name: str, base: CRS, conversion: Json, unit: Unit) -> CRS:
    """Build a projected CRS, easting first, from a base CRS and a PROJJSON conversion."""
    axes = [
        {"name": axis, "abbreviation": axis[0], "direction": direction, "unit": unit_json(unit)}
        for axis, direction in (("Easting", "east"), ("Northing", "north"))
    ]
    return CRS.from_json_dict(
        {
            "type": "ProjectedCRS",
            "name": name,
            "base_crs": base.to_json_dict(),
            "conversion": conversion,
            "coordinate_system": {"subtype": "Cartesian", "axis": axes},
        }
    )
