"""Whether a horizontal CRS is one that EPSG publishes."""

from functools import lru_cache

from pyproj import CRS

from ...specs.errors import InputError
from .describing import describe_text
from .model import CrsDescription
from .planes import same_plane
from .wkt_form import nodes_of

_MAX_TRIED = 20
_NEAR_DEGREES = 3
_HORIZONTAL = ("PROJCS", "GEOGCS", "PROJCRS", "GEOGCRS")


@lru_cache(maxsize=256)
def cited_code(wkt: str) -> str | None:
    """The EPSG code that the text gives for its horizontal CRS."""
    return next((node.epsg for node in nodes_of(wkt) if node.keyword in _HORIZONTAL), None)


@lru_cache(maxsize=256)
def is_defined_as(crs: CrsDescription, code: str) -> bool:
    """Whether a CRS has the datum, projection and unit of an EPSG code, whatever its names."""
    try:
        published = describe_text(f"EPSG:{code}")
    except InputError:
        return False
    ours, theirs = crs.horizontal_wkt, published.horizontal_wkt
    return bool(
        ours and theirs and crs.horizontal_unit == published.horizontal_unit and same_plane(ours, theirs)
    )


def is_meant_for(wkt: str, longitude: float, latitude: float) -> bool | None:
    """Whether a place lies in or near the area that EPSG gives the CRS. None if it is not listed."""
    code = (crs := CRS.from_wkt(wkt)).to_epsg(min_confidence=50)
    if (area := crs.area_of_use or (CRS.from_epsg(code).area_of_use if code else None)) is None:
        return None
    width = (area.east - area.west) % 360 or 360
    along = (longitude - area.west + _NEAR_DEGREES) % 360 <= width + 2 * _NEAR_DEGREES
    return along and area.south - _NEAR_DEGREES <= latitude <= area.north + _NEAR_DEGREES


@lru_cache(maxsize=256)
def has_published_twin(crs: CrsDescription) -> bool:
    """Whether EPSG publishes a CRS with the same datum, projection and unit."""
    candidates = CRS.from_wkt(str(crs.horizontal_wkt)).list_authority("EPSG", min_confidence=25)
    return any(is_defined_as(crs, candidate.code) for candidate in candidates[:_MAX_TRIED])
