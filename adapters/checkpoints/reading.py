"""Reads a checkpoint file. Start here: the other modules each do one of its steps."""

from dataclasses import replace
from pathlib import Path

from ...specs.errors import InputError
from ...specs.project import CheckpointSource, Cover
from ...specs.wording import listed
from ..crs import CrsDescription, describe_text, transformer
from ..crs.names import is_itrf
from ..plane import DatumChange, Plane, unit_length
from ..tables import Row
from .column_layout import ColumnLayout, find_layout
from .coordinates import coordinate, place
from .datums import ORTHOMETRIC, agreement, crs_in, datum_of
from .land_cover import CoverLabel, read_covers
from .model import Checkpoint, CheckpointSet, Extent, setting
from .sources import open_table
from .units import height_unit

_HIGHEST_GROUND_METRES = 9000
_UNDATED_METRES = 1.0
"""Plates move by up to 7 cm a year, and transformations are dated about 2010."""
_NO_DATA = (-999, -999.9, -999.99, -999.999)


def read_checkpoints(
    path: Path, source: CheckpointSource, plane: Plane, extent: Extent | None
) -> CheckpointSet:
    """Read checkpoints into metres on the plane. Raises InputError where the file is ambiguous.

    `extent` is the data's west, south, east and north. It settles the order and units of the columns.
    """
    table, file_crs = open_table(path, source)
    crs = _describe(source.crs or file_crs, path)
    layout = find_layout(table, source, _in_degrees(crs), plane.vertical_datum)
    crs, crs_notes = _with_statements(crs, layout, plane)
    if crs_notes:
        layout = find_layout(table, source, _in_degrees(crs), plane.vertical_datum)
    # Only a frame that the plates move in needs the date. Elsewhere an epoch names a realisation.
    epoch = float(crs.epoch) if crs.epoch and is_itrf(crs.horizontal_datum or "") else None
    placing = place(layout, crs.horizontal_wkt, plane, extent, epoch)
    meanings, cover_notes = read_covers(layout, source.covers)
    z_unit, unit_notes = 1.0, list[str]()
    if layout.z:
        of_crs = crs.metres_per_z_unit if crs.vertical_unit else None
        z_unit, unit_notes = height_unit(layout.z, source, of_crs, placing.unit, plane)
    points = tuple(
        Checkpoint(
            id=name,
            x=float(x),
            y=float(y),
            z=_height(layout, row, z_unit, meaning.cover),
            cover=meaning.cover,
            label=meaning.label,
            land_cover=meaning.land_cover,
            site=(row.text(layout.site.column) or None) if layout.site else None,
            row=row.number,
        )
        for row, name, x, y, meaning in zip(
            layout.rows, _ids(layout, meanings), placing.x, placing.y, meanings, strict=True
        )
    )
    change, change_notes = _datum_change(crs, epoch, plane, points[0])
    notes = (
        *table.notes,
        *layout.notes,
        *crs_notes,
        *placing.notes,
        *change_notes,
        *unit_notes,
        *cover_notes,
    )
    datum = _vertical_datum(layout, crs, overruled=bool(_describe(source.crs, path).vertical_datum))
    return CheckpointSet(points, (*notes, *_cautions(layout, datum, plane, points)), datum, change)


def _in_degrees(crs: CrsDescription) -> bool:
    return bool(crs.horizontal_wkt and unit_length(crs.horizontal_wkt) is None)


def _with_statements(
    crs: CrsDescription, layout: ColumnLayout, plane: Plane
) -> tuple[CrsDescription, list[str]]:
    """Complete the CRS from the table's own text, where neither project nor file format states it."""
    on_grid = any(abs(coordinate(layout, layout.rows[0], each)) > 360 for each in (layout.x, layout.y))
    try:
        said = crs_in(layout.statements, plane, on_grid)
    except InputError as error:
        if crs.horizontal_wkt:
            return crs, []
        raise InputError(f"{layout.table.path}: {error} State {setting('crs: EPSG:CODE')}.") from error
    if crs.horizontal_wkt or not said.horizontal_wkt:
        datum = crs.vertical_datum or said.vertical_datum
        return replace(crs, vertical_datum=datum, epoch=crs.epoch or said.epoch), []
    name = said.horizontal_datum if is_itrf(said.horizontal_datum or "") else said.name
    return said, [f"The checkpoints were read in {name}, as their table says."]


