"""The variable length records before the points (VLRs) and after them (EVLRs)."""

import struct
from collections.abc import Iterable
from dataclasses import dataclass
from io import BufferedReader

from ..crs import CrsRecords, WktRecord
from .opening import read_at

# Real files hold a few hundred records at most, and a CRS takes a few kilobytes.
MAX_RECORDS = 10_000
MAX_WKT_RECORDS = 8
LONGEST_CRS_RECORD = 1 << 16

PROJECTION = "LASF_Projection"
WKT_ID, KEYS_ID, DOUBLES_ID, ASCII_ID = 2112, 34735, 34736, 34737

SPECIFICATION = "LASF_Spec"
EXTRA_BYTES_ID, WAVEFORMS_ID, WAVEFORM_DESCRIPTOR_IDS = 4, 65535, range(100, 355)
DESCRIPTOR_BYTES = 192
_TYPE_BYTES = (1, 1, 2, 2, 4, 4, 8, 8, 4, 8)

_VLR = struct.Struct("<H16sHH32x")
_EVLR = struct.Struct("<H16sHQ32x")
EVLR_BYTES = _EVLR.size


@dataclass(frozen=True)
class Vlr:
    """Where the content of one VLR or EVLR lies in the file."""

    user_id: str
    record_id: int
    start: int
    length: int
    extended: bool
    reserved: int = 0


def text_of(raw: bytes) -> str:
    """The text before the first null. Latin-1 stands in for what is not UTF-8, as it never fails."""
    raw = raw.partition(b"\0")[0]
    try:
        return raw.decode("utf-8-sig").strip()
    except UnicodeDecodeError:
        return raw.decode("latin-1").strip()


def read_directory(stream: BufferedReader, start: int, end: int, count: int, extended: bool) -> list[Vlr]:
    """List the VLRs or EVLRs that fit whole between two positions. They may be fewer than `count`."""
    layout = _EVLR if extended else _VLR
    records: list[Vlr] = []
    while len(records) < min(count, MAX_RECORDS) and start + layout.size <= end:
        reserved, user_id, record_id, length = layout.unpack(read_at(stream, start, layout.size))
        start += layout.size
        if start + length > end:
            break
        records.append(Vlr(text_of(user_id), record_id, start, length, extended, reserved))
        start += length
    return records


def matching(records: Iterable[Vlr], user_id: str, record_id: int) -> list[Vlr]:
    """Select the records with this user id and record id."""
    return [record for record in records if (record.user_id, record.record_id) == (user_id, record_id)]


def described_extra_bytes(stream: BufferedReader, records: list[Vlr]) -> int:
    """Return the bytes per point that the Extra Bytes record describes."""
    total = 0
    for record in matching(records, SPECIFICATION, EXTRA_BYTES_ID)[:1]:
        content = read_at(stream, record.start, min(record.length, LONGEST_CRS_RECORD))
        for start in range(0, len(content) - DESCRIPTOR_BYTES + 1, DESCRIPTOR_BYTES):
            kind, options = content[start + 2 : start + 4]
            # Type 0 gives its length in the options. Types 11 to 30 are the old pairs and triples.
            total += _TYPE_BYTES[(kind - 1) % 10] * ((kind + 9) // 10) if kind else options
    return total


def read_crs_records(stream: BufferedReader, records: list[Vlr], wkt_flag: bool) -> CrsRecords:
    """Read the WKT records and GeoTIFF keys, without interpreting them."""

    def content(record: Vlr) -> bytes:
        return read_at(stream, record.start, min(record.length, LONGEST_CRS_RECORD))

    def geotiff(record_id: int) -> bytes:
        found = matching(records, PROJECTION, record_id)
        return content(found[-1]) if found else b""

    wkts = matching(records, PROJECTION, WKT_ID) + matching(records, "liblas", WKT_ID)
    keys, doubles = geotiff(KEYS_ID), geotiff(DOUBLES_ID)
    return CrsRecords(
        wkts=tuple(
            WktRecord(text_of(content(record)), record.user_id, record.extended)
            for record in wkts[:MAX_WKT_RECORDS]
        ),
        geo_keys=struct.unpack_from(f"<{len(keys) // 2}H", keys),
        geo_doubles=struct.unpack_from(f"<{len(doubles) // 8}d", doubles),
        # Keys point into this text by byte, so it needs one character for each byte.
        geo_ascii=geotiff(ASCII_ID).decode("latin-1").replace("\0", "|"),
        wkt_flag=wkt_flag,
    )
