"""The meaning of a CRS given as GeoTIFF keys."""

import re
from contextlib import suppress
from dataclasses import replace

from pyproj import CRS, Transformer
from pyproj.crs import Datum, Ellipsoid  # type: ignore[attr-defined]
from pyproj.exceptions import CRSError, ProjError

from . import names
from .geokey_projections import conversion_of
from .geokeys import GeoKey, GeoKeys, UnusableKeysError
from .horizontal import (
    FAMILY_CODES,
    Json,
    datum_of,
    describe_horizontal,
    parts_of,
    projected,
    with_base,
    with_shift,
    with_unit,
)
from .model import CrsDescription, CrsRecords
from .wkt import describe_crs

_PROJECTED_MODEL, _GEOGRAPHIC_MODEL = 1, 2
_ELLIPSOID_HEIGHT_CODES = range(5001, 5034)  # from GeoTIFF 1.0; EPSG has no such systems
_CITATIONS = (GeoKey.CITATION, GeoKey.PROJECTED_CITATION, GeoKey.GEOGRAPHIC_CITATION)


def describe_keys(records: CrsRecords) -> CrsDescription:
    """Describe the CRS of GeoTIFF keys. Faulty keys give the state `unreadable`, and raise nothing."""
    keys = GeoKeys(records)
    found = CrsDescription()
    try:
        found = _horizontal(keys)
        found = _with_vertical(found, keys)
        if keys.cut_short:
            raise UnusableKeysError("are cut short")
    except UnusableKeysError as error:
        return replace(found, state="unreadable", problem=f"The GeoTIFF keys {error}.")
    except CRSError:
        return replace(found, state="unreadable", problem="The GeoTIFF keys hold an unknown code or value.")
    return found


def _horizontal(keys: GeoKeys) -> CrsDescription:
    crs = _horizontal_crs(keys)
    if crs is None:
        unit = keys.unit(GeoKey.LINEAR_UNIT)
        absent = CrsDescription("absent", "The GeoTIFF keys name no horizontal CRS.")
        return replace(absent, horizontal_unit=unit.name, metres_per_unit=unit.metres) if unit else absent
    found = describe_horizontal(with_shift(crs, keys.to_wgs84))
    cited = [part.partition(" + ")[0] for part in keys.text(*_CITATIONS).split("|")]
    return replace(found, epoch=found.epoch or names.epoch_in(*cited))


def _horizontal_crs(keys: GeoKeys) -> CRS | None:
    model = keys.code(GeoKey.MODEL)
    if model not in (None, _PROJECTED_MODEL, _GEOGRAPHIC_MODEL):
        raise UnusableKeysError(f"give model type {model}, which is neither projected nor geographic")
    if code := keys.code(GeoKey.PROJECTED_CRS):
        return _coded(keys, code)
    if model != _GEOGRAPHIC_MODEL and (keys.code(GeoKey.PROJECTION) or keys.code(GeoKey.METHOD)):
        return _user_defined(keys)
    base = _geographic(keys)
    if base is None:
        return None
    if model == _PROJECTED_MODEL or (model is None and keys.is_user_defined(GeoKey.PROJECTED_CRS)):
        raise UnusableKeysError("say that the coordinates are projected, but not how")
    keys.require_degrees()
    return base


def _from_code(code: int) -> CRS:
    try:
        crs = parts_of(CRS.from_epsg(code))[0]
    except CRSError:
        raise UnusableKeysError(f"name EPSG:{code}, which is no known CRS") from None
    if not (crs.is_projected or crs.is_geographic):
        raise UnusableKeysError(f"name EPSG:{code}, which is no horizontal CRS")
    return crs.to_2d()


def _coded(keys: GeoKeys, code: int) -> CRS:
    """The unit key overrides the code's unit, and the geographic key may name its realisation of NAD83."""
    crs = _from_code(code)
    if crs.is_projected and keys.code(GeoKey.MODEL) == _GEOGRAPHIC_MODEL:
        raise UnusableKeysError(f"say that the coordinates are geographic, but name {crs.name}")
    if base_code := keys.code(GeoKey.GEOGRAPHIC_CRS):
        with suppress(UnusableKeysError):
            if _refines(base := _from_code(base_code), crs):
                crs = with_base(crs, base)
    unit = keys.unit(GeoKey.LINEAR_UNIT)
    return with_unit(crs, unit) if unit else crs


