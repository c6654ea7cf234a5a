"""Packs the fields of a frame so that they compress well, and unpacks them.

A field is a header, then the lowest byte of every point, then the next, for as many bytes as any needs.
Each point has its step from the one before, or else the bits in which it differs from the first.
"""

import numpy as np

from .arrays import Array, Ints
from .kernels import compiled, inlined
from .store import Window

HEADER = 10
"""Bytes: eight of the first value, then the number of bytes for each point, then the steps' common factor."""
_FIFTH = pow(5, -1, 2**64) - 2**64


@compiled
def runs_of_bins(x: Ints, y: Ints, side: int) -> Ints:
    """Where a point lies in another bin than the one before."""
    starts, count = np.empty(len(x), np.intp), 0
    west, south = x[0] + side, y[0] + side
    for point in range(len(x)):
        if np.uint64(x[point] - west) >= np.uint64(side) or np.uint64(y[point] - south) >= np.uint64(side):
            west, south = x[point] // side * side, y[point] // side * side
            starts[count] = point
            count += 1
    return starts[:count]


@compiled
def spelled_out(starts: Ints, lengths: Ints) -> Ints:
    """Every index of some runs."""
    indexes, at = np.empty(lengths.sum(), np.uint32), np.uintp(0)
    for run in range(len(starts)):
        for index in range(starts[run], starts[run] + lengths[run]):
            indexes[at] = index
            at += np.uintp(1)
    return indexes


@compiled
def _divide(steps: Ints) -> int:
    """By 100 or 10, which a file in centimetres or millimetres allows."""
    factor = 1
    for _ in range(2):
        if steps[len(steps) // 2] % 10 or steps[-1] % 10:
            break
        # A product stands for the division. It is vast wherever there would be a remainder.
        inexact = 0
        for point in range(len(steps)):
            inexact |= steps[point] & 1 | ((steps[point] >> 1) * _FIFTH + (1 << 40)) >> 41
        if inexact:
            break
        for point in range(len(steps)):
            steps[point] = (steps[point] >> 1) * _FIFTH
        factor *= 10
    return factor


@compiled
def _move_signs(steps: Ints) -> None:
    """To the lowest bit, so that a small step back needs as few bytes as one forward."""
    for number in range(len(steps)):
        steps[number] = steps[number] << 1 ^ steps[number] >> 63


@compiled
def pack(values: Ints, order: Ints, starts: Ints, stepped: bool, packed: Array, ends: Ints) -> None:
    """Adds a field to each frame at its end, which moves on. A frame's points are a run of `order`."""
    longest = 0
    for frame in range(len(ends)):
        longest = max(longest, starts[frame + 1] - starts[frame])
    scratch = np.empty(longest, np.int64)
    for frame in range(len(ends)):
        points = order[starts[frame] : starts[frame + 1]]
        codes, first, factor = scratch[: len(points)], np.int64(values[points[0]]), 1
        if stepped:
            before = first
            for number in range(len(points)):
                value = np.int64(values[points[number]])
                codes[number], before = value - before, value
            factor = _divide(codes)
            _move_signs(codes)
        else:
            for number in range(len(points)):
                codes[number] = values[points[number]] ^ first
        ends[frame] += _write(packed[ends[frame] :], first, factor, codes)


@compiled
def _write(field: Array, first: np.int64, factor: int, codes: Ints) -> int:
    """Gives the number of bytes."""
    bits, width = 0, 0
    for number in range(len(codes)):
        bits |= codes[number]
    while width < 8 and bits >> 8 * width:
        width += 1
    for byte in range(8):
        field[byte] = first >> 8 * byte
    field[8], field[9] = width, factor
    for byte in range(width):
        plane = field[HEADER + byte * len(codes) :]
        for number in range(len(codes)):
            plane[number] = codes[number] >> 8 * byte
    return HEADER + width * len(codes)


@compiled
def unpack(
    packed: Array, offsets: Ints, starts: Ints, field: int, stepped: bool, origin: int, values: Ints
) -> None:
    """Fills `values` with one field of every frame, less `origin`."""
    for frame in range(len(starts) - 1):
        own, at = values[starts[frame] : starts[frame + 1]], offsets[frame]
        for _ in range(field):
            at += HEADER + packed[at + 8] * len(own)
        first = np.int64(0)
        for byte in range(8):
            first |= np.int64(packed[at + byte]) << 8 * byte
        for number in range(len(own)):
            own[number] = 0 if stepped else first
        # A step may need one bit more than its field has, and the sum wraps round to the right value.
        width, factor = packed[at + 8], np.int64(packed[at + 9])
        for byte in range(stepped, width):
            plane = packed[at + HEADER + byte * len(own) :]
            shift = 8 * byte - stepped
            for number in range(len(own)):
                own[number] ^= np.int64(plane[number]) << shift
        if stepped:
            _add_up(own, packed[at + HEADER :], width, first - origin, factor)


@inlined
def _add_up(values: Ints, lowest: Array, width: int, value: np.int64, factor: np.int64) -> None:
    """`values` hold the upper bytes of each step. The lowest byte has its last seven bits, and its sign."""
    if not width:
        for number in range(len(values)):
            values[number] = value
        return
    for number in range(len(values)):
        low = np.int64(lowest[number])
        value += ((values[number] | low >> 1) ^ -(low & 1)) * factor
        values[number] = value


@compiled
def pick(x: Ints, y: Ints, core: Window, window: Window) -> tuple[Ints, int]:
    """The points in `core`, then the others in `window`; and how many the first are."""
    inner, outer = np.empty(len(x), np.uint32), np.empty(len(x), np.uint32)
    inside, around = np.uintp(0), np.uintp(0)
    for point in range(len(x)):
        east, north = x[point], y[point]
        in_core = (east >= core[0]) & (north >= core[1]) & (east < core[2]) & (north < core[3])
        in_window = (east >= window[0]) & (north >= window[1]) & (east < window[2]) & (north < window[3])
        inner[inside], outer[around] = point, point
        inside += np.uintp(in_core)
        around += np.uintp(in_window & (not in_core))
    return np.concatenate((inner[:inside], outer[:around])), int(inside)
