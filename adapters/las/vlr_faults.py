"""Breaches of the LAS specification in the records before and after the points."""

from collections.abc import Iterator

from . import formats
from .header import Header
from .vlrs import (
    DESCRIPTOR_BYTES,
    EVLR_BYTES,
    EXTRA_BYTES_ID,
    KEYS_ID,
    MAX_RECORDS,
    PROJECTION,
    SPECIFICATION,
    WAVEFORM_DESCRIPTOR_IDS,
    WAVEFORMS_ID,
    WKT_ID,
    matching,
)

_RESERVED = (0, 0xAABB)
"""The second is LAS 1.0's signature, which LASzip itself writes into every version."""


def record_faults(header: Header) -> list[str]:
    """Return a sentence for each breach in the VLRs and EVLRs."""
    return [*_records(header), *_extra_bytes(header), *_crs_records(header), *_waveforms(header)]


def _records(header: Header) -> Iterator[str]:
    for kind, stated, extended in (("VLRs", header.vlr_count, False), ("EVLRs", header.evlr_count, True)):
        found = sum(record.extended == extended for record in header.records)
        if found < stated:
            limit = "were read" if found == MAX_RECORDS else "fit in their part of the file"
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
