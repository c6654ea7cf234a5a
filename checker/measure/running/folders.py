"""Where a run keeps its working files and its cache."""

import shutil
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from ....specs.errors import OutputError
from .cache import Cache, cache_folder

ABANDONED_SECONDS = 7 * 86_400


@dataclass(frozen=True)
class WorkFolders:
    scratch: Path
    stores: Path
    cache: Cache
    notes: list[str]


@contextmanager
def work_folders(use_cache: bool, shared: bool) -> Iterator[WorkFolders]:
    """A cluster's workers must see the working files, so for them these go beside the cache."""
    root, notes = cache_folder(), []
    scratch = None
    if use_cache or shared:
        try:
            (root / "points").mkdir(parents=True, exist_ok=True)
            scratch = Path(tempfile.mkdtemp(prefix="run-", dir=root))
            _sweep(root)
        except OSError as error:
            problem = f"The cache folder {root} cannot be written ({error.strerror}). Set LIDARCHECK_CACHE."
            if shared:
                raise OutputError(problem) from None
            use_cache, notes = False, [problem]
    scratch = scratch or Path(tempfile.mkdtemp(prefix="lidarcheck-"))
    cache = Cache(root if use_cache else None)
    try:
        yield WorkFolders(scratch, root / "points" if use_cache else scratch, cache, notes)
    finally:
        cache.close()
        shutil.rmtree(scratch, ignore_errors=True)


def _sweep(root: Path) -> None:
    """Removes what killed runs left behind."""
    for folder in root.glob("run-*"):
        with suppress(OSError):
            if time.time() - folder.stat().st_mtime > ABANDONED_SECONDS:
                shutil.rmtree(folder)
