"""Which swaths lie side by side, and how far each reaches into the other."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from ..core.arrays import Floats, Mask
from ..core.memoising import once
from ..core.regions import Region
from ..core.survey import Survey, missing
from .edges import LEFT, OUTWARD, RIGHT, STATION
from .footprints import Footprint, Footprints, footprints, require_swaths

PARALLEL = 30.0
"""Degrees within which two lines run the same way, or opposite ways."""
ELONGATED = 2.0
"""Length over width. Without times, only such a swath shows by its shape which way it runs."""
BEYOND = 0.05
"""The share of a swath's width by which a neighbour reaches past it; less is the same line flown again."""


def _parallel(a: Footprint, b: Footprint) -> bool:
    return not PARALLEL < a.swath.turn_to(b.swath) < 180 - PARALLEL


def cross(a: Footprint, b: Footprint) -> bool:
    """Without times there is no heading, and so no crossing."""
    return a.swath.directed and b.swath.directed and not _parallel(a, b)


def shows_axis(footprint: Footprint) -> bool:
    return footprint.swath.directed or footprint.swath.length > ELONGATED * footprint.swath.width


@once
def cross_ties(survey: Survey) -> list[Footprint]:
    """Swaths that lie mostly on a larger set of lines, and across it."""
    prints = footprints(survey)
    flown = _points_alongside(prints)
    ties = []
    for own in (footprint for footprint in prints.all if not footprint.sliver):
        touching = prints.within(own.shape, 0)
        across = [other.shape for other in touching if cross(own, other) and flown[other] > flown[own]]
        if shapely.union_all(across).intersection(own.shape).area > 0.5 * own.shape.area:
            ties.append(own)
    return ties


def _points_alongside(prints: Footprints) -> dict[Footprint, int]:
    """For each swath, the points of the whole set of parallel lines that it belongs to."""
    points: dict[Footprint, int] = {}
    for first in prints.all:
        if first in points:
            continue
        lines = [first]
        for line in lines:
            near = prints.within(line.shape, line.full_width / 2)
            lines += [o for o in near if o not in lines and o not in points and _parallel(first, o)]
        points |= dict.fromkeys(lines, sum(line.swath.count for line in lines))
    return points


@dataclass(frozen=True)
class Sidelap:
    """One edge of a swath against its nearest neighbour, at the stations where that can be told."""

    own: Footprint
    other: Footprint
    at_least: bool
    """A hole in the data hides the edge, so the overlap may be wider."""
    x: Floats
    y: Floats
    depth: Floats
    """Metres of ground that both cover; negative for a gap."""
    width: Floats
    other_width: Floats
    width_known: Mask

    @property
    def pair(self) -> tuple[int, int]:
        return min(self.own.index, self.other.index), max(self.own.index, self.other.index)


@once
def main_lines(survey: Survey) -> list[Footprint]:
    ties = cross_ties(survey)
    return [footprint for footprint in footprints(survey).all if footprint not in ties]


@once
def sidelaps(survey: Survey, region: Region) -> dict[tuple[int, int], list[Sidelap]]:
    """By pair of swaths, for the edges that lie in the region."""
    prints, lines = footprints(survey), set(filter(shows_axis, main_lines(survey)))
    # The data's own outline leaves out a wide gap, which must count all the same.
    between = Region(region.geometry.convex_hull) if survey.aoi is None else region
    pairs: dict[tuple[int, int], list[Sidelap]] = {}
    for own in (line for line in main_lines(survey) if line in lines and not line.sliver):
        near = prints.within(own.shape, 2 * own.full_width)
        others = [other for other in near if other in lines and other is not own and _parallel(own, other)]
        for side in (LEFT, RIGHT) if others else ():
            for sidelap in _along_edge(own, side, others, prints, region, between):
                pairs.setdefault(sidelap.pair, []).append(sidelap)
    return {pair: [s for s in sides if not s.at_least] or sides for pair, sides in sorted(pairs.items())}


@dataclass(frozen=True)
class _Facing:
    """Another swath, as seen from each station of an edge."""

    depth: Floats
    """-inf where it is no neighbour."""
    width: Floats
    near_cut: Mask
    far_cut: Mask
    abreast: Mask

    @cached_property
    def usual_depth(self) -> float:
        seen = self.depth[np.isfinite(self.depth)]
        return float(np.median(seen)) if len(seen) else -np.inf


