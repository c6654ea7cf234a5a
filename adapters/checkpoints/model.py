"""What a checkpoint file is read into."""

from dataclasses import dataclass
from typing import Literal

from ...specs.project import Cover
from ..plane import DatumChange

LandCover = Literal["open terrain", "urban", "tall grass", "brush", "forest"]
Extent = tuple[float, float, float, float]


@dataclass(frozen=True)
class Checkpoint:
    """One surveyed point, in metres on the working plane."""

    id: str
    x: float
    y: float
    z: float | None
    """None only for a corner or a target."""
    cover: Cover
    label: str
    """The cover as the file writes it."""
    land_cover: LandCover | None
    site: str | None
    row: int
    """The row of the table, or the feature of the layer, counted from 1."""


@dataclass(frozen=True)
class CheckpointSet:
    """The checkpoints of one file, and how they were read."""

    points: tuple[Checkpoint, ...]
    notes: tuple[str, ...]
    """Sentences for the report: what was assumed, decided or skipped."""
    vertical_datum: str | None = None
    """Of their heights, where stated. `orthometric` where only the kind is."""
    datum_change: DatumChange | None = None
    """How their positions were brought to the points' datum."""


def setting(text: str) -> str:
    """How a message names a key of the project file."""
    return f"`checkpoints: {{{text}}}` in the project file"
