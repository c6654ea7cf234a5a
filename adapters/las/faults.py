"""Breaches of the ASPRS LAS specification, judged by the version that the file claims."""

import calendar
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from . import formats
from .directory import (
    DESCRIPTOR_BYTES,
    EVLR_BYTES,
    EXTRA_BYTES_ID,
    KEYS_ID,
    MOST_RECORDS,
    PROJECTION,
    SPECIFICATION,
    WAVEFORM_DESCRIPTOR_IDS,
    WAVEFORMS_ID,
    WKT_ID,
    matching,
)
from .header import Header, Triple

_FIRST_GPS_YEAR = 1980
_SAME_SECONDS = 1e-5
_RESERVED = (0, 0xAABB)
"""The second is LAS 1.0's signature, which LASzip itself writes into every version."""


@dataclass(frozen=True)
class Decoded:
    """What the points of a whole file turned out to be."""

    count: int
    by_return: tuple[int, ...]  # 16 counts, indexed by return number
    mins: Triple | None
    maxs: Triple | None
    widest_angle: float = 0.0  # degrees from nadir
    times: tuple[float, float] | None = None  # the least and the greatest that are not 0


def specification_faults(header: Header, seen: Decoded | None) -> list[str]:
    """One sentence for each breach. Without `seen`, the header is not compared with the points."""
    faults = [
        *_version(header),
        *_layout(header),
        *_records(header),
        *_extra_bytes(header),
        *_crs_records(header),
        *_time_offset(header),
        *_waveforms(header),
        *_scaling(header),
        *_creation_date(header),
        *_texts(header),
        *_legacy_counts(header),
    ]
    if seen is not None:
        faults += [
            *_counts(header, seen),
            *_bounds(header, seen),
            *_time_range(header, seen),
            *_scan_angles(header, seen),
        ]
    return faults


def _version(header: Header) -> Iterator[str]:
    name = f"LAS {header.version}"
    version = formats.VERSIONS.get(header.version)
    if version is None:
        yield f"There is no {name}."
        return
    # Writers could add their own data to the header until LAS 1.4 forbade it.
    too_long = header.header_size > version.header_size and header.version >= "1.4"
    if header.header_size < version.header_size or too_long:
        yield f"The header size is {header.header_size} bytes, but {name} has {version.header_size}."
    if header.point_format not in version.point_formats:
        yield f"{name} has no point format {header.point_format}."
    if undefined := header.global_encoding & ~version.encoding_bits:
        bits = _listed([bit for bit in range(16) if undefined >> bit & 1])
        yield f"The global encoding sets bits that {name} reserves: {bits}."


def _layout(header: Header) -> Iterator[str]:
    start = f"The points are said to start at byte {header.points_start:,}"
    if header.points_start < header.header_size:
        yield f"{start}, inside the header of {header.header_size} bytes."
    if header.points_start > header.file_size:
        yield f"{start}, past the end of the file at {header.file_size:,}."
    if header.record_length < (needed := formats.RECORD_LENGTHS.get(header.point_format, 0)):
        yield f"Records are {header.record_length} bytes, but format {header.point_format} needs {needed}."


def _records(header: Header) -> Iterator[str]:
    for kind, stated, extended in (("VLRs", header.vlr_count, False), ("EVLRs", header.evlr_count, True)):
        found = sum(record.extended == extended for record in header.records)
        if found < stated:
            limit = "were read" if found == MOST_RECORDS else "fit in their part of the file"
            yield f"The header counts {stated:,} {kind}, but only {found:,} {limit}."
    if header.version < "1.4":
        return
    for kind, record_id in (("WKT", WKT_ID), ("GeoTIFF key", KEYS_ID)):
        if (count := len(matching(header.records, PROJECTION, record_id))) > 1:
            yield f"There are {count} {kind} records, but only one is allowed."
    if any(record.reserved not in _RESERVED for record in header.records):
        yield "The reserved field of a VLR or EVLR is not 0."
    if header.evlr_start and not header.evlr_count:
        yield f"EVLRs are said to start at byte {header.evlr_start:,}, but the header counts none."
    points_end = header.points_start + (0 if header.compressed else header.point_count * header.record_length)
    if header.evlr_count and header.evlr_start < points_end:
        yield f"EVLRs are said to start at byte {header.evlr_start:,}, before the points end."


