"""What the points show about a checkpoint: the lie of the ground, what stands on it, and the skyline."""

import math
from dataclasses import dataclass

import numpy as np

from ...core.arrays import Floats
from ...core.blocks import Analysis, Block
from ...core.las_classes import BARE_EARTH, GROUND
from ...core.planes import Planes, moments
from ...core.points import PointFilter, Points
from ...core.scanning import FileScan
from ...core.store import PER_METRE
from ..tin import Spot, near_spot, spots_in

MIN_FOR_PLANE = 6
WIDENINGS = (1, 2, 4)
"""Under trees the square may hold too few ground points, and grows by these factors."""
ABOVE_GROUND = 0.5
"""Metres. Higher than short grass, kerbs and the sensor's noise."""
LOW_PLANTS = 0.15
"""Metres. Crops and tall grass give one return a pulse, from about this height up."""
STRAY_SHARE = 0.02
ANTENNA = 1.5
TALL = 2.0
SKYLINE_REACH = 150.0
"""Metres. Beyond it a tree of 40 m stands under 15°."""


def holds_ground_alone(file: FileScan, noise: tuple[int, ...]) -> bool:
    """Whether a file has only bare-earth and noise classes."""
    return not np.delete(file.tally.classes[0], [*BARE_EARTH, *map(int, noise)]).any()


@dataclass(frozen=True)
class GroundCover:
    """The slope, the height and the cover of the ground at a checkpoint."""

    slope: float | None
    """None where too few points are classed as ground."""
    level: float
    points: int
    split: int
    """Points from pulses with several returns."""
    raised: int
    low_plants: int

    @property
    def is_bare(self) -> bool:
        return self.points > 0 and max(self.split, self.low_plants) <= STRAY_SHARE * self.points


@dataclass(frozen=True)
class GroundCovers(Analysis[list[tuple[Spot, GroundCover]]]):
    """Examines the square around each spot. A spot without points is left out."""

    points: PointFilter
    spots: tuple[Spot, ...]
    side: float

    def empty(self) -> list[tuple[Spot, GroundCover]]:
        return []

    def measure(self, block: Block) -> list[tuple[Spot, GroundCover]]:
        found = ((spot, self._footing(block, spot)) for spot in spots_in(block, self.spots))
        return [(spot, footing) for spot, footing in found if footing]

    def _footing(self, block: Block, spot: Spot) -> GroundCover | None:
        points, xyz = near_spot(block, spot, min(190, WIDENINGS[-1] * self.side / 2), self.points)
        if not len(points):
            return None
        away = np.abs(xyz[:, :2]).max(axis=1) / (self.side / 2)
        ground = self._plane(xyz, np.where(points["classification"] == GROUND, away, np.inf))
        plane = ground or self._plane(xyz, away)
        base = plane.height(xyz[:, 0], xyz[:, 1]) if plane else xyz[:, 2].min()
        return GroundCover(
            slope=float(ground.slope[0]) if ground else None,
            level=float(plane.height(np.zeros(1), np.zeros(1))[0] if plane else base),
            points=int(np.count_nonzero(away <= 1)),
            split=int(np.count_nonzero((away <= 1) & (points["number_of_returns"] > 1))),
            raised=int(np.count_nonzero((away <= 1) & (xyz[:, 2] - base > ABOVE_GROUND))),
            low_plants=int(np.count_nonzero((away <= 1) & (xyz[:, 2] - base > LOW_PLANTS))),
        )

    def _plane(self, xyz: Floats, away: Floats) -> Planes | None:
        for widening in WIDENINGS:
            near = xyz[away <= widening]
            plane = Planes.fit(moments(np.zeros(len(near), int), 1, *near.T))
            if len(near) >= MIN_FOR_PLANE and plane.spread[0] > self.side / 8:
                return plane
        return None


@dataclass(frozen=True)
class Skyline:
    """The highest angle above the horizon at which a checkpoint sees points."""

    angle: float
    clearance: float
    """Metres to the nearest tall object."""


@dataclass(frozen=True)
class Skylines(Analysis[list[tuple[Spot, Skyline]]]):
    """Finds each spot's skyline in parts, one for each block nearby, so that no window is large."""

    points: PointFilter
    stations: tuple[tuple[Spot, float], ...]
    """Each spot, and the height of the ground there."""

    def empty(self) -> list[tuple[Spot, Skyline]]:
        return []

    def measure(self, block: Block) -> list[tuple[Spot, Skyline]]:
        levels = dict(self.stations)
        near = spots_in(block, levels, SKYLINE_REACH)
        if not near:
            return []
        points, heights = block.own(block.select(self.points)), block.points["z"]
        skylines = []
        for spot in near:
            # Lower points neither hide the sky nor are tall.
            above = points.among(heights >= math.floor((levels[spot] + ANTENNA) * PER_METRE))
            skylines.append((spot, _skyline(above, spot, levels[spot])))
        return skylines


def _skyline(points: Points, spot: Spot, level: float) -> Skyline:
    squared = (points.x - spot[0]) ** 2 + (points.y - spot[1]) ** 2
    near = np.flatnonzero(squared <= SKYLINE_REACH**2)
    distance, height = np.sqrt(squared[near]), points.z[near] - level
    steepest = ((height - ANTENNA) / np.maximum(distance, 1e-9)).max(initial=0)
    tall = (height > TALL) & (points["classification"][near] != GROUND)
    return Skyline(float(np.degrees(np.arctan(steepest))), float(distance[tall].min(initial=SKYLINE_REACH)))
