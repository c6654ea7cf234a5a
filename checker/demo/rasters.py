"""A scene's rasters and breaklines, sound or spoiled.

A field gives a value at absolute coordinates, or NaN where it has none. `write_rasters` samples one
at cell centres. Polygons are in absolute coordinates.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import product
from pathlib import Path

import numpy as np
import shapely
from pyproj import CRS
from shapely.geometry.base import BaseGeometry

from .ground_truth import write_layer
from .point_cloud import Cloud, Floats, Surface
from .reference_system import DEFAULT_CRS, SceneCrs
from .returns import BRIGHTNESS, canopy_heights
from .scene import Scene, inside

Field = Callable[[Floats, Floats], Floats]
IGNORED_GROUND = 20


@dataclass(frozen=True)
class RasterFormat:
    """How a simulated raster is stored."""

    cell: float = 1.0
    """Metres."""
    crs: str | None = DEFAULT_CRS
    """Projected. One in feet converts the coordinates and the heights."""
    data_type: str = "float32"
    nodata: float | None = -9999.0
    fill: float | None = None
    """What empty cells hold, if not the nodata value."""
    compression: str = "deflate"
    """`jpeg` loses data, and needs the type uint8."""
    heights: bool = True
    """Otherwise the file has no vertical CRS, and its values no unit."""
    bands: int = 1
    world_file: bool = False
    """The position goes into a .tfw file and the CRS into a .prj file, and neither into the header."""


HEIGHTS = RasterFormat()
IMAGE = RasterFormat(data_type="uint8", nodata=0, heights=False)
PHOTOGRAPH = RasterFormat(data_type="uint8", nodata=0, heights=False, bands=3)


def dem(scene: Scene) -> Field:
    """Bare earth, with level lakes below their banks."""
    return scene.ground


def dsm(scene: Scene) -> Field:
    """The top of the ground, the trees and the roofs."""

    def heights(x: Floats, y: Floats) -> Floats:
        z = scene.ground(x, y) + canopy(scene)(x, y)
        east, north = x - scene.origin[0], y - scene.origin[1]
        for building in scene.buildings:
            hit = inside(building.footprint, east, north)
            floor = scene.ground(*np.add(scene.origin, building.centre))
            z[hit] = floor + building.roof(east[hit], north[hit])
        return z

    return heights


def canopy(scene: Scene) -> Field:
    """Height of the trees above the ground."""
    return lambda x, y: inside(scene.woodland, x, y) * canopy_heights(x, y, np.random.default_rng(0))


def intensity(scene: Scene) -> Field:
    """Brightness from 1 to 255, by land cover. It serves for orthophotos too."""
    covers = {
        Surface.HIGH_VEGETATION: scene.woodland,
        Surface.BUILDING: scene.obstacles,
        Surface.WATER: scene.place(shapely.union_all(scene.lakes)),
    }

    def brightness(x: Floats, y: Floats) -> Floats:
        values = np.full(len(x), BRIGHTNESS[Surface.GROUND] / 256)
        for surface, shape in covers.items():
            values[inside(shape, x, y)] = BRIGHTNESS[surface] / 256
        return values

    return brightness


def raised(field: Field, dz: float, polygon: BaseGeometry | None = None) -> Field:
    """Raise a surface by `dz`, everywhere or in a polygon."""
    return lambda x, y: field(x, y) + np.where(polygon is None or inside(polygon, x, y), dz, 0)


def emptied(field: Field, polygon: BaseGeometry) -> Field:
    """Remove a surface's values in a polygon."""
    return raised(field, math.nan, polygon)


def tilted(field: Field, polygon: BaseGeometry, east: float = 0, north: float = 0) -> Field:
    """Lowered in the polygon, by so many metres from one side of its bounds to the side named."""
    west, south, far_east, far_north = polygon.bounds

    def heights(x: Floats, y: Floats) -> Floats:
        fall = east * (x - west) / (far_east - west) + north * (y - south) / (far_north - south)
        return field(x, y) - fall * inside(polygon, x, y)

    return heights


