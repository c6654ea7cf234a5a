"""What the points around each void show, as counts that add up across blocks."""

from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np
from scipy import ndimage
from scipy.spatial import KDTree

from ..core.arrays import Array, Floats, Ints, Mask
from ..core.blocks import Grid
from ..core.connected_cells import empty_squares, grown, opened
from ..core.las_classes import WATER
from ..core.points import Points
from .scan_steps import crossed_cells
from .void_cells import CELLS

EVIDENCE = np.dtype(
    [
        (name, "<f8")
        for name in (
            "cells",
            "edge",  # sides of cells along its outline
            "open_edge",  # those that lie along the edge of the data
            "wet_edge",  # those that lie along water
            "shaded",  # cells beside a step of the scan from an obstacle to the ground behind it
            "unshaded_squares",  # empty squares among the other cells
            "shading_steps",  # cells that such steps pass over
            "losing_steps",  # cells that the scan passed over while pulses were lost
            "in_lane",  # it lies in a long, narrower gap that runs the way of the scan lines
            "rim",  # the nearest first return to each cell along its outline; the rest count some of these
            "dim",
            "faint",
            "fading",  # faint, and far dimmer than the surface behind them
            "wet",
            "beside_step",
            "step_heights",  # their sum, in metres
            "on_object",
            "on_roof",
            "sunken",
            "spilling",
        )
    ]
)
CONTEXT = 14.0
"""Metres around a void in which the points are read."""
COARSE = 1.5
"""Metres. About the side of the cells that give the lowest and highest point nearby."""
DIM, FAINT = 0.55, 0.3
"""Of the swath's median intensity."""
STEP, OBJECT, BANK = 2.0, 0.5, 0.15
"""Metres of height: a wall or tree, a car or the like, and the bank of a ditch."""
BANK_DISTANCE = 3.0
MAX_LANES = 0.25
LONGEST_RIM = 2000


