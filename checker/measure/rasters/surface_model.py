"""Where a surface model lies below the DEM, which first returns cannot."""

from dataclasses import dataclass, field

import numpy as np
from scipy import ndimage

from ....specs.measurement import Figure, Measurement
from ....specs.wording import show
from ..core.arrays import Mask
from ..core.blocks import Analysis, Block, Grid
from ..core.connected_cells import grown
from ..core.las_classes import WATER
from ..core.regions import Region
from ..core.registry import metric
from ..core.store import units
from ..core.survey import Survey
from ..screens.defects import Suspect, in_project, listing
from ..screens.patches import Pieces, pieces_of
from .dem_deviations import Dem, around_water, heights_of, in_region
from .products import raster_files, resting_on

DEEPER = 0.15
"""Metres below the lowest DEM cell nearby."""
SMALLEST_PATCH = 25.0
"""Square metres, and at least four cells."""


@dataclass
class Sunken:
    """The patches in which the surface model lies below the DEM."""

    pieces: Pieces = field(default_factory=Pieces)
    compared: int = 0
    """Cells."""


@dataclass(frozen=True)
class BelowDem(Analysis[Sunken]):
    """Compares the surface model with the DEM in each block."""

    dsm: Dem
    dem: Dem
    water: Region
    """Flattened water may stand above the few returns that it gave."""

    @property
    def side(self) -> int:
        return max(self.dsm.side, self.dem.side)

    def empty(self) -> Sunken:
        return Sunken()

    def measure(self, block: Block) -> Sunken:
        grid = block.grid(units(self.side), margin=1)
        surface = self.dsm.on(grid)
        if np.isnan(surface).all():
            return Sunken()
        ground = self.dem.on(grid)
        # The two grids need not line up, and on a slope that would show as a difference.
        lowest = ndimage.minimum_filter(np.nan_to_num(ground, nan=np.inf), 3)
        compared = np.isfinite(surface + ground)
        sunken = compared & (surface < lowest - DEEPER)
        sunken &= ~in_region(self.water, grid, sunken)
        if sunken.any():
            sunken &= _on_land(block, grid)
        return Sunken(pieces_of(grid, sunken, ground - surface), int(compared[grid.owned].sum()))


def _on_land(block: Block, grid: Grid) -> Mask:
    """Over water and voids both rasters are interpolated, each from other points."""
    points = block.read(block.window(2 * grid.side))
    wet = points["classification"] == WATER
    return grown(grid.holds(points.take(~wet)), 1) & ~grown(grid.holds(points.take(wet)), 1)


@metric("dsm.below_dem")
def below_dem(survey: Survey, buffer: float) -> Measurement:
    files = [*raster_files(survey, "dsm"), *raster_files(survey, "dem")]
    analysis = BelowDem(heights_of(survey, "dsm"), heights_of(survey, "dem"), around_water(survey))
    found = survey.result(analysis)
    if not found.compared:
        note = "The surface model and the DEM have no values in common at the points. Check their CRS."
        return resting_on(Measurement.missing(note), files)
    defects = []
    for patch in found.pieces.joined(max(SMALLEST_PATCH, 4 * analysis.side**2)):
        note = f"By up to {patch.peak:.2f} m, over {show(patch.shape.area, 'm2')}."
        defects.append(Suspect("Surface model below the DEM", patch.shape, note))
    measurement = listing(
        "Surface model below the DEM",
        f"patches in which the surface model lies over {show(DEEPER, 'm')} below the DEM around it",
        in_project(survey, defects, buffer),
        figures=[Figure(name="area compared", value=found.compared * analysis.side**2, unit="m2")],
    )
    return resting_on(measurement, files)
