"""A cloud so plain that its truth needs no measuring: 4 pulses per m² on a slope of 60 m by 60 m."""

from dataclasses import dataclass, fields

import laspy
import numpy as np
import pyproj
import rasterio

from tests.rule_sets import rule

WEST, SOUTH, SIDE, SEPARATION = 524_000, 5_450_000, 60, 18.4
RULES = (
    rule("integrity", "las.unreadable", at_most=0),
    rule("area", "area.size", at_least=0),
    rule("density", "density.mean", at_least=3),
    rule("rmse", "accuracy.rmse", {"cover": "open"}, at_most=0.1),
)


@dataclass(frozen=True)
class Cloud:
    x: np.ndarray
    y: np.ndarray
    z: np.ndarray
    classification: np.ndarray
    gps_time: np.ndarray

    def select(self, which):
        return Cloud(*(getattr(self, field.name)[which] for field in fields(self)))


def _grid():
    """A fifth of it is sheds, 5 m high."""
    y, x = np.divmod(np.arange((2 * SIDE) ** 2), 2 * SIDE)
    x, y = (
        axis / 2 + 0.25 + np.random.default_rng(n).uniform(-0.1, 0.1, x.size) for n, axis in enumerate((x, y))
    )
    shed = (x % 10 < 4) & (y % 10 < 5)
    return Cloud(
        x + WEST, y + SOUTH, 200 + 0.03 * x + 5 * shed, np.where(shed, 1, 2), 3e8 + np.arange(x.size) / 500
    )


GRID = _grid()


def write_cloud(folder, cloud, crs="EPSG:3157+6647", tiles=2, name="t", shuffled=False):
    """In `tiles` by `tiles` files, cut on the ground and then put into the CRS."""
    folder.mkdir(parents=True, exist_ok=True)
    crs, paths = pyproj.CRS(crs), []
    move = pyproj.Transformer.from_crs(3157, crs.to_2d(), always_xy=True).transform
    cloud = cloud.select(np.random.default_rng(0).permutation(len(cloud.x))) if shuffled else cloud
    cells = (cloud.x - WEST) * tiles // SIDE * tiles + (cloud.y - SOUTH) * tiles // SIDE
    for cell in np.unique(cells):
        part = cloud.select(cells == cell)
        x, y = move(part.x, part.y)
        header = laspy.LasHeader(version="1.4", point_format=6)
        header.scales = [1e-8, 1e-8, 0.001] if crs.is_geographic else [0.001] * 3
        header.offsets = [x.min() // 1, y.min() // 1, 0]
        header.global_encoding.gps_time_type = laspy.header.GpsTimeType.STANDARD
        header.add_crs(crs)
        data = laspy.LasData(header)
        data.x, data.y, data.z, data.gps_time = x, y, part.z, part.gps_time
        data.classification = part.classification.astype(np.uint8)
        data.return_number = data.number_of_returns = data.point_source_id = np.ones(len(x), np.uint8)
        paths.append(folder / f"{name}_{cell:.0f}.las")
        data.write(paths[-1])
    return paths


def write_checkpoints(path, cloud, height="elevation", title=""):
    """On the open ground, with an RMSE of 0.05 m."""
    level = np.median((cloud.z - 0.03 * (cloud.x - WEST))[cloud.classification == 2])
    spots = [(x, y) for x in range(7, SIDE, 10) for y in range(7, SIDE, 20)]
    rows = (
        f"P{n},{x + WEST},{y + SOUTH},{level + 0.03 * x + 0.05 * (-1) ** n:.3f}"
        for n, (x, y) in enumerate(spots)
    )
    path.write_text("\n".join([title, f"id,easting,northing,{height}", *rows]))
    return path


def write_dem(path, crs="EPSG:3157+6647", dtype="float32", lift=0.0, driver="GTiff"):
    path.parent.mkdir(parents=True, exist_ok=True)
    heights = np.tile(200 + lift + 0.03 * (np.arange(SIDE) + 0.5), (SIDE, 1))
    place = rasterio.Affine(1, 0, WEST, 0, -1, SOUTH + SIDE)
    with rasterio.open(path, "w", driver, SIDE, SIDE, 1, crs, place, dtype) as raster:
        raster.write(heights.astype(dtype), 1)
    return path