def _extra_bytes(header: Header) -> Iterator[str]:
    described = matching(header.records, SPECIFICATION, EXTRA_BYTES_ID)
    if any(record.length % DESCRIPTOR_BYTES for record in described):
        yield f"The Extra Bytes record is not made of descriptors of {DESCRIPTOR_BYTES} bytes."
    spare = header.record_length - formats.RECORD_LENGTHS.get(header.point_format, 0)
    if header.extra_bytes > spare >= 0:
        yield f"The Extra Bytes record describes {header.extra_bytes} bytes, but each point has {spare}."


def _crs_records(header: Header) -> Iterator[str]:
    keys = matching(header.records, PROJECTION, KEYS_ID)
    extended = header.point_format in formats.EXTENDED_FORMATS
    has_wkt = any(record.official and record.text.strip("'\"") for record in header.crs_records.wkts)
    if extended and not header.wkt_flag:
        yield f"The WKT bit is off, but point format {header.point_format} requires it."
    if extended and not has_wkt:
        yield f"There is no WKT, but point format {header.point_format} requires it."
    elif not keys and not header.crs_records.wkts:
        yield "There is no record of the CRS, which every file must have."
    elif header.version < "1.4":
        if not keys:
            yield f"The CRS is given as WKT alone, but LAS {header.version} requires GeoTIFF keys."
    elif has_wkt and keys:
        yield "The CRS is given both as WKT and as GeoTIFF keys, but only one kind is allowed."
    elif header.wkt_flag and not has_wkt:
        yield "The WKT bit is on, but there is no WKT."
    elif not (header.wkt_flag or keys or extended):
        yield "The WKT bit is off, but there are no GeoTIFF keys."


def _time_offset(header: Header) -> Iterator[str]:
    if header.version != "1.5":
        return
    flagged = header.global_encoding & formats.OFFSET_TIME
    if flagged and not header.adjusted_time:
        yield "The time offset bit is on without the GPS time type bit."
    if header.time_offset and not (flagged and header.point_count):
        cause = "the file holds no points" if flagged else "the time offset bit is off"
        yield f"The time offset is {header.time_offset}, but {cause}."


def _time_range(header: Header, seen: Decoded) -> Iterator[str]:
    # The two fields are optional, and 0 when unused.
    if header.version != "1.5" or not any(header.time_range):
        return
    found = [time - header.time_shift for time in seen.times] if seen.times else [0.0, 0.0]
    for end, stated, actual in zip(("minimum", "maximum"), header.time_range, found, strict=True):
        if not abs(stated - actual) <= _SAME_SECONDS:
            yield f"The header's {end} GPS time is {stated:.15g}, but the points' is {actual:.15g}."


def _scan_angles(header: Header, seen: Decoded) -> Iterator[str]:
    limit = 180 if header.point_format in formats.EXTENDED_FORMATS else 90
    if seen.widest_angle > limit:
        yield f"Scan angles reach {seen.widest_angle:.6g}°, but format {header.point_format} allows {limit}°."


