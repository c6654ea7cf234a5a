"""TerraScan's binary trajectory: a header, then records that begin with seven doubles."""

import struct
from collections.abc import Iterator
from io import BufferedReader
from pathlib import Path

import numpy as np

from ...specs.errors import InputError, UnsupportedFormatError
from ..tables import Heading
from .model import CHUNK_RECORDS, ROLES, Floats, Records

TERRASCAN_SIGNATURE = b"TSCANTRJ"
_HEADER = struct.Struct("<8x4i")
_VERSION = 20010715
_FIELDS = ("Time", "Easting", "Northing", "Elevation", "Heading", "Roll", "Pitch")
_COLUMNS = dict(zip(ROLES, (0, 1, 2, 3, 5, 4), strict=True))
_LONGEST_RECORD = 256


def open_terrascan(stream: BufferedReader, head: bytes, path: Path) -> Records:
    """Check a TerraScan header in the first bytes `head`, and return the records as a stream."""
    version, header_bytes, _, record_bytes = _HEADER.unpack_from(head.ljust(_HEADER.size, b"\0"))
    if version != _VERSION:
        raise UnsupportedFormatError(
            f"{path.name} is of a TerraScan version that is not read. Export it as text."
        )
    if header_bytes < _HEADER.size or not 8 * len(_FIELDS) <= record_bytes <= _LONGEST_RECORD:
        raise InputError(f"{path.name} has a damaged header. Copy or export it again.")
    stream.seek(header_bytes)
    headings = {role: Heading(column, f"{_FIELDS[column]} (deg)", None) for role, column in _COLUMNS.items()}
    return Records(_FIELDS, headings, _chunks(stream, record_bytes), heights_like_points=True)


def _chunks(stream: BufferedReader, record_bytes: int) -> Iterator[Floats]:
    while count := len(data := stream.read(CHUNK_RECORDS * record_bytes)) // record_bytes:
        records: Floats = np.ndarray((count, len(_FIELDS)), "<f8", data, strides=(record_bytes, 8))
        yield records[:, list(_COLUMNS.values())]
