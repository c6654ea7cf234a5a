"""The meaning of the names that EPSG, ESRI and survey software give to datums, geoids and units."""

import math
import re
from typing import NamedTuple

CSRS, NAD83, WGS84, ELLIPSOIDAL = "NAD83(CSRS)", "NAD83", "WGS 84", "ellipsoidal"
NGVD29 = "National Geodetic Vertical Datum 1929"

_NAD83 = r"(?:nad|northamerican(?:datum)?(?:of)?)(?:19)?83"
_WGS84 = r"(?:wgs|worldgeodeticsystem(?:of)?)(?:19)?84"
# Matched against a name's letters and digits alone, in this order.
_HORIZONTAL = {
    CSRS: rf"^csrs|{_NAD83}.*(?:csrs|scrs)|canadianspatialreferencesystem",
    "NAD83(2011)": rf"{_NAD83}(?:nationalspatialreferencesystem|nsrs)?2011",
    "NAD83(NSRS2007)": rf"{_NAD83}(?:nationalspatialreferencesystem|nsrs)2007",
    "NAD83(HARN)": rf"{_NAD83}(?:harn|highaccuracy)",
    NAD83: rf"^{_NAD83}(?:1986|original)?$",
    WGS84: rf"^{_WGS84}(?:ensemble|transit|g\d+)?(?:epoch\d+)?$",
}
# Without their realisations: FGDC's list of datums has one NAD83 for them all.
_HORIZONTAL_SERIES = {
    NAD83: _NAD83,
    "NAD27": r"(?:nad|northamerican(?:datum)?(?:of)?)(?:19)?27",
    WGS84: _WGS84,
    "Everest": r"everest|kalianpur",
}
_VERTICAL = {
    "CGVD2013": r"cgvd(?:20)?13|canadiangeodeticverticaldatum(?:of)?2013",
    "CGVD28": r"cgvd(?:19)?28|canadiangeodeticverticaldatum(?:of)?1928",
    "NAVD88": r"navd(?:19)?88|northamericanverticaldatum(?:of)?1988",
    NGVD29: r"ngvd(?:19)?29|nationalgeodeticverticaldatum(?:of)?1929",
    ELLIPSOIDAL: r"ellipsoid",
}
_GLOBAL_GEOIDS = {"EGM2008": r"egm[ _]?(?:20)?08", "EGM96": r"egm[ _]?(?:19)?96"}
_UNNAMED = re.compile(r"^(?:$|unknown|unnamed|undefined|unspecified|notspecified|userdefined|none$)")

# The anchor epochs of the realisations in the EPSG dataset.
_CSRS_EPOCHS = {"2": 1997, "3": 1997, "4": 2002, "5": 2006, "6": 2010, "7": 2010, "8": 2010}
_YEAR = r"((?:19|20)\d\d(?:\.\d+)?)(?!\d)"
_EPOCH = re.compile(rf"(?:epoch|[ée]poque|@)[\W_]*{_YEAR}", re.IGNORECASE)
_CSRS_YEAR = re.compile(rf"csrs[\W_]*(?:v\d[\W_]+)?{_YEAR}", re.IGNORECASE)

# EPSG's own name for 6647 mentions CGG2013, but files carry that code whichever model was used.
_STOCK_CGVD2013 = re.compile(r"2013(?: ?\(|_\(?)cgg2013(?![a-z])")
_GEOIDS = (
    (r"cg(?:g|vd)[ _]?2013a", "CGG2013a"),
    (r"cgg[ _]?(20\d\d)", "CGG{}"),
    (r"(?<![a-z])htv?[ _]?2(?!\d)", "HTv2.0"),
    (r"geoid[ _]?(?:model of )?(?:20|19)?(\d\d[ab]?)(?!\d)", "GEOID{}"),
    (r"(?<![a-z])g(?:20|19)(\d\d[ab]?)", "GEOID{}"),
    *((pattern, model) for model, pattern in _GLOBAL_GEOIDS.items()),
)


