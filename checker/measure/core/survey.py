"""A delivery after its files are read: all that a metric may ask of it."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar, cast

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ....adapters.checkpoints import CheckpointSet
from ....specs.measurement import Measurement
from ....specs.project import Project
from ..files.unread_files import Unread
from .block_index import BlockIndex
from .blocks import Analysis, Failure
from .flightlines import Swaths, find_swaths
from .points import PointFilter
from .scanning import FileScan
from .tallies import SLOT
from .tasks import Task, TaskRunner
from .working_plane import Frame

P = TypeVar("P")
Q = TypeVar("Q")


class Pending(Exception):
    """A metric needs analyses that have not run. The run does them, and calls the metric again."""

    def __init__(self, *analyses: Analysis[Any]) -> None:
        self.analyses = analyses


class Unmeasurable(Exception):
    """Ends a metric early, with a measurement that says why there is no value."""

    def __init__(self, measurement: Measurement) -> None:
        self.measurement = measurement


def missing(note: str) -> Unmeasurable:
    """Make the exception for a missing input. The note says what to supply."""
    return Unmeasurable(Measurement.missing(note))


def together(first: Callable[[], P], second: Callable[[], Q]) -> tuple[P, Q]:
    """Two results, whose analyses share a pass over the blocks."""
    try:
        found = first()
    except Pending as waiting:
        try:
            second()
        except Pending as too:
            raise Pending(*waiting.analyses, *too.analyses) from None
        raise
    return found, second()


@dataclass
class Survey:
    """The scanned files and the small inputs of a delivery, and the results of the analyses so far."""

    project: Project
    frame: Frame
    files: list[FileScan]
    aoi: BaseGeometry | None = None
    water: list[shapely.Polygon] = field(default_factory=list)
    test_areas: list[shapely.Polygon] = field(default_factory=list)
    checkpoints: CheckpointSet | None = None
    from_vendor: frozenset[str] = frozenset()
    """The inputs found in the delivery, by their keys in the project. The buyer named all the others."""
    notes: list[str] = field(default_factory=list)
    """Assumptions made in reading the inputs."""
    grid_folder: Path | None = None
    """Where grids that are too large for the result go."""
    unread: list[Unread] = field(default_factory=list)
    """Files that may be part of an input, and are in no value."""
    passed_over: dict[Path, str] = field(default_factory=dict)
    """Why a file among those named for an input was not taken for part of it."""
    results: dict[Analysis[Any], Any] = field(default_factory=dict)
    memory: dict[Hashable, Any] = field(default_factory=dict)
    scratch: Path = Path()
    """A folder that lasts as long as the run, and that workers can read."""
    tasks: TaskRunner = field(default_factory=TaskRunner)
    headers_only: bool = False
    """It is a quick check, which reads no points and no pixels."""

    @cached_property
    def readable(self) -> list[FileScan]:
        """Files that decoded whole. Format checks see these."""
        return [file for file in self.files if not file.unreadable]

    @cached_property
    def primary(self) -> list[FileScan]:
        """Readable files without the extra versions of the cloud. Rules on the CRS see these."""
        return [file for file in self.readable if not file.extra]

    @cached_property
    def filled(self) -> list[FileScan]:
        """Readable files with points, each counted once: without copies, raw swaths and other sets."""
        return [file for file in self.readable if file.tally.count and not file.is_beside]

    @cached_property
    def placed(self) -> list[FileScan]:
        """Filled files on the survey's plane. Everything about the ground comes from these."""
        return [file for file in self.filled if file.store_path]

    @cached_property
    def block_index(self) -> BlockIndex:
        return BlockIndex(self.placed)

    @cached_property
    def swaths(self) -> Swaths:
        slots = [slots for file in self.placed for slots in file.tally.slots]
        return find_swaths(np.concatenate([np.empty(0, SLOT), *slots]))

    @cached_property
    def extents(self) -> shapely.STRtree:
        """The bounding boxes of the placed files, in their order."""
        return shapely.STRtree([shapely.box(*file.hull.bounds) for file in self.placed])

    def files_at(self, x: float, y: float) -> list[str]:
        near = self.extents.query(shapely.Point(x, y), "dwithin", distance=0.001)
        return [self.placed[index].name for index in sorted(near)]

    @cached_property
    def _class_counts(self) -> dict[int, int]:
        return dict(
            enumerate(sum((file.tally.classes[0] for file in self.placed), np.zeros(256, int)).tolist())
        )

    def count_in_class(self, code: int) -> int:
        """Points on the plane that are not withheld."""
        return self._class_counts.get(code, 0)

    @cached_property
    def numbers_returns(self) -> bool:
        return all(file.tally.returns[1:].any() for file in self.placed)

    def points(
        self, returns: str = "all", classes: tuple[int, ...] = (), noise: tuple[int, ...] = ()
    ) -> PointFilter:
        """A filter without the classes that do not occur, so that standards share analyses where they can."""
        # Returns that the files do not record would look like one great void.
        if returns != "all" and not self.numbers_returns:
            raise missing("Return numbers are 0 throughout some files. Supply files that record them.")
        present = [code for code in sorted(noise) if self.count_in_class(code)]
        found = tuple(code for code in classes if self.count_in_class(code) and code not in noise)
        return PointFilter(returns, found or classes, () if found else tuple(present))

    def prepare(self, *analyses: Analysis[Any]) -> None:
        """Asks for several analyses at once, so that they share a pass over the blocks."""
        if undone := [analysis for analysis in analyses if analysis not in self.results]:
            raise Pending(*undone)

    def result(self, analysis: Analysis[P]) -> P:
        self.prepare(analysis)
        return cast("P", _unless_broken(self.results[analysis]))

    def results_of(self, tasks: Sequence[Task[P]]) -> list[P]:
        return [_unless_broken(result) for result in self.tasks.attempts(tasks)]


def _unless_broken(result: P | Failure) -> P:
    if isinstance(result, Failure):
        raise Unmeasurable(Measurement(status="error", note=f"The measurement broke ({result.message})."))
    return result
