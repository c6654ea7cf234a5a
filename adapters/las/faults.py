"""Breaches of the ASPRS LAS specification, judged by the version that the file claims."""

import calendar
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from . import formats
from .header import Header, Triple
from .vlr_faults import record_faults

_FIRST_GPS_YEAR = 1980
_SAME_SECONDS = 1e-5


@dataclass(frozen=True)
class DecodedTotals:
    """Counts and ranges of a file's decoded points, to compare with its header."""

    count: int
    by_return: tuple[int, ...]  # 16 counts, indexed by return number
    mins: Triple | None
    maxs: Triple | None
    widest_angle: float = 0.0  # degrees from nadir
    times: tuple[float, float] | None = None  # the least and the greatest that are not 0


def specification_faults(header: Header, seen: DecodedTotals | None) -> list[str]:
    """Return a sentence for each breach. Without `seen`, the header is not compared with the points."""
    faults = [
        *_version(header),
        *_layout(header),
        *record_faults(header),
        *_time_offset(header),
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


def _time_offset(header: Header) -> Iterator[str]:
    if header.version != "1.5":
        return
    flagged = header.global_encoding & formats.OFFSET_TIME
    if flagged and not header.adjusted_time:
        yield "The time offset bit is on without the GPS time type bit."
    if header.time_offset and not (flagged and header.point_count):
        cause = "the file holds no points" if flagged else "the time offset bit is off"
        yield f"The time offset is {header.time_offset}, but {cause}."


def _time_range(header: Header, seen: DecodedTotals) -> Iterator[str]:
    # The two fields are optional, and 0 when unused.
    if header.version != "1.5" or not any(header.time_range):
        return
    found = [time - header.time_shift for time in seen.times] if seen.times else [0.0, 0.0]
    for end, stated, actual in zip(("minimum", "maximum"), header.time_range, found, strict=True):
        if not abs(stated - actual) <= _SAME_SECONDS:
            yield f"The header's {end} GPS time is {stated:.15g}, but the points' is {actual:.15g}."


def _scan_angles(header: Header, seen: DecodedTotals) -> Iterator[str]:
    limit = 180 if header.point_format in formats.EXTENDED_FORMATS else 90
    if seen.widest_angle > limit:
        yield f"Scan angles reach {seen.widest_angle:.6g}°, but format {header.point_format} allows {limit}°."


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


def _counts(header: Header, seen: DecodedTotals) -> Iterator[str]:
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


def _bounds(header: Header, seen: DecodedTotals) -> Iterator[str]:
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
