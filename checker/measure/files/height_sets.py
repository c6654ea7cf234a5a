"""Sets of files that hold the same points in other heights: ellipsoidal, orthometric or above the ground."""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import PurePosixPath

import numpy as np

from ....adapters.checkpoints.datums import ORTHOMETRIC, agreement
from ....adapters.crs import names
from ....specs.wording import counted
from ..core.scanning import FileScan
from ..paperwork.name_matching import phrases, words
from .overlapping_files import FileOverlap, folders_of, share_covered
from .repeated_files import GROUND

NORMALISED = "heights above the ground"
_SAME_METRES = 0.02
_NAMED = {
    NORMALISED: phrases("norm, normalised, normalized, normalise, hag, agl, above ground"),
    names.ELLIPSOIDAL: phrases("ell, ellip, ellips, ellipsoid, ellipsoidal, ellipsoidale, hae"),
    ORTHOMETRIC: phrases("ortho, orthometric, orthometrique, msl, amsl, ahd, geoid, geoide"),
}


@dataclass(eq=False)
class HeightSet:
    """Files in one kind of height, and the sets that hold the same points in another."""

    files: list[FileScan]
    rivals: list["HeightSet"] = field(default_factory=list)

    @cached_property
    def datum(self) -> str | None:
        """A vertical datum, a kind of height, or `NORMALISED`."""
        points = np.concatenate([file.fingerprint.points for file in self.files])
        ground = points["z"][points["class"] == GROUND]
        if len(ground) and np.percentile(np.abs(ground), 90) < 0.1:
            return NORMALISED
        return Counter(heights_of(file.name, file.crs.vertical_datum) for file in self.files).most_common()[
            0
        ][0]

    def __str__(self) -> str:
        others = f" and {counted(len(self.files) - 1, 'more file')}" if self.files[1:] else ""
        return f"{self.files[0].name}{others} ({self.datum or 'no stated datum'})"


def heights_of(name: str, stated: str | None) -> str | None:
    """Return a file's vertical datum or kind of height.

    Its name outranks a header that contradicts it: tools that change heights often leave the header.
    """
    for part in reversed(PurePosixPath(name).parts):
        family = names.vertical_family(part)
        named = family or next((kind for kind, form in _NAMED.items() if form.search(words(part))), None)
        if named:
            return stated if named == ORTHOMETRIC and agreement(named, stated) == 2 else named
    return stated


def height_sets(files: Sequence[FileScan], overlaps: Mapping[str, list[FileOverlap]]) -> list[HeightSet]:
    """Find the sets of files that hold the same ground in different heights."""
    clashes = _clashes(files, overlaps)
    if not clashes:
        return []
    keys = _set_keys(files, clashes)
    sets: dict[Hashable, HeightSet] = {}
    for file in files:
        sets.setdefault(keys[file.name], HeightSet([])).files.append(file)
    for own, other in dict.fromkeys((keys[clash.file.name], keys[clash.other.name]) for clash in clashes):
        sets[own].rivals.append(sets[other])
    return [each for each in sets.values() if each.rivals]


def _clashes(files: Sequence[FileScan], overlaps: Mapping[str, list[FileOverlap]]) -> list[FileOverlap]:
    """Select the overlaps in which a file is a second version of another, in other heights."""
    differing: list[FileOverlap] = []
    doubled = set()
    for file in files:
        own = list(filter(_in_other_heights, overlaps[file.name]))
        differing += own
        # A tile that shares only its buffer with its neighbours is no second version, whatever its heights.
        if share_covered(file, (overlap.other for overlap in own)) > 0.5:
            doubled.add(file.name)
    return [overlap for overlap in differing if doubled & {overlap.file.name, overlap.other.name}]


def _set_keys(files: Sequence[FileScan], clashes: list[FileOverlap]) -> Mapping[str, Hashable]:
    """Give each file the key of its set, from the coarsest signs that keep all clashing files apart."""
    folders = folders_of(files)
    is_higher: defaultdict[str, set[bool]] = defaultdict(set)
    for clash in clashes:
        is_higher[clash.file.name].add((clash.rise or 0) > 0)
    signs: dict[str, tuple[Hashable, ...]] = {}
    for file in files:
        signs[file.name] = (
            heights_of(file.name, file.crs.vertical_datum),
            folders[file.name],
            frozenset(is_higher[file.name]),
            re.sub(r"\d+", "", file.path.name),
            file.name,
        )
    for count in range(1, len(signs[files[0].name])):
        keys = {name: own[:count] for name, own in signs.items()}
        if all(keys[clash.file.name] != keys[clash.other.name] for clash in clashes):
            return keys
    return signs


def _in_other_heights(overlap: FileOverlap) -> bool:
    if overlap.rise is None:
        return False
    datums = (file.crs.vertical_datum for file in (overlap.file, overlap.other))
    return abs(overlap.rise) > _SAME_METRES or agreement(*datums) == 0
