"""One description from all that a file, or a user, says of a CRS."""

import re
from dataclasses import replace
from functools import lru_cache

from pyproj import CRS
from pyproj.exceptions import CRSError

from ...specs.errors import InputError
from . import names
from .geotiff import describe_keys
from .model import CrsDescription, CrsRecords
from .planes import same_projection
from .wkt import describe_crs, describe_wkt

# PROJ would also take any word for the nearest name that it knows, so only codes are passed on.
_CODE = re.compile(r"((?:urn:[\w:.,]+|(?:[a-z]+::?)?\w*\d+)(?:\+(?:[a-z]+:)?\d+)?)(?:@(\d+\.?\d*))?", re.I)

Source = tuple[str, CrsDescription]


@lru_cache(maxsize=256)
def describe(records: CrsRecords) -> CrsDescription:
    """Describe the CRS of a LAS file from its WKT records and GeoTIFF keys, noting any conflict."""
    official = _wkt_sources(records, "WKT", official=True)
    keys = [("GeoTIFF keys", describe_keys(records))] if records.geo_keys else []
    ranked = official + keys if records.wkt_flag else keys + official
    sources = ranked + _wkt_sources(records, "libLAS copy of the WKT", official=False)
    if not sources:
        problem = "The WKT record is empty." if records.wkts else "The file has no WKT and no GeoTIFF keys."
        return CrsDescription("absent", problem)
    readable = [found for _, found in official if found.state == "stated"]
    version = next((found.wkt_version for _, found in official + sources if found.wkt_version), None)
    return replace(_reconciled(sources), has_wkt=bool(readable), wkt_version=version)


@lru_cache(maxsize=256)
def describe_text(text: str) -> CrsDescription:
    """Describe a CRS given as WKT, or as a code such as EPSG:3157+6647, with @2010 for an epoch."""
    text = text.strip("\ufeff\0 \t\r\n")
    found = describe_wkt(text) if "[" in text else _describe_code(text)
    if found.state != "stated":
        raise InputError(f"{found.problem} Give an EPSG code such as EPSG:3157+6647, or WKT.")
    return replace(found, has_wkt=found.wkt_version is not None)


def _describe_code(text: str) -> CrsDescription:
    unknown = CrsDescription("unreadable", f"{text[:40]!r} is no known CRS.")
    match = _CODE.fullmatch(re.sub(r"\s*([:+@])\s*", r"\1", text))
    if not match or not (":" in match[1] or re.fullmatch(r"[\d+]+", match[1])):
        return unknown
    try:
        found = describe_crs(CRS.from_user_input(match[1] if ":" in match[1] else f"EPSG:{match[1]}"))
    except CRSError:
        return unknown
    return replace(found, epoch=names.epoch_text(match[2])) if match[2] else found


def _wkt_sources(records: CrsRecords, label: str, official: bool) -> list[Source]:
    texts = [record.text.strip() for record in records.wkts if record.official == official]
    # An empty WKT is at times written as a pair of quotes.
    return [(label, describe_wkt(text)) for text in texts if text.strip("'\"")]


def _reconciled(sources: list[Source]) -> CrsDescription:
    """Merge the sources, which are in order of authority. The first with a horizontal CRS is used."""
    placing = [source for source in sources if source[1].horizontal_wkt]
    label, main = (placing or sources)[0]
    others = [source for source in sources if source[1] is not main]
    for _, earlier in sources:
        if earlier is main and placing:
            break
        if earlier.state == "unreadable":
            return replace(main, state="unreadable", problem=earlier.problem)
    for other_label, other in others:
        if main.state == "stated" and (difference := _difference(main, other)):
            second = "another WKT" if other_label == label else f"the {other_label}"
            problem = f"The {label} and {second} disagree on the {difference}."
            return replace(main, state="conflicting", problem=problem)
    # Heights cannot be measured without their unit, so a lesser source may supply that, but no datum.
    unit = next(filter(lambda found: found.vertical_unit, [main, *(other for _, other in others)]), main)
    return replace(main, vertical_unit=unit.vertical_unit, metres_per_z_unit=unit.metres_per_z_unit)


def _difference(main: CrsDescription, other: CrsDescription) -> str | None:
    """The first thing that both state, and state differently."""
    for field in ("horizontal_datum", "horizontal_unit", "vertical_datum", "vertical_unit", "epoch", "geoid"):
        ours, theirs = getattr(main, field), getattr(other, field)
        if ours and theirs and not names.alike(ours, theirs):
            return f"{field.replace('_', ' ')}: {ours} against {theirs}"
    ours, theirs = main.horizontal_wkt, other.horizontal_wkt
    if ours and theirs and not same_projection(ours, theirs):
        return f"projection: {main.name} against {other.name}"
    return None
