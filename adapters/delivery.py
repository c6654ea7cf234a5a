"""Finds the files of a delivery."""

import glob
import os
import re
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from ..specs.errors import InputError
from ..specs.review_sheet import FILE_NAME as REVIEW_SHEET

POINT_SUFFIXES = (".las", ".laz")
_RESULT = "result.json"
_OWN_OUTPUT = (_RESULT, "compliance.xlsx", "report.html", "report.pdf", "gis", REVIEW_SHEET)
_OWN_MARK = re.compile(rb'"software":\s*\{\s*"lidarcheck"')
_LITTER = ("thumbs.db", "desktop.ini")


@dataclass(frozen=True)
class DeliveredFile:
    path: Path
    folders: tuple[str, ...] = ()
    """From the delivery folder, which is left out, down to the file."""

    @property
    def name(self) -> str:
        return "/".join([*self.folders, self.path.name])

    @cached_property
    def suffix(self) -> str:
        return self.path.suffix.lower()


@dataclass(frozen=True)
class Listing:
    files: list[DeliveredFile]
    own_folders: list[Path]
    """Written by lidarcheck, and not searched."""


def normalised(path: str | Path) -> Path:
    """One spelling for a path, with its links left as they are."""
    return Path(os.path.normpath(Path(path).absolute()))


def list_delivery(root: Path) -> Listing:
    """Every file but those that an operating system, an editor or lidarcheck left there."""
    if not root.is_dir():
        raise InputError(f"{root}: no such folder. Name the delivery's folder under `delivery`.")
    listing = Listing([], [])
    for folder, names in _walk(root, listing.own_folders.append):
        folders = folder.relative_to(root).parts
        kept = (name for name in names if not name.startswith((".", "~$")) and name.lower() not in _LITTER)
        listing.files.extend(DeliveredFile(folder / name, folders) for name in kept)
    return listing


def find_point_files(paths: Iterable[str]) -> dict[str, Path]:
    return find_files(paths, POINT_SUFFIXES, "point files")


def find_files(paths: Iterable[str], suffixes: Collection[str], noun: str) -> dict[str, Path]:
    """Files by their name within the delivery. Folders are searched in depth."""
    found: dict[Path, Path] = {}
    for given in paths:
        files = [file for match in _matches(given, suffixes) for file in files_in(match, suffixes)]
        if not files:
            kinds = " or ".join(suffixes)
            raise InputError(f"{given}: it holds no {kinds} file. Give the folder with the {noun}.")
        for file in files:
            found.setdefault(file.resolve(), normalised(file))
    return _named(sorted(found.values()))


def files_in(path: Path, suffixes: Collection[str] | None = None) -> Iterator[Path]:
    """A file itself, or a folder's files with these endings, without the shadows that macOS adds."""
    if not path.is_dir():
        if suffixes and path.suffix.lower() not in suffixes:
            raise InputError(f"{path}: not a {' or '.join(suffixes)} file. Give such files, or their folder.")
        yield path
        return
    for folder, names in _walk(path):
        for name in names:
            if not name.startswith("._") and (suffixes is None or Path(name).suffix.lower() in suffixes):
                yield folder / name


def _walk(root: Path, skipped: Callable[[Path], None] = lambda _: None) -> Iterator[tuple[Path, list[str]]]:
    seen = set()
    for text, subfolders, names in os.walk(root, onerror=_refuse, followlinks=True):
        folder = Path(text)
        if _RESULT in names and _is_own_result(folder / _RESULT):
            # Reports may have been written into the delivery itself, or among its tiles.
            if folder != root and not any(name.lower().endswith(POINT_SUFFIXES) for name in names):
                skipped(folder)
                subfolders.clear()
                continue
            names, subfolders[:] = ([n for n in each if n not in _OWN_OUTPUT] for each in (names, subfolders))
        seen.add(folder.resolve())
        subfolders[:] = sorted(n for n in subfolders if not _hidden(n) and (folder / n).resolve() not in seen)
        yield folder, sorted(names)


def _is_own_result(path: Path) -> bool:
    try:
        if not path.is_file():
            return False
        with path.open("rb") as stream:
            return bool(_OWN_MARK.search(stream.read(4096)))
    except OSError:
        return False


def _hidden(folder: str) -> bool:
    return folder.startswith((".", "$")) or folder in ("__MACOSX", "System Volume Information", "lost+found")


def _refuse(error: OSError) -> None:
    raise InputError(f"{error.filename}: cannot list this folder ({error.strerror}). Check its permissions.")


def _matches(given: str, suffixes: Collection[str]) -> list[Path]:
    if os.path.lexists(given):
        return [Path(given)]
    # Windows shells leave patterns as they are. Brackets are common in folder names, so they are literal.
    if matches := glob.glob(given.replace("[", "[[]"), recursive=True):  # noqa: PTH207
        return [p for p in map(Path, sorted(matches)) if p.is_dir() or p.suffix.lower() in suffixes]
    raise InputError(f"{given}: no such file or folder. Check the path.")


def _named(paths: list[Path]) -> dict[str, Path]:
    try:
        root = Path(os.path.commonpath([path.parent for path in paths]))
    except ValueError:  # on several drives
        return {path.as_posix(): path for path in paths}
    return {path.relative_to(root).as_posix(): path for path in paths}
