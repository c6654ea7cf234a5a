"""Files whose points are in other files already: subsets, second copies and swaths before classification.

The parts of one cloud, such as ground and the rest, share no points. They are all measured.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import PurePosixPath

import numpy as np

from ....adapters.delivery import DeliveredFile
from ..core.arrays import Array
from ..core.scanning import FileScan
from ..paperwork.file_roles import roles_of
from .overlapping_files import FileOverlap, folders_of, share_covered

GROUND, KEY_POINTS = 2, 8
BARE_EARTH = frozenset({GROUND, KEY_POINTS, 9, 20, 40})
"""The classes of a file of ground alone: with water, ignored ground and the seabed."""
_UNSORTED = frozenset({0, 1, 7, 12, 18})
_NEARLY_ALL = 0.9
_MIN_COMPARED = 8


@dataclass(frozen=True)
class Repeat:
    """Files whose points are in other files already, and why that is thought."""

    files: list[FileScan]
    reason: str
    disputed: bool = False
    """It is a second classification of the same points, and either could be the one that is meant."""


def repeats_among(
    files: Sequence[FileScan], overlaps: Mapping[str, list[FileOverlap]], asked: Collection[str]
) -> Iterator[Repeat]:
    """Yield the groups of files that repeat others. `asked` names those that the project wants measured."""
    folders = folders_of(files)
    groups: defaultdict[object, list[FileScan]] = defaultdict(list)
    group_of = {}
    for file in files:
        key = folders[file.name], named_as_subset(file), _classes([file]) <= BARE_EARTH
        groups[key].append(file)
        group_of[file.name] = key
    kept = set(group_of)
    # The poorest go first, so that the richest of several copies stays.
    richest_first = sorted(groups.values(), key=_richness, reverse=True)
    for group in reversed(richest_first):
        others = kept.difference(file.name for file in group)
        beneath: dict[str, list[FileOverlap]] = {}
        covered, partners = [], {}
        for file in group:
            beneath[file.name] = [overlap for overlap in overlaps[file.name] if overlap.other.name in others]
            under = {overlap.other.name: overlap.other for overlap in beneath[file.name]}
            if file.name not in asked and share_covered(file, under.values()) > 0.5:
                covered.append(file)
                partners.update(under)
        if not covered:
            continue
        together = list(group)
        for key in {group_of[name] for name in partners}:
            together += groups[key]
        repeat = _repeat(covered, beneath, list(partners.values()), int(_counts(together).sum()))
        if repeat:
            kept.difference_update(file.name for file in repeat.files)
            yield repeat


def _richness(files: list[FileScan]) -> tuple[int, int]:
    return len(_classes(files)), int(_counts(files).sum())


def _repeat(
    files: list[FileScan],
    beneath: Mapping[str, list[FileOverlap]],
    partners: list[FileScan],
    points: int,
) -> Repeat | None:
    """`partners` lie under the files, and `points` counts all that is delivered with either."""
    own, theirs = _classes(files), _classes(partners)
    if _share_found(files, beneath) < _NEARLY_ALL:
        # Key points are too few to compare, and may be interpolated. But the cloud then has their class.
        counts, held = _counts(files), _counts(partners)
        main = GROUND if counts.argmax() == KEY_POINTS else counts.argmax()
        is_subset = named_as_subset(files[0]) and held[main] >= counts.max() / 2
        return Repeat(files, "By its name and its classes it is a subset of the tiles") if is_subset else None
    if GROUND in own and GROUND not in theirs:
        return None
    if GROUND in theirs and own <= _UNSORTED:
        return Repeat(files, "It holds the tiles' points without their classes")
    if any(share_covered(file, (o.other for o in beneath[file.name])) < _NEARLY_ALL for file in files):
        return None
    if named_as_subset(files[0]) or (own < theirs and own <= BARE_EARTH):
        return Repeat(files, "It is a subset of the tiles")
    # A stray second copy of one tile is a fault, and stays in to be found as duplicates.
    if _counts(files).sum() > points / 3 and len(own) <= len(theirs):
        disputed = _classes_differ(files, beneath)
        return Repeat(files, f"It holds the same points{' in other classes' * disputed} again", disputed)
    return None


def _share_found(files: list[FileScan], beneath: Mapping[str, list[FileOverlap]]) -> float:
    found = compared = 0
    for file in files:
        overlaps = beneath[file.name]
        # Where two files lie beneath a point, both must be able to speak for it.
        unknown = [file.fingerprint.within(o.other.hull.bounds) & ~o.comparable for o in overlaps]
        known = np.any([o.comparable for o in overlaps], axis=0) & ~np.any(unknown, axis=0)
        compared += int(known.sum())
        found += int((known & np.any([o.found for o in overlaps], axis=0)).sum())
    return found / compared if compared >= _MIN_COMPARED else 0.0


def _classes_differ(files: list[FileScan], beneath: Mapping[str, list[FileOverlap]]) -> bool:
    for overlap in (each for file in files for each in beneath[file.name]):
        ours, theirs = overlap.file.fingerprint, overlap.other.fingerprint
        own, others = ours.matches(theirs)
        if set(own.tolist()) != set(
            own[ours.points["class"][own] == theirs.points["class"][others]].tolist()
        ):
            return True
    return False


def named_as_subset(file: FileScan) -> bool:
    """Whether a file or its folder is named as a subset of the cloud, such as ground only."""
    return "subset" in roles_of(DeliveredFile(file.path, PurePosixPath(file.name).parent.parts))


def _counts(files: Iterable[FileScan]) -> Array:
    return sum((file.tally.classes.sum(axis=0) for file in files), np.zeros(256, int))


def _classes(files: Iterable[FileScan]) -> set[int]:
    return set(np.flatnonzero(_counts(files)).tolist())
