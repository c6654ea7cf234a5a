"""Chooses the plane, in metres, that a delivery is measured in, and puts each file on it."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ....adapters import crs
from ....adapters.las import Header
from ....adapters.plane import Plane
from ....specs.errors import InputError
from ....specs.wording import counted, listed
from .arrays import Floats


@dataclass(frozen=True)
class Placement:
    """Takes one file's coordinates to the plane."""

    metres_per_unit: float = 1.0
    metres_per_z_unit: float = 1.0
    projection: tuple[str, str] | None = None
    """From which CRS to which, for a file in degrees."""

    def to_plane(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        if self.projection:
            x, y = crs.transformer(*self.projection)(x, y)
            return np.asarray(x), np.asarray(y)
        return (x, y) if self.metres_per_unit == 1 else (x * self.metres_per_unit, y * self.metres_per_unit)


@dataclass(frozen=True)
class Frame:
    plane: Plane
    name: str | None
    placements: dict[str, Placement]
    """By file name. A file in another CRS has none: it never shares a grid with the rest."""
    notes: list[str]


def choose_frame(headers: Mapping[str, Header], assumed_crs: str | None) -> Frame:
    """The plane is that of the CRS which holds the most points."""
    described = {name: crs.describe(header.crs_records) for name, header in headers.items()}
    assumed = crs.describe_text(assumed_crs) if assumed_crs else None
    if assumed and not assumed.horizontal_wkt:
        raise InputError(f"crs: '{assumed_crs}' has no horizontal part. Give one such as EPSG:3157.")
    silent = [name for name, description in described.items() if not description.horizontal_wkt]
    weights: Counter[crs.CrsDescription] = Counter()
    for name, description in described.items():
        if stated := (description if description.horizontal_wkt else assumed):
            weights[stated] += headers[name].point_count
    if not weights:
        return _unknown_frame(described)

    main = weights.most_common(1)[0][0]
    source = str(main.horizontal_wkt)
    target = _metric_wkt(
        main, [headers[name] for name, d in described.items() if d == main or name in silent]
    )
    agrees = {d: d == main or crs.same_plane(str(d.horizontal_wkt), source) for d in weights}
    placements = {}
    for name, description in described.items():
        description = (assumed or main) if name in silent else description
        if agrees[description]:
            placements[name] = _placement(description, target)

    own = _placement(main, target)
    notes = _unit_notes(main, target)
    if silent:
        taken = (assumed or main).name
        notes.append(f"No usable CRS in {listed(silent)}: measured as {taken}.")
    if apart := [name for name in described if name not in placements]:
        notes.append(
            f"{counted(len(apart), 'file')} in another CRS than {main.name} ({listed(apart)}) cannot "
            "share its grids, and only the format was checked. Check each CRS on its own."
        )
    plane = Plane(target, source, own.metres_per_unit, own.metres_per_z_unit)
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


def _metric_wkt(main: crs.CrsDescription, headers: list[Header]) -> str:
    source = str(main.horizontal_wkt)
    if main.projection != "geographic":
        return source if main.metres_per_unit == 1 else crs.in_metres(source)
    centres = [np.add(h.mins[:2], h.maxs[:2]) / 2 for h in headers if h.point_count] or [np.zeros(2)]
    longitude, latitude = np.clip(np.nan_to_num(np.median(centres, axis=0)), (-180, -80), (180, 84))
    return crs.local_utm(source, float(longitude), float(latitude))


def _placement(description: crs.CrsDescription, target: str | None) -> Placement:
    across = description.metres_per_unit or 1.0
    in_degrees = target and description.projection == "geographic"
    projection = (str(description.horizontal_wkt), str(target)) if in_degrees else None
    return Placement(across, description.metres_per_z_unit or across, projection)


def _unit_notes(main: crs.CrsDescription, target: str) -> list[str]:
    notes = []
    if main.projection == "geographic":
        notes.append(f"The points are in degrees, and were measured in {crs.describe_text(target).name}.")
    elif main.metres_per_unit != 1:
        notes.append(f"The points' unit is the {main.horizontal_unit}. Every figure here is in metres.")
        if main.metres_per_z_unit is None:
            notes.append(f"The files state no height unit, so the {main.horizontal_unit} was taken.")
    if main.metres_per_z_unit not in (None, 1, main.metres_per_unit):
        notes.append(f"The heights' unit is the {main.vertical_unit}. Every figure here is in metres.")
    return notes
