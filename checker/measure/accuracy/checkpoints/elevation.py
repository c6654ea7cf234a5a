"""How high the checkpoints lie in the land that they test."""

from dataclasses import dataclass

import numpy as np

from .....specs.measurement import Figure, Measurement
from ...core.blocks import Analysis, Block
from ...core.points import PointFilter
from ...core.regions import Region
from ...core.registry import metric
from ...core.store import units
from ...core.survey import Survey, together
from ...coverage.tested_area import project_area
from ..residuals import point_residuals

CELL = 20.0
"""Metres. Each cell counts once, so that open land does not outweigh the thin ground under trees."""
STEPS_IN_METRE = 10


@dataclass(frozen=True)
class GroundHeights(Analysis[dict[int, int]]):
    """Builds a histogram of the mean ground height of cells."""

    points: PointFilter
    region: Region

    def empty(self) -> dict[int, int]:
        return {}

    def measure(self, block: Block) -> dict[int, int]:
        grid = block.grid(units(CELL))
        heights = grid.mean(block.own(block.select(self.points)), "z") / units(1)
        used = ~np.isnan(heights) & block.clip(self.region).contains(*grid.centres())
        steps, numbers = np.unique(np.rint(STEPS_IN_METRE * heights[used]), return_counts=True)
        return dict(zip(steps.astype(int).tolist(), numbers.tolist(), strict=True))


@metric("checkpoints.elevation")
def elevation(survey: Survey, cover: str, classes: tuple[int, ...], noise: tuple[int, ...]) -> Measurement:
    ground = survey.points("all", classes, noise)
    residuals, cells = together(
        lambda: point_residuals(survey, cover, "all", classes, noise),
        lambda: survey.result(GroundHeights(ground, project_area(survey, 0))),
    )
    if not residuals.used or not cells:
        return residuals.judged(None)
    # The heights are the points' own, so that a wrong vertical datum does not lift the checkpoints.
    tested = float(np.median(np.array([residuals.heights[point].z for point in residuals.used], float)))
    heights = np.array(list(cells)) / STEPS_IN_METRE
    low, middle = np.percentile(
        heights, (0, 50), weights=list(cells.values()), method="inverted_cdf"
    ).tolist()
    levels = {"median checkpoint": tested, "median ground": middle, "lowest ground": low}
    return Measurement(
        value=max(0.0, tested - middle),
        figures=[Figure(name=name, value=value, unit="m") for name, value in levels.items()],
    )
