"""From the numbers in the table to metres in the plane: column order, degrees, units and datum."""

from dataclasses import dataclass, replace

import numpy as np
import pyproj

from ...specs.errors import InputError
from ..plane import Floats, Plane, geodetic_wkt, unit_length
from ..tables import Heading, Row
from .angles import parse_angle
from .column_layout import ColumnLayout
from .column_names import NAMES
from .model import Extent, setting
from .units import stated_length, unit_name

# Points are looked for on the data first, and then near it, since a delivery may be a part of a project.
ON_DATA_METRES = 100
_NEAR_DATA_METRES = 50_000


@dataclass(frozen=True)
class CoordinateReading:
    """One way to read the two coordinate columns, with the positions that it gives."""

    x: Floats
    y: Floats
    unit: float | None
    """Metres in the table's unit, or None for degrees."""
    swapped: bool = False
    notes: tuple[str, ...] = ()

    def count_within(self, extent: Extent, margin: float) -> int:
        west, south, east, north = extent
        across = (self.x >= west - margin) & (self.x <= east + margin)
        return int((across & (self.y >= south - margin) & (self.y <= north + margin)).sum())


def place(
    layout: ColumnLayout, crs_wkt: str | None, plane: Plane, extent: Extent | None, epoch: float | None
) -> CoordinateReading:
    """Choose the reading of the coordinate columns that the table and the data's extent support."""
    first, second = (
        np.array([coordinate(layout, row, each) for row in layout.rows]) for each in (layout.x, layout.y)
    )
    try:
        options = readings(layout, first, second, crs_wkt, plane, epoch)
    except InputError as error:
        raise InputError(f"{layout.table.path}: {error}") from error
    chosen = (_as_stated if layout.order_stated else _by_extent)(layout, options, extent)
    for row, x, y in zip(layout.rows, chosen.x, chosen.y, strict=True):
        if not (abs(x) < 1e9 and abs(y) < 1e9):
            raise InputError(
                f"{layout.place(row, layout.x)}: the position is no place in its CRS. "
                f"Correct the row, or state the CRS with {setting('crs: EPSG:CODE')}."
            )
    if crs_wkt and plane.wkt is None:
        note = (
            f"The points state no CRS, and were taken to share the checkpoints', {pyproj.CRS(crs_wkt).name}."
        )
        return replace(chosen, notes=(*chosen.notes, note))
    return chosen


def coordinate(layout: ColumnLayout, row: Row, heading: Heading) -> float:
    """Read one coordinate, written as a number or an angle. Raises InputError for an empty cell."""
    angle = None if row.is_number(heading.column) else parse_angle(row.text(heading.column))
    value = layout.table.number(row, heading.column, heading.text) if angle is None else angle
    if value is None:
        raise InputError(
            f"{layout.place(row, heading)}: the coordinate is empty. Fill it in or remove the row."
        )
    return value


def readings(
    layout: ColumnLayout,
    first: Floats,
    second: Floats,
    crs_wkt: str | None,
    plane: Plane,
    epoch: float | None = None,
) -> list[CoordinateReading]:
    """List the possible readings of two columns: in the given order first, then swapped."""
    swaps = (replace(each, swapped=True) for each in _options(layout, second, first, crs_wkt, plane, epoch))
    return [*_options(layout, first, second, crs_wkt, plane, epoch), *swaps]


