"""Finds the files of a delivery."""

import glob
import os
from collections.abc import Collection, Iterable, Iterator
from pathlib import Path

from ..specs.errors import InputError

POINT_SUFFIXES = (".las", ".laz")


def find_point_files(paths: Iterable[str]) -> dict[str, Path]:
    """LAS and LAZ files by their name within the delivery. Folders are searched in depth."""
    found: dict[Path, Path] = {}
    for given in paths:
        files = [file for match in _matches(given) for file in files_in(match, POINT_SUFFIXES)]
        if not files:
            raise InputError(f"{given}: it holds no .las or .laz file. Give the folder with the point files.")
        for file in files:
            found.setdefault(file.resolve(), file.absolute())
    return _named(sorted(Path(os.path.normpath(path)) for path in found.values()))


def files_in(path: Path, suffixes: Collection[str] | None = None) -> Iterator[Path]:
    """A file itself, or a folder's files with these endings, without the shadows that macOS adds."""
    if not path.is_dir():
        if suffixes and path.suffix.lower() not in suffixes:
            raise InputError(f"{path}: not a {' or '.join(suffixes)} file. Give such files, or their folder.")
        yield path
        return
    seen = set()
    for folder, subfolders, names in os.walk(path, onerror=_refuse, followlinks=True):
        seen.add(Path(folder).resolve())
        subfolders[:] = sorted(
            n for n in subfolders if not _hidden(n) and Path(folder, n).resolve() not in seen
        )
        for name in sorted(names):
            if not name.startswith("._") and (suffixes is None or Path(name).suffix.lower() in suffixes):
                yield Path(folder, name)


def _hidden(folder: str) -> bool:
    return folder.startswith((".", "$")) or folder in ("__MACOSX", "System Volume Information", "lost+found")


def _refuse(error: OSError) -> None:
    raise InputError(f"{error.filename}: cannot list this folder ({error.strerror}). Check its permissions.")


def _matches(given: str) -> list[Path]:
    if os.path.lexists(given):
        return [Path(given)]
    # Windows shells leave patterns as they are. Brackets are common in folder names, so they are literal.
    if matches := glob.glob(given.replace("[", "[[]"), recursive=True):  # noqa: PTH207
        return [p for p in map(Path, sorted(matches)) if p.is_dir() or p.suffix.lower() in POINT_SUFFIXES]
    raise InputError(f"{given}: no such file or folder. Check the path.")


def _named(paths: list[Path]) -> dict[str, Path]:
    try:
        root = Path(os.path.commonpath([path.parent for path in paths]))
    except ValueError:  # on several drives
        return {path.as_posix(): path for path in paths}
    return {path.relative_to(root).as_posix(): path for path in paths}
