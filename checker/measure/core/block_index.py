"""Which squares of ground a survey has, and which files reach each."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import product
from pathlib import Path

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from .blocks import FARTHEST_LOOK
from .scanning import SQUARE, FileScan
from .store import PER_METRE

Key = tuple[int, int]
MAX_POINTS = 2_000_000
"""In a block. Denser surveys cut each square into several blocks, which keeps a worker's memory level."""
_STRIPE = 25
"""Squares. The survey is swept in stripes, so that only a few files are needed at any time."""


class BlockIndex:
    """The squares of ground that hold points, and the files that reach each."""

    def __init__(self, files: Sequence[FileScan]) -> None:
        self.counts: Counter[Key] = Counter()
        self._stores = [file.store_path for file in files]
        self._files: dict[Key, list[int]] = defaultdict(list)
        for number, file in enumerate(files):
            self.counts.update(file.squares)
            for key in file.squares:
                self._files[key].append(number)
        fullest = max(self.counts.values(), default=0)
        self.cuts = next((cuts for cuts in (1, 2, 5) if fullest <= MAX_POINTS * cuts**2), 10)
        # An empty neighbour owns the cells, and the voids, that start just outside the data.
        around = {near for key in self.counts for near in _around(key, 1)}
        self.keys = sorted(around, key=lambda key: (key[0] // _STRIPE, key[1], key[0]))

    @cached_property
    def visited(self) -> BaseGeometry:
        """The ground that analyses see. Beyond it there are no points."""
        west, south = np.array(self.keys, float).reshape(-1, 2).T * (side := SQUARE / PER_METRE)
        return shapely.coverage_union_all(shapely.box(west, south, west + side, south + side)).simplify(0)

    def filled_near(self, key: Key, halo: float) -> list[Key]:
        """The squares with points that a square and its halo reach."""
        return [near for near in _around(key, math.ceil(halo * PER_METRE / SQUARE)) if near in self.counts]

    def stores_near(self, key: Key, halo: float) -> tuple[Path, ...]:
        reach = math.ceil(max(halo, FARTHEST_LOOK) * PER_METRE / SQUARE)
        numbers = sorted({number for near in _around(key, reach) for number in self._files.get(near, ())})
        return tuple(filter(None, (self._stores[number] for number in numbers)))


def _around(key: Key, reach: int) -> Iterator[Key]:
    return product(range(key[0] - reach, key[0] + reach + 1), range(key[1] - reach, key[1] + reach + 1))