def evidence_of(
    labels: Ints,
    count: int,
    voids: Mask,
    wet: Mask,
    beyond_data: Mask,
    grid: Grid,
    returns: Points,
    pulses: Points,
) -> Array:
    """A row for each label from 1. `voids` has their cells in the margin too. `pulses` are first returns."""
    evidence = np.zeros(count, EVIDENCE)

    def add(name: str, owners: Ints, weights: Array | None = None) -> None:
        evidence[name] += np.bincount(owners, weights, count + 1)[1:]

    cells = np.flatnonzero(labels)
    owners, width = labels.ravel()[cells], grid.shape[1]
    sides = np.sum([~voids.ravel()[cells + offset] for offset in (-1, 1, -width, width)], axis=0)
    is_open, is_wet = (_beside(other, cells) for other in (beyond_data, wet))
    add("cells", owners)
    add("edge", owners, sides)
    add("open_edge", owners, sides * is_open)
    add("wet_edge", owners, sides * is_wet)

    factor = max(1, round(COARSE / grid.side))
    near = _near(cells, grid, factor)
    nearby, _ = grid.locate(pulses, near)
    if not len(nearby):
        return evidence
    crossed = crossed_cells(nearby, voids, grid, shortest=0.7 * CELLS * grid.side)
    shaded = grown(grid.occupied(crossed.behind_obstacle), CELLS // 2)
    add("shaded", owners, shaded.ravel()[cells])
    add("unshaded_squares", labels[: 1 - CELLS, : 1 - CELLS][empty_squares(voids & ~shaded, CELLS)])
    add("shading_steps", labels.ravel()[crossed.behind_obstacle])
    add("losing_steps", labels.ravel()[crossed.with_pulses_lost])

    lanes = opened(~grid.holds(pulses) & ~wet & ~beyond_data, CELLS // 2)
    # Where all the scan lines are that far apart, none is missing.
    if crossed.directions and lanes[near].mean() < MAX_LANES:
        middles = [np.bincount(owners, each)[1:] / evidence["cells"] for each in np.divmod(cells, width)]
        evidence["in_lane"] = _in_lane(lanes, middles, crossed.directions, grid)

    on_rim = np.flatnonzero((sides > 0) & ~is_open)
    # A sample tells as much of a long rim, and bounds the work on a shredded survey.
    strides = 1 + (evidence["edge"] // LONGEST_RIM).astype(np.intp)[owners[on_rim] - 1]
    sampled = np.arange(len(on_rim)) % strides == 0
    on_rim, strides = on_rim[sampled], strides[sampled]
    spots = np.column_stack(np.divmod(cells[on_rim], width))[:, ::-1] + 0.5
    rim, found, outward = _nearest(nearby, spots, grid)
    around = _Surroundings(grid, factor, rim, outward)
    traits = around.brightness(nearby, pulses) | around.heights(grid.locate(returns, near)[0])
    for name, values in (traits | {"rim": np.ones(len(rim))}).items():
        add(name, owners[on_rim][found], values * strides[found])
    return evidence


def _in_lane(lanes: Mask, middles: list[Floats], directions: list[float], grid: Grid) -> Mask:
    """For each void, by its middle row and column."""
    along = np.linspace(-1, 1, 25) * (grid.margin - CELLS)
    found = np.zeros(len(middles[0]), bool)
    for direction, aside in product(directions, range(-CELLS // 2, CELLS // 2 + 1)):
        sin, cos = np.sin(direction), np.cos(direction)
        rows = (middles[0][:, None] + 0.5 + along * sin + aside * cos).astype(np.intp)
        columns = (middles[1][:, None] + 0.5 + along * cos - aside * sin).astype(np.intp)
        found |= lanes[rows, columns].mean(axis=1) >= 0.85
    return found


def _beside(other: Mask, cells: Ints) -> Mask:
    return (grown(other, CELLS - 1) if other.any() else other).ravel()[cells]


def _near(cells: Ints, grid: Grid, factor: int) -> Mask:
    """The cells within about CONTEXT of these."""
    rows, columns = np.divmod(cells, grid.shape[1])
    coarse = np.zeros([length // factor + 1 for length in grid.shape], bool)
    coarse[rows // factor, columns // factor] = True
    coarse = grown(coarse, max(2, round(0.7 * CONTEXT / (factor * grid.side))))
    return np.ascontiguousarray(coarse.repeat(factor, 0).repeat(factor, 1)[: grid.shape[0], : grid.shape[1]])


def _nearest(pulses: Points, spots: Floats, grid: Grid) -> tuple[Points, Mask, Floats]:
    """The pulse nearest to each spot that has one close by, which spots those are, and the way to it."""
    pulses = pulses.take(
        np.lexsort((pulses["z"], pulses.iy, pulses.ix))
    )  # so that ties ignore the files' order
    positions = np.column_stack(grid.offsets(pulses)) / grid.step
    tree = KDTree(positions, balanced_tree=False)
    distances, nearest = map(np.asarray, tree.query(spots, distance_upper_bound=2 * CELLS))
    found = np.isfinite(distances)
    outward = (positions[nearest[found]] - spots[found]) / np.maximum(distances[found], 1e-9)[:, None]
    return pulses.take(nearest[found]), found, outward


@dataclass(frozen=True)
class _Surroundings:
    """Compares the returns on the rim with coarse cells around them."""

    grid: Grid
    factor: int
    rim: Points
    outward: Floats

    @cached_property
    def _shape(self) -> tuple[int, int]:
        return self.grid.shape[0] // self.factor + 1, self.grid.shape[1] // self.factor + 1

    def _cells(self, points: Points, shift: Floats | float = 0) -> Ints:
        spots = (np.column_stack(self.grid.offsets(points)) + shift) // (self.factor * self.grid.step)
        return np.ravel_multi_index(tuple(spots.astype(np.intp).T[::-1]), self._shape, mode="clip")

    @cached_property
    def _behind(self) -> Ints:
        cells = max(BANK_DISTANCE / self.grid.side, self.factor)
        return self._cells(self.rim, self.outward * cells * self.grid.step)

    def brightness(self, nearby: Points, pulses: Points) -> dict[str, Array]:
        """Only single returns tell, since a split pulse is dim whatever it hits."""
        rim, usual = self.rim, np.zeros(len(self.rim))
        nearby, pulses = (each.take(each["number_of_returns"] <= 1) for each in (nearby, pulses))
        for swath in np.unique(rim.swath):
            if len(intensities := pulses["intensity"][pulses.swath == swath]):
                usual[rim.swath == swath] = np.median(intensities)
        cells, size = self._cells(nearby), self._shape[0] * self._shape[1]
        behind = np.bincount(cells, nearby["intensity"], size) / np.maximum(1, np.bincount(cells, None, size))
        intensity = np.where(rim["number_of_returns"] <= 1, rim["intensity"], np.inf)
        return {
            "dim": intensity < DIM * usual,
            "faint": intensity < FAINT * usual,
            "fading": intensity < FAINT * np.minimum(usual, 1.5 * behind[self._behind]),
            "wet": rim["classification"] == WATER,
        }

    def heights(self, returns: Points) -> dict[str, Array]:
        lowest, highest = np.full(self._shape, np.inf), np.full(self._shape, -np.inf)
        np.minimum.at(lowest.ravel(), cells := self._cells(returns), returns.z)
        np.maximum.at(highest.ravel(), cells, returns.z)
        at, z, single = self._cells(self.rim), self.rim.z, self.rim["number_of_returns"] <= 1

        def floor(size: int) -> Floats:
            return ndimage.minimum_filter(lowest, size).ravel()[at]

        def top(size: int) -> Floats:
            return ndimage.maximum_filter(highest, size).ravel()[at]

        step, bank, ground = top(5) - floor(13), lowest.ravel()[self._behind] - z, floor(3)
        solid = single & (top(1) - floor(1) < STEP)
        return {
            "beside_step": step >= STEP,
            "step_heights": np.where(step >= STEP, step, 0),
            "on_object": single & (z - ground >= OBJECT) & (z - ground < STEP),
            "on_roof": solid & (z - floor(11) >= STEP),
            "sunken": (bank >= BANK) & (bank < STEP) & (z - ground < BANK),
            "spilling": bank <= -BANK,
        }
