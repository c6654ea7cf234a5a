"""The SHA-256 of each input, which names its entries in the cache.

It is slow, and so is remembered. It is taken again unless the file's size, dates and inode are as they
were, and so is a quick checksum of all its bytes: neither alone rules out a change.
"""

import hashlib
import os
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from xxhash import xxh3_128

from ....adapters.zipped import archive_of, open_bytes
from ....specs.errors import UnreadableFileError
from .cache import Cache, key_of
from .workers import Workers

Sums = tuple[str, str]
"""The quick checksum, and the SHA-256."""
_BLOCK = 1 << 20


def digests_of(paths: Sequence[Path], cache: Cache, pool: Workers) -> list[str | None]:
    """None for a file that cannot be read."""
    keys = list(map(_key, paths))
    jobs = [(path, cache.get([key]).get(key)) for path, key in zip(paths, keys, strict=True)]
    with ThreadPoolExecutor(4) as threads:
        found = list(pool.map(_sums, jobs) if pool.is_remote else threads.map(_sums, jobs))
    sums = [each if isinstance(each, tuple) else None for each in found]
    cache.put({key: new for key, (_, old), new in zip(keys, jobs, sums, strict=True) if new and new != old})
    return [each[1] if each else None for each in sums]


def last_digest(path: Path, cache: Cache) -> str | None:
    """Without reading the file, and so only a guess."""
    key = _key(path)
    sums: Sums | None = cache.get([key]).get(key)
    return sums[1] if sums else None


def file_state(path: Path) -> tuple[int, ...]:
    """Its size, dates and inode."""
    stat = path.stat()
    return stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns, stat.st_ino


def _key(path: Path) -> bytes:
    try:
        state = file_state(archive_of(path) or path)
    except OSError:
        return b""
    return key_of(b"digest", os.fsencode(path.absolute()), repr(state).encode())


def _sums(job: tuple[Path, Sums | None]) -> Sums | None:
    path, remembered = job
    try:
        if remembered and _hashed(path, with_sha256=False)[0] == remembered[0]:
            return remembered
        return _hashed(path, with_sha256=True)
    except UnreadableFileError:
        return None


def _hashed(path: Path, with_sha256: bool) -> Sums:
    quick, sure = xxh3_128(), hashlib.sha256()
    with open_bytes(path) as (stream, _):
        while data := stream.read(_BLOCK):
            quick.update(data)
            if with_sha256:
                sure.update(data)
    return quick.hexdigest(), sure.hexdigest()
