"""What a search of a delivery folder gives."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from ...adapters.delivery import DeliveredFile
from ...specs.project import Project
from ..measure.files.unread_files import Unread

LABELS = {
    "checkpoints": "checkpoints",
    "aoi": "AOI",
    "water": "water polygons",
    "test_areas": "test areas",
    "horizontal_pairs": "horizontal pairs",
    "base_stations": "base stations",
    "breaklines": "breaklines",
    "trajectories": "trajectories",
    "dem": "DEM",
    "dsm": "DSM",
    "intensity": "intensity images",
    "canopy": "canopy model",
    "orthophoto": "orthophotos",
    "swath_files": "raw swaths or subsets",
    "tile_index": "tile index",
    "documents": "documents",
}
"""Each role in words. All but the last two are keys of the project, or of its `rasters`."""


@dataclass(frozen=True)
class FoundInput:
    """Files in the delivery that were taken for an input."""

    role: str
    paths: tuple[str, ...]


@dataclass(frozen=True)
class Doubt:
    """An input for which the search could not choose files."""

    role: str
    candidates: tuple[str, ...]
    """The files, or folders of them, that could be used. There may be none."""
    sentence: str
    """What is in doubt, and the option that settles it."""


Choose = Callable[[Doubt], str | None]
"""Gives one of the candidates, or None to leave the doubt."""


@dataclass(frozen=True)
class Discovery:
    """The project with the found inputs filled in, and the account of the search."""

    project: Project
    taken: tuple[FoundInput, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    notes: tuple[str, ...] = ()
    """Sentences for the result: what was taken, left out and in doubt."""
    files: tuple[DeliveredFile, ...] = ()
    """Everything that was seen, in the delivery and in the folders that the project names."""
    unread: dict[Path, Unread] = field(default_factory=dict)
    passed_over: dict[Path, str] = field(default_factory=dict)
    """Why a file that can be read was not taken."""
    point_archives: frozenset[Path] = frozenset()

    @property
    def roles(self) -> frozenset[str]:
        """The inputs that came with the delivery, and that the buyer did not name."""
        return frozenset(taken.role for taken in self.taken)
