"""Paths that a project file or rule set names. They may come from Windows, and from another party."""

import os
import re
import unicodedata
from pathlib import Path

from ..specs.errors import InputError

MAX_CHARACTERS = 1000
# An address, one of GDAL's virtual file systems, or Windows' way into any device.
_ADDRESS = re.compile(r"[a-z][a-z0-9+.-]+://|/vsi\w+[/?]|/\?\?/", re.IGNORECASE)


def named_path(name: str, folder: Path) -> Path:
    """Resolve a path that is written in a file in `folder`. Network addresses raise InputError."""
    if len(name) > MAX_CHARACTERS or any(len(os.fsencode(p)) > 255 for p in re.split(r"[/\\]", name)):
        raise InputError(f"the path '{name[:60]}...' is too long. Shorten it.")
    if re.search(r"[\x00-\x1f\x85\xa0\u2028\u2029]", name) and not os.path.lexists(folder / name):
        raise InputError(
            f"the path {name!r} holds a control character. Within double quotes a backslash makes one, "
            "so write a Windows path in single quotes, or with no quotes."
        )
    plain = name.replace("\\", "/")
    if _ADDRESS.match(plain):
        raise InputError(f"'{name}' is a network address, and none is opened. Name a local copy.")
    # Windows logs on to whichever server a path names, so only the one that holds the file is trusted.
    if plain.startswith("//") and _server(plain) != _server(folder.absolute().as_posix()):
        raise InputError(
            f"'{name}' is on a network share that this file is not on. "
            "Map the share to a drive letter, or name it on the command line."
        )
    return _as_on_disk(folder / plain)


def _server(path: str) -> list[str] | None:
    return path.casefold().split("/")[2:4] if path.startswith("//") else None


def _as_on_disk(path: Path) -> Path:
    """Windows ignores the case of a name, and macOS the way in which an accent is stored."""
    if os.path.lexists(path) or path.parent == path:
        return path
    parent = _as_on_disk(path.parent)
    try:
        alike = [other for other in parent.iterdir() if _folded(other.name) == _folded(path.name)]
    except OSError:
        alike = []
    return alike[0] if len(alike) == 1 else parent / path.name


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()
