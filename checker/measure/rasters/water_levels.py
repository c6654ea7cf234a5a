"""Whether water in a DEM is level, or falls along its course as a river does."""

from dataclasses import dataclass, replace

import numpy as np
import shapely
from scipy.sparse import coo_array, csgraph
from scipy.spatial import KDTree
from shapely.geometry.base import BaseGeometry

from ....adapters.rasters import Mosaic
from ....specs.wording import show
from ..core.arrays import Floats
from ..core.regions import Region, areal
from .breaklines import segments
from .shores import EDGE_CELLS, stations
from .water_bodies import SHORE_ERROR, WaterBody

LEVEL = 0.02
"""Metres. Flattened water has one height, which storage rounds to a centimetre at worst."""
MAX_SAMPLES = 200_000
MAX_EMPTY = 0.05
FAN = np.radians([-20, 0, 20])
"""A line of equal height may cross a river so far off the perpendicular."""
MIN_SECTIONS = 3
TERRAIN_FALL = 1.0
"""Metres by which the banks must fall to show which way is downstream."""
NEAR_SHORE = "Water is uneven only near the polygon's edge, which may miss the shore. Supply the breaklines."
LONG_LAKE = "Long water that slopes evenly is right for a river, and wrong for a lake."
BACKWARDS = "Only the banks show which way a river flows."
_CHUNK = 128


@dataclass(frozen=True)
class WaterLevel:
    """The range of a water body's heights in the DEM, and any fault."""

    low: float | None = None
    high: float | None = None
    """None where the DEM does not reach the water, or its cells are too large for it."""
    fault: str = ""
    doubt: str = ""
    spot: tuple[float, float] | None = None


def measure_level(body: WaterBody, dem: Mosaic, edge: BaseGeometry) -> WaterLevel:
    """Test that a lake is level, or that a river falls evenly. `edge` is that of the project's area."""
    level = _level(body, dem, edge, EDGE_CELLS * dem.cell)
    inset = min(SHORE_ERROR, body.width / 4)
    if level.fault and not level.doubt and not body.outlined and inset > EDGE_CELLS * dem.cell:
        inner = _level(body, dem, edge, inset)
        return level if inner.fault and not inner.doubt else replace(level, doubt=NEAR_SHORE)
    return level


def _level(body: WaterBody, dem: Mosaic, edge: BaseGeometry, inset: float) -> WaterLevel:
    tiles = dem.footprints.geometries[dem.footprints.query(body.surface)]
    water = areal(body.surface.buffer(-inset))
    if not water.area or water.intersection(shapely.union_all(tiles)).area < (1 - MAX_EMPTY) * water.area:
        return WaterLevel()
    step = max(dem.cell, np.sqrt(water.area / MAX_SAMPLES))
    spots = _lattice(water, step)
    if not len(spots):
        return WaterLevel()
    z = dem.cells(*spots.T)
    if (empty := np.isnan(z)).mean() > MAX_EMPTY:
        return WaterLevel(fault=f"The DEM is empty in {100 * empty.mean():.0f} % of it.")
    spots, z = spots[~empty], z[~empty]
    level = WaterLevel(float(z.min()), float(z.max()))
    if np.ptp(z) <= LEVEL:
        return level
    if not body.flows:
        worst = np.abs(z - np.median(z)).argmax()
        return replace(level, fault=f"Its height varies by {_metres(np.ptp(z))}.", spot=_spot(spots[worst]))
    found = _tilt(water, dem, body.width) or _pool(spots, z, step) or _against_terrain(body, dem)
    found = found or _no_outlet(spots, z, step, body.width, edge)
    if not found and body.isolated:
        found = WaterLevel(fault=f"It falls by {_metres(np.ptp(z))} and has no outlet.", doubt=LONG_LAKE)
    return replace(found, low=level.low, high=level.high) if found else level


def _metres(height: float) -> str:
    return show(round(float(height), 3), "m")


def _spot(xy: Floats) -> tuple[float, float]:
    return round(float(xy[0]), 2), round(float(xy[1]), 2)


