"""A hillshade and an intensity image of the whole delivery."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ....specs.defects import View
from ..core.arrays import Array
from ..core.blocks import Analysis, Block
from ..core.points import PointFilter
from ..core.scanning import SQUARE
from ..core.store import PER_METRE, units
from ..core.survey import Survey
from ..core.totals import Spool
from . import images

CELLS = (0.5, 1, 2, 4, 5, 10, 20, 40, 100, 200)
"""Metres. Each divides a square, so no cell needs a halo."""
MAX_PIXELS = 1500
PIXEL = np.dtype([("column", "<i4"), ("row", "<i4"), ("height", "<f4"), ("intensity", "<f4")])


@dataclass(frozen=True)
class Pixels(Analysis[Iterable[Array]]):
    points: PointFilter
    cell: float

    def empty(self) -> list[Array]:
        return []

    def total(self) -> Spool:
        return Spool(PIXEL)

    def measure(self, block: Block) -> list[Array]:
        grid = block.grid(units(self.cell))
        points, cells = grid.locate(block.select(self.points, across_swaths=False))
        heights, intensity = (images.mean_in(cells, points[name], grid.shape) for name in ("z", "intensity"))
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
    side = np.ptp(_extent(survey), axis=0).max()
    area = sum(file.hull.area for file in survey.placed)
    spacing = np.sqrt(area / sum(int(file.tally.returns[:2].sum()) or 1 for file in survey.placed))
    cell = next((cell for cell in CELLS if cell >= max(side / MAX_PIXELS, spacing)), CELLS[-1])
    return Pixels(survey.points("first" if survey.numbers_returns else "all", noise=(7, 18)), cell)


def overview_of(survey: Survey, analysis: Pixels) -> View | None:
    low, high = _extent(survey) / analysis.cell
    pixels = np.concatenate([np.empty(0, PIXEL), *survey.result(analysis)])
    places = np.column_stack([pixels["column"], pixels["row"]])
    inside = ((places >= low) & (places < high)).all(axis=1)
    if not inside.any():
        return None
    # Sites that lie provinces apart share pixels.
    pooled = int(np.ptp(places[inside], axis=0).max()) // MAX_PIXELS + 1
    pixels, places, cell = pixels[inside], places[inside] // pooled, analysis.cell * pooled
    corner = places.min(axis=0)
    width, height = np.maximum(np.ptp(places, axis=0) + 1, 2).tolist()
    cells = (places - corner) @ (1, width)
    heights, intensity = (
        images.filled(images.mean_in(cells, pixels[name], (height, width)), 1)
        for name in ("height", "intensity")
    )
    west, south = (corner * cell).tolist()
    return View(
        bounds=(west, south, west + width * cell, south + height * cell),
        hillshade=images.hillshade(heights, cell),
        intensity=images.stretched(intensity),
    )
