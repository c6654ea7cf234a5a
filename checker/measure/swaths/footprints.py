"""Each swath's left and right edge, at stations along its line."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely
from scipy import ndimage
from shapely.geometry.base import BaseGeometry

from ..core.arrays import Array, Floats, Ints, Mask
from ..core.blocks import Grid
from ..core.flightlines import Swaths
from ..core.memoising import once
from ..core.points import Points
from ..core.regions import Bounds, Localised, Region
from ..core.survey import Survey, missing
from ..core.swath import Swath
from ..coverage.data_outline import Hulls, covered, mean_spacing, surface_points
from .edges import LEFT, OUTWARD, RIGHT, STATION, Edges, probe_cell, track_of

SMOOTHING = 5
"""Stations in the running median of an edge, which stray points and shadows cannot move."""
NARROWEST_SCAN = 10
"""Degrees from nadir. Points that span less are a strip cut from the middle of a swath."""
SLIVER = 0.25
"""Of the usual width. A swath that never shows more is only its ragged edge."""
BEYOND_EDGE = 3.0
MAX_STATIONS = 100_000
UNKNOWN_SWATHS = "The points have neither source IDs nor times to tell swaths apart. Supply files with them."


@dataclass(frozen=True, eq=False)
class Footprint:
    index: int
    swath: Swath
    first: int
    """The number of its first station."""
    edges: Floats
    """Cross-track position of the left and of the right edge at each station."""
    cut: Mask
    """Where an edge may be that of the delivery, of water or of the line's end, and not the scanner's."""
    hidden: Mask
    """Where a hole in the data cuts an edge, so that the swath reaches at least that far."""
    density: float
    """Pulses per m² between its edges."""
    scanned_whole: bool
    sliver: bool = False
    """It only clips the delivery. Its points count, but it is not judged by itself."""

    @property
    def along(self) -> Floats:
        return (self.first + np.arange(self.edges.shape[1]) + 0.5) * STATION

    @property
    def widths(self) -> Floats:
        return self.edges[RIGHT] - self.edges[LEFT]

    @cached_property
    def whole_widths(self) -> Floats:
        return self.widths[~self.cut.any(axis=0)]

    @cached_property
    def full_width(self) -> float:
        """The median where both edges are the scanner's own; failing that, the greatest seen."""
        return round(float(np.median(self.whole_widths) if len(self.whole_widths) else self.widths.max()), 1)

    @property
    def seen_whole(self) -> bool:
        """Whether its full width shows somewhere: by its edges, or by its scan angles."""
        return bool(len(self.whole_widths)) or self.scanned_whole

    @cached_property
    def shape(self) -> BaseGeometry:
        along = np.concatenate([[self.along[0] - STATION / 2], self.along, [self.along[-1] + STATION / 2]])
        left, right = np.pad(self.edges, ((0, 0), (1, 1)), mode="edge")
        ring = self.swath.ground(np.concatenate([along, along[::-1]]), np.concatenate([left, right[::-1]]))
        return shapely.make_valid(shapely.Polygon(np.column_stack(ring)).simplify(0.25))

    def station_of(self, along: Floats) -> Ints:
        """Clamped to the first and last."""
        return (np.floor(along / STATION).astype(np.intp) - self.first).clip(0, self.edges.shape[1] - 1)

    def trimmed(self, centre: float) -> Floats:
        """The edges of the central part. A cut edge has no margin to trim."""
        widths = np.where(self.cut.any(axis=0), self.full_width, self.widths)
        return self.edges - OUTWARD * ~self.cut * widths * (1 - centre / 100) / 2

    def in_centre(self, points: Points, centre: float) -> Mask:
        """For the swath's own points."""
        from ..core import kernels

        edges = np.where(self.cut, OUTWARD * np.inf, self.trimmed(centre))
        return kernels.between(*points.positions, track_of(self.swath, points), self.first, edges)

    def interior_cells(self, grid: Grid, centre: float) -> Mask:
        """Cells of the central part that the swath must cover, away from slanting ends."""
        from ..core import kernels

        reach = ndimage.minimum_filter1d(OUTWARD * self.trimmed(centre), 3, mode="constant", cval=-np.inf)
        edges = OUTWARD * (reach - grid.side / 2)
        sin, cos = map(float, self.swath.track(*np.array([1.0, 0])))
        x, y = map(np.ravel, grid.centres())
        return kernels.cells_between(x, y, (0.0, 0.0, sin, cos, STATION), self.first, edges)


@dataclass(frozen=True, eq=False)
class Footprints(Localised):
    by_swath: dict[int, Footprint]

    @cached_property
    def all(self) -> list[Footprint]:
        return list(self.by_swath.values())

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree([footprint.shape for footprint in self.all])

    def near(self, bounds: Bounds) -> list[Footprint]:
        return self.within(shapely.box(*bounds), STATION)

    def within_bounds(self, bounds: Bounds) -> bytes:
        parts = []
        for footprint in self.near(bounds):
            along, _ = footprint.swath.track(np.array(bounds[0::2])[:, None], np.array(bounds[1::2]))
            stations = slice(footprint.station_of(along).min(), footprint.station_of(along).max() + 1)
            whole = footprint.index, footprint.first, footprint.edges.shape, footprint.full_width
            parts += [
                repr(whole).encode(),
                footprint.edges[:, stations].tobytes(),
                footprint.cut[:, stations].tobytes(),
            ]
        return b"".join(parts)

    def cover(self, x: Floats, y: Floats, but: tuple[Footprint, ...]) -> Mask:
        """Which spots lie in some other swath."""
        if not len(x):
            return np.zeros(0, bool)
        spots, swaths = self._tree.query(shapely.points(x, y), "intersects")
        other = ~np.isin(swaths, [self.all.index(footprint) for footprint in but])
        return np.isin(np.arange(len(x)), spots[other])

    def within(self, shape: BaseGeometry, distance: float) -> list[Footprint]:
        return [self.all[i] for i in sorted(self._tree.query(shape, "dwithin", distance=distance))]


