"""The files that may hold points, heights or outlines and cannot be read, and what they bear on."""

import re
from collections.abc import Collection, Iterator
from pathlib import Path

from ...adapters import unsupported_formats
from ...adapters.delivery import POINT_SUFFIXES, DeliveredFile, DeliveryListing, normalised, packed_in
from ...adapters.rasters import GRID_SUFFIXES
from ...adapters.zipped import open_bytes
from ...specs.errors import InaccessibleFileError, UnreadableFileError
from ...specs.project import Project
from ..measure.files.unread_files import INPUTS, Unread
from ..measure.paperwork.file_roles import (
    LAYER_SUFFIXES,
    RASTER_ROLES,
    SBET_SUFFIXES,
    TABLE_SUFFIXES,
    roles_as,
    roles_of,
)
from ..measure.paperwork.name_matching import phrases, words

_ARCHIVES = (*unsupported_formats.UNREAD_ARCHIVES, ".zip")
_READ = (*POINT_SUFFIXES, *GRID_SUFFIXES, *LAYER_SUFFIXES, *TABLE_SUFFIXES, *SBET_SUFFIXES, ".trj")
_NO_POINTS = phrases(
    "gnss, gps, imu, rinex, doc, document, documentation, image, imagery, picture, calibration"
)
_NUMBERS = re.compile(rb"(?:.*\n){0,3}(?:\s*(?:-?\d+\.\d+[\s,;]+){2}-?\d.*\n){3}")
_LARGEST_TABLE_BYTES = 5_000_000
"""A longer text of coordinates is a cloud."""
_TERRASCAN_MARK = b"CXYZ"
_UNZIP = "It lies in a zip, from which only point files and whole layers are read. Unzip it."

Kinds = set[str]


def unread_in(listing: DeliveryListing, project: Project, from_vendor: Collection[str]) -> dict[Path, Unread]:
    """Return the files that cannot be read, each with the inputs that it may be part of.

    A file affects no input if it also comes in a readable format, or lies outside what the buyer named.
    """
    stems = {_stem(file): file for file in listing.files if file.suffix in _READ}
    taken = {normalised(path) for _, path in project.inputs}
    named = _named_by_the_buyer(project, from_vendor)
    found = {}
    for file, reason, roles, inaccessible in _troubles(listing, taken):
        if not inaccessible and (twin := stems.get(_stem(file))) and _stands_for(twin, roles):
            reason, roles = f"{reason} It comes as {twin.name} too.", set()
        elif any(file.path.match(pattern.replace("\\", "/")) for pattern in project.ignore if pattern):
            reason, roles = f"{reason} The project file says to ignore it.", set()
        if not inaccessible:
            roles = {r for r in roles if r not in named or any(map(file.path.is_relative_to, named[r]))}
        inputs = frozenset(roles.intersection(INPUTS))
        found[file.path] = Unread(file.name, reason, inputs, inaccessible, may_fill_holes="points" in inputs)
    return found


def _named_by_the_buyer(project: Project, from_vendor: Collection[str]) -> dict[str, list[Path]]:
    given = {role: getattr(project, role, None) for role in INPUTS}
    given.update(project.rasters.items())
    given["checkpoints"] = project.checkpoint_source and project.checkpoint_source.file
    named = {}
    for role, paths in given.items():
        if paths and role not in from_vendor:
            named[role] = list(map(normalised, [paths] if isinstance(paths, str) else paths))
    return named


def _stem(file: DeliveredFile) -> str:
    name = file.path.name.lower().removesuffix(file.suffix)
    return re.sub(r"(\.copc)?(\.la[sz]|\.tiff?)?$", "", name)


def _stands_for(twin: DeliveredFile, roles: Kinds) -> bool:
    """Tiles of points and of a DEM are often named alike."""
    if twin.suffix in POINT_SUFFIXES:
        return bool(roles & {"points", "swath_files"})
    return bool(roles & roles_of(twin))


