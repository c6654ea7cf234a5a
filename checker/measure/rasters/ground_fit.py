"""How a DEM fits the ground points: how far it is shifted, and where it is not made from them.

A shifted DEM is too high on slopes that face one way and too low on the others. The shift is the slope of
those differences against the DEM's own gradient, refined until it stands still.
"""

from dataclasses import dataclass, field
from typing import Self

import numpy as np
import shapely

from ....adapters.rasters import PlacedRaster
from ..core.arrays import Floats, Mask
from ..core.blocks import Analysis, Block
from ..core.points import PointFilter
from ..core.regions import Region
from ..core.store import BIN, PER_METRE
from ..core.surface import table_halo
from ..screens.cells import CellRasters
from ..screens.patches import Pieces, members, pieces_of
from ..screens.surface_analysis import cells_of
from .dem_deviations import Dem

FARTHEST_SHIFT = 12.0
ROUNDS, SETTLED = 25, 0.002
"""Metres of change at which the rounds end."""
MIN_SAMPLES, MAX_SAMPLES = 50, 3000
MIN_RELIEF = 0.01
"""The standard deviation of the gradient, in a direction in which a shift can show."""
MIN_ERROR = 0.01
"""Metres. No difference is taken to be known better."""
ALIKE = 4
"""So many neighbouring samples count as one, since their errors are alike."""
MISFIT = 0.08
"""Metres, beside what the DEM's curvature and the ground's roughness explain."""
SHARPEST_BEND, STEEPEST = 0.25, 2.0
"""For each metre. No more is excused, or a DEM of noise would explain its own misfit."""
MIN_IN_BIN = 10
_WAYS = np.vstack([np.eye(2), -np.eye(2)])


@dataclass
class ShiftEquations:
    """The normal equations of a horizontal shift, which add up over blocks and tiles."""

    weight: Floats = field(default_factory=lambda: np.zeros((2, 2)))
    weighted: Floats = field(default_factory=lambda: np.zeros(2))

    def __add__(self, other: Self) -> "ShiftEquations":
        return ShiftEquations(self.weight + other.weight, self.weighted + other.weighted)

    def known_to(self, error: float) -> tuple[Floats, int]:
        """East and north, from the directions in which the standard error is that small, and how many."""
        weights, directions = np.linalg.eigh(self.weight)
        known = weights >= error**-2
        directions = directions[:, known]
        return directions @ (directions.T @ self.weighted / weights[known]), int(known.sum())


@dataclass
class DemFit:
    """Each tile's shift from the ground points, and where it misfits them."""

    shifts: dict[str, ShiftEquations] = field(default_factory=dict)
    """By the raster's name."""
    misfits: Pieces = field(default_factory=Pieces)
    compared: int = 0
    """Bins."""


class RasterWindow:
    """The cells of a raster around some spots, read once and sampled at any shift."""

    def __init__(self, sheet: PlacedRaster, x: Floats, y: Floats) -> None:
        self.side = sheet.cell_sides[1]
        at = sheet.locate(x, y)
        ahead = sheet.locate(x[0] + np.array([1.0, 0.0]), y[0] + np.array([0.0, 1.0]))
        self._per_metre = ahead - at[:, :1]
        reach = FARTHEST_SHIFT / sheet.cell_sides[0] + 4
        first, last = np.floor(at.min(axis=1) - reach), np.ceil(at.max(axis=1) + reach)
        columns, rows = (np.arange(a, b, dtype=np.intp) for a, b in zip(first, last, strict=True))
        self._cells = sheet.crossing(rows, columns)
        self._at = at - first[:, None] - 0.5

    def heights(self, shift: Floats, every: int = 1) -> Floats:
        from . import kernels

        columns, rows = np.ascontiguousarray(self._at[:, ::every])
        right, down = self._per_metre @ shift
        return kernels.bilinear(self._cells, columns, rows, right, down)

    def around(self, shift: Floats, reach: float, every: int = 1) -> Floats:
        """So far east, north, west and south."""
        return np.array([self.heights(shift + reach * way, every) for way in _WAYS])


@dataclass(frozen=True)
class GroundFit(Analysis[DemFit]):
    """Fits the DEM to each block's ground points."""

    points: PointFilter
    cell: float
    dem: Dem
    water: Region

    @property
    def halo(self) -> float:
        return table_halo(self.cell)

    def empty(self) -> DemFit:
        return DemFit()

    def measure(self, block: Block) -> DemFit:
        mosaic, fit = self.dem.mosaic, DemFit()
        near = sorted(mosaic.footprints.query(shapely.box(*block.bounds(self.cell))))
        if (
            not near
            or not len(block.points)
            or not (cells := cells_of(block, self.points, self.cell)).table.swaths
        ):
            return fit
        x, y, z, noise = self._samples(cells)
        excess, misfit = np.full(len(x), np.nan), np.zeros(len(x))
        for sheet in (mosaic.sheets[index] for index in near):
            inside = _on_sheet(sheet, x, y) & np.isnan(excess)
            if inside.sum() < MIN_SAMPLES:
                continue
            window = RasterWindow(sheet, x[inside], y[inside])
            shift = fit.shifts[sheet.name] = _shift(window, z[inside])
            known, _ = shift.known_to(window.side / 10)
            excess[inside], misfit[inside] = _misfits(window, known, z[inside], noise[inside], self.cell)
        fit.misfits, fit.compared = _by_bin(block, x, y, excess, misfit)
        return fit

    def _samples(self, cells: CellRasters) -> tuple[Floats, ...]:
        """The middle of the ground points of each cell on land, and how well its height is known."""
        ground = cells.ground
        chosen = cells.grid.own(ground.roughness < 0.3)
        west, south, *_ = cells.block.bounds()
        x, y = ground.x[chosen] + west, ground.y[chosen] + south
        noise = ground.roughness[chosen] / np.sqrt(ground.points[chosen])
        dry = ~cells.block.clip(self.water).contains(x, y)
        return x[dry], y[dry], ground.z[chosen][dry], noise[dry]


