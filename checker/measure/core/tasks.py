"""Work on whole files, such as rasters, which the workers do and the cache keeps as they do blocks."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from pathlib import Path
from typing import ClassVar, Generic, TypeVar

from ....specs.errors import InputError
from .blocks import Failure
from .regions import Bounds
from .scanning import FileScan, ScanJob, scan_file

P = TypeVar("P")


class Task(ABC, Generic[P]):
    """A frozen dataclass whose fields hold all that its result depends on, and nothing far away."""

    stage: ClassVar[str]
    """What the progress bar says."""

    @abstractmethod
    def run(self) -> P: ...


class ReadsOtherStores(ABC):
    """An analysis that also reads the points of `TaskRunner.scans`, whose stores must then be at hand."""

    @abstractmethod
    def other_stores(self, bounds: Bounds) -> list[Path]:
        """For the blocks in `bounds`."""


def attempt(task: Task[P]) -> P | Failure:
    try:
        return task.run()
    except InputError as error:
        return Failure(str(error))


class TaskRunner:
    """Works in this process, and keeps nothing."""

    def attempts(self, tasks: Sequence[Task[P]]) -> list[P | Failure]:
        """In the order of the tasks, with a `Failure` where a file could not be read."""
        return [attempt(task) for task in tasks]

    def digests(self, files: Sequence[Sequence[Path]]) -> list[str]:
        """One for each group of files. It is empty where nothing made from them is to be kept."""
        return [""] * len(files)

    def scans(self, jobs: Sequence[ScanJob]) -> list[FileScan]:
        """Point files beside the delivery's, in the order of the jobs. The jobs' names must differ."""
        return [scan_file(job) for job in jobs]
