"""Reads the files, and keeps their decoded points on disk while there is room.

A store that is missing, damaged or was dropped for room is made again when a block needs it.
"""

import shutil
from collections.abc import Callable, Collection, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from ....specs.errors import InaccessibleFileError, InputError
from ..core import store
from ..core.scanning import FileScan, ScanJob, scan_file, unreadable
from . import codec
from .cache import code_version, key_of
from .digesting import digests_of, last_digest
from .folders import WorkFolders, gigabytes
from .forecast import Forecast
from .workers import Crash, Workers

CRASHED = "The process that read it was killed twice, as when memory runs out. Check the file alone."
LARGEST_UNCOMPRESSED = 4e9
"""Bytes. A smaller working copy stays in the system's memory, and compressing it would only cost time."""


class PointStores:
    """Decodes the files, and decodes one again when its store is needed and gone."""

    def __init__(self, folders: WorkFolders, pool: Workers) -> None:
        self._folders, self.folder, self.cache, self.pool = folders, folders.stores, folders.cache, pool
        self.room = min(
            0.8 * shutil.disk_usage(self.folder).free, gigabytes("LIDARCHECK_WORK_GB", float("inf"))
        )
        self.decoded = 0
        self._jobs: dict[Path, tuple[ScanJob, FileScan]] = {}
        self._ready: dict[Path, None] = {}
        """Stores known to be sound, the least recently needed first."""

    def forecast(self, jobs: Sequence[ScanJob]) -> Forecast | None:
        """None if the cache seems to know every file. No file is read to tell."""

        def is_known(job: ScanJob) -> bool:
            digest = last_digest(job.path, self.cache)
            return digest is not None and self.cache.has(_key(job, digest))

        if not (unknown := [job for job in jobs if not is_known(job)]):
            return None
        folder = self.cache.folder or self.folder.parent
        kept = self._folders.kept_bytes if self.cache.folder else None
        points, compress = sum(map(_points, unknown)), self._should_compress(jobs)
        return Forecast(points, max(1, self.pool.count), folder, self.room, kept, compress)

    def scan(self, jobs: Sequence[ScanJob], tick: Callable[[], None]) -> Iterator[FileScan]:
        fresh, used, compress = [], 0, self._should_compress(jobs)
        for job in self._identified([replace(job, compress=compress) for job in jobs]):
            if job.sha256 and (found := self.cache.get([_key(job, job.sha256)])):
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
                self.cache.put({_key(job, job.sha256): scan})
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
        """For a run that has finished. One that is stopped leaves its stores, to resume from."""
        self._folders.prune(self._jobs)

    def _should_compress(self, jobs: Sequence[ScanJob]) -> bool:
        size = sum(map(_points, jobs)) * store.bytes_per_point(compressed=False)
        return size > min(self.room, LARGEST_UNCOMPRESSED) or self._folders.kept_bytes > 0

    def _identified(self, jobs: Sequence[ScanJob]) -> list[ScanJob]:
        """With each file's digest, and a store that is named by it."""
        if not self.cache.folder:
            return list(jobs)
        digests = digests_of([job.path for job in jobs], self.cache, self.pool)
        jobs = [
            replace(job, sha256=digest, store_path=self.folder / f"{_key(job, digest).hex()[:32]}.points")
            if digest
            else job
            for job, digest in zip(jobs, digests, strict=True)
        ]
        self._folders.lease.need(job.store_path for job in jobs)
        return jobs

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
            # Should it be made again, it must have the same checksum.
            self._jobs[scan.store_path] = replace(job, compress=scan.compressed, chunk=scan.chunk), scan
        return scan

    def _make_room(self, needed: Collection[Path], more: int) -> None:
        surplus = more + sum(map(self.size_of, self._ready)) - self.room
        for path in [path for path in self._ready if path not in needed]:
            if surplus > 0:
                surplus -= self.size_of(path)
                del self._ready[path]
                path.unlink(missing_ok=True)


def _size(job: ScanJob) -> int:
    return _points(job) * store.bytes_per_point(job.compress)


def _points(job: ScanJob) -> int:
    # A header may claim any count, but no file holds more than about a hundred points a byte.
    return min(job.header.point_count, 100 * job.header.file_size)


def _key(job: ScanJob, sha256: str) -> bytes:
    return key_of(code_version(), sha256.encode(), codec.encode((job.name, job.placement)))
