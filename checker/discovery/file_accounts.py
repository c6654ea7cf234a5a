"""One line for every delivered file: what it was taken for, or why it was not read."""

from collections.abc import Mapping
from pathlib import Path

from ...adapters.delivery import POINT_SUFFIXES, DeliveredFile, normalised
from ...adapters.rasters import RASTER_SUFFIXES
from ...adapters.trajectories.reading import TRAJECTORY_SUFFIXES
from ...adapters.vectors import VECTOR_SUFFIXES
from ...specs.result import FileAccount
from ..measure.paperwork.file_roles import DOCUMENT_SUFFIXES, TABLE_SUFFIXES
from .model import LABELS, Discovery

_SIDECARS = (
    *(".shx", ".dbf", ".prj", ".cpg", ".sbn", ".sbx", ".qix", ".qmd", ".gpkg-wal", ".gpkg-shm", ".tfw"),
    *(".tifw", ".wld", ".j2w", ".jgw", ".pgw", ".ovr", ".rrd", ".ige", ".hdr", ".lax", ".wdp", ".wdz"),
)
_SUFFIXES = {
    "breaklines": VECTOR_SUFFIXES,
    "trajectories": TRAJECTORY_SUFFIXES,
    "reference": (*VECTOR_SUFFIXES, *TABLE_SUFFIXES),
}
"""What is read from a folder that is named for an input, if not rasters."""


def accounts(found: Discovery, measured: Mapping[Path, FileAccount]) -> list[FileAccount]:
    """Say of every delivered file what it was taken for. Accounts in `measured` replace the search's own."""
    roles = _roles(found)
    owners = {(f.path.parent, f.path.stem.lower()): f for f in found.files if f.suffix not in _SIDECARS}
    owners |= {(f.path.parent, f.path.stem.lower()): f for f in found.files if f.suffix == ".shp"}
    owners |= {(f.path.parent, f.path.name.lower()): f for f in found.files if f.suffix not in _SIDECARS}
    listed = {}
    for file in found.files:
        owner = owners.get((file.path.parent, file.path.stem.lower())) if file.suffix in _SIDECARS else None
        if file.path in measured:
            account = measured[file.path].model_copy(update={"name": file.name})
        elif owner and file.path not in found.unread:
            account = FileAccount(name=file.name, taken_as=f"part of {owner.path.name}")
        else:
            account = _account(file, found, roles)
        listed[file.path] = account
    return sorted({**measured, **listed}.values(), key=lambda account: account.name)


def _roles(found: Discovery) -> dict[Path, str]:
    """Of the files and folders that stand for inputs."""
    project = found.project
    given = [(role, path) for role, path in project.inputs if role not in ("delivery", "rasters")]
    given += [(str(role), path) for role, paths in project.rasters.items() for path in paths]
    given += [(taken.role, path) for taken in found.taken for path in taken.paths]
    return {normalised(path): LABELS.get(role.replace(" ", "_"), role) for role, path in given}


def _account(file: DeliveredFile, found: Discovery, roles: Mapping[Path, str]) -> FileAccount:
    if unread := found.unread.get(file.path):
        return FileAccount(name=file.name, remark=unread.reason, bears_on=sorted(unread.bears_on))
    if file.path in roles:
        return FileAccount(name=file.name, taken_as=roles[file.path])
    if remark := found.passed_over.get(file.path):
        return FileAccount(name=file.name, remark=remark)
    if file.suffix in POINT_SUFFIXES:
        return FileAccount(name=file.name, remark="It is not among the points that were named.")
    role = next((roles[folder] for folder in file.path.parents if folder in roles), None)
    if role and file.suffix in _SUFFIXES.get(role, RASTER_SUFFIXES):
        return FileAccount(name=file.name, taken_as=role)
    if file.path in found.point_archives:
        return FileAccount(name=file.name, taken_as="zip of point files")
    if file.suffix in (*DOCUMENT_SUFFIXES, ".xml"):
        return FileAccount(name=file.name, taken_as=LABELS["documents"])
    return FileAccount(
        name=file.name, remark="It is no input. Only the rules on deliverables may look at it."
    )
