"""SHA-256 digests, which tie a result to its inputs."""

import hashlib
from pathlib import Path

from ..specs.errors import UnreadableFileError
from .zipped import open_bytes


def digest(path: Path) -> str:
    """Return a file's SHA-256. Reading a zipped file to its end also tests the zip's own checksum."""
    with open_bytes(path) as (stream, _):
        return hashlib.file_digest(stream, "sha256").hexdigest()


def sha256_of(path: Path) -> str | None:
    """Return a file's SHA-256, or None for a folder or an unreadable file."""
    try:
        return digest(path)
    except UnreadableFileError:
        return None
