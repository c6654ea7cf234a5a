"""Chooses the plane, in metres, that a delivery is measured in, and puts each file on it."""

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np

from ....adapters import crs
from ....adapters.crs.epsg import is_meant_for
from ....adapters.crs.names import ELLIPSOIDAL
from ....adapters.las import Header
from ....adapters.plane import Plane
from ....specs.errors import InputError
from ....specs.wording import listed
from .arrays import Floats

MAX_AREA_ERROR, MAX_LENGTH_ERROR = 0.006, 0.01
"""Shares by which a projection may misstate the ground and still be measured in. UTM stays within them."""
_MAX_BY_DESIGN = 0.15
"""The error in area of a national projection. Only Mercator's goes further."""


@dataclass(frozen=True)
class Placement:
    """Takes one file's coordinates to the plane."""

    metres_per_unit: float = 1.0
    metres_per_z_unit: float = 1.0
    projection: tuple[str, str] | None = None
    """From which CRS to which, for a file in degrees or in a projection that distorts the ground."""

    def to_plane(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        if self.projection:
            x, y = crs.transformer(*self.projection)(x, y)
            return np.asarray(x), np.asarray(y)
        return (x, y) if self.metres_per_unit == 1 else (x * self.metres_per_unit, y * self.metres_per_unit)

    def corners(self, header: Header) -> tuple[Floats, Floats]:
        """All four of the header's box, since another projection may turn it."""
        (west, south, _), (east, north, _) = header.mins, header.maxs
        return self.to_plane(np.array([west, east, east, west]), np.array([south, south, north, north]))


@dataclass(frozen=True)
class Frame:
    """The plane that a delivery is measured in, and how each file gets onto it."""

    plane: Plane
    name: str | None
    placements: dict[str, Placement]
    """By file name. A file in another CRS has none: it never shares a grid with the rest."""
    notes: list[str]


def choose_frame(
    headers: Mapping[str, Header], assumed_crs: str | None, asked: Collection[str] = ()
) -> Frame:
    """The plane is that of the CRS which holds the most points, of the files `asked` for if there are any."""
    described = {name: crs.describe(header.crs_records) for name, header in headers.items()}
    assumed = crs.describe_text(assumed_crs) if assumed_crs else None
    if assumed and not assumed.horizontal_wkt:
        raise InputError(f"crs: '{assumed_crs}' has no horizontal part. Give one such as EPSG:3157.")
    silent = [name for name, description in described.items() if not description.horizontal_wkt]
    weights: Counter[crs.CrsDescription] = Counter()
    for name, description in described.items():
        if stated := (description if description.horizontal_wkt else assumed):
            weights[stated] += headers[name].point_count if name in asked or not asked else 0
    if not weights:
        return _unknown_frame(described)

    # Of two sets of the same points, the one on a map grid and above the geoid is the usual product.
    main = max(
        weights, key=lambda d: (weights[d], d.projection != "geographic", d.vertical_datum != ELLIPSOIDAL)
    )
    source = str(main.horizontal_wkt)
    centre = _centre([headers[name] for name, d in described.items() if d == main or name in silent])
    target = _metric_wkt(main, centre)
    agrees = {d: d == main or crs.same_plane(str(d.horizontal_wkt), source) for d in weights}
    placements = {}
    for name, description in described.items():
        description = (assumed or main) if name in silent else description
        if agrees[description]:
            placements[name] = _placement(description, target)

    own = _placement(main, target)
    notes = _unit_notes(main, target) + _scale_notes(main, target, centre)
    if silent:
        taken = (assumed or main).name
        notes.append(f"No usable CRS in {listed(silent)}: measured as {taken}.")
    plane = Plane(target, source, own.metres_per_unit, own.metres_per_z_unit, main.vertical_datum)
    return Frame(plane, crs.describe_text(target).name if target != source else main.name, placements, notes)


def _unknown_frame(described: Mapping[str, crs.CrsDescription]) -> Frame:
    placements = {name: _placement(description, None) for name, description in described.items()}
    first = next(iter(placements.values()), Placement())
    note = (
        "No file states a usable CRS, so coordinates were taken as metres on a plane unless a file gives "
        "its unit. Set 'crs' in the project file if they are not."
    )
    plane = Plane(None, None, first.metres_per_unit, first.metres_per_z_unit)
    return Frame(plane, None, placements, [note] if described else [])


def _centre(headers: list[Header]) -> tuple[float, float]:
    centres = [np.add(h.mins[:2], h.maxs[:2]) / 2 for h in headers if h.point_count] or [np.zeros(2)]
    x, y = np.nan_to_num(np.median(centres, axis=0)).tolist()
    return x, y


def _metric_wkt(main: crs.CrsDescription, centre: tuple[float, float]) -> str:
    source = str(main.horizontal_wkt)
    place = centre if main.projection == "geographic" else _where_distorted(source, centre)
    if place is None:
        return source if main.metres_per_unit == 1 else crs.in_metres(source)
    return crs.local_utm(source, *np.clip(place, (-180, -80), (180, 84)).tolist())


def _where_distorted(source: str, centre: tuple[float, float]) -> tuple[float, float] | None:
    """The longitude and latitude of data that its projection misstates too much to be measured in."""
    area, length = crs.scale_errors(source, *centre) or (0, 0)
    if abs(area) <= MAX_AREA_ERROR and length <= MAX_LENGTH_ERROR:
        return None
    longitude, latitude = map(float, crs.transformer(source, crs.in_degrees(source))(*centre))
    # Coordinates far outside the area of their CRS are mislabelled, and best left as they are.
    meant = is_meant_for(source, longitude, latitude)
    plausible = abs(area) < _MAX_BY_DESIGN or "Mercator" in source.replace("Transverse Mercator", "")
    return (longitude, latitude) if (plausible if meant is None else meant) else None


def _placement(description: crs.CrsDescription, target: str | None) -> Placement:
    across, source = description.metres_per_unit or 1.0, description.horizontal_wkt
    projection = (source, target) if source and target and not crs.same_plane(source, target) else None
    return Placement(across, description.metres_per_z_unit or across, projection)


def _scale_notes(main: crs.CrsDescription, target: str, centre: tuple[float, float]) -> list[str]:
    source = str(main.horizontal_wkt)
    if main.projection == "geographic" or crs.same_plane(source, target):
        return []
    area, length = crs.scale_errors(source, *centre) or (0, 0)
    return [
        f"Here {main.name} misstates areas by {100 * area:+.1f} % and lengths by up to {100 * length:.1f} %, "
        f"so the points were measured in {crs.describe_text(target).name}."
    ]


def _unit_notes(main: crs.CrsDescription, target: str) -> list[str]:
    notes = []
    if main.projection == "geographic":
        notes.append(f"The points are in degrees, and were measured in {crs.describe_text(target).name}.")
    elif main.metres_per_unit != 1:
        notes.append(f"The points' unit is the {main.horizontal_unit}. Every value here is in metres.")
        if main.metres_per_z_unit is None:
            notes.append(f"The files state no height unit, so the {main.horizontal_unit} was taken.")
    if main.metres_per_z_unit not in (None, 1, main.metres_per_unit):
        notes.append(f"The heights' unit is the {main.vertical_unit}. Every value here is in metres.")
    return notes
