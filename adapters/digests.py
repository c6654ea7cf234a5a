"""Fingerprints that tie a result to its inputs."""

import hashlib
from pathlib import Path

from ..specs.errors import UnreadableFileError
from .zipped import open_bytes


def digest(path: Path) -> str:
    """SHA-256. Reading a zipped file to its end also tests the zip's own checksum."""
    with open_bytes(path) as (stream, _):
        return hashlib.file_digest(stream, "sha256").hexdigest()


def sha256_of(path: Path) -> str | None:
    """None for a folder, or a file that cannot be read."""
    try:
        return digest(path)
    except UnreadableFileError:
        return None
