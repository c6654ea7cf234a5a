"""Buildings and bridges in the ground class: smooth ground with a wall below it on opposite sides.

Blocks give the walls that lines of cells cross, in four directions. They are paired for the whole survey,
so an object may span any number of blocks. A cliff or a retaining wall has no partner, and the walls of a
quarry face each other.
"""

from dataclasses import dataclass, field
from typing import Self

import numpy as np

from ..core.arrays import Array, Ints, Mask
from ..core.surface_columns import SurfaceColumn
from .cells import AXES, STEPS, CellRasters
from .patches import FlaggedPatch, linked, members, outline

LOWEST_WALL = 1.5
SMOOTH_TOP, SMOOTH_FOOT = 0.15, 0.3
"""Metres of roughness."""
STEEPEST_TOP = 1.3
LONGEST_SPAN, WIDEST_DECK = 400.0, 40.0
MIN_DIRECTIONS = 3
"""The corner of a terrace is crossed in two."""
MIN_CELLS = 3
MAX_WALLS = 2_000_000
_WALL = np.dtype(
    [("axis", "i1"), ("far", "?"), ("row", "<i4"), ("column", "<i4"), ("top", "<f4"), ("height", "<f4")]
)
"""`far`: it falls away in the direction of its axis."""


@dataclass
class Walls:
    parts: list[Array] = field(default_factory=list)
    count: int = 0
    """With those that were too many to keep."""

    def __iadd__(self, other: Self) -> Self:
        if self.count <= MAX_WALLS:
            self.parts += other.parts
        self.count += other.count
        return self


def find_walls(cells: CellRasters) -> Walls:
    from . import kernels

    ground, grid = cells.ground, cells.grid
    smooth = ground.fixed & (ground.roughness < SMOOTH_TOP)
    smooth &= ground.east**2 + ground.north**2 < STEEPEST_TOP**2
    feet = np.where(ground.roughness < SMOOTH_FOOT, ground.z, np.nan)
    water = (cells[SurfaceColumn.WATER] > 0) & (ground.points == 0)
    feet[water] = cells.lowest[water]
    heights = kernels.walls(ground, cells.last, feet, smooth, grid.margin, STEPS, grid.side, LOWEST_WALL)
    ways, rows, columns = np.unravel_index(np.flatnonzero(heights > 0), heights.shape)
    found = np.empty(len(ways), _WALL)
    found["far"], found["axis"] = np.divmod(ways, len(AXES))
    found["row"], found["column"] = rows + grid.first[1], columns + grid.first[0]
    found["top"], found["height"] = ground.z[rows, columns], heights[ways, rows, columns]
    return Walls([found] if len(found) else [], len(found))


def raised_objects(walls: Walls, side: float, most: int) -> tuple[list[FlaggedPatch], int]:
    """The `most` largest, with the median height of their walls, and how many more there are."""
    everything = np.concatenate([np.empty(0, _WALL), *walls.parts])
    crossings = [_crossings(everything[everything["axis"] == n], axis, side) for n, axis in enumerate(AXES)]
    keys, votes, heights = (np.concatenate(column) for column in zip(*crossings, strict=True))
    keys, cell = np.unique(keys, return_inverse=True)
    heights = np.bincount(cell, heights) / np.maximum(np.bincount(cell), 1)
    raised = np.bincount(cell, votes) >= MIN_DIRECTIONS
    keys, heights = keys[raised], heights[raised]
    groups = [group for group in members(_touching(keys)) if len(group) >= MIN_CELLS]
    groups.sort(key=len, reverse=True)
    patches = [
        FlaggedPatch(outline(*_unpacked(keys[group]), side), float(np.median(heights[group])))
        for group in groups[:most]
    ]
    return patches, len(groups[most:])


def _crossings(walls: Array, axis: Ints, side: float) -> tuple[Ints, Ints, Array]:
    """The cells between a wall up and the next wall down, with the votes that each gets and the height."""
    rows, columns = walls["row"].astype(np.int64), walls["column"].astype(np.int64)
    line, place = axis[1] * rows - axis[0] * columns, columns if axis[1] else rows
    order = np.lexsort((walls["far"], place, line))
    near, far = order[:-1], order[1:]
    steps = place[far] - place[near]
    length = steps * side * np.hypot(*axis)
    # Two cliffs far apart are no roof, unless their tops are level with each other.
    alike = np.abs(walls["top"][far] - walls["top"][near]) <= np.where(length > WIDEST_DECK, 4.0, 12.0)
    facing = ~walls["far"][near] & walls["far"][far]
    paired = (line[near] == line[far]) & facing & alike & (length <= LONGEST_SPAN)
    near, far, steps, narrow = near[paired], far[paired], steps[paired], length[paired] <= WIDEST_DECK
    deck = np.zeros(len(near), bool)
    deck[narrow] = _parallel(line[near][narrow], place[near][narrow], steps[narrow])
    span = np.repeat(np.arange(len(near)), steps + 1)
    along = np.arange(len(span)) - (np.cumsum(steps + 1) - steps - 1)[span]
    keys = _packed(columns[near][span] + along * axis[1], rows[near][span] + along * axis[0])
    heights = np.minimum(walls["height"][near], walls["height"][far])
    return keys, np.where(deck, MIN_DIRECTIONS, 1)[span], heights[span]


def _parallel(line: Ints, start: Ints, steps: Ints) -> Mask:
    """Which spans lie in a row of four of one length, as across a deck. Those across a corner lengthen."""
    keys = _packed(start, line)
    row, whole = [np.arange(len(keys))], np.ones(len(keys), bool)
    for _ in range(3):
        wanted = keys[row[-1]] + _packed(np.array(0), np.array(1))
        row.append(np.minimum(np.searchsorted(keys, wanted - 2), len(keys) - 1))
        whole &= np.abs(keys[row[-1]] - wanted) <= 2
    spans = np.array(row)
    parallel = np.zeros(len(keys), bool)
    parallel[spans[:, whole & (np.ptp(steps[spans], axis=0) <= 1)]] = True
    return parallel


def _packed(columns: Ints, rows: Ints) -> Ints:
    return (rows << 32) + columns


def _unpacked(keys: Ints) -> tuple[Ints, Ints]:
    rows = (keys + (1 << 31)) >> 32
    return keys - (rows << 32), rows


def _touching(keys: Ints) -> Ints:
    """Groups sorted cells that lie within two steps of each other."""
    first, second = [], []
    for row in range(3):
        for column in range(-2 if row else 1, 3):
            wanted = keys + (row << 32) + column
            at = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
            first.append(np.flatnonzero(keys[at] == wanted))
            second.append(at[first[-1]])
    return linked(len(keys), np.concatenate(first), np.concatenate(second))
