"""Takes the results of tasks from the cache, and gives the other tasks to the workers."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ....adapters.rasters import PlacedRaster, Raster
from ..core.blocks import Failure
from ..core.scanning import FileScan, ScanJob
from ..core.tasks import P, Task, TaskRunner, attempt
from . import codec
from .cache import Cache, code_version, key_of
from .digesting import digests_of
from .point_stores import CRASHED, PointStores
from .workers import Crash, Workers


@dataclass
class PooledRunner(TaskRunner):
    pool: Workers
    cache: Cache
    stores: PointStores
    start: Callable[[str, int], Callable[[], None]]
    """Begins a stage of so many steps, and gives the function that marks one done."""

    def attempts(self, tasks: Sequence[Task[P]]) -> list[P | Failure]:
        keys = [_key(task) if self.cache.folder else None for task in tasks]
        results: dict[int, P | Failure] = {}
        for number, key in enumerate(keys):
            if key and (found := self.cache.get([key])):
                results[number] = found[key]
        if lacking := [number for number in range(len(tasks)) if number not in results]:
            tick = self.start(tasks[0].stage, len(lacking))
            fresh = self.pool.map(attempt, (tasks[number] for number in lacking))
            for number, result in zip(lacking, fresh, strict=True):
                results[number] = Failure(CRASHED) if isinstance(result, Crash) else result
                # A file may be unreadable only for now, as when a network drive drops.
                if (key := keys[number]) and not isinstance(results[number], Failure):
                    self.cache.put({key: result})
                tick()
        return [results[number] for number in range(len(tasks))]

    def digests(self, files: Sequence[Sequence[Path]]) -> list[str]:
        """Of the content: a size and a date can stay the same when that does not."""
        if not self.cache.folder:
            return super().digests(files)
        found = iter(digests_of([path for paths in files for path in paths], self.cache, self.pool))
        groups = [[next(found) or "" for _ in paths] for paths in files]
        return [" ".join(digests) if all(digests) else "" for digests in groups]

    def scans(self, jobs: Sequence[ScanJob]) -> list[FileScan]:
        if not jobs:
            return []
        scans = self.stores.scan(jobs, self.start("Reading the reference", len(jobs)))
        by_name = {scan.name: scan for scan in scans}
        return [by_name[job.name] for job in jobs]


def _key(task: Task[Any]) -> bytes | None:
    """A raster counts by its content, and not by its folder or date."""
    rasters: list[Raster | PlacedRaster] = []

    def is_raster(item: object) -> bool:
        if isinstance(item, Raster | PlacedRaster):
            rasters.append(item)
            return True
        return False

    fields = codec.encode(task, is_raster)
    if not all((item.raster if isinstance(item, PlacedRaster) else item).digest for item in rasters):
        return None
    return key_of(code_version(), fields, *(item.identity for item in rasters))