def _options(
    layout: ColumnLayout, x: Floats, y: Floats, crs_wkt: str | None, plane: Plane, epoch: float | None
) -> list[CoordinateReading]:
    """The readings that the file allows, the plainest first."""
    own = crs_wkt or plane.source_wkt
    own_unit = unit_length(own) if own else plane.metres_per_unit
    small = bool(np.median(np.abs(x)) <= 360 and np.median(np.abs(y)) <= 360)
    said = layout.x.unit == "deg" or any(map(layout.x.is_named, NAMES["longitude"]))
    if own_unit is None and not small and crs_wkt is None:
        raise InputError(
            f"the points are in degrees and the checkpoints are not. State {setting('crs: EPSG:CODE')}."
        )
    if own_unit is None or (said and small):
        return _in_degrees(x, y, crs_wkt, plane, epoch)
    unit = stated_length(layout.x.unit or layout.y.unit, own_unit) or own_unit
    options = []
    for length in dict.fromkeys([unit, unit if layout.x.unit else 1.0]):
        notes = (
            () if length == own_unit == 1 else (f"Checkpoint coordinates were read in {unit_name(length)}.",)
        )
        options.append(
            CoordinateReading(
                *plane.project(x * (length / own_unit), y * (length / own_unit), crs_wkt, epoch),
                length,
                notes=notes,
            )
        )
    return options + (_in_degrees(x, y, crs_wkt, plane, epoch) if small and plane.wkt else [])


def _in_degrees(
    x: Floats, y: Floats, crs_wkt: str | None, plane: Plane, epoch: float | None
) -> list[CoordinateReading]:
    own = crs_wkt or plane.source_wkt
    datum = geodetic_wkt(own) if own else pyproj.CRS(4326).to_wkt()
    whose = "" if crs_wkt else ", the datum of the points"
    note = f"The checkpoints were read as latitude and longitude on {pyproj.CRS(datum).name}{whose}."
    options = [CoordinateReading(*plane.project(x, y, datum, epoch), None, notes=(note,))]
    if (x > 0).all():
        west = "Their longitudes have no sign, and were read as west, where the data lies."
        options.append(CoordinateReading(*plane.project(-x, y, datum, epoch), None, notes=(note, west)))
    return options


def _as_stated(
    layout: ColumnLayout, options: list[CoordinateReading], extent: Extent | None
) -> CoordinateReading:
    """Keep the stated order, unless it misses the data and one other reading puts most points on it."""
    stated = options[0]
    if extent is None or stated.count_within(extent, ON_DATA_METRES):
        return stated
    near = stated.count_within(extent, _NEAR_DATA_METRES)
    fitting = [each for each in options if each.count_within(extent, ON_DATA_METRES) > near / 2]
    if len(fitting) != 1:
        note = (
            "No checkpoint lies on the data. If they are in another CRS or unit, "
            f"state it with {setting('crs: EPSG:CODE')}."
        )
        return replace(stated, notes=(*stated.notes, note))
    if not fitting[0].swapped:
        return fitting[0]
    note = "The checkpoints' two coordinates were swapped, since only then do they lie on the data."
    return replace(fitting[0], notes=(*fitting[0].notes, note))


def _by_extent(
    layout: ColumnLayout, options: list[CoordinateReading], extent: Extent | None
) -> CoordinateReading:
    cause = "there is no extent of data to try the two orders against"
    for margin in (ON_DATA_METRES, _NEAR_DATA_METRES):
        if extent is None:
            break
        counts = [each.count_within(extent, margin) for each in options]
        fitting = [each for each, count in zip(options, counts, strict=True) if count > max(counts) / 2]
        if len(fitting) == 1:
            return replace(fitting[0], notes=(_order_note(layout, fitting[0]), *fitting[0].notes))
        cause = f"{'both orders put' if fitting else 'neither order puts'} the points on the data"
        if fitting:
            break
    first, second = layout.x.column + 1, layout.y.column + 1
    raise InputError(
        f"{layout.table.place(layout.rows[0])}: no header says which of columns {first} and {second} is the "
        f"easting, and {cause}. Say so with {setting(f'columns: {{x: {first}, y: {second}}}')}, "
        "and with `crs:` if it is not that of the points."
    )


def _order_note(layout: ColumnLayout, placing: CoordinateReading) -> str:
    names = ["easting", "northing"] if placing.unit else ["longitude", "latitude"]
    first, second = reversed(names) if placing.swapped else names
    height = f", and column {layout.z.column + 1} as the height" if layout.z else ""
    return (
        f"The checkpoints have no known header. Going by where the data lies, column {layout.x.column + 1} "
        f"was taken as the {first}, column {layout.y.column + 1} as the {second}{height}."
    )
