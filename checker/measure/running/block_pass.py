"""One pass over the blocks: takes what the cache has, measures the rest, and adds it up in one order."""

import logging
import pickle
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import product
from pathlib import Path
from typing import Any
from uuid import uuid4

from ..core.block_index import BlockIndex, Key
from ..core.blocks import Analysis, Block, Failure
from ..core.flightlines import Swaths
from ..core.merging import merged
from ..core.scanning import SQUARE
from ..core.store import PER_METRE
from ..core.tasks import ReadsOtherStores
from .block_keys import BlockKeys
from .cache import Cache, packed
from .point_stores import PointStores
from .workers import Crash, Workers

log = logging.getLogger(__name__)

POINTS_IN_JOB = 1_000_000
SQUARES_IN_JOB = 50
_loaded = threading.local()  # prepared geometries must not be shared between threads


@dataclass(frozen=True)
class Context:
    """What all the jobs of a pass share. It can be large, so it travels once, through a working file."""

    analyses: tuple[Analysis[Any], ...]
    swaths: Swaths
    cuts: int
    cached: bool


@dataclass(frozen=True)
class Square:
    """One square's job: its stores, and the analyses to run on it."""

    key: Key
    stores: tuple[Path, ...]
    wanted: tuple[int, ...]
    """The analyses that the cache has no result of."""
    distinct: bool
    """An earlier pass found that no two points in or around it share a position."""


@dataclass(frozen=True)
class Measured:
    parts: dict[int, Any]
    """By the number of the analysis."""
    distinct: bool = False
    """No two of the square's points share a position."""
    packed: dict[int, bytes] = field(default_factory=dict)
    """The parts that are to be cached."""


def measure_squares(job: tuple[Context | Path, list[Square]]) -> list[Measured]:
    """Run the wanted analyses on some squares. This is what a worker does."""
    context = _context(job[0])
    return [_measure_square(square, context) for square in job[1]]


def _measure_square(square: Square, context: Context) -> Measured:
    """An analysis that breaks does not stop the others."""
    analyses = {number: context.analyses[number] for number in square.wanted}
    totals = {number: analysis.empty() for number, analysis in analyses.items()}
    halo = max(analysis.halo for analysis in analyses.values())
    size, distinct = SQUARE // context.cuts, True
    for east, north in product(range(context.cuts), repeat=2):
        origin = square.key[0] * SQUARE + east * size, square.key[1] * SQUARE + north * size
        block = Block(origin, size, halo, square.stores, context.swaths, square.distinct)
        for number, analysis in analyses.items():
            try:
                totals[number] = _add(totals[number], block.measured(analysis))
            except Exception as error:
                log.debug("%s broke in the block at %s", type(analysis).__name__, origin, exc_info=True)
                totals[number] = Failure(f"{type(error).__name__}: {error}")
        distinct &= block.found_distinct
        # What it remembers refers back to it, and would hold its points until a rare collection.
        block.memory.clear()
    sound = {n: part for n, part in totals.items() if context.cached and not isinstance(part, Failure)}
    return Measured(totals, distinct, {n: data for n, part in sound.items() if (data := packed(part))})


def _context(source: Context | Path) -> Context:
    if isinstance(source, Context):
        return source
    if getattr(_loaded, "path", None) != source:
        # Written by this run into its own private folder, and never part of the cache.
        _loaded.context, _loaded.path = pickle.loads(source.read_bytes()), source
    return _loaded.context


def _other_stores(analyses: Iterable[Analysis[Any]], key: Key) -> list[Path]:
    side = SQUARE / PER_METRE
    bounds = key[0] * side, key[1] * side, (key[0] + 1) * side, (key[1] + 1) * side
    return [
        path for one in analyses if isinstance(one, ReadsOtherStores) for path in one.other_stores(bounds)
    ]


def _add(total: Any, part: Any) -> Any:
    failure = next((result for result in (total, part) if isinstance(result, Failure)), None)
    return failure or merged(total, part)


