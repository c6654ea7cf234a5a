"""The meaning of a CRS given as WKT, in any dialect, or as an authority's code."""

import re
from dataclasses import replace

from pyproj import CRS
from pyproj.exceptions import CRSError

from . import names
from .horizontal import (
    FAMILY_CODES,
    datum_name,
    datum_of,
    describe_horizontal,
    geographic_of,
    parts_of,
    registered_datum_name,
    unit_of,
    with_base,
    with_unit,
)
from .model import CrsDescription

_WKT1 = re.compile(r"(?:COMPD_CS|PROJCS|GEOGCS|GEOCCS|VERT_?CS|LOCAL_CS)\s*[\[(]", re.IGNORECASE)
_WITH_EPOCH = re.compile(
    r"COORDINATEMETADATA\s*\[(.*),\s*EPOCH\s*\[\s*(\d+\.?\d*)\s*\]\s*\]", re.IGNORECASE | re.DOTALL
)
_GEOID_NODE = re.compile(r'(?:GEOIDMODEL\s*\[|"PROJ4_GRIDS"\s*,|PARAMETERFILE\s*\["Geoid[^"]*",)\s*"([^"]*)"')
_CRS_NAME = re.compile(r'(?:GEOGCS|PROJCS)\s*\[\s*"([^"]*)"')
# Where a vertical CRS has a code, PROJ gives it the register's name in place of the written one.
_VERTICAL_NAME = re.compile(r'VERT(?:_?CS|CRS)\s*\[\s*"([^"]*)"')
_ELLIPSOIDAL_TYPE = re.compile(r'VERT_DATUM\s*\[\s*"[^"]*"\s*,\s*2002\b')
_ORIGINAL_NAD83_CODE = re.compile(r'"EPSG"\s*,\s*"?[46]269\b')


def describe_wkt(text: str) -> CrsDescription:
    """Describe a WKT. A malformed one gives the state `unreadable`, and raises nothing."""
    epoch = None
    if wrapped := _WITH_EPOCH.fullmatch(text):  # pyproj reads only what is inside
        text, epoch = wrapped[1].strip(), names.epoch_text(wrapped[2])
    try:
        found = describe_crs(CRS.from_wkt(text), text)
    except (CRSError, UnicodeError):
        return CrsDescription("unreadable", f"The WKT that begins {text[:40]!r} is malformed.")
    return replace(found, epoch=epoch or found.epoch, wkt_version=1 if _WKT1.match(text) else 2)


def describe_crs(crs: CRS, text: str = "") -> CrsDescription:
    """Describe a parsed CRS. `text` is the WKT as written, which holds some things that PROJ drops."""
    first, *others = parts_of(crs)
    vertical = next((part for part in (first, *others) if part.is_vertical), None) or _nested_vertical(text)
    if first.is_geographic or first.is_projected:
        found = describe_horizontal(_as_meant(first.to_2d(), text))
    else:
        problem = f"The CRS {crs.name!r} is a {first.type_name}, not a geographic or projected one."
        found = CrsDescription("unreadable" if first.is_geocentric else "absent", problem)
        if first.is_engineering:
            unit = unit_of(first)
            found = replace(found, horizontal_unit=unit.name, metres_per_unit=unit.metres)
    if others:
        title = crs.name.replace(others[-1].name, "")  # the epoch of the heights is not that of the positions
        name = f"{found.name} + {others[-1].name}"
        found = replace(found, name=name, epoch=names.epoch_in(title) or found.epoch)
    if vertical is not None:
        written = (*_GEOID_NODE.findall(text), *_VERTICAL_NAME.findall(text))
        geoid = names.geoid_in(*written, crs.name, vertical.name, datum_name(vertical))
        datum = names.ELLIPSOIDAL if _ELLIPSOIDAL_TYPE.search(text) else _vertical_datum(vertical)
        return _with_heights(replace(found, geoid=geoid), datum, vertical)
    if len(first.axis_info) == 3 and found.horizontal_wkt:
        return _with_heights(found, names.ELLIPSOIDAL, first)
    return found


def _vertical_datum(vertical: CRS) -> str | None:
    registered = registered_datum_name(vertical)
    families = map(names.vertical_family, (datum_name(vertical), registered, vertical.name))
    return next(filter(None, families), names.stated(registered))


def _with_heights(found: CrsDescription, datum: str | None, crs: CRS) -> CrsDescription:
    axis = crs.axis_info[-1]
    unit = names.linear_unit(axis.unit_name, axis.unit_conversion_factor)
    return replace(found, vertical_datum=datum, vertical_unit=unit.name, metres_per_z_unit=unit.metres)


def _as_meant(crs: CRS, text: str) -> CRS:
    """Some writers call every NAD83 datum plainly so, and name the realisation only in the CRS."""
    if datum_of(crs) == names.NAD83 and not _ORIGINAL_NAD83_CODE.search(text):
        # PROJ may have replaced the names, so they are also taken from the text.
        for name in [geographic_of(crs).name, *_CRS_NAME.findall(text)]:
            family = names.horizontal_family(name)
            if family and family.startswith("NAD83("):
                base = CRS.from_epsg(FAMILY_CODES[family]).to_json_dict() | {"name": name}
                crs = with_base(crs, CRS.from_json_dict(base))
                break
    return with_unit(crs, unit_of(crs))


def _nested_vertical(text: str) -> CRS | None:
    """Some writers put the vertical CRS inside the projected one, where PROJ passes over it."""
    if not (start := re.search(r"VERT_?CS\s*\[", text)):
        return None
    depth = 1
    for bracket in re.finditer(r"[\[\]]", rest := text[start.end() :]):
        depth += 1 if bracket[0] == "[" else -1
        if depth == 0:
            try:
                return parts_of(CRS.from_wkt(f"VERT_CS[{rest[: bracket.end()]}"))[0]
            except CRSError:
                break
    return None
