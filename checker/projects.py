"""Makes one project of a project file, paths and options. Options win."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from ..adapters.paths import named_path
from ..adapters.validation import validate
from ..adapters.yaml_documents import Location, read_document
from ..specs.base import Value
from ..specs.errors import InputError
from ..specs.project import Project
from .engine.library import Selection

PathLike = str | os.PathLike[str]

PROJECT_SUFFIXES = (".yaml", ".yml", ".json")


def as_list(items: PathLike | Iterable[PathLike] | None) -> list[str]:
    """Turn one name or path, or several, or None into a list of strings."""
    return [os.fspath(item) for item in ([items] if isinstance(items, str | os.PathLike) else items or ())]


def read_project(path: Path) -> Project:
    """Read a project file, and resolve its paths from the file's folder."""
    document = read_document(path)
    project = validate(document, Project)

    def anchored(name: str, profiles: str = "") -> str:
        try:
            return f"{named_path(name.removesuffix(profiles), path.parent)}{profiles}"
        except InputError as error:
            raise InputError(f"{document.at(*_location(name, document.data) or ())}: {error}") from None

    delivery = project.delivery or (None if project.points else ".")
    changes = {
        "name": project.name or path.resolve().parent.name,
        "standards": [
            anchored(text, text.removeprefix(chosen.source))
            if (chosen := Selection.parse(text)).is_path
            else text
            for text in map(str.strip, project.standards)
        ],
        "delivery": delivery,
        "points": project.points or [project.delivery or "."],
    }
    return project.model_copy(update=changes).with_paths(anchored)


def _location(text: str, data: object) -> Location | None:
    """Where the text first stands."""
    if not isinstance(data, dict | list):
        return () if data == text else None
    members = data.items() if isinstance(data, dict) else enumerate(data)
    return next(((key, *at) for key, inner in members if (at := _location(text, inner)) is not None), None)


def project_of(paths: Project | PathLike | Iterable[PathLike]) -> tuple[Project, Path | None]:
    """The project that these paths stand for, and its file if there is one."""
    if isinstance(paths, Project):
        return _completed(paths), None
    given = [Path(path) for path in as_list(paths)]
    files = [path for path in given if path.suffix.lower() in PROJECT_SUFFIXES and not path.is_dir()]
    points = [path for path in given if path not in files]
    if not given:
        raise InputError("Nothing to check. Give a project file, a delivery folder or LAS/LAZ files.")
    if len(files) > 1:
        raise InputError(f"{files[1]}: a second project file. Check one project at a time.")
    project = read_project(files[0]) if files else Project(name=_name_of(points))
    folder = str(points[0]) if len(points) == 1 and points[0].is_dir() and not project.delivery else None
    return with_options(project, points=as_list(points), delivery=folder), next(iter(files), None)


def _completed(project: Project) -> Project:
    """A project made in Python, with the defaults that a project file would get."""
    points = project.points or as_list(project.delivery)
    if not points:
        raise InputError("Nothing to check. Give the project its `points`, or a `delivery` folder.")
    name = project.name or _name_of([Path(path) for path in points])
    return project.model_copy(update={"points": points, "name": name})


def with_options(project: Project, overrides: Mapping[str, Value] | None = None, **options: Any) -> Project:
    """Return the project with the options that were given in the place of its own settings."""
    # NAME on the command line also outranks the file's STANDARD.NAME.
    kept = {key: v for key, v in project.set.items() if key.rpartition(".")[2] not in (overrides or {})}
    given = {key: value for key, value in options.items() if value}
    return project.model_copy(update=given | {"set": kept | dict(overrides or {})})


def _name_of(points: list[Path]) -> str:
    first = points[0].resolve()
    return first.name if len(points) == 1 else first.parent.name