@dataclass
class BlockPass:
    block_index: BlockIndex
    swaths: Swaths
    stores: PointStores
    cache: Cache
    pool: Workers
    scratch: Path
    measured: int = 0
    """Squares that were measured and not taken from the cache, over all passes."""
    _distinct: set[Key] = field(default_factory=set)

    def run(self, analyses: Sequence[Analysis[Any]], tick: Callable[[], None]) -> list[Any]:
        """Return the total of each analysis over all squares. `tick` is called after each square."""
        keys = BlockKeys(analyses, self.swaths, self.block_index.cuts) if self.cache.folder else None
        shared = self._share(Context(tuple(analyses), self.swaths, self.block_index.cuts, keys is not None))
        reach = max(analysis.halo for analysis in analyses)
        totals = [analysis.total() for analysis in analyses]
        for wave in self._waves(analyses, reach):
            ids, known = {}, {}
            squares: dict[Key, Square] = {}
            others: set[Path] = set()
            for key in wave:
                ids[key] = keys.of(key, self.block_index) if keys else {}
                known[key] = self._cached(ids[key])
                if lacking := tuple(n for n in range(len(analyses)) if n not in known[key]):
                    stores = self.block_index.stores_near(key, reach)
                    squares[key] = Square(key, stores, lacking, self._is_distinct(key, reach))
                    others.update(_other_stores((analyses[n] for n in lacking), key))
            fresh = self._measure(shared, list(squares.values()), others)
            for key in wave:
                if key in squares:
                    result, own = next(fresh), ids[key]
                    self.cache.put_packed({own[n]: data for n, data in result.packed.items() if n in own})
                    known[key] |= result.parts
                for number, part in known.pop(key).items():
                    totals[number] = _add(totals[number], part)
                tick()
        return totals

    def _is_distinct(self, key: Key, reach: float) -> bool:
        return all(near in self._distinct for near in self.block_index.filled_near(key, reach))

    def _share(self, context: Context) -> Context | Path:
        if not self.pool.count:
            return context
        path = self.scratch / f"{uuid4().hex}.context"
        path.write_bytes(pickle.dumps(context))
        return path

    def _cached(self, ids: dict[int, bytes]) -> dict[int, Any]:
        """Analyses with one key get an object each, since adding to a total changes its parts."""
        results: dict[int, Any] = {}
        while ids:
            numbers = {key: number for number, key in ids.items()}
            found = self.cache.get(numbers)
            results |= {numbers[key]: value for key, value in found.items()}
            ids = {number: key for number, key in ids.items() if key in found and number not in results}
        return results

    def _waves(self, analyses: Sequence[Analysis[Any]], reach: float) -> Iterator[list[Key]]:
        """Runs of squares whose stores fit on the disk together, and whose partials fit in memory."""
        wave: list[Key] = []
        stores: set[Path] = set()
        size = 0
        for key in self.block_index.keys:
            near = {*self.block_index.stores_near(key, reach), *_other_stores(analyses, key)}
            more = sum(map(self.stores.size_of, near - stores))
            if wave and (
                (more and size + more > self.stores.room) or len(wave) >= 250 * max(1, self.pool.count)
            ):
                yield wave
                wave, stores, size, more = [], set(), 0, sum(map(self.stores.size_of, near))
            wave.append(key)
            stores |= near
            size += more
        yield wave

    def _measure(
        self, shared: Context | Path, squares: list[Square], others: set[Path]
    ) -> Iterator[Measured]:
        self.stores.provide({path for square in squares for path in square.stores} | others)
        self.measured += len(squares)
        batches = self._batches(squares)
        for batch, results in zip(
            batches, self.pool.map(measure_squares, ((shared, b) for b in batches)), strict=True
        ):
            if isinstance(results, Crash):
                killed = Failure("a worker was killed twice; try fewer workers")
                results = [Measured(dict.fromkeys(square.wanted, killed)) for square in batch]
            for square, result in zip(batch, results, strict=True):
                if result.distinct:
                    self._distinct.add(square.key)
                yield result

    def _batches(self, squares: list[Square]) -> list[list[Square]]:
        total = sum(self.block_index.counts[square.key] for square in squares)
        full = min(POINTS_IN_JOB, total / (8 * max(1, self.pool.count)))
        batches: list[list[Square]] = []
        load = 0
        for square in squares:
            if not batches or load > full or len(batches[-1]) >= SQUARES_IN_JOB:
                batches.append([])
                load = 0
            batches[-1].append(square)
            load += self.block_index.counts[square.key]
        return batches
