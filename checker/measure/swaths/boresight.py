"""Names the likely cause of the offsets between swaths, from their pattern over the pairs."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ....specs.wording import listed
from ..core.arrays import Floats
from ..core.survey import Survey
from .cells import Pair
from .edges import LEFT, RIGHT
from .footprints import footprints
from .pairs import PairResult

EXPLAINED = 0.9
"""Of the sum of squared offsets."""
MIN_HEIGHT, MIN_SHIFT = 0.03, 0.1
"""Metres. Smaller offsets form no pattern."""


@dataclass(frozen=True)
class PairShift:
    pair: Pair
    vector: Floats
    """East and north, of the second swath from the first, as far as the ground shows it."""
    directions: Floats
    """A column for each direction that it shows."""
    uncertainty: float
    cells: int
    spot: tuple[float, float]

    @property
    def size(self) -> float:
        return float(np.hypot(*self.vector))

    @property
    def shown(self) -> str:
        if self.directions.shape[1] == 2:
            return "all"
        return f"along {math.degrees(math.atan2(*self.directions[:, 0])) % 180:.0f}° only"


def _explains(design: Floats, offsets: Floats) -> bool:
    left = offsets - design @ np.linalg.lstsq(design, offsets, rcond=1e-3)[0]
    return bool(left @ left <= (1 - EXPLAINED) * offsets @ offsets)


def _sign(pair: Pair, swath: int) -> int:
    return (pair[1] == swath) - (pair[0] == swath)


def _advice(causes: list[str]) -> str:
    return f"The pattern over the pairs fits {' or '.join(causes)}." if causes else ""


def _line(survey: Survey, swaths: list[int]) -> list[str]:
    names = listed(survey.swaths.all[swath].name for swath in swaths)
    return [f"a GNSS error in swath {names}"] if len(swaths) == 1 else []


def height_pattern(survey: Survey, pairs: list[PairResult]) -> str:
    means = {p.pair: site.mean for p in pairs for site in p.sites if not (site.by_user or p.sliver)}
    offsets = np.array(list(means.values()))
    if len(means) < 2 or np.abs(offsets).max() < MIN_HEIGHT:
        return ""
    worst = max(means, key=lambda pair: abs(means[pair]))
    lines = [s for s in worst if _explains(np.array([[_sign(pair, s)] for pair in means]), offsets)]
    causes = _line(survey, lines)
    if all(survey.swaths.all[swath].directed for pair in means for swath in pair):
        # A roll lifts each swath's right side, and lowers its left.
        tilts = [
            [_right_of_track(survey, pair[1], pair) - _right_of_track(survey, pair[0], pair)]
            for pair in means
        ]
        if np.abs(tilts).max() > 10 and _explains(np.array(tilts), offsets):
            causes.append("a roll error of the boresight")
    return _advice(causes)


def _right_of_track(survey: Survey, swath: int, pair: Pair) -> float:
    """How far the middle of the pair's overlap lies to the right of the swath's middle."""
    prints = footprints(survey).by_swath
    if not {*pair} <= prints.keys() or (shared := prints[pair[0]].shape & prints[pair[1]].shape).is_empty:
        return 0.0
    own = prints[swath]
    along, across = own.swath.track(*np.array(shared.centroid.coords[0]))
    return float(across - own.edges[[LEFT, RIGHT], own.station_of(along)].mean())


def shift_pattern(survey: Survey, shifts: list[PairShift]) -> str:
    worst = max(shifts, key=lambda each: each.size)
    if len(shifts) < 2 or worst.size < MIN_SHIFT:
        return ""
    offsets = np.concatenate([each.directions.T @ each.vector for each in shifts])
    lines = [
        swath
        for swath in worst.pair
        if _explains(np.vstack([each.directions.T * _sign(each.pair, swath) for each in shifts]), offsets)
    ]
    angles = [
        f"a {name} error of the boresight"
        for name, moves in _boresight_moves(survey, shifts)
        if _explains(
            np.concatenate([s.directions.T @ m for s, m in zip(shifts, moves, strict=True)])[:, None], offsets
        )
    ]
    return _advice([*angles, *_line(survey, lines)])


def _boresight_moves(survey: Survey, shifts: list[PairShift]) -> Iterator[tuple[str, Floats]]:
    """For each angle, how it would move each pair's second swath from its first, but for a factor."""
    swaths = survey.swaths.all
    if not all(swaths[swath].directed for each in shifts for swath in each.pair):
        return
    headings = np.radians([[swaths[swath].heading for swath in each.pair] for each in shifts])
    ahead = np.stack([np.sin(headings), np.cos(headings)], axis=2)
    right = np.stack([np.cos(headings), -np.sin(headings)], axis=2)
    aside = np.array([[_right_of_track(survey, swath, each.pair) for swath in each.pair] for each in shifts])
    for name, moves in (("pitch", ahead), ("roll", right), ("heading", ahead * aside[:, :, None] / 100)):
        # Lines flown one way are moved alike, and what is left of that is only rounding.
        if np.abs(apart := moves[:, 1] - moves[:, 0]).max() > 0.2:
            yield name, apart
