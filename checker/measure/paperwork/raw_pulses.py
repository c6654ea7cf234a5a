"""The same pulses in a raw swath and in the tiles, and how far apart they lie."""

from collections import defaultdict

import numpy as np

from ....adapters.crs.planes import same_projection
from ....specs.wording import show
from ..core.arrays import Array, Floats
from ..core.memoising import once
from ..core.scanning import FileScan
from ..core.survey import Survey
from ..files.coordinate_precision import metres_per_unit
from ..files.gps_time import WEEK
from ..files.naming_conventions import Unsure
from ..trajectories.matching import GEOID_RANGE
from ..trajectories.segments import is_dated

ADJUSTED = 2.0
"""Metres by which adjusting a swath may have moved it."""
MIN_PULSES = 3
_ADJUSTMENT = 1e9


def displacement(survey: Survey, raw: FileScan, source: int) -> str | None:
    """Say how a raw file's pulses differ from the same ones in the tiles.

    None if they agree or are too few.
    """
    tiled = _tiled_pulses(survey)[source]
    if not raw.tally.time_range or not all(file.tally.time_range for file in survey.filled):
        return Unsure(f"Without GPS times, {raw.name} cannot be matched with the tiles.")
    own = dict(zip(_keys(raw.sample.pulses), _in_metres(raw), strict=True))
    shared = [key for key in tiled if key in own]
    if not shared:
        return Unsure(f"{raw.name} does not hold the tiles' pulses.") if len(tiled) >= MIN_PULSES else None
    tile = tiled[shared[0]][0]
    shifts = np.array([own[key] - tiled[key][1] for key in shared])
    across, up = float(np.median(np.hypot(*shifts[:, :2].T))), float(np.median(np.abs(shifts[:, 2])))
    if across > ADJUSTED:
        fault = f"The pulses of {raw.name} lie {show(round(across, 1), 'm')} from those in the tiles."
        return fault if _on_one_grid(raw, tile) else Unsure(fault)
    datums = {raw.crs.vertical_datum, tile.crs.vertical_datum}
    if up <= ADJUSTED or (up <= GEOID_RANGE and len(datums - {None}) == 2):
        return None
    fault = f"The heights of {raw.name} differ by {show(round(up, 1), 'm')} from those in the tiles."
    return Unsure(fault) if None in datums and up <= GEOID_RANGE else fault


@once
def _tiled_pulses(survey: Survey) -> dict[int, dict[tuple[int, int], tuple[FileScan, Floats]]]:
    """By source ID and key, each with its file."""
    found: dict[int, dict[tuple[int, int], tuple[FileScan, Floats]]] = defaultdict(dict)
    for file in survey.filled:
        pulses = file.sample.pulses
        for source, key, xyz in zip(pulses["source_id"], _keys(pulses), _in_metres(file), strict=True):
            found[int(source)][key] = file, xyz
    return found


def _keys(pulses: Array) -> list[tuple[int, int]]:
    """The second of the week and its fraction, which both kinds of GPS time share, and the return."""
    seconds, fractions = np.divmod(pulses["time"], 1)
    of_week = (seconds + _ADJUSTMENT * is_dated(pulses["time"])) % WEEK
    ticks = of_week.astype(int) * 10**6 + np.rint(fractions * 1e6).astype(int)
    return list(zip(ticks.tolist(), pulses["order"].astype(int).tolist(), strict=True))


def _in_metres(file: FileScan) -> Floats:
    return np.column_stack([file.sample.pulses[axis] for axis in "xyz"]) * metres_per_unit(file)


def _on_one_grid(first: FileScan, second: FileScan) -> bool:
    one, other = first.crs.horizontal_wkt, second.crs.horizontal_wkt
    return one == other or bool(one and other and same_projection(one, other))
