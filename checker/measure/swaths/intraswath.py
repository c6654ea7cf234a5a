"""The precision of single swaths on hard, flat patches."""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from ....specs.evidence import EvidenceTable
from ....specs.measurement import Measurement, Place
from ....specs.wording import counted, sentences, show
from ..core.arrays import Floats
from ..core.evidence import in_metres, largest_first, place_at, spot, table, worst_of
from ..core.points import PointFilter
from ..core.registry import metric
from ..core.survey import Survey
from ..coverage.tested_area import tested_area
from .footprints import Footprint, footprints, require_swaths
from .noise import noise_floors, noise_map, rough_stretches
from .patches import PATCHES_IN_SWATH, chosen_patches
from .precision import HardPatch

Classes = tuple[int, ...]
NO_PATCHES = "No hard, flat surface was found. Supply such areas with --test-areas."
ROUGH_GROUND = "The patches that miss were found automatically and may be rough ground. Look at them."
OVERCORRECTED = (
    "The allowance for slope exceeds the range in some cells. Settle it with more level test areas."
)
SMALL_SWATH = 5000.0
"""Square metres. A swath with less inside the tested area only clips it, and need not hold three patches."""


@dataclass(frozen=True)
class _Test:
    survey: Survey
    points: PointFilter
    buffer: float
    patches: list[HardPatch]

    @classmethod
    def of(
        cls, survey: Survey, noise: Classes, buffer: float, area: float, slope: float, cell: float | None
    ) -> "_Test":
        require_swaths(survey)
        points = survey.points("all", noise=noise)
        return cls(survey, points, buffer, chosen_patches(survey, points, buffer, area, slope, cell))

    def judged(
        self, statistic: Callable[[HardPatch], float | None], range_over: float, rows: EvidenceTable
    ) -> Measurement:
        """The statistic is a range over `range_over` square metres, or with 0 a standard deviation."""
        survey = self.survey
        values = [(patch, value) for patch in self.patches if (value := statistic(patch)) is not None]
        rough, shown = largest_first(self._rough(range_over)), noise_map(survey, self.points)
        if not values:
            return Measurement(status="missing", note=NO_PATCHES, suspects=rough, evidence=[shown])
        given = [value for patch, value in values if patch.zone is None]
        return worst_of(
            (place_at(patch.shape, f"Swath {self.name(patch.swath)}", value) for patch, value in values),
            note=sentences(
                f"The worst of {counted(len(values), 'patch', 'patches')}, {len(given)} of them the user's.",
                survey.swaths.note,
            ),
            suspects=[
                *rough,
                *self._short_of_patches(Counter(patch.swath for patch, _ in values), range_over),
            ],
            doubts_fail=ROUGH_GROUND if len(given) < len(values) else "",
            sure_value=max(given, default=None),
            evidence=[rows, shown],
        )

    def name(self, swath: int) -> str:
        return self.survey.swaths.all[swath].name

    def _rough(self, range_over: float) -> Iterator[Place]:
        region, prints = tested_area(self.survey, self.buffer), footprints(self.survey).by_swath
        for each in rough_stretches(self.survey, self.points):
            if each.swath in prints and region.contains(np.array(each.x), np.array(each.y)):
                excess = math.sqrt(each.noise**2 - each.beside**2)
                noise = f"Noise of {each.noise:.3f} m"
                beside = "its neighbour has" if each.by_neighbour else "elsewhere it has"
                yield Place(
                    name=f"Swath {self.name(each.swath)}",
                    value=_as_statistic(excess, prints[each.swath], range_over),
                    x=round(each.x, 1),
                    y=round(each.y, 1),
                    note=f"{noise} along {show(each.length, 'm')}; {beside} {each.beside:.3f} m.",
                )

    def _short_of_patches(self, counts: Counter[int], range_over: float) -> Iterator[Place]:
        """Open ground of any kind is at least as rough as the sensor, so it may still clear such a swath."""
        region, floors = tested_area(self.survey, self.buffer), noise_floors(self.survey, self.points)
        for footprint in footprints(self.survey).all:
            count, floor = counts[footprint.index], floors[footprint.index]
            if count >= PATCHES_IN_SWATH or footprint.sliver or (count and math.isinf(floor)):
                continue
            if (inside := footprint.shape.intersection(region.geometry)).area > SMALL_SWATH:
                value = _as_statistic(floor, footprint, range_over) if math.isfinite(floor) else None
                other = "no open ground" if value is None else f"noise of {floor:.3f} m on other open ground"
                note = f"It has {count} of three hard, flat patches, and {other}."
                yield place_at(inside, f"Swath {footprint.swath.name}", value, note)

    def _chosen(self, patch: HardPatch) -> tuple[str, str]:
        return self.name(patch.swath), "automatically" if patch.zone else "by the user"

    def patch_table(self, cell: float | None) -> EvidenceTable:
        lengths = ("Standard deviation", "Range", "RMS of cell ranges", "Easting", "Northing")
        columns = ("Swath", "Chosen", ("Points", "count"), ("Slope", "deg"), *in_metres(*lengths))
        rows = [
            (
                *self._chosen(p),
                p.count,
                p.slope,
                p.deviation,
                p.range,
                _rms(p.cell_ranges) if cell else None,
                *spot(p.shape),
            )
            for p in self.patches
        ]
        method = "single returns less their plane" + (f", in cells of {cell:g} m" if cell else "")
        return table("Test patches", method, columns, rows, [patch.shape for patch in self.patches])

    def corrected_table(self, cell: float) -> EvidenceTable:
        found = [(patch, patch.corrected_ranges) for patch in self.patches if len(patch.corrected_ranges)]
        rows = [
            (
                *self._chosen(p),
                len(cells),
                p.slope,
                float(cells.min()),
                float(cells.max()),
                _rms(cells),
                *spot(p.shape),
            )
            for p, cells in found
        ]
        lengths = in_metres("Least", "Greatest", "RMSD", "Easting", "Northing")
        columns = ("Swath", "Chosen", ("Cells", "count"), ("Slope", "deg"), *lengths)
        method = f"range of single returns in cells of {cell:g} m, less slope times diagonal"
        return table("Slope-corrected ranges", method, columns, rows, [patch.shape for patch, _ in found])


