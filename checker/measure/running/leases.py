"""Tells the checks that share a cache which of them are running, and which stores those need."""

import os
import sqlite3
import time
from collections.abc import Iterable
from contextlib import closing, suppress
from pathlib import Path

ABANDONED_SECONDS = 7 * 86_400
"""After this a run counts as dead, where its lock does not tell."""
_LOCK, _STORES = "lock", "stores"


class Lease:
    """A lock in a run's scratch folder. The system lifts it however the run ends."""

    def __init__(self, scratch: Path) -> None:
        self._list = scratch / _STORES
        self._lock: sqlite3.Connection | None = None
        # SQLite's locks work on every system, between threads too.
        with suppress(sqlite3.Error, OSError):
            self._lock = sqlite3.connect(scratch / _LOCK, isolation_level=None)
            self._lock.execute("BEGIN EXCLUSIVE")
            self._list.touch()  # only now may others take a free lock for a dead run's

    def need(self, stores: Iterable[Path]) -> None:
        with suppress(OSError), self._list.open("a", encoding="utf-8") as stream:
            stream.writelines(f"{store.stem}\n" for store in stores)

    def need_no_more(self) -> None:
        with suppress(OSError):
            os.truncate(self._list, 0)

    def close(self) -> None:
        if self._lock:
            self._lock.close()


def run_folders(root: Path) -> list[Path]:
    return sorted(root.glob("run-*"))


def is_running(scratch: Path) -> bool:
    try:
        if (scratch / _STORES).exists() and (locked := _is_locked(scratch / _LOCK)) is not None:
            return locked
    except OSError:  # the folder is another account's
        pass
    try:
        return time.time() - scratch.stat().st_mtime < ABANDONED_SECONDS
    except OSError:
        return False


def _is_locked(lock: Path) -> bool | None:
    try:
        with closing(sqlite3.connect(lock, timeout=0)) as database:
            database.execute("PRAGMA schema_version")
    except sqlite3.Error as error:
        return True if error.sqlite_errorcode == sqlite3.SQLITE_BUSY else None
    return False


def needed_by_others(root: Path, own: Path | None = None) -> set[str] | None:
    """The stems of the stores that running checks need. None where one of them does not say."""
    stems: set[str] = set()
    for scratch in run_folders(root):
        if scratch != own and is_running(scratch):
            try:
                stems.update((scratch / _STORES).read_text(encoding="utf-8").split())
            except FileNotFoundError:  # it has yet to name any
                continue
            except OSError:
                return None
    return stems
