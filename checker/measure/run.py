"""Measures a delivery: each file is decoded once, then the blocks are visited until every metric is done."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import Any

from ...specs.errors import InputError, LidarcheckError
from ...specs.evidence import EvidenceTable
from ...specs.measurement import Measurement, Request
from ...specs.project import Project
from ...specs.result import FileAccount, PointFile
from .core.blocks import Analysis
from .core.registry import Reads, implementations
from .core.scanning import ScanJob
from .core.survey import Pending, Survey, Unmeasurable
from .files.datums import require_one_vertical_datum, with_datum_doubts
from .files.describing import accounts_of, describe_file, notes_on_other_planes
from .files.unread import Unread, with_a_hole, without_the_unread
from .opening import add_scans, open_survey
from .running.block_pass import BlockPass
from .running.cluster import Cluster
from .running.places import working_places
from .running.point_stores import PointStores
from .running.workers import Workers, default_count
from .summary import areas_of, notes_on

Progress = Callable[[str, int, int], None]
FollowUp = Callable[[Mapping[Request, Measurement]], Sequence[Request]]

_SUPPLY = "Supply sound LAS or LAZ files."
POINTS_WORTH_WORKERS = 1_000_000
"""Fewer are measured sooner than worker processes start."""


@dataclass(frozen=True)
class Measured:
    measurements: dict[Request, Measurement]
    files: list[PointFile]
    notes: list[str]
    crs: str | None
    crs_name: str | None
    areas: EvidenceTable | None
    files_decoded: int
    squares_measured: int
    """Over all passes. What is not counted here came from the cache."""
    accounts: dict[Path, FileAccount]


def measure_delivery(
    project: Project,
    requests: Sequence[Request],
    workers: int | None = None,
    progress: Progress | None = None,
    *,
    follow_up: FollowUp = lambda _: (),
    from_vendor: frozenset[str] = frozenset(),
    unread: Sequence[Unread] = (),
    datums: Collection[str] = (),
    scheduler: str | None = None,
    cache: bool = False,
    grids: Path | None = None,
) -> Measured:
    """`follow_up` may ask for more in the light of what is measured, until it asks for nothing.

    `from_vendor` names the inputs that were found in the delivery, and `unread` its unread files.
    `datums` are the vertical datums that the standards accept, should the cloud come in several.
    """
    if workers is not None and workers < 1:
        raise InputError(f"--workers cannot be {workers}. Give 1 or more.")
    stages = _Stages(progress or (lambda *_: None))
    with working_places(cache, shared=bool(scheduler)) as places:
        survey, jobs = open_survey(project, places.scratch)
        survey.grid_folder, survey.from_vendor = grids, from_vendor
        survey.unread += unread
        with _pool(workers, scheduler, jobs, places.scratch) as pool:
            stores = PointStores(places.stores, places.cache, pool)
            try:
                add_scans(survey, stores.scan(jobs, stages.start("Reading files", len(jobs))), datums)
                blocks = BlockPass(survey.layout, survey.swaths, stores, places.cache, pool, places.scratch)
                measurements: dict[Request, Measurement] = {}
                while requests:
                    requests = _answer_all(requests, survey, measurements, blocks, stages) or follow_up(
                        measurements
                    )
            finally:
                stores.prune()
    return Measured(
        measurements,
        [describe_file(file) for file in survey.files],
        places.notes + notes_on_other_planes(survey) + notes_on(survey),
        survey.frame.plane.wkt,
        survey.frame.name,
        areas_of(survey),
        stores.decoded,
        blocks.measured,
        accounts_of(survey),
    )


def _pool(asked: int | None, scheduler: str | None, jobs: list[ScanJob], scratch: Path) -> Workers:
    if scheduler:
        return Cluster(scheduler, [scratch, *(job.path for job in jobs[:1])])
    if asked is None and sum(job.header.point_count for job in jobs) >= POINTS_WORTH_WORKERS:
        asked = default_count()
    return Workers(asked if asked and asked > 1 else 0)


@dataclass
class _Stages:
    progress: Progress
    passes: int = 0

    def start(self, name: str, total: int) -> Callable[[], None]:
        """Gives the function that marks one step done."""
        self.progress(name, 0, total)
        steps = count(1)
        return lambda: self.progress(name, next(steps), total)


def _answer_all(
    requests: Sequence[Request],
    survey: Survey,
    done: dict[Request, Measurement],
    blocks: BlockPass,
    stages: _Stages,
) -> list[Request]:
    """Answers what it can, and runs the analyses that the rest wait for in one pass. Gives the rest."""
    waiting = []
    wanted: dict[Analysis[Any], None] = {}
    for request in requests:
        try:
            done[request] = _answer(request, survey)
        except Pending as pending:
            waiting.append(request)
            wanted |= dict.fromkeys(pending.analyses)
    if wanted:
        stages.passes += 1
        tick = stages.start(f"Measuring, pass {stages.passes}", len(survey.layout.keys))
        survey.results.update(zip(wanted, blocks.run(list(wanted), tick), strict=True))
    return waiting


def _answer(request: Request, survey: Survey) -> Measurement:
    implementation = implementations()[request.metric]
    if lack := _lack(implementation.reads, survey):
        return Measurement(status="missing", note=lack, partial=True)
    try:
        require_one_vertical_datum(survey, request.metric)
        measurement = implementation.function(survey, **dict(request.arguments))
    except Unmeasurable as stop:
        measurement = stop.measurement
    except (Pending, LidarcheckError):
        raise
    except Exception as error:
        return Measurement(status="error", note=f"The measurement broke ({type(error).__name__}: {error}).")
    measurement = with_datum_doubts(measurement, survey, request.metric)
    measurement = without_the_unread(
        measurement, request.metric, implementation.reads != "nothing", survey.unread
    )
    if implementation.reads == "ground" and any(file.blameless and not file.raw for file in survey.files):
        measurement = with_a_hole(measurement)
    unread = implementation.reads != "nothing" and len(survey.readable) < len(survey.files)
    unplaced = implementation.reads == "ground" and len(survey.placed) < len(survey.filled)
    return measurement.model_copy(update={"partial": True}) if unread or unplaced else measurement


def _lack(reads: Reads, survey: Survey) -> str | None:
    if reads != "nothing" and not survey.readable:
        blameless = all(file.blameless for file in survey.files)
        return f"No point file could be read. {survey.files[0].unreadable if blameless else _SUPPLY}"
    if (reads == "points" and not survey.filled) or (reads == "ground" and not survey.placed):
        return "The files hold no points. Supply the tiles that do."
    return None
