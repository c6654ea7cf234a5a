"""A survey made of headers alone."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NoReturn

import numpy as np
import shapely

from ....adapters import las
from ....specs.errors import UnreadableFileError
from ....specs.measurement import DEFERRED, Measurement
from ..core.arrays import Floats
from ..core.scanning import FileScan, ScanJob, unreadable
from ..core.survey import Survey, Unmeasurable
from ..files.repeated_files import named_as_subset
from ..running.opening import raw_swaths

NEEDS_POINTS = Measurement(status="missing", note=DEFERRED, deferred=True)
_MOSTLY = 0.4
"""Of a file's box. The points settle it at a half, and may not fill the box evenly."""


class _Undecoded:
    """Stands for what decoding gives. A metric that touches it is left to the full check."""

    def __getattr__(self, _: str) -> NoReturn:
        raise Unmeasurable(NEEDS_POINTS)


@dataclass(frozen=True)
class Headers:
    survey: Survey
    """Its files have headers, and nothing that decoding gives."""
    boxed: Survey
    """Its files have empty tallies, and their headers' boxes for hulls. It shows faults, and clears none."""
    doubled: frozenset[str]
    """Files that share their ground with others. Only the points tell which of them are measured."""

    @property
    def has_two_versions(self) -> bool:
        """The cloud may come in a second CRS, or in other heights, that the rules on the CRS pass over."""
        stated = {file.las.crs_records for file in self.survey.readable if not file.raw}
        return bool(self.doubled) and len(stated) > 1


def read_headers(opened: Survey, jobs: Sequence[ScanJob]) -> Headers:
    """`opened` is left as it was, for a full check to go on with."""
    files = sorted([*map(replace, opened.files), *map(_scan, jobs)], key=lambda file: file.name)
    raw = raw_swaths(opened.project)
    for file in files:
        file.raw = file.path in raw
    tiles = [file for file in files if not (file.unreadable or file.raw) and file.las.point_count]
    boxes = {file.name: box for file in tiles if (box := _box(file, opened))}
    elsewhere = [file for file in tiles if file.name not in opened.frame.placements]
    doubled = _sharing_ground(boxes) | _twins(elsewhere, tiles)
    for file in tiles:
        file.raw = file.name in doubled and named_as_subset(file)

    undecoded: Any = _Undecoded()
    survey = replace(
        opened,
        files=[replace(file, tally=undecoded, sample=undecoded, fingerprint=undecoded) for file in files],
        headers_only=True,
        notes=list(opened.notes),
        memory=dict(opened.memory),
        passed_over=dict(opened.passed_over),
        results={},
    )
    boxed = replace(survey, files=files, memory=dict(opened.memory))
    boxed.filled = [file for file in tiles if file.name not in doubled]
    for file in boxed.filled:
        if file.name in boxes:
            file.hull, file.own_bounds = boxes[file.name], tuple(_own_bounds(file).tolist())
            file.store_path = Path()  # the mark of a file on the plane
    return Headers(survey, boxed, frozenset(doubled))


def _scan(job: ScanJob) -> FileScan:
    try:
        las.require_whole(job.path, job.header)
    except UnreadableFileError as error:
        return unreadable(job, error)
    return FileScan(job.name, job.path, job.header, faults=las.specification_faults(job.header, None))


def _own_bounds(file: FileScan) -> Floats:
    """Drawn in by the one step of the scale that a header may be off by."""
    header = file.las
    low, high = np.array(header.mins[:2]), np.array(header.maxs[:2])
    step = np.clip((high - low) / 2, 0, np.abs(header.scales[:2]))
    return np.concatenate([low + step, high - step])


def _box(file: FileScan, survey: Survey) -> shapely.Polygon | None:
    """None for a file in another CRS, and for bounds that no points can have."""
    placement = survey.frame.placements.get(file.name)
    with np.errstate(all="ignore"):
        west, south, east, north = bounds = _own_bounds(file)
        if not (placement and (np.abs(bounds) < 1e10).all() and west < east and south < north):
            return None
    corners = placement.to_plane(np.array([west, east, east, west]), np.array([south, south, north, north]))
    box = shapely.Polygon(np.column_stack(corners)) if np.isfinite(corners).all() else None
    return box if box and box.is_valid else None


def _sharing_ground(boxes: dict[str, shapely.Polygon]) -> set[str]:
    """The files that others mostly cover, and those others."""
    names, tree = list(boxes), shapely.STRtree(list(boxes.values()))
    sharing: set[str] = set()
    for name, box in boxes.items():
        others = [names[number] for number in tree.query(box, "intersects") if names[number] != name]
        shared = shapely.intersection(box, [boxes[other] for other in others])
        if others and shapely.union_all(shared).area > _MOSTLY * box.area:
            sharing.update([name, *others])
    return sharing


def _twins(elsewhere: list[FileScan], tiles: list[FileScan]) -> set[str]:
    """Files in another CRS that may hold the points of one on the plane."""
    apart = {file.name for file in elsewhere}
    counts = {file.las.point_count for file in tiles if file.name not in apart}
    return {file.name for file in elsewhere if file.las.point_count in counts}
