"""Which blocks a survey has, and the task that runs analyses on some of them."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from .blocks import Analysis, Block
from .merging import merged
from .passes import Swaths
from .scanning import SQUARE, FileScan
from .store import PER_METRE

Key = tuple[int, int]
MOST_POINTS = 2_500_000
"""In a block. Denser surveys get smaller blocks, which keeps a worker's memory level."""
POINTS_IN_JOB = 1_500_000
SQUARES_IN_JOB = 100


@dataclass(frozen=True)
class BlockJob:
    analyses: tuple[Analysis[Any], ...]
    squares: tuple[tuple[Key, tuple[Path, ...]], ...]
    """Each square, with the stores that reach it or its neighbours."""
    cuts: int
    swaths: Swaths


@dataclass(frozen=True)
class Failure:
    """Stands for the result of an analysis that broke."""

    message: str


class Layout:
    def __init__(self, files: Sequence[FileScan]) -> None:
        self.counts: Counter[Key] = Counter()
        self._stores: dict[Key, list[Path]] = defaultdict(list)
        for file in files:
            self.counts.update(file.squares)
            for key in file.squares:
                self._stores[key] += filter(None, [file.store_path])
        fullest = max(self.counts.values(), default=0)
        self.cuts = next((cuts for cuts in (1, 2, 5) if fullest <= MOST_POINTS * cuts**2), 10)
        # An empty neighbour owns the cells, and the voids, that start just outside the data.
        self.keys = sorted({near for key in self.counts for near in _around(key, 1)})

    @cached_property
    def visited(self) -> BaseGeometry:
        """The ground that analyses see. Beyond it there are no points."""
        west, south = np.array(self.keys, float).reshape(-1, 2).T * (side := SQUARE / PER_METRE)
        return shapely.coverage_union_all(shapely.box(west, south, west + side, south + side)).simplify(0)

    def batches(self) -> list[list[Key]]:
        """The same for any number of workers, so that sums are taken in one order."""
        batches: list[list[Key]] = []
        load = POINTS_IN_JOB
        for key in self.keys:
            if load >= POINTS_IN_JOB or len(batches[-1]) >= SQUARES_IN_JOB:
                batches.append([])
                load = 0
            batches[-1].append(key)
            load += self.counts[key]
        return batches

    def job(self, keys: list[Key], analyses: Sequence[Analysis[Any]], swaths: Swaths) -> BlockJob:
        reach = max(1, math.ceil(max(analysis.halo for analysis in analyses) * PER_METRE / SQUARE))
        nearby = (
            {path for near in _around(key, reach) for path in self._stores.get(near, ())} for key in keys
        )
        squares = tuple((key, tuple(sorted(paths))) for key, paths in zip(keys, nearby, strict=True))
        return BlockJob(tuple(analyses), squares, self.cuts, swaths)


def _around(key: Key, reach: int) -> Iterator[Key]:
    return product(range(key[0] - reach, key[0] + reach + 1), range(key[1] - reach, key[1] + reach + 1))


def measure_blocks(job: BlockJob) -> list[Any]:
    """A total for each analysis. One that breaks does not stop the others."""
    totals = [analysis.empty() for analysis in job.analyses]
    halo, size = max(analysis.halo for analysis in job.analyses), SQUARE // job.cuts
    for ((column, row), stores), east, north in product(job.squares, range(job.cuts), range(job.cuts)):
        origin = column * SQUARE + east * size, row * SQUARE + north * size
        block = Block(origin, size, halo, stores, job.swaths)
        for index, analysis in enumerate(job.analyses):
            try:
                totals[index] = add_result(totals[index], analysis.measure(block))
            except Exception as error:
                totals[index] = Failure(f"{type(error).__name__}: {error}")
    return totals


def add_result(total: Any, part: Any) -> Any:
    failure = next((result for result in (total, part) if isinstance(result, Failure)), None)
    return failure or merged(total, part)
