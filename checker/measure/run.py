"""Measures a delivery: each file is decoded once, then the blocks are visited until every metric is done."""

import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from loky import cpu_count

from ...specs.errors import InputError, LidarcheckError
from ...specs.measurement import Measurement, Request
from ...specs.project import Project
from ...specs.result import PointFile
from . import metrics  # noqa: F401  (importing them registers them)
from .frame.blocks import Analysis
from .frame.layout import Failure, add_result, measure_blocks
from .frame.registry import IMPLEMENTATIONS, Reads
from .frame.scanning import FileScan, ScanJob, scan_file, unreadable
from .frame.survey import Pending, Survey, Unmeasurable
from .frame.workers import Crash, Workers
from .opening import add_scans, open_survey
from .summary import describe_file, notes_on

T = TypeVar("T")
Progress = Callable[[str, int, int], None]

POINTS_WORTH_WORKERS = 2_000_000
"""Fewer are measured sooner than worker processes start."""
CRASHED = "The process that read it was killed twice, as when memory runs out. Check the file alone."


@dataclass(frozen=True)
class Measured:
    measurements: dict[Request, Measurement]
    files: list[PointFile]
    notes: list[str]
    crs: str | None
    crs_name: str | None


def measure_delivery(
    project: Project,
    requests: Sequence[Request],
    workers: int | None = None,
    progress: Progress | None = None,
) -> Measured:
    if workers is not None and workers < 1:
        raise InputError(f"--workers cannot be {workers}. Give 1 or more.")
    with tempfile.TemporaryDirectory(prefix="lidarcheck-", ignore_cleanup_errors=True) as scratch:
        survey, jobs = open_survey(project, Path(scratch))
        with Workers(_process_count(workers, jobs)) as pool:
            run = _Run(survey, pool, progress or (lambda *_: None))
            add_scans(survey, run.scan(jobs))
            measurements = run.measure(requests)
    files = [describe_file(file) for file in survey.files]
    return Measured(measurements, files, notes_on(survey), survey.frame.plane.wkt, survey.frame.name)


def _process_count(asked: int | None, jobs: list[ScanJob]) -> int:
    if asked is None and sum(job.header.point_count for job in jobs) >= POINTS_WORTH_WORKERS:
        asked = int(cpu_count())
    return asked if asked and asked > 1 else 0


@dataclass(frozen=True)
class _Run:
    survey: Survey
    pool: Workers
    progress: Progress

    def scan(self, jobs: list[ScanJob]) -> Iterator[FileScan]:
        scans = self._tracked("Reading files", self.pool.map(scan_file, jobs), len(jobs))
        for job, scan in zip(jobs, scans, strict=True):
            yield unreadable(job, CRASHED) if isinstance(scan, Crash) else scan

    def measure(self, requests: Sequence[Request]) -> dict[Request, Measurement]:
        """Analyses that are wanted at the same time share one pass over the blocks."""
        done: dict[Request, Measurement] = {}
        passes = 0
        while True:
            wanted: list[Analysis[Any]] = []
            for request in (request for request in requests if request not in done):
                try:
                    done[request] = _answer(request, self.survey)
                except Pending as pending:
                    wanted += pending.analyses
            if not wanted:
                return done
            passes += 1
            self._analyse(list(dict.fromkeys(wanted)), f"Measuring, pass {passes}")

    def _analyse(self, analyses: list[Analysis[Any]], stage: str) -> None:
        layout = self.survey.layout
        batches = layout.batches()
        jobs = (layout.job(keys, analyses, self.survey.swaths) for keys in batches)
        totals = [analysis.empty() for analysis in analyses]
        for parts in self._tracked(stage, self.pool.map(measure_blocks, jobs), len(batches)):
            if isinstance(parts, Crash):
                parts = [Failure("a worker was killed twice; try fewer --workers")] * len(analyses)
            totals = [add_result(total, part) for total, part in zip(totals, parts, strict=True)]
        self.survey.results.update(zip(analyses, totals, strict=True))

    def _tracked(self, stage: str, results: Iterable[T], total: int) -> Iterator[T]:
        self.progress(stage, 0, total)
        for done, result in enumerate(results, 1):
            self.progress(stage, done, total)
            yield result


def _answer(request: Request, survey: Survey) -> Measurement:
    implementation = IMPLEMENTATIONS[request.metric]
    if lack := _lack(implementation.reads, survey):
        return Measurement(status="missing", note=lack, partial=True)
    try:
        measurement = implementation.function(survey, **dict(request.arguments))
    except Unmeasurable as stop:
        measurement = stop.measurement
    except (Pending, LidarcheckError):
        raise
    except Exception as error:
        return Measurement(status="error", note=f"The measurement broke ({type(error).__name__}: {error}).")
    unread = implementation.reads != "nothing" and len(survey.readable) < len(survey.files)
    unplaced = implementation.reads == "ground" and len(survey.placed) < len(survey.filled)
    return measurement.model_copy(update={"partial": True}) if unread or unplaced else measurement


def _lack(reads: Reads, survey: Survey) -> str | None:
    if reads != "nothing" and not survey.readable:
        return "No point file could be read. Supply sound LAS or LAZ files."
    if (reads == "points" and not survey.filled) or (reads == "ground" and not survey.placed):
        return "The files hold no points. Supply the tiles that do."
    return None
