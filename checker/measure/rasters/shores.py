"""Stations along a shore, and the water's height against the bank at each."""

from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ....adapters.rasters import Mosaic
from ..core.arrays import Floats, Mask
from ..core.regions import Region, polygons_of
from .water_bodies import SHORE_ERROR, WaterBody

EDGE_CELLS = 1.5
"""Cells nearer to a shore than this may belong to either side."""
ABOVE = 0.05
"""Metres by which water may stand above its bank, which is rough with the points' noise."""
SHORTEST_RUN = 10.0
"""Metres of shore. A shorter low stretch is taken for a ditch or an outlet."""
MAX_STATIONS = 50_000
_SAME_HEIGHT = 0.005


@dataclass(frozen=True)
class ShoreStations:
    """Stations evenly spaced around one ring of a shore."""

    spots: Floats
    inward: Floats
    """Unit vectors at right angles to the shore, towards the water."""
    straight: Mask
    step: float

    def moved(self, metres: float) -> tuple[Floats, Floats]:
        x, y = (self.spots + metres * self.inward).T
        return x, y


def stations(water: BaseGeometry, step: float, span: float) -> list[ShoreStations]:
    """Place stations `step` apart on each ring. The shore's direction is taken over `span` to either side."""
    step = max(step, water.length / MAX_STATIONS)
    found = []
    for ring in shapely.get_rings(shapely.orient_polygons(polygons_of(water))):
        if (count := round(ring.length / step)) >= 8:
            corners = shapely.get_coordinates(ring)
            along = np.r_[0, np.cumsum(np.hypot(*np.diff(corners, axis=0).T))]
            at = np.linspace(0, along[-1], count, endpoint=False)
            spots = np.column_stack([np.interp(at, along, axis) for axis in corners.T])
            apart = min(max(1, round(span / at[1])), count // 4)
            chord = np.roll(spots, -apart, axis=0) - np.roll(spots, apart, axis=0)
            length = np.maximum(np.hypot(*chord.T), 1e-9)
            inward = chord[:, ::-1] * (-1, 1) / length[:, None]
            found.append(ShoreStations(spots, inward, length > 0.9 * 2 * apart * at[1], float(at[1])))
    return found


@dataclass(frozen=True)
class Banks:
    """How much of a shore was compared, and where the water stands above the bank."""

    compared: float = 0.0
    """Metres of shore."""
    too_low: float = 0.0
    """Metres of shore, in runs of at least SHORTEST_RUN."""
    rise: float = 0.0
    """The most by which the water stands above them."""
    spot: tuple[float, float] | None = None


def farthest_bank(dem: Mosaic) -> float:
    """Metres from a shore beyond which the DEM is not read."""
    return SHORE_ERROR + 6 * max(dem.cell, 1.0)


def compare_banks(body: WaterBody, dem: Mosaic, all_water: Region) -> Banks:
    """Compare a water body's height in the DEM with that of its banks."""
    cell = max(dem.cell, 1.0)
    compared, runs = 0.0, []
    for ring in stations(body.surface, cell, 2 * cell):
        rise = _rise(ring, body, dem, all_water, cell)
        compared += np.isfinite(rise).sum() * ring.step
        high = rise > ABOVE
        order = np.roll(np.arange(len(high)), -int(high.argmin()))  # so that no run spans the ring's start
        for run in np.split(order, np.flatnonzero(np.diff(high[order])) + 1):
            if high[run[0]] and len(run) * ring.step >= SHORTEST_RUN:
                worst = run[rise[run].argmax()]
                runs.append((float(rise[worst]), len(run) * ring.step, tuple(ring.spots[worst].tolist())))
    if not runs:
        return Banks(float(compared))
    return Banks(float(compared), sum(run[1] for run in runs), max(runs)[0], max(runs)[2])


def _rise(ring: ShoreStations, body: WaterBody, dem: Mosaic, all_water: Region, cell: float) -> Floats:
    """Water less bank at each station, or NaN. The bank begins where the DEM leaves the water's height."""
    inset = max(EDGE_CELLS * cell, 0 if body.outlined else min(SHORE_ERROR / 2, body.width / 4))
    offsets = [inset, *(-cell * np.arange(1, 5 + SHORE_ERROR // cell))]
    x, y = np.concatenate([ring.moved(offset) for offset in offsets], axis=1)
    heights = dem.cells(x, y).reshape(len(offsets), -1)
    water, land = heights[0], heights[1:]
    differs = ~(np.abs(land[:-2] - water) <= _SAME_HEIGHT)
    first, each = differs.argmax(axis=0), np.arange(len(water))
    # A first cell that is lower may only blend water and bank, so the two behind it speak for the bank.
    bank = np.maximum(land[first + 1, each], land[first + 2, each])
    rise = np.where((land[first, each] > water) | ~differs.any(axis=0), 0, water - bank)
    shore = Region(body.surface).contains(*ring.moved(inset)) & ~all_water.contains(*ring.moved(-2 * cell))
    return np.where(shore & np.isfinite(water), rise, np.nan)