def _on_sheet(sheet: PlacedRaster, x: Floats, y: Floats) -> Mask:
    west, south, east, north = sheet.footprint.bounds
    inside = (x > west) & (x < east) & (y > south) & (y < north)
    if not sheet.footprint.equals(sheet.footprint.envelope):
        inside[inside] = shapely.contains_xy(sheet.footprint, x[inside], y[inside])
    return inside


def _shift(window: RasterWindow, z: Floats) -> ShiftEquations:
    every = 1 + len(z) // MAX_SAMPLES
    shift = np.zeros(2)
    for _ in range(ROUNDS):
        errors = window.heights(shift, every) - z[::every]
        around = window.around(shift, window.side, every)
        gradients = (around[:2] - around[2:]) / (2 * window.side)
        valid = np.isfinite(errors + gradients.sum(axis=0))
        if valid.sum() < MIN_SAMPLES:
            break
        change, weight = _regression(errors[valid], gradients[:, valid])
        shift += change
        if np.hypot(*shift) > FARTHEST_SHIFT:
            break
        if np.hypot(*change) < SETTLED * window.side:
            return ShiftEquations(weight, weight @ shift)
    return ShiftEquations()


def _regression(errors: Floats, gradients: Floats) -> tuple[Floats, Floats]:
    """The change of the shift and its weight. An even slope shows none, since a rise would look the same."""
    errors = errors - np.median(errors)
    scale = max(MIN_ERROR, 1.4826 * float(np.median(np.abs(errors))))
    # The misfit that a shift causes grows with the slope, and must not make the slopes look like blunders.
    scales = np.hypot(scale, 0.1 * np.hypot(*gradients))
    weights = 1 / (scales**2 + (errors / 3) ** 2)
    gradients = gradients - np.average(gradients, 1, weights)[:, None]
    sums, directions = np.linalg.eigh(gradients * weights @ gradients.T)
    shows = (directions.T @ gradients).std(axis=1) >= MIN_RELIEF
    sums, directions = sums[shows], directions[:, shows]
    change = -directions @ (directions.T @ (gradients * weights @ errors) / sums)
    return change, directions * (sums / ALIKE) @ directions.T


def _misfits(
    window: RasterWindow, shift: Floats, z: Floats, noise: Floats, cell: float
) -> tuple[Floats, Floats]:
    """By how much each difference exceeds what gridding explains, and the difference, after the shift."""
    heights = window.heights(shift)
    around = window.around(shift, max(window.side, cell / 2))
    curvature = np.abs(around[:2] + around[2:] - 2 * heights).sum(axis=0) / 2
    slope = np.hypot(*(around[:2] - around[2:])) / (2 * max(window.side, cell / 2))
    curvature = np.minimum(curvature, SHARPEST_BEND * max(window.side, cell / 2))
    explained = MISFIT + curvature + noise + 0.2 * np.minimum(slope, STEEPEST) * window.side
    return np.abs(heights - z) - explained, heights - z


def _by_bin(block: Block, x: Floats, y: Floats, excess: Floats, misfit: Floats) -> tuple[Pieces, int]:
    """The bins in which most samples misfit, and how many were compared."""
    grid = block.grid(BIN)
    valid = np.isfinite(excess)
    columns, rows = (
        np.minimum(axis[valid] // (BIN / PER_METRE) - first, grid.shape[0] - 1).astype(np.intp)
        for axis, first in zip((x, y), grid.first, strict=True)
    )
    bins, misfit = rows * grid.shape[1] + columns, misfit[valid]
    compared = grid.count(bins) >= MIN_IN_BIN
    flagged: Mask = compared & (2 * grid.count(bins[excess[valid] > 0]) > grid.count(bins))
    medians, sizes = np.zeros(grid.shape), np.zeros(grid.shape)
    for group in members(bins) if flagged.any() else ():
        medians.flat[bins[group[0]]] = np.median(misfit[group])
        sizes.flat[bins[group[0]]] = np.median(np.abs(misfit[group]))
    return pieces_of(grid, flagged, sizes, [flagged, medians]), int(compared.sum())
