"""The points of a window of ground, and the filters that rules put on them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ....specs.wording import listed
from .arrays import Array, Floats, Ints, Mask, member
from .flightlines import NO_SWATH, Swaths
from .store import CHANNEL_SHIFT, PER_METRE, SYNTHETIC, WITHHELD, Reader

_MIXERS = np.array([0x9E3779B1, 0x85EBCA77], np.uint32)


@dataclass(frozen=True)
class PointFilter:
    """Withheld points never count, and copies of a point count once."""

    returns: str = "all"
    classes: tuple[int, ...] = ()
    noise: tuple[int, ...] = ()
    synthetic: bool = True
    """Whether points that are flagged as synthetic count."""

    def __str__(self) -> str:
        words = f"{self.returns} returns"
        if self.classes:
            return f"{words} of class {listed(self.classes, 20)}"
        return f"{words} without class {listed(self.noise, 20)}" if self.noise else words


class Points:
    """Some of a window's points, which `index` picks. `ix` and `iy` are store units from `origin`."""

    def __init__(
        self, source: "Reader | Points", origin: tuple[int, int], swaths: Swaths, index: Ints
    ) -> None:
        self._source, self.index = source, index
        self.origin, self.swaths = origin, swaths
        self._columns: dict[str, Array] = {}

    def __len__(self) -> int:
        return len(self.index)

    def __getitem__(self, name: str) -> Array:
        """A column of the store's record, gathered when first asked for. It must not be changed."""
        if name not in self._columns:
            source = self._source
            if isinstance(source, Points):
                self._columns[name] = self._picked(source[name])
            else:
                self._columns[name] = source.field(name)
        return self._columns[name]

    def _picked(self, column: Array) -> Array:
        from . import kernels

        # Made here, since `ufunc.at` is thirty times slower on an array that numba's cached code made.
        values = np.empty(len(self), column.dtype)
        kernels.gather(column, self.index, values)
        return values

    @property
    def window(self) -> "Points":
        """All the points that were read with these."""
        return self._source if isinstance(self._source, Points) else self

    @property
    def positions(self) -> tuple[Ints, Ints, Ints]:
        """As a kernel takes them: the window's x and y, and the index into those."""
        return self.window.ix, self.window.iy, self.index

    def take(self, chosen: Mask | Ints) -> "Points":
        from . import kernels

        if chosen.dtype != bool:
            return self.at(self.index.take(chosen))
        assert len(chosen) == len(self)
        return self.at(kernels.compress(self.index, chosen))

    def among(self, chosen: Mask) -> "Points":
        """Those that a mask over the whole window marks. It spares gathering a column to compare."""
        from . import kernels

        if chosen.all():
            return self
        return self.at(kernels.among(self.index, chosen) if chosen.any() else self.index[:0])

    def at(self, index: Ints) -> "Points":
        """By their index in the window."""
        return Points(self.window, self.origin, self.swaths, index.astype(np.uint32, copy=False))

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
            return self._picked(self._source.swath)
        return self.swaths.of(self["source_id"], lambda: self["time"])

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

    @cached_property
    def layers(self) -> tuple[Ints, Ints]:
        """The swaths of these points in ascending order, and each point's place among them."""
        return self.swaths.layers_of(self["source_id"], lambda: self["time"])

    def by_swath(self) -> "list[tuple[int, Points]]":
        from . import kernels

        if not len(self):
            return []
        swaths, layer = self.window.layers
        index, starts = kernels.split(self.index, layer, len(swaths))
        parts = zip(swaths.tolist(), np.split(index, starts[1:-1]), strict=True)
        return [(swath, self.at(part)) for swath, part in parts if swath != NO_SWATH and len(part)]

    def matching(self, wanted: PointFilter, across_swaths: bool = True) -> Mask:
        keep = self.matching_with_copies(wanted)
        keep[self.copies(keep, () if across_swaths else ("source_id",))] = False
        return keep

    def matching_with_copies(self, wanted: PointFilter) -> Mask:
        keep = ~self.withheld if wanted.synthetic else (self["flags"] & (WITHHELD | SYNTHETIC)) == 0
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
        suspects = self.suspects[among[self.suspects]]
        if not len(suspects):
            return suspects
        found = self.take(suspects)
        equal = [found[name] for name in ("x", "y", "z", *also_equal)]
        ties = [found[name] for name in ("classification", "time", "source_id", "return_number")]
        order = np.lexsort([*ties, *equal])
        repeats = np.logical_and.reduce([column[order][1:] == column[order][:-1] for column in equal])
        surplus: Ints = suspects[order[1:][repeats]]
        return surplus

    @cached_property
    def suspects(self) -> Ints:
        """Points that may share a position. Sorting one hash is far quicker than sorting three columns."""
        from . import kernels

        alike = repeated(kernels.position_hashes(self.ix, self.iy, self["z"]))
        # Thirty-two bits agree by chance in most blocks, and settling that would read every column.
        return alike[repeated(_packed(self.ix[alike], self.iy[alike]))] if len(alike) else alike


def _packed(x: Ints, y: Ints) -> Array:
    return (x.astype(np.uint64) << 32 | y.view(np.uint32)) * np.uint64(0x9E3779B97F4A7C15)


def repeated(hashes: Array) -> Ints:
    """Where an unsigned, well-mixed array has the values that occur more than once."""
    from . import kernels

    short = hashes if hashes.itemsize == 4 else (hashes >> 32).astype(np.uint32)
    likely = kernels.crowded(short)
    for mixer in _MIXERS:  # each round looks at other bits, and leaves a fraction to sort
        likely = likely[kernels.crowded(short[likely] * mixer)]
    ordered = np.sort(values := hashes[likely])
    twice = ordered[1:][ordered[1:] == ordered[:-1]]
    return (
        likely[twice.take(np.searchsorted(twice, values), mode="clip") == values]
        if len(twice)
        else likely[:0]
    )
