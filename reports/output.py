"""Writes the reports of a run into a folder. One that fails does not stop the others."""

import logging
import os
from collections.abc import Collection
from contextlib import nullcontext
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

from ..specs.errors import OutputError, suggest
from ..specs.result import Result
from ..specs.review_sheet import FILE_NAME as REVIEW_SHEET
from . import result_json, saving, second_process

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Report:
    """One output file or folder, and the module that renders it."""

    name: str
    module: str
    """Holds `render(result)`, which gives bytes, a folder's files by name, or None for nothing to write.

    It is imported on use, so that commands start quickly.
    """
    filled_in: bool = False
    """People write in it, so one that exists is never replaced."""


_RESULT = Report("result.json", ".result_json")
_WORKBOOK = Report("compliance.xlsx", ".workbook")
FORMATS = {
    "json": [_RESULT],
    "xlsx": [_WORKBOOK, Report(REVIEW_SHEET, ".review_sheet", filled_in=True)],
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
    result: Result,
    folder: str | os.PathLike[str],
    formats: str | Collection[str] = tuple(FORMATS),
    source: Path | None = None,
    *,
    parallel: bool = False,
) -> list[Path]:
    """Writes result.json and then each of `formats` into `folder`, and returns the paths written.

    The formats are json, xlsx, html, pdf and gis. `source`, the result's own file, stays as it is.
    With `parallel`, a second Python process makes the workbook meanwhile.
    Raises `LidarcheckError` if one cannot be written, after the others have been.
    """
    folder = Path(folder)
    if isinstance(formats, str):
        formats = [name.strip() for name in formats.split(",")]
    try:
        prepare(folder)
    except OutputError as error:
        raise _unfinished([str(error)], result, folder, source) from error
    names = dict.fromkeys(["json", *formats])
    faults = [
        f"Unknown report format '{name}'. {suggest(name, FORMATS)}" for name in names if name not in FORMATS
    ]
    reports = [r for name in names for r in FORMATS.get(name, ()) if not _stays(r, folder / r.name, source)]
    # Without a slow report to write meanwhile, a second process would only add its start.
    parallel = parallel and _WORKBOOK in reports and not names.keys().isdisjoint(("html", "pdf"))
    done = set()
    with second_process.rendering(_WORKBOOK.module, result) if parallel else nullcontext() as wait:
        for report in sorted(reports, key=lambda report: parallel and report is _WORKBOOK):
            ready = wait() if wait and report is _WORKBOOK else None
            try:
                if _write(result, report, folder / report.name, ready):
                    done.add(report)
            except OutputError as error:
                faults.append(str(error))
    written = [folder / report.name for report in reports if report in done]
    if faults:
        if written:
            faults.append(f"Written all the same: {', '.join(map(str, written))}.")
        stored_as = next((path for path in written if path.name == _RESULT.name), None)
        raise _unfinished(faults, result, folder, source or stored_as)
    return written


def _stays(report: Report, path: Path, source: Path | None) -> bool:
    return path.exists() and (report.filled_in or (source is not None and path.samefile(source)))


def left_over(folder: Path, written: Collection[Path]) -> list[Path]:
    """List the reports of an earlier run that lie beside a new result, and could be taken for its own."""
    paths = [folder / r.name for reports in FORMATS.values() for r in reports if not r.filled_in]
    stale = [path for path in paths if path not in written and saving.holds_output(path)]
    return stale if folder / _RESULT.name in written else []


def _unfinished(faults: list[str], result: Result, folder: Path, saved: Path | None) -> OutputError:
    """The error for these faults. A result that is not `saved` goes to another folder, to spare a new run."""
    saved = saved or saving.rescue(_RESULT.name, result_json.render(result))
    if not saved:
        lost = "The result could not be saved anywhere else either. Run the check again once that is cured."
        return OutputError("\n".join([*faults, lost]))
    return OutputError(
        "\n".join([*faults, f"The run is saved as {saved}."]),
        next_command=f'To finish without measuring again: lidarcheck report "{saved}" --out "{folder}"',
    )


def _write(result: Result, report: Report, path: Path, ready: bytes | None) -> bool:
    log.info("Writing %s", path)
    try:
        content = ready or import_module(report.module, __package__).render(result)
        if isinstance(content, dict):
            saving.save_folder(path, content)
        elif content:
            saving.save_file(path, content)
    except OutputError:
        raise
    except Exception as error:
        log.debug("Writing %s broke", path, exc_info=True)
        cause = (
            saving.cause_and_cure(error, path)
            if isinstance(error, OSError)
            else f"an internal fault stopped it ({error!r}). Please report it."
        )
        kept = " What is there now is from an earlier run." if path.exists() else ""
        raise OutputError(f"Cannot write {path}: {cause}{kept}") from error
    return bool(content)