def require_swaths(survey: Survey) -> None:
    if not survey.swaths.known:
        raise missing(UNKNOWN_SWATHS)


@once
def footprints(survey: Survey) -> Footprints:
    # Under trees, later returns lie further out along the slanting beam than the scanner's edge.
    points = replace(surface_points(survey), returns="first" if survey.numbers_returns else "all")
    edges = Edges(points, probe_cell(survey.swaths))
    survey.prepare(edges, Hulls(surface_points(survey)))
    tolerance = max(3.0, 4 * mean_spacing(survey))
    inland = Region(covered(survey).geometry.buffer(-tolerance, quad_segs=2))
    found = (
        _footprint(index, survey.swaths, stations.joined(), inland, tolerance)
        for index, stations in sorted(survey.result(edges).items())
    )
    prints = Footprints({footprint.index: footprint for footprint in found if footprint})
    return Footprints(_with_slivers_marked([_with_hidden_edges_cut(each, prints) for each in prints.all]))


def _with_hidden_edges_cut(own: Footprint, prints: Footprints) -> Footprint:
    """Where a swath ends at ground on which its neighbour has no points either, the scanner went on.

    An edge with nothing beyond it and no neighbour there is the true edge of a gap.
    """
    x, y = own.swath.ground(own.along, own.edges + OUTWARD * BEYOND_EDGE)
    hidden = own.hidden.copy()
    hidden[own.hidden] = prints.cover(x[own.hidden], y[own.hidden], but=(own,))
    return replace(own, cut=own.cut | ndimage.maximum_filter1d(hidden, SMOOTHING), hidden=hidden & ~own.cut)


def _with_slivers_marked(prints: list[Footprint]) -> dict[int, Footprint]:
    if not prints:
        return {}
    widths, counts = np.array([(each.full_width, each.swath.count) for each in prints]).T
    usual = np.quantile(widths, 0.5, weights=counts, method="inverted_cdf")
    return {
        each.index: replace(each, sliver=bool(each.full_width < SLIVER * usual and not each.seen_whole))
        for each in prints
    }


def _footprint(index: int, swaths: Swaths, rows: Array, inland: Region, tolerance: float) -> Footprint | None:
    swath = swaths.all[index]
    kept = (rows[:, 1] >= 3) & (np.abs(rows[:, 0] - np.median(rows[:, 0])) < MAX_STATIONS)
    if not kept.any():
        return None
    seen = rows[kept, 0].astype(np.int64)
    reach, wet_reach, blind_reach = rows[kept, 2:].T.reshape(3, 2, -1)
    # A station without points takes the edges of its neighbours, so a dropout stays inside the swath.
    stations = np.arange(seen[0], seen[-1] + 1)
    smooth = ndimage.median_filter(reach, size=(1, SMOOTHING), mode="nearest")
    density = float(np.median(rows[kept, 1] / np.maximum(reach.sum(axis=0), 1))) / STATION
    edges = OUTWARD * np.array([np.interp(stations, seen, _edge(side, density)) for side in smooth])
    cut, blind = np.ones(edges.shape, bool), np.zeros(edges.shape, bool)
    blind[:, seen - seen[0]] = blind_reach == reach
    cut[:, seen - seen[0]] = wet_reach > reach - tolerance
    cut |= ~inland.contains(*swath.ground((stations + 0.5) * STATION, edges))
    cut |= _ends(edges[RIGHT] - edges[LEFT], cut)
    cut = ndimage.maximum_filter1d(cut, 3, mode="constant", cval=True)
    scanned_whole = min(-swath.angles[0], swath.angles[1]) >= 0.9 * max(NARROWEST_SCAN, swaths.widest_angle)
    return Footprint(index, swath, int(seen[0]), edges, cut, blind, density, scanned_whole)


def _edge(reach: Floats, density: float) -> Floats:
    """A point stands for half a spacing around it. A slanting edge reaches furthest at its station's end."""
    slant = ndimage.median_filter(np.diff(reach, append=reach[-1]), 2 * SMOOTHING + 1, mode="reflect")
    return reach + min(0.5 / np.sqrt(density), 1.0) - np.minimum(np.abs(slant) / 2, 1.0)


def _ends(widths: Floats, cut: Mask) -> Mask:
    """Stations before the swath first opens to its usual width, and after it last has it."""
    both = ~cut[LEFT] & ~cut[RIGHT]
    if not both.any():
        return both
    wide = (widths >= 0.8 * np.median(widths[both])) | ~both
    return ~(np.logical_or.accumulate(wide) & np.logical_or.accumulate(wide[::-1])[::-1])