def _lattice(water: BaseGeometry, step: float) -> Floats:
    """Made square by square, since a river fills little of its bounding box."""
    side, region = _CHUNK * step, Region(water)
    west, south, east, north = water.bounds
    x, y = (
        axis.ravel()
        for axis in np.meshgrid(
            *(np.arange(a // step * step, b, side) for a, b in ((west, east), (south, north)))
        )
    )
    shapely.prepare(water)
    wet = shapely.intersects(water, shapely.box(x, y, x + side, y + side))
    offsets = (np.indices((_CHUNK, _CHUNK)).reshape(2, -1).T + 0.5) * step
    squares = (corner + offsets for corner in np.column_stack([x, y])[wet])
    return np.concatenate([spots[region.contains(*spots.T)] for spots in squares])


def _tilt(water: BaseGeometry, dem: Mosaic, width: float) -> WaterLevel | None:
    """Compares each straight stretch of bank with the stretch opposite, where the two are parallel."""
    rings = stations(water, max(dem.cell, width / 4, water.length / 4000), width / 4)
    if not rings:
        return None
    inward = np.concatenate([ring.inward[ring.straight] for ring in rings])
    starts = np.concatenate([ring.spots[ring.straight] for ring in rings]) + 0.01 * inward
    angles = np.arctan2(inward[:, 1], inward[:, 0])[:, None] + FAN
    directions = np.stack([np.cos(angles), np.sin(angles)], axis=2)
    lengths = _to_shore(water, starts, directions, 1.5 * width)
    across = np.isfinite(lengths).all(axis=1) & (lengths[:, 1] <= lengths.min(axis=1))
    starts, spans = starts[across], directions[across] * lengths[across, :, None]
    own = dem.interpolated(*starts.T)
    tilt = np.zeros(len(starts))
    for share in (0.5, 1):  # midstream too, for a surface that sags or bulges
        far = dem.interpolated(*(starts[:, None] + share * spans).reshape(-1, 2).T).reshape(-1, len(FAN))
        tilt = np.fmax(tilt, np.maximum(far.min(axis=1) - own, own - far.max(axis=1)))
    if np.count_nonzero(tilt > LEVEL) < MIN_SECTIONS:
        return None
    return WaterLevel(
        fault=f"It tilts by {_metres(tilt.max())} between its banks.", spot=_spot(starts[tilt.argmax()])
    )


def _to_shore(water: BaseGeometry, starts: Floats, directions: Floats, longest: float) -> Floats:
    """How far each ray runs before it meets the shore; infinite beyond `longest`."""
    origins = np.repeat(starts, directions.shape[1], axis=0)
    rays = np.asarray(
        shapely.linestrings(np.stack([origins, origins + longest * directions.reshape(-1, 2)], 1))
    )
    shore = segments(water.boundary)
    ray, hit = shapely.STRtree(shore).query(rays, "intersects")
    lengths = np.full(len(rays), np.inf)
    crossings = shapely.intersection(rays[ray], shore[hit])
    np.minimum.at(lengths, ray, shapely.distance(shapely.points(origins[ray]), crossings))
    return lengths.reshape(directions.shape[:2])


def _neighbours(spots: Floats, step: float, z: Floats | None = None) -> coo_array:
    """With `z`, each link weighs more the higher its upper end is."""
    a, b = KDTree(spots).query_pairs(1.5 * step, output_type="ndarray").T
    weights = np.ones(len(a)) if z is None else np.maximum(z[a], z[b]) - z.min() + 1
    return coo_array((weights, (a.astype(np.int32), b.astype(np.int32))), shape=(len(spots), len(spots)))


def _pool(spots: Floats, z: Floats, step: float) -> WaterLevel | None:
    """Finds water that must climb to reach the lowest spot, whichever way it goes."""
    tree = csgraph.minimum_spanning_tree(_neighbours(spots, step, z))
    _, parts = csgraph.connected_components(tree, directed=False)
    sill = z.tolist()
    for part in np.flatnonzero(np.bincount(parts) > 1):
        members = np.flatnonzero(parts == part)
        order, before = csgraph.breadth_first_order(tree, members[z[members].argmin()], directed=False)
        for node, previous in zip(order[1:].tolist(), before[order[1:]].tolist(), strict=True):
            sill[node] = max(sill[node], sill[previous])
    climb = sill - z
    if climb.max() <= LEVEL:
        return None
    return WaterLevel(fault=f"It runs uphill by {_metres(climb.max())}.", spot=_spot(spots[climb.argmax()]))


def _against_terrain(body: WaterBody, dem: Mosaic) -> WaterLevel | None:
    """Finds water that is highest where its banks are lowest."""
    rings = stations(body.surface, dem.cell, 2 * dem.cell)
    if not rings:
        return None
    water, bank = (
        dem.cells(*np.concatenate([ring.moved(cells * dem.cell) for ring in rings], axis=1))
        for cells in (EDGE_CELLS, -3)
    )
    ashore = np.abs(bank - water) > LEVEL
    water, bank = water[ashore], bank[ashore]
    if len(water) < 8:
        return None
    lower, upper = np.percentile(water, [25, 75])
    fall = np.median(bank[water <= lower]) - np.median(bank[water >= upper])
    if fall < TERRAIN_FALL:
        return None
    return WaterLevel(fault=f"It runs uphill where its banks fall by {_metres(fall)}.", doubt=BACKWARDS)


def _no_outlet(spots: Floats, z: Floats, step: float, width: float, edge: BaseGeometry) -> WaterLevel | None:
    """Finds a lowest stretch with higher water on two sides, and no way out of the area."""
    lowest = z <= z.min() + LEVEL
    if shapely.dwithin(edge, shapely.multipoints(spots[lowest]), width / 2):
        return None
    away = np.isinf(KDTree(spots[lowest]).query(spots, distance_upper_bound=width)[0])
    if not away.any():
        return None
    _, parts = csgraph.connected_components(_neighbours(spots[away], step), directed=False)
    if np.count_nonzero(np.bincount(parts) * step**2 > width**2 / 2) < 2:
        return None
    return WaterLevel(
        fault="It runs uphill to both sides of here.", doubt=BACKWARDS, spot=_spot(spots[z.argmin()])
    )
