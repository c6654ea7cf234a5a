"""The working copy of decoded points, sorted into bins so that any window of ground reads quickly.

Coordinates are whole tenths of a millimetre in the survey's plane. So every grid is exact, whatever
the scale and offset of the file that a point came from.
"""

import os
from collections.abc import Iterable
from functools import lru_cache
from io import FileIO
from pathlib import Path
from typing import BinaryIO

import numpy as np
from xxhash import xxh3_64

from ....adapters.las import Points as DecodedPoints
from .arrays import Array, Ints, Mask, run_starts

PER_METRE = 10_000
BIN = 20 * PER_METRE
WITHHELD, SYNTHETIC, CHANNEL_SHIFT = 1, 2, 2

# x and y keep only their low 32 bits (429 km); a window's own origin supplies the rest.
RECORD = np.dtype(
    [
        ("time", "<f8"),
        ("x", "<i4"),
        ("y", "<i4"),
        ("z", "<i4"),
        ("source_id", "<u2"),
        ("intensity", "<u2"),
        ("classification", "u1"),
        ("return_number", "u1"),
        ("number_of_returns", "u1"),
        ("flags", "u1"),
    ]
)
_OFFSETS = {name: int(field[1]) for name, field in (RECORD.fields or {}).items()}
INDEX = np.dtype(
    [("chunk", "<i8"), *((name, "<i4") for name in ("length", "column", "row", "start", "count"))]
)
"""For each bin of each chunk: the points before the chunk and in it, and the bin's place and points."""
Window = tuple[int, int, int, int]
"""West, south, east and north in store units; the last two are outside."""


def units(metres: float) -> int:
    return round(metres * PER_METRE)


class Writer:
    """A store is its chunks, then their index, then the index's length. With no stream nothing is kept.

    A chunk holds one field after another, since most analyses need few of them.
    """

    def __init__(self, stream: BinaryIO | None) -> None:
        self.stream = stream
        self._digest = xxh3_64()
        self._count = 0
        self._indexes = [np.empty(0, INDEX)]

    @property
    def checksum(self) -> int:
        return self._digest.intdigest()

    def append(self, points: DecodedPoints, x: Ints, y: Ints, z: Ints) -> None:
        order, index = _binned(x, y)
        index["chunk"], index["length"] = self._count, len(x)
        self._indexes.append(index)
        self._count += len(x)
        flags = points.withheld.view(np.uint8) * WITHHELD | points.synthetic.view(np.uint8) * SYNTHETIC
        time = np.zeros(len(x)) if points.gps_time is None else points.gps_time
        made = {"x": x, "y": y, "z": z, "time": time, "flags": flags | points.channel * (1 << CHANNEL_SHIFT)}
        for name in _OFFSETS:
            column = made[name] if name in made else getattr(points, name)
            self._write(column.astype(RECORD[name], copy=False).take(order).view(np.uint8).data)

    def finish(self) -> Array:
        index = np.concatenate(self._indexes)
        self._write(memoryview(index.tobytes() + len(index).to_bytes(8)))
        return index

    def _write(self, data: memoryview) -> None:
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


def _binned(x: Ints, y: Ints) -> tuple[Ints, Array]:
    columns, rows = x // BIN, y // BIN
    west, south = int(columns.min()), int(rows.min())
    width = int(columns.max()) - west + 1
    keys = rows * width + columns - (south * width + west)
    keys = keys.astype(np.uint16) if keys.max() < 2**16 else keys
    order = np.argsort(keys, kind="stable")
    starts = run_starts(keys.take(order))
    index = np.empty(len(starts), INDEX)
    index["column"], index["row"] = columns[order[starts]], rows[order[starts]]
    index["start"], index["count"] = starts, np.diff(starts, append=len(x))
    return order, index


@lru_cache(maxsize=32)
def _index(path: Path) -> Array:
    with path.open("rb") as stream:
        stream.seek(-8, os.SEEK_END)
        size = int.from_bytes(stream.read(8)) * INDEX.itemsize
        stream.seek(-8 - size, os.SEEK_END)
        return np.frombuffer(stream.read(size), INDEX)


def bins_in(path: Path, window: Window) -> Array:
    west, south, east, north = window
    index = _index(path)
    across = (index["column"] >= west // BIN) & (index["column"] <= (east - 1) // BIN)
    return index[across & (index["row"] >= south // BIN) & (index["row"] <= (north - 1) // BIN)]


class Reader:
    """The points of a window, a field at a time, with x and y counted from `origin`.

    Those of the bins that lie wholly in `core` come first.
    """

    def __init__(self, paths: Iterable[Path], window: Window, core: Window, origin: tuple[int, int]) -> None:
        self._origin = dict(zip("xy", origin, strict=True))
        found = [(path, bins, _wholly_in(bins, core)) for path in paths if len(bins := bins_in(path, window))]
        self._runs: dict[Path, list[tuple[int, ...]]] = {path: [] for path, _, _ in found}
        """For each run of points: its chunk's place and length, its start and count, and where it goes."""
        self._size = 0
        for path, bins, whole in found:
            self._plan(path, bins[whole])
        self.in_core = self._size
        for path, bins, whole in found:
            self._plan(path, bins[~whole])
        west, south, east, north = (edge - origin[i % 2] for i, edge in enumerate(window))
        self._positions = {axis: self._whole_bins(axis) for axis in "xy"}
        x, y = (self._positions[axis][self.in_core :] for axis in "xy")
        self._in_rim = np.flatnonzero((x >= west) & (x < east) & (y >= south) & (y < north))
        self.count = self.in_core + len(self._in_rim)

    def _plan(self, path: Path, bins: Array) -> None:
        for chunk, length, _, _, start, count in _runs(bins).tolist() if len(bins) else ():
            self._runs[path].append((chunk, length, start, count, self._size))
            self._size += count

    def field(self, name: str) -> Array:
        values = self._positions.pop(name) if name in self._positions else self._whole_bins(name)
        values[self.in_core : self.count] = values[self.in_core :].take(self._in_rim)
        return values[: self.count]

    def _whole_bins(self, name: str) -> Array:
        values = np.empty(self._size, RECORD[name])
        buffer, width, offset, read = values.view(np.uint8).data, values.itemsize, _OFFSETS[name], 0
        for path, runs in self._runs.items():
            with FileIO(path) as stream:
                for chunk, length, start, count, place in runs:
                    stream.seek(chunk * RECORD.itemsize + length * offset + start * width)
                    read += stream.readinto(buffer[place * width : (place + count) * width])
        if read != values.nbytes:
            raise OSError("a working file was cut short while the check ran")
        if name in self._origin:
            values -= np.int64(self._origin[name]).astype(np.int32)  # wraps, as the stored bits did
        return values


def _wholly_in(bins: Array, window: Window) -> Mask:
    west, south, east, north = window
    across = (bins["column"] >= -(-west // BIN)) & (bins["column"] < east // BIN)
    return across & (bins["row"] >= -(-south // BIN)) & (bins["row"] < north // BIN)


def _runs(bins: Array) -> Array:
    """Joins the bins that follow each other in the file."""
    first = bins["chunk"] + bins["start"]
    follows = (first[1:] == first[:-1] + bins["count"][:-1]) & (bins["start"][1:] > 0)
    starts = np.flatnonzero(np.concatenate([[True], ~follows]))
    runs = bins[starts]
    runs["count"] = np.add.reduceat(bins["count"], starts)
    return runs
