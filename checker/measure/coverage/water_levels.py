"""Whether the heights in and around a gap are those of water: level, and below its banks.

Class 9 and polygons are the vendor's word. They lower what the heights must show, and never replace it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
import shapely
from scipy.spatial import KDTree
from shapely.geometry.base import BaseGeometry

from ..core.arrays import Array, Floats, Mask
from ..core.connected_cells import simplified
from ..core.regions import polygons_of

SAMPLE = np.dtype(
    [
        ("x", "<f8"),
        ("y", "<f8"),
        ("z", "<f4"),
        ("weight", "<f4"),
        ("role", "u1"),
        ("wet", "?"),
        ("ground", "?"),
    ]
)
"""The lowest return at a cell. `weight` is the cells that it stands for; `wet` and `ground` are its class."""
SURFACE, RIM, BANK = range(3)
"""Roles: in the gap, along its edge, and a few cells further out."""

LEVEL = 0.2
"""Metres by which returns from one water surface may differ from its level."""
BANK_RISE, BANK_RISE_IF_DRAWN = 0.1, 0.04
HIGHEST_SHORE = 3.0
"""Metres above the water. A rim that is mostly higher may be a hillside where the points stop."""
MAX_SPILL = 0.1
"""The share of the rim or banks that may lie below the level, as at a dam or an outlet."""
MIN_SAMPLES = 5
SMALLEST_BY_RIM = 150.0
"""Square metres."""
REACH = 200.0
"""Metres. Water that is much longer has a level for each such stretch, as rivers and tides do."""
STEEPEST_RIVER = 0.02
NEAR_RETURNS = 25.0
STRAIGHT_EDGE, STRAIGHT_TURN = 25.0, 3.0
"""Metres and degrees. An edge this long, and this close to a flight line or the grid, is no shore."""


class Water(IntEnum):
    NO = 0
    SUGGESTED = 1
    ESTABLISHED = 2


@dataclass(frozen=True)
class Gap:
    shape: BaseGeometry
    cells: int
    cell: float
    samples: Array
    drawn: bool
    """Most of it lies in a water polygon, or within breaklines."""


class _Heights:
    """A gap's samples against its water level."""

    def __init__(self, gap: Gap) -> None:
        self.samples = samples = gap.samples
        self.surface, self.rim, self.bank = (samples["role"] == role for role in (SURFACE, RIM, BANK))
        self.rise = _above_level(samples)
        self.level = np.abs(self.rise) <= LEVEL
        self.level_returns = self.surface.sum() >= MIN_SAMPLES and self.share(self.surface, self.level) >= 0.7
        self.level_rim = self.share(self.rim, self.level) >= 0.6
        self.classed = self.level_returns and self.share(self.surface, samples["wet"]) >= 0.5
        # Dense returns from the water, left unclassified, bound the gap where no bank does.
        self.glint = (np.abs(self.rise) <= BANK_RISE / 2) & ~samples["ground"] & samples["ground"].any()
        self.glint &= self.share(self.bank, self.glint) < 0.6

    def share(self, role: Mask, holds: Mask) -> float:
        return float(np.average(holds[role], weights=self.samples["weight"][role])) if role.any() else 0.0

    def spills(self, depth: float) -> bool:
        # Waves, tides and echoes from the bed put some returns at a shore below the open water.
        low_rim = self.share(self.rim, self.rise < -LEVEL) > MAX_SPILL and not self.classed
        return low_rim or self.share(self.bank, self.rise < -depth) > MAX_SPILL

    def banked(self, height: float) -> float:
        """The share of the banks that stand so far above the water. The roofs around a courtyard are none."""
        land = self.samples["ground"] | (self.rise <= HIGHEST_SHORE / 2) | self.level_returns
        if self.share(self.bank, land) < 0.4:
            return 0.0
        return self.share(self.bank & land & ~self.glint, self.rise >= height)


def judge(gap: Gap, headings: Sequence[float]) -> Water:
    if (gap.samples["role"] == BANK).all():
        return Water.NO
    heights = _Heights(gap)
    if heights.bank.sum() < MIN_SAMPLES:
        return Water.SUGGESTED if heights.classed else Water.NO
    if _established(gap, heights, headings):
        return Water.ESTABLISHED
    return Water.SUGGESTED if _suggested(heights) else Water.NO


def _established(gap: Gap, heights: _Heights, headings: Sequence[float]) -> bool:
    if heights.spills(BANK_RISE) or heights.banked(BANK_RISE_IF_DRAWN if gap.drawn else BANK_RISE) < 0.7:
        return False
    # A small hollow in flat land has a level rim and banks too.
    if not (heights.level_returns or gap.drawn or gap.cells * gap.cell**2 >= SMALLEST_BY_RIM):
        return False
    if heights.level_rim:
        return True
    if not (heights.level_returns or heights.share(heights.bank, heights.glint) >= 0.15):
        return False
    # The level of the returns says little of the ground between them and a rim that stands above it.
    returns = gap.samples[(heights.surface | (heights.rim & heights.glint)) & heights.level]
    return (
        (gap.drawn or _seen_throughout(gap, returns))
        and heights.share(heights.rim, heights.rise <= HIGHEST_SHORE) >= 0.75
        and not _cut_straight(gap, gap.samples[heights.rim & ~heights.level], headings)
    )


