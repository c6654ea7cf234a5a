"""Whether the files of an item show this survey, and not just any layer, trajectory or point cloud."""

import math
from collections.abc import Callable, Sequence

import shapely
from shapely.geometry.base import BaseGeometry

from ....adapters.delivery import DeliveredFile
from ....adapters.rasters import GRID_SUFFIXES, describe_raster
from ....adapters.vectors import read_layers
from ....specs.errors import InputError
from ....specs.wording import counted, listed, show
from ..core.memoising import once
from ..core.regions import areal
from ..core.survey import Survey
from ..files.naming_conventions import Unsure
from ..trajectories.matching import matched_with
from .file_roles import LAYER_SUFFIXES
from .reprojection import on_plane, outline_of

Files = Sequence[DeliveredFile]
HALF_A_SWATH = 2000.0
"""Metres from a flight line, beyond which no airborne scanner reaches."""
FARTHEST_STATION = 500_000.0
WHOLE_TRAJECTORY = 99.0
"""Per cent of the points."""


def mismatch(survey: Survey, files: Files, shows: str, radius: float | None) -> str | None:
    """How the files together disagree with the points. `Unsure` where that may be innocent."""
    if shows == "anything":
        return None
    if not survey.placed:
        return Unsure("There are no points to compare it with.")
    try:
        if shows == "reach":
            return _reach(survey, files, radius or 0)
        return _CHECKS[shows](survey, files)
    except InputError as error:
        return str(error)


@once
def _data(survey: Survey) -> BaseGeometry:
    return shapely.union_all([file.hull for file in survey.placed])


def _shapes(survey: Survey, files: Files) -> list[BaseGeometry]:
    """On the plane of the points. A picture without a position has none."""
    shapes: list[BaseGeometry] = []
    for file in files:
        if file.suffix in LAYER_SUFFIXES:
            for layer in read_layers(file.path):
                flat = [shapely.force_2d(shape) for shape in layer.geometries if shape and not shape.is_empty]
                shapes += on_plane(flat, layer.crs_wkt, survey.frame.plane) if flat else []
        elif file.suffix in GRID_SUFFIXES:
            shapes += filter(None, [outline_of(describe_raster(file.path), survey.frame.plane)])
    return [shapely.make_valid(shape) for shape in shapes]


def _far_off(survey: Survey, shapes: list[BaseGeometry], most: float) -> str | None:
    nearest = float(shapely.distance(_data(survey), shapes).min()) if shapes else 0
    distance = show(nearest / 1000, "km") if nearest >= 1000 else show(round(nearest), "m")
    return f"It lies {distance} from the points." if nearest > most else None


def _the_area(survey: Survey, files: Files) -> str | None:
    return _far_off(survey, _shapes(survey, files), HALF_A_SWATH)


def _stations(survey: Survey, files: Files) -> str | None:
    return _far_off(survey, [shape for shape in _shapes(survey, files) if not shape.length], FARTHEST_STATION)


def _polygons(survey: Survey, files: Files) -> list[BaseGeometry]:
    return [areal(shape) for shape in _shapes(survey, files) if shape.area]


def _extent(survey: Survey, files: Files) -> str | None:
    polygons, data = _polygons(survey, files), _data(survey)
    if fault := _far_off(survey, polygons, 0):
        return fault
    drawn = shapely.union_all(polygons)
    # Without an AOI it is not known how much of the data is buffer.
    ordered, least = (data, 0.4) if survey.aoi is None else (data & survey.aoi, 0.9)
    if (held := (drawn & ordered).area) < least * ordered.area:
        fault = f"It holds only {100 * held / ordered.area:.0f} % of the surveyed area."
        return fault if held < 0.1 * ordered.area else Unsure(fault)
    if (filled := (drawn & data).area) < 0.5 * drawn.area:
        return Unsure(f"The points fill only {100 * filled / drawn.area:.0f} % of it.")
    return None


def _reach(survey: Survey, files: Files, radius: float) -> str | None:
    polygons = _polygons(survey, files)
    if fault := _far_off(survey, polygons, FARTHEST_STATION):
        return fault
    parts = shapely.get_parts(polygons)
    widest = max(shapely.maximum_inscribed_circle(part, radius / 100 or None).length for part in parts)
    if 0.9 * radius <= widest <= 2 * radius:
        return None
    fault = f"Its widest circle has a radius of {show(round(widest), 'm')}, not {show(radius, 'm')}."
    # The circles may have been clipped to the project, or merged with many others.
    on_the_data = (shapely.union_all(polygons) & _data(survey)).area > 0.1 * _data(survey).area
    return Unsure(fault) if on_the_data else fault


def _flight_lines(survey: Survey, files: Files) -> str | None:
    shapes = [shape for shape in _shapes(survey, files) if not shape.area]
    if fault := _far_off(survey, shapes, HALF_A_SWATH):
        return fault
    tree = shapely.STRtree(shapes)
    far = [file.name for file in survey.placed if not tree.query(file.hull, "dwithin", HALF_A_SWATH).size]
    if far:
        return Unsure(f"No line comes near {listed(far, 3)}.")
    west, south, east, north = shapely.total_bounds(shapes)
    span = math.hypot(east - west, north - south)
    return Unsure(f"It spans only {show(span, 'm')}.") if 2 * span < math.sqrt(_data(survey).area) else None


def _trajectory(survey: Survey, files: Files) -> str | None:
    aircraft = matched_with(survey, tuple(sorted(file.path for file in files)))
    if not aircraft.files:
        return aircraft.remarks if _short(files) else Unsure(aircraft.remarks)
    if not len(aircraft.bursts):
        return Unsure("The points have no GPS times to compare it with.")
    covered = 100 * (1 - aircraft.uncovered.sum() / aircraft.bursts["count"].sum())
    if covered >= WHOLE_TRAJECTORY:
        return None
    fault = f"It gives the aircraft's place for {covered:.0f} % of the points."
    return Unsure(fault) if covered or aircraft.on_other_grids or aircraft.unreadable else fault


def _short(files: Files) -> bool:
    """Too short for a minute of flight, in whatever layout."""
    return sum(file.path.stat().st_size for file in files) < 2000


def _raw_swaths(survey: Survey, files: Files) -> str | None:
    paths = {file.path for file in files}
    scans = [file for file in survey.readable if file.path in paths]
    if not scans:
        return Unsure("Its points were not read. Name the files under 'swath_files' in the project file.")
    if all(classified := [scan.classified for scan in scans]):
        return f"It is not raw: {counted(sum(classified), 'point')} are classified."
    return None


_CHECKS: dict[str, Callable[[Survey, Files], str | None]] = {
    "the area": _the_area,
    "extent": _extent,
    "stations": _stations,
    "flight lines": _flight_lines,
    "trajectory": _trajectory,
    "raw swaths": _raw_swaths,
}