class Unit(NamedTuple):
    """A unit of a CRS axis."""

    name: str
    metres: float | None  # None for an angle


METRE, FOOT, US_FOOT = Unit("metre", 1.0), Unit("foot", 0.3048), Unit("US survey foot", 1200 / 3937)


def _squeezed(name: str) -> str:
    return re.sub(r"^(?:d|gcs)_|[^a-z0-9]", "", name.lower())


def _family(patterns: dict[str, str], name: str) -> str | None:
    return next((family for family, pattern in patterns.items() if re.search(pattern, _squeezed(name))), None)


def horizontal_family(name: str) -> str | None:
    """Return the standard name of a horizontal datum, or None if the name is not known."""
    return _family(_HORIZONTAL, name)


def is_nad83_variant(name: str) -> bool:
    """Whether a name is that of NAD83 or one of its realisations."""
    return re.match(_NAD83, _squeezed(name)) is not None


def is_itrf(name: str) -> bool:
    """Whether a name is that of an ITRF or IGS frame."""
    return re.match(r"itrf|igs|igb|internationalterrestrialreferenceframe", _squeezed(name)) is not None


def vertical_family(name: str) -> str | None:
    """Return the standard name of a vertical datum, or None if the name is not known."""
    return _family(_VERTICAL, name)


def horizontal_datums_in(text: str) -> list[str]:
    """List the horizontal datums that a text names, whatever their realisation."""
    return _named_in(_HORIZONTAL_SERIES, text)


def vertical_datums_in(text: str) -> list[str]:
    """List the vertical datums that a text names, with the global geoids that serve as one."""
    # Any description of a CRS mentions its ellipsoid.
    return [datum for datum in _named_in(_VERTICAL | _GLOBAL_GEOIDS, text) if datum != ELLIPSOIDAL]


def _named_in(patterns: dict[str, str], text: str) -> list[str]:
    letters = ";".join(map(_squeezed, text.split(";")))
    return [name for name, pattern in patterns.items() if re.search(pattern, letters)]


def stated(name: str) -> str | None:
    """Return the name, or None if it is a placeholder such as 'unknown'."""
    return None if _UNNAMED.match(_squeezed(name)) else name


def alike(first: str | None, second: str | None) -> bool:
    """Whether two names are equal but for case and punctuation."""
    return _squeezed(first or "") == _squeezed(second or "")


def epoch_text(year: str | float) -> str:
    """Write an epoch in its shortest form: 2010.0 gives '2010'."""
    return f"{float(year):.8g}"


def epoch_in(*names: str) -> str | None:
    """Return the epoch that the names state, or else that of the CSRS realisation which they name."""
    for name in names:
        if found := _EPOCH.search(name) or _CSRS_YEAR.search(name):
            return epoch_text(found[1])
    for name in names:
        if found := re.search(r"csrs[\W_]*v(?:ersion)?[\W_]*([2-8])(?!\d)", name.lower()):
            return epoch_text(_CSRS_EPOCHS[found[1]])
    return None


def geoid_in(*names: str) -> str | None:
    """Return the geoid model that the names mention, or None."""
    text = _STOCK_CGVD2013.sub("2013", "|".join(names).lower())
    for pattern, model in _GEOIDS:
        if found := re.search(pattern, text):
            return model.format(*(group.upper() for group in found.groups()))
    return None


def linear_unit(name: str, metres: float) -> Unit:
    """Identify a unit by its length. A foot whose length was left at 1 is identified by its name."""
    if metres == 1 and re.search(r"f(?:oo|ee)t", name.lower()):
        return US_FOOT if re.search(r"us|survey", name.lower()) else FOOT
    known = (unit for unit in (METRE, FOOT, US_FOOT) if math.isclose(metres, unit.metres or 0, rel_tol=5e-7))
    return next(known, Unit(name, metres))
