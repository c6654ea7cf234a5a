"""A step in height along the edge of a tile, from the steps at stations along it."""

from dataclasses import dataclass

import numpy as np

from ..core.arrays import Floats

MIN_STATIONS = 6
STRETCH = 100.0
"""Metres. A step along part of an edge would be lost in the median of the whole."""
STANDARD_ERRORS = 4


@dataclass(frozen=True)
class Step:
    height: float
    span: tuple[float, float]
    """Where along the edge it starts and ends."""


def spread_of(values: Floats) -> float:
    """The standard deviation, from the median deviation so that walls and ditches do not count."""
    return 1.4826 * float(np.median(np.abs(values - np.median(values))))


def step_along(positions: Floats, steps: Floats, smallest: float) -> Step | None:
    """The median step of the whole edge or else of its worst stretch, where that is beyond chance."""
    if len(steps) < MIN_STATIONS:
        return None
    if whole := _step(positions, steps, smallest):
        return whole
    found = []
    for start in np.arange(positions.min(), positions.max() - STRETCH / 2, STRETCH / 2):
        within = (positions >= start) & (positions < start + STRETCH)
        if within.sum() >= 2 * MIN_STATIONS:
            # A kerb may follow the edge for a while, so a stretch needs a higher step.
            found.append(_step(positions[within], steps[within], 2 * smallest))
    return max(filter(None, found), key=lambda step: abs(step.height), default=None)


def _step(positions: Floats, steps: Floats, smallest: float) -> Step | None:
    height = float(np.median(steps))
    chance = STANDARD_ERRORS * 1.25 * spread_of(steps) / np.sqrt(len(steps))
    if abs(height) <= max(smallest, chance):
        return None
    return Step(height, (float(positions.min()), float(positions.max())))
