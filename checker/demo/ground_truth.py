"""What comes from the ground rather than the air: checkpoints and polygons."""

import csv
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pyogrio.raw
import shapely
from pyproj import CRS
from shapely.geometry.base import BaseGeometry

from .point_cloud import Floats
from .reference_system import DEFAULT_CRS, DEFAULT_ZONE, SceneCrs
from .scene import Scene, inside

CLEARANCE = 6.0  # metres from a checkpoint to a wall, a shore or any edge
CANDIDATES = 20_000


@dataclass(frozen=True)
class SimulatedCheckpoint:
    """A surveyed point, in the scene's absolute coordinates."""

    id: str
    x: float
    y: float
    z: float
    cover: str
    site: str = ""


def checkpoints(
    scene: Scene,
    open: int = 20,
    vegetated: int = 10,
    seed: int = 0,
    error: float = 0.0,
    bias: float = 0.0,
    within: BaseGeometry | None = None,
) -> list[SimulatedCheckpoint]:
    """Checkpoints spread over the scene, or over the absolute polygon `within`.

    Vegetated ones stand in the forests or, if the scene has none, on bare ground. In each cover the
    surveyed heights are too high by exactly `bias` on average, and scatter about that with an RMS
    of exactly `error`. Residuals, LiDAR less survey, thus have a mean of `-bias`.
    """
    random = np.random.default_rng(seed)
    land = (scene.outline if within is None else scene.outline & within) - scene.obstacles
    wooded = land & scene.woodland if scene.forests else land
    points = []
    for cover, count, area in (("open", open, land - scene.woodland), ("vegetated", vegetated, wooded)):
        if count:
            x, y = _spread(area.buffer(-CLEARANCE), count, random)
            z = scene.ground(x, y) + bias + error * scatter(count, random)
            for number, position in enumerate(np.column_stack([x, y, z]).tolist(), start=1):
                east, north, height = position
                points.append(
                    SimulatedCheckpoint(f"{cover[0].upper()}{number:02d}", east, north, height, cover)
                )
    return points


def _spread(area: BaseGeometry, count: int, random: np.random.Generator) -> tuple[Floats, Floats]:
    """Random spots in an area, each as far as can be from those before it."""
    if area.is_empty:
        raise ValueError(f"the scene has no room for {count} checkpoints of one cover; ask for 0 of it")
    west, south, east, north = area.bounds
    x, y = random.uniform(west, east, CANDIDATES).round(3), random.uniform(south, north, CANDIDATES).round(3)
    usable = inside(area, x, y)
    x, y = x[usable], y[usable]
    distance = np.full(len(x), np.inf)
    chosen = []
    for _ in range(count):
        chosen.append(best := distance.argmax())
        distance = np.minimum(distance, np.hypot(x - x[best], y - y[best]))
    return x[chosen], y[chosen]


def scatter(count: int, random: np.random.Generator) -> Floats:
    """Gaussian values with a mean of 0 and, if there are several, an RMS of 1."""
    values = random.normal(size=count)
    return (values - float(values.mean())) / (float(values.std()) or 1.0)


def write_checkpoints(points: Iterable[SimulatedCheckpoint], path: Path) -> Path:
    """Write a CSV table, in metres."""
    rows = [[p.id, f"{p.x:.3f}", f"{p.y:.3f}", f"{p.z:.4f}", p.cover, p.site] for p in points]
    width = 6 if any(row[-1] for row in rows) else 5
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", newline="", encoding="utf-8") as stream:
        table = csv.writer(stream)
        table.writerow(["id", "easting", "northing", "elevation", "cover", "site"][:width])
        table.writerows(row[:width] for row in rows)
    return path


def write_polygons(
    polygons: BaseGeometry | Iterable[BaseGeometry],
    path: Path,
    crs: str = DEFAULT_CRS,
    utm_zone: int = DEFAULT_ZONE,
) -> Path:
    """Write absolute polygons as a GeoPackage, GeoJSON or shapefile, by suffix.

    `crs` and `utm_zone` mean what they do in `Format`.
    """
    reference = SceneCrs(CRS(crs), utm_zone)
    shapes = [polygons] if isinstance(polygons, BaseGeometry) else list(polygons)
    converted = shapely.transform(shapes, lambda xy: np.column_stack(reference.position(*xy.T)))
    kind = "Polygon" if all(shape.geom_type == "Polygon" for shape in shapes) else "MultiPolygon"
    return write_layer(list(converted), path, kind, reference)


def write_layer(shapes: list[BaseGeometry], path: Path, geometry_type: str, reference: SceneCrs) -> Path:
    """Write numbered shapes that are already in the reference's coordinates."""
    path.parent.mkdir(parents=True, exist_ok=True)
    pyogrio.raw.write(
        str(path),
        shapely.to_wkb(shapes),
        field_data=[np.arange(1, len(shapes) + 1, dtype=np.int32)],
        fields=["number"],
        geometry_type=geometry_type,
        crs=reference.horizontal.to_wkt(),
    )
    return path
