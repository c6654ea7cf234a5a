"""Compiled loops for the few steps that every point takes many times.

numpy needs a pass over memory for each operation, which makes these several times slower. Each is
tested equal to its numpy form. Import this module where it is used: numba takes a second to start.
Indexes are uint32: half the memory to read, and no test for a negative one.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
import numpy as np

from .arrays import Array, Floats, Ints, Mask
from .cached_kernels import ForgivingCache
from .store import CHANNEL_SHIFT

Function = TypeVar("Function", bound=Callable[..., object])
Lattice = tuple[int, int, int, int, int]
"""A grid: its west and south edges and its step in store units, then its rows and columns."""
Divider = tuple[int, int, np.uint64, np.uint64, np.uint64, np.uint64, np.uint64]
Track = tuple[float, float, float, float, float]
"""Distances along and across the track at the points' origin, their rates, and the length of a station."""


def compiled(function: Function) -> Function:
    # No loop is passed as a value, which spares compiling a wrapper for that.
    options: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    dispatcher: Any = numba.njit(**options)(function)
    with suppress(RuntimeError):  # no folder can take the machine code
        dispatcher._cache = ForgivingCache(function)
    return cast("Function", dispatcher)


def inlined(function: Function) -> Function:
    """For a step of a hot loop that takes arrays: a call would count references to each."""
    return cast("Function", numba.njit(inline="always", error_model="numpy")(function))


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
    for point in index:
        held[cell_of(x[point], y[point], divider)] = True
    return held[:-1]


@compiled
def holds_within(x: Ints, y: Ints, index: Ints, lattice: Lattice, radius: int, reach: int) -> Mask:
    """The cells with a point within `radius` of their centre. It may lie `reach` cells away."""
    west, south, step, rows, columns = lattice
    _, _, factor, shift, _, _, _ = divider_of(lattice)
    held = np.zeros((rows + 2 * reach, columns + 2 * reach), np.bool_)
    for point in index:
        east, north = np.uint64(x[point] - west), np.uint64(y[point] - south)
        if east >= np.uint64(columns * step) or north >= np.uint64(rows * step):
            continue
        column, row = np.int64(east * factor >> shift), np.int64(north * factor >> shift)
        for up in range(2 * reach + 1):
            dy = np.int64(north) - (row + up - reach) * step - step // 2
            for across in range(2 * reach + 1):
                dx = np.int64(east) - (column + across - reach) * step - step // 2
                held[np.uint32(row + up), np.uint32(column + across)] |= dx * dx + dy * dy <= radius * radius
    return held[reach : reach + rows, reach : reach + columns].copy().ravel()


@compiled
def tally(x: Ints, y: Ints, index: Ints, lattice: Lattice) -> Ints:
    counts, divider = np.zeros(lattice[3] * lattice[4] + 1, np.int64), divider_of(lattice)
    for point in index:
        counts[cell_of(x[point], y[point], divider)] += 1
    return counts[:-1]


@compiled
def totals(x: Ints, y: Ints, index: Ints, lattice: Lattice, values: Ints) -> tuple[Ints, Ints]:
    """The points in each cell, and the sum of their values in a column of whole numbers."""
    sums, divider = np.zeros((lattice[3] * lattice[4] + 1, 2), np.int64), divider_of(lattice)
    for point in index:
        cell = cell_of(x[point], y[point], divider)
        sums[cell, 0] += 1
        sums[cell, 1] += values[point]
    return sums[:-1, 0], sums[:-1, 1]


@compiled
def locate(x: Ints, y: Ints, index: Ints, lattice: Lattice, among: Mask) -> tuple[Ints, Ints]:
    """The members of `index` that lie in the chosen cells, and their cells."""
    chosen, divider = np.append(among, False), divider_of(lattice)
    kept, cells, count = np.empty_like(index), np.empty(len(index), np.intp), np.uintp(0)
    for point in index:
        cell = cell_of(x[point], y[point], divider)
        kept[count], cells[count] = point, cell
        count += np.uintp(chosen[cell])
    return kept[:count], cells[:count]


@compiled
def compress(index: Ints, chosen: Mask) -> Ints:
    kept, count = np.empty_like(index), np.uintp(0)
    for number in range(len(index)):
        kept[count] = index[number]
        count += np.uintp(chosen[number])
    return kept[:count]


@compiled
def among(index: Ints, chosen: Mask) -> Ints:
    """`index[chosen[index]]`."""
    kept, count = np.empty_like(index), np.uintp(0)
    for point in index:
        kept[count] = point
        count += np.uintp(chosen[point])
    return kept[:count]


