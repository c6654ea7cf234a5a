"""Compiled loops for the few steps that every point takes many times.

numpy needs a pass over memory for each operation, which makes these several times slower. Each is
tested equal to its numpy form. Import this module where it is used: numba takes a second to start.
Indexes are read as unsigned, which spares the test for a negative one.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
import numpy as np

from .arrays import Floats, Ints, Mask
from .cached_kernels import ForgivingCache

Function = TypeVar("Function", bound=Callable[..., object])
Lattice = tuple[int, int, int, int, int]
"""A grid: its west and south edges and its step in store units, then its rows and columns."""
Divider = tuple[int, int, np.uint64, np.uint64, np.uint64, np.uint64, np.uint64]
Track = tuple[float, float, float, float, float]
"""Distances along and across the track at the points' origin, their rates, and the length of a station."""


def compiled(function: Function) -> Function:
    dispatcher: Any = numba.njit(nogil=True, error_model="numpy")(function)
    with suppress(RuntimeError):  # no folder can take the machine code
        dispatcher._cache = ForgivingCache(function)
    return cast("Function", dispatcher)


@compiled
def divider_of(lattice: Lattice) -> Divider:
    """A product and a shift stand for the division by the step. They are exact below 2³¹."""
    west, south, step, rows, columns = lattice
    shift = 31
    while 1 << (shift - 31) < step:
        shift += 1
    factor, word = ((1 << shift) + step - 1) // step, np.uint64
    return west, south, word(factor), word(shift), word(step), word(rows), word(columns)


@compiled
def cell_of(x: int, y: int, divider: Divider) -> np.uint64:
    """The flat index, or one past the last. An offset west or south of the grid wraps round to a vast one."""
    west, south, factor, shift, step, rows, columns = divider
    east, north = np.uint64(x - west), np.uint64(y - south)
    if east < columns * step and north < rows * step:
        return (north * factor >> shift) * columns + (east * factor >> shift)
    return rows * columns


@compiled
def holds(x: Ints, y: Ints, index: Ints, lattice: Lattice) -> Mask:
    held, divider = np.zeros(lattice[3] * lattice[4] + 1, np.bool_), divider_of(lattice)
    for point in index.view(np.uintp):
        held[cell_of(x[point], y[point], divider)] = True
    return held[:-1]


@compiled
def tally(x: Ints, y: Ints, index: Ints, lattice: Lattice) -> Ints:
    counts, divider = np.zeros(lattice[3] * lattice[4] + 1, np.int64), divider_of(lattice)
    for point in index.view(np.uintp):
        counts[cell_of(x[point], y[point], divider)] += 1
    return counts[:-1]


@compiled
def locate(x: Ints, y: Ints, index: Ints, lattice: Lattice, among: Mask) -> tuple[Ints, Ints]:
    """The members of `index` that lie in the chosen cells, and their cells."""
    chosen, divider = np.append(among, False), divider_of(lattice)
    kept, cells, count = np.empty(len(index), np.intp), np.empty(len(index), np.intp), np.uintp(0)
    for point in index.view(np.uintp):
        cell = cell_of(x[point], y[point], divider)
        kept[count], cells[count] = point, cell
        count += np.uintp(chosen[cell])
    return kept[:count], cells[:count]


@compiled
def compress(index: Ints, chosen: Mask) -> Ints:
    kept, count = np.empty(len(index), np.intp), np.uintp(0)
    for number in range(len(index)):
        kept[count] = index[number]
        count += np.uintp(chosen[number])
    return kept[:count]


@compiled
def moments(
    x: Ints, y: Ints, index: Ints, lattice: Lattice, among: Mask, z: Ints, lowest: float, unit: float
) -> Floats:
    """A row for each cell: the count, and the sums of x, y, z, xx, xy, yy, xz, yz and zz. 0 if not chosen."""
    chosen, divider = np.append(among, False), divider_of(lattice)
    sums = np.zeros((len(among), 10))
    for point in index.view(np.uintp):
        cell = cell_of(x[point], y[point], divider)
        if not chosen[cell]:
            continue
        east, north, up = x[point] * unit, y[point] * unit, (z[point] - lowest) * unit
        sums[cell, 0] += 1
        sums[cell, 1] += east
        sums[cell, 2] += north
        sums[cell, 3] += up
        sums[cell, 4] += east * east
        sums[cell, 5] += east * north
        sums[cell, 6] += north * north
        sums[cell, 7] += east * up
        sums[cell, 8] += north * up
        sums[cell, 9] += up * up
    return sums


