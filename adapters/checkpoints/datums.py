"""What a checkpoint table says of its reference system: in its titles, its columns and its headings."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from pyproj import CRS
from pyproj.exceptions import CRSError

from ...specs.errors import InputError
from ..crs import CrsDescription, describe_text, height_kind, names
from ..crs.horizontal import with_base
from ..crs.wkt import describe_crs
from ..plane import Plane
from ..tables import Heading

ORTHOMETRIC = "orthometric"
"""Stands for a datum where only the kind of height is stated."""

_CODE = re.compile(r"\bEPSG\W{0,3}(\d{4,5})(?:\s*\+\s*(?:EPSG\W{0,3})?(\d{4,5}))?", re.IGNORECASE)
_WGS84_UTM = re.compile(r"\bWGS ?84\W+UTM(?: zone)? (\d\d?) ?([NS])\b", re.IGNORECASE)
_PROJ = re.compile(r"(?:\+(?!init|\w*grids|file)\w+(?:=[\w.,+-]+)?\s*)+")
_TITLED = re.compile(r"(?:crs|srs|coordinate (?:reference )?system|projection)\W*[:=]\s*(.+ / .+)", re.I)
_ITRF = re.compile(r"(?<![a-z])(?:ITRF|IG[Sb])[ _-]?(?:20)?(00|05|08|14|20)(?!\d)", re.IGNORECASE)
_ELLIPSOIDAL = re.compile(r"ellipso\w+ (height|elev)|(height|hauteur|vertical)\w*\W+(\w+ ){0,2}ellipso", re.I)
_ITRF_CODES = {"00": 8997, "05": 8998, "08": 8999, "14": 9000, "20": 9990}


def crs_in(statements: list[str], plane: Plane, on_grid: bool) -> CrsDescription:
    """Find the CRS that a table states in its text.

    `statements` are its titles, and the columns that hold one value throughout, as `name: value`. If the
    coordinates are `on_grid`, a geographic CRS only names their datum, and is ignored.
    """
    stated = [found for text in statements for found in _systems(text)]
    fitting = (found for found in stated if not (on_grid and found.projection == "geographic"))
    placing = {found.horizontal_wkt: found for found in fitting if found.horizontal_wkt}
    if len(placing) > 1:
        raise InputError(f"it names several systems ({', '.join(each.name for each in placing.values())}).")
    crs = next(iter(placing.values()), None) or _on_itrf(statements, plane) or CrsDescription("absent")
    verticals = {found.vertical_datum for found in stated} | set(map(_datum_in_title, statements))
    if len(datums := verticals - {None}) == 1:
        crs = replace(crs, vertical_datum=datums.pop())
    return replace(crs, epoch=names.epoch_in(*statements) or crs.epoch)


def _systems(text: str) -> Iterator[CrsDescription]:
    for across, up in _CODE.findall(text):
        code = f"EPSG:{across}+{up}" if up else f"EPSG:{across}"
        try:
            yield describe_crs(CRS(code))  # which may be a vertical one alone
        except CRSError:
            raise InputError(f"it names {code}, which is no known CRS.") from None
    if _CODE.search(text):
        return
    if zone := _WGS84_UTM.search(text):
        yield describe_text(f"EPSG:{(32600 if zone[2] in 'Nn' else 32700) + int(zone[1])}")
    elif text.startswith("+proj=") and _PROJ.fullmatch(text):
        with suppress(CRSError):
            yield describe_text(CRS.from_proj4(text).to_wkt())
    elif titled := _TITLED.search(text):
        with suppress(CRSError):
            # PROJ takes any words for the nearest name that it knows.
            if names.alike((crs := CRS.from_user_input(titled[1].strip())).name, titled[1]):
                yield describe_text(crs.to_wkt())


def _on_itrf(statements: list[str], plane: Plane) -> CrsDescription | None:
    """The points' projection, on the frame that precise point positioning gives."""
    frames = {year for text in statements for year in _ITRF.findall(text)}
    if len(frames) != 1 or not plane.source_wkt or any("nad83" in text.lower() for text in statements):
        return None
    frame = CRS.from_epsg(_ITRF_CODES[frames.pop()])
    return describe_text(with_base(CRS(plane.source_wkt), frame).to_wkt())


def _datum_in_title(text: str) -> str | None:
    """A title may name an ellipsoid without saying anything of the heights."""
    datum = names.vertical_family(text)
    return None if datum == names.ELLIPSOIDAL and not _ELLIPSOIDAL.search(text) else datum


def datum_of(heading: Heading) -> str | None:
    """Return the vertical datum or kind of height that a heading names, or None."""
    if family := names.vertical_family(heading.text):
        return family
    if re.search(r"(?i)(?<![a-z])(ell(ips?)?|hae)(?![a-z])|ellip", heading.text):
        return names.ELLIPSOIDAL
    if re.search(r"(?i)ngvd", heading.text):
        return names.NGVD29
    return ORTHOMETRIC if re.search(r"(?i)ortho|msl", heading.text) else None


def agreement(theirs: str | None, ours: str | None) -> int:
    """Score how well two vertical datums agree.

    3 for one datum, 2 for one kind of height, 1 where either is not stated, and 0 for two datums.
    """
    if theirs is None or ours is None:
        return 1
    if names.alike(theirs, ours):
        return 3
    if ORTHOMETRIC not in (theirs, ours):
        return 0
    kinds = {height_kind(CrsDescription(vertical_datum=datum)) for datum in (theirs, ours)}
    return 0 if names.ELLIPSOIDAL in kinds else 1 if None in kinds else 2


def fitting_heights(heights: list[Heading], datum: str | None) -> list[Heading]:
    """Return the height columns that best fit the points' datum, which is orthometric if unstated."""
    fits = {each: agreement(datum_of(each), datum or ORTHOMETRIC) for each in heights}
    return [each for each in heights if fits[each] == max(fits.values())]
