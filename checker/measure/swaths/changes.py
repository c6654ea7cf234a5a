"""Tells things that changed between two passes from faults of a flight line.

A swath's error is a matter of time, so it takes in whole scan lines or runs along the track. A lorry or a
pit has an abrupt rim, and sound ground beside it on the same scan lines.
"""

from copy import deepcopy
from dataclasses import dataclass
from enum import Enum, auto
from functools import reduce

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from ..core.arrays import Array
from ..core.merging import merged
from ..core.swath import Swath
from .edges import STATION
from .overlaps import FOUND, SMALL_THING, AnomalyPatch, Overlap, OverlapTally
from .stretches import RECORD, UNTESTED

TALL = 0.8
"""Metres. Vehicles and cabins are; a line seldom jumps so far for a moment."""
FAINT = 0.12
"""Metres. So near the threshold of an anomaly, any rim looks abrupt."""
COMPACT_AREA, TALL_COMPACT_AREA = 400.0, 1000.0
"""Square metres. A larger change is only likely, and a person must look."""
DIGGING = 3600
"""Seconds. Between passes that are closer, a low change may as well be the swath's."""
LONGEST = 80.0
ACROSS, MAX_OF_STATION = 0.8, 0.6
"""Shares of the overlap's width, and of a station's area, that make a patch follow the scan lines."""


class AnomalyCause(Enum):
    CHANGE = auto()
    LIKELY_CHANGE = auto()
    SWATH = auto()


@dataclass(frozen=True)
class SortedAnomalies:
    tally: OverlapTally
    """All that speaks of the swaths themselves."""
    changes: list[tuple[AnomalyPatch, AnomalyCause]]


def sort_patches(overlap: Overlap, first: Swath, second: Swath, cell: float) -> SortedAnomalies:
    patches = _across_blocks(overlap.patches, cell)
    tallies = [overlap.plain, *(patch.tally for patch in patches)]
    records = np.concatenate([np.empty(0, RECORD), *(part for each in tallies for part in each.stations)])
    records = np.sort(records[records["side"] != UNTESTED], order="station")
    tally, changes = deepcopy(overlap.plain), list[tuple[AnomalyPatch, AnomalyCause]]()
    for patch in patches:
        cause = _cause(patch, records, first)
        if cause is AnomalyCause.SWATH:
            tally = merged(tally, deepcopy(patch.tally))
            continue
        if (
            abs(patch.height) < TALL
            and patch.area > SMALL_THING
            and abs(second.start - first.start) < DIGGING
        ):
            cause = AnomalyCause.LIKELY_CHANGE
        changes.append((patch, cause))
        if abs(patch.height) < TALL:
            # Whoever names a test area vouches for its ground, but not against a parked vehicle.
            sites = {site: sums for site, sums in patch.tally.sums.items() if site != FOUND}
            tally = merged(tally, OverlapTally(deepcopy(sites)))
    return SortedAnomalies(tally, changes)


def _across_blocks(patches: list[AnomalyPatch], cell: float) -> list[AnomalyPatch]:
    if not patches:
        return []
    shapes, heights = [patch.shape for patch in patches], np.array([patch.height for patch in patches])
    a, b = shapely.STRtree(shapes).query(shapes, "dwithin", distance=cell)
    alike = np.abs(heights[a] - heights[b]) <= np.maximum(np.abs(heights[a]), np.abs(heights[b])) / 2
    links = coo_array((np.ones(alike.sum()), (a[alike], b[alike])), shape=(len(patches), len(patches)))
    groups: dict[int, list[AnomalyPatch]] = {}
    for patch, group in zip(patches, connected_components(links)[1].tolist(), strict=True):
        groups.setdefault(group, []).append(patch)
    return [group[0] if len(group) == 1 else _whole(group) for group in groups.values()]


def _whole(parts: list[AnomalyPatch]) -> AnomalyPatch:
    main = max(parts, key=lambda part: part.area)
    tally = reduce(merged, (deepcopy(part.tally) for part in parts))
    shape = shapely.union_all([part.shape for part in parts])
    return AnomalyPatch(shape, sum(part.area for part in parts), main.height, main.abrupt, tally)


def _cause(patch: AnomalyPatch, records: Array, first: Swath) -> AnomalyCause:
    along, across = first.track(*shapely.get_coordinates(patch.shape).T)
    length, width, tall = np.ptp(along), np.ptp(across), abs(patch.height) >= TALL
    if (patch.abrupt is False and not tall) or (abs(patch.height) < FAINT and patch.area > SMALL_THING):
        return AnomalyCause.SWATH
    beside, around = (
        _between(records, along.min() - reach, along.max() + reach) for reach in (0, 2 * STATION)
    )
    if len(beside) and _follows_scan_lines(patch, width, beside):
        if around["area"][_alike(around, patch)].sum() >= COMPACT_AREA:
            return AnomalyCause.SWATH
        return AnomalyCause.CHANGE if tall or patch.area < SMALL_THING else AnomalyCause.LIKELY_CHANGE
    # Under a cross-tie, the scan lines of the second swath run along the first.
    whole_length = len(records) and length >= ACROSS * (np.ptp(records["station"]) + 1) * STATION
    if (length > max(LONGEST, 3 * width) and not tall) or (whole_length and patch.area >= COMPACT_AREA):
        return AnomalyCause.SWATH
    return (
        AnomalyCause.CHANGE
        if patch.area <= (TALL_COMPACT_AREA if tall else COMPACT_AREA)
        else AnomalyCause.LIKELY_CHANGE
    )


def _between(records: Array, start: float, end: float) -> Array:
    low, high = np.searchsorted(records["station"], [(start + 0.01) // STATION, end / STATION])
    return records[low:high]


def _alike(records: Array, patch: AnomalyPatch) -> Array:
    return np.abs(records["height"] - patch.height) < abs(patch.height) / 2


def _follows_scan_lines(patch: AnomalyPatch, width: float, beside: Array) -> bool:
    station = beside["station"] - beside["station"][0]
    alike, whole = (
        np.bincount(station, beside["area"] * _alike(beside, patch)),
        np.bincount(station, beside["area"]),
    )
    spans = width >= ACROSS * (beside["right"].max() - beside["left"].min())
    return bool(spans or (alike > MAX_OF_STATION * whole).any())
