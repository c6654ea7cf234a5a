"""The points of a window of ground, and the filters that rules put on them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ....specs.wording import listed
from .arrays import Array, Floats, Ints, Mask, member, run_starts
from .passes import NO_SWATH, Swaths
from .store import CHANNEL_SHIFT, PER_METRE, WITHHELD, Reader

_MIXERS = np.array([0x9E3779B1, 0x85EBCA77, 0xC2B2AE3D], np.uint32)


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
        self, source: "Reader | Points", index: Ints | slice, origin: tuple[int, int], swaths: Swaths
    ) -> None:
        self._source, self._index = source, index
        self.origin, self.swaths = origin, swaths
        self._columns: dict[str, Array] = {}

    def __len__(self) -> int:
        return int(self._index.stop) if isinstance(self._index, slice) else len(self._index)

    def __getitem__(self, name: str) -> Array:
        """A column of the store's record. It may be shared, and must not be changed."""
        if name not in self._columns:
            source = self._source
            self._columns[name] = (
                self._mine(source[name]) if isinstance(source, Points) else source.field(name)
            )
        return self._columns[name]

    def _mine(self, column: Array) -> Array:
        return column[self._index] if isinstance(self._index, slice) else column.take(self._index)

    def take(self, chosen: Mask | Ints) -> "Points":
        if chosen.dtype != bool:
            return Points(self, chosen, self.origin, self.swaths)
        # A block's own points come first, so taking them copies nothing.
        count = int(np.count_nonzero(chosen))
        index = slice(count) if chosen[:count].all() else np.flatnonzero(chosen)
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
            return self._mine(self._source.swath)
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
        return self["flags"] // (1 << CHANNEL_SHIFT)

    def within(self, west: int, south: int, east: int, north: int) -> Mask:
        return (self.ix >= west) & (self.ix < east) & (self.iy >= south) & (self.iy < north)

    def by_swath(self) -> "list[tuple[int, Points]]":
        present = np.unique(self.swath[run_starts(self.swath)]).tolist()
        return [(index, self.take(self.swath == index)) for index in present if index != NO_SWATH]

    def matching(self, wanted: PointFilter, across_swaths: bool = True) -> Mask:
        keep = self.matching_with_copies(wanted)
        keep[self.copies(keep, () if across_swaths else ("source_id",))] = False
        return keep

    def matching_with_copies(self, wanted: PointFilter) -> Mask:
        keep = ~self.withheld
        if wanted.classes:
            keep &= member(self["classification"], wanted.classes)
        if wanted.noise:
            keep &= ~member(self["classification"], wanted.noise)
        if wanted.returns == "first":
            keep &= self["return_number"] == 1
        elif wanted.returns == "last":
            keep &= (self["return_number"] == self["number_of_returns"]) & (self["return_number"] > 0)
        elif wanted.returns == "single":
            keep &= self.single
        return keep

    def copies(self, among: Mask, also_equal: tuple[str, ...] = ()) -> Ints:
        """Of the points that share a position, all but one, chosen whatever the order of the files."""
        suspects = self._suspects[among[self._suspects]]
        if not len(suspects):
            return suspects
        equal = [self[name][suspects] for name in ("x", "y", "z", *also_equal)]
        ties = [self[name][suspects] for name in ("classification", "time", "source_id", "return_number")]
        order = np.lexsort([*ties, *equal])
        repeats = np.logical_and.reduce([column[order][1:] == column[order][:-1] for column in equal])
        surplus: Ints = suspects[order[1:][repeats]]
        return surplus

    @cached_property
    def _suspects(self) -> Ints:
        """Points that may share a position. Sorting one hash is far quicker than sorting three columns."""
        x, y, z = (self[name].view(np.uint32) * mixer for name, mixer in zip("xyz", _MIXERS, strict=True))
        alike = repeated(x + y + z)
        wide = sum(
            self[name][alike].astype(np.uint64) * mixer for name, mixer in zip("xyz", _MIXERS, strict=True)
        )
        return alike[repeated(np.asarray(wide))]


def repeated(hashes: Array) -> Ints:
    """Where an unsigned, well-mixed array has the values that occur more than once."""
    ordered = np.sort(hashes)
    twice = ordered[1:][ordered[1:] == ordered[:-1]]
    if not len(twice):
        return np.zeros(0, np.intp)
    # A table on the top bits rules out nearly every value without a search.
    shift = 8 * hashes.itemsize - 16
    table = np.zeros(2**16, bool)
    table[twice >> shift] = True
    likely = np.flatnonzero(table.take((hashes >> shift).astype(np.intp)))
    return likely[twice.take(np.searchsorted(twice, hashes[likely]), mode="clip") == hashes[likely]]
