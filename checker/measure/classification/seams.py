"""Steps in the classes, or in the ground's height, where two tiles meet.

Four strips run along a seam, two on each side. The outer pairs show how much the classes change by
themselves from one strip to the next. Heights are fitted, station by station, with a plane that has a step.
"""

from dataclasses import dataclass, field, replace

import numpy as np
import shapely

from ....specs.wording import show
from ..core.arrays import Floats, Ints, member, run_starts
from ..core.blocks import Analysis, Block
from ..core.memoising import once
from ..core.regions import Region
from ..core.store import PER_METRE, units
from ..core.survey import Survey
from ..coverage.tested_area import project_area
from ..screens.defects import Suspect
from ..screens.steps import step_along
from .nearby import Nearby

STRIP, STATION = 2.0, 4.0
WIDEST_GAP, SHORTEST_SEAM = 3.0, 20.0
SHARE_STEP = 0.15
MIN_POINTS, MIN_ON_SIDE = 100, 3
GROUND_SHARE = 0.25
"""Of the stations. With fewer that have ground enough, the lowest points serve."""
STANDARD_ERRORS = 4


@dataclass(frozen=True)
class Seam:
    """The edge along which two tiles meet."""

    files: tuple[str, str]
    """The western or southern one first."""
    axis: int
    """0 where x is constant along it, and 1 where y is."""
    at: float
    span: tuple[float, float]

    @property
    def line(self) -> shapely.LineString:
        return shapely.LineString([(end, self.at) if self.axis else (self.at, end) for end in self.span])


@dataclass
class Strips:
    """The classes and height steps in the strips on both sides of a seam."""

    classes: dict[int, Ints] = field(default_factory=dict)
    """The points of each class, by strip."""
    steps: list[tuple[float, float]] = field(default_factory=list)
    """Where each station lies along the seam, and how much higher the second file's ground is there."""


