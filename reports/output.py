"""Writes the reports of a run into a folder, each file whole or not at all."""

import errno
import os
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from uuid import uuid4

from ..specs.errors import OutputError, suggest
from ..specs.result import Result


@dataclass(frozen=True)
class Format:
    file_name: str
    module: str
    """Holds `render(result) -> bytes`. Imported on use, so that commands start quickly."""


FORMATS = {
    "json": Format("result.json", ".stored"),
    "xlsx": Format("compliance.xlsx", ".workbook"),
}


def prepare(folder: Path) -> None:
    """Makes the folder and tries it, so that a long run does not end with nowhere to write."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with _draft(folder, b"trial"):
            pass
    except OSError as error:
        raise OutputError(f"Cannot write to the folder {folder}: {_cause_and_cure(error)}") from error


def write_reports(result: Result, folder: Path, formats: Collection[str]) -> list[Path]:
    """Writes result.json and then each format. One that fails does not stop the others."""
    prepare(folder)
    written, faults = [], []
    for name in dict.fromkeys(["json", *formats]):
        try:
            written.append(_write(result, folder, name))
        except OutputError as error:
            faults.append(str(error))
    if faults:
        saved = [f"Written all the same: {', '.join(map(str, written))}."] if written else []
        raise OutputError("\n".join(faults + saved))
    return written


def _write(result: Result, folder: Path, name: str) -> Path:
    if name not in FORMATS:
        raise OutputError(f"Unknown report format '{name}'. {suggest(name, FORMATS)}")
    path = folder / FORMATS[name].file_name
    try:
        content = import_module(FORMATS[name].module, __package__).render(result)
        with _draft(folder, content) as draft:
            draft.replace(path)
    except OSError as error:
        kept = " The file that is there now is from an earlier run." if path.is_file() else ""
        raise OutputError(f"Cannot write {path}: {_cause_and_cure(error, path)}{kept}") from error
    return path


@contextmanager
def _draft(folder: Path, content: bytes) -> Iterator[Path]:
    # Not `tempfile`, whose files only their owner may read.
    path = folder / f".lidarcheck-{uuid4().hex[:12]}.tmp"
    try:
        with path.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())  # a network drive may admit only now that it is full
        yield path
    finally:
        with suppress(OSError):
            path.unlink()


def _cause_and_cure(error: OSError, target: Path | None = None) -> str:
    elsewhere = "choose another folder with --out."
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return f"the disk is full. Free some space, or {elsewhere}"
    if target and target.is_dir():
        return f"a folder has that name. Move it, or {elsewhere}"
    if isinstance(error, FileExistsError | NotADirectoryError):
        return f"a file stands where a folder should be. Move it, or {elsewhere}"
    if isinstance(error, PermissionError) and target and target.exists():
        return f"it is open in another program, such as Excel, or is read-only. Close it, or {elsewhere}"
    return f"{error.strerror or error}. Check the folder, or {elsewhere}"
