"""numba's cache of machine code, made safe for many processes at once and for files that were cut short."""

import sqlite3
from contextlib import suppress
from pickle import UnpicklingError
from typing import Any

from numba.core import caching

_FunctionCache: Any = caching.FunctionCache
LONGEST_WAIT = 30
"""Seconds, for another process that is compiling the same loop."""


class ForgivingCache(_FunctionCache):  # type: ignore[misc]
    """One process compiles a loop while the others wait for it, or each would take a core to do the same."""

    _lock: sqlite3.Connection | None = None

    def load_overload(self, signature: object, context: object) -> object:
        if (found := self._load(signature, context)) is None:
            self._acquire()
            found = self._load(signature, context)
        if found is not None:
            self._release()
        return found

    def save_overload(self, signature: object, compiled: object) -> None:
        with suppress(OSError, EOFError, UnpicklingError):
            super().save_overload(signature, compiled)
        self._release()

    def _load(self, signature: object, context: object) -> object:
        try:
            return super().load_overload(signature, context)
        except Exception:  # a full disk or a killed run leaves empty files, and unpickling can raise anything
            with suppress(OSError):
                self.flush()
            return None

    def _acquire(self) -> None:
        """SQLite's lock works on every system, and ends with a process that is killed."""
        self._release()
        with suppress(sqlite3.Error):
            path = f"{self.cache_path}/{self._impl.filename_base}.lock"
            self._lock = sqlite3.connect(path, timeout=LONGEST_WAIT, check_same_thread=False)
            self._lock.execute("BEGIN IMMEDIATE")

    def _release(self) -> None:
        if self._lock:
            self._lock.close()
            self._lock = None
