"""Measures what a delivery's headers, names and paperwork show."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from ....specs.measurement import Measurement, Request
from ....specs.project import Project
from ....specs.result import FileAccount, PointFile
from ....specs.wording import counted, listed
from ..core.scanning import FileScan, ScanJob
from ..core.survey import Survey
from ..files.file_summary import describe_header
from ..files.unread_files import Unread
from ..running.opening import open_survey
from .headers import Headers, read_headers
from .metrics import quick_answer


@dataclass(frozen=True)
class QuickLook:
    measurements: dict[Request, Measurement]
    files: list[PointFile]
    notes: list[str]
    crs: str | None
    crs_name: str | None
    accounts: dict[Path, FileAccount]


def measure_quickly(
    project: Project, requests: Sequence[Request], from_vendor: frozenset[str], unread: Sequence[Unread]
) -> QuickLook:
    """Needs no workers and no cache. The arguments are those of `measure_delivery`."""
    with TemporaryDirectory(prefix="lidarcheck-") as scratch:
        survey, jobs = open_survey(project, Path(scratch))
        survey.from_vendor = from_vendor
        survey.unread += unread
        return measure_headers(survey, jobs, requests)


def measure_headers(opened: Survey, jobs: Sequence[ScanJob], requests: Sequence[Request]) -> QuickLook:
    headers = read_headers(opened, jobs)
    measurements = {request: quick_answer(request, headers) for request in requests}
    survey = headers.boxed
    passed_over = {path: FileAccount(name=path.name, remark=why) for path, why in survey.passed_over.items()}
    return QuickLook(
        measurements,
        list(map(_described, survey.files)),
        _notes(headers),
        survey.frame.plane.wkt,
        survey.frame.name,
        passed_over | {file.path: _account(file) for file in survey.files},
    )


def _described(file: FileScan) -> PointFile:
    if file.unreadable:
        return describe_header(file)
    bounds = file.hull.bounds if file.store_path else None
    return describe_header(file).model_copy(update={"points": file.las.point_count, "bounds": bounds})


def _account(file: FileScan) -> FileAccount:
    if file.unreadable:
        return FileAccount(name=file.name, remark=file.unreadable, bears_on=["points"])
    return FileAccount(name=file.name, taken_as="points, not measured", remark="Only its header was read.")


def _notes(headers: Headers) -> list[str]:
    survey = headers.survey
    notes = list(survey.frame.notes)
    if broken := [file.name for file in survey.files if file.unreadable]:
        notes.append(f"{counted(len(broken), 'file')} could not be read ({listed(broken)}).")
    if headers.doubled:
        notes.append(
            f"Some files may hold the same ground ({listed(sorted(headers.doubled), 3)}). "
            "Only the points tell which are the tiles."
        )
    return list(
        dict.fromkeys([*notes, *survey.notes, *(survey.checkpoints.notes if survey.checkpoints else ())])
    )
