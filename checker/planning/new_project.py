"""The project that a new project file starts from."""

import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path, PureWindowsPath

from ...adapters.delivery import POINT_SUFFIXES, files_in
from ...specs.base import Value
from ...specs.errors import InputError
from ...specs.planning import Specification
from ...specs.project import Project
from ..engine.library import Selection
from .specifications import specify, terms_of


def start(
    folder: Path, file: Path, standards: Sequence[str], overrides: Mapping[str, Value]
) -> tuple[Project, list[Specification], list[str]]:
    """The project, with paths relative to `file`; its standards; and the doubts about the folder."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder}: not a folder. Give the delivery's folder, or none.")
    project = Project(name=folder.resolve().name, standards=list(standards), set=dict(overrides))
    selected = terms_of(project)
    doubts: list[str] = []
    if folder.is_dir() and any(files_in(folder, POINT_SUFFIXES)):
        from ..discovery import discover  # slow to import, and a tender has no delivery yet

        found = discover(project.model_copy(update={"delivery": str(folder), "points": [str(folder)]}))
        root = f"{os.path.normpath(folder.absolute())}{os.sep}"
        project, doubts = found.project, [doubt.sentence.replace(root, "") for doubt in found.doubts]

    def relative(path: str) -> str:
        with suppress(ValueError):  # on another drive
            return Path(os.path.relpath(path, file.parent)).as_posix()
        return Path(path).absolute().as_posix()

    def pinned(name: str, version: str) -> str:
        """So that a later lidarcheck does not judge the contract by a later edition."""
        selection = Selection.parse(name)
        if selection.is_path:
            source = relative(selection.source)
            source = source if PureWindowsPath(source).anchor else f"./{source}"
        else:
            source = f"{selection.source.partition('@')[0]}@{version}"
        return ":".join(filter(None, [source, "+".join(selection.profiles)]))

    names = {Selection.parse(name): name for name in standards}.values()
    pins = [pinned(name, terms.rule_set.version) for name, terms in zip(names, selected, strict=True)]
    return project.model_copy(update={"standards": pins}).with_paths(relative), specify(selected), doubts
