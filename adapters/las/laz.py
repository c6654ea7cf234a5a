"""Decompressing LAZ. Each chunk is decoded from its own bytes, so none can run into the next unnoticed."""

import struct
from collections import deque
from io import BufferedReader, BytesIO
from typing import Any

import lazrs
import numpy as np
from numpy.typing import NDArray

from .header import Header
from .laz_layout import Chunk, damaged, decoding, read_layout
from .opening import read_at

# Colour, waveform, user data and extra byte layers are skipped. The layout has shown that they are all there.
_LAYERS = (
    lazrs.SELECTIVE_DECOMPRESS_XY_RETURNS_CHANNEL
    | lazrs.SELECTIVE_DECOMPRESS_Z
    | lazrs.SELECTIVE_DECOMPRESS_CLASSIFICATION
    | lazrs.SELECTIVE_DECOMPRESS_FLAGS
    | lazrs.SELECTIVE_DECOMPRESS_INTENSITY
    | lazrs.SELECTIVE_DECOMPRESS_SCAN_ANGLE
    | lazrs.SELECTIVE_DECOMPRESS_POINT_SOURCE_ID
    | lazrs.SELECTIVE_DECOMPRESS_GPS_TIME
)


class LazRecords:
    """The point records of a LAZ file, in order."""

    def __init__(self, stream: BufferedReader, header: Header, parallel: bool) -> None:
        layout = read_layout(stream, header)
        self._stream = stream
        self._record_length = header.record_length
        self._parallel = parallel
        self._settings = layout.settings
        self._waiting = deque(layout.chunks)
        self._decoder: Any = None
        self._left_in_chunk = 0

    def fill(self, block: NDArray[np.uint8]) -> None:
        with decoding():
            while len(block):
                batch = self._whole_chunks(len(block) // self._record_length)
                block = block[self._decode_batch(batch, block) if batch else self._decode_next(block) :]

    def _whole_chunks(self, room: int) -> list[Chunk]:
        """The next chunks to decode side by side. The last is left out, to be searched for surplus points."""
        batch: list[Chunk] = []
        if self._parallel and not self._left_in_chunk:
            while len(self._waiting) > 1 and self._waiting[0].points <= room:
                batch.append(self._waiting.popleft())
                room -= batch[-1].points
        return batch

    def _decode_batch(self, batch: list[Chunk], block: NDArray[np.uint8]) -> int:
        size = sum(chunk.points for chunk in batch) * self._record_length
        lazrs.decompress_points_with_chunk_table(
            b"".join(read_at(self._stream, chunk.start, chunk.length) for chunk in batch),
            self._settings,
            block[:size],
            [(chunk.points, chunk.length) for chunk in batch],
            lazrs.DecompressionSelection(_LAYERS),
        )
        return size

    def _decode_next(self, block: NDArray[np.uint8]) -> int:
        if not self._left_in_chunk:
            self._open(self._waiting.popleft())
        size = min(len(block), self._left_in_chunk * self._record_length)
        self._decoder.decompress_many(block[:size])
        self._left_in_chunk -= size // self._record_length
        if not self._left_in_chunk and self._has_bytes_left():
            raise damaged("a chunk holds more than the header counts")
        return size

    def _open(self, chunk: Chunk) -> None:
        # Declared as one stream without chunks (compressor 1), for which lazrs looks for no table.
        settings = bytearray(self._settings)
        struct.pack_into("<H", settings, 0, 1)
        struct.pack_into("<I", settings, 12, 1)
        source = BytesIO(read_at(self._stream, chunk.start, chunk.length))
        selection = lazrs.DecompressionSelection(_LAYERS)
        self._decoder = lazrs.LasZipDecompressor(source, bytes(settings), selection)
        self._left_in_chunk = chunk.points

    def _has_bytes_left(self) -> bool:
        """The last point of a sound chunk uses up its last byte."""
        try:
            self._decoder.read_raw_bytes_into(bytearray(1))
        except lazrs.LazrsError:
            return False
        return True
