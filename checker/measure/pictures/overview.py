"""A hillshade and an intensity image of the whole delivery."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ....specs.defects import View
from ..core.arrays import Array
from ..core.blocks import Analysis, Block, Failure
from ..core.points import PointFilter
from ..core.scanning import SQUARE
from ..core.store import PER_METRE, units
from ..core.survey import Survey
from ..core.tasks import Task
from ..core.totals import Spool
from . import png

CELLS = (0.5, 1, 2, 4, 5, 10, 20, 40, 100, 200)
"""Metres. Each divides a square, so no cell needs a halo."""
MAX_PIXELS = 1500
PIXEL = np.dtype([("column", "<i4"), ("row", "<i4"), ("height", "<f4"), ("intensity", "<f4")])


@dataclass(frozen=True)
class Pixels(Analysis[Iterable[Array]]):
    """Gives the mean height and intensity of each cell."""

    points: PointFilter
    cell: float

    def empty(self) -> list[Array]:
        return []

    def total(self) -> Spool:
        return Spool(PIXEL)

    def measure(self, block: Block) -> list[Array]:
        grid = block.grid(units(self.cell))
        points = block.own(block.select(self.points, across_swaths=False))
        heights, intensity = grid.mean(points, "z"), grid.mean(points, "intensity")
        rows, columns = np.nonzero(~np.isnan(heights))
        pixels = np.empty(len(rows), PIXEL)
        pixels["column"], pixels["row"] = columns + grid.first[0], rows + grid.first[1]
        pixels["height"], pixels["intensity"] = heights[rows, columns] / PER_METRE, intensity[rows, columns]
        return [pixels]


def _extent(survey: Survey) -> Array:
    """Of the squares that hold a fair share of points, since one stray point may lie a province away."""
    squares, counts = (
        np.array(list(survey.block_index.counts)),
        np.array(list(survey.block_index.counts.values())),
    )
    squares = squares[counts >= np.quantile(counts, 0.9) / 200]
    return np.array([squares.min(axis=0), squares.max(axis=0) + 1]) * SQUARE / PER_METRE


def pixels_of(survey: Survey) -> Pixels:
    """Choose the overview's cell size, from the survey's extent and spacing."""
    side = np.ptp(_extent(survey), axis=0).max()
    area = sum(file.hull.area for file in survey.placed)
    spacing = np.sqrt(area / sum(int(file.tally.returns[:2].sum()) or 1 for file in survey.placed))
    cell = next((cell for cell in CELLS if cell >= max(side / MAX_PIXELS, spacing)), CELLS[-1])
    return Pixels(survey.points("first" if survey.numbers_returns else "all", noise=(7, 18)), cell)


@dataclass(frozen=True)
class DrawOverview(Task[tuple[str, str]]):
    stage = "Drawing the overview"
    heights: Array
    intensity: Array
    """Both in the pixels' own 32 bits, which halves what is hashed and sent."""
    cell: float

    def run(self) -> tuple[str, str]:
        heights, intensity = (png.filled(each.astype(float), 1) for each in (self.heights, self.intensity))
        return png.hillshade(heights, self.cell), png.stretched(intensity)


def overview_of(survey: Survey, analysis: Pixels) -> View | None:
    """Picture the whole delivery, or return None if no cell holds a point."""
    (west, south), (east, north) = _extent(survey) / analysis.cell
    pixels = np.concatenate([np.empty(0, PIXEL), *survey.result(analysis)])
    columns, rows = pixels["column"], pixels["row"]
    inside = (columns >= west) & (columns < east) & (rows >= south) & (rows < north)
    if not inside.any():
        return None
    columns, rows = columns[inside], rows[inside]
    # Sites that lie provinces apart share pixels.
    pooled = int(max(np.ptp(columns), np.ptp(rows))) // MAX_PIXELS + 1
    columns, rows, cell = columns // pooled, rows // pooled, analysis.cell * pooled
    left, bottom = int(columns.min()), int(rows.min())
    width, height = (max(int(np.ptp(axis)) + 1, 2) for axis in (columns, rows))
    cells = (rows - bottom) * width + (columns - left)
    heights, intensity = (
        png.mean_in(cells, pixels[name][inside], (height, width)).astype(np.float32)
        for name in ("height", "intensity")
    )
    (drawn,) = survey.tasks.attempts([DrawOverview(heights, intensity, cell)])
    if isinstance(drawn, Failure):
        survey.notes.append(f"The delivery has no overview picture ({drawn.message}).")
        return None
    west, south = left * cell, bottom * cell
    bounds = west, south, west + width * cell, south + height * cell
    return View(bounds=bounds, hillshade=drawn[0], intensity=drawn[1])
