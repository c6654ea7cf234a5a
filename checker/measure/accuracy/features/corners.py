"""A roof's outer corner, as the meeting of two straight edges."""

import math
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from ...core.arrays import Floats, Ints, Mask
from .detection import MIN_POINTS, Detection, NotFoundError, nearest, point_spacing
from .roofs import RoofOutline, outlines

REACH = 13.0
"""Half the side of the square that is examined."""
SHORTEST_EDGE, LONGEST_EDGE = 3.0, 10.0
MAX_EDGES = 8
MAX_SKEW = 30.0
"""Degrees from a right angle."""
WIDEST_SPACING = 1.1
MIN_QUALITY = 70.0
_TURNS = np.radians(np.arange(360))
_NORMALS = np.column_stack([np.cos(_TURNS), np.sin(_TURNS)])


@dataclass(frozen=True)
class RoofEdge:
    """A straight roof edge, by its normal and its offset from the origin."""

    normal: Floats
    """Points away from the roof."""
    offset: float

    def beyond(self, xy: Floats) -> Floats:
        return xy @ self.normal - self.offset

    def holds(self, outline: RoofOutline, band: float) -> Mask:
        return (np.abs(self.beyond(outline.samples)) <= band) & (outline.outwards @ self.normal > 0)

    def fitted(self, xy: Floats) -> "RoofEdge":
        centre = xy.mean(axis=0)
        normal = np.linalg.eigh(np.cov(xy.T))[1][:, 0]
        normal = normal if normal @ self.normal > 0 else -normal
        return RoofEdge(normal, float(centre @ normal))


def find_corner(xyz: Floats) -> Detection:
    """Find the roof corner nearest the origin. Raises NotFoundError if there is no clear one."""
    if len(xyz) < MIN_POINTS or (spacing := point_spacing(xyz[:, :2])) > WIDEST_SPACING:
        raise NotFoundError("too few points to trace a roof")
    roofs = outlines(xyz, spacing, REACH)
    if not roofs:
        raise NotFoundError("no roof nearby")
    # Real eaves and real points both stray, however dense the survey.
    band = max(0.25, 0.8 * spacing)
    corners = (
        _corner(outline, pair, spacing, band)
        for outline in roofs
        for pair in combinations(_edges(outline, spacing, band), 2)
    )
    return nearest([corner for corner in corners if corner], "clear roof corner")


def _edges(outline: RoofOutline, spacing: float, band: float) -> list[RoofEdge]:
    """Straight stretches, the longest first, by a vote over every direction and offset."""
    edges: list[RoofEdge] = []
    free = np.ones(len(outline.samples), bool)
    bins = np.floor((_NORMALS @ outline.samples.T + 2 * REACH) / (band / 2)).astype(int)
    facing = _NORMALS @ outline.outwards.T > 0
    while len(edges) < MAX_EDGES:
        votes = np.zeros((len(_NORMALS), int(8 * REACH / band) + 3))
        turn, sample = np.nonzero(facing & free)
        for step, weight in ((-1, 0.5), (0, 1), (1, 0.5)):
            np.add.at(votes, (turn, bins[turn, sample] + step), weight)
        best, offset = np.unravel_index(votes.argmax(), votes.shape)
        edge = RoofEdge(_NORMALS[best], float((offset + 0.5) * band / 2 - 2 * REACH))
        held = free & edge.holds(outline, band)
        if held.sum() < max(5, SHORTEST_EDGE / spacing):
            break
        edges.append(edge.fitted(outline.samples[held]))
        free &= ~(held | edges[-1].holds(outline, band))
    return edges


def _corner(
    outline: RoofOutline, pair: tuple[RoofEdge, RoofEdge], spacing: float, band: float
) -> Detection | None:
    for _ in range(4):
        if abs(pair[0].normal @ pair[1].normal) > np.sin(np.radians(MAX_SKEW)):
            return None
        arms = [_arm(outline, edge, other, spacing, band) for edge, other in (pair, pair[::-1])]
        if min(map(len, arms)) < 5:
            return None
        pair = pair[0].fitted(outline.samples[arms[0]]), pair[1].fitted(outline.samples[arms[1]])
    sides = list(zip(pair, pair[::-1], arms, strict=True))
    if not all(_is_eave(outline, *side) for side in sides):
        return None
    tip = np.linalg.solve([edge.normal for edge in pair], [edge.offset for edge in pair])
    # Near the tip the whole outline must follow the two edges, which a round or ragged shape does not.
    close = np.hypot(*(outline.samples - tip).T) <= SHORTEST_EDGE
    quality = 100 * float((pair[0].holds(outline, band) | pair[1].holds(outline, band))[close].mean())
    uncertainty = math.hypot(*(_error_at_tip(outline, *side) for side in sides))
    return Detection(float(tip[0]), float(tip[1]), quality, uncertainty) if quality >= MIN_QUALITY else None


def _arm(outline: RoofOutline, edge: RoofEdge, other: RoofEdge, spacing: float, band: float) -> Ints:
    """The samples that run along an edge from the tip without a break. The tip itself looks rounded."""
    held = np.flatnonzero(edge.holds(outline, band))
    along = -other.beyond(outline.samples[held])
    order = np.argsort(along)
    order = order[(along[order] > spacing) & (along[order] <= LONGEST_EDGE)]
    breaks = np.diff(along[order], prepend=0) > max(1.2, 3 * spacing)
    return held[order[np.cumsum(breaks) == 0]]


def _is_eave(outline: RoofOutline, edge: RoofEdge, other: RoofEdge, arm: Ints) -> bool:
    """The end of the data is a straight edge too, but no lower ground is seen beyond it."""
    length = -other.beyond(outline.samples[arm]).min()
    along = -other.beyond(outline.below)
    beside = (edge.beyond(outline.below) > 0) & (along > 0) & (along < length)
    return bool(length >= SHORTEST_EDGE and beside.sum() >= 5)


def _error_at_tip(outline: RoofOutline, edge: RoofEdge, other: RoofEdge, arm: Ints) -> float:
    """Of a line, extrapolated. Neighbouring samples share a point, so only half of them are independent."""
    along, across = other.beyond(outline.samples[arm]), edge.beyond(outline.samples[arm])
    variance = across.var(ddof=2) * 2 / len(arm) * (1 + along.mean() ** 2 / along.var())
    # An edge that runs along the scan lines may lie anywhere between two of them.
    half = outline.outwards[arm] @ edge.normal / 2
    gap = max(0, (across + half).min() - (across - half).max())
    return float(np.sqrt(variance + gap**2 / 12))
