"""Where the data is: the union of the convex hulls of every two by two 20 m bins."""

from dataclasses import dataclass, replace

import numpy as np
import shapely
from numpy.lib.stride_tricks import sliding_window_view
from shapely.geometry.base import BaseGeometry

from ..core import store
from ..core.arrays import Floats, Ints
from ..core.blocks import Analysis, Block, Grid
from ..core.las_classes import LOW_NOISE
from ..core.memoising import once
from ..core.points import PointFilter, Points
from ..core.regions import Region, areal, polygons_of
from ..core.store import BIN, PER_METRE
from ..core.survey import Survey, missing

BIN_SIDE = BIN / PER_METRE
# Turned a little, so that no two points of a north-south row tie for outermost.
_ANGLES = np.arange(8) * np.pi / 8 + 0.01
_DIRECTIONS = np.array([np.cos(_ANGLES), np.sin(_ANGLES)])


@dataclass(frozen=True)
class Hulls(Analysis[list[BaseGeometry]]):
    points: PointFilter

    def empty(self) -> list[BaseGeometry]:
        return []

    def measure(self, block: Block) -> list[BaseGeometry]:
        grid = block.grid(BIN, margin=2)
        window = block.window(2 * BIN_SIDE)
        west, south, east, north = block.bounds()
        if self._deep_inside(block, grid, window):
            return [shapely.box(west, south, east + BIN_SIDE, north + BIN_SIDE)]
        around = block.read(window)
        points, bins = grid.locate(around.take(around.matching_with_copies(self.points)))
        occupied = grid.occupied(bins)
        # A group of two by two bins is named by its south-west bin, and is solid if its surroundings are.
        solid = sliding_window_view(occupied[1:, 1:], (4, 4)).min(axis=(2, 3))
        touched = sliding_window_view(occupied[2:-1, 2:-1], (2, 2)).max(axis=(2, 3))
        x, y = grid.position(*(index + 2 for index in np.nonzero(solid)))
        shapes = list(shapely.box(x, y, x + 2 * BIN_SIDE, y + 2 * BIN_SIDE))
        width = grid.shape[1]
        groups = (np.argwhere(touched & ~solid) + 2) @ (width, 1)
        members = groups[:, None] + np.array([0, 1, width, width + 1])
        extremes = _extremes(points, bins, np.unique(members))
        for group in members:
            corners = np.concatenate([extremes[member] for member in group if member in extremes])
            shapes.append(shapely.LineString(corners).convex_hull)
        return [shapely.union_all([shape for shape in shapes if shape.area])] if shapes else []

    def _deep_inside(self, block: Block, grid: Grid, window: store.Window) -> bool:
        """Told from the store's index, which spares most blocks a wider read."""
        stored = {
            key for path in block.stores for key in store.bins_in(path, window)[["column", "row"]].tolist()
        }
        if len(stored) < grid.size:
            return False
        points = block.own(block.points).among(block.points.matching_with_copies(self.points))
        return bool(block.grid(BIN).holds(points).all())


def _extremes(points: Points, bins: Ints, wanted: Ints) -> dict[int, Floats]:
    chosen = np.flatnonzero(np.isin(bins, wanted, kind="table"))
    chosen = chosen[np.argsort(bins[chosen].astype(np.uint16), kind="stable")]
    names, starts = np.unique(bins[chosen], return_index=True)
    extremes = {}
    for name, index in zip(names, np.split(chosen, starts[1:]), strict=False):
        reach = _DIRECTIONS.T @ np.array([points.ix[index], points.iy[index]], float)
        outermost = points.take(index[np.concatenate([reach.argmin(axis=1), reach.argmax(axis=1)])])
        extremes[int(name)] = np.column_stack([outermost.x, outermost.y])
    return extremes


def measured_points(
    survey: Survey, returns: str, classes: tuple[int, ...], noise: tuple[int, ...]
) -> PointFilter:
    """Without synthetic points, which cover no ground. With none, it is the filter that others share."""
    has_synthetic = any(file.tally.flags["synthetic"].any() for file in survey.placed)
    return replace(survey.points(returns, classes, noise), synthetic=not has_synthetic)


def surface_points(survey: Survey) -> PointFilter:
    """Low noise lies beyond a swath's edge, since the beam slants outwards."""
    return measured_points(survey, "all", (), (LOW_NOISE,))


@once
def covered(survey: Survey) -> Region:
    """The ground that the data reaches. Holes of about 40 m and more stay open."""
    parts = polygons_of(shapely.union_all(survey.result(Hulls(surface_points(survey)))))
    if not parts:
        raise missing("The points are too few to cover any area. Supply the whole delivery.")
    kept = [
        shapely.Polygon(part.exterior, [r for r in part.interiors if shapely.Polygon(r).area > BIN_SIDE**2])
        for part in parts
    ]
    return Region(areal(shapely.union_all(kept).simplify(0, preserve_topology=False)))


@once
def outline(survey: Survey) -> Region:
    """With its holes filled, so that a missing tile counts against the data."""
    filled = [shapely.Polygon(part.exterior) for part in polygons_of(covered(survey).geometry)]
    return Region(areal(shapely.union_all(filled)), "the data's outline")


@once
def mean_spacing(survey: Survey) -> float:
    """A rough figure that sizes tolerances, from all pulses of all swaths."""
    pulses = sum(int(file.tally.returns[:2].sum()) for file in survey.placed)
    return round(float(np.sqrt(covered(survey).area / max(1, pulses))), 2)
