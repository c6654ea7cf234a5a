"""Where the chunks of a LAZ file lie.

lazrs allocates whatever a count or a length in the file asks for, and a failed allocation ends the
process. So each of them is held against the size of the file here, before lazrs sees it.
"""

import struct
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from io import BufferedReader
from itertools import accumulate
from typing import NamedTuple

import lazrs

from ...specs.errors import UnreadableFileError, UnsupportedFormatError
from . import formats
from .header import Header
from .opening import COPY_AGAIN, EXPORT_AGAIN, read_at
from .vlrs import matching

MAX_CHUNKS = 1_000_000
# Well above what identical points, the best case, compress to.
_MAX_POINTS_PER_BYTE = 10_000

_SETTINGS = struct.Struct("<H10xI16xH")
_ITEM = struct.Struct("<HHH")
_UNCHUNKED, _CHUNKED = 1, (2, 3)
_NEWEST_ITEM_VERSION = 4
_VARIABLE_SIZES = (0, 0xFFFFFFFF)

# LASzip's item types for each point format, without the extra bytes.
_ITEMS = {
    0: (6,), 1: (6, 7), 2: (6, 8), 3: (6, 7, 8), 4: (6, 7, 9), 5: (6, 7, 8, 9),
    6: (10,), 7: (10, 11), 8: (10, 12), 9: (10, 13), 10: (10, 12, 13),
}  # fmt: skip
_ITEM_SIZES = {6: 20, 7: 8, 8: 6, 9: 29, 10: 30, 11: 6, 12: 8, 13: 29}
_ITEM_LAYERS = {10: 9, 11: 1, 12: 2, 13: 1}
_EXTRA_BYTES, _LAYERED_EXTRA_BYTES = 0, 14


class Chunk(NamedTuple):
    """The byte range and point count of one LAZ chunk."""

    start: int
    length: int
    points: int


@dataclass(frozen=True)
class ChunkLayout:
    """All that is needed to decode a LAZ file chunk by chunk."""

    settings: bytes  # the content of the LASzip record
    chunks: list[Chunk]


def damaged(cause: str) -> UnreadableFileError:
    """Make the error for compressed data that is damaged."""
    return UnreadableFileError(f"The compressed points are damaged: {cause}. {COPY_AGAIN}")


def miscounted(header: Header, held: str) -> UnreadableFileError:
    """Make the error for a file that holds another number of points than its header states."""
    return UnreadableFileError(
        f"The header counts {header.point_count:,} points, but the file holds {held}. {COPY_AGAIN}"
    )


@contextmanager
def decoding() -> Iterator[None]:
    """Turns the failures of lazrs into ours. Its panic is no Exception, and its class cannot be imported."""
    try:
        yield
    except BaseException as error:
        if isinstance(error, lazrs.LazrsError) or type(error).__name__ == "PanicException":
            raise damaged(f"they do not decode to the count in the header ({error})") from error
        raise


def read_layout(stream: BufferedReader, header: Header) -> ChunkLayout:
    """Locate the chunks of a LAZ file, and check their counts against the header."""
    settings, chunk_size = _read_settings(stream, header)
    if header.point_count == 0 and header.file_size <= header.points_start + 8:
        return ChunkLayout(settings, [])
    if chunk_size is None:
        whole = Chunk(header.points_start, header.file_size - header.points_start, header.point_count)
        return ChunkLayout(settings, _credible([whole] if whole.points else []))
    entries = _read_table(stream, header, settings)
    starts = accumulate((length for _, length in entries), initial=header.points_start + 8)
    # Writers close a file with an empty chunk at times. It is too short to hold its first point.
    chunks = [
        Chunk(start, length, points)
        for start, (points, length) in zip(starts, entries, strict=False)
        if length >= header.record_length
    ]
    if header.point_format in formats.EXTENDED_FORMATS:
        chunks = [_counted_from_layers(stream, header, chunk) for chunk in chunks]
    elif chunks and chunk_size not in _VARIABLE_SIZES:
        chunks = _counted_from_header(header, chunks, chunk_size)
    if (held := sum(chunk.points for chunk in chunks)) != header.point_count:
        raise miscounted(header, f"{held:,}")
    return ChunkLayout(settings, _credible(chunks))


def _credible(chunks: list[Chunk]) -> list[Chunk]:
    if any(not 0 < chunk.points <= chunk.length * _MAX_POINTS_PER_BYTE for chunk in chunks):
        raise damaged("a chunk cannot hold the number of points that it is said to")
    return chunks


