"""Partial results kept between runs. The cache may lose anything, and never gives what it is not sure of."""

import hashlib
import os
import sqlite3
import time
from collections.abc import Collection, Mapping
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

import zstandard
from platformdirs import user_cache_path
from xxhash import xxh3_128_digest

from ....specs.measurement import MEASURING_LIBRARIES
from . import codec

KEPT_DAYS = 60
PARTIALS, STORES = "partials.sqlite", "points"
"""Their names in the cache folder."""
_LEVEL = 1
"""Of zstd. Higher ones gain a few per cent, at several times the cost."""


def cache_folder() -> Path:
    """Return LIDARCHECK_CACHE, or else the system's cache folder for lidarcheck."""
    return Path(
        os.environ.get("LIDARCHECK_CACHE") or user_cache_path("lidarcheck", appauthor=False)
    ).absolute()


@cache
def code_version() -> bytes:
    """Digest the measuring source and the libraries. Our version number would not change with an edit."""
    root = Path(__file__).parents[3]
    sources = sorted(
        path for folder in ("adapters", "checker/measure") for path in (root / folder).rglob("*.py")
    )
    return key_of(
        *(path.read_bytes() for path in sources), *(version(name).encode() for name in MEASURING_LIBRARIES)
    )


def key_of(*parts: bytes) -> bytes:
    """Digest several parts into one key."""
    return hashlib.sha256(b"".join(len(part).to_bytes(8) + part for part in parts)).digest()


def packed(value: object) -> bytes | None:
    """As the cache holds it, or None for what it cannot store. Workers do this, to spare the main process."""
    try:
        return zstandard.compress(codec.encode(value), _LEVEL)
    except TypeError:
        return None


class Cache:
    """Results by key, in SQLite. With no folder it keeps nothing."""

    def __init__(self, folder: Path | None) -> None:
        self.folder = folder
        self._database = _open(folder / PARTIALS) if folder else None
        self._unpacker = zstandard.ZstdDecompressor()

    def has(self, key: bytes) -> bool:
        """Without looking whether the entry is sound."""
        with suppress(sqlite3.Error):
            query = "SELECT 1 FROM partials WHERE key = ?"
            return bool(self._database and self._database.execute(query, [key]).fetchall())
        return False

    def get(self, keys: Collection[bytes]) -> dict[bytes, Any]:
        """Those entries that it has, and that are sound."""
        rows, found = [], {}
        with suppress(sqlite3.Error):
            query = f"SELECT key, seal, data FROM partials WHERE key IN ({','.join('?' * len(keys))})"
            rows = self._database.execute(query, list(keys)).fetchall() if self._database else []
        for key, seal, data in rows:
            with suppress(zstandard.ZstdError, ValueError, TypeError):
                if seal == _seal(key, data):
                    found[key] = codec.decode(self._unpacker.decompress(data))
        return found

    def put(self, entries: Mapping[bytes, object]) -> None:
        if self._database:
            self.put_packed({key: data for key, value in entries.items() if (data := packed(value))})

    def put_packed(self, entries: Mapping[bytes, bytes]) -> None:
        """At once, so that a killed run has kept all that it finished."""
        if not (self._database and entries):
            return
        rows = [(key, _seal(key, data), data, _today()) for key, data in entries.items()]
        with suppress(sqlite3.Error), self._database:
            self._database.executemany("REPLACE INTO partials VALUES (?, ?, ?, ?)", rows)

    def close(self) -> None:
        if self._database:
            with suppress(sqlite3.Error), self._database:
                self._database.execute("DELETE FROM partials WHERE day < ?", (_today() - KEPT_DAYS,))
            self._database.close()


def _seal(key: bytes, data: bytes) -> bytes:
    """Against damage. Whoever can write to the cache could forge any seal."""
    return xxh3_128_digest(key + data)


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
                "PRAGMA page_size = 1024;"  # an entry leaves half a page empty
                "PRAGMA auto_vacuum = FULL;"  # or the file would never shrink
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
