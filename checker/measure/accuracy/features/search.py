"""Runs the finders on the points about each surveyed feature."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import QhullError

from ...core.blocks import Analysis, Block
from ...core.points import PointFilter
from ..tin import OUTSIDE, Spot, near_spot
from . import corners, targets
from .detection import Detection, NotFoundError

Feature = tuple[str, Spot]
"""`corner` or `target`, and its surveyed place."""
MAX_POINTS = 40_000
"""About one feature. More add time, and no precision that eaves or paint could match."""


@dataclass(frozen=True)
class FeatureSearch(Analysis[list[tuple[Feature, Detection | str]]]):
    """Gives each surveyed feature's detection, or the reason why there is none."""

    points: PointFilter
    features: tuple[Feature, ...]

    def empty(self) -> list[tuple[Feature, Detection | str]]:
        return []

    def measure(self, block: Block) -> list[tuple[Feature, Detection | str]]:
        return [
            (feature, self._look(block, *feature)) for feature in self.features if block.owns(*feature[1])
        ]

    def _look(self, block: Block, kind: str, spot: Spot) -> Detection | str:
        points, xyz = near_spot(
            block, spot, corners.REACH if kind == "corner" else targets.REACH, self.points
        )
        if not len(points):
            return OUTSIDE
        kept = np.random.default_rng(0).random(len(points)) < MAX_POINTS / len(points)
        try:
            if kind == "corner":
                return corners.find_corner(xyz[kept])
            # A pulse that splits shares its energy among its returns.
            kept &= points["number_of_returns"] <= 1
            return targets.find_target(xyz[kept], points["intensity"][kept].astype(float), points.swath[kept])
        except NotFoundError as reason:
            return str(reason)
        except QhullError:
            return "the points lie on one line"