def _suggested(heights: _Heights) -> bool:
    # A pond in a flat park has hardly any bank.
    unclassed = heights.share(heights.surface, heights.samples["ground"]) < 0.5
    if heights.level_returns and heights.level_rim and unclassed and not heights.spills(2 * LEVEL):
        return True
    if heights.spills(BANK_RISE):
        return False
    glints = heights.share(heights.bank, heights.glint) >= 0.15
    if heights.classed or (
        (heights.level_returns or heights.level_rim or glints) and heights.banked(BANK_RISE) >= 0.65
    ):
        return True
    # A canal shows its level in a few places only, below quays that are level too.
    quays = np.percentile(heights.rise[heights.bank], [25, 75])
    return heights.banked(LEVEL) >= 0.9 and np.ptp(quays) <= 1.5 * LEVEL


def _above_level(samples: Array) -> Floats:
    x, y, z = samples["x"], samples["y"], samples["z"].astype(float)
    stretches = np.zeros(len(samples), complex)
    if max(np.ptp(x), np.ptp(y)) > 2 * REACH:
        stretches = x // REACH + 1j * (y // REACH)
    rise = np.empty(len(samples))
    order = np.argsort(stretches, kind="stable")
    for members in np.split(order, np.unique(stretches[order], return_index=True)[1][1:]):
        heights = z[members] - _fall(samples[members])
        rise[members] = heights - _level(heights, samples["role"][members])
    return rise


def _level(heights: Floats, roles: Array) -> float:
    """That of the returns in the gap if they agree, and otherwise that of the lower rim."""
    returns = heights[roles == SURFACE]
    if len(returns) >= MIN_SAMPLES:
        middle = np.median(returns)
        if np.mean(np.abs(returns - middle) <= LEVEL) >= 0.7:
            return float(middle)
    shore = heights[roles != BANK] if (roles != BANK).any() else heights
    low = np.percentile(shore, 15, method="lower")
    return float(np.median(shore[np.abs(shore - low) <= LEVEL]))


def _fall(samples: Array) -> Floats | float:
    """How a long, narrow gap falls along its course. Across it, water is level."""
    shore = samples["role"] != BANK
    if shore.sum() < 4 * MIN_SAMPLES:
        return 0.0
    spots = np.column_stack([samples["x"], samples["y"]])
    spots -= spots[shore].mean(axis=0)
    variances, axes = np.linalg.eigh(np.cov(spots[shore].T))
    if variances[1] < 9 * variances[0]:
        return 0.0
    along = spots @ axes[:, 1]
    parts = np.array_split(np.flatnonzero(shore)[np.argsort(along[shore], kind="stable")], 4)
    lows = [np.percentile(samples["z"][part], 25) for part in parts]
    gradient = np.polyfit([along[part].mean() for part in parts], lows, 1)[0]
    return along * gradient if abs(gradient) <= STEEPEST_RIVER else 0.0


def _seen_throughout(gap: Gap, returns: Array) -> bool:
    """Whether the level returns can speak for the whole gap, and not just for one corner."""
    if returns["weight"].sum() >= 0.1 * gap.cells:
        return True
    rim = gap.samples[gap.samples["role"] == RIM]
    tree = KDTree(np.column_stack([returns["x"], returns["y"]]))
    distances, _ = tree.query(np.column_stack([rim["x"], rim["y"]]))
    return bool(np.average(distances <= NEAR_RETURNS, weights=rim["weight"]) >= 0.8)


def _cut_straight(gap: Gap, dry_rim: Array, headings: Sequence[float]) -> bool:
    """Whether the rim that stands above the water runs as the edges of tiles, swaths and scan lines do."""
    if not len(dry_rim):
        return False
    rings = shapely.get_rings(polygons_of(simplified(gap.shape, 1.1 * gap.cell, 20_000)))
    corners, ring = shapely.get_coordinates(rings, return_index=True)
    edges = np.stack([corners[:-1], corners[1:]], axis=1)[ring[:-1] == ring[1:]]
    east, north = (edges[:, 1] - edges[:, 0]).T
    turns = (np.degrees(np.arctan2(east, north))[:, None] - np.array([0, *headings]) + 45) % 90 - 45
    straight = edges[(np.hypot(east, north) >= STRAIGHT_EDGE) & (np.abs(turns).min(axis=1) <= STRAIGHT_TURN)]
    cut = shapely.multilinestrings(shapely.linestrings(straight)) if len(straight) else shapely.LineString()
    shapely.prepare(cut)
    on_cut = shapely.dwithin(cut, shapely.points(dry_rim["x"], dry_rim["y"]), 2 * gap.cell)
    return bool(np.average(on_cut, weights=dry_rim["weight"]) >= 0.5)
