"""The points of a window of ground, and the filters that rules put on them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ....specs.wording import listed
from .arrays import Array, Floats, Ints, Mask, member, run_starts
from .passes import Swaths
from .store import CHANNEL_SHIFT, PER_METRE, WITHHELD

_MIXERS = np.array([0x9E3779B97F4A7C15, 0xC2B2AE3D27D4EB4F, 0x165667B19E3779F9], np.uint64)


@dataclass(frozen=True)
class PointFilter:
    """Withheld points never count, and copies of a point count once."""

    returns: str = "all"
    classes: tuple[int, ...] = ()
    noise: tuple[int, ...] = ()

    def __str__(self) -> str:
        words = f"{self.returns} returns"
        if self.classes:
            return f"{words} of class {listed(self.classes, 20)}"
        return f"{words} without class {listed(self.noise, 20)}" if self.noise else words


class Points:
    """Columns are gathered when first asked for. `ix` and `iy` are store units from `origin`."""

    def __init__(
        self, source: "Array | Points", index: Ints, origin: tuple[int, int], swaths: Swaths
    ) -> None:
        self._source, self._index = source, index
        self.origin, self.swaths = origin, swaths
        self._columns: dict[str, Array] = {}

    def __len__(self) -> int:
        return len(self._index)

    def __getitem__(self, name: str) -> Array:
        """A column of the store's record."""
        if name not in self._columns:
            self._columns[name] = self._source[name][self._index]
        return self._columns[name]

    def take(self, chosen: Mask | Ints) -> "Points":
        index = np.flatnonzero(chosen) if chosen.dtype == bool else chosen
        return Points(self, index, self.origin, self.swaths)

    @property
    def ix(self) -> Ints:
        return self["x"]

    @property
    def iy(self) -> Ints:
        return self["y"]

    @cached_property
    def x(self) -> Floats:
        """In metres on the plane, as are `y` and `z`."""
        return (self.ix + float(self.origin[0])) / PER_METRE

    @cached_property
    def y(self) -> Floats:
        return (self.iy + float(self.origin[1])) / PER_METRE

    @cached_property
    def z(self) -> Floats:
        return self["z"] / PER_METRE

    @cached_property
    def swath(self) -> Ints:
        if isinstance(self._source, Points):
            return self._source.swath[self._index]
        return self.swaths.of(self["source_id"], self["time"])

    @property
    def single(self) -> Mask:
        only: Mask = (self["return_number"] == 1) & (self["number_of_returns"] == 1)
        return only

    @property
    def withheld(self) -> Mask:
        return (self["flags"] & WITHHELD) != 0

    @property
    def channel(self) -> Ints:
        return self["flags"] >> CHANNEL_SHIFT

    def within(self, west: int, south: int, east: int, north: int) -> Mask:
        return (self.ix >= west) & (self.ix < east) & (self.iy >= south) & (self.iy < north)

    def by_swath(self) -> "list[tuple[int, Points]]":
        present = np.flatnonzero(np.bincount(self.swath + 1)[1:])
        return [(int(index), self.take(self.swath == index)) for index in present]

    def matching(self, wanted: PointFilter, across_swaths: bool = True) -> Mask:
        keep = ~self.withheld
        if wanted.classes or wanted.noise:
            allowed = tuple(set(wanted.classes or range(256)) - set(wanted.noise))
            keep &= member(self["classification"], allowed)
        if wanted.returns == "first":
            keep &= self["return_number"] == 1
        elif wanted.returns == "last":
            keep &= (self["return_number"] == self["number_of_returns"]) & (self["return_number"] > 0)
        elif wanted.returns == "single":
            keep &= self.single
        keep[self.copies(keep, () if across_swaths else ("source_id",))] = False
        return keep

    def copies(self, among: Mask, also_equal: tuple[str, ...] = ()) -> Ints:
        """Of the points that share a position, all but one, chosen whatever the order of the files."""
        suspects = self._suspects[among[self._suspects]]
        equal = [self[name][suspects] for name in ("x", "y", "z", *also_equal)]
        ties = [self[name][suspects] for name in ("classification", "time", "source_id", "return_number")]
        order = np.lexsort([*ties, *equal]) if len(suspects) else suspects
        repeats = np.logical_and.reduce([column[order][1:] == column[order][:-1] for column in equal])
        surplus: Ints = suspects[order[1:][repeats]]
        return surplus

    @cached_property
    def _suspects(self) -> Ints:
        """Points that may share a position. Sorting one hash is far quicker than sorting three columns."""
        hashes = sum(self[name].astype(np.uint64) * mixer for name, mixer in zip("xyz", _MIXERS, strict=True))
        return np.flatnonzero(repeated(np.asarray(hashes)))


def repeated(hashes: Array) -> Mask:
    """Which values of a well-mixed uint64 array occur more than once."""
    ordered = np.sort(hashes)
    twice = ordered[1:][ordered[1:] == ordered[:-1]]
    result = np.zeros(len(hashes), bool)
    if len(twice):
        # A table on the top bits rules out nearly every value without a search.
        table = np.zeros(2**20, bool)
        table[twice >> 44] = True
        likely = np.flatnonzero(table[hashes >> 44])
        result[likely] = np.isin(hashes[likely], twice[run_starts(twice)])
    return result
