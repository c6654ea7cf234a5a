"""What the cache folder holds, and how to empty it."""

import shutil
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from ....specs.errors import OutputError
from ....specs.wording import counted
from .cache import PARTIALS, STORES
from .leases import is_running, run_folders


@dataclass(frozen=True)
class Usage:
    """In bytes."""

    partials: int
    points: int
    scratch: int
    running: int
    """The checks that use it now."""

    @property
    def total(self) -> int:
        return self.partials + self.points + self.scratch


def usage_of(root: Path) -> Usage:
    runs = run_folders(root)
    return Usage(
        partials=_size(_partials(root)),
        points=_size(_stores(root)),
        scratch=_size(path for folder in runs for path in folder.rglob("*")),
        running=sum(map(is_running, runs)),
    )


def clear(root: Path) -> int:
    """Gives the bytes freed. Only our own files go, since LIDARCHECK_CACHE may name a folder with others."""
    before = usage_of(root)
    if before.running:
        raise OutputError(f"{root} is in use by {counted(before.running, 'check')}. Clear it afterwards.")
    try:
        for path in [*_partials(root), *_stores(root)]:
            path.unlink(missing_ok=True)
        for folder in run_folders(root):
            shutil.rmtree(folder)
    except OSError as error:
        problem = f"{error.filename}: it cannot be deleted ({error.strerror})."
        raise OutputError(f"{problem} Clear the cache from the account that made it.") from None
    return before.total


def _partials(root: Path) -> list[Path]:
    """With SQLite's journal."""
    return list(root.glob(f"{PARTIALS}*"))


def _stores(root: Path) -> list[Path]:
    return list((root / STORES).glob("*.points*"))


def _size(paths: Iterable[Path]) -> int:
    total = 0
    for path in paths:
        with suppress(OSError):  # a running check has just removed it
            total += path.stat().st_size if path.is_file() else 0
    return total
