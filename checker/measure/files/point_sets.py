"""Chooses one whole cloud to measure, where a delivery holds the same ground more than once."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fnmatch import fnmatchcase
from functools import cache

import numpy as np

from ....adapters import las
from ....adapters.checkpoints.datums import ORTHOMETRIC, agreement
from ....specs.errors import InputError, UnreadableFileError
from ....specs.wording import listed
from ..core.arrays import Floats
from ..core.memoising import once
from ..core.scanning import CHUNK, FileScan
from ..core.survey import Survey
from .height_sets import NORMALISED, HeightSet, height_sets, heights_of
from .overlapping_files import FileOverlap, overlaps_among, share_covered
from .repeated_files import GROUND, named_as_subset, repeats_among
from .unread_files import Unread

ALL = "all"
_SETTLE = "Choose with `point_set` in the project file."
_APART_METRES = 1.0
_SEARCH_METRES = 3.0
_MAX_FILES_PROBED = 3


def is_asked_for(setting: str | None, name: str, stated_datum: str | None) -> bool:
    """Whether `point_set` names the file: by its kind of height, its datum, a folder or a pattern."""
    if not setting:
        return False
    wanted, path = setting.replace("\\", "/").strip("/").casefold(), f"/{name.casefold()}"
    heights = heights_of(name, stated_datum)
    by_heights = heights not in (None, NORMALISED) and agreement(wanted, heights) >= 2
    return by_heights or f"/{wanted}/" in f"{path}/" or fnmatchcase(path, f"*/{wanted}")


def choose_point_set(survey: Survey, files: list[FileScan], datums: Collection[str]) -> None:
    """Mark the files that repeat others and are not to be measured. The standards accept the `datums`."""
    setting = survey.project.point_set
    if setting and setting.casefold() == ALL:
        return
    asked = {file.name for file in files if is_asked_for(setting, file.name, file.crs.vertical_datum)}
    if setting and files and not asked:
        raise InputError(
            f"point_set: no point file fits '{setting}'. They are {listed(f.name for f in files)}."
        )
    placed = [file for file in files if file.store_path]
    overlaps = overlaps_among(placed)
    if sets := height_sets(placed, overlaps):
        _choose_heights(survey, sets, asked, datums)
        _require_whole(survey, placed, overlaps)
    remaining = [file for file in placed if not file.set_aside]
    for repeat in repeats_among(remaining, overlaps, asked):
        _set_aside(survey, repeat.files, repeat.reason)
        for file in filter(named_as_subset, repeat.files):
            file.raw = True  # so that the rules on tiles leave it out
        if repeat.disputed and not asked:
            _leave_open(
                survey, repeat.files, f"Either classification may be the one that is meant. {_SETTLE}"
            )
    _set_aside_other_projections(survey, files)


def _choose_heights(survey: Survey, sets: list[HeightSet], asked: set[str], datums: Collection[str]) -> None:
    def by_standard(each: HeightSet) -> tuple[int, ...]:
        accepted = max((agreement(datum, each.datum) for datum in datums), default=0)
        return accepted, agreement(ORTHOMETRIC, each.datum)

    def usable(each: HeightSet) -> tuple[int, ...]:
        return any(file.name in asked for file in each.files), each.datum != NORMALISED

    @cache
    def merit(each: HeightSet) -> tuple[int, ...]:
        return *usable(each), *_by_checkpoints(survey, each), *by_standard(each)

    chosen = _best(sets, merit)
    _adopt_heights(survey, chosen[0])
    wanted = _best(sets, lambda each: (each.datum != NORMALISED, *by_standard(each), each in chosen))
    for each in sets:
        for file in each.files:
            file.extra = each not in wanted
    for each in sets:
        if each in chosen:
            continue
        winner = next(rival for rival in each.rivals if rival in chosen)
        why = next((why for why, a, b in zip(_WHY, merit(winner), merit(each), strict=True) if a != b), None)
        survey.notes.append(
            f"The same points come in two kinds of height. {winner} was measured, "
            f"{why or 'though nothing tells which is meant'}. The heights of {each} were not tested."
        )
        for file in each.files:
            file.set_aside = "It holds the same points in other heights"
        if why is None:
            _leave_open(survey, each.files, f"It may be the set that is meant. {_SETTLE}")


def _require_whole(survey: Survey, placed: list[FileScan], overlaps: Mapping[str, list[FileOverlap]]) -> None:
    def is_covered(file: FileScan) -> bool:
        return share_covered(file, (o.other for o in overlaps[file.name] if not o.other.set_aside)) >= 0.5

    if beyond := [file for file in placed if file.set_aside and not is_covered(file)]:
        _leave_open(survey, beyond, "Its ground is missing from the set that was measured.")


_WHY = (
    "as the project file asks",
    "since the other is normalised",
    *["since it matches the checkpoints' heights"] * 2,
    "since the standard asks for its datum",
    "since orthometric heights come first",
)


def _best(sets: list[HeightSet], merit: Callable[[HeightSet], tuple[int, ...]]) -> list[HeightSet]:
    chosen: list[HeightSet] = []
    for each in sorted(sets, key=lambda each: (merit(each), len(each.files)), reverse=True):
        if not any(rival in chosen for rival in each.rivals):
            chosen.append(each)
    return chosen


def _by_checkpoints(survey: Survey, own: HeightSet) -> tuple[int, int]:
    """By the datum that they state, and then by their values.

    Values choose only between sets that lie far apart, or the luckier of two would hide a bias.
    """
    if survey.checkpoints is None:
        return 0, 0
    stated = agreement(survey.checkpoints.vertical_datum, own.datum)
    ours, others = _miss(survey, own), [_miss(survey, rival) for rival in own.rivals]
    far = any(ours is not None and other is not None and ours > other + _APART_METRES for other in others)
    return (stated if stated > 1 else 0), not far


@once
def _miss(survey: Survey, own: HeightSet) -> float | None:
    """How far the set's ground usually is from the checkpoints' heights. Only a few files are read."""
    points = survey.checkpoints.points if survey.checkpoints else ()
    spots = np.array([(point.x, point.y, point.z) for point in points if point.z is not None]).reshape(-1, 3)
    held = {file.name: _inside(spots, file) for file in own.files}
    richest = sorted(own.files, key=lambda file: -len(held[file.name]))[:_MAX_FILES_PROBED]
    misses = [each for file in richest for each in _misses(survey, file, held[file.name])]
    return abs(float(np.median(misses))) if misses else None


def _inside(spots: Floats, file: FileScan) -> Floats:
    west, south, east, north = file.hull.bounds
    return spots[((spots[:, :2] >= (west, south)) & (spots[:, :2] <= (east, north))).all(axis=1)]


def _misses(survey: Survey, file: FileScan, spots: Floats) -> list[float]:
    from scipy.spatial import KDTree  # slow to import, and few deliveries come in two kinds of height

    if not len(spots):
        return []
    placement, header = survey.frame.placements[file.name], file.las
    tree, lowest = KDTree(spots[:, :2]), np.full(len(spots), np.inf)
    with suppress(UnreadableFileError):
        for points in las.read_points(file.path, header, CHUNK):
            wanted = points.classification == GROUND if file.tally.classes[0, GROUND] else ~points.withheld
            x, y, z = (
                np.array([points.X, points.Y, points.Z])[:, wanted].T * header.scales + header.offsets
            ).T
            away, spot = tree.query(
                np.column_stack(placement.to_plane(x, y)), distance_upper_bound=_SEARCH_METRES
            )
            near = np.isfinite(away)
            np.minimum.at(lowest, np.asarray(spot)[near], z[near] * placement.metres_per_z_unit)
    return (lowest - spots[:, 2])[np.isfinite(lowest)].tolist()


def _set_aside_other_projections(survey: Survey, files: Sequence[FileScan]) -> None:
    """Their samples are not on the plane, but the same returns have the same counts and times."""

    def signature(file: FileScan) -> tuple[bytes, tuple[float, float] | None]:
        return file.tally.returns.tobytes(), file.tally.time_range

    known = {signature(file) for file in files if file.store_path and file.tally.time_range}
    if twins := [file for file in files if not file.store_path and signature(file) in known]:
        _set_aside(survey, twins, "It holds the same points in another CRS")
        for file in twins:
            file.extra = True


def _set_aside(survey: Survey, files: list[FileScan], reason: str) -> None:
    for file in files:
        file.set_aside = reason
    survey.notes.append(
        f"Checked for format, and not measured: {listed((f.name for f in files), 3)}. {reason}."
    )


def _leave_open(survey: Survey, files: Iterable[FileScan], reason: str) -> None:
    names = [file.name for file in files]
    survey.unread += [Unread(name, reason, frozenset({"points"})) for name in names]
    survey.notes.append(f"No rule on the points passes without {listed(names, 3)}. {reason}")


def _adopt_heights(survey: Survey, chosen: HeightSet) -> None:
    """The plane was laid out before the set was chosen."""
    unit = survey.frame.placements[chosen.files[0].name].metres_per_z_unit
    plane = replace(survey.frame.plane, vertical_datum=chosen.datum, metres_per_z_unit=unit)
    survey.frame = replace(survey.frame, plane=plane)
