"""The working copy of decoded points, sorted into bins so that any window of ground reads quickly.

Coordinates are whole tenths of a millimetre in the survey's plane. So every grid is exact, whatever
the scale and offset of the file that a point came from.

A store is its frames, then an index of their bins, then the index's length. A frame is a few bins of one
row, packed by `store_kernels` and, where the disk matters more than the time, compressed with Zstandard.
"""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from io import FileIO
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

import numpy as np
import zstandard
from xxhash import xxh3_64

from ....adapters.las import Points as DecodedPoints
from .arrays import Array, Ints, Mask, run_starts

PER_METRE = 10_000
BIN = 20 * PER_METRE
WITHHELD, SYNTHETIC, OVERLAP, CHANNEL_SHIFT = 1, 2, 4, 3

BINS_IN_SQUARE = 10
FIELDS = {
    "x": np.int32,
    "y": np.int32,
    "z": np.int32,
    "time": np.float64,
    "source_id": np.uint16,
    "intensity": np.uint16,
    "classification": np.uint8,
    "return_number": np.uint8,
    "number_of_returns": np.uint8,
    "flags": np.uint8,
}
"""As they are read. The first four change little from point to point, and are stored as steps."""
_STEPPED = tuple(FIELDS)[:4]
_POINT_BYTES = 8 * len(_STEPPED) + 8
"""At most, before compression."""
POINTS_IN_FRAME = 16_000
INDEX = np.dtype(
    [
        ("offset", "<i8"),
        *((name, "<i4") for name in ("size", "length", "compressed", "column", "row", "count")),
    ]
)
"""For each bin: its frame's place, bytes, points and form; then its own place on the ground, and points."""
_CUT_SHORT = "a working file was cut short while the check ran"
Window = tuple[int, int, int, int]
"""West, south, east and north in store units; the last two are outside."""


def units(metres: float) -> int:
    """Convert metres to the store's whole tenths of a millimetre."""
    return round(metres * PER_METRE)


def bytes_per_point(compressed: bool) -> int:
    """To plan the disk by. Real surveys take 4 to 10 bytes compressed, and 8 to 18 only packed."""
    return 10 if compressed else 18


class Writer:
    """With no stream nothing is kept."""

    def __init__(self, stream: BinaryIO | None, compress: bool = False) -> None:
        self.stream = stream
        self._digest = xxh3_64()
        self._offset = 0
        self._compressor = zstandard.ZstdCompressor(level=1) if compress else None
        self._indexes = [np.empty(0, INDEX)]

    @property
    def checksum(self) -> int:
        return self._digest.intdigest()

    def append(self, points: DecodedPoints, x: Ints, y: Ints, z: Ints) -> None:
        from . import store_kernels

        order, index = _binned(x, y)
        first_bins = _frames(index)
        lengths = np.add.reduceat(index["count"], first_bins, dtype=np.int64)
        starts = np.append(0, lengths.cumsum())
        slots = starts * _POINT_BYTES + np.arange(len(starts)) * len(FIELDS) * store_kernels.HEADER
        packed, ends = np.empty(slots[-1], np.uint8), slots[:-1].copy()
        for name, column in _columns(points, x, y, z).items():
            store_kernels.pack(column, order, starts, name in _STEPPED, packed, ends)
        frames: list[Any] = [packed[slot:end].data for slot, end in zip(slots, ends, strict=False)]
        if self._compressor:
            frames = list(map(self._compressor.compress, frames))
        sizes = np.array([len(frame) for frame in frames])
        bins = np.diff(first_bins, append=len(index))
        index["offset"] = np.repeat(self._offset + sizes.cumsum() - sizes, bins)
        index["size"], index["length"] = np.repeat(sizes, bins), np.repeat(lengths, bins)
        index["compressed"] = bool(self._compressor)
        self._indexes.append(index)
        self._write(b"".join(frames))

    def finish(self) -> Array:
        index = np.concatenate(self._indexes)
        self._write(index.tobytes() + len(index).to_bytes(8))
        return index

    def _write(self, data: bytes) -> None:
        self._offset += len(data)
        self._digest.update(data)
        if self.stream:
            self.stream.write(data)


def checksum(path: Path) -> int | None:
    digest = xxh3_64()
    try:
        with path.open("rb") as stream:
            while data := stream.read(1 << 20):
                digest.update(data)
    except OSError:
        return None
    return digest.intdigest()


def _columns(points: DecodedPoints, x: Ints, y: Ints, z: Ints) -> dict[str, Ints]:
    """In the order of FIELDS."""
    flags = points.withheld.view(np.uint8) * WITHHELD | points.synthetic.view(np.uint8) * SYNTHETIC
    flags |= points.overlap.view(np.uint8) * OVERLAP
    time = np.zeros(len(x)) if points.gps_time is None else points.gps_time
    made = {
        "x": x,
        "y": y,
        "z": z,
        "time": time.view(np.int64),
        "flags": flags | points.channel * (1 << CHANNEL_SHIFT),
    }
    return {name: made[name] if name in made else getattr(points, name) for name in FIELDS}


