"""What kind of height a vertical datum gives."""

import re
from functools import cache
from typing import Literal

from pyproj.crs import Datum  # type: ignore[attr-defined]
from pyproj.database import get_codes

from . import names
from .model import CrsDescription

HeightKind = Literal["orthometric", "ellipsoidal"]

_ABOVE_THE_GEOID = re.compile(r"geoid|orthometric|mean.?sea|(?<![a-z])(a?msl|egm|ngvd|ahd)", re.IGNORECASE)
_NOT_LEVELLED = re.compile(
    r"low|lower|lowest|high|higher|highest|tide|chart|instantaneous|local|sounding", re.IGNORECASE
)


def height_kind(crs: CrsDescription) -> HeightKind | None:
    """Return 'ellipsoidal' or 'orthometric', or None for an unstated or unpublished datum."""
    datum = crs.vertical_datum
    if datum is None:
        return None
    if datum == names.ELLIPSOIDAL:
        return "ellipsoidal"
    if names.vertical_family(datum) or crs.geoid or _ABOVE_THE_GEOID.search(datum):
        return "orthometric"
    return "orthometric" if any(names.alike(datum, known) for known in _published()) else None


@cache
def _published() -> list[str]:
    datums = (Datum.from_epsg(code).name for code in get_codes("EPSG", "VERTICAL_REFERENCE_FRAME"))
    return [name for name in datums if not any(map(_NOT_LEVELLED.fullmatch, name.split()))]
