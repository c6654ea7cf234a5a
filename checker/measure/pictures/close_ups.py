"""The points at a defect: a digest that tells whether they have changed, and pictures of them."""

import base64
import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from ....specs.defects import CloseView
from ..core.arrays import Floats, Ints
from ..core.blocks import Analysis, Block
from ..core.las_classes import BARE_EARTH
from ..core.points import PointFilter, Points
from ..core.regions import Bounds, Localised
from ..core.store import PER_METRE
from . import png

DIGEST_REACH = 15.0
MAX_IN_PROFILE = 900
PROFILE = np.dtype([("distance", "<f4"), ("height", "<f4"), ("swath", "u1"), ("class", "u1")])
_MIXERS = np.array(
    [0xFF51AFD7ED558CCD, 0xC4CEB9FE1A85EC53, 0x9E3779B97F4A7C15, 0xD6E8FEB86659FD93], np.uint64
)


@dataclass(frozen=True)
class CloseUpSpot:
    """A place at which to digest and picture the points."""

    x: float
    y: float
    about_classes: bool
    """Then the hillshade is of the ground class, and a point that changes class counts as changed."""
    reach: float = 0.0
    """Half the side of its pictures; 0 for none."""
    bearing: float = 90.0
    """Of its profile."""


@dataclass(frozen=True)
class CloseUp:
    """The digest and pictures of the points at a spot."""

    spot: CloseUpSpot
    digest: int
    pictures: dict[str, object]
    """The fields of a `CloseView`, which the cache cannot store as it is."""

    @property
    def view(self) -> CloseView | None:
        return CloseView.model_validate(self.pictures) if self.pictures else None


@dataclass(frozen=True, eq=False)
class CloseUpSpots(Localised):
    """All the spots, indexed so that a block depends only on its own."""

    all: tuple[CloseUpSpot, ...]

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree([shapely.Point(spot.x, spot.y) for spot in self.all])

    def within(self, bounds: Bounds) -> list[CloseUpSpot]:
        return [self.all[number] for number in sorted(self._tree.query(shapely.box(*bounds)))]

    def within_bounds(self, bounds: Bounds) -> bytes:
        return repr(self.within(bounds)).encode()


@dataclass(frozen=True)
class TakeCloseUps(Analysis[Iterable[CloseUp]]):
    """Digests and pictures the points at each spot."""

    spots: CloseUpSpots

    def empty(self) -> list[CloseUp]:
        return []

    def measure(self, block: Block) -> list[CloseUp]:
        found = []
        for spot in (spot for spot in self.spots.within(block.bounds()) if block.owns(spot.x, spot.y)):
            points = block.around((spot.x, spot.y), max(spot.reach, DIGEST_REACH) + 0.1)
            points = points.take(points.matching(PointFilter(), across_swaths=False))
            found.append(CloseUp(spot, _digest(spot, points), _pictures(spot, points) if spot.reach else {}))
        return found


def _digest(spot: CloseUpSpot, points: Points) -> int:
    """A sum, so that neither the order of the points nor their tiling shows."""
    near = points.take(np.maximum(np.abs(points.x - spot.x), np.abs(points.y - spot.y)) < DIGEST_REACH)
    x, y = (near[axis].astype(np.int64) + near.origin[number] for number, axis in enumerate("xy"))
    columns = np.array([x, y, near["z"], near["classification"] * spot.about_classes]).astype(np.uint64)
    mixed = (columns * _MIXERS[:, None]).sum(axis=0)
    return int(((mixed ^ mixed >> np.uint64(29)) * _MIXERS[0]).sum())


def _pictures(spot: CloseUpSpot, points: Points) -> dict[str, object]:
    east, north = points.x - spot.x, points.y - spot.y
    occupied = 16 * _squares_holding(east / 4, north / 4)
    spacing = math.sqrt(occupied / max(1, int((points["return_number"] <= 1).sum()))) or 1
    size = int(np.clip(2 * spot.reach / spacing, 40, 160))
    cell, shape = 2 * spot.reach / size, (size, size)
    columns, rows = (((offset + spot.reach) / cell).astype(int).clip(0, size - 1) for offset in (east, north))
    cells, classes = rows * size + columns, points["classification"]
    shown = np.isin(classes, BARE_EARTH) if spot.about_classes else np.ones(len(points), bool)
    shown = shown if shown.any() else ~shown
    heights = _highest(cells[shown], points["z"][shown].astype(np.int64), size * size) / PER_METRE
    # The class rides below the height, and so breaks ties.
    top_class = _highest(cells, points["z"].astype(np.int64) * 256 + classes, size * size) % 256
    first = points["return_number"] <= 1
    intensity = png.mean_in(cells[first], points["intensity"][first], shape)
    heights, top_class, intensity = (
        png.filled(raster.reshape(shape), max(1, spacing / cell))
        for raster in (heights, top_class, intensity)
    )
    return {
        "bounds": (spot.x - spot.reach, spot.y - spot.reach, spot.x + spot.reach, spot.y + spot.reach),
        "hillshade": png.hillshade(heights, cell),
        "intensity": png.stretched(intensity),
        "classes": png.png(np.nan_to_num(top_class).clip(0, 254) + 1, np.isnan(top_class)),
        **_profile(spot, points, east, north, max(1.0, 1.5 * spacing)),
    }


def _highest(cells: Ints, values: Ints, size: int) -> Floats:
    """NaN in an empty cell."""
    tops = np.full(size, nothing := np.iinfo(np.int64).min)
    np.maximum.at(tops, cells, values)
    return np.where(tops == nothing, np.nan, tops)


def _squares_holding(east: Floats, north: Floats) -> int:
    """How many squares of side 1 hold a point."""
    if not len(east):
        return 0
    columns, rows = (np.floor(axis).astype(np.intp) for axis in (east, north))
    squares = (rows - rows.min()) * (np.ptp(columns) + 1) + columns - columns.min()
    return int(np.count_nonzero(np.bincount(squares)))


def _profile(
    spot: CloseUpSpot, points: Points, east: Floats, north: Floats, half_width: float
) -> dict[str, object]:
    sin, cos = math.sin(math.radians(spot.bearing)), math.cos(math.radians(spot.bearing))
    along, across = east * sin + north * cos, east * cos - north * sin
    chosen = np.flatnonzero((np.abs(across) <= half_width) & (np.abs(along) <= spot.reach))
    chosen = chosen[np.lexsort((points.swath[chosen], across[chosen], along[chosen], points.z[chosen]))]
    # Evenly by height, which keeps the highest and the lowest point.
    chosen = chosen[np.linspace(0, len(chosen) - 1, min(len(chosen), MAX_IN_PROFILE)).round().astype(int)]
    swaths, numbers = np.unique(points.swath[chosen], return_inverse=True)
    records = np.empty(len(chosen), PROFILE)
    records["distance"], records["height"] = along[chosen] + spot.reach, points.z[chosen]
    records["swath"], records["class"] = numbers.clip(0, 255), points["classification"][chosen]
    east_end, north_end = spot.reach * sin, spot.reach * cos
    return {
        "line": (spot.x - east_end, spot.y - north_end, spot.x + east_end, spot.y + north_end),
        "profile": base64.b64encode(records.tobytes()).decode(),
        "swaths": [points.swaths.all[swath].name if swath >= 0 else "none" for swath in swaths.tolist()],
    }
