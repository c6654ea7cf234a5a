"""Measures a delivery: each file is decoded once, then the blocks are visited until every metric is done."""

import logging
from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from typing import Any

from ...specs.measurement import Measurement, Request
from ...specs.project import Project
from .core.blocks import Analysis, Failure
from .core.scanning import ScanJob
from .core.survey import Pending, Survey
from .files.file_summary import accounts_of, areas_of, describe_file, notes_on, notes_on_other_planes
from .files.unread_files import Unread
from .measured import FollowUp, LookAt, Measured
from .metric_calls import answer
from .pictures.close_ups import CloseUp, CloseUpSpot, CloseUpSpots, TakeCloseUps
from .pictures.overview import overview_of, pixels_of
from .quick.run import measure_headers
from .running.block_pass import BlockPass
from .running.cluster import Cluster
from .running.folders import WorkFolders, work_folders
from .running.forecast import Forecast
from .running.limits import default_count
from .running.opening import add_scans, open_survey
from .running.point_stores import PointStores
from .running.task_runner import PooledRunner
from .running.workers import Workers, one_blas_thread

log = logging.getLogger(__name__)

Progress = Callable[[str, int, int], None]
Forewarn = Callable[[Mapping[Request, Measurement], Forecast], None]

POINTS_WORTH_WORKERS = 1_000_000
"""Fewer are measured sooner than worker processes start."""
MAX_PASSES = 30
"""That one metric may wait for: several times what any needs."""


def measure_delivery(
    project: Project,
    requests: Sequence[Request],
    workers: int | None = None,
    progress: Progress | None = None,
    *,
    follow_up: FollowUp = lambda _: (),
    look_at: LookAt | None = None,
    forewarn: Forewarn | None = None,
    from_vendor: frozenset[str] = frozenset(),
    unread: Sequence[Unread] = (),
    datums: Collection[str] = (),
    scheduler: str | None = None,
    cache: bool = False,
    grids: Path | None = None,
) -> Measured:
    """`follow_up` may ask for more in the light of what is measured, until it asks for nothing.

    `look_at` names the spots to picture once all is measured, and asks for an overview too.
    `forewarn` is given what the headers show and what the run will cost, if it has points to decode.
    `from_vendor` names the inputs that were found in the delivery, and `unread` its unread files.
    `datums` are the vertical datums that the standards accept, should the cloud come in several.
    """
    stages = _Stages(progress or (lambda *_: None))
    with one_blas_thread(), work_folders(cache, shared=bool(scheduler)) as folders:
        survey, jobs = open_survey(project, folders.scratch)
        survey.grid_folder, survey.from_vendor = grids, from_vendor
        survey.unread += unread
        with _pool(workers, scheduler, jobs, folders) as pool:
            stores = PointStores(folders, pool)
            survey.tasks = PooledRunner(pool, folders.cache, stores, stages.start)
            if forewarn and (forecast := stores.forecast(jobs)):
                forewarn(measure_headers(survey, jobs, requests).measurements, forecast)
            add_scans(survey, stores.scan(jobs, stages.start("Reading files", len(jobs))), datums)
            blocks = BlockPass(
                survey.block_index, survey.swaths, stores, folders.cache, pool, folders.scratch
            )
            measurements: dict[Request, Measurement] = {}
            pixels = [pixels_of(survey)] if look_at and survey.block_index.counts else []
            while requests:
                waiting = _answer_all(requests, survey, measurements, blocks, stages, pixels)
                requests = waiting or follow_up(measurements)
            seen = _inspected(look_at(measurements), survey, blocks, stages) if look_at else {}
            overview = next((overview_of(survey, each) for each in pixels if _succeeded(each, survey)), None)
            stores.prune()
    return Measured(
        measurements,
        [describe_file(file) for file in survey.files],
        folders.notes + notes_on_other_planes(survey) + notes_on(survey),
        survey.frame.plane.wkt,
        survey.frame.name,
        areas_of(survey),
        stores.decoded,
        blocks.measured,
        overview,
        seen,
        accounts_of(survey),
    )


def _succeeded(analysis: Analysis[Any], survey: Survey) -> bool:
    return not isinstance(survey.results.get(analysis, Failure("not run")), Failure)


def _pool(asked: int | None, scheduler: str | None, jobs: list[ScanJob], folders: WorkFolders) -> Workers:
    if scheduler:
        return Cluster(scheduler, [job.path for job in jobs[:1]], [*{folders.scratch, folders.stores}])
    if asked is None and sum(job.header.point_count for job in jobs) >= POINTS_WORTH_WORKERS:
        asked = default_count()
    return Workers(asked if asked and asked > 1 else 0)


@dataclass
class _Stages:
    progress: Progress
    passes: int = 0
    waits: Counter[Request] = field(default_factory=Counter)
    """The passes that each request has waited for."""

    def start(self, name: str, total: int) -> Callable[[], None]:
        """Gives the function that marks one step done."""
        log.info("%s: %d to do", name, total)
        self.progress(name, 0, total)
        steps = count(1)
        return lambda: self.progress(name, next(steps), total)


def _answer_all(
    requests: Sequence[Request],
    survey: Survey,
    done: dict[Request, Measurement],
    blocks: BlockPass,
    stages: _Stages,
    riders: Sequence[Analysis[Any]],
) -> list[Request]:
    """Answers what it can, and runs the analyses that the rest wait for in one pass. Gives the rest.

    `riders` join the first pass.
    """
    waiting = []
    wanted: dict[Analysis[Any], None] = {}
    for request in requests:
        try:
            done[request] = answer(request, survey)
        except Pending as pending:
            stages.waits[request] += 1
            if stages.waits[request] > MAX_PASSES:
                done[request] = _endless(request, pending)
                continue
            waiting.append(request)
            wanted |= dict.fromkeys(pending.analyses)
    if wanted:
        wanted |= dict.fromkeys(rider for rider in riders if rider not in survey.results)
        stages.passes += 1
        log.debug("Pass %d runs %s", stages.passes, _names(wanted))
        tick = stages.start(f"Measuring, pass {stages.passes}", len(survey.block_index.keys))
        survey.results.update(zip(wanted, blocks.run(list(wanted), tick), strict=True))
    return waiting


def _endless(request: Request, pending: Pending) -> Measurement:
    """An analysis that never equals its twin, as with a NaN in a field, would be run for ever."""
    log.debug("%s is given up", request, exc_info=pending)
    note = (
        f"The metric {request.metric} still waited for the analysis {_names(pending.analyses)} after "
        f"{MAX_PASSES} passes. It asks for a new one each time: two that are made alike must compare equal. "
        "Please report it."
    )
    return Measurement(status="error", note=note)


def _names(analyses: Collection[Analysis[Any]]) -> str:
    return ", ".join(sorted({type(analysis).__name__ for analysis in analyses}))


def _inspected(
    spots: Sequence[CloseUpSpot], survey: Survey, blocks: BlockPass, stages: _Stages
) -> dict[CloseUpSpot, CloseUp]:
    if not spots:
        return {}
    tick = stages.start("Drawing the defects", len(survey.block_index.keys))
    (found,) = blocks.run([TakeCloseUps(CloseUpSpots(tuple(dict.fromkeys(spots))))], tick)
    if isinstance(found, Failure):
        survey.notes.append(f"The defects have no pictures, and earlier decisions lapse ({found.message}).")
        return {}
    return {each.spot: each for each in found}
