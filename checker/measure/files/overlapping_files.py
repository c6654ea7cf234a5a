"""Which files lie over each other, and which of their points they share."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from pathlib import PurePosixPath

import numpy as np
import shapely

from ..core.arrays import Array
from ..core.scanning import FileScan

_MIN_OVERLAP = 0.02
"""Of the smaller file's box. Neighbouring tiles are not worth comparing."""
_MIN_MATCHES = 3


@dataclass(frozen=True, eq=False)
class FileOverlap:
    """Two files over the same ground, compared by a sample of their points."""

    file: FileScan
    other: FileScan
    comparable: Array
    """Which points of the file's sample would be in the other's, if the other file had them."""
    found: Array
    """Which of them are."""
    rise: float | None
    """How much higher the file has them, in metres. None unless most of one's points here are the other's."""


def overlaps_among(files: Sequence[FileScan]) -> dict[str, list[FileOverlap]]:
    """Return each file's overlaps with the others, by its name."""
    boxes = np.array([shapely.box(*file.hull.bounds) for file in files], object)
    first, second = shapely.STRtree(boxes).query(boxes) if files else np.empty((2, 0), int)
    areas = shapely.area(boxes)
    shared = shapely.area(shapely.intersection(boxes[first], boxes[second]))
    wanted = (first != second) & (shared > _MIN_OVERLAP * np.minimum(areas[first], areas[second]))
    found: dict[str, list[FileOverlap]] = {file.name: [] for file in files}
    for a, b in zip(first[wanted], second[wanted], strict=True):
        found[files[a].name].append(_overlap(files[a], files[b]))
    return found


def _overlap(file: FileScan, other: FileScan) -> FileOverlap:
    ours, theirs = file.fingerprint, other.fingerprint
    comparable = ours.known_to(theirs) & ours.within(other.hull.bounds)
    fewer = min(comparable.sum(), (theirs.known_to(ours) & theirs.within(file.hull.bounds)).sum())
    own, others = ours.matches(theirs)
    found = np.isin(np.arange(len(ours.points)), own)
    rises = ours.points["z"][own] - theirs.points["z"][others]
    same = found.sum() >= max(_MIN_MATCHES, fewer / 2)
    return FileOverlap(file, other, comparable | found, found, float(np.median(rises)) if same else None)


def share_covered(file: FileScan, others: Iterable[FileScan]) -> float:
    """Return the share of a file's sampled points that lie in the others' bounding boxes."""
    covered = np.zeros(len(file.fingerprint.points), bool)
    for other in others:
        covered |= file.fingerprint.within(other.hull.bounds)
    return float(covered.mean()) if len(covered) else 0.0


def folders_of(files: Collection[FileScan]) -> dict[str, PurePosixPath]:
    """Return each file's folder, by its name. A zip counts as a folder, unless it wraps a single file."""

    def archive(name: str) -> PurePosixPath | None:
        return next((each for each in PurePosixPath(name).parents if each.suffix.lower() == ".zip"), None)

    counts = Counter(archive(file.name) for file in files)
    wrappers = {file.name: zipped for file in files if (zipped := archive(file.name)) and counts[zipped] == 1}
    return {file.name: wrappers.get(file.name, PurePosixPath(file.name)).parent for file in files}