@compiled
def planes(sums: Floats) -> Floats:
    """From rows of moments: count, centre x, y and z, gradient east and north, squares and spread."""
    fits = np.empty((8, len(sums)))
    for group, (count, x, y, z, xx, xy, yy, xz, yz, zz) in enumerate(sums):
        x, y, z = x / count, y / count, z / count
        xx, xy, yy = xx / count - x * x, xy / count - x * y, yy / count - y * y
        xz, yz, zz = xz / count - x * z, yz / count - y * z, zz / count - z * z
        determinant = xx * yy - xy * xy
        east, north = (xz * yy - yz * xy) / determinant, (yz * xx - xz * xy) / determinant
        squares = np.maximum(0.0, zz - east * xz - north * yz) * count
        spread = np.sqrt((xx + yy) / 2 - np.sqrt((xx - yy) ** 2 / 4 + xy**2))
        for row, value in enumerate((count, x, y, z, east, north, squares, spread)):
            fits[row, group] = value
    return fits


@compiled
def _on_track(x: float, y: float, track: Track) -> tuple[int, float]:
    """The station, and the distance to the right."""
    along, across, sin, cos, station = track
    return int(np.floor((along + x * sin + y * cos) * (1 / station))), across + x * cos - y * sin


@compiled
def reach(x: Ints, y: Ints, index: Ints, track: Track, first: int, stations: int) -> Floats:
    """A row for each station from `first` on: its points, and how far they reach left and right."""
    rows = np.full((stations, 3), -np.inf)
    rows[:, 0] = 0
    for point in index.view(np.uintp):
        station, across = _on_track(x[point], y[point], track)
        row = min(max(station - first, 0), stations - 1)
        rows[row, 0] += 1
        if -across > rows[row, 1]:
            rows[row, 1] = -across
        if across > rows[row, 2]:
            rows[row, 2] = across
    return rows


@compiled
def _is_between(x: float, y: float, track: Track, first: int, edges: Floats) -> bool:
    station, across = _on_track(x, y, track)
    column = np.uintp(min(max(station - first, 0), edges.shape[1] - 1))
    return (edges[0, column] <= across) & (across <= edges[1, column])


@compiled
def between(x: Ints, y: Ints, index: Ints, track: Track, first: int, edges: Floats) -> Mask:
    """Which points lie between the left and right edge of their station, or else of the nearest."""
    inside = np.empty(len(index), np.bool_)
    for number, point in enumerate(index.view(np.uintp)):
        inside[number] = _is_between(x[point], y[point], track, first, edges)
    return inside


@compiled
def cells_between(x: Floats, y: Floats, track: Track, first: int, edges: Floats) -> Mask:
    """As `between`, for each pair of a row's y and a column's x."""
    inside = np.empty((len(y), len(x)), np.bool_)
    for row in range(len(y)):
        for column in range(len(x)):
            inside[row, column] = _is_between(x[column], y[row], track, first, edges)
    return inside


@compiled
def crowded(hashes: Ints) -> Ints:
    """Where some bits of a uint32 occur more than once: every repeated value, and a few others."""
    bits = 4
    while 1 << bits < 2 * len(hashes) and bits < 30:
        bits += 1
    # A byte has four slots, whose low bits mark a first visit and whose high bits a second.
    slots, shift = np.zeros(1 << bits, np.uint8), np.uintp(32 - bits)
    for value in hashes:
        byte, bit = np.uintp(value) >> shift, 1 << (value & 3)
        slots[byte] |= bit | (slots[byte] & bit) << 4
    found, count = np.empty(len(hashes), np.intp), np.uintp(0)
    for number, value in enumerate(hashes):
        found[count] = number
        count += np.uintp(slots[np.uintp(value) >> shift] >> 4 + (value & 3) & 1)
    return found[:count]
