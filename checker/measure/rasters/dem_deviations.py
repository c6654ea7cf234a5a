"""Where a DEM stands clear of the ground points around it."""

import math
from dataclasses import dataclass, field
from typing import cast

import numpy as np
import shapely
from scipy import ndimage
from scipy.spatial import Delaunay, QhullError

from ....adapters.rasters import Mosaic
from ..core.arrays import Floats, Ints, Mask
from ..core.blocks import Analysis, Block, Grid
from ..core.memoising import once
from ..core.points import PointFilter, Points
from ..core.regions import Bounds, Localised, Region, areal
from ..core.store import PER_METRE, units
from ..core.survey import Survey
from ..coverage.water import water_polygons
from .breaklines import enclosed
from .products import mosaic

CLEARANCE = 0.3
"""Metres above the highest ground nearby, or below the lowest."""
SMALLEST_PATCH = 8.0
"""Square metres."""
WIDEST_GAP = 40.0
"""Metres. Across wider gaps in the ground points, any surface may be right."""
PATCHES_IN_BLOCK = 50
HALO = 10.0
"""Metres. It settles most blocks, and the others read as far as the widest gap."""


@dataclass
class DeviatingPatch:
    """Connected DEM cells that stand clear of the ground points."""

    shape: shapely.Polygon
    """In cells, so that the parts on either side of a seam meet exactly."""
    height: float
    """The greatest clearance; negative below the ground."""


@dataclass
class Patches:
    found: list[DeviatingPatch] = field(default_factory=list)
    unlisted: int = 0
    compared: int = 0
    """Cells."""


@dataclass(frozen=True, eq=False)
class Dem(Localised):
    """A raster product, of which a block depends only on the tiles near it."""

    mosaic: Mosaic

    @property
    def side(self) -> int:
        """Whole metres, for a grid that is no finer than the raster."""
        return math.ceil(self.mosaic.cell - 0.01) or 1

    def within_bounds(self, bounds: Bounds) -> bytes:
        near = sorted(self.mosaic.footprints.query(shapely.box(*bounds)))
        return repr(self.mosaic.cell).encode() + b"".join(self.mosaic.sheets[n].identity for n in near)

    def on(self, grid: Grid) -> Floats:
        """At the centres of its cells."""
        x, y = grid.centres()
        return self.mosaic.on_grid(x.ravel(), y.ravel())


@once
def heights_of(survey: Survey, product: str) -> Dem:
    """Return a raster product for use in an analysis."""
    return Dem(mosaic(survey, product))


@once
def around_water(survey: Survey) -> Region:
    """Return the drawn water, widened by two cells of the DEM."""
    water = shapely.union_all([water_polygons(survey), enclosed(survey)])
    return Region(areal(water.buffer(2 * mosaic(survey, "dem").cell)))


def in_region(region: Region, grid: Grid, cells: Mask) -> Mask:
    """Those of the cells whose centres lie in it."""
    inside = np.zeros(grid.shape, bool)
    if cells.any():
        rows, columns = np.nonzero(cells)
        inside[cells] = region.contains(*grid.position(rows + 0.5, columns + 0.5))
    return inside