def _rms(values: Floats) -> float | None:
    return float(np.sqrt(np.mean(values**2))) if len(values) else None


def _as_statistic(deviation: float, swath: Footprint, range_over: float) -> float:
    """The expected range of so many normal values is Blom's."""
    count = max(swath.density * range_over, 2)
    return deviation * (2 * NormalDist().inv_cdf((count - 0.375) / (count + 0.25)) if range_over else 1)


@metric("intraswath.cell_range")
def cell_range(
    survey: Survey, noise: Classes, buffer: float, patch: float, slope: float, cell: float
) -> Measurement:
    test = _Test.of(survey, noise, buffer, patch, slope, cell)
    return test.judged(lambda each: _rms(each.cell_ranges), cell**2, test.patch_table(cell))


@metric("intraswath.range")
def patch_range(survey: Survey, noise: Classes, buffer: float, patch: float, slope: float) -> Measurement:
    test = _Test.of(survey, noise, buffer, patch, slope, None)
    return test.judged(lambda each: each.range, patch, test.patch_table(None))


@metric("intraswath.deviation")
def deviation(survey: Survey, noise: Classes, buffer: float, patch: float, slope: float) -> Measurement:
    test = _Test.of(survey, noise, buffer, patch, slope, None)
    return test.judged(lambda each: each.deviation, 0, test.patch_table(None))


@metric("intraswath.corrected_range")
def corrected_range(
    survey: Survey, noise: Classes, buffer: float, patch: float, slope: float, cell: float
) -> Measurement:
    test = _Test.of(survey, noise, buffer, patch, slope, cell)
    found = test.judged(lambda each: _rms(each.corrected_ranges), cell**2, test.corrected_table(cell))
    # On a slope the allowance is larger than the range, and a flawless swath scores above zero.
    sure = [_rms(np.maximum(each.corrected_ranges, 0)) or 0 for each in test.patches if each.zone is None]
    return found.model_copy(
        update={"doubts_fail": found.doubts_fail or OVERCORRECTED, "sure_value": max(sure, default=None)}
    )
