"""The horizontal offset of two swaths in one block, from the planes that both saw.

A swath that is moved by t stands lower by g·t on a plane of gradient g. So roofs and slopes that face
several ways fix t. A height offset and a tilt are fitted with it, so that neither can pose as a shift.
"""

from dataclasses import dataclass
from itertools import product

import numpy as np

from ..core.arrays import Floats, Ints, Mask
from ..core.blocks import Analysis, Block
from ..core.points import PointFilter
from ..core.regions import Region
from ..core.surface import SurfaceTable, surface_table, table_halo
from ..core.surface_columns import SurfaceColumn
from .cells import Pair, centres, fits, overlapping
from .differences import between_planes

MIN_GRADIENT = 0.05
SAME_FACE = 0.1
"""The most by which two swaths' gradients differ on one plane, besides their noise."""
MIN_CELLS = 12
REACH = 3
"""Cells. A swath is sought this far off where its sloping planes are not where the other has them."""
MIN_ERROR = 0.015
"""Metres of height. Neighbouring cells share errors of this size, which no number of them averages away."""
LARGE_CELL_ROUGHNESS = 0.25
"""Metres, for the ground under trees."""


@dataclass(frozen=True)
class ShiftFit:
    shift: Floats
    """East and north, of the second swath from the first."""
    information: Floats
    """The inverse of the shift's covariance. It is singular where the ground shows one direction only."""
    cells: int
    x: float
    y: float


@dataclass(frozen=True)
class _Matches:
    cells: Ints
    height: Floats
    gradients: Floats
    """By swath, then east and north."""
    error: Floats

    @property
    def sloping(self) -> Mask:
        east, north = self.gradients.mean(axis=0)
        return _is_steeper(east, north, MIN_GRADIENT)


@dataclass(frozen=True)
class FitShifts(Analysis[dict[Pair, list[ShiftFit]]]):
    points: PointFilter
    region: Region
    cell: float
    roughness: tuple[float, ...]
    regions_end_at_halo = True

    @property
    def halo(self) -> float:
        return table_halo(self.cell)

    def empty(self) -> dict[Pair, list[ShiftFit]]:
        return {}

    def measure(self, block: Block) -> dict[Pair, list[ShiftFit]]:
        if block.clip(self.region).empty:
            return {}
        table, found = surface_table(block, self.points, self.cell), dict[Pair, list[ShiftFit]]()
        for pair in overlapping(table):
            roughness = max(self.roughness[swath] for swath in pair)
            fit = self._fit(block, table, SurfaceColumn.LAST_MOMENTS, pair, roughness)
            if fit is None or np.linalg.eigvalsh(fit.information)[0] < 1 / 0.1**2:
                wooded = self._fit(
                    block, table.coarsened(2), SurfaceColumn.GROUND_MOMENTS, pair, LARGE_CELL_ROUGHNESS
                )
                fit = max(filter(None, (fit, wooded)), key=lambda f: np.trace(f.information), default=None)
            found[pair] = [fit] if fit else []
        return found

    def _fit(
        self, block: Block, table: SurfaceTable, moments: SurfaceColumn, pair: Pair, roughness: float
    ) -> ShiftFit | None:
        grid, fitted = table.grid, fits(table, moments)
        planar = fitted.usable & (fitted.planes.deviation <= roughness)
        first, second = (table.rows_of[swath].ravel() for swath in pair)
        tested = (grid.own() & grid.wholly_in(block.clip(self.region))).ravel()
        cells = np.flatnonzero(tested & planar[first] & (second > 0))
        east, north = (each.take(first.take(cells)) for each in fitted.planes.gradient)
        steep = cells[_is_steeper(east, north, 4 * MIN_GRADIENT)]

        def matches(chosen: Ints, step: int) -> _Matches:
            return _matches(table, moments, planar, chosen, first[chosen], second[chosen + step])

        step, found = 0, len(matches(steep, 0).cells)
        if len(steep) >= MIN_CELLS and found < 0.4 * len(steep):
            span = range(-min(REACH, grid.margin), min(REACH, grid.margin) + 1)
            steps = [north * grid.shape[1] + east for north, east in product(span, span)]
            counts = [len(matches(steep, step).cells) for step in steps]
            step = steps[int(np.argmax(counts))] if max(counts) >= max(1.5 * found, MIN_CELLS) else 0
        matched = matches(cells, step)
        return _solve(matched, *centres(grid, matched.cells))


def _matches(
    table: SurfaceTable, moments: SurfaceColumn, planar: Mask, cells: Ints, first: Ints, second: Ints
) -> _Matches:
    from . import kernels

    planes, both = table.planes(moments), planar.take(second)
    cells, first, second = cells[both], first[both], second[both]
    height, _ = between_planes(planes, first, second)
    gradients = np.array([[each.take(rows) for each in planes.gradient] for rows in (first, second)])
    wobble, error = kernels.match_errors(
        planes.count, planes.centre, planes.deviation, planes.spread, first, second, MIN_ERROR
    )
    east, north = gradients[0] - gradients[1]
    same = np.flatnonzero(east**2 + north**2 <= (SAME_FACE + 2 * wobble) ** 2)
    return _Matches(cells.take(same), height.take(same), gradients.take(same, axis=2), error.take(same))


def _is_steeper(east: Floats, north: Floats, gradient: float) -> Mask:
    return east**2 + north**2 >= gradient**2


def _solve(found: _Matches, x: Floats, y: Floats) -> ShiftFit | None:
    sloping = found.sloping
    if np.count_nonzero(sloping) < MIN_CELLS:
        return None
    plane = np.array([np.ones(len(x)), (x - x.mean()) / 100, (y - y.mean()) / 100])
    design = np.vstack([-found.gradients.mean(axis=0), plane])
    # Squared, the noise in a gradient would vote for no shift. That of two swaths cancels in their product.
    first, second = (np.vstack([-own, plane]) for own in found.gradients)
    weight = found.error**-2
    solution = np.zeros(5)
    for number in range(12):
        normal = first * weight @ second.T
        normal = _positive((normal + normal.T) / 2)
        solution = np.linalg.lstsq(normal, design * weight @ found.height, rcond=1e-9)[0]
        residual = np.abs(found.height - solution @ design) / found.error
        scale = max(1.0, 1.48 * float(np.median(residual[sloping])))
        # Least absolute deviations find the neighbourhood, and Tukey's weights then drop what changed.
        robust = (
            1 / np.maximum(residual, 1)
            if number < 8
            else np.maximum(0, 1 - (residual / (4.7 * scale)) ** 2) ** 2
        )
        weight = robust / found.error**2
    information = normal[:2, :2] - normal[:2, 2:] @ np.linalg.pinv(normal[2:, 2:], 1e-9) @ normal[2:, :2]
    used = sloping & (weight > 0)
    middle = np.flatnonzero(used)[np.count_nonzero(used) // 2]
    return ShiftFit(
        solution[:2], _positive(information) / scale**2, int(used.sum()), float(x[middle]), float(y[middle])
    )


def _positive(matrix: Floats) -> Floats:
    values, vectors = np.linalg.eigh(matrix)
    return vectors * np.maximum(values, 0) @ vectors.T
