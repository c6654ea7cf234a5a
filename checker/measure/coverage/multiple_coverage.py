"""Ground that fewer swaths saw than the design calls for."""

import math
from dataclasses import dataclass

import numpy as np

from ....specs.measurement import Measurement, Place
from ....specs.wording import show
from ..core.arrays import Mask
from ..core.blocks import Analysis, Block
from ..core.evidence import largest_first, place_at
from ..core.regions import Region
from ..core.registry import metric
from ..core.store import units
from ..core.survey import Survey
from ..swaths.footprints import Footprints, footprints, require_swaths
from .exclusions import DOUBTFUL_GROUND, SetAside, doubtful_water, void_cells_of
from .tested_area import tested_area
from .void_causes import accepted
from .void_search import VoidSearch, void_search, voids_of_swath

Shortfall = tuple[float, float, float, float]
"""The area in one block, the part of it that is not under review, and a spot on it."""


@dataclass(frozen=True)
class ShortOfSwaths(Analysis[list[Shortfall]]):
    search: VoidSearch
    region: Region
    footprints: Footprints
    side: float
    coverages: float
    aside: SetAside

    @property
    def halo(self) -> float:
        return self.search.halo

    def empty(self) -> list[Shortfall]:
        return []

    def measure(self, block: Block) -> list[Shortfall]:
        if block.clip(self.region).empty:
            return []
        # Squares of two by two cells, at every cell, find any gap half as wide again as the limit.
        grid = block.grid(math.ceil(units(self.side) / 2), margin=1)
        swaths = np.zeros((2, grid.shape[0] - 1, grid.shape[1] - 1), int)
        for index, points in block.by_swath(self.search.points).items():
            held = np.array([grid.holds(points)] * 2)
            # A swath is not missed where it could see nothing, as behind a building.
            if footprint := self.footprints.by_swath.get(index):
                layers = voids_of_swath(block, self.search, footprint, 100, explain=True)
                if voids := void_cells_of(layers, self.aside.accepts):
                    held |= np.logical_or.accumulate(voids.at(*grid.centres()))
            swaths += [_windows(each).any(axis=0) for each in held]
        aside = np.logical_or.accumulate(self.aside.at(block, *grid.centres()))
        tested = grid.wholly_in(block.clip(self.region))
        short, surely_short = (
            _windows((count < self.coverages) & _windows(tested & ~left_out).all(axis=0)).any(axis=0)
            for count, left_out in zip(swaths, aside, strict=True)
        )
        rows, columns = np.nonzero(short)
        if not len(rows):
            return []
        x, y = grid.position(rows[len(rows) // 2] + 1.5, columns[len(rows) // 2] + 1.5)
        return [(len(rows) * grid.side**2, int(surely_short.sum()) * grid.side**2, float(x), float(y))]


def _windows(cells: Mask) -> Mask:
    return np.array([cells[:-1, :-1], cells[:-1, 1:], cells[1:, :-1], cells[1:, 1:]])


@metric("voids.short_of_swaths")
def short_of_swaths(
    survey: Survey,
    returns: str,
    noise: tuple[int, ...],
    buffer: float,
    area: float,
    coverages: float | None,
    accepts: tuple[str, ...],
) -> Measurement:
    require_swaths(survey)
    search, region = void_search(survey, returns, noise, buffer, area), tested_area(survey, buffer)
    aside, wanted = SetAside(search, int(accepted(accepts)), doubtful_water(survey)), coverages or 1
    found = survey.result(ShortOfSwaths(search, region, footprints(survey), math.sqrt(area), wanted, aside))
    places = [Place(name="Block", value=size, x=round(x, 1), y=round(y, 1)) for size, _, x, y in found]
    doubtful = sum(size - sure for size, sure, _, _ in found)
    if (far := region.geometry.difference(survey.block_index.visited)).area > area:
        places.append(place_at(far, "No data", far.area))
        doubtful += aside.far_water(survey, region)
    total = sum(float(place.value or 0) for place in places)
    return Measurement(
        value=total,
        note=f"Squares of {show(area, 'm2')} with fewer than {wanted:g} swaths, over {region.words}.",
        doubts_fail=DOUBTFUL_GROUND if doubtful else "",
        sure_value=round(total - doubtful, 3),
        places=largest_first(places),
    )
