"""Clouds as LAS and LAZ files."""

import datetime
import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import laspy
import numpy as np
from pyproj import CRS

from .flight import TIME_ADJUSTMENT
from .point_cloud import Cloud, Floats, Indices
from .reference_system import DEFAULT_CRS, DEFAULT_ZONE, SceneCrs

WEEK = 604_800
SCAN_ANGLE_STEP = 0.006  # degrees, in the extended formats
FIRST_EXTENDED_FORMAT = 6
DEGREES_PER_METRE = 1e-5  # near enough, for choosing a scale
SAME_IN_EVERY_FORMAT = (
    "classification",
    "return_number",
    "number_of_returns",
    "intensity",
    "edge_of_flight_line",
    "withheld",
    "synthetic",
    "key_point",
)


@dataclass(frozen=True)
class Format:
    """How a simulated point file is stored."""

    version: str = "1.4"
    point_format: int = 6
    """From 6 up the CRS is stored as WKT; below, as GeoTIFF keys, and the overlap flag is lost."""
    crs: str | None = DEFAULT_CRS
    """Feet and degrees convert the coordinates. A CRS in metres only labels them."""
    scale: float = 0.001
    """In the unit of the CRS. Degrees are stored about as finely as that many metres."""
    laz: bool = False
    adjusted_time: bool = True
    """Otherwise seconds of the GPS week."""
    utm_zone: int = DEFAULT_ZONE
    """Where the scene lies, for a CRS in degrees."""
    system: str = "Simulated scanner"
    software: str = "lidarcheck demo"
    created: datetime.date = datetime.date(2024, 12, 2)

    @cached_property
    def reference(self) -> SceneCrs | None:
        return None if self.crs is None else SceneCrs(CRS(self.crs), self.utm_zone)


DEFAULT_FORMAT = Format()


def write_file(cloud: Cloud, path: Path, format: Format = DEFAULT_FORMAT, source_id: int = 0) -> Path:
    """Write one file, compressed if the format or the name says so."""
    header = _header(format, source_id)
    x, y, z = _coordinates(cloud, format)
    step = format.scale * (DEGREES_PER_METRE if _in_degrees(format) else 1)
    header.scales = np.array([step, step, format.scale])
    header.offsets = np.array([_offset(x, step), _offset(y, step), 0.0])
    las = laspy.LasData(header, laspy.ScaleAwarePointRecord.zeros(len(cloud), header=header))
    if len(cloud):
        las.x, las.y, las.z = x, y, z
        _fill(las, cloud, format)
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as stream:
        las.write(stream, do_compress=format.laz or path.suffix.lower() == ".laz")
    return path


def write_tiles(
    cloud: Cloud,
    folder: Path,
    format: Format = DEFAULT_FORMAT,
    tile: float | tuple[float, float] = 1000.0,
    name: Callable[[float, float], str] = lambda west, south: f"tile_{west:.0f}_{south:.0f}",
    buffer: float = 0.0,
) -> list[Path]:
    """Write a file for each tile that holds a point, with corners on multiples of the tile's size.

    `name` gets the south-west corner in metres, and may leave out the suffix. `buffer` adds the
    points that lie so far beyond the tile.
    """
    width, height = tile if isinstance(tile, tuple) else (tile, tile)
    # A point belongs where it will lie once it is rounded to the file's scale.
    x, y = cloud.x + format.scale / 2, cloud.y + format.scale / 2
    paths = []
    for west, column in _strips(x, width, buffer):
        for south, rows in _strips(y[column], height, buffer):
            members = column[rows]
            if ((x[members] // width * width == west) & (y[members] // height * height == south)).any():
                path = _path(folder, name(west, south), format)
                paths.append(write_file(cloud.select(members), path, format))
    return paths


def write_swaths(
    cloud: Cloud,
    folder: Path,
    format: Format = DEFAULT_FORMAT,
    name: Callable[[int], str] = lambda swath: f"swath_{swath:03d}",
) -> list[Path]:
    """Write a file for each swath, with the swath's ID as its file source ID."""
    return [
        write_file(cloud.select(cloud.source_id == swath), _path(folder, name(swath), format), format, swath)
        for swath in np.unique(cloud.source_id).tolist()
    ]


def _strips(values: Floats, size: float, buffer: float) -> Iterator[tuple[float, Indices]]:
    """The low edge of each strip that the values span, and those in it or in its buffer."""
    if len(values):
        steps = range(int(values.min() // size), int(values.max() // size) + 2)
        for low, high in itertools.pairwise(step * size for step in steps):
            yield low, np.flatnonzero((values >= low - buffer) & (values < high + buffer))


def _path(folder: Path, name: str, format: Format) -> Path:
    if name.lower().endswith((".las", ".laz")):
        return folder / name
    return folder / f"{name}.{'laz' if format.laz else 'las'}"


def _header(format: Format, source_id: int) -> laspy.LasHeader:
    header = laspy.LasHeader(version=format.version, point_format=format.point_format)
    header.file_source_id = source_id
    header.system_identifier = format.system
    header.generating_software = format.software
    header.creation_date = format.created
    header.global_encoding.gps_time_type = laspy.header.GpsTimeType(int(format.adjusted_time))
    extended = format.point_format >= FIRST_EXTENDED_FORMAT
    header.global_encoding.wkt = extended
    if reference := format.reference:
        header.vlrs.append(reference.wkt_record() if extended else reference.geotiff_record())
    return header


def _coordinates(cloud: Cloud, format: Format) -> tuple[Floats, Floats, Floats]:
    if reference := format.reference:
        return *reference.position(cloud.x, cloud.y), reference.height(cloud.z)
    return cloud.x, cloud.y, cloud.z


def _in_degrees(format: Format) -> bool:
    return format.reference is not None and format.reference.horizontal.is_geographic


def _offset(values: Floats, step: float) -> float:
    """A whole number of steps, so that a point is rounded alike in whichever file it lands."""
    unit = step * 1e6
    return float(values.min() // unit * unit) if len(values) else 0.0


def _fill(las: laspy.LasData, cloud: Cloud, format: Format) -> None:
    for name in SAME_IN_EVERY_FORMAT:
        las[name] = getattr(cloud, name)
    las.point_source_id = cloud.source_id
    las.scan_direction_flag = cloud.scan_direction
    if "gps_time" in las.point_format.dimension_names:
        las.gps_time = cloud.time if format.adjusted_time else (cloud.time + TIME_ADJUSTMENT % WEEK) % WEEK
    if format.point_format >= FIRST_EXTENDED_FORMAT:
        las.scan_angle = np.rint(cloud.scan_angle / SCAN_ANGLE_STEP)
        las.overlap, las.scanner_channel = cloud.overlap, cloud.channel
    else:
        las.scan_angle_rank = np.rint(cloud.scan_angle)
