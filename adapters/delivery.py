"""Finds the files of a delivery."""

import glob
import os
import re
from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from ..specs.errors import InputError, UnreadableFileError
from ..specs.review_sheet import FILE_NAME as REVIEW_SHEET
from ..specs.wording import listed
from .archives import ZIP_SIGNATURE
from .unsupported_formats import UNREAD
from .zipped import archive_of, members_of

POINT_SUFFIXES = (".las", ".laz")
_RESULT = "result.json"
_OWN_OUTPUT = (_RESULT, "compliance.xlsx", "report.html", "report.pdf", "gis", REVIEW_SHEET)
_OWN_MARK = re.compile(rb'"software":\s*\{\s*"lidarcheck"')
_LITTER = ("thumbs.db", "desktop.ini")


@dataclass(frozen=True)
class DeliveredFile:
    """A file, with its place in the delivery folder."""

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
class DeliveryListing:
    """The files of a delivery folder, and what was passed over in it."""

    files: list[DeliveredFile] = field(default_factory=list)
    """A geodatabase counts as one file. A zip of point files counts as those files."""
    own_folders: list[Path] = field(default_factory=list)
    """Written by lidarcheck, and not searched."""
    point_archives: list[DeliveredFile] = field(default_factory=list)
    hidden: list[Path] = field(default_factory=list)
    """Files and folders that an operating system or an editor left there."""


def normalised(path: str | Path) -> Path:
    """Return an absolute, normalised path, without resolving links."""
    return Path(os.path.normpath(Path(path).absolute()))


def packed_in(archive: DeliveredFile) -> list[DeliveredFile]:
    """The files of a zip. Raises `UnreadableFileError` if it cannot be listed."""
    return [
        DeliveredFile(path, (*archive.folders, *path.relative_to(archive.path.parent).parts[:-1]))
        for path in members_of(archive.path)
    ]


def list_delivery(root: Path) -> DeliveryListing:
    """List every file but those that an operating system, an editor or lidarcheck left there."""
    if not root.is_dir():
        raise InputError(f"{root}: no such folder. Name the delivery's folder under `delivery`.")
    listing = DeliveryListing()
    for folder, names in _walk(root, listing):
        folders = folder.relative_to(root).parts
        for file in (DeliveredFile(folder / name, folders) for name in names):
            if file.path.name.startswith((".", "~$")) or file.path.name.lower() in _LITTER:
                listing.hidden.append(file.path)
            elif zipped := _zipped_points(file):
                listing.point_archives.append(file)
                listing.files.extend(zipped)
            else:
                listing.files.append(file)
    return listing


def _zipped_points(file: DeliveredFile) -> list[DeliveredFile]:
    """List the point files of a zip. A truncated zip has no directory, so only its first name is known."""
    if file.suffix != ".zip" or not file.path.is_file():
        return []
    try:
        return [member for member in packed_in(file) if member.suffix in POINT_SUFFIXES]
    except UnreadableFileError:
        with suppress(OSError), file.path.open("rb") as stream:
            head = stream.read(512)
            name = head[30 : 30 + int.from_bytes(head[26:28], "little")].decode("ascii", "replace")
            if head.startswith(ZIP_SIGNATURE) and name.lower().endswith(POINT_SUFFIXES):
                return [
                    DeliveredFile(file.path / re.split(r"[/\\:]", name)[-1], (*file.folders, file.path.name))
                ]
    return []


def find_point_files(paths: Iterable[str]) -> dict[str, Path]:
    """Return the LAS and LAZ files in the given files, folders and patterns, by name."""
    return find_files(paths, POINT_SUFFIXES, "point files")


def find_files(paths: Iterable[str], suffixes: Collection[str], noun: str) -> dict[str, Path]:
    """Return the files with these suffixes, by their name within the delivery.

    Folders are searched in depth. A path that holds none raises InputError, in which `noun` names them.
    """
    found: dict[Path, Path] = {}
    for given in paths:
        files = [file for match in _matches(given, suffixes) for file in files_in(match, suffixes)]
        if not files:
            kinds = " or ".join(suffixes)
            unread = listed(sorted({UNREAD[s] for s in _suffixes_in(given) if s in UNREAD}))
            others = f" Files in these formats are not read: {unread}." if unread else ""
            raise InputError(f"{given}: it holds no {kinds} file. Give the folder with the {noun}.{others}")
        for file in files:
            found.setdefault(file.resolve(), normalised(file))
    return _named(sorted(found.values()))


def _suffixes_in(given: str) -> set[str]:
    return {file.suffix.lower() for file in files_in(Path(given))}


def files_in(path: Path, suffixes: Collection[str] | None = None) -> Iterator[Path]:
    """Yield a file itself, or a folder's files with these suffixes, without the `._` files of macOS."""
    if not path.is_dir() or _is_geodatabase(path.name):
        if not (found := _wanted(path, suffixes)):
            kinds = " or ".join(suffixes or ())
            raise InputError(f"{path}: not a {kinds} file. Give such files, or their folder.")
        yield from found
        return
    for folder, names in _walk(path, DeliveryListing()):
        for name in names:
            if not name.startswith("._"):
                yield from _wanted(folder / name, suffixes)


def _wanted(path: Path, suffixes: Collection[str] | None) -> list[Path]:
    if suffixes is None or path.suffix.lower() in suffixes:
        return [path]
    return [file.path for file in _zipped_points(DeliveredFile(path))] if suffixes == POINT_SUFFIXES else []


def _is_geodatabase(folder: str) -> bool:
    return folder.lower().endswith(".gdb")


def _walk(root: Path, listing: DeliveryListing) -> Iterator[tuple[Path, list[str]]]:
    """`listing` gains the folders that are passed over."""
    seen = set()
    for text, subfolders, names in os.walk(root, onerror=_refuse, followlinks=True):
        folder = Path(text)
        if _RESULT in names and _is_own_result(folder / _RESULT):
            # Reports may have been written into the delivery itself, or among its tiles.
            if folder != root and not any(name.lower().endswith(POINT_SUFFIXES) for name in names):
                listing.own_folders.append(folder)
                subfolders.clear()
                continue
            names, subfolders[:] = ([n for n in each if n not in _OWN_OUTPUT] for each in (names, subfolders))
        seen.add(folder.resolve())
        listing.hidden.extend(folder / name for name in subfolders if _hidden(name))
        shown = sorted(n for n in subfolders if not _hidden(n) and (folder / n).resolve() not in seen)
        subfolders[:] = [name for name in shown if not _is_geodatabase(name)]
        yield folder, sorted([*names, *filter(_is_geodatabase, shown)])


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
    if os.path.lexists(given) or archive_of(Path(given)):
        return [Path(given)]
    # Windows shells leave patterns as they are. Brackets are common in folder names, so they are literal.
    if matches := glob.glob(given.replace("[", "[[]"), recursive=True):  # noqa: PTH207
        return [p for p in map(Path, sorted(matches)) if p.is_dir() or _wanted(p, suffixes)]
    raise InputError(f"{given}: no such file or folder. Check the path.")


def _named(paths: list[Path]) -> dict[str, Path]:
    try:
        root = Path(os.path.commonpath([path.parent for path in paths]))
    except ValueError:  # on several drives
        return {path.as_posix(): path for path in paths}
    return {path.relative_to(root).as_posix(): path for path in paths}
