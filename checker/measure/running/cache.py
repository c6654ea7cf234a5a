"""Partial results kept between runs. The cache may lose anything, and never gives what it is not sure of."""

import hashlib
import os
import sqlite3
import time
import zlib
from collections.abc import Collection, Mapping
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from platformdirs import user_cache_path

from ....specs.measurement import MEASURING_LIBRARIES
from . import codec

KEPT_DAYS = 60


def cache_folder() -> Path:
    return Path(
        os.environ.get("LIDARCHECK_CACHE") or user_cache_path("lidarcheck", appauthor=False)
    ).absolute()


@cache
def code_version() -> bytes:
    """Of the source itself, since a version number does not change with an edit."""
    root = Path(__file__).parents[3]
    sources = sorted(
        path for folder in ("adapters", "checker/measure") for path in (root / folder).rglob("*.py")
    )
    return key_of(
        *(path.read_bytes() for path in sources), *(version(name).encode() for name in MEASURING_LIBRARIES)
    )


def key_of(*parts: bytes) -> bytes:
    return hashlib.sha256(b"".join(len(part).to_bytes(8) + part for part in parts)).digest()


class Cache:
    """With no folder it keeps nothing."""

    def __init__(self, folder: Path | None) -> None:
        self.folder = folder
        self._database = _open(folder / "partials.sqlite") if folder else None

    def get(self, keys: Collection[bytes]) -> dict[bytes, Any]:
        """Those entries that it has, and that are sound."""
        rows, found = [], {}
        with suppress(sqlite3.Error):
            query = f"SELECT key, seal, data FROM partials WHERE key IN ({','.join('?' * len(keys))})"
            rows = self._database.execute(query, list(keys)).fetchall() if self._database else []
        for key, seal, data in rows:
            with suppress(zlib.error, ValueError, TypeError):
                if seal == key_of(key, data):
                    found[key] = codec.decode(zlib.decompress(data))
        return found

    def put(self, entries: Mapping[bytes, object]) -> None:
        """At once, so that a killed run has kept all that it finished."""
        if not self._database:
            return
        rows = []
        for key, value in entries.items():
            with suppress(TypeError):
                data = zlib.compress(codec.encode(value), 1)
                rows.append((key, key_of(key, data), data, _today()))
        with suppress(sqlite3.Error), self._database:
            self._database.executemany("REPLACE INTO partials VALUES (?, ?, ?, ?)", rows)

    def close(self) -> None:
        if self._database:
            with suppress(sqlite3.Error), self._database:
                self._database.execute("DELETE FROM partials WHERE day < ?", (_today() - KEPT_DAYS,))
            self._database.close()


def _today() -> int:
    return int(time.time() // 86_400)


def _open(path: Path) -> sqlite3.Connection | None:
    for _ in range(2):
        database = None
        try:
            database = sqlite3.connect(path, timeout=10)
            # A write that a power cut tears is caught by its seal, so none needs to wait for the disk.
            database.executescript(
                "PRAGMA synchronous = OFF;"
                "CREATE TABLE IF NOT EXISTS partials (key BLOB PRIMARY KEY, seal BLOB, data BLOB, day INT);"
                "CREATE INDEX IF NOT EXISTS partials_by_day ON partials (day);"
            )
        except sqlite3.Error as error:
            if database:
                database.close()
            if isinstance(error, sqlite3.OperationalError):  # locked or read-only, not damaged
                return None
            with suppress(OSError):
                path.unlink()
        else:
            return database
    return None
