"""The one analysis behind the screens of the surface. It reads the cells of the surface table."""

from dataclasses import dataclass, field

import numpy as np

from ....specs.measurement import Measurement
from ..core.blocks import Analysis, Block
from ..core.las_classes import IGNORED_GROUND, TERRAIN
from ..core.memoising import once
from ..core.points import PointFilter
from ..core.surface import surface_table, table_halo
from ..core.survey import Survey, Unmeasurable, missing
from ..coverage.data_outline import mean_spacing
from .cells import CellRasters
from .cloud import find_cloud_tops, find_fog
from .ground_gaps import Gaps, find_gaps
from .ground_objects import Walls, find_walls
from .outliers import Outliers, find_outliers
from .patches import Pieces
from .scrub import find_scrub

USUAL_NOISE = (7, 18)
"""For callers that no rule tells."""
CELLS = {0.9: 2.0, 1.8: 4.0, 3.6: 8.0}
"""The side of a cell by the greatest pulse spacing, so that it holds about five pulses or more."""


@dataclass
class Screened:
    cells: int = 0
    """Those with points."""
    ground_cells: int = 0
    fog: Pieces = field(default_factory=Pieces)
    cloud_tops: Pieces = field(default_factory=Pieces)
    outliers: Outliers = field(default_factory=Outliers)
    walls: Walls = field(default_factory=Walls)
    scrub: Pieces = field(default_factory=Pieces)


@dataclass(frozen=True)
class SurfaceScreens(Analysis[Screened]):
    points: PointFilter
    cell: float
    classified: bool

    @property
    def halo(self) -> float:
        return table_halo(self.cell)

    def empty(self) -> Screened:
        return Screened()

    def measure(self, block: Block) -> Screened:
        if not len(block.points):
            return Screened()
        cells = cells_of(block, self.points, self.cell)
        if not cells.table.swaths:
            return Screened()
        masks = cells.count > 0, cells.ground.points > 0
        filled, with_ground = (int(np.count_nonzero(mask[cells.grid.owned])) for mask in masks)
        return Screened(
            filled,
            with_ground,
            find_fog(cells, self.classified),
            find_cloud_tops(cells),
            find_outliers(cells),
            find_walls(cells),
            find_scrub(cells),
        )


@dataclass(frozen=True)
class GroundGaps(Analysis[Gaps]):
    """Apart from the other screens only because standards differ in their catch-all classes."""

    points: PointFilter
    cell: float
    catch_all: tuple[int, ...]
    has_ignored: bool

    @property
    def halo(self) -> float:
        return table_halo(self.cell)

    def empty(self) -> Gaps:
        return Gaps()

    def measure(self, block: Block) -> Gaps:
        if not len(block.points):
            return Gaps()
        cells = cells_of(block, self.points, self.cell)
        return find_gaps(cells, self.catch_all, self.has_ignored) if cells.table.swaths else Gaps()


@once
def cells_of(block: Block, wanted: PointFilter, cell: float) -> CellRasters:
    return CellRasters(block, wanted, surface_table(block, wanted, cell))


def can_screen(survey: Survey) -> bool:
    return mean_spacing(survey) <= max(CELLS)


def cell_side(survey: Survey) -> float:
    spacing = mean_spacing(survey)
    for widest, side in CELLS.items():
        if spacing <= widest:
            return side
    note = f"Pulses lie {spacing:g} m apart. The screen needs {max(CELLS):g} m or less to see a surface."
    raise Unmeasurable(Measurement.not_applicable(note))


def has_ground(survey: Survey) -> bool:
    return any(map(survey.count_in_class, TERRAIN))


def require_ground(survey: Survey) -> None:
    if not has_ground(survey):
        raise missing("No point is in class 2. Supply tiles with the ground classified.")


def surface_screens(survey: Survey, noise: tuple[int, ...]) -> SurfaceScreens:
    return SurfaceScreens(survey.points(noise=noise), cell_side(survey), has_ground(survey))


def ground_gaps(survey: Survey, noise: tuple[int, ...], catch_all: tuple[int, ...]) -> GroundGaps:
    used = tuple(code for code in catch_all if survey.count_in_class(code))
    return GroundGaps(
        survey.points(noise=noise), cell_side(survey), used, bool(survey.count_in_class(IGNORED_GROUND))
    )
