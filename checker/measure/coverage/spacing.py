"""Spacing and density of every point, from its Delaunay edges and its Voronoi cell."""

from dataclasses import dataclass, field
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
from ..core.survey import Survey, missing
from ..core.totals import Worst
from ..screens.copies import unless_padded
from .data_outline import covered, measured_points
from .exclusions import DOUBTFUL_GROUND, SetAside, set_aside
from .tested_area import project_area, tested_and_surveyed
from .triangulation import neighbourhoods, walking_order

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
        if not len(points := points.take(block.near(points, self.reach))):
            return Spacings()
        points = points.take(walking_order(points.ix, points.iy))
        judged = block.near(points) & block.clip(self.region).contains(points.x, points.y)
        if len(points) < 3 or not judged.any():
            return Spacings()
        west, south, east, north = block.bounds()

        far = -FARTHEST_LOOK / 2, east - west + FARTHEST_LOOK / 2

        def on_land(x: Floats, y: Floats) -> Mask:
            near = (np.minimum(x, y) > -self.reach) & (np.maximum(x, y) < east - west + self.reach)
            inside = block.clip(self.land).contains(np.where(near, x, 0) + west, np.where(near, y, 0) + south)
            inside[~near] = self.land.contains(x[~near].clip(*far) + west, y[~near].clip(*far) + south)
            return inside

        found = neighbourhoods(points.ix, points.iy, on_land)
        acceptable, doubtful = self.aside.beside(block, points.x, points.y)
        judged &= ~found.spills & ~acceptable
        if not judged.any():
            return Spacings()
        spacing, density = Histogram.of(found.spacing[judged]), Histogram.of(1 / found.area[judged])
        middle = (west + east) / 2, (south + north) / 2
        widest, thinnest = (spacing.percentile(95), *middle), (1 / density.percentile(5), *middle)
        sure = judged & ~doubtful
        surely = Histogram.of(found.spacing[sure]), Histogram.of(1 / found.area[sure])
        return Spacings(spacing, density, *surely, Worst([widest]), Worst([thinnest]))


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
