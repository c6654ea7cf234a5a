"""The names of the point files, and of the others."""

import datetime
import math
import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

import shapely
from shapely.geometry.base import BaseGeometry

from ....adapters import crs
from ....adapters.delivery import DeliveredFile
from ....adapters.rasters import GRID_SUFFIXES
from ....specs.errors import InputError
from ....specs.measurement import Measurement, Place
from ....specs.wording import counted
from ..core.evidence import count_of
from ..core.memoising import once
from ..core.registry import metric
from ..core.scanning import FileScan
from ..core.survey import Survey, missing
from ..paperwork.file_roles import LAYER_SUFFIXES, RASTER_ROLES, roles_of
from ..paperwork.folder import SUPPLY, folder_of
from ..paperwork.reprojection import outline_of
from ..rasters.reading import header_of
from .gps_time import days_flown
from .naming_conventions import FileFacts, Unsure, name_fault


def _counted(faults: Mapping[str, str | None], note: str) -> Measurement:
    return count_of(
        (Place(name=name, note=str(fault)) for name, fault in faults.items() if fault),
        note=note,
        doubts_fail="The files do not settle whether these names are wrong.",
        sure_value=sum(not isinstance(fault, Unsure) for fault in faults.values() if fault),
    )


@once
def _survey_days(survey: Survey) -> list[datetime.date]:
    return sorted({day for file in survey.filled for day in days_flown(file)})


@metric("names.faults", reads="headers")
def name_faults(
    survey: Survey, patterns: tuple[str, ...], corner_unit: float, size: float | None
) -> Measurement:
    survey_days = _survey_days(survey)
    centres = shapely.STRtree(shapely.centroid(survey.extents.geometries))

    def fault(file: FileScan) -> str | None:
        content = FileFacts(
            shape=_shape(file, survey),
            plane_wkt=survey.frame.plane.wkt,
            zone=file.crs.utm_zone,
            days=days_flown(file),
            survey_days=survey_days,
            source_ids=file.tally.source_ids,
            corner_unit=corner_unit,
            stated=file.crs,
            tile_size=size,
            neighbours=None if file.raw else centres,
            points=file.tally.count,
            classified=file.classified,
        )
        return name_fault(file.path.name, patterns, content)

    # A convention for tiles says nothing of the raw swaths beside them.
    covers_swaths = any("(?P<swath>" in pattern for pattern in patterns)
    files = [file for file in survey.readable if covers_swaths or not file.raw]
    note = "" if survey_days else "The GPS times give no date, so dates in the names were not compared."
    return _counted({file.name: fault(file) for file in files}, note)


def _shape(file: FileScan, survey: Survey) -> BaseGeometry | None:
    """A file beside the tiles keeps its own coordinates, which are the plane's if its CRS is."""
    beside = file.raw and file.tally.count and file.crs.horizontal_wkt == survey.frame.plane.wkt
    return file.hull if file.store_path or beside else None


@metric("names.other_faults", reads="nothing")
def other_faults(
    survey: Survey, files: str, patterns: tuple[str, ...], corner_unit: float, size: float | None
) -> Measurement:
    folder, found = folder_of(survey), _files(survey, files)
    if not found and folder.whole:
        return Measurement.not_applicable(f"The delivery has no {files}.")
    wkt = survey.frame.plane.wkt
    zone = crs.describe_text(wkt).utm_zone if wkt else None
    content = FileFacts(
        plane_wkt=wkt, zone=zone, survey_days=_survey_days(survey), corner_unit=corner_unit, tile_size=size
    )

    def fault(file: DeliveredFile) -> str | None:
        own = _of_raster(file, survey, content) if files == "rasters" else content
        return name_fault(file.path.name, patterns, own)

    faults = {file.name: note for file in found if (note := fault(file))}
    if not found or (files == "all" and not faults and not folder.given):
        raise missing(f"{SUPPLY}, so that the names of its other files can be checked.")
    return _counted(faults, f"{counted(len(found), 'name')} tested.")


def _files(survey: Survey, kind: str) -> list[DeliveredFile]:
    folder, project = folder_of(survey), survey.project
    if kind == "all":
        paths = {file.path for file in folder.files}
        return [*folder.files, *(DeliveredFile(f.path) for f in survey.files if f.path not in paths)]
    if kind == "vectors":
        return folder.of_formats(LAYER_SUFFIXES)
    rasters = [*project.dem, *(path for paths in project.rasters.values() for path in paths)]
    roles, named, suffixes = {
        "trajectories": (
            {"trajectories"},
            project.trajectories,
            (".out", ".sbet", ".pos", ".txt", ".csv", ".xml"),
        ),
        "rasters": (set(RASTER_ROLES), rasters, GRID_SUFFIXES),
        "photographs": ({"photograph"}, [], GRID_SUFFIXES),
    }[kind]
    by_name = (
        file for file in folder.of_formats(suffixes) if roles & roles_of(file) or file.suffix == ".pos"
    )
    given = (file for file in folder.named(filter(os.path.exists, named)) if file.suffix in suffixes)
    return [file for file in dict.fromkeys([*given, *by_name]) if file not in folder.records]


def _of_raster(file: DeliveredFile, survey: Survey, content: FileFacts) -> FileFacts:
    if isinstance(raster := header_of(survey, file.path), InputError):
        return content  # that is the matter of other rules
    with suppress(InputError):
        content = replace(content, zone=raster.crs.utm_zone or content.zone, stated=raster.crs)
        outline = outline_of(raster, survey.frame.plane)
        cell = math.sqrt(outline.area / (raster.columns * raster.rows)) if outline else None
        content = replace(content, shape=outline, cell=cell)
    return content
