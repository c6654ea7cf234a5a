"""The working copy of decoded points, sorted into bins so that any window of ground reads quickly.

Coordinates are whole tenths of a millimetre in the survey's plane. So every grid is exact, whatever
the scale and offset of the file that a point came from.
"""

import os
import zlib
from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path
from typing import BinaryIO

import numpy as np

from ....adapters.las import Points as DecodedPoints
from .arrays import Array, Ints, run_starts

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
INDEX = np.dtype([("column", "<i4"), ("row", "<i4"), ("start", "<i8"), ("count", "<i4")])
Window = tuple[int, int, int, int]
"""West, south, east and north in store units; the last two are outside."""


def units(metres: float) -> int:
    return round(metres * PER_METRE)


class Writer:
    """A store is its records, then their index, then the index's length. With no stream nothing is kept."""

    def __init__(self, stream: BinaryIO | None) -> None:
        self.stream = stream
        self.checksum = 0
        self._count = 0
        self._indexes = [np.empty(0, INDEX)]

    def append(self, points: DecodedPoints, x: Ints, y: Ints, z: Ints) -> None:
        records, index = _binned(points, x, y, z)
        index["start"] += self._count
        self._indexes.append(index)
        self._count += len(records)
        self._write(records.view(np.uint8).data)

    def finish(self) -> Array:
        index = np.concatenate(self._indexes)
        self._write(memoryview(index.tobytes() + len(index).to_bytes(8)))
        return index

    def _write(self, data: memoryview) -> None:
        self.checksum = zlib.crc32(data, self.checksum)
        if self.stream:
            self.stream.write(data)


def checksum(path: Path) -> int | None:
    value = 0
    try:
        with path.open("rb") as stream:
            while data := stream.read(1 << 20):
                value = zlib.crc32(data, value)
    except OSError:
        return None
    return value


def _binned(points: DecodedPoints, x: Ints, y: Ints, z: Ints) -> tuple[Array, Array]:
    columns, rows = x // BIN, y // BIN
    keys = (rows - rows.min()) * (int(np.ptp(columns)) + 1) + (columns - columns.min())
    order = np.argsort(keys.astype(np.uint16) if keys.max() < 2**16 else keys, kind="stable")
    records = np.empty(len(x), RECORD)
    records["x"], records["y"], records["z"] = x, y, z
    records["time"] = 0 if points.gps_time is None else points.gps_time
    for name in ("source_id", "intensity", "classification", "return_number", "number_of_returns"):
        records[name] = getattr(points, name)
    flags = points.withheld * np.uint8(WITHHELD) | points.synthetic * np.uint8(SYNTHETIC)
    records["flags"] = flags | points.channel << CHANNEL_SHIFT

    starts = run_starts(keys[order])
    index = np.empty(len(starts), INDEX)
    index["column"], index["row"] = columns[order[starts]], rows[order[starts]]
    index["start"] = starts
    index["count"] = np.diff(starts, append=len(x))
    return records.view(f"V{RECORD.itemsize}").take(order), index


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


def read(paths: Iterable[Path], window: Window) -> Array:
    """The records of every bin that the window touches."""
    wanted = [(path, bins) for path in paths if len(bins := bins_in(path, window))]
    records = np.empty(sum(int(bins["count"].sum()) for _, bins in wanted), RECORD)
    buffer, position = records.view(np.uint8).data, 0
    for path, bins in wanted:
        starts = bins["start"] * RECORD.itemsize
        ends = starts + bins["count"].astype(np.int64) * RECORD.itemsize
        breaks = np.flatnonzero(starts[1:] != ends[:-1])
        with path.open("rb") as stream:
            for start, end in zip(starts[np.r_[0, breaks + 1]], ends[np.r_[breaks, -1]], strict=True):
                stream.seek(start)
                position += stream.readinto(buffer[position : position + end - start])
    if position != records.nbytes:
        raise OSError("a working file was cut short while the check ran")
    return records
