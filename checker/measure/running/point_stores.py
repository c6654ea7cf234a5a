"""Reads the files, and keeps their decoded points on disk while there is room.

A store that is missing, damaged or was dropped for room is made again when a block needs it.
"""

import os
import shutil
import time
from collections.abc import Callable, Collection, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from ....adapters.digests import sha256_of
from ....specs.errors import InaccessibleFileError, InputError, OutputError
from ..core import store
from ..core.scanning import FileScan, ScanJob, scan_file, unreadable
from . import codec
from .cache import Cache, code_version, key_of
from .workers import Crash, Workers

CRASHED = "The process that read it was killed twice, as when memory runs out. Check the file alone."
KEPT_GB = 20.0
"""Of stores in the cache after a run, so that a replaced tile's neighbours need no decoding."""
IN_USE_SECONDS = 6 * 3600
"""Another run may still be reading a store that it touched this recently."""


class PointStores:
    def __init__(self, folder: Path, cache: Cache, pool: Workers) -> None:
        self.folder, self.cache, self.pool = folder, cache, pool
        self.room = min(0.8 * shutil.disk_usage(folder).free, _gigabytes("LIDARCHECK_WORK_GB", float("inf")))
        self.decoded = 0
        self._jobs: dict[Path, tuple[ScanJob, FileScan]] = {}
        self._ready: dict[Path, None] = {}
        """Stores known to be sound, the least recently needed first."""

    def scan(self, jobs: Sequence[ScanJob], tick: Callable[[], None]) -> Iterator[FileScan]:
        fresh, keys, used = [], {}, 0
        for job in self._identified(jobs):
            if job.sha256:
                placed = codec.encode((job.name, job.placement))
                keys[job.name] = key_of(code_version(), job.sha256.encode(), placed)
                job = replace(job, store_path=self.folder / f"{keys[job.name].hex()[:32]}.points")
            if job.sha256 and (found := self.cache.get([keys[job.name]])):
                (scan,) = found.values()
                yield self._adopt(
                    job, replace(scan, path=job.path, store_path=scan.store_path and job.store_path)
                )
                tick()
                continue
            used += _size(job)
            fresh.append(replace(job, keep_points=used <= self.room))
        for job, scan in self._decode(fresh):
            # A file may be unreadable only for now, as when a network drive drops.
            if job.sha256 and not scan.unreadable:
                self.cache.put({keys[job.name]: scan})
            yield self._adopt(job, scan)
            tick()

    def size_of(self, path: Path) -> int:
        return _size(self._jobs[path][0])

    def provide(self, paths: Collection[Path]) -> None:
        """Makes sure that these stores are there and sound."""
        wanted = [self._jobs[path] for path in sorted(paths) if path not in self._ready]
        self._make_room(paths, sum(_size(job) for job, _ in wanted))
        with ThreadPoolExecutor(4) as threads:
            sound = list(
                threads.map(lambda pair: store.checksum(pair[0].store_path) == pair[1].checksum, wanted)
            )
        missing = [job for (job, _), is_sound in zip(wanted, sound, strict=True) if not is_sound]
        for job, scan in self._decode([replace(job, keep_points=True) for job in missing]):
            if scan.checksum != self._jobs[job.store_path][1].checksum:
                raise InputError(f"{job.path}: it changed or vanished during the check. Run the check again.")
        for path in paths:
            self._ready.pop(path, None)
            self._ready[path] = None
            with suppress(OSError):
                path.touch()

    def prune(self) -> None:
        """Drops the oldest stores from the cache, down to its limit."""
        with suppress(OSError):
            stats = sorted(
                ((path.stat(), path) for path in self.folder.glob("*.points*")), key=lambda s: s[0].st_mtime
            )
            surplus = sum(stat.st_size for stat, _ in stats) - _gigabytes("LIDARCHECK_CACHE_GB", KEPT_GB)
            for stat, path in stats:
                idle = time.time() - stat.st_mtime > IN_USE_SECONDS
                if (surplus > 0 and (idle or path in self._jobs)) or (idle and path.suffix != ".points"):
                    surplus -= stat.st_size
                    path.unlink()

    def _identified(self, jobs: Sequence[ScanJob]) -> list[ScanJob]:
        """With each file's digest: a size and a date can stay the same when the content does not."""
        if not self.cache.folder:
            return list(jobs)
        paths = [job.path for job in jobs]
        with ThreadPoolExecutor(4) as threads:
            digests = list((self.pool.map if self.pool.is_remote else threads.map)(sha256_of, paths))
        return [
            replace(job, sha256=d if isinstance(d, str) else None)
            for job, d in zip(jobs, digests, strict=True)
        ]

    def _decode(self, jobs: list[ScanJob]) -> Iterator[tuple[ScanJob, FileScan]]:
        # The largest go first, and those that would leave cores idle at the end are decoded with threads.
        jobs = sorted(jobs, key=lambda job: -job.header.file_size)
        alone = len(jobs) - len(jobs) % self.pool.count if self.pool.count else len(jobs)
        jobs = [replace(job, threads=n >= alone and not self.pool.is_remote) for n, job in enumerate(jobs)]
        for job, scan in zip(jobs, self.pool.map(scan_file, jobs), strict=True):
            self.decoded += 1
            scan = unreadable(job, InaccessibleFileError(CRASHED)) if isinstance(scan, Crash) else scan
            if job.keep_points and scan.store_path:
                self._ready[scan.store_path] = None
            yield job, scan

    def _adopt(self, job: ScanJob, scan: FileScan) -> FileScan:
        if scan.store_path:
            self._jobs[scan.store_path] = job, scan
        return scan

    def _make_room(self, needed: Collection[Path], more: int) -> None:
        surplus = more + sum(map(self.size_of, self._ready)) - self.room
        for path in [path for path in self._ready if path not in needed]:
            if surplus > 0:
                surplus -= self.size_of(path)
                del self._ready[path]
                path.unlink(missing_ok=True)


def _size(job: ScanJob) -> int:
    # A header may claim any count, but no file holds more than about a hundred points a byte.
    return min(job.header.point_count, 100 * job.header.file_size) * store.RECORD.itemsize


def _gigabytes(variable: str, default: float) -> float:
    try:
        return float(os.environ.get(variable) or default) * 1e9
    except ValueError:
        raise OutputError(f"{variable} must be a number of gigabytes.") from None
