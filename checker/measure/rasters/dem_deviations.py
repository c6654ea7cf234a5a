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
from ..core.points import PointFilter
from ..core.regions import Bounds, Localised, Region, areal
from ..core.store import units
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


@dataclass
class Patch:
    shape: shapely.Polygon
    """In cells, so that the parts on either side of a seam meet exactly."""
    height: float
    """The greatest clearance; negative below the ground."""


@dataclass
class Patches:
    found: list[Patch] = field(default_factory=list)
    unlisted: int = 0
    compared: int = 0
    """Cells."""


@dataclass(frozen=True, eq=False)
class Dem(Localised):
    """So that a replaced raster is measured again, and no other."""

    mosaic: Mosaic

    @property
    def side(self) -> int:
        """Whole metres, for a grid that is no finer than the raster."""
        return math.ceil(self.mosaic.cell - 0.01) or 1

    def within_bounds(self, bounds: Bounds) -> bytes:
        near = sorted(self.mosaic.footprints.query(shapely.box(*bounds)))
        return repr((self.mosaic.cell, [self.mosaic.sheets[n] for n in near])).encode()


@once
def heights_of(survey: Survey, product: str) -> Dem:
    return Dem(mosaic(survey, product))


@once
def around_water(survey: Survey) -> Region:
    water = shapely.union_all([water_polygons(survey), enclosed(survey)])
    return Region(areal(water.buffer(2 * mosaic(survey, "dem").cell)))


@dataclass(frozen=True)
class DemDeviations(Analysis[Patches]):
    points: PointFilter
    dem: Dem
    water: Region
    """In it, a DEM may lie lower than the ground on the banks."""

    @property
    def side(self) -> int:
        return self.dem.side

    def empty(self) -> Patches:
        return Patches()

    def measure(self, block: Block) -> Patches:
        margin = math.ceil(WIDEST_GAP / self.side)
        grid = block.grid(units(self.side), margin)
        x, y = (axis.ravel() for axis in np.broadcast_arrays(*grid.centres()))
        heights = self.dem.mosaic.cells(x, y).reshape(grid.shape)
        if np.isnan(heights[grid.owned]).all():
            return Patches()
        low, high = self._ground_range(block, grid)
        gap = np.isinf(low)
        if gap.all():
            return Patches()
        # The nearest ground settles most cells in gaps, and only the rest pay for a triangulation.
        distance, nearest = cast(
            "tuple[Floats, Ints]", ndimage.distance_transform_edt(gap, return_indices=True)
        )
        clear = _clearance(heights, low[tuple(nearest)], high[tuple(nearest)])
        clear[distance > margin / 2] = np.nan
        below = np.flatnonzero(clear < -CLEARANCE)
        clear.flat[below[self.water.contains(x[below], y[below])]] = 0
        if (unsure := gap & (np.abs(clear) > CLEARANCE)).any():
            clear[unsure] = _clearance(heights[unsure], *_spanning_range(low, high, unsure, margin))
        return _patches(clear, grid)

    def _ground_range(self, block: Block, grid: Grid) -> tuple[Floats, Floats]:
        """The lowest and highest point in each cell and its neighbours; infinite where there is none."""
        around = block.read(block.window(min(WIDEST_GAP + 2 * self.side, 200)))
        points, cells = grid.locate(around.take(around.matching(self.points)))
        low, high = np.full(grid.size, np.inf), np.full(grid.size, -np.inf)
        np.minimum.at(low, cells, points.z)
        np.maximum.at(high, cells, points.z)
        return (
            ndimage.minimum_filter(low.reshape(grid.shape), 3),
            ndimage.maximum_filter(high.reshape(grid.shape), 3),
        )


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

    labels, _ = ndimage.label(np.abs(clear) > CLEARANCE)
    sizes = np.bincount(labels.ravel()) * grid.side**2
    owned: Mask = np.zeros(grid.shape, bool)
    owned[grid.owned] = True
    large = [n for n in np.unique(labels[owned]) if n and sizes[n] >= SMALLEST_PATCH]
    kept = sorted(large, key=lambda n: -sizes[n])[:PATCHES_IN_BLOCK]
    patches = Patches([], len(large) - len(kept), int(np.isfinite(clear[owned]).sum()))
    wanted = owned & np.isin(labels, kept)
    for shape, label in features.shapes(labels, wanted, transform=Affine.translation(*grid.first)):
        within = clear[labels == label]
        outline = shapely.Polygon(shape["coordinates"][0])
        patches.found.append(Patch(outline, float(within[np.abs(within).argmax()])))
    return patches
