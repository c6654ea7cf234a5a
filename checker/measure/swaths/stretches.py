"""Judges an overlap in stretches along the line, so that a local fault is neither diluted nor dropped."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from ..core.arrays import Array, Floats, Ints, Mask
from .differences import Differences
from .edges import LEFT, RIGHT, STATION
from .footprints import Footprint
from .quantiles import Quantiles

RECORD = np.dtype(
    [
        ("station", "<i4"),
        ("side", "i1"),
        *((name, "<f4") for name in ("area", "samples", "height", "scatter", "allowance")),
        *((name, "<f8") for name in ("left", "right")),
    ]
)
"""Some cells of one half of an overlap at one station. `side` is UNTESTED where nothing compares."""
UNTESTED = 2
WINDOWS = (1, 2, 4, 8, 16)
"""Stations. Short ones find a sharp step, and long ones a faint step under trees."""
MIN_AREA, MIN_SAMPLES = 200.0, 8
SURENESS = 3.0
"""Standard errors."""
HARMLESS_SHIFT = 0.15
"""Metres. On a slope, so small a horizontal offset would otherwise pose as one in height."""
ALLOWANCES = np.array([0.0, 0.02, 0.05])
"""Metres, by what was compared. Grass and undergrowth stand higher to a thinner or more slanting swath."""
FAINTEST = 0.02
"""Metres. No standard's limit is lower, so fainter stretches are not listed."""
MAX_STRETCHES = 20


def tally_stations(
    first: Footprint,
    second: Footprint,
    found: Differences,
    members: Ints,
    spots: tuple[Floats, Floats],
    cell: float,
) -> Array:
    """The halves are kept apart, since a roll lifts one as much as it lowers the other."""
    along, across = first.swath.track(*spots)
    side = np.where(found.compared[members], _depth(first, *spots) > _depth(second, *spots), UNTESTED)
    keys = np.floor(along / STATION).astype(np.int64) * 3 + side
    heights, reach = Quantiles(keys, np.nan_to_num(found.height[members])), Quantiles(keys, across)
    records = np.empty(len(heights.keys), RECORD)
    records["station"], records["side"] = np.divmod(heights.keys, 3)
    records["area"], records["samples"] = heights.counts * cell**2, heights.sum(found.weight[members])
    records["height"], records["scatter"] = heights.at(0.5), (heights.at(0.75) - heights.at(0.25)) / 1.35
    slope = np.hypot(*(heights.sum(each) for each in found.gradient[:, members]))
    records["allowance"] = (
        HARMLESS_SHIFT * slope + heights.sum(ALLOWANCES[found.source[members]])
    ) / heights.counts
    records["left"], records["right"] = reach.at(0) - cell / 2, reach.at(1) + cell / 2
    return records


def _depth(footprint: Footprint, x: Floats, y: Floats) -> Floats:
    along, across = footprint.swath.track(x, y)
    edges = footprint.edges[:, footprint.station_of(along)]
    return np.minimum(across - edges[LEFT], edges[RIGHT] - across)


@dataclass(frozen=True)
class Stretch:
    along: tuple[float, float]
    across: tuple[float, float]
    area: float
    height: float | None = None
    """None where nothing compares."""
    at_least: float | None = None
    """The size of the offset beyond chance and the allowances."""

    @property
    def length(self) -> float:
        return self.along[1] - self.along[0]


def offset_stretches(records: Array) -> Iterator[Stretch]:
    """The worst first. Each reaches as far as half its offset holds."""
    records = records[records["side"] != UNTESTED]
    if not len(records):
        return
    first = int(records["station"].min())
    count = int(records["station"].max()) - first + 1
    halves = (records, records[records["side"] == 0], records[records["side"] == 1])
    scans = np.array([scan for half in halves for scan in _scans(half, first, count)])
    surest = np.argmax(scans[:, 0], axis=0)
    at_least, height = scans[surest, :, np.arange(count)].T
    for _ in range(MAX_STRETCHES):
        if at_least[peak := int(np.argmax(at_least))] < FAINTEST:
            return
        runs, _ = ndimage.label((at_least >= at_least[peak] / 2) & (height * height[peak] > 0))
        stations = np.flatnonzero(runs == runs[peak])
        inside = records[np.isin(records["station"] - first, stations)]
        if len(inside):
            yield _stretch(inside, float(height[peak]), float(at_least[peak]))
        at_least[max(0, stations[0] - 1) : stations[-1] + 2] = 0


def _scans(records: Array, first: int, count: int) -> Iterator[tuple[Floats, Floats]]:
    """For each length of window, the surest offset of any window over each station, and its height."""
    height, weight, area, samples, allowance = _by_station(records, first, count)
    for size in WINDOWS:
        total = np.maximum(_running(weight, size), 1e-9)
        mean = _running(weight * height, size) / total
        at_least = np.abs(mean) - SURENESS / np.sqrt(total) - _running(weight * allowance, size) / total
        at_least[(_running(area, size) < MIN_AREA) | (_running(samples, size) < MIN_SAMPLES)] = 0
        windows = np.arange(count)[:, None] + np.arange(size)
        best = windows[np.arange(count), np.argmax(at_least[windows], axis=1)]
        # A window speaks only for those of its stations that lean its way.
        yield (
            at_least[best] * (height * np.sign(mean[best]) >= np.abs(mean[best]) / 2 * (area > 0)),
            mean[best],
        )


def _running(values: Floats, size: int) -> Floats:
    return np.convolve(values, np.ones(size))


def _by_station(records: Array, first: int, count: int) -> tuple[Floats, ...]:
    records = records[np.lexsort((records["height"], records["station"]))]
    station = records["station"] - first
    area, samples = (np.bincount(station, records[name], count) for name in ("area", "samples"))
    share = records["area"] / area[station]
    # The weighted median is the first record at which the running area passes half its station's.
    middle = np.searchsorted(np.cumsum(records["area"], dtype=float), np.cumsum(area) - area / 2 - 1e-6)
    height = np.where(area > 0, np.append(records["height"], 0)[middle], 0)
    apart = np.abs(records["height"] - height[station])
    scatter = np.bincount(station, share * np.maximum(records["scatter"], apart), count)
    # A few cells may agree by chance, so a large offset is never taken as more precise than this.
    scatter = np.maximum(scatter, 0.02 + 0.2 * np.abs(height))
    allowance = np.bincount(station, share * records["allowance"], count)
    return height, samples / (1.25 * scatter) ** 2, area, samples, allowance


def untested_stretches(records: Array, least_share: float) -> Iterator[Stretch]:
    """Runs of stations at which less than that share of the overlap was compared."""
    station = records["station"] - records["station"].min()
    compared: Mask = records["side"] != UNTESTED
    whole, tested = np.bincount(station, records["area"]), np.bincount(station, records["area"] * compared)
    runs, count = ndimage.label((tested < least_share * whole) & (whole > 0))
    for run in range(1, count + 1):
        yield _stretch(records[runs[station] == run])


def _stretch(records: Array, height: float | None = None, at_least: float | None = None) -> Stretch:
    along = float(records["station"].min() * STATION), float((records["station"].max() + 1) * STATION)
    across = float(records["left"].min()), float(records["right"].max())
    return Stretch(along, across, float(records["area"].sum()), height, at_least)