def _facing(own: Footprint, side: int, other: Footprint, x: Floats, y: Floats) -> _Facing:
    along, across = other.swath.track(x, y)
    station = other.station_of(along)
    far = side if own.swath.turn_to(other.swath) < 90 else 1 - side
    beyond = OUTWARD[far] * (other.edges[far, station] - across)
    width = other.widths[station]
    abreast = np.abs(other.along[station] - along) <= STATION / 2 + 1e-6
    depth = np.where(abreast & (beyond > BEYOND * own.widths), width - beyond, -np.inf)
    return _Facing(depth, width, other.cut[1 - far, station], other.cut[far, station], abreast)


def _along_edge(
    own: Footprint, side: int, others: list[Footprint], prints: Footprints, region: Region, between: Region
) -> Iterator[Sidelap]:
    x, y = own.swath.ground(own.along, own.edges[side])
    facings = [_facing(own, side, other, x, y) for other in others]
    nearest = np.argmax([facing.depth for facing in facings], axis=0)
    for number, (other, facing) in enumerate(zip(others, facings, strict=True)):
        mine = (nearest == number) & np.isfinite(facing.depth)
        if not mine.any():
            continue
        depth = np.where(mine, facing.depth, 0)
        middle_x, middle_y = own.swath.ground(own.along, own.edges[side] - OUTWARD[side] * depth / 2)
        clear = ~own.cut[side] & ~facing.near_cut
        # A wide gap is an edge of the data too. It shows by leaving both swaths their full width.
        full = (own.widths >= 0.9 * own.full_width) & (facing.width >= 0.9 * other.full_width)
        gap = (depth < 0) & (depth > -2 * own.full_width) & full & (not other.sliver)
        for nearer in (each for each in facings if each.usual_depth > max(0, facing.usual_depth)):
            gap &= ~nearer.abreast  # a line was flown between the two, and a hole in the data hides it
        # Where this swath's width is cut short, the neighbour's own figure is the true one.
        far_cut = own.cut[1 - side]
        lap = clear & (facing.far_cut | ~far_cut) & region.contains(middle_x, middle_y)
        usable = mine & (lap | (gap & between.contains(middle_x, middle_y)))
        apart = usable & (depth < 0)
        usable[apart] = ~prints.cover(middle_x[apart], middle_y[apart], but=(own, other))
        width = np.where(far_cut, np.maximum(own.widths, own.full_width), own.widths)
        known = ~far_cut | own.seen_whole | other.seen_whole
        if not own.seen_whole and other.seen_whole:
            width = np.maximum(width, other.full_width)
        columns = (middle_x, middle_y, np.minimum(depth, width), width, facing.width, known)
        hidden = (
            mine & own.hidden[side] & ~facing.near_cut & (depth > 0) & region.contains(middle_x, middle_y)
        )
        for stations, at_least in ((usable, False), (hidden, True)):
            if stations.any():
                yield Sidelap(own, other, at_least, *(column[stations] for column in columns))


def swath_width(survey: Survey) -> tuple[float, bool]:
    """The median width, and whether any swath shows it. If none does, the greatest width seen."""
    require_swaths(survey)
    if not (prints := footprints(survey).all):
        raise missing("The swaths hold too few points to have a width. Supply the whole delivery.")
    whole = [footprint.full_width for footprint in prints if footprint.seen_whole]
    return float(np.median(whole or [max(footprint.full_width for footprint in prints)])), bool(whole)


@once
def side_by_side(survey: Survey) -> list[tuple[int, int]]:
    """Each line with the parallel one that shares most ground with it, on its left and on its right."""
    prints, lines = footprints(survey), set(main_lines(survey))
    pairs = set()
    for own in main_lines(survey):
        shared: dict[bool, list[tuple[float, int]]] = {}
        for other in prints.within(own.shape, 0):
            area = own.shape.intersection(other.shape).area if other in lines and _parallel(own, other) else 0
            if other is not own and area > STATION**2:
                _, across = own.swath.offset_of(other.swath)
                shared.setdefault(across > 0, []).append((area, other.index))
        pairs |= {(min(own.index, i), max(own.index, i)) for _, i in map(max, shared.values())}
    return sorted(pairs)