def _read_settings(stream: BufferedReader, header: Header) -> tuple[bytes, int | None]:
    """The record as lazrs is to read it, and the size of the chunks. The first LASzip wrote none."""
    found = matching(header.records, "laszip encoded", 22204)
    if not found or not _SETTINGS.size <= found[0].length <= 0xFFFF:
        raise damaged("the LASzip record that describes them is missing")
    settings = read_at(stream, found[0].start, found[0].length)
    compressor, chunk_size, item_count = _SETTINGS.unpack_from(settings)
    unchunked = compressor == _UNCHUNKED and header.point_format not in formats.EXTENDED_FORMATS
    if not (unchunked or compressor in _CHUNKED):
        raise _unsupported(f"compressor {compressor}")
    expected = [(item, _ITEM_SIZES[item]) for item in _ITEMS[header.point_format]]
    if extra := _extra_bytes(header):
        layered = header.point_format in formats.EXTENDED_FORMATS
        expected.append((_LAYERED_EXTRA_BYTES if layered else _EXTRA_BYTES, extra))
    items = settings[_SETTINGS.size :][: item_count * _ITEM.size]
    if len(items) != item_count * _ITEM.size or [item[:2] for item in _ITEM.iter_unpack(items)] != expected:
        raise UnreadableFileError(
            f"The LASzip record does not describe points of format {header.point_format} "
            f"and {header.record_length} bytes. {EXPORT_AGAIN}"
        )
    return settings[: _SETTINGS.size] + _as_version_3(items), None if unchunked else chunk_size


def _as_version_3(items: bytes) -> bytes:
    """LASzip 3.5 writes version 4, which lazrs refuses. It differs only in layers that are skipped."""
    described = list(_ITEM.iter_unpack(items))
    if (newest := max(version for _, _, version in described)) > _NEWEST_ITEM_VERSION:
        raise _unsupported(f"item version {newest}")
    return b"".join(_ITEM.pack(kind, size, min(version, 3)) for kind, size, version in described)


def _unsupported(what: str) -> UnsupportedFormatError:
    return UnsupportedFormatError(f"It uses LASzip {what}, which is not read. Unpack it to LAS with LASzip.")


def _extra_bytes(header: Header) -> int:
    return header.record_length - formats.RECORD_LENGTHS[header.point_format]


def _read_table(stream: BufferedReader, header: Header, settings: bytes) -> list[tuple[int, int]]:
    """The points and the bytes of each chunk. The points are 0 where all chunks are of one size."""
    (start,) = struct.unpack("<q", read_at(stream, header.points_start, 8))
    if start == -1:  # a writer that could not seek puts the position last
        (start,) = struct.unpack("<q", read_at(stream, header.file_size - 8, 8))
    room = start - header.points_start - 8
    if room < 0 or start + 8 > header.file_size:
        raise UnreadableFileError(
            f"The file is cut short or unfinished: its {header.file_size:,} bytes hold no chunk table. "
            f"{COPY_AGAIN}"
        )
    (count,) = struct.unpack("<4xI", read_at(stream, start, 8))
    if count > min(room // header.record_length + 1, MAX_CHUNKS):
        raise damaged(f"the chunk table claims {count:,} chunks")
    stream.seek(start)
    with decoding():
        entries: list[tuple[int, int]] = lazrs.read_chunk_table_only(stream, lazrs.LazVlr(settings))
    if (listed := sum(length for _, length in entries)) > room or room - listed >= header.record_length:
        raise damaged(f"the chunk table lists {listed:,} bytes where there are {room:,}")
    return entries


def _counted_from_layers(stream: BufferedReader, header: Header, chunk: Chunk) -> Chunk:
    """In formats 6 to 10 a chunk states its count and the length of each layer after its first point."""
    layers = sum(_ITEM_LAYERS[item] for item in _ITEMS[header.point_format]) + _extra_bytes(header)
    preamble = struct.Struct(f"<{header.record_length}xI{layers}I")
    points, *lengths = preamble.unpack(read_at(stream, chunk.start, preamble.size))
    if preamble.size + sum(lengths) != chunk.length or chunk.points not in (0, points):
        raise damaged(f"the chunk at byte {chunk.start:,} disagrees with the chunk table")
    return chunk._replace(points=points)


def _counted_from_header(header: Header, chunks: list[Chunk], chunk_size: int) -> list[Chunk]:
    """In formats 0 to 5 only the header tells how many points the last chunk holds."""
    before_last = (len(chunks) - 1) * chunk_size
    if header.point_count <= before_last:
        raise miscounted(header, f"more than {before_last:,}")
    if header.point_count > before_last + chunk_size:
        raise miscounted(header, f"at most {before_last + chunk_size:,}")
    return [
        chunk._replace(points=min(chunk_size, header.point_count - index * chunk_size))
        for index, chunk in enumerate(chunks)
    ]
