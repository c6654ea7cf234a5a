"""Where a run keeps its working files and its cache, and what it leaves there."""

import logging
import os
import shutil
import stat
import tempfile
import time
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from ....specs.errors import OutputError
from .cache import STORES, Cache, cache_folder
from .leases import Lease, is_running, needed_by_others, run_folders

log = logging.getLogger(__name__)

RESUMABLE_SECONDS = 3 * 86_400
"""For so long other runs leave the stores of one that was stopped."""


@dataclass(frozen=True)
class WorkFolders:
    """The scratch folder, stores and cache of one run."""

    scratch: Path
    stores: Path
    cache: Cache
    lease: Lease
    kept_bytes: float
    """Of stores, after a finished run."""
    notes: list[str]

    def prune(self, own: Collection[Path]) -> None:
        """After a finished run: drops its stores and those long unused, oldest first, down to the limit."""
        self.lease.need_no_more()  # first, or two runs that end together would each leave them to the other
        needed = needed_by_others(self.cache.folder, self.scratch) if self.cache.folder else None
        if needed is None:
            return
        stems, found = {path.stem for path in own}, []
        for path in self.stores.glob("*.points*"):
            with suppress(OSError):
                status = path.stat()
                found.append((status.st_mtime, status.st_size, path))
        surplus = sum(size for _, size, _ in found) - self.kept_bytes
        for touched, size, path in sorted(found):
            is_done_with = path.stem in stems or time.time() - touched > RESUMABLE_SECONDS
            is_draft = path.suffix != ".points"
            if is_done_with and path.stem not in needed and (surplus > 0 or is_draft):
                with suppress(OSError):
                    path.unlink()
                    surplus -= size


@contextmanager
def work_folders(use_cache: bool, shared: bool) -> Iterator[WorkFolders]:
    """Provide a run's folders, and remove its scratch folder afterwards.

    If they are `shared` with a cluster's workers, the working files go beside the cache.
    """
    root, notes, kept_bytes = cache_folder(), [], gigabytes("LIDARCHECK_CACHE_GB", 0)
    scratch = None
    if use_cache or shared:
        try:
            scratch = _scratch_in(root, shared)
        except OSError as error:
            problem = f"The cache folder {root} cannot be written ({error.strerror}). Set LIDARCHECK_CACHE."
            if shared:
                raise OutputError(problem) from None
            use_cache, notes = False, [problem]
    scratch = scratch or Path(tempfile.mkdtemp(prefix="lidarcheck-"))
    cache, lease = Cache(root if use_cache else None), Lease(scratch)
    try:
        yield WorkFolders(scratch, root / STORES if use_cache else scratch, cache, lease, kept_bytes, notes)
    finally:
        cache.close()
        lease.close()
        shutil.rmtree(scratch, ignore_errors=True)


def _scratch_in(root: Path, shared: bool) -> Path:
    """Whoever may write to the cache folder may write to those in it, as another account's workers must."""
    (root / STORES).mkdir(parents=True, exist_ok=True)
    for folder in run_folders(root):
        if not is_running(folder):
            shutil.rmtree(folder, ignore_errors=True)
    scratch = Path(tempfile.mkdtemp(prefix="run-", dir=root))
    mode = stat.S_IMODE(root.stat().st_mode)
    # Workers run what they read in the scratch folder. The sticky bit keeps others from replacing it.
    own = mode | stat.S_ISVTX if shared else mode & ~(stat.S_IWGRP | stat.S_IWOTH)
    for folder, wanted in ((root / STORES, mode), (scratch, own)):
        try:
            folder.chmod(wanted)
        except OSError:  # it is another account's, or the file system has no modes
            log.debug("%s keeps its mode", folder, exc_info=True)
    return scratch


def gigabytes(variable: str, default: float) -> float:
    """An environment variable's value, in bytes."""
    with suppress(ValueError):
        if (value := float(os.environ.get(variable) or default)) >= 0:
            return value * 1e9
    raise OutputError(f"{variable} must be a number of gigabytes, 0 or more.")