def _binned(x: Ints, y: Ints) -> tuple[Ints, Array]:
    """The order that sorts points by row and column of bins, and those bins."""
    from . import store_kernels

    # Points come in runs of one bin, so there are far fewer runs to sort than points.
    runs = store_kernels.runs_of_bins(x, y, BIN)
    lengths = np.diff(runs, append=len(x))
    columns, rows = x[runs] // BIN, y[runs] // BIN
    keys = (rows - rows.min()) * (np.ptp(columns) + 1) + columns - columns.min()
    by_bin = np.argsort(keys.astype(np.uint16) if keys.max() < 2**16 else keys, kind="stable")
    runs, lengths, firsts = runs[by_bin], lengths[by_bin], run_starts(keys[by_bin])
    index = np.empty(len(firsts), INDEX)
    index["column"], index["row"] = columns[by_bin[firsts]], rows[by_bin[firsts]]
    index["count"] = np.add.reduceat(lengths, firsts)
    return store_kernels.spelled_out(runs, lengths), index


def _frames(index: Array) -> Ints:
    """The first bin of each. A square's outer bins stand alone, since its neighbours read them as a halo."""
    place = index["column"] % BINS_IN_SQUARE
    part = np.where(
        (place == 0) | (place == BINS_IN_SQUARE - 1), index["column"], index["column"] - place + 1
    )
    batch = index["count"].cumsum() // POINTS_IN_FRAME
    changes = [np.diff(key) != 0 for key in (index["row"], part, batch)]
    return np.flatnonzero(np.append(True, np.any(changes, axis=0)))


def _index(path: Path) -> Array:
    # Another run may put the same points there in the other form, which has another size.
    return _index_of_size(path, path.stat().st_size)


@lru_cache(maxsize=32)
def _index_of_size(path: Path, file_size: int) -> Array:
    with path.open("rb") as stream:
        stream.seek(file_size - 8)
        size = int.from_bytes(stream.read(8)) * INDEX.itemsize
        if size > file_size - 8:
            raise OSError(_CUT_SHORT)
        stream.seek(file_size - 8 - size)
        return np.frombuffer(stream.read(size), INDEX)


def bins_in(path: Path, window: Window) -> Array:
    west, south, east, north = window
    index = _index(path)
    across = (index["column"] >= west // BIN) & (index["column"] <= (east - 1) // BIN)
    return index[across & (index["row"] >= south // BIN) & (index["row"] <= (north - 1) // BIN)]


def _wholly_in(bins: Array, window: Window) -> Mask:
    west, south, east, north = window
    across = (bins["column"] >= -(-west // BIN)) & (bins["column"] < east // BIN)
    return across & (bins["row"] >= -(-south // BIN)) & (bins["row"] < north // BIN)


class Reader:
    """The points of a window, a field at a time, with x and y counted from `origin`.

    Those that lie in `core` come first.
    """

    def __init__(self, paths: Iterable[Path], window: Window, core: Window, origin: tuple[int, int]) -> None:
        from . import store_kernels

        self._origin = dict(zip("xy", origin, strict=True))
        frames = [frame for path in paths for frame in _read_frames(path, window, core)]
        frames.sort(key=lambda frame: not frame.in_core)
        self._packed = np.frombuffer(b"".join(frame.packed for frame in frames), np.uint8)
        self._offsets = np.cumsum([0, *(len(frame.packed) for frame in frames)])
        self._starts = np.cumsum([0, *(frame.length for frame in frames)])
        self._sorted = sum(frame.length for frame in frames if frame.in_core)
        """Points that stay where they are unpacked. The others are picked by their positions."""
        self._positions = {axis: self._unpacked(axis) for axis in "xy"}
        x, y = (self._positions[axis][self._sorted :] for axis in "xy")
        self._picked, in_core = store_kernels.pick(x, y, _from(origin, core), _from(origin, window))
        self.in_core, self.count = self._sorted + in_core, self._sorted + len(self._picked)

    def field(self, name: str) -> Array:
        from . import kernels

        values = self._positions.pop(name) if name in self._positions else self._unpacked(name)
        kernels.gather(values[self._sorted :].copy(), self._picked, values[self._sorted :])
        return values[: self.count]

    def _unpacked(self, name: str) -> Array:
        from . import store_kernels

        values = np.empty(self._starts[-1], FIELDS[name])
        whole_numbers = values.view(np.int64) if name == "time" else values
        frames = self._packed, self._offsets, self._starts
        number, origin = list(FIELDS).index(name), self._origin.get(name, 0)
        store_kernels.unpack(*frames, number, name in _STEPPED, origin, whole_numbers)
        return values


def _from(origin: tuple[int, int], window: Window) -> Window:
    west, south, east, north = window
    return west - origin[0], south - origin[1], east - origin[0], north - origin[1]


class _Frame(NamedTuple):
    packed: bytes
    length: int
    in_core: bool


def _read_frames(path: Path, window: Window, core: Window) -> Iterator[_Frame]:
    if not len(bins := bins_in(path, window)):
        return
    firsts = run_starts(bins["offset"])
    in_core = np.add.reduceat(bins["count"] * _wholly_in(bins, core), firsts)
    decompressor = zstandard.ZstdDecompressor()
    with FileIO(path) as stream:
        for (offset, size, length, compressed, *_), count in zip(
            bins[firsts].tolist(), in_core.tolist(), strict=True
        ):
            stream.seek(offset)
            if len(data := stream.read(size)) < size:
                raise OSError(_CUT_SHORT)
            yield _Frame(decompressor.decompress(data) if compressed else data, length, count == length)
