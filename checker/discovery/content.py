"""Whether a file's content fits the role that its name suggests."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...adapters.breaklines import read_breaklines
from ...adapters.checkpoints import read_checkpoints, read_pairs
from ...adapters.delivery import DeliveredFile
from ...adapters.documents.integrity import flaw
from ...adapters.documents.tile_index import read_indexes
from ...adapters.rasters import describe_raster
from ...adapters.trajectories import NotATrajectoryError, read_trajectory
from ...adapters.vectors import VECTOR_SUFFIXES, read_layers, read_polygons
from ...specs.errors import InputError
from ...specs.project import CheckpointSource, LayerRole, Project
from ..measure.core.registry import input_readers
from ..measure.core.survey import Survey
from ..measure.files.layer_choice import layer_choice
from ..measure.paperwork.file_roles import RASTER_ROLES, roles_of, roles_of_layer
from ..measure.paperwork.folder import about
from ..measure.paperwork.reprojection import outline_of
from .tile_extent import TileExtent

SINGLE_ROLES = ("checkpoints", "aoi", "test_areas", "horizontal_pairs", "base_stations")
_MAX_WATER = 0.5
_TRACED_METRES = 5
_QUICKLY_READ_BYTES = 100_000


@dataclass(frozen=True)
class RoleFit:
    """How well a file's content fits a role."""

    state: Literal["fits", "suspect", "elsewhere", "unusable"] = "fits"
    reason: str = ""
    outline: BaseGeometry | None = None
    unread: bool = False
    """It may well be what its name says, but what it holds is not known."""


_ELSEWHERE = RoleFit("elsewhere")


def with_input(project: Project, role: str, paths: list[str]) -> Project:
    """Return the project with these paths as the input `role`."""
    value: Any = paths[0] if role in SINGLE_ROLES else paths
    if role in RASTER_ROLES and role != "dem":
        role, value = "rasters", {**project.rasters, role: paths}
    return project.model_copy(update={role: value})


def fit(role: str, file: DeliveredFile, site: TileExtent) -> RoleFit:
    """Open a file and test its content against a role and the tiles' extent."""
    try:
        return _TESTS[role](file, site) if role in _TESTS else RoleFit()
    except InputError as error:
        is_layer = file.suffix in VECTOR_SUFFIXES
        unread = is_layer and (not _layer_names(file) or roles_of(file) == {role} == {"aoi"})
        return RoleFit("unusable", f"{file.name}: {about(file, error)}", unread=unread)


def _layer_names(file: DeliveredFile) -> list[str]:
    try:
        return [layer.name for layer in read_layers(file.path)]
    except InputError:
        return []


def roles_of_layers(file: DeliveredFile) -> set[str]:
    """The inputs that the names of its layers claim."""
    return {role for roles in map(roles_of_layer, _layer_names(file)) if len(roles) == 1 for role in roles}


def holds_trajectory(file: DeliveredFile) -> bool:
    """Whether a file is a trajectory, even a damaged one."""
    try:
        read_trajectory(file.path)
    except InputError as error:
        return not isinstance(error, NotATrajectoryError)
    return True


def refusal(role: str, paths: list[str], site: TileExtent) -> str | None:
    """Return the error at which the run would stop had the user named these files, or None."""
    survey = Survey(with_input(Project(), role, paths), site.frame, [])
    try:
        for read in input_readers(survey.project):
            read(survey)
    except InputError as error:
        return str(error)
    return None


def is_index(path: Path, site: TileExtent) -> bool:
    """Whether a vector file names the delivered tiles."""
    try:
        return any(index.name_field is not None for index in read_indexes(path, site.tile_keys))
    except InputError:
        return False


def _placed(shape: BaseGeometry, site: TileExtent) -> RoleFit:
    return RoleFit(outline=shape) if site.touches(shape) else _ELSEWHERE


def _checkpoints(file: DeliveredFile, site: TileExtent) -> RoleFit:
    found = read_checkpoints(file.path, CheckpointSource(file=str(file.path)), site.frame.plane, site.extent)
    return _placed(shapely.MultiPoint([(point.x, point.y) for point in found.points]), site)


def _pairs(file: DeliveredFile, site: TileExtent) -> RoleFit:
    pairs = read_pairs(file.path).placed(site.frame.plane, site.extent)[0] if site.extent else []
    return _placed(shapely.MultiPoint([pair.surveyed for pair in pairs]), site)


def _polygons(file: DeliveredFile, site: TileExtent, role: LayerRole = "test_areas") -> RoleFit:
    polygons = shapely.MultiPolygon(
        read_polygons(file.path, site.frame.plane, layer_choice(site.project, role))
    )
    indexes = read_indexes(file.path, site.tile_keys)
    if indexes and all(index.name_field is not None for index in indexes):
        return RoleFit("unusable", f"{file.name}: It is an index of the tiles.")
    return _placed(polygons, site)


def _aoi(file: DeliveredFile, site: TileExtent) -> RoleFit:
    found = _polygons(file, site, "aoi")
    if found.outline is None or not site.extent or "aoi" in (roles_of(file) or roles_of_layers(file)):
        return found
    # Held against its own outline, no delivery can fall short.
    if np.allclose(found.outline.bounds, site.extent, rtol=0, atol=_TRACED_METRES):
        return RoleFit("suspect", "seems to be the data's own outline")
    return found


def _water(file: DeliveredFile, site: TileExtent) -> RoleFit:
    found = _polygons(file, site, "water")
    if found.outline is not None and site.share_under(found.outline) > _MAX_WATER:
        return RoleFit("suspect", "would make voids acceptable over most of the data")
    return found


def _breaklines(file: DeliveredFile, site: TileExtent) -> RoleFit:
    lines = [line for each in read_breaklines(file.path, site.frame.plane) for line in each.lines]
    return _placed(shapely.MultiLineString(lines).envelope, site) if lines else RoleFit()


def _raster(file: DeliveredFile, site: TileExtent) -> RoleFit:
    raster = describe_raster(file.path)
    if (outline := outline_of(raster, site.frame.plane)) is None:
        raise InputError("It is not georeferenced.")
    if raster.data_type == "uint8" and not roles_of(file):
        raise InputError("It is a picture, not a grid of heights.")
    # A raster may rightly cover a tile that has no point file, as over a lake.
    return (
        RoleFit(outline=outline)
        if site.extent and outline.intersects(shapely.box(*site.extent))
        else _ELSEWHERE
    )


def _trajectory(file: DeliveredFile, site: TileExtent) -> RoleFit:
    if fault := flaw(file.path):
        raise InputError(fault)
    if file.path.stat().st_size < _QUICKLY_READ_BYTES:  # a note may have such a name; a long file seldom does
        read_trajectory(file.path)
    return RoleFit()


_TESTS: dict[str, Callable[[DeliveredFile, TileExtent], RoleFit]] = {
    **dict.fromkeys(RASTER_ROLES, _raster),
    "checkpoints": _checkpoints,
    "horizontal_pairs": _pairs,
    "aoi": _aoi,
    "water": _water,
    "test_areas": _polygons,
    "breaklines": _breaklines,
    "trajectories": _trajectory,
}
