"""Spacing and density of every point, from its Delaunay edges and its Voronoi cell."""

from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from ....specs.measurement import Figure, Measurement, Place
from ....specs.wording import show
from ..core.arrays import Floats, Mask
from ..core.blocks import FARTHEST_LOOK, Analysis, Block
from ..core.evidence import largest_first
from ..core.histogram import Histogram
from ..core.points import PointFilter
from ..core.regions import Region
from ..core.registry import metric
from ..core.store import PER_METRE
from ..core.survey import Survey, missing
from ..core.totals import Worst
from ..screens.near_duplicates import unless_padded
from .data_outline import covered, measured_points
from .exclusions import DOUBTFUL_GROUND, SetAside, set_aside
from .tested_area import project_area, tested_and_surveyed
from .triangulation import Neighbourhoods, neighbourhoods

Classes = tuple[int, ...]


@dataclass
class Spacings:
    spacing: Histogram = field(default_factory=Histogram)
    density: Histogram = field(default_factory=Histogram)
    sure_spacing: Histogram = field(default_factory=Histogram)
    sure_density: Histogram = field(default_factory=Histogram)
    """Both without the points on or beside ground that is under review."""
    widest: Worst = field(default_factory=Worst)
    """The spacing that nineteen in twenty of a block's points reach, with its x and y."""
    thinnest: Worst = field(default_factory=Worst)
    """The same of the Voronoi area."""


@dataclass(frozen=True)
class PointSpacing(Analysis[Spacings]):
    points: PointFilter
    region: Region
    land: Region
    """The data's outline less water. A point whose cell spills over it lies on an edge, and is left out."""
    reach: float
    aside: SetAside

    @property
    def halo(self) -> float:
        return max(self.reach, self.aside.halo)

    def empty(self) -> Spacings:
        return Spacings()

    def measure(self, block: Block) -> Spacings:
        if block.clip(self.region).empty:
            return Spacings()
        points = block.select(self.points)
        points = points.take(block.near(points, self.reach))
        if len(points) < 3 or not len(block.inside(block.own(points), self.region)):
            return Spacings()
        found = neighbourhoods(points.ix, points.iy, partial(self._on_land, block))
        x, y = (found.ix + block.origin[0]) / PER_METRE, (found.iy + block.origin[1]) / PER_METRE
        judged = (np.minimum(found.ix, found.iy) >= 0) & (np.maximum(found.ix, found.iy) < block.size)
        acceptable, doubtful = self.aside.beside(block, x, y)
        judged &= block.clip(self.region).contains(x, y) & ~found.spills & ~acceptable
        if not judged.any():
            return Spacings()
        spacing, density = _histograms(found, judged)
        west, south, east, north = block.bounds()
        middle = (west + east) / 2, (south + north) / 2
        widest, thinnest = (spacing.percentile(95), *middle), (1 / density.percentile(5), *middle)
        all_sure = not (judged & doubtful).any()
        surely = (spacing, density) if all_sure else _histograms(found, judged & ~doubtful)
        return Spacings(spacing, density, *surely, Worst([widest]), Worst([thinnest]))

    def _on_land(self, block: Block, x: Floats, y: Floats) -> Mask:
        """For spots in metres from the block's corner, however far away."""
        west, south, east, _ = block.bounds()
        side = east - west
        far = np.flatnonzero(~((np.minimum(x, y) > -self.reach) & (np.maximum(x, y) < side + self.reach)))
        farthest = -FARTHEST_LOOK / 2, side + FARTHEST_LOOK / 2
        far_x, far_y = x[far].clip(*farthest) + west, y[far].clip(*farthest) + south
        if block.clip(self.land).whole:
            inside = np.ones(len(x), bool)
        else:
            inside = block.clip(self.land).contains(x + west, y + south)
        inside[far] = self.land.contains(far_x, far_y)
        return inside


def _histograms(found: Neighbourhoods, chosen: Mask) -> tuple[Histogram, Histogram]:
    """Of the spacing and of the density."""
    return Histogram.of(found.spacing[chosen]), Histogram.of(1 / found.area[chosen])


def _spacings(
    survey: Survey,
    returns: str,
    classes: Classes,
    noise: Classes,
    buffer: float,
    void_area: float | None,
    accepts: tuple[str, ...],
) -> tuple[Spacings, str]:
    points = measured_points(survey, returns, classes, noise)
    counts = [sum(map(survey.count_in_class, classes or range(256)))]
    counts += [sum(int(file.tally.returns[1].sum()) for file in survey.placed)] * (returns != "all")
    # Ten spacings of halo hold every neighbour of a point, unless it lies on a void.
    reach = min(100.0, max(4.0, round(10 * np.sqrt(covered(survey).area / max(1, min(counts))))))
    region, land = tested_and_surveyed(survey, buffer)
    aside = set_aside(survey, noise, buffer, void_area, accepts)
    found = survey.result(PointSpacing(points, region, land, reach, aside))
    if not found.widest.rows:
        raise missing(f"Too few {points} lie away from the data's edge. Supply the whole delivery.")
    return (
        found,
        f"{str(points).capitalize()} over {region.words}, without those on an edge or a void.",
    )


def _judged(
    histogram: Histogram, sure: Histogram, percentile: float, unit: str, note: str, places: list[Place]
) -> Measurement:
    figures = [
        Figure(name=f"percentile {show(rank)}", value=histogram.percentile(rank), unit=unit)
        for rank in sorted({percentile, 50, 100 - percentile})
    ]
    figures.append(Figure(name="points", value=histogram.count, unit="count"))
    return Measurement(
        value=histogram.percentile(percentile),
        doubts_fail=DOUBTFUL_GROUND if sure.count < histogram.count else "",
        sure_value=sure.percentile(percentile) if sure.count else None,
        note=note,
        places=places,
        figures=figures,
    )


@metric("spacing.delaunay")
def delaunay(survey: Survey, percentile: float, **arguments: Any) -> Measurement:
    found, note = _spacings(survey, **arguments)
    places = largest_first(Place(name="Block", value=value, x=x, y=y) for value, x, y in found.widest.rows)
    judged = _judged(found.spacing, found.sure_spacing, percentile, "m", note, places)
    return unless_padded(survey, project_area(survey, arguments["buffer"]), judged)


@metric("spacing.voronoi_density")
def voronoi_density(survey: Survey, percentile: float, **arguments: Any) -> Measurement:
    found, note = _spacings(survey, **arguments)
    places = (Place(name="Block", value=1 / area, x=x, y=y) for area, x, y in found.thinnest.rows)
    judged = _judged(
        found.density, found.sure_density, percentile, "points/m2", note, largest_first(places, reverse=True)
    )
    return unless_padded(survey, project_area(survey, arguments["buffer"]), judged)
