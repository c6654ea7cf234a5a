"""The project file: what to check, against what, and the terms of the contract."""

import datetime
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from .base import Contract, Value

Text = Annotated[str, Field(pattern=r"\S")]
OneOrMany = Annotated[
    list[str],
    BeforeValidator(
        lambda value: [value] if isinstance(value, str) else value, json_schema_input_type=str | list[str]
    ),
]
Cover = Literal["open", "vegetated", "corner", "target", "control"]


class CheckpointSource(Contract):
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


class Attestation(Contract):
    """A person's word on a rule that is left to review."""

    rule: str
    """`STANDARD.RULE`, or `RULE` for every selected standard that has it."""
    by: Text
    date: datetime.date
    evidence: Text
    met: bool = True


class Waiver(Contract):
    rule: str
    """`STANDARD.RULE`, or `RULE` for every selected standard that has it."""
    by: Text
    reason: Text


class Project(Contract):
    """Paths are relative to the project file."""

    format: Literal[1] = 1
    name: str = ""
    standards: OneOrMany = []
    points: OneOrMany = []
    """LAS or LAZ files, folders and patterns. By default the project file's folder."""
    checkpoints: str | CheckpointSource | None = None
    aoi: str | None = None
    water: OneOrMany = []
    """Polygons of water and of low-reflectivity ground, where voids are excused."""
    test_areas: str | None = None
    """Polygons of hard, flat ground for relative accuracy."""
    dem: OneOrMany = []
    crs: str | None = None
    """For measuring files that state none. It passes no rule on their behalf."""
    set: dict[str, Value] = {}
    """Contract overrides: `NAME` or `STANDARD.NAME`, as for `--set`."""
    declared: dict[str, Value] = {}
    """The vendor's figures for declared parameters."""
    attestations: list[Attestation] = []
    waivers: list[Waiver] = []

    @property
    def checkpoint_source(self) -> CheckpointSource | None:
        source = self.checkpoints
        return CheckpointSource(file=source) if isinstance(source, str) else source

    @property
    def inputs(self) -> list[tuple[str, str]]:
        """The role and path of each input beside the points."""
        checkpoints = self.checkpoint_source
        single = {"checkpoints": checkpoints and checkpoints.file, "aoi": self.aoi, "test areas": self.test_areas}
        several = [*(("water", path) for path in self.water), *(("dem", path) for path in self.dem)]
        return [*((role, path) for role, path in single.items() if path), *several]