@dataclass(frozen=True)
class DemDeviations(Analysis[Patches]):
    """Finds where the DEM lies above or below all the ground points around it."""

    points: PointFilter
    dem: Dem
    water: Region
    """In it, a DEM may lie lower than the ground on the banks."""

    @property
    def side(self) -> int:
        return self.dem.side

    @property
    def halo(self) -> float:
        return HALO

    def empty(self) -> Patches:
        return Patches()

    def measure(self, block: Block) -> Patches:
        # The last cell that a block owns may reach past its edge.
        near = block.grid(units(self.side), max(0, math.floor(HALO / self.side) - 1))
        heights = self.dem.on(near)
        if np.isnan(heights[near.owned]).all():
            return Patches()
        return self._from_halo(block, near, heights) or self._across_gaps(block)

    def _from_halo(self, block: Block, grid: Grid, heights: Floats) -> Patches | None:
        """None where ground beyond the grid, or a triangulation, could change the answer."""
        low, high = self._ground_range(block.points, grid)
        if np.isinf(low).all():
            return None
        clear, distance = self._above_nearest(grid, heights, low, high)
        flagged = np.abs(clear) > CLEARANCE
        from_rim = np.minimum.outer(*(np.minimum(np.arange(n), np.arange(n)[::-1]) for n in grid.shape))
        unsure = (flagged & (distance > 0)) | ((distance >= from_rim) & ~np.isnan(heights))
        if unsure[grid.owned].any():
            return None
        if flagged[grid.owned].any():
            labels, _ = ndimage.label(flagged | unsure)
            if np.isin(labels[unsure], labels[grid.owned]).any():
                return None
        return _patches(clear, grid)

    def _across_gaps(self, block: Block) -> Patches:
        grid = block.grid(units(self.side), self._widest_gap)
        heights = self.dem.on(grid)
        low, high = self._ground_range(block.read(block.window(min(WIDEST_GAP + 2 * self.side, 200))), grid)
        if np.isinf(low).all():
            return Patches()
        # The nearest ground settles most cells in gaps, and only the rest pay for a triangulation.
        clear, distance = self._above_nearest(grid, heights, low, high)
        if (unsure := (distance > 0) & (np.abs(clear) > CLEARANCE)).any():
            clear[unsure] = _clearance(heights[unsure], *_spanning_range(low, high, unsure, grid.margin))
        return _patches(clear, grid)

    @property
    def _widest_gap(self) -> int:
        """Cells."""
        return math.ceil(WIDEST_GAP / self.side)

    def _above_nearest(self, grid: Grid, heights: Floats, low: Floats, high: Floats) -> tuple[Floats, Floats]:
        """Each cell's clearance from the nearest ground, and how many cells away that is."""
        distance = np.zeros(grid.shape)
        if (gap := np.isinf(low)).any():
            nearest = ndimage.distance_transform_edt(gap, return_distances=False, return_indices=True)
            rows, columns = cast("Ints", nearest)[:, gap]
            distance[gap] = np.sqrt(((np.array(np.nonzero(gap)) - (rows, columns)) ** 2).sum(axis=0))
            low, high = low.copy(), high.copy()
            low[gap], high[gap] = low[rows, columns], high[rows, columns]
        clear = _clearance(heights, low, high)
        clear[distance > self._widest_gap / 2] = np.nan
        clear[in_region(self.water, grid, clear < -CLEARANCE)] = 0
        return clear, distance

    def _ground_range(self, points: Points, grid: Grid) -> tuple[Floats, Floats]:
        """The lowest and highest point in each cell and its neighbours; infinite where there is none."""
        from . import kernels

        chosen = points.matching_with_copies(self.points)
        cells = kernels.height_range(points.ix, points.iy, points["z"], chosen, grid.lattice(points))
        low = _with_neighbours(np.minimum, cells[:, 0].reshape(grid.shape))
        high = _with_neighbours(np.maximum, cells[:, 1].reshape(grid.shape))
        gap = low > high
        return np.where(gap, np.inf, low / PER_METRE), np.where(gap, -np.inf, high / PER_METRE)


def _with_neighbours(extreme: np.ufunc, cells: Ints) -> Ints:
    """As scipy's filters of size 3, which take ten times as long."""
    padded = np.pad(cells, 1, "edge")
    rows = extreme(extreme(padded[:-2], padded[1:-1]), padded[2:])
    return np.asarray(extreme(extreme(rows[:, :-2], rows[:, 1:-1]), rows[:, 2:]))


def _clearance(heights: Floats, low: Floats, high: Floats) -> Floats:
    clear: Floats = np.maximum(heights - high, 0) + np.minimum(heights - low, 0)
    return clear


def _spanning_range(low: Floats, high: Floats, wanted: Mask, longest: int) -> tuple[Floats, Floats]:
    """For cells in gaps, the range of the corners of the triangle that spans each, or else NaN."""
    gap = np.isinf(low)
    gaps, _ = ndimage.label(gap)
    rim = np.argwhere(ndimage.binary_dilation(np.isin(gaps, np.unique(gaps[wanted]))) & ~gap)
    spots = np.argwhere(wanted)
    try:
        tin = Delaunay(rim)
    except QhullError:  # too few, or all on one line
        return np.full(len(spots), np.nan), np.full(len(spots), np.nan)
    triangles = tin.find_simplex(spots)
    corners = rim[tin.simplices[triangles]]
    edges = np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2)
    spanned = (triangles >= 0) & (edges.max(axis=1) <= longest)
    cells = corners[:, :, 0], corners[:, :, 1]
    return np.where(spanned, low[cells].min(axis=1), np.nan), np.where(
        spanned, high[cells].max(axis=1), np.nan
    )


def _patches(clear: Floats, grid: Grid) -> Patches:
    from rasterio import Affine, features  # slow to import

    flagged, compared = np.abs(clear) > CLEARANCE, int(np.isfinite(clear[grid.owned]).sum())
    if not flagged[grid.owned].any():
        return Patches(compared=compared)
    labels, _ = ndimage.label(flagged)
    sizes = np.bincount(labels.ravel()) * grid.side**2
    owned: Mask = np.zeros(grid.shape, bool)
    owned[grid.owned] = True
    large = [n for n in np.unique(labels[owned]) if n and sizes[n] >= SMALLEST_PATCH]
    kept = sorted(large, key=lambda n: -sizes[n])[:PATCHES_IN_BLOCK]
    patches = Patches([], len(large) - len(kept), compared)
    if not kept:
        return patches
    wanted = owned & np.isin(labels, kept)
    for shape, label in features.shapes(labels, wanted, transform=Affine.translation(*grid.first)):
        within = clear[labels == label]
        outline = shapely.Polygon(shape["coordinates"][0])
        patches.found.append(DeviatingPatch(outline, float(within[np.abs(within).argmax()])))
    return patches