def _troubles(
    listing: DeliveryListing, taken: Collection[Path]
) -> Iterator[tuple[DeliveredFile, str, Kinds, bool]]:
    for file in [*listing.files, *listing.point_archives]:
        if file.suffix in POINT_SUFFIXES or not file.path.is_file():
            continue
        try:
            if file.suffix == ".zip":
                yield from _in_a_zip(file, file.path in taken)
            elif trouble := _trouble(file, file.path in taken):
                yield file, *trouble, False
        except InaccessibleFileError as error:
            roles = _in_an_archive(file) if file.suffix in _ARCHIVES else roles_of(file)
            yield file, str(error), {"paperwork", *roles}, True
        except UnreadableFileError as error:
            if file not in listing.point_archives:
                yield file, str(error), _in_an_archive(file), False


def _in_a_zip(archive: DeliveredFile, taken: bool) -> Iterator[tuple[DeliveredFile, str, Kinds, bool]]:
    members = packed_in(archive)
    of_points = any(member.suffix in POINT_SUFFIXES for member in members)
    for member in members:
        if member.suffix in POINT_SUFFIXES or (taken and member.suffix in LAYER_SUFFIXES):
            continue
        if member.suffix in _ARCHIVES:
            roles = _in_an_archive(member)
        elif member.suffix in unsupported_formats.UNREAD:
            roles = _by_format(member)
        else:
            # A folder inside may speak for the file, but a zip of layers has been tried under its own name.
            roles = _as_inputs(roles_of(member)) - roles_of(archive) if member.suffix in _READ else set()
        if roles or of_points:
            yield member, _UNZIP, roles, False


def _trouble(file: DeliveredFile, taken: bool) -> tuple[str, Kinds] | None:
    with open_bytes(file.path) as (stream, size):
        head = stream.read(1024)
    if taken:
        return None
    if head.startswith(b"LASF") and file.suffix not in (".zlas", ".lax"):
        return "It begins as a LAS file does, but is not named as one. Rename or remove it.", _as_points(file)
    if file.suffix in unsupported_formats.UNREAD and (file.suffix != ".bin" or _TERRASCAN_MARK in head[:16]):
        roles = _in_an_archive(file) if file.suffix in _ARCHIVES else _by_format(file)
        return f"It is in the {unsupported_formats.UNREAD[file.suffix]} format, which is not read.", roles
    is_text = file.suffix in (".txt", ".csv", ".asc") and size > _LARGEST_TABLE_BYTES and _NUMBERS.match(head)
    if is_text and not roles_as(file, ".txt"):
        return "It is a long text of coordinates, which is not read.", _as_grid(file) or _as_points(file)
    return None


def _by_format(file: DeliveredFile) -> Kinds:
    """The inputs that its name would make it, in a format that is read."""
    if file.suffix in unsupported_formats.UNREAD_TRAJECTORIES:
        return {"trajectories"}
    if file.suffix in unsupported_formats.UNREAD_OUTLINES:
        return _as_inputs(roles_as(file, ".shp"))
    if file.suffix in unsupported_formats.UNREAD_TABLES:
        return _as_inputs(roles_as(file, ".csv"))
    if file.suffix not in unsupported_formats.UNREAD_POINTS:
        return _as_grid(file)
    return _as_grid(file) or roles_as(file, ".csv") or _as_points(file)


def _in_an_archive(file: DeliveredFile) -> Kinds:
    """Its name alone tells what it may hold. One that says nothing may hold tiles."""
    layers = roles_as(file, ".shp") - {"tile_index", "other", "water"}
    named = _as_grid(file) or roles_as(file, ".csv") or _as_inputs(layers)
    return named or (set() if _NO_POINTS.search(words(file.name)) else _as_points(file))


def _as_grid(file: DeliveredFile) -> Kinds:
    return roles_as(file, ".tif").intersection(RASTER_ROLES)


def _as_points(file: DeliveredFile) -> Kinds:
    return {"swath_files" if roles_as(file, ".las") == {"swath"} else "points"}


def _as_inputs(roles: Kinds) -> Kinds:
    return {"aoi" if role == "boundary" else role for role in roles}.intersection(INPUTS)
