"""Every file that measuring a project may read, and the state that it is in."""

import glob
import os
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from ....adapters.delivery import POINT_SUFFIXES, list_delivery, normalised
from ....adapters.zipped import archive_of
from ....specs.project import Project
from .cache import key_of
from .digesting import file_state

MAX_DIGESTED = 8_000_000
"""Bytes. A larger file that no input names, such as a photograph, is known by its size and dates alone."""


@dataclass(frozen=True)
class InputFiles:
    state: str
    """Changes with the name, size, dates or inode of any."""
    to_digest: list[Path]
    """Those whose content must be compared too, apart from the delivery's point files."""


def input_files(project: Project) -> InputFiles:
    """Raises `OSError` or `InputError` where a folder cannot be listed."""
    names_in = cache(_by_stem)
    named = [path for role, path in project.inputs if role not in ("decisions", "form")]
    searched = {project.delivery, *project.points, *project.swath_files}
    files: dict[Path, bool] = {}
    for text in dict.fromkeys([*project.points, *project.swath_files, *named]):
        for path in _matches(text):
            for file in _inside(path) if path.is_dir() else _with_sidecars(path, names_in(path.parent)):
                files[file] = files.get(file, False) or text not in searched
    states = {file: file_state(file) for file in sorted(files)}

    def is_digested(file: Path) -> bool:
        is_small = file.suffix.lower() not in (*POINT_SUFFIXES, ".zip") and states[file][0] <= MAX_DIGESTED
        return file.is_file() and (files[file] or is_small)

    listing = (os.fsencode(file) + repr(state).encode() for file, state in states.items())
    return InputFiles(key_of(*listing).hex(), list(filter(is_digested, states)))


def _matches(text: str) -> list[Path]:
    path = normalised(text)
    if os.path.lexists(path) or archive_of(path):
        return [archive_of(path) or path]
    return list(map(normalised, glob.glob(text.replace("[", "[[]"), recursive=True)))  # noqa: PTH207


def _inside(folder: Path) -> Iterator[Path]:
    listing = list_delivery(folder)
    yield from (path for path in listing.hidden if path.is_file())
    for file in listing.files:
        if file.path.is_dir():  # a geodatabase
            yield from file.path.rglob("*")
        else:
            yield archive_of(file.path) or file.path


def _with_sidecars(file: Path, beside: dict[str, list[Path]]) -> list[Path]:
    """A world file, a .prj and the parts of a shapefile share their file's stem. A spill file need not."""
    if file.suffix.lower() == ".img":
        return [path for paths in beside.values() for path in paths]
    return beside.get(_stem(file.name), [])


def _by_stem(folder: Path) -> dict[str, list[Path]]:
    found: dict[str, list[Path]] = {}
    for path in folder.iterdir():
        if not path.is_dir():
            found.setdefault(_stem(path.name), []).append(path)
    return found


def _stem(name: str) -> str:
    return name.casefold().partition(".")[0]
