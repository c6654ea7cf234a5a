"""Steps in the classes, or in the ground's height, where two tiles meet.

Four strips run along a seam, two on each side. The outer pairs show how much the land itself changes
from one strip to the next.
"""

from dataclasses import dataclass, field

import numpy as np
import shapely

from ....specs.wording import show
from ..core.arrays import Floats, Ints, member
from ..core.blocks import Analysis, Block
from ..core.memory import once
from ..core.regions import Region
from ..core.store import units
from ..core.survey import Survey
from .nearby import Nearby

STRIP, STATION = 2.0, 4.0
WIDEST_GAP, SHORTEST_SEAM = 3.0, 20.0
SHARE_STEP = 0.15
HEIGHT_STEP = 0.15
FEWEST_POINTS, FEWEST_STATIONS = 100, 10
STANDARD_ERRORS = 4


@dataclass(frozen=True)
class Seam:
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
    classes: dict[int, Ints] = field(default_factory=dict)
    """The points of each class, by strip."""
    steps: Floats = field(default_factory=lambda: np.zeros(3))
    """The number, sum and sum of squares of the ground's steps at the stations."""


@dataclass(frozen=True)
class Seams(Analysis[dict[Seam, Strips]]):
    seams: Nearby[Seam]
    ground: tuple[int, ...]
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

        ground = member(codes, self.ground)
        boxes, size = (
            (points[along] // units(STATION) * 4 + strip)[ground],
            4 * (block.size // units(STATION)),
        )
        counts, sums = (
            np.bincount(boxes, weights, size).reshape(-1, 4) for weights in (None, points.z[ground])
        )
        heights = sums[full := counts.all(axis=1)] / counts[full]
        steps = heights @ np.array([0.5, -1.5, 1.5, -0.5])  # the middle rise, less the mean of the outer two
        return Strips(classes, np.array([len(steps), steps.sum(), steps @ steps], float))


@once
def seams_of(survey: Survey) -> Nearby[Seam]:
    """Where the bounds of two files abut. Files that overlap have no seam."""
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


def class_step(seam: Seam, strips: Strips) -> str | None:
    totals = sum(strips.classes.values(), np.zeros(4, int))
    if totals[1:3].min() < FEWEST_POINTS:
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


def height_step(seam: Seam, strips: Strips) -> str | None:
    count, total, squares = strips.steps.tolist()
    if count < FEWEST_STATIONS:
        return None
    mean = total / count
    chance = STANDARD_ERRORS * np.sqrt(max(0.0, squares / count - mean**2) / count)
    if abs(mean) <= max(HEIGHT_STEP, chance):
        return None
    lower, higher = seam.files[:: 1 if mean > 0 else -1]
    return f"The ground is {show(round(abs(mean), 2), 'm')} higher in {higher} than in {lower}."
