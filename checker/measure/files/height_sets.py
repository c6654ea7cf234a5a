"""Sets of files that hold the same points in other heights: ellipsoidal, orthometric or above the ground."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence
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
    differing = {file.name: list(filter(_in_other_heights, overlaps[file.name])) for file in files}
    # A tile that shares only its buffer with its neighbours is no second version, whatever its heights.
    doubled = {f.name for f in files if share_covered(f, (each.other for each in differing[f.name])) > 0.5}
    clashes = [o for found in differing.values() for o in found if doubled & {o.file.name, o.other.name}]
    if not clashes:
        return []
    folders = folders_of(files)
    levels: defaultdict[str, set[bool]] = defaultdict(set)
    for clash in clashes:
        levels[clash.file.name].add((clash.rise or 0) > 0)
    signs: list[Callable[[FileScan], Hashable]] = [
        lambda file: heights_of(file.name, file.crs.vertical_datum),
        lambda file: folders[file.name],
        lambda file: frozenset(levels.get(file.name, ())),
        lambda file: re.sub(r"\d+", "", file.path.name),
        lambda file: file.name,
    ]
    keys: dict[str, tuple[Hashable, ...]] = {file.name: () for file in files}
    for sign in signs:
        keys = {file.name: (*keys[file.name], sign(file)) for file in files}
        if all(keys[clash.file.name] != keys[clash.other.name] for clash in clashes):
            break
    sets: defaultdict[Hashable, HeightSet] = defaultdict(lambda: HeightSet([]))
    for file in files:
        sets[keys[file.name]].files.append(file)
    for own, other in dict.fromkeys((keys[clash.file.name], keys[clash.other.name]) for clash in clashes):
        sets[own].rivals.append(sets[other])
    return [each for each in sets.values() if each.rivals]


def _in_other_heights(overlap: FileOverlap) -> bool:
    if overlap.rise is None:
        return False
    datums = (file.crs.vertical_datum for file in (overlap.file, overlap.other))
    return abs(overlap.rise) > _SAME_METRES or agreement(*datums) == 0
