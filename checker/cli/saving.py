"""Saves the single files that the planning commands make."""

from pathlib import Path

from ...reports import output, saving
from ...specs.errors import InputError, OutputError


def workbook_path(out: Path, default_name: str) -> Path:
    """A folder will do too, as it does for the reports of a check."""
    if out.is_dir() or not out.suffix:
        return out / default_name
    if out.suffix.lower() != ".xlsx":
        raise InputError(f"--out {out}: the file is an Excel workbook. End its name with .xlsx.")
    return out


def refuse_existing(path: Path) -> None:
    if path.exists() or path.is_symlink():
        raise OutputError(f"{path} exists, and may hold someone's work. Move it, or name another with --out.")


def write(path: Path, content: bytes) -> None:
    output.prepare(path.parent)
    try:
        saving.save_file(path, content)
    except OSError as error:
        raise OutputError(f"Cannot write {path}: {saving.cause_and_cure(error, path)}") from error