def _waveforms(header: Header) -> Iterator[str]:
    internal = header.global_encoding & formats.INTERNAL_WAVEFORMS
    external = header.global_encoding & formats.EXTERNAL_WAVEFORMS
    if internal and external:
        yield "Waveforms are flagged as both internal and external."
    own = [record for record in header.records if record.user_id == SPECIFICATION]
    if header.point_format not in formats.WAVEFORM_FORMATS:
        if internal or external:
            yield f"Waveforms are flagged, but point format {header.point_format} has none."
    elif not any(record.record_id in WAVEFORM_DESCRIPTOR_IDS for record in own):
        yield f"There is no waveform packet descriptor, but point format {header.point_format} requires one."
    start = f"are said to start at byte {header.waveform_start:,}"
    if header.point_format not in formats.WAVEFORM_FORMATS or not internal:
        if header.waveform_start:
            yield f"Waveforms {start}, but the file holds none."
    elif not header.points_start <= header.waveform_start < header.file_size:
        yield f"Internal waveforms {start}, where none can be."
    elif header.version >= "1.4" and header.waveform_start + EVLR_BYTES not in (
        record.start for record in own if record.record_id == WAVEFORMS_ID
    ):
        yield f"Internal waveforms {start}, but their record is not there."


def _scaling(header: Header) -> Iterator[str]:
    for axis, scale, offset in zip("XYZ", header.scales, header.offsets, strict=True):
        if scale == 0 or not math.isfinite(scale):
            yield f"The {axis} scale is {scale:g}."
        if not math.isfinite(offset):
            yield f"The {axis} offset is {offset:g}."


def _creation_date(header: Header) -> Iterator[str]:
    year, day = header.created
    if (year, day) == (0, 0):
        if header.version != "1.0":  # there the fields hold an optional flight date
            yield "The creation date is not set."
    elif not (_FIRST_GPS_YEAR <= year <= date.today().year + 1 and 1 <= day <= 365 + calendar.isleap(year)):
        yield f"The creation date is impossible: day {day} of year {year}."


def _texts(header: Header) -> Iterator[str]:
    for field, text in (("system identifier", header.system), ("generating software", header.software)):
        if not text.isascii():
            yield f"The {field} {text!r} is not ASCII."
    if not header.padded_with_nulls:
        yield "The system identifier or the generating software has stray bytes after its end."


def _legacy_counts(header: Header) -> Iterator[str]:
    if header.extended_count is None or header.extended_by_return is None:
        return
    pairs = (
        ("point count is", (header.legacy_count,), (header.extended_count,)),
        ("counts by return are", header.legacy_by_return, header.extended_by_return[:5]),
    )
    for what, legacy, extended in pairs:
        if not any(legacy):
            continue
        stated = f"The legacy {what} {_listed(legacy)}"
        if header.point_format in formats.EXTENDED_FORMATS:
            yield f"{stated}, but point format {header.point_format} requires 0."
        elif legacy != extended:
            yield f"{stated}, but the 64-bit {what} {_listed(extended)}."


def _counts(header: Header, seen: Decoded) -> Iterator[str]:
    if seen.count != header.point_count:
        yield f"The header counts {header.point_count:,} points, but the file holds {seen.count:,}."
    stated = header.extended_by_return or header.legacy_by_return
    wrong = [
        f"{count:,} for return {number} where there are {seen.by_return[number]:,}"
        for number, count in enumerate(stated, start=1)
        if count != seen.by_return[number]
    ]
    if wrong:
        more = f" (and {len(wrong) - 2} more)" if len(wrong) > 2 else ""
        yield f"The header counts {', and '.join(wrong[:2])}{more}."


def _bounds(header: Header, seen: Decoded) -> Iterator[str]:
    if seen.mins is None or seen.maxs is None:
        if header.version >= "1.4" and any((*header.mins, *header.maxs)):
            yield "The file holds no points, so its bounds must be 0."
        return
    for end, stated, found in (("minimum", header.mins, seen.mins), ("maximum", header.maxs, seen.maxs)):
        for axis, bound, actual, scale in zip("XYZ", stated, found, header.scales, strict=True):
            # Written so that a NaN is a fault. The ulps keep a miss of exactly one step within the limit.
            if not abs(bound - actual) <= abs(scale) * (1 + 1e-6) + 4 * math.ulp(actual):
                yield f"The header's {end} {axis} is {bound:.12g}, but the points' is {actual:.12g}."


def _listed(numbers: Sequence[int]) -> str:
    return ", ".join(map(str, numbers))
