"""The public header block, exactly as the file states it."""

import struct
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from ...specs.errors import UnreadableFileError
from ..crs import CrsRecords
from ..zipped import open_bytes
from . import formats
from .opening import COPY_AGAIN
from .vlrs import Vlr, described_extra_bytes, matching, read_crs_records, read_directory, text_of

Triple = tuple[float, float, float]

_SHORTEST = formats.VERSIONS["1.0"].header_size
_LONGEST = formats.VERSIONS["1.5"].header_size
_COMPRESSION_BITS = 0b1100_0000


@dataclass(frozen=True)
class Header:
    """The fields of the public header block, and the directory of VLRs and EVLRs."""

    version: str
    point_format: int
    compressed: bool
    copc: bool
    point_count: int
    scales: Triple
    offsets: Triple
    mins: Triple
    maxs: Triple
    file_source_id: int
    system: str
    software: str
    created: tuple[int, int]  # year, day of the year
    file_size: int
    crs_records: CrsRecords
    global_encoding: int
    header_size: int
    points_start: int
    record_length: int
    legacy_count: int
    legacy_by_return: tuple[int, ...]
    extended_count: int | None  # this and the next are None before LAS 1.4
    extended_by_return: tuple[int, ...] | None
    vlr_count: int
    evlr_count: int
    evlr_start: int
    waveform_start: int
    time_offset: int  # LAS 1.5, in millions of seconds
    time_range: tuple[float, float]  # LAS 1.5: the least and the greatest GPS time, as the file encodes them
    records: tuple[Vlr, ...]
    extra_bytes: int  # as many as its Extra Bytes records describe
    padded_with_nulls: bool  # whether only nulls follow the system's and the software's text

    @property
    def adjusted_time(self) -> bool:
        return bool(self.global_encoding & formats.ADJUSTED_TIME)

    @property
    def time_shift(self) -> float:
        """Seconds from the file's times to adjusted standard time. 0 unless they are LAS 1.5 offset times."""
        offset = self.version == "1.5" and self.global_encoding & formats.OFFSET_TIME
        return (self.time_offset - formats.ADJUSTED_TIME_OFFSET) * 1e6 if offset else 0.0

    @property
    def wkt_flag(self) -> bool:
        return bool(self.global_encoding & formats.WKT)

    @property
    def waveform(self) -> Literal["none", "internal", "external"]:
        if self.point_format not in formats.WAVEFORM_FORMATS:
            return "none"
        if self.global_encoding & formats.INTERNAL_WAVEFORMS or self.waveform_start:
            return "internal"
        return "external" if self.global_encoding & formats.EXTERNAL_WAVEFORMS else "none"


def read_header(path: Path) -> Header:
    """Read a file's header, however wrong its values. Raises UnreadableFileError if it is incomplete."""
    with open_bytes(path) as (stream, file_size):
        fields = _unpack(stream.read(_LONGEST))
        vlr_end = min(fields["points_start"], file_size)
        vlr_start = max(fields["header_size"], _SHORTEST)
        records = read_directory(stream, vlr_start, vlr_end, fields["vlr_count"], extended=False)
        if fields["evlr_start"] >= fields["points_start"]:
            records += read_directory(
                stream, fields["evlr_start"], file_size, fields["evlr_count"], extended=True
            )
        return Header(
            **fields,
            file_size=file_size,
            records=tuple(records),
            extra_bytes=described_extra_bytes(stream, records),
            copc=bool(matching(records, "copc", 1)),
            crs_records=read_crs_records(stream, records, bool(fields["global_encoding"] & formats.WKT)),
        )


def _unpack(raw: bytes) -> dict[str, Any]:
    if not raw:
        raise UnreadableFileError(f"The file is empty. {COPY_AGAIN}")
    if not raw.startswith(b"LASF"):
        raise UnreadableFileError(f"It does not begin with 'LASF', so it is no LAS or LAZ file. {COPY_AGAIN}")
    _require(raw, _SHORTEST)
    source_id, encoding, major, minor, system, software, day, year = struct.unpack_from(
        "<HH16xBB32s32sHH", raw, 4
    )
    size, points_start, vlr_count, format_id, length, count, *by_return = struct.unpack_from(
        "<HIIBHI5I", raw, 94
    )
    numbers = struct.unpack_from("<12d", raw, 131)
    version = f"{major}.{minor}"
    known_size = formats.VERSIONS[version].header_size if version in formats.VERSIONS else _LONGEST
    later = _later_fields(_require(raw, min(size, known_size)))
    return {
        **later,
        "version": version,
        "point_format": format_id & ~_COMPRESSION_BITS,
        "compressed": bool(format_id & _COMPRESSION_BITS),
        "point_count": later["extended_count"] or count,
        "scales": numbers[0:3],
        "offsets": numbers[3:6],
        "maxs": numbers[6::2],
        "mins": numbers[7::2],
        "file_source_id": source_id,
        "system": text_of(system),
        "software": text_of(software),
        "padded_with_nulls": all(b"\0" not in text.rstrip(b"\0") for text in (system, software)),
        "created": (year, day),
        "global_encoding": encoding,
        "header_size": size,
        "points_start": points_start,
        "record_length": length,
        "legacy_count": count,
        "legacy_by_return": tuple(by_return),
        "vlr_count": vlr_count,
    }


def _later_fields(raw: bytes) -> dict[str, Any]:
    """The fields that LAS 1.3, 1.4 and 1.5 added. Those beyond this header's end read as zero."""
    extended = len(raw) >= formats.VERSIONS["1.4"].header_size
    waveform_start, evlr_start, evlr_count, count, *by_return, last, first, time_offset = struct.unpack_from(
        "<QQIQ15QddH", raw.ljust(_LONGEST, b"\0"), _SHORTEST
    )
    return {
        "waveform_start": waveform_start,
        "evlr_start": evlr_start,
        "evlr_count": evlr_count,
        "extended_count": count if extended else None,
        "extended_by_return": tuple(by_return) if extended else None,
        "time_offset": time_offset,
        "time_range": (first, last),
    }


def _require(raw: bytes, size: int) -> bytes:
    if len(raw) < size:
        raise UnreadableFileError(f"The file ends inside its header, after {len(raw)} bytes. {COPY_AGAIN}")
    return raw[:size]