@dataclass(frozen=True)
class Seams(Analysis[dict[Seam, Strips]]):
    """Examines the strips along each seam."""

    seams: Nearby[Seam]
    ground: tuple[int, ...]
    """Where these classes are scarce, the lowest points stand for the ground."""
    region: Region | None

    @property
    def halo(self) -> float:
        return 2 * STRIP

    def empty(self) -> dict[Seam, Strips]:
        return {}

    def measure(self, block: Block) -> dict[Seam, Strips]:
        bounds = block.bounds()
        own = (s for s in self.seams.touching(bounds) if bounds[s.axis] <= s.at < bounds[s.axis + 2])
        return {seam: self._strips(block, seam) for seam in own}

    def _strips(self, block: Block, seam: Seam) -> Strips:
        across, along = "yx" if seam.axis else "xy"
        edge = units(seam.at - 2 * STRIP) - block.origin[seam.axis]
        start, end = np.clip([units(end) - block.origin[1 - seam.axis] for end in seam.span], 0, block.size)
        points = block.points
        points = points.take((points[across] >= edge) & (points[across] < edge + units(4 * STRIP)))
        points = points.take((points[along] >= start) & (points[along] < end) & ~points.withheld)
        points = block.inside(points, self.region) if self.region else points
        strip, codes = (points[across] - edge) // units(STRIP), points["classification"]
        classes = {code: np.bincount(strip[codes == code], minlength=4) for code in np.unique(codes).tolist()}

        off, on = (points[across] - edge) / PER_METRE - 2 * STRIP, points[along] / PER_METRE
        ground = member(codes, self.ground)
        stations, steps = _steps(off[ground], on[ground], points.z[ground])
        if len(stations) < GROUND_SHARE * len(np.unique(on // STATION)):
            lowest = _lowest(off, on, points.z)
            stations, steps = _steps(off[lowest], on[lowest], points.z[lowest])
        positions = block.origin[1 - seam.axis] / PER_METRE + (stations + 0.5) * STATION
        return Strips(classes, list(zip(positions.tolist(), steps.tolist(), strict=True)))


def _lowest(off: Floats, on: Floats, z: Floats) -> Ints:
    """One point in each square of a strip's width."""
    squares = on // STRIP * 4 + off // STRIP
    order = np.lexsort((on, off, z, squares))
    return order[run_starts(squares[order])]


def _steps(off: Floats, on: Floats, z: Floats) -> tuple[Ints, Floats]:
    """The stations with ground on both sides, and the step at each. `off` is the distance from the seam."""
    stations, station = np.unique(on // STATION, return_inverse=True)
    terms = np.column_stack([off >= 0, np.ones(len(z)), off, on % STATION, z - z[:1]])
    sums = np.zeros((len(stations), 4, 5))
    for row, column in np.ndindex(4, 5):
        sums[:, row, column] = np.bincount(station, terms[:, row] * terms[:, column], len(stations))
    beyond, both = sums[:, 0, 0], sums[:, 1, 1]
    usable = (np.minimum(beyond, both - beyond) >= MIN_ON_SIDE) & (np.linalg.det(sums[:, :, :4]) > 1)
    return stations[usable], np.linalg.solve(sums[usable, :, :4], sums[usable, :, 4:])[:, 0, 0]


def seams_analysis(survey: Survey, classes: tuple[int, ...]) -> Seams:
    region = None if survey.aoi is None else project_area(survey, 0)
    return Seams(seams_of(survey), tuple(code for code in classes if survey.count_in_class(code)), region)


@once
def seams_of(survey: Survey) -> Nearby[Seam]:
    """Find where the bounds of two files abut. Files that overlap have no seam."""
    boxes = survey.extents.geometries
    bounds, seams = shapely.bounds(boxes).tolist(), []
    for a, b in sorted(survey.extents.query(boxes, "dwithin", distance=WIDEST_GAP).T.tolist()):
        for axis in (0, 1):
            near, far = bounds[a][axis + 2], bounds[b][axis]
            span = (
                max(bounds[a][1 - axis], bounds[b][1 - axis]),
                min(bounds[a][3 - axis], bounds[b][3 - axis]),
            )
            if a != b and abs(far - near) <= WIDEST_GAP and span[1] - span[0] >= SHORTEST_SEAM:
                files = survey.placed[a].name, survey.placed[b].name
                seams.append(Seam(files, axis, round((near + far) / 2, 4), span))
    return Nearby(seams, [seam.line for seam in seams])


def _class_step(seam: Seam, strips: Strips) -> str | None:
    totals = sum(strips.classes.values(), np.zeros(4, int))
    if totals[1:3].min() < MIN_POINTS:
        return None
    found = []
    for code, counts in strips.classes.items():
        shares = counts / np.maximum(totals, 1)
        before, step, after = np.abs(np.diff(shares))
        chance = STANDARD_ERRORS * np.sqrt((shares * (1 - shares) / np.maximum(totals, 1))[1:3].sum())
        if step > max(SHARE_STEP, chance, 2 * before, 2 * after):
            found.append((-round(step, 6), -code, shares[1], shares[2]))
    if not found:
        return None
    _, code, first, second = min(found)
    return (
        f"Class {-code} has {first:.0%} of the points in {seam.files[0]} and {second:.0%} in {seam.files[1]}."
    )


def class_steps(found: dict[Seam, Strips]) -> list[Suspect]:
    """Return the seams across which a class's share changes abruptly."""
    notes = {seam: _class_step(seam, strips) for seam, strips in found.items()}
    return [Suspect("Step in classes", seam.line, note) for seam, note in notes.items() if note]


def height_steps(found: dict[Seam, Strips], smallest: float) -> list[Suspect]:
    """Return the seams across which the ground steps by at least `smallest`."""
    defects = []
    for seam, strips in found.items():
        positions, steps = np.reshape(strips.steps, (-1, 2)).T
        if step := step_along(positions, steps, smallest):
            lower, higher = seam.files[:: 1 if step.height > 0 else -1]
            note = (
                f"The ground is {show(round(abs(step.height), 2), 'm')} higher in {higher} than in {lower}."
            )
            defects.append(Suspect("Step in the ground", replace(seam, span=step.span).line, note))
    return defects
