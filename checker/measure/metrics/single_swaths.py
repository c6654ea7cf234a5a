"""What each swath gives by itself: its density, and its part in a coverage flown several times."""

import math
from dataclasses import dataclass

import numpy as np

from ....specs.measurement import Figure, Measurement, Place
from ....specs.wording import sentences, show
from ..core.arrays import Mask
from ..core.blocks import Analysis, Block
from ..core.points import PointFilter
from ..core.regions import Region
from ..core.registry import metric
from ..core.store import units
from ..core.survey import Survey
from ..findings import largest_first, place_at, table
from ..ground.areas import tested_area, within_data
from ..swaths.footprints import Footprints, footprints, require_swaths
from .density import MAP_CELL, density_grid

Classes = tuple[int, ...]
CELL = 2.0
SMALLEST_PART = 1000.0
"""Square metres. A swath with less only clips a corner."""
NO_SWATHS = "No single swath could be measured, and all together may be denser than each."
BY_DESIGN = (
    "All swaths together reach it. If the ground was meant to be flown more than once, state how often."
)


@dataclass
class Counted:
    cells: int = 0
    points: int = 0


@dataclass(frozen=True)
class SwathCounts(Analysis[dict[int, Counted]]):
    points: PointFilter
    region: Region
    footprints: Footprints
    centre: float

    def empty(self) -> dict[int, Counted]:
        return {}

    def measure(self, block: Block) -> dict[int, Counted]:
        if block.clip(self.region).empty:
            return {}
        grid = block.grid(units(CELL))
        tested = grid.wholly_in(block.clip(self.region))
        points, cells = grid.locate(block.select(self.points, across_swaths=False))
        counts = {}
        for footprint in self.footprints.near(block.bounds()):
            central = tested & footprint.interior_cells(grid, self.centre)
            own = grid.count(cells[points.swath == footprint.index])
            counts[footprint.index] = Counted(int(central.sum()), int(own[central].sum()))
        return counts


@metric("density.by_swath")
def density(
    survey: Survey, returns: str, noise: Classes, buffer: float, centre: float, coverages: float | None
) -> Measurement:
    points, region = survey.points(returns, noise=noise), tested_area(survey, buffer)
    by_swath = _by_swath(survey, points, within_data(survey, region), centre) if survey.swaths.known else {}
    grid = density_grid(survey, points, region, MAP_CELL)
    prints = footprints(survey).by_swath if by_swath else {}
    rows = [(prints[i].swath.name, area, count, count / area) for i, (area, count) in by_swath.items()]
    places = [
        place_at(prints[index].shape, f"Swath {name}", own * (coverages or 1))
        for index, (name, _, _, own) in zip(by_swath, rows, strict=True)
    ]
    # Dense swaths do not make up for ground that none covers.
    places = largest_first(
        [*places, place_at(region.geometry, "All swaths together", grid.mean)], reverse=True
    )
    method = f"{grid.method}, in each swath's central {show(centre, '%')}"
    columns = ("Swath", ("Area", "m2"), ("Points", "count"), ("Density", "points/m2"))
    times = f", times {coverages:g} coverages" if coverages and coverages != 1 else ""
    return Measurement(
        value=places[0].value,
        note=sentences(f"{method}; the thinnest{times}." if rows else f"{grid.method}.", survey.swaths.note),
        doubts_pass="" if rows else NO_SWATHS,
        doubts_fail="" if coverages else BY_DESIGN,
        sure_value=grid.mean,
        places=places,
        figures=[Figure(name="all swaths together", value=grid.mean, unit="points/m2")],
        evidence=[grid.evidence, *([table("Density by swath", method, columns, rows)] if rows else [])],
    )


def _by_swath(
    survey: Survey, points: PointFilter, region: Region, centre: float
) -> dict[int, tuple[float, int]]:
    found = survey.result(SwathCounts(points, region, footprints(survey), centre))
    parts = {index: (each.cells * CELL**2, each.points) for index, each in sorted(found.items())}
    return {index: part for index, part in parts.items() if part[0] >= SMALLEST_PART}


@metric("density.spacing_by_swath")
def spacing(
    survey: Survey, returns: str, noise: Classes, buffer: float, centre: float, coverages: float | None
) -> Measurement:
    found = density(survey, returns, noise, buffer, centre, coverages)
    if not (found.value and found.sure_value):
        return Measurement.missing(f"{found.places[0].name}: no such points to space. Supply some.")
    places = [place.model_copy(update={"value": float(place.value or 0) ** -0.5}) for place in found.places]
    return found.model_copy(
        update={"value": places[0].value, "sure_value": found.sure_value**-0.5, "places": places}
    )


@dataclass(frozen=True)
class ShortOfSwaths(Analysis[list[tuple[float, float, float]]]):
    """For each block that has such ground: its area, and a spot on it."""

    points: PointFilter
    region: Region
    side: float
    coverages: float

    @property
    def halo(self) -> float:
        return 2 * self.side

    def empty(self) -> list[tuple[float, float, float]]:
        return []

    def measure(self, block: Block) -> list[tuple[float, float, float]]:
        if block.clip(self.region).empty:
            return []
        # Squares of two by two cells, at every cell, find any gap half as wide again as the limit.
        grid = block.grid(math.ceil(units(self.side) / 2), margin=1)
        swaths = np.zeros((grid.shape[0] - 1, grid.shape[1] - 1), int)
        for _, points in block.select(self.points, across_swaths=False).by_swath():
            swaths += _windows(grid.occupied(grid.locate(points)[1])).any(axis=0)
        short = (swaths < self.coverages) & _windows(grid.wholly_in(block.clip(self.region))).all(axis=0)
        rows, columns = np.nonzero(_windows(short).any(axis=0))
        if not len(rows):
            return []
        x, y = grid.position(rows + 1.5, columns + 1.5)
        return [(len(rows) * grid.side**2, float(x[len(x) // 2]), float(y[len(y) // 2]))]


def _windows(cells: Mask) -> Mask:
    return np.array([cells[:-1, :-1], cells[:-1, 1:], cells[1:, :-1], cells[1:, 1:]])


@metric("voids.short_of_swaths")
def short_of_swaths(
    survey: Survey, returns: str, noise: Classes, buffer: float, area: float, coverages: float | None
) -> Measurement:
    require_swaths(survey)
    region, wanted = tested_area(survey, buffer), coverages or 1
    found = survey.result(ShortOfSwaths(survey.points(returns, noise=noise), region, math.sqrt(area), wanted))
    places = [Place(name="Block", value=size, x=round(x, 1), y=round(y, 1)) for size, x, y in found]
    if (far := region.geometry.difference(survey.layout.visited)).area > area:
        places.append(place_at(far, "No data", far.area))
    return Measurement(
        value=sum(float(place.value or 0) for place in places),
        note=f"Squares of {show(area, 'm2')} with fewer than {wanted:g} swaths, over {region.words}.",
        places=largest_first(places),
    )