@compiled
def gather(column: Array, index: Ints, values: Array) -> None:
    """`values[:] = column[index]`. numpy would first copy the index to 64 bits."""
    for number in range(len(index)):
        values[number] = column[index[number]]


@compiled
def split(index: Ints, groups: Ints, count: int) -> tuple[Ints, Ints]:
    """`index` in the stable order of `groups[index]`, and where each group starts."""
    starts = np.zeros(count + 1, np.uint32)
    # Points come in long runs of one group, so the counter of the run is kept in a register.
    group, length = np.uintp(0), 0
    for point in index:
        if groups[point] != group:
            starts[group + np.uintp(1)] += length
            group, length = np.uintp(groups[point]), 0
        length += 1
    starts[group + np.uintp(1)] += length
    starts = np.cumsum(starts).astype(np.uint32)
    ordered, places = np.empty_like(index), starts.copy()
    place = np.uintp(places[group])
    for point in index:
        if groups[point] != group:
            places[group] = place
            group = np.uintp(groups[point])
            place = np.uintp(places[group])
        ordered[place] = point
        place += np.uintp(1)
    return ordered, starts


@compiled
def look_up(x: Array, y: Array, corner: tuple[float, float], scale: tuple[float, float], table: Ints) -> Ints:
    """The entry of a square table at each spot. A spot beyond it takes the nearest."""
    found, last = np.empty(len(x), np.uint8), len(table) - 1.0
    for number in range(len(x)):
        column = min(max(0.0, (x[number] - corner[0]) * scale[0]), last)
        row = min(max(0.0, (y[number] - corner[1]) * scale[1]), last)
        found[number] = table[np.uint32(row), np.uint32(column)]
    return found


@compiled
def planes(sums: Floats) -> Floats:
    """From rows of moments: count, centre x, y and z, gradient east and north, squares and spread."""
    fits = np.empty((8, len(sums)))
    for group in range(len(sums)):
        count = sums[group, 0]
        x, y, z = sums[group, 1] / count, sums[group, 2] / count, sums[group, 3] / count
        xx, xy = sums[group, 4] / count - x * x, sums[group, 5] / count - x * y
        yy, xz = sums[group, 6] / count - y * y, sums[group, 7] / count - x * z
        yz, zz = sums[group, 8] / count - y * z, sums[group, 9] / count - z * z
        determinant = xx * yy - xy * xy
        east, north = (xz * yy - yz * xy) / determinant, (yz * xx - xz * xy) / determinant
        squares = np.maximum(0.0, zz - east * xz - north * yz) * count
        spread = np.sqrt((xx + yy) / 2 - np.sqrt((xx - yy) ** 2 / 4 + xy**2))
        fits[0, group], fits[1, group], fits[2, group], fits[3, group] = count, x, y, z
        fits[4, group], fits[5, group], fits[6, group], fits[7, group] = east, north, squares, spread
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
    for point in index:
        station, across = _on_track(x[point], y[point], track)
        row = min(max(station - first, 0), stations - 1)
        rows[row, 0] += 1
        if -across > rows[row, 1]:
            rows[row, 1] = -across
        if across > rows[row, 2]:
            rows[row, 2] = across
    return rows


@inlined
def _is_between(x: float, y: float, track: Track, first: int, edges: Floats) -> bool:
    station, across = _on_track(x, y, track)
    column = np.uintp(min(max(station - first, 0), edges.shape[1] - 1))
    return (edges[0, column] <= across) & (across <= edges[1, column])


@compiled
def between(x: Ints, y: Ints, index: Ints, track: Track, first: int, edges: Floats) -> Mask:
    """Which points lie between the left and right edge of their station, or else of the nearest."""
    inside = np.empty(len(index), np.bool_)
    for number, point in enumerate(index):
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


@compiled
def position_hashes(x: Ints, y: Ints, z: Ints) -> Ints:
    hashes = np.empty(len(x), np.uint32)
    for point in range(len(x)):
        hashes[point] = x[point] * 0x9E3779B1 + y[point] * 0x85EBCA77 + z[point] * 0xC2B2AE3D
    return hashes


@compiled
def pulse_keys(index: Ints, time_bits: Ints, source_ids: Ints, flags: Ints) -> Ints:
    keys = np.empty(len(index), np.uint64)
    for number, point in enumerate(index):
        source = np.uint64(source_ids[point] << 2 | flags[point] >> CHANNEL_SHIFT)
        keys[number] = time_bits[point] * np.uint64(0xFF51AFD7ED558CCD) + source * np.uint64(
            0xC4CEB9FE1A85EC53
        )
    return keys
