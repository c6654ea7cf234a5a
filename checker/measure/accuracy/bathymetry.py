"""The bed under water: its heights against submerged checkpoints, and its density."""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from ....adapters.checkpoints import Checkpoint
from ....specs.measurement import Measurement, Place
from ....specs.wording import counted, listed, show
from ..core.blocks import Analysis, Block
from ..core.evidence import POSITION, in_metres, table
from ..core.las_classes import GROUND
from ..core.points import PointFilter
from ..core.regions import Region
from ..core.registry import metric
from ..core.store import units
from ..core.survey import Survey, missing
from ..coverage.tested_area import project_area
from .residuals import point_residuals, surface_heights, vertical_checkpoints

Classes = tuple[int, ...]
WET_CELL = 5.0
"""Metres. Large enough that a sparse water surface still marks every cell."""


def _depths(survey: Survey, surface: Classes) -> dict[Checkpoint, float]:
    """Of the submerged checkpoints over which the points show a water surface."""
    heights = surface_heights(
        survey, vertical_checkpoints(survey, "submerged"), survey.points(classes=surface)
    )
    return {p: max(0, top.z - p.z) for p, top in heights.items() if top.z is not None and p.z is not None}


@metric("bathymetry.depth")
def depth(survey: Survey, surface: Classes) -> Measurement:
    depths = _depths(survey, surface)
    if not depths:
        raise missing(
            "No submerged checkpoint has a depth. Supply some (cover 'submerged'), "
            f"and the water surface in class {listed(surface)}."
        )
    return Measurement(value=min(depths.values()))


@metric("bathymetry.within")
def within(survey: Survey, classes: Classes, surface: Classes, fixed: float, per_depth: float) -> Measurement:
    bed = point_residuals(survey, "submerged", "all", classes, ())
    if not bed.used:
        return bed.judged(None)
    depths, errors = _depths(survey, surface), dict(zip(bed.used, bed.values.tolist(), strict=True))
    # An unknown depth gets the strictest limit.
    allowed = {point: math.hypot(fixed, per_depth * depths.get(point, 0)) for point in errors}
    beyond = [point for point in errors if round(abs(errors[point]) - allowed[point], 9) > 0]
    shown = bed.accuracy(lambda _: 100 * (1 - len(beyond) / len(errors)))
    columns = ["Checkpoint", *POSITION, *in_metres("Depth", "Residual", "Allowed"), "Within"]
    rows = [(p.id, p.x, p.y, depths.get(p), errors[p], allowed[p], p not in beyond) for p in errors]
    method = f"{bed.surface}, allowing the root of {fixed:g}² + ({per_depth:g} × depth)²"
    shapes = [shapely.Point(point.x, point.y) for point in errors]
    return Measurement(
        value=shown.value,
        note=shown.note,
        doubts_pass=shown.doubts_pass,
        suspects=shown.suspects,
        sample=shown.sample,
        doubts_fail="Where the points show no water surface, the limit for no depth was used.",
        sure_value=100 * (1 - sum(point in depths for point in beyond) / len(errors)),
        places=[
            Place(name=p.id, x=p.x, y=p.y, note=f"Residual {errors[p]:+.3f} m; allowed {allowed[p]:.3f} m.")
            for p in beyond
        ],
        figures=shown.figures,
        evidence=[
            table("Submerged checkpoints", method, columns, rows, shapes, len(rows)),
            shown.evidence[0],
        ],
    )


@dataclass
class WetTally:
    """The cells that are wholly water, and the bed points in them."""

    cells: int = 0
    bed_points: int = 0


@dataclass(frozen=True)
class BedPoints(Analysis[WetTally]):
    """Counts bed points under water. Shore cells are left out, since only part of each can hold a bed."""

    bed: PointFilter
    surface: PointFilter
    region: Region

    @property
    def halo(self) -> float:
        return WET_CELL

    def empty(self) -> WetTally:
        return WetTally()

    def measure(self, block: Block) -> WetTally:
        grid = block.grid(units(WET_CELL))
        bed, surface, land = (
            grid.count(grid.locate(block.select(wanted))[1])
            for wanted in (self.bed, self.surface, PointFilter(classes=(GROUND,)))
        )
        wet = (surface > 0) & (land == 0) & grid.wholly_in(block.clip(self.region))
        return WetTally(int(np.count_nonzero(wet)), int(bed[wet].sum()))


@metric("bathymetry.density")
def density(survey: Survey, classes: Classes, surface: Classes) -> Measurement:
    lack = missing(f"The points show no open water. Supply its surface in class {listed(surface)}.")
    if not any(map(survey.count_in_class, surface)):
        raise lack
    region = project_area(survey, 0)
    tally = survey.result(BedPoints(survey.points(classes=classes), survey.points(classes=surface), region))
    if not tally.cells:
        raise lack
    area = tally.cells * WET_CELL**2
    note = f"{counted(tally.bed_points, 'bed point')} under {show(area, 'm2')} of water in {region.words}."
    return Measurement(value=tally.bed_points / area, note=note)
