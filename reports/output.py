"""Writes the reports of a run into a folder. One that fails does not stop the others."""

from collections.abc import Collection
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

from ..specs.errors import OutputError, suggest
from ..specs.result import Result
from ..specs.review_sheet import FILE_NAME as REVIEW_SHEET
from . import saving, stored


@dataclass(frozen=True)
class Report:
    name: str
    module: str
    """Holds `render(result)`, which gives bytes, a folder's files by name, or None for nothing to write.

    It is imported on use, so that commands start quickly.
    """
    filled_in: bool = False
    """People write in it, so one that exists is never replaced."""


_RESULT = Report("result.json", ".stored")
FORMATS = {
    "json": [_RESULT],
    "xlsx": [Report("compliance.xlsx", ".workbook"), Report(REVIEW_SHEET, ".review_sheet", filled_in=True)],
    "html": [Report("report.html", ".html")],
    "pdf": [Report("report.pdf", ".pdf")],
    "gis": [Report("gis", ".gis")],
}


def prepare(folder: Path) -> None:
    """Makes the folder and tries it, so that a long run does not end with nowhere to write."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with saving.scratch_in(folder) as trial:
            saving.write_through(trial, b"trial")
    except OSError as error:
        raise OutputError(f"Cannot write to the folder {folder}: {saving.cause_and_cure(error)}") from error


def write_reports(
    result: Result, folder: Path, formats: Collection[str], source: Path | None = None
) -> list[Path]:
    """Writes result.json and then each format. `source`, the result's own file, stays as it is."""
    try:
        prepare(folder)
    except OutputError as error:
        raise OutputError(f"{error}\n{_way_on(result, folder, [], source)}") from error
    written, faults = [], []
    for name in dict.fromkeys(["json", *formats]):
        if name not in FORMATS:
            faults.append(f"Unknown report format '{name}'. {suggest(name, FORMATS)}")
        for report in FORMATS.get(name, ()):
            path = folder / report.name
            if path.exists() and (report.filled_in or (source and path.samefile(source))):
                continue
            try:
                written += [path] if _write(result, report, path) else []
            except OutputError as error:
                faults.append(str(error))
    if faults:
        saved = [f"Written all the same: {', '.join(map(str, written))}."] if written else []
        raise OutputError("\n".join([*faults, *saved, _way_on(result, folder, written, source)]))
    return written


def left_over(folder: Path, written: Collection[Path]) -> list[Path]:
    """Reports of an earlier run that now lie beside a new result, and could be taken for its own."""
    paths = [folder / r.name for reports in FORMATS.values() for r in reports if not r.filled_in]
    stale = [path for path in paths if path not in written and saving.holds_output(path)]
    return stale if folder / _RESULT.name in written else []


def _way_on(result: Result, folder: Path, written: list[Path], source: Path | None) -> str:
    """Hours of measuring must outlast a folder that takes nothing."""
    kept = source or next((path for path in written if path.name == _RESULT.name), None)
    if not (kept := kept or saving.rescue(_RESULT.name, stored.render(result))):
        return "The result could not be saved anywhere else either. Run the check again once that is cured."
    return f'The run is saved. To finish without measuring again: lidarcheck report "{kept}" --out "{folder}"'


def _write(result: Result, report: Report, path: Path) -> bool:
    try:
        content = import_module(report.module, __package__).render(result)
        if isinstance(content, dict):
            saving.save_folder(path, content)
        elif content:
            saving.save_file(path, content)
    except OutputError:
        raise
    except Exception as error:
        cause = (
            saving.cause_and_cure(error, path)
            if isinstance(error, OSError)
            else f"an internal fault stopped it ({error!r}). Please report it."
        )
        kept = " What is there now is from an earlier run." if path.exists() else ""
        raise OutputError(f"Cannot write {path}: {cause}{kept}") from error
    return bool(content)
