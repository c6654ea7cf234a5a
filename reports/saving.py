"""Puts a file or a folder of files in place, whole or not at all."""

import errno
import os
import shutil
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from uuid import uuid4

from ..specs.errors import OutputError

_LEDGER = ".lidarcheck-files"
"""Names the files of a folder that are ours to replace."""


def save_file(path: Path, content: bytes) -> None:
    """Write a file under a temporary name, and then move it into place."""
    with scratch_in(path.parent) as draft:
        write_through(draft, content)
        draft.replace(path)


def save_folder(folder: Path, files: Mapping[str, bytes]) -> None:
    """Replaces all that an earlier run wrote there. Other files, such as a user's map project, stay."""
    earlier = _ours(folder)
    if not files and not earlier:
        return
    folder.mkdir(exist_ok=True)
    _refuse_clashes(folder, files, earlier)
    contents = {**files, _LEDGER: "".join(f"{name}\n" for name in files).encode()} if files else {}
    with scratch_in(folder) as new, scratch_in(folder) as old:
        new.mkdir()
        old.mkdir()
        for name, content in contents.items():
            write_through(new / name, content)
        _move_all([(folder / n, old / n) for n in earlier] + [(new / n, folder / n) for n in contents])


def holds_output(path: Path) -> bool:
    """Whether a file exists, or a folder holds files that lidarcheck wrote."""
    return bool(_ours(path)) if path.is_dir() else path.exists()


def rescue(name: str, content: bytes) -> Path | None:
    """Saves the file in a new folder among the temporary files or, failing that, at home."""
    for place in (tempfile.gettempdir, Path.home):
        with suppress(OSError, RuntimeError):  # RuntimeError: there is no home
            folder = Path(tempfile.mkdtemp(prefix="lidarcheck-rescued-", dir=place()))
            try:
                save_file(folder / name, content)
            except OSError:
                folder.rmdir()
                raise
            return folder / name
    return None


def _ours(folder: Path) -> list[str]:
    ledger = folder / _LEDGER
    if not ledger.is_file():
        return []
    names = {_LEDGER, *ledger.read_text(encoding="utf-8", errors="replace").splitlines()}
    return sorted(path.name for path in folder.iterdir() if path.name in names and path.is_file())


def _refuse_clashes(folder: Path, files: Mapping[str, bytes], earlier: list[str]) -> None:
    for name in files:
        if name not in earlier and (folder / name).exists():
            raise OutputError(
                f"Cannot write {folder / name}: a file that lidarcheck did not write has that name. "
                "Move it, or choose another folder with `folder`."
            )
        # SQLite would play the old file's journal into the new one.
        if (journal := folder / f"{name}-wal").exists():
            raise OutputError(
                f"Cannot write {folder / name}: it is open in another program, such as QGIS. "
                f"Close that, or if none is running, delete {journal.name}."
            )


def _move_all(moves: list[tuple[Path, Path]]) -> None:
    done: list[tuple[Path, Path]] = []
    try:
        for source, target in moves:
            source.replace(target)
            done.append((source, target))
    except BaseException:
        for source, target in reversed(done):
            target.replace(source)
        raise


@contextmanager
def scratch_in(folder: Path) -> Iterator[Path]:
    """Provide a free path in a folder, and remove whatever is there afterwards."""
    # Not `tempfile`, whose files only their owner may read.
    path = folder / f".lidarcheck-{uuid4().hex[:12]}.tmp"
    try:
        yield path
    finally:
        shutil.rmtree(path, ignore_errors=True)
        with suppress(OSError):
            path.unlink()


def write_through(path: Path, content: bytes) -> None:
    """Write a new file and wait until it is on the disk."""
    with path.open("xb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())  # a network drive may admit only now that it is full


def cause_and_cure(error: OSError, target: Path | None = None) -> str:
    """Explain a failure to write, and say what to do about it."""
    elsewhere = "choose another folder with `folder`."
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return f"the disk is full. Free some space, or {elsewhere}"
    if target and target.suffix and target.is_dir():
        return f"a folder has that name. Move it, or {elsewhere}"
    if isinstance(error, FileExistsError | NotADirectoryError):
        return f"a file stands where a folder should be. Move it, or {elsewhere}"
    if isinstance(error, PermissionError) and target and target.exists():
        program = "another program, such as Excel or QGIS"
        return f"it is open in {program}, or is read-only. Close it, or {elsewhere}"
    return f"{error.strerror or error}. Check the folder, or {elsewhere}"
