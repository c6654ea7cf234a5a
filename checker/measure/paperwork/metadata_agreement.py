"""Holds what a metadata record states against the points."""

import datetime
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ....adapters import crs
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
# Only families: FGDC's list of datums has one NAD83 for all its realisations.
_DATUMS = {
    "horizontal datum": {
        "NAD83": r"nad(19)?83|northamericandatum(of)?1983",
        "NAD27": r"nad(19)?27|northamericandatum(of)?1927",
        "WGS 84": r"wgs(19)?84|worldgeodeticsystem(of)?(19)?84",
        "Everest": r"everest|kalianpur",
    },
    "vertical datum": {
        "CGVD2013": r"cgvd(20)?13|canadiangeodeticverticaldatum(of)?2013",
        "CGVD28": r"cgvd(19)?28|canadiangeodeticverticaldatum(of)?1928",
        "NAVD88": r"navd(19)?88|northamericanverticaldatum(of)?1988",
        "NGVD29": r"ngvd(19)?29|nationalgeodeticverticaldatum(of)?1929",
        "EGM96": r"egm(19)?96",
        "EGM2008": r"egm(20)?08",
    },
}
Check = tuple[str, str | None]
"""What was compared, and how it disagrees."""


def in_degrees(shapes: Sequence[BaseGeometry], plane_wkt: str) -> list[BaseGeometry]:
    move = crs.transformer(plane_wkt, crs.in_degrees(plane_wkt))
    return list(shapely.transform(np.array(shapes, object), lambda xy: np.column_stack(move(*xy.T))))


def box_of(record: MetadataRecord) -> BaseGeometry | None:
    """With its slack. None if it has no box in degrees."""
    if not record.box:
        return None
    west, south, east, north = record.box
    if not (-180 <= west <= east <= 180 and -90 <= south <= north <= 90):
        return None
    return shapely.box(west, south, east, north).buffer(_SLACK_DEGREES, join_style="mitre")


def extent_checks(record: MetadataRecord, tiles: shapely.STRtree) -> Iterator[Check]:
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
    return record.period is not None and record.period[0] <= day + DAY and day - DAY <= record.period[1]


def date_checks(record: MetadataRecord, days: Sequence[datetime.date]) -> Iterator[Check]:
    if record.period and days:
        first, last = record.period
        fault = f"It gives {first} to {last}, but the points were taken from {days[0]} to {days[-1]}."
        yield "dates", None if any(covers_day(record, day) for day in days) else fault


def system_checks(record: MetadataRecord, points: crs.CrsDescription) -> Iterator[Check]:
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
    for what, own in zip(_DATUMS, (points.horizontal_datum, points.vertical_datum), strict=True):
        stated, true = _families(what, text), _families(what, own or "")
        if stated and true:
            yield what, None if true[0] in stated else f"It gives {stated[0]}, but the points are on {own}."


def _families(what: str, text: str) -> list[str]:
    letters = re.sub(r"[^a-z0-9;]", "", text.lower())
    return [family for family, pattern in _DATUMS[what].items() if re.search(pattern, letters)]
