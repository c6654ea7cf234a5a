"""Fingerprints that tie a result to its inputs."""

import hashlib
from pathlib import Path


def sha256_of(path: Path) -> str | None:
    """None for a folder, or a file that cannot be read."""
    try:
        with path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except OSError:
        return None