def write_rasters(
    scene: Scene,
    field: Field,
    folder: Path,
    format: RasterFormat = HEIGHTS,
    tile: float = 1000.0,
    name: Callable[[float, float], str] = lambda west, south: f"tile_{west:.0f}_{south:.0f}",
) -> list[Path]:
    """Write a whole GeoTIFF for each tile that the scene reaches, empty beyond the scene.

    `tile` and `name` mean what they do in `write_tiles`.
    """
    west, south, east, north = scene.outline.bounds
    steps = (range(math.floor(a / tile), math.ceil(b / tile)) for a, b in ((west, east), (south, north)))
    centres = (np.arange(round(tile / format.cell)) + 0.5) * format.cell
    folder.mkdir(parents=True, exist_ok=True)
    paths = []
    for column, row in product(*steps):
        left, top = column * tile, (row + 1) * tile
        x, y = np.broadcast_arrays(left + centres, top - centres[:, None])
        land = (x > west) & (x < east) & (y > south) & (y < north)
        values = np.full(x.shape, np.nan)
        values[land] = field(x[land], y[land])
        stem = name(left, top - tile)
        paths.append(folder / (stem if stem.lower().endswith((".tif", ".tiff")) else f"{stem}.tif"))
        _write(values, left, top, paths[-1], format)
    return paths


def _write(values: Floats, left: float, top: float, path: Path, format: RasterFormat) -> None:
    import rasterio  # slow to import

    frame, stated = np.array([left, top, format.cell]), None
    if format.crs:
        reference = SceneCrs(CRS(format.crs))
        frame = frame / reference.horizontal.axis_info[0].unit_conversion_factor
        values = reference.height(values) if format.heights else values
        stated = (reference.crs if format.heights else reference.horizontal).to_wkt()
    left, top, cell = frame.tolist()
    placing = {"crs": stated, "transform": rasterio.Affine(cell, 0, left, 0, -cell, top)}
    empty = next((value for value in (format.fill, format.nodata) if value is not None), math.nan)
    cells = np.where(np.isnan(values), empty, values).astype(format.data_type)
    options = {"dtype": format.data_type, "nodata": format.nodata, "compress": format.compression}
    if format.world_file:
        options |= {"profile": "baseline", "tfw": "yes"}
        path.with_suffix(".prj").write_text(stated or "", encoding="utf-8")
    with rasterio.open(path, "w", "GTiff", *cells.shape, format.bands, **placing, **options) as raster:
        for band in raster.indexes:
            raster.write(cells, band)


def shores(scene: Scene) -> list[shapely.LineString]:
    """The rings of every lake and its islands, at the water's height."""
    lines = []
    for lake in map(scene.place, scene.lakes):
        level = scene.ground(*shapely.get_coordinates(lake.representative_point()).T)[0]
        lines += [shapely.LineString(ring) for ring in shapely.force_3d(shapely.get_rings(lake), level)]
    return lines


def write_breaklines(lines: Iterable[shapely.LineString], path: Path, crs: str = DEFAULT_CRS) -> Path:
    """Write 3D lines as a shapefile, GeoPackage or GeoJSON, by suffix."""
    reference = SceneCrs(CRS(crs))

    def convert(xyz: Floats) -> Floats:
        return np.column_stack([*reference.position(xyz[:, 0], xyz[:, 1]), reference.height(xyz[:, 2])])

    converted = shapely.transform(shapely.force_3d(np.array(list(lines), object)), convert, include_z=True)
    return write_layer(list(converted), path, "LineString Z", reference)


def ignore_ground(cloud: Cloud, lines: Iterable[shapely.LineString], distance: float) -> Cloud:
    """Move the ground within `distance` of the lines to class 20."""
    beside = inside(shapely.MultiLineString(list(lines)).buffer(distance), cloud.x, cloud.y)
    moved = beside & (cloud.classification == Surface.GROUND)
    return cloud.replace(classification=np.where(moved, IGNORED_GROUND, cloud.classification))
