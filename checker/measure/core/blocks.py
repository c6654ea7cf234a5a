"""Ground is measured in square blocks, anchored to the CRS origin, each with a halo of its neighbours.

A block sees the points of every file that reaches it, so no figure depends on how a delivery is tiled.
"""

from abc import ABC, abstractmethod
from collections.abc import Hashable
from copy import deepcopy
from dataclasses import dataclass, fields
from functools import cached_property
from pathlib import Path
from typing import Any, ClassVar, Generic, TypeVar, cast

import numpy as np
import shapely

from . import store
from .arrays import Floats, Ints, Mask
from .flightlines import Swaths
from .memoising import once
from .points import PointFilter, Points
from .regions import Bounds, Clip, Region
from .store import PER_METRE, units

P = TypeVar("P")
FARTHEST_LOOK = 200.0
"""Metres beyond its block, or its halo if that is more, on which an analysis may depend."""


@dataclass(frozen=True)
class Failure:
    """Stands for the result of an analysis that broke."""

    message: str


class Analysis(ABC, Generic[P]):
    """Work done on every block, as a frozen dataclass: equal analyses are run once.

    Its results are added up by `merged`.
    """

    regions_end_at_halo: ClassVar[bool] = False
    """It sees its regions only through `Block.clip`. Standards whose buffers differ then share more work."""

    @property
    def halo(self) -> float:
        """Metres beyond the block that it looks."""
        return 0.0

    @abstractmethod
    def empty(self) -> P: ...

    def total(self) -> Any:
        """What the whole survey's results are added to, where a list of them would grow too long."""
        return self.empty()

    @abstractmethod
    def measure(self, block: "Block") -> P:
        """Counts only what the block owns, so that nothing is counted twice."""


@dataclass(frozen=True)
class Grid:
    """The cells whose south-west corner lies in a block, and a margin of cells around them."""

    step: int
    first: tuple[int, int]
    """Column and row of the first cell, counted from the CRS origin."""
    shape: tuple[int, int]
    """Rows and columns."""
    margin: int

    @property
    def size(self) -> int:
        return self.shape[0] * self.shape[1]

    @property
    def side(self) -> float:
        return self.step / PER_METRE

    @property
    def owned(self) -> tuple[slice, slice]:
        return slice(self.margin, self.shape[0] - self.margin), slice(
            self.margin, self.shape[1] - self.margin
        )

    def own(self, cells: Mask | None = None) -> Mask:
        """Those of the cells, by default of all, that the block owns."""
        inner = np.zeros(self.shape, bool)
        inner[self.owned] = True if cells is None else cells[self.owned]
        return inner

    def lattice(self, points: Points) -> tuple[int, int, int, int, int]:
        west, south = (self.first[i] * self.step - points.origin[i] for i in (0, 1))
        return west, south, self.step, *self.shape

    def offsets(self, points: Points) -> tuple[Ints, Ints]:
        """Store units east and north of the grid's corner."""
        west, south, *_ = self.lattice(points)
        return points.ix - west, points.iy - south

    def locate(self, points: Points, among: Mask | None = None) -> tuple[Points, Ints]:
        """The points that lie on the grid, or in some of its cells, and the flat index of each one's cell."""
        from . import kernels

        among = np.ones(self.size, bool) if among is None else among.ravel()
        kept, cells = kernels.locate(*points.positions, self.lattice(points), among)
        return points.at(kept), cells

    def holds(self, points: Points) -> Mask:
        """Which cells have a point."""
        from . import kernels

        return kernels.holds(*points.positions, self.lattice(points)).reshape(self.shape)

    def tally(self, points: Points) -> Ints:
        """The points in each cell."""
        from . import kernels

        return kernels.tally(*points.positions, self.lattice(points)).reshape(self.shape)

    def mean(self, points: Points, field: str) -> Floats:
        """Of a field of whole numbers in each cell. NaN in an empty one."""
        from . import kernels

        counts, sums = kernels.totals(*points.positions, self.lattice(points), points.window[field])
        with np.errstate(invalid="ignore"):
            return (sums / counts).reshape(self.shape)

    def count(self, cells: Ints) -> Ints:
        return np.bincount(cells, minlength=self.size).reshape(self.shape)

    def occupied(self, cells: Ints) -> Mask:
        occupied = np.zeros(self.size, bool)
        occupied[cells] = True
        return occupied.reshape(self.shape)

    def position(self, rows: Floats | Ints, columns: Floats | Ints) -> tuple[Floats, Floats]:
        """x and y of cell corners; add 0.5 for centres."""
        return (self.first[0] + columns) * self.side, (self.first[1] + rows) * self.side

    def centres(self) -> tuple[Floats, Floats]:
        """x as one row and y as one column, which broadcast to the grid."""
        return self.position(np.arange(self.shape[0])[:, None] + 0.5, np.arange(self.shape[1])[None, :] + 0.5)

    def wholly_in(self, clip: Clip) -> Mask:
        if clip.whole or clip.empty:
            return np.full(self.shape, clip.whole)
        return _cells_in(clip, self).copy()


@once
def _cells_in(clip: Clip, grid: Grid) -> Mask:
    rows, columns = grid.shape
    corners = clip.contains(*grid.position(np.arange(rows + 1)[:, None], np.arange(columns + 1)[None, :]))
    both = corners[1:] & corners[:-1]
    return both[:, 1:] & both[:, :-1]


