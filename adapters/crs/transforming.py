"""Moving coordinates between reference systems, with the stated accuracy of each change of datum."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from itertools import product

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pyproj import CRS, Transformer
from pyproj.crs import BoundCRS
from pyproj.crs.coordinate_operation import ToWGS84Transformation
from pyproj.exceptions import ProjError

from ...specs.errors import InputError
from . import names
from .horizontal import FAMILY_CODES, datum_of, geographic_of, shift_to_wgs84, with_base
from .planes import between, horizontal_of, same_datum

Floats = NDArray[np.float64]

_ITRF2014, _CSRS_V7, _WGS84 = 9000, 8255, 4326
_ENSEMBLE_METRES = 2.0
"""Within this the realisations of WGS 84 agree with the ITRF, and those of NAD83 with each other."""
_CSRS_METRES = 0.1
# Geographic systems, for datums that PROJ knows under one spelling only.
_SPELLINGS = {"pa11": 6322, "ma11": 6325, "cors96": 6783}
_UNKNOWN_ACCURACY = 999


@dataclass(frozen=True)
class Transform:
    """A coordinate transformation.

    Takes and gives easting or longitude first. A point that cannot be transformed comes back infinite.
    """

    operation: Transformer
    added_metres: float | None = 0.0
    """To the operation's own accuracy, where a datum stood in for another. None if nobody states it."""

    def __call__(self, x: ArrayLike, y: ArrayLike, epoch: float | None = None) -> tuple[Floats, Floats]:
        x, y = np.asarray(x, np.float64), np.asarray(y, np.float64)
        dated = (np.zeros(x.shape), np.full(x.shape, epoch)) if epoch else ()
        moved = self.operation.transform(x, y, *dated)
        return np.asarray(moved[0]), np.asarray(moved[1])

    def accuracy(self, x: float, y: float) -> float | None:
        """Return the stated accuracy in metres of the operation that PROJ uses at a place, or None."""
        used = self.operation
        if used.accuracy < 0:
            self(x, y)
            with suppress(ProjError):
                used = used.get_last_used_operation()
        if self.added_metres is None or not 0 <= used.accuracy < _UNKNOWN_ACCURACY:
            return None
        return used.accuracy + self.added_metres


@lru_cache(maxsize=64)
def transformer(source_wkt: str, target_wkt: str) -> Transform:
    """Return the best known transformation between two CRSs. Raises InputError if there is none."""
    source, target = horizontal_of(source_wkt), horizontal_of(target_wkt)
    for start, end, added in _routes(source, target):
        with suppress(ProjError):
            return Transform(between(start, end), added)
    raise InputError(
        f"No known transformation leads from {source.name!r} to {target.name!r}, and a guess could be "
        "metres out. Supply the data in one CRS."
    )


def _routes(source: CRS, target: CRS) -> Iterator[tuple[CRS, CRS, float | None]]:
    """Pairs of systems to try, the truest first."""
    if same_datum(source, target):
        yield source, with_base(target, geographic_of(source)), 0.0
        return
    routes = [
        (start, end, None if first is None or second is None else first + second)
        for (start, first), (end, second) in product(_stand_ins(source), _stand_ins(target))
    ]
    yield from sorted(routes, key=lambda route: np.inf if route[2] is None else route[2])
    if all(names.is_nad83_variant(datum_of(each) or "") for each in (source, target)):
        # The grids that tie the realisations of NAD83 are not installed.
        yield source, with_base(target, geographic_of(source)), _ENSEMBLE_METRES


def _stand_ins(crs: CRS) -> Iterator[tuple[CRS, float | None]]:
    """The CRS as PROJ knows it, then on datums near enough to its own, with the metres that this costs."""
    datum = datum_of(crs) or ""
    spelt = (code for word, code in _SPELLINGS.items() if word in re.sub(r"[\W_]", "", datum.lower()))
    code = FAMILY_CODES.get(datum) or next(spelt, None)
    yield (with_base(crs, CRS.from_epsg(code)) if code else crs), 0.0
    if datum == names.WGS84:
        yield with_base(crs, CRS.from_epsg(_ITRF2014)), _ENSEMBLE_METRES
    elif datum == names.CSRS:
        yield with_base(crs, CRS.from_epsg(_CSRS_V7)), _CSRS_METRES
    elif names.is_itrf(datum):
        yield with_base(crs, CRS.from_epsg(_WGS84)), _ENSEMBLE_METRES
    if shift := shift_to_wgs84(crs):
        yield BoundCRS(crs, _WGS84, ToWGS84Transformation(geographic_of(crs), *shift)), None
