"""Where a surface model lies beyond the heights of the points that it should be made from."""

import math
from dataclasses import dataclass, field

import numpy as np
from scipy import ndimage

from ....specs.measurement import Figure, Measurement
from ....specs.wording import show
from ..core.blocks import Analysis, Block
from ..core.points import PointFilter
from ..core.registry import metric
from ..core.surface import COARSEST, table_halo
from ..core.survey import Survey
from ..screens.defects import Suspect, in_project, listing
from ..screens.patches import Pieces, pieces_of
from ..screens.surface_analysis import cell_side, cells_of
from .dem_deviations import Dem, heights_of
from .products import raster_files, resting_on

CLEARANCE = 1.5
"""Metres beyond the points nearby. Flattened water, and any way of gridding, stay within it."""
SMALLEST_PATCH = 100.0
"""Square metres, and at least nine cells."""


@dataclass
class Departures:
    pieces: Pieces = field(default_factory=Pieces)
    compared: int = 0
    """Cells."""


@dataclass(frozen=True)
class BeyondPoints(Analysis[Departures]):
    points: PointFilter
    cell: float
    dsm: Dem

    @property
    def halo(self) -> float:
        return table_halo(self.cell)

    def empty(self) -> Departures:
        return Departures()

    def measure(self, block: Block) -> Departures:
        if not len(block.points) or not (cells := cells_of(block, self.points, self.cell)).table.swaths:
            return Departures()
        grid, surface = cells.grid, self.dsm.on(cells.grid)
        size = 2 * min(math.ceil(self.dsm.side / self.cell), COARSEST) + 1
        low, high = ndimage.minimum_filter(cells.lowest, size), ndimage.maximum_filter(cells.highest, size)
        compared = (cells.count > 0) & np.isfinite(surface)
        beyond = np.zeros(grid.shape)
        beyond[compared] = surface[compared] - surface[compared].clip(low[compared], high[compared])
        return Departures(
            pieces_of(grid, np.abs(beyond) > CLEARANCE, beyond), int(compared[grid.owned].sum())
        )


@metric("dsm.departures")
def departures(survey: Survey, noise: tuple[int, ...], buffer: float) -> Measurement:
    files = raster_files(survey, "dsm")
    analysis = BeyondPoints(survey.points(noise=noise), cell_side(survey), heights_of(survey, "dsm"))
    found = survey.result(analysis)
    if not found.compared:
        return resting_on(
            Measurement.missing("The surface model has no value at the points. Check its CRS."), files
        )
    defects = []
    for patch in found.pieces.joined(max(SMALLEST_PATCH, 9 * max(analysis.cell, analysis.dsm.side) ** 2)):
        side = "above" if patch.peak > 0 else "below"
        note = f"Up to {abs(patch.peak):.1f} m {side} all points nearby, over {show(patch.shape.area, 'm2')}."
        defects.append(Suspect("Surface model unlike the points", patch.shape, note))
    measurement = listing(
        "Surface model unlike the points",
        f"patches in which the model lies over {show(CLEARANCE, 'm')} above or below all points nearby",
        in_project(survey, defects, buffer),
        doubts_pass="There were more traces than can be kept." * bool(found.pieces.dropped),
        figures=[Figure(name="area compared", value=found.compared * analysis.cell**2, unit="m2")],
    )
    return resting_on(measurement, files)
