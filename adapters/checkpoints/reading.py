"""Putting the columns together into checkpoints."""

from pathlib import Path

from ...specs.errors import InputError
from ...specs.project import CheckpointSource, Cover
from ...specs.wording import listed
from ..crs import CrsDescription, describe_text
from ..plane import Plane, unit_length
from ..tables import Row
from .covers import Meaning, read_covers
from .layout import Layout, find_layout
from .model import Checkpoint, CheckpointSet, Extent, setting
from .placing import place
from .sources import open_table
from .units import height_unit

_HIGHEST_GROUND_METRES = 9000
_NO_DATA = (-999, -999.9, -999.99, -999.999)


def read_checkpoints(
    path: Path, source: CheckpointSource, plane: Plane, extent: Extent | None
) -> CheckpointSet:
    """`extent` is the data's west, south, east and north in the plane. It settles order and units."""
    table, file_crs = open_table(path, source)
    crs = _describe(source.crs or file_crs, path)
    crs_wkt = crs.horizontal_wkt
    layout = find_layout(table, source, wants_degrees=bool(crs_wkt and unit_length(crs_wkt) is None))
    placing = place(layout, crs_wkt, plane, extent)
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
    notes = (*table.notes, *layout.notes, *placing.notes, *unit_notes, *cover_notes)
    return CheckpointSet(points, (*notes, *_cautions(layout, crs.vertical_datum, points)))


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


def _ids(layout: Layout, meanings: list[Meaning]) -> list[str]:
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


def _height(layout: Layout, row: Row, unit: float, cover: Cover) -> float | None:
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


def _cautions(layout: Layout, vertical: str | None, points: tuple[Checkpoint, ...]) -> list[str]:
    notes = []
    if layout.id is None:
        notes.append("The checkpoint table has no ID column, so each checkpoint is named by its row.")
    if layout.z and "ellip" in layout.z.text.lower():
        notes.append(f"The checkpoints' heights are ellipsoidal ('{layout.z.text}'), and were not converted.")
    elif layout.z and vertical:
        notes.append(f"The checkpoints' heights are stated on {vertical}; their datum was not converted.")
    firsts: dict[tuple[float, float, Cover], str] = {}
    twins = [
        f"{point.id} repeats {first}"
        for point in points
        if (first := firsts.setdefault((point.x, point.y, point.cover), point.id)) != point.id
    ]
    if twins:
        notes.append(f"Some checkpoints share a position: {listed(twins)}.")
    return notes