def _vertical_datum(layout: ColumnLayout, crs: CrsDescription, overruled: bool) -> str | None:
    """Return the heights' datum. The project outranks the column's name, which outranks the file's CRS."""
    named = datum_of(layout.z) if layout.z and not overruled else None
    if named == ORTHOMETRIC and agreement(named, crs.vertical_datum):
        return crs.vertical_datum or named
    return named or crs.vertical_datum


def _datum_change(
    crs: CrsDescription, epoch: float | None, plane: Plane, first: Checkpoint
) -> tuple[DatumChange | None, list[str]]:
    if not (crs.horizontal_wkt and plane.wkt):
        return None, []
    x, y = transformer(plane.wkt, crs.horizontal_wkt)(first.x, first.y)
    if (change := plane.datum_change(crs.horizontal_wkt, float(x), float(y))) is None:
        return None, []
    if epoch:
        return change, [
            f"The checkpoints were {change}, at their epoch of {crs.epoch}. Movement of the ground within "
            "its plate since the points' epoch was not taken out."
        ]
    if is_itrf(change.source):
        return replace(change, accuracy=max(change.accuracy or 0, _UNDATED_METRES)), [
            f"The checkpoints were transformed from {change.source} to {change.target} without their epoch, "
            f"which can misplace them by {_UNDATED_METRES:g} m. "
            f"State it, as in {setting('crs: EPSG:9000@2022.5')}."
        ]
    return change, [
        f"The checkpoints were {change}. That spoils horizontal accuracy, and heights on slopes. If they "
        f"were surveyed on the points' datum, state it with {setting('crs: EPSG:CODE')}."
    ]


def _describe(text: str | None, path: Path) -> CrsDescription:
    if text is None:
        return CrsDescription("absent")
    cure = f"State it with {setting('crs: EPSG:CODE')}."
    try:
        crs = describe_text(text)
    except InputError as error:
        raise InputError(f"{path}: the CRS '{text[:60]}' is not known. {cure}") from error
    if crs.horizontal_wkt is None:
        raise InputError(f"{path}: the CRS '{text[:60]}' has no horizontal part. {cure}")
    return crs


def _ids(layout: ColumnLayout, meanings: list[CoverLabel]) -> list[str]:
    """A control point may share a checkpoint's ID: that is for a rule to judge."""
    if layout.id is None:
        return [f"row {row.number}" for row in layout.rows]
    first_rows: dict[tuple[str, bool], int] = {}
    for row, meaning in zip(layout.rows, meanings, strict=True):
        name = row.text(layout.id.column)
        key = name, meaning.cover == "control"
        if not name or key in first_rows:
            cause = f"the ID '{name}' is also in row {first_rows[key]}" if name else "the ID is empty"
            raise InputError(
                f"{layout.place(row, layout.id)}: {cause}. Give each point an ID of its own, "
                f"or name another column with {setting('columns: {id: NAME}')}."
            )
        first_rows[key] = row.number
    return [name for name, _ in first_rows]


def _height(layout: ColumnLayout, row: Row, unit: float, cover: Cover) -> float | None:
    heading = layout.z
    value = layout.table.number(row, heading.column, heading.text) if heading else None
    if value is None and cover in ("corner", "target"):
        return None
    cure = f"name the column of heights with {setting('columns: {z: NAME}')}"
    if heading is None:
        raise InputError(f"{layout.table.place(row)}: the point has no height. Add heights, or {cure}.")
    if value is None:
        raise InputError(f"{layout.place(row, heading)}: the height is empty. Fill it in, or {cure}.")
    if abs(value * unit) > _HIGHEST_GROUND_METRES or value in _NO_DATA or value <= -9999:
        raise InputError(
            f"{layout.place(row, heading)}: {row.text(heading.column)} is no height of the ground. "
            f"Correct it, set `height_unit:`, or {cure}."
        )
    return value * unit


def _cautions(
    layout: ColumnLayout, vertical: str | None, plane: Plane, points: tuple[Checkpoint, ...]
) -> list[str]:
    notes = []
    if layout.id is None:
        notes.append("The checkpoint table has no ID column, so each checkpoint is named by its row.")
    if layout.z and agreement(vertical, plane.vertical_datum or ORTHOMETRIC) == 0:
        notes.append(f"The checkpoints' heights are stated as {vertical}, and were not converted.")
    firsts: dict[tuple[float, float, Cover], str] = {}
    twins = [
        f"{point.id} repeats {first}"
        for point in points
        if (first := firsts.setdefault((point.x, point.y, point.cover), point.id)) != point.id
    ]
    if twins:
        notes.append(f"Some checkpoints share a position: {listed(twins)}.")
    return notes
