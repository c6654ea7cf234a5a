"""Point records as plain numpy arrays, a block at a time."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from io import BufferedReader
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...specs.errors import UnreadableFileError
from ..zipped import archive_of
from . import formats
from .header import Header
from .laz import LazRecords
from .laz_layout import miscounted
from .opening import COPY_AGAIN, EXPORT_AGAIN, opened, read_at

# Records may be 65,535 bytes long, so a count alone does not bound a block.
_LARGEST_BLOCK = 256 << 20
_PIECE = 1 << 20
_DEGREES_PER_STEP = 0.006
_LARGEST_COORDINATE = 1e15

# Our names for laspy's dimensions, where they differ.
_RENAMED = {
    "scanner_channel": "channel",
    "point_source_id": "source_id",
    "scan_direction_flag": "scan_direction",
    "scan_angle_rank": "scan_angle",
}


@dataclass(frozen=True, eq=False)
class Points:
    """A block of points. Every array is contiguous and the block's own."""

    X: NDArray[np.int32]
    Y: NDArray[np.int32]
    Z: NDArray[np.int32]
    intensity: NDArray[np.uint16]
    return_number: NDArray[np.uint8]
    number_of_returns: NDArray[np.uint8]
    classification: NDArray[np.uint8]
    channel: NDArray[np.uint8]
    source_id: NDArray[np.uint16]
    scan_angle: NDArray[np.float32]  # degrees
    gps_time: NDArray[np.float64] | None  # LAS 1.5 offset time is given as adjusted standard time
    withheld: NDArray[np.bool_]
    overlap: NDArray[np.bool_]
    synthetic: NDArray[np.bool_]
    key_point: NDArray[np.bool_]
    scan_direction: NDArray[np.bool_]
    edge_of_flight_line: NDArray[np.bool_]

    def __len__(self) -> int:
        return len(self.X)


def read_points(
    path: Path, header: Header, chunk_size: int = 2_000_000, parallel: bool = False
) -> Iterator[Points]:
    """Every point, in blocks of at most `chunk_size`.

    Damage inside a LAZ may come to light after some blocks were given: drop what was made of them.
    """
    _require_usable(header)
    with opened(path) as stream:
        source = _records(stream, header, parallel)
        step = max(1, min(chunk_size, header.point_count, _LARGEST_BLOCK // header.record_length))
        buffer = np.empty(step * header.record_length, np.uint8)
        for done in range(0, header.point_count, step):
            block = buffer[: min(step, header.point_count - done) * header.record_length]
            source.fill(block)
            yield _unpack(block, header)


def require_whole(path: Path, header: Header) -> None:
    """Raises what `read_points` would before its first point, as for a file that is cut short."""
    _require_usable(header)
    if not archive_of(path):  # a zipped file would have to be unpacked to find its end
        with opened(path) as stream:
            _records(stream, header, parallel=False)


def _records(stream: BufferedReader, header: Header, parallel: bool) -> "LazRecords | _PlainRecords":
    return LazRecords(stream, header, parallel) if header.compressed else _PlainRecords(stream, header)


def _require_usable(header: Header) -> None:
    needed = formats.RECORD_LENGTHS.get(header.point_format)
    scaling = zip(header.scales, header.offsets, strict=True)
    if needed is None:
        cause = f"Point format {header.point_format} does not exist"
    elif header.record_length < needed:
        cause = f"Records of {header.record_length} bytes are too short for format {header.point_format}"
    elif header.points_start < max(header.header_size, formats.VERSIONS["1.0"].header_size):
        cause = f"The points are said to start at byte {header.points_start}, inside the header"
    elif not all(scale and math.hypot(scale, offset) < _LARGEST_COORDINATE for scale, offset in scaling):
        cause = f"The scales {header.scales} and offsets {header.offsets} give no usable coordinates"
    else:
        return
    raise UnreadableFileError(f"{cause}. {EXPORT_AGAIN}")


class _PlainRecords:
    def __init__(self, stream: BufferedReader, header: Header) -> None:
        followers = (header.waveform_start, header.evlr_start if header.evlr_count else 0)
        end = min([header.file_size, *(start for start in followers if start >= header.points_start)])
        held = max(0, end - header.points_start) // header.record_length
        last = header.points_start + header.point_count * header.record_length
        if held < header.point_count or (held > header.point_count and not _is_padding(stream, last, end)):
            raise miscounted(header, f"{held:,}")
        stream.seek(header.points_start)
        self._stream = stream

    def fill(self, block: NDArray[np.uint8]) -> None:
        if self._stream.readinto(block.data) < len(block):
            raise UnreadableFileError(f"The file became shorter while it was read. {COPY_AGAIN}")


def _is_padding(stream: BufferedReader, start: int, end: int) -> bool:
    """One byte over and over, as tapes and some writers add. Anything else may be uncounted points."""
    filling = read_at(stream, start, 1)
    pieces = (read_at(stream, at, min(_PIECE, end - at)) for at in range(start, end, _PIECE))
    return not any(piece.strip(filling) for piece in pieces)


def _unpack(block: NDArray[np.uint8], header: Header) -> Points:
    columns = dict(_columns(block, header))
    if header.point_format in formats.EXTENDED_FORMATS:
        # Scaled in double precision, so that 5,000 steps are 30° and not a hair above a limit of 30°.
        columns["scan_angle"] = columns["scan_angle"] * _DEGREES_PER_STEP
    else:
        columns["overlap"] = np.zeros(len(columns["X"]), np.bool_)
        columns["channel"] = np.zeros(len(columns["X"]), np.uint8)
    columns["scan_angle"] = columns["scan_angle"].astype(np.float32)
    times = columns.pop("gps_time", None)
    if header.time_shift and times is not None:
        times[times != 0] += header.time_shift
    return Points(gps_time=times, **columns)


def _columns(block: NDArray[np.uint8], header: Header) -> Iterator[tuple[str, NDArray[Any]]]:
    """The fields of `Points` that the format has, by laspy's layout of a record.

    laspy's own accessors would stride through the block once for each flag. Here a byte is copied out once.
    """
    count, stride = len(block) // header.record_length, (header.record_length,)
    position = 0
    for dimension in formats.POINT_FORMATS[header.point_format].dimensions:
        name, bits = _RENAMED.get(dimension.name, dimension.name), dimension.num_bits
        start, shift = divmod(position, 8)
        position += bits
        if name not in Points.__annotations__:
            continue
        if not shift:
            stored = np.ndarray(
                count, dimension.dtype if bits >= 8 else np.uint8, block, start, stride
            ).copy()
        if bits >= 8:
            yield name, stored
        elif bits > 1:
            yield name, (stored >> shift) & (2**bits - 1)
        else:
            yield name, (stored & (1 << shift)).astype(np.bool_)
