"""Spacing along and across the track of each swath.

Pulses that follow each other in time lie on one scan line, which gives the spacing across the track.
The spacing along it is what then makes up the swath's density. Each channel draws its own pattern.
"""

from dataclasses import dataclass

import numpy as np

from ....specs.measurement import Figure, Measurement, Place
from ....specs.wording import listed
from ..core.arrays import Floats, Ints, run_starts
from ..core.blocks import Analysis, Block, Grid
from ..core.evidence import table, worst_of
from ..core.points import PointFilter, Points
from ..core.regions import Region
from ..core.registry import metric
from ..core.store import PER_METRE, units
from ..core.survey import Survey
from ..core.swath import Swath
from ..coverage.data_outline import mean_spacing
from ..coverage.tested_area import tested_area, within_data
from .footprints import Footprints, footprints, require_swaths

CENTRE = 90
MIN_STEPS = 500
SAME_SURFACE = 1.0
"""Metres of height. A slanting beam puts a treetop and the ground beside it far apart."""

INTERLEAVED = "The sensor has several channels. One's scan lines may fill the spaces between another's."
UNTRACED = (
    "The GPS times do not trace straight scan lines: they are rounded, the points are thinned, or the scan "
    "is circular. Supply unthinned points with their full times, or waive the rule for such a scanner."
)
Channel = tuple[int, int]
"""The swath, and a number made of the source ID and the scanner channel."""


@dataclass
class Steps:
    pulses: int = 0
    area: float = 0.0
    count: int = 0
    across: float = 0.0
    along: float = 0.0
    tied: int = 0
    """Pulses with the time of the one before."""
    seen_twice: int = 0
    """Pulses in cells that the scanner came back to."""


@dataclass(frozen=True)
class ScanSteps(Analysis[dict[Channel, Steps]]):
    points: PointFilter
    region: Region
    footprints: Footprints
    cell: float

    def empty(self) -> dict[Channel, Steps]:
        return {}

    def measure(self, block: Block) -> dict[Channel, Steps]:
        grid = block.grid(units(self.cell))
        tested = grid.wholly_in(block.clip(self.region))
        found: dict[Channel, Steps] = {}
        if not tested.any():
            return found
        for index, points in block.by_swath(self.points).items():
            if footprint := self.footprints.by_swath.get(index):
                inner = tested & footprint.interior_cells(grid, CENTRE)
                points, cells = grid.locate(block.own(points), inner)
                channels = points["source_id"].astype(np.int32) << 2 | points.channel
                for channel in np.unique(channels[run_starts(channels)]).tolist():
                    mine = channels == channel
                    found[index, channel] = _tally(points.take(mine), cells[mine], grid, footprint.swath)
        return found


def _tally(points: Points, cells: Ints, grid: Grid, swath: Swath) -> Steps:
    from . import kernels

    counts, time = np.bincount(cells, minlength=grid.size), points["time"]
    first, last = kernels.cell_extremes(cells, grid.size, time)
    crossing = 0.2 + 4 * grid.side / max(swath.speed, 1)
    seen_twice = counts[last - first > crossing].sum()
    order = np.argsort(time, kind="stable")
    pauses = np.diff(time[order])
    along, across = _steps(points.take(order), pauses, swath)
    return Steps(
        pulses=len(points),
        area=np.count_nonzero(counts) * grid.side**2,
        count=len(across),
        across=float(across.sum()),
        along=float(along.sum()),
        tied=int(np.count_nonzero(pauses == 0)),
        seen_twice=int(seen_twice),
    )


def _typical(values: Floats) -> float:
    """The median of a thousand or so, which is near enough for telling a step from a jump."""
    return float(np.median(values[:: len(values) // 2000 * 2 + 1]))


def _steps(points: Points, pause: Floats, swath: Swath) -> tuple[Floats, Floats]:
    along, across = map(np.abs, swath.track(np.diff(points.ix) / PER_METRE, np.diff(points.iy) / PER_METRE))
    usable = (pause > 0) & (np.abs(np.diff(points["z"])) < units(SAME_SURFACE))
    if usable.any():
        usable &= pause < 1.5 * _typical(pause[usable])
        usable &= across <= 4 * _typical(across[usable])
    return along[usable], across[usable]


@metric("spacing.track_difference")
def track_difference(survey: Survey, noise: tuple[int, ...], buffer: float) -> Measurement:
    require_swaths(survey)
    cell = 5 if mean_spacing(survey) < 1 else 20
    region = within_data(survey, tested_area(survey, buffer))
    found = survey.result(ScanSteps(survey.points("first", noise=noise), region, footprints(survey), cell))
    rows, unordered = [], []
    for (index, _), steps in sorted(found.items()):
        if footprints(survey).by_swath[index].sliver:
            continue
        name = survey.swaths.all[index].name
        if steps.count >= MIN_STEPS and _follows_scan_lines(steps):
            across = steps.across / steps.count
            along = steps.area / steps.pulses / across
            rows.append((name, along, across, 100 * (max(along, across) / min(along, across) - 1)))
        elif steps.pulses >= 20 * MIN_STEPS:
            unordered.append(name)
    if not rows:
        return Measurement.missing(UNTRACED)
    _, along, across, _ = max(rows, key=lambda row: row[3])
    columns = ("Swath", ("Along track", "m"), ("Across track", "m"), ("Difference", "%"))
    return worst_of(
        (
            Place(name=f"Swath {n}", value=d, note=f"{a:.2f} m along, {c:.2f} m across.")
            for n, a, c, d in rows
        ),
        note=f"First returns in the central {CENTRE} % of each swath.",
        doubts_pass=f"The times of swath {listed(dict.fromkeys(unordered))} do not trace its scan lines."
        if unordered
        else "",
        doubts_fail=INTERLEAVED if len(found) > len({index for index, _ in found}) else "",
        figures=[
            Figure(name="along track", value=along, unit="m"),
            Figure(name="across track", value=across, unit="m"),
        ],
        evidence=[table("Track spacing", "steps between successive pulses", columns, rows)],
    )


def _follows_scan_lines(steps: Steps) -> bool:
    if steps.tied > 0.1 * steps.pulses or steps.seen_twice > 0.25 * steps.pulses:
        return False
    nominal = np.sqrt(steps.area / steps.pulses)
    return bool(steps.along < 2 * steps.across and 0 < steps.across / steps.count < 5 * nominal)
