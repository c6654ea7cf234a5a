"""Shorthand for the measurements and evidence that many metrics give."""

from collections.abc import Callable, Iterable, Sequence

import shapely
from shapely.geometry.base import BaseGeometry

from ....specs.base import Scalar
from ....specs.evidence import Column, EvidenceTable
from ....specs.evidence_ids import ColumnId
from ....specs.measurement import Measurement, Place
from .scanning import FileScan

MAX_ROWS = 2000
Heading = str | tuple[str, str] | Column
"""A column's name, its name and unit, or a `column` that reports read."""
Row = Sequence[Scalar | None]


def count_of(places: Iterable[Place], **fields: object) -> Measurement:
    """Make a measurement whose value is the number of these faulty places."""
    found = list(places)
    return Measurement.model_validate({"value": len(found), "places": found, **fields})


def faulty_files(
    files: Iterable[FileScan], fault: Callable[[FileScan], str | None], **fields: object
) -> Measurement:
    """Count the files for which `fault` gives a sentence."""
    return count_of((Place(name=file.name, note=note) for file in files if (note := fault(file))), **fields)


def summed_over(files: Iterable[FileScan], count: Callable[[FileScan], int]) -> Measurement:
    """Add up a count over the files, and list those that have any."""
    counts = {file.name: int(count(file)) for file in files}
    places = [Place(name=name, value=number) for name, number in counts.items() if number]
    return Measurement(value=sum(counts.values()), places=largest_first(places))


def found_in(files: Iterable[FileScan], found: Callable[[FileScan], Iterable[Scalar]]) -> Measurement:
    """Everything that any file has, with the files as places."""
    places = [Place(name=file.name, value=value) for file in files for value in found(file)]
    values = sorted({place.value for place in places if place.value is not None})
    return Measurement(value=values, places=places)


def largest_first(places: Iterable[Place], reverse: bool = False) -> list[Place]:
    """Sort places by their value."""
    return sorted(places, key=lambda place: float(place.value or 0), reverse=not reverse)


def worst_of(places: Iterable[Place], least: bool = False, **fields: object) -> Measurement:
    """Make a measurement of the largest value among these places, or of the `least`."""
    ordered = largest_first(places, reverse=least)
    return Measurement.model_validate({"value": ordered[0].value, "places": ordered, **fields})


def place_at(shape: BaseGeometry, name: str, value: Scalar | None = None, note: str = "") -> Place:
    """Make a place of a shape, with its outline and a point inside it."""
    x, y = spot(shape)
    return Place(name=name, value=value, x=x, y=y, note=note, outline=outline_text(shape))


def outline_text(shape: BaseGeometry) -> str | None:
    return shapely.to_wkt(shape, rounding_precision=2) if shape.area else None


def spot(shape: BaseGeometry) -> tuple[float, float]:
    """The centre, or where that lies outside the shape, a point inside."""
    point = shape.centroid if shape.intersects(shape.centroid) else shape.representative_point()
    return round(point.x, 2), round(point.y, 2)


def in_metres(*names: str) -> list[Heading]:
    return [(name, "m") for name in names]


def column(id: ColumnId, name: str, unit: str | None = None) -> Column:
    """A column that reports find by its id."""
    return Column(id=id, name=name, unit=unit)


POSITION = (column(ColumnId.EASTING, "Easting", "m"), column(ColumnId.NORTHING, "Northing", "m"))
"""These make a GIS layer of a table that has no shapes."""


def _as_column(heading: Heading) -> Column:
    if isinstance(heading, tuple):
        return Column(name=heading[0], unit=heading[1])
    return Column(name=heading) if isinstance(heading, str) else heading


def table(
    title: str,
    method: str,
    columns: Sequence[Heading],
    rows: Sequence[Row],
    shapes: Sequence[BaseGeometry] = (),
    most: int = MAX_ROWS,
    left_out: int = 0,
    id: str = "",
) -> EvidenceTable:
    """Give an `id` to a table that reports look for, and to one whose title is reworded."""
    return EvidenceTable(
        id=id,
        title=title,
        method=method[:1].upper() + method[1:],
        columns=[_as_column(heading) for heading in columns],
        rows=[list(row) for row in rows[:most]],
        geometries=[shapely.to_wkt(shape, rounding_precision=3) for shape in shapes[:most]],
        left_out=left_out + max(0, len(rows) - most),
    )
