"""Gives the measurements of a finished run again, when nothing that they rest on has changed.

Partial results spare the points, but must still be added up and put through every metric. This spares
that too, for the usual rerun: the same delivery with new decisions, waivers or attestations.
"""

import logging
import os
import sys
from collections.abc import Mapping, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ....adapters.delivery import normalised
from ....specs.errors import LidarcheckError
from ....specs.measurement import Measurement, Request
from ....specs.project import Project
from ..measured import FollowUp, LookAt, Measured
from ..pictures.close_ups import CloseUpSpot
from .cache import Cache, cache_folder, code_version, key_of
from .digesting import digests_of, file_state
from .input_files import InputFiles, input_files
from .packed_measurements import Packed, pack
from .workers import Workers

log = logging.getLogger(__name__)

_JUDGED_ONLY = {"name", "standards", "set", "declared", "attestations", "waivers", "decisions", "form"}
"""Keys of the project that reach the metrics only through their requests."""
_HOW = ("workers", "progress", "forewarn")
"""Arguments that change no measurement."""


@dataclass(frozen=True)
class FinishedRun:
    state: str
    digests: dict[Path, str | None]
    grids: dict[str, tuple[int, ...]]
    """The files that it left in the folder for grids."""
    rounds: list[list[Request]]
    """What it was asked for, and each follow-up."""
    spots: list[CloseUpSpot]
    measured: Packed


def measure_or_recall(
    project: Project, requests: Sequence[Request], *, follow_up: FollowUp, look_at: LookAt, **options: Any
) -> Measured:
    """As `measure_delivery`. With a cluster nothing is recalled, since one machine would read every file."""
    inputs = _inputs(project) if options["cache"] and not options["scheduler"] else None
    if inputs is None:
        return _measure(project, requests, follow_up=follow_up, look_at=look_at, **options)
    key, grids = _key(project, requests, options), options["grids"]
    with closing(Cache(cache_folder())) as cache:
        earlier: FinishedRun | None = cache.get([key]).get(key)
        if earlier and _is_current(earlier, inputs, grids, cache):
            measured = earlier.measured.unpacked()
            if _is_asked_the_same(earlier, measured.measurements, follow_up, look_at):
                log.info("Nothing has changed, so the measurements of the last run stand")
                return measured

    rounds, spots = [list(requests)], list[CloseUpSpot]()

    def following(known: Mapping[Request, Measurement]) -> Sequence[Request]:
        rounds.append(list(follow_up(known)))
        return rounds[-1]

    def looking(known: Mapping[Request, Measurement]) -> Sequence[CloseUpSpot]:
        spots.extend(look_at(known))
        return spots

    measured = _measure(project, requests, follow_up=following, look_at=looking, **options)
    if _is_final(measured, spots) and _inputs(project) == inputs and (packed := pack(measured)):
        with closing(Cache(cache_folder())) as cache:
            digests = dict(
                zip(inputs.to_digest, digests_of(inputs.to_digest, cache, Workers(0)), strict=True)
            )
            digests |= _point_digests(measured)
            if all(digests.values()):
                cache.put({key: FinishedRun(inputs.state, digests, _files_in(grids), rounds, spots, packed)})
    return measured


def _measure(project: Project, requests: Sequence[Request], **options: Any) -> Measured:
    from ..run import measure_delivery  # slow to import

    return measure_delivery(project, requests, **options)


def _inputs(project: Project) -> InputFiles | None:
    try:
        return input_files(project)
    except (OSError, LidarcheckError):  # measuring says what is wrong
        log.debug("The inputs cannot be listed", exc_info=True)
        return None


def _key(project: Project, requests: Sequence[Request], options: Mapping[str, Any]) -> bytes:
    """A later run with the same key replaces this one."""
    what = {name: value for name, value in options.items() if name not in _HOW}
    what["grids"] = what["grids"] and what["grids"].name
    what["from_vendor"] = sorted(what["from_vendor"])
    what["unread"] = [replace(file, bears_on=sorted(file.bears_on)) for file in what["unread"]]
    # A form in the delivery folder must not be taken for the vendor's paperwork.
    if (
        project.form
        and project.delivery
        and normalised(project.form).is_relative_to(normalised(project.delivery))
    ):
        what["form"] = project.form
    asked = Path.cwd(), project.model_dump(exclude=_JUDGED_ONLY), requests, what
    return key_of(code_version(), *_other_code(), ascii(asked).encode())


def _other_code() -> list[bytes]:
    """The metrics also rest on the data models, and on every library that reads an input."""
    models = sorted((Path(__file__).parents[3] / "specs").rglob("*.py"))
    installed = sorted(path.name for entry in sys.path for path in Path(entry).glob("*.dist-info"))
    return [*(path.read_bytes() for path in models), *map(os.fsencode, installed)]


def _is_current(earlier: FinishedRun, inputs: InputFiles, grids: Path | None, cache: Cache) -> bool:
    if earlier.state != inputs.state or not earlier.grids.items() <= _files_in(grids).items():
        return False
    return digests_of(list(earlier.digests), cache, Workers(0)) == list(earlier.digests.values())


def _is_asked_the_same(
    earlier: FinishedRun, measurements: Mapping[Request, Measurement], follow_up: FollowUp, look_at: LookAt
) -> bool:
    """Other limits may call for another quality level, or raise other defects."""
    known: dict[Request, Measurement] = {}
    for asked, next_asked in zip(earlier.rounds, earlier.rounds[1:], strict=False):
        known |= {request: measurements[request] for request in asked}
        if list(follow_up(known)) != next_asked:
            return False
    return list(look_at(measurements)) == earlier.spots


def _is_final(measured: Measured, spots: Sequence[CloseUpSpot]) -> bool:
    """What broke, or could not be read, may do better next time."""
    is_whole = not any(m.status == "error" or m.partial for m in measured.measurements.values())
    is_drawn = measured.overview is not None and all(spot in measured.seen for spot in spots)
    return is_whole and is_drawn and not any(file.unreadable for file in measured.files)


def _point_digests(measured: Measured) -> dict[Path, str | None]:
    by_name = {file.name: file.sha256 for file in measured.files}
    return {path: by_name[each.name] for path, each in measured.accounts.items() if each.taken_as}


def _files_in(folder: Path | None) -> dict[str, tuple[int, ...]]:
    with suppress(OSError):
        return {path.name: file_state(path) for path in folder.iterdir()} if folder else {}
    return {}
