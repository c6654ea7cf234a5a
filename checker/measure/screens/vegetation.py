"""The classes of low, medium and high vegetation against their bands of height above the ground."""

from dataclasses import dataclass

import numpy as np
import shapely

from ....specs.measurement import Figure, Measurement
from ....specs.wording import counted, show
from ..core.arrays import Ints, member
from ..core.blocks import Analysis, Block
from ..core.las_classes import VEGETATION
from ..core.points import PointFilter
from ..core.registry import metric
from ..core.surface import table_halo
from ..core.surface_columns import SurfaceColumn
from ..core.survey import Survey
from .cells import CellPlanes, CellRasters
from .defects import Suspect, listing
from .surface_analysis import cell_side, cells_of, require_ground

SLACK = 0.1
"""Metres by which a height may miss its band, beside twice the roughness of the ground."""
ROUGHEST = 0.25
MIN_POINTS = 100
"""Of a class in a square, for its share to count."""
SQUARE = 1000


@dataclass
class Banded:
    counts: Ints
    """For each class: the points tested, and those below and above its band."""
    worst: tuple[int, float, float]
    """The most misses in one cell, and that cell's centre."""

    def __iadd__(self, other: "Banded") -> "Banded":
        return Banded(self.counts + other.counts, max(self.worst, other.worst))


@dataclass(frozen=True)
class HeightBands(Analysis[dict[tuple[int, int], Banded]]):
    """By square kilometre."""

    points: PointFilter
    cell: float
    tops: tuple[float, float]

    @property
    def halo(self) -> float:
        return table_halo(self.cell)

    def empty(self) -> dict[tuple[int, int], Banded]:
        return {}

    def measure(self, block: Block) -> dict[tuple[int, int], Banded]:
        if not member(block.points["classification"], VEGETATION).any():
            return {}
        cells = cells_of(block, self.points, self.cell)
        if not cells.table.swaths:
            return {}
        counts, misses = _outside_bands(cells, self.tops)
        row, column = np.divmod(misses.argmax(), misses.shape[1])
        x, y = cells.grid.position(row + 0.5, column + 0.5)
        west, south, *_ = block.bounds()
        square = int(west // SQUARE), int(south // SQUARE)
        return {square: Banded(counts, (int(misses.max()), float(x), float(y)))}


def _outside_bands(cells: CellRasters, tops: tuple[float, float]) -> tuple[Ints, Ints]:
    """Of the vegetation points over known ground: `Banded.counts`, and the misses in each cell."""
    from . import kernels

    fine, coarse = cells.ground, cells.coarsened.ground
    # Under trees, a cell has too little ground for a plane, and four together may have enough.
    layers = zip(fine, coarse, strict=True)
    ground = CellPlanes(
        *(np.where(fine.fixed, own, wide.repeat(2, axis=0).repeat(2, axis=1)) for own, wide in layers)
    )
    known = cells.grid.own(ground.fixed & (ground.roughness < ROUGHEST))
    window = cells.block.points
    plants = cells.block.select(cells.wanted, across_swaths=False).among(
        member(window["classification"], VEGETATION)
    )
    plants, cell = cells.grid.locate(plants, known & (cells[SurfaceColumn.VEGETATION] > 0))
    fields = window.ix, window.iy, window["z"], window["classification"]
    edges = np.array([-np.inf, *tops, np.inf])
    return kernels.outside_bands(fields, plants.index, cell, ground, edges, SLACK)


@metric("screens.vegetation_bands")
def vegetation_bands(
    survey: Survey, noise: tuple[int, ...], low_top: float, medium_top: float
) -> Measurement:
    if not any(map(survey.count_in_class, VEGETATION)):
        return Measurement.not_applicable("No point is in a class of vegetation.")
    require_ground(survey)
    squares = survey.result(HeightBands(survey.points(noise=noise), cell_side(survey), (low_top, medium_top)))
    low, medium = show(low_top, "m"), show(medium_top, "m")
    bands = f"up to {low}", f"from {low} to {medium}", f"over {medium}"
    shares, defects = [], []
    for (column, row), found in sorted(squares.items()):
        square = shapely.box(column * SQUARE, row * SQUARE, (column + 1) * SQUARE, (row + 1) * SQUARE)
        for code, band, (tested, below, above) in zip(VEGETATION, bands, found.counts.tolist(), strict=True):
            if tested < MIN_POINTS:
                continue
            shares.append(share := 100 * (below + above) / tested)
            note = f"Of {counted(tested, 'point')}, {below:,} lie below and {above:,} above the band {band}."
            defects += [Suspect(f"Class {code}", square, note, share, found.worst[1:])] * bool(share)
    if not shares:
        return Measurement.not_applicable("Too little vegetation stands over ground that gives its height.")
    tested = sum(int(found.counts[:, 0].sum()) for found in squares.values())
    return listing(
        "Vegetation outside its band",
        f"points of classes 3, 4 and 5 outside bands that part at {low} and {medium}, in each km²",
        sorted(defects, key=lambda defect: -(defect.value or 0)),
        value=max(shares),
        figures=[Figure(name="points tested", value=tested)],
    )