class Block:
    """One square of ground and its halo, with the points of every file that reaches it."""

    def __init__(
        self,
        origin: tuple[int, int],
        size: int,
        halo: float,
        stores: tuple[Path, ...],
        swaths: Swaths,
        distinct: bool = False,
    ) -> None:
        """`distinct` says that no two points in it or its halo share a position, which spares the search."""
        self._distinct = distinct
        self.origin, self.size, self.halo = origin, size, halo
        self.stores, self.swaths = stores, swaths
        self.memory: dict[Hashable, Any] = {}

    def window(self, halo: float = 0) -> store.Window:
        (west, south), reach = self.origin, units(halo)
        return west - reach, south - reach, west + self.size + reach, south + self.size + reach

    def bounds(self, halo: float = 0) -> Bounds:
        west, south, east, north = (edge / PER_METRE for edge in self.window(halo))
        return west, south, east, north

    def owns(self, x: float, y: float) -> bool:
        west, south, east, north = self.bounds()
        return west <= x < east and south <= y < north

    def near(self, points: Points, halo: float = 0) -> Mask:
        """Which points lie in the block or within `halo` of it."""
        if not halo and points.window is self.__dict__.get("points"):
            return points.index < self._reader.in_core
        reach = units(halo)
        return points.within(-reach, -reach, self.size + reach, self.size + reach)

    @cached_property
    def _reader(self) -> store.Reader:
        return store.Reader(self.stores, self.window(self.halo), self.window(), self.origin)

    @cached_property
    def points(self) -> Points:
        """Every point of the block and its halo, withheld or not. The block's own come first."""
        points = self._points(self._reader)
        if self._distinct:
            points.suspects = np.zeros(0, np.intp)
        return points

    @property
    def found_distinct(self) -> bool:
        """Whether a search has shown that no two of its points share a position."""
        points = self.__dict__.get("points")
        return points is not None and "suspects" in vars(points) and not len(points.suspects)

    def own(self, points: Points) -> Points:
        """Of points that are in the order of `points`, those that lie in the block."""
        return points.at(points.index[: np.searchsorted(points.index, np.uint32(self._reader.in_core))])

    def read(self, window: store.Window) -> Points:
        """Any window up to FARTHEST_LOOK from the block."""
        return self._points(store.Reader(self.stores, window, window, self.origin))

    def _points(self, reader: store.Reader) -> Points:
        return Points(reader, self.origin, self.swaths, np.arange(reader.count, dtype=np.uint32))

    def around(self, spot: tuple[float, float], reach: float) -> Points:
        x, y = spot
        return self.read((units(x - reach), units(y - reach), units(x + reach), units(y + reach)))

    @once
    def select(self, wanted: PointFilter, across_swaths: bool = True) -> Points:
        """Return the points that match a filter, with copies counted once.

        With `across_swaths` false, two swaths may each keep a point at one position.
        """
        copies = self.points.suspects
        if len(copies):
            keep = self.points.matching_with_copies(wanted)
            copies = self.points.copies(keep, () if across_swaths else ("source_id",))
        return self._without(wanted, copies.tobytes())

    @once
    def _without(self, wanted: PointFilter, copies: bytes) -> Points:
        """Both ways of counting copies mostly leave the same points, which then share their columns."""
        keep = self.points.matching_with_copies(wanted)
        keep[np.frombuffer(copies, np.intp)] = False
        return self.points.among(keep)

    @once
    def by_swath(self, wanted: PointFilter) -> dict[int, Points]:
        return dict(self.select(wanted, across_swaths=False).by_swath())

    def of_swath(self, wanted: PointFilter, index: int) -> Points:
        return self.by_swath(wanted).get(index) or self.points.take(np.zeros(0, np.intp))

    @once
    def held(self, grid: Grid, points: Points) -> Mask:
        return grid.holds(points)

    @once
    def counted(self, grid: Grid, points: Points) -> Ints:
        return grid.tally(points)

    @cached_property
    def _surroundings(self) -> shapely.Polygon:
        return shapely.box(*self.bounds(max(self.halo, FARTHEST_LOOK)))

    def measured(self, analysis: Analysis[P]) -> P:
        """Run an analysis, or reuse the result of one that differs only outside this block."""
        values = (getattr(analysis, field.name) for field in fields(cast("Any", analysis)))
        key = (type(analysis), *(self._as_seen(value, analysis) for value in values))
        if key in self.memory:
            return cast("P", deepcopy(self.memory[key]))
        self.memory[key] = result = analysis.measure(self)
        return result

    def _as_seen(self, value: Hashable, analysis: Analysis[P]) -> Hashable:
        if not isinstance(value, Region):
            return value
        return (
            self.clip(value).identity if analysis.regions_end_at_halo else value.seen_from(self._surroundings)
        )

    @once
    def clip(self, region: Region) -> Clip:
        """Regions that hold the same ground here share one clip, and so all that is known of it."""
        clip = Clip(region, self.bounds(self.halo))
        return cast("Clip", self.memory.setdefault((Clip, clip.identity), clip))

    @once
    def inside(self, points: Points, region: Region) -> Points:
        return points if self.clip(region).whole else points.among(self.in_region(points.window, region))

    @once
    def in_region(self, window: Points, region: Region) -> Mask:
        return self.clip(region).contains_points(window)

    def grid(self, step: int, margin: int = 0) -> Grid:
        west, south, east, north = (-(-edge // step) for edge in self.window())
        shape = north - south + 2 * margin, east - west + 2 * margin
        return Grid(step, (west - margin, south - margin), shape, margin)