def _refines(base: CRS, crs: CRS) -> bool:
    if not base.is_geographic:
        return False
    if datum_of(crs) == names.NAD83:
        return (datum_of(base) or "").startswith("NAD83(")
    return datum_of(crs) == names.CSRS and names.epoch_in(base.name) is not None


def _user_defined(keys: GeoKeys) -> CRS:
    base, unit = _geographic(keys), keys.unit(GeoKey.LINEAR_UNIT)
    if base is None or unit is None:
        raise UnusableKeysError(f"define a projection without its {'unit' if base else 'datum or ellipsoid'}")
    conversion = conversion_of(keys, unit)
    crs = projected(f"{datum_of(base) or 'Unknown datum'} / {conversion['name']}", base, conversion, unit)
    try:
        Transformer.from_crs(base, crs)  # PROJ looks at the values only when it comes to use them
    except ProjError:
        raise UnusableKeysError("define a projection that cannot be computed") from None
    return crs


def _geographic(keys: GeoKeys) -> CRS | None:
    if code := keys.code(GeoKey.GEOGRAPHIC_CRS):
        return _from_code(code).geodetic_crs
    if code := keys.code(GeoKey.DATUM):
        datum = Datum.from_epsg(code)
        return _on_datum(datum.name, datum.to_json_dict())
    # An ellipsoid alone is no datum, but the citation may name one.
    for part in keys.text(*reversed(_CITATIONS)).split("|"):
        name = re.sub(r"^(?:GCS Name|PCS Name|Datum) = ", "", part).partition(" / ")[0]
        if "=" not in name and (family := names.horizontal_family(name)):
            return CRS.from_epsg(FAMILY_CODES[family])
    if ellipsoid := _ellipsoid(keys):
        return _on_datum(
            "unknown", {"type": "GeodeticReferenceFrame", "name": "unknown", "ellipsoid": ellipsoid}
        )
    return None


def _ellipsoid(keys: GeoKeys) -> Json | None:
    if code := keys.code(GeoKey.ELLIPSOID):
        return Ellipsoid.from_epsg(code).to_json_dict()
    major = keys.number(GeoKey.SEMI_MAJOR_AXIS)
    shapes = (("inverse_flattening", GeoKey.INVERSE_FLATTENING), ("semi_minor_axis", GeoKey.SEMI_MINOR_AXIS))
    for field, key in shapes:
        if major and (value := keys.number(key)):
            return {"name": "unknown", "semi_major_axis": major, field: value}
    return None


def _on_datum(name: str, datum: Json) -> CRS:
    axes = CRS.from_epsg(FAMILY_CODES[names.WGS84]).to_json_dict()["coordinate_system"]
    field = "datum_ensemble" if "members" in datum else "datum"
    return CRS.from_json_dict(
        {"type": "GeographicCRS", "name": name, field: datum, "coordinate_system": axes}
    )


def _with_vertical(found: CrsDescription, keys: GeoKeys) -> CrsDescription:
    codes = [code for key in (GeoKey.VERTICAL_CRS, GeoKey.VERTICAL_DATUM) if (code := keys.code(key))]
    coded = next(filter(None, map(_vertical_from_code, codes)), CrsDescription())
    citation = keys.text(GeoKey.VERTICAL_CITATION)
    datum = coded.vertical_datum or names.vertical_family(citation)
    found = replace(
        found,
        name=f"{found.name} + {datum}" if datum and found.horizontal_wkt else found.name,
        vertical_datum=datum,
        geoid=coded.geoid or names.geoid_in(citation, keys.text(GeoKey.CITATION)),
    )
    if codes and datum is None:
        raise UnusableKeysError(f"name EPSG:{codes[0]}, which is no known vertical CRS")
    name, metres = keys.unit(GeoKey.VERTICAL_UNIT) or (coded.vertical_unit, coded.metres_per_z_unit)
    return replace(found, vertical_unit=name, metres_per_z_unit=metres)


def _vertical_from_code(code: int) -> CrsDescription | None:
    """Writers put the code of a CRS or of a datum in either key."""
    if code in _ELLIPSOID_HEIGHT_CODES:
        return CrsDescription(vertical_datum=names.ELLIPSOIDAL)
    with suppress(CRSError):
        if (found := describe_crs(CRS.from_epsg(code))).vertical_datum:
            return found
    with suppress(CRSError):
        if "Vertical" in (datum := Datum.from_epsg(code)).type_name:
            family = names.vertical_family(datum.name) or datum.name
            return CrsDescription(vertical_datum=family, geoid=names.geoid_in(datum.name))
    return None
