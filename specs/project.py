"""The project file: what to check, against what, and the terms of the contract."""

import datetime
import os
from collections.abc import Callable, Iterator
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from .base import StrictModel, Value

Text = Annotated[str, Field(pattern=r"\S")]
OneOrMany = Annotated[
    list[str],
    BeforeValidator(
        lambda value: [value] if isinstance(value, str) else value, json_schema_input_type=str | list[str]
    ),
]
Cover = Literal["open", "vegetated", "submerged", "corner", "target", "control"]
LayerRole = Literal["aoi", "water", "test_areas", "breaklines"]
PATH_KEYS = (
    *(
        "points",
        "checkpoints",
        "aoi",
        "water",
        "test_areas",
        "horizontal_pairs",
        "dem",
        "rasters",
        "breaklines",
    ),
    *(
        "reference",
        "review_sheet",
        "trajectories",
        "base_stations",
        "swath_files",
        "delivery",
        "deliverables",
    ),
    "form",
    "decisions",
)


class CheckpointSource(StrictModel):
    """A checkpoint table, with the settings that settle what the file leaves ambiguous."""

    file: str
    crs: str | None = None
    """Such as `EPSG:4617`. By default the file's own, or else that of the points."""
    columns: dict[Literal["id", "x", "y", "z", "cover"], int | str] = {}
    """A header, or a position counted from 1."""
    covers: dict[str, Cover] = {}
    """The meaning of labels in the cover column that lidarcheck does not know."""
    height_unit: Literal["m", "ft", "us-ft"] | None = None
    sheet: str | None = None
    """The sheet of a workbook, or the layer of a GeoPackage."""
    encoding: str | None = None


class Attestation(StrictModel):
    """A person's word on a rule that is left to review."""

    rule: str
    """`STANDARD.RULE`, or `RULE` for every selected standard that has it."""
    by: Text
    date: datetime.date
    evidence: Text
    met: bool = True


class Waiver(StrictModel):
    """The buyer's release of one rule, with the reason."""

    rule: str
    """`STANDARD.RULE`, or `RULE` for every selected standard that has it."""
    by: Text
    reason: Text


class Project(StrictModel):
    """Paths are relative to the project file or, for a project made in Python, to the working folder."""

    format: Literal[1, 2] = 2
    name: str = ""
    standards: OneOrMany = []
    points: OneOrMany = []
    """LAS or LAZ files, folders and patterns. By default the delivery folder, or else the project file's."""
    point_set: str | None = None
    """Which to measure where the same ground comes twice: a kind of height, a folder or pattern, or `all`."""
    checkpoints: str | CheckpointSource | None = None
    aoi: str | None = None
    water: OneOrMany = []
    """Polygons of water and of low-reflectivity ground, where voids are acceptable."""
    test_areas: str | None = None
    """Polygons of hard, flat ground for relative accuracy."""
    horizontal_pairs: str | None = None
    """A table of positions as measured in the data and as surveyed."""
    dem: OneOrMany = []
    """Bare-earth rasters."""
    rasters: dict[Literal["dsm", "intensity", "canopy", "orthophoto"], OneOrMany] = {}
    breaklines: OneOrMany = []
    reference: OneOrMany = []
    """A cloud, points or polygons whose classes are known to be right."""
    review_sheet: str | None = None
    """The sample of cells that a check wrote, filled in."""
    trajectories: OneOrMany = []
    base_stations: str | None = None
    swath_files: OneOrMany = []
    """Raw swaths that come beside the tiles. They are checked for format and name, and not measured."""
    delivery: str | None = None
    """The folder that is searched for documents, and for the inputs that are not named here."""
    layers: dict[LayerRole, OneOrMany] = {}
    """The layers to read, where an input's file holds several. For `breaklines`, those that are water."""
    ignore: OneOrMany = []
    """Patterns of files that cannot be read, and that hold nothing which the check needs."""
    deliverables: dict[str, OneOrMany] = {}
    """The files of an item that their names do not reveal, by the item's first keyword."""
    form: str | None = None
    """Declared values, attestations and waivers: a filled-in workbook, or a file that report.html saved."""
    decisions: str | None = None
    """The buyer's table of accepted, rejected and waived defects. It is never taken from the delivery."""
    crs: str | None = None
    """For measuring files that state none. It passes no rule on their behalf."""
    set: dict[str, Value] = {}
    """Contract overrides: `NAME` or `STANDARD.NAME`, as for `--set`."""
    declared: dict[str, Value] = {}
    """The vendor's figures for declared parameters."""
    attestations: list[Attestation] = []
    waivers: list[Waiver] = []

    @model_validator(mode="before")
    @classmethod
    def _accept_path_objects(cls, fields: object) -> object:
        return _paths_as_text(fields)

    def __repr_args__(self) -> Iterator[tuple[str, object]]:
        """Only what differs from the defaults."""
        return ((key, value) for key, value in self if value != Project.model_fields[key].default)

    @property
    def checkpoint_source(self) -> CheckpointSource | None:
        source = self.checkpoints
        return CheckpointSource(file=source) if isinstance(source, str) else source

    @property
    def inputs(self) -> list[tuple[str, str]]:
        """The role and path of each input beside the points."""
        roles = (role for role in PATH_KEYS if role not in ("points", "swath_files"))
        return [(role.replace("_", " "), path) for role in roles for path in _paths(getattr(self, role))]

    def with_paths(self, change: Callable[[str], str]) -> Self:
        return self.model_copy(update={key: _changed(getattr(self, key), change) for key in PATH_KEYS})


def _paths_as_text(entry: object) -> object:
    match entry:
        case os.PathLike():
            return os.fspath(entry)
        case list() | tuple() | Iterator():
            return [_paths_as_text(item) for item in entry]
        case dict():
            return {key: _paths_as_text(item) for key, item in entry.items()}
    return entry


def _paths(entry: object) -> list[str]:
    found: list[str] = []
    _changed(entry, found.append)
    return found


def _changed(entry: object, change: Callable[[str], object]) -> object:
    match entry:
        case str():
            return change(entry)
        case list():
            return [change(path) for path in entry]
        case dict():
            return {key: _changed(paths, change) for key, paths in entry.items()}
        case CheckpointSource():
            return entry.model_copy(update={"file": change(entry.file)})
    return entry
