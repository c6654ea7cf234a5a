"""Compares what a metadata record states with the points."""

import datetime
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ....adapters import crs
from ....adapters.crs import names
from ....adapters.crs.planes import same_projection
from ....adapters.documents.metadata import MetadataRecord
from ....specs.errors import InputError
from ..files.naming_conventions import DAY

_SLACK_DEGREES = 0.005
"""A box written to two decimals may miss by this much."""
_EPSG = re.compile(r"EPSG(?:[:/][\d.]*(?=[:/]))?\W{0,3}(\d{4,5})\b", re.IGNORECASE)
_ZONE = re.compile(
    r"(?:UTM|Universal Transverse Mercator)[\W_]*(?:zone|z)?[\W_]*(\d{1,2})(?!\d)", re.IGNORECASE
)
Check = tuple[str, str | None]
"""What was compared, and how it disagrees."""


def in_degrees(shapes: Sequence[BaseGeometry], plane_wkt: str) -> list[BaseGeometry]:
    """Convert shapes on the plane to longitude and latitude."""
    move = crs.transformer(plane_wkt, crs.in_degrees(plane_wkt))
    return list(shapely.transform(np.array(shapes, object), lambda xy: np.column_stack(move(*xy.T))))


def box_of(record: MetadataRecord) -> BaseGeometry | None:
    """Return a record's bounding box with some slack, or None if it has none in degrees."""
    if not record.box:
        return None
    west, south, east, north = record.box
    if not (-180 <= west <= east <= 180 and -90 <= south <= north <= 90):
        return None
    return shapely.box(west, south, east, north).buffer(_SLACK_DEGREES, join_style="mitre")


def extent_checks(record: MetadataRecord, tiles: shapely.STRtree) -> Iterator[Check]:
    """Check a record's bounding box against the tiles, which are in degrees."""
    if not record.box:
        return
    stated = "Its bounds, {:g}, {:g} to {:g}, {:g},".format(*record.box)
    if (box := box_of(record)) is None:
        yield "extent", f"{stated} are no longitudes and latitudes."
    elif not tiles.query(box, "intersects").size:
        spot = tiles.geometries[0].centroid
        yield "extent", f"{stated} miss the points, which lie at {spot.x:.3f}, {spot.y:.3f}."
    else:
        yield "extent", None


def covers_day(record: MetadataRecord, day: datetime.date) -> bool:
    """Whether a record's period includes a day, give or take one."""
    return record.period is not None and record.period[0] <= day + DAY and day - DAY <= record.period[1]


def date_checks(record: MetadataRecord, days: Sequence[datetime.date]) -> Iterator[Check]:
    """Check a record's period against the days flown."""
    if record.period and days:
        first, last = record.period
        fault = f"It gives {first} to {last}, but the points were taken from {days[0]} to {days[-1]}."
        yield "dates", None if any(covers_day(record, day) for day in days) else fault


def system_checks(record: MetadataRecord, points: crs.CrsDescription) -> Iterator[Check]:
    """Check the projection and datums that a record names against those of the points."""
    coded = []
    for code in dict.fromkeys(_EPSG.findall(record.reference_system)):
        with suppress(InputError):
            coded.append(crs.describe_text(f"EPSG:{code}"))
    text = " ; ".join([record.reference_system, *(each.name for each in coded)])
    projected = [each for each in coded if each.horizontal_wkt and each.projection != "geographic"]
    if projected and points.horizontal_wkt:
        same = any(same_projection(str(each.horizontal_wkt), points.horizontal_wkt) for each in projected)
        yield (
            "projection",
            None if same else f"It gives {projected[0].name}, but the points are in {points.name}.",
        )
    elif (zones := [int(zone) for zone in _ZONE.findall(text)]) and points.horizontal_wkt:
        fault = f"It gives UTM zone {zones[0]}, but the points are in {points.name}."
        yield "projection", None if points.utm_zone in zones else fault
    for what, named_in, own in (
        ("horizontal datum", names.horizontal_datums_in, points.horizontal_datum),
        ("vertical datum", names.vertical_datums_in, points.vertical_datum),
    ):
        stated, true = named_in(text), named_in(own or "")
        if stated and true:
            yield what, None if true[0] in stated else f"It gives {stated[0]}, but the points are on {own}."
