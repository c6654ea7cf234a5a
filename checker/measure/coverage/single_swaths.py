"""The density that each swath gives by itself."""

from dataclasses import dataclass
from typing import Any

from ....specs.evidence_ids import EvidenceId
from ....specs.measurement import Figure, Measurement
from ....specs.wording import sentences, show
from ..core.blocks import Analysis, Block
from ..core.evidence import largest_first, place_at, table
from ..core.points import PointFilter
from ..core.regions import Region
from ..core.registry import metric
from ..core.store import units
from ..core.survey import Survey
from ..screens.near_duplicates import unless_padded
from ..swaths.footprints import Footprints, footprints
from .data_outline import measured_points
from .density import MAP_CELL, CellCounts, density_grid
from .exclusions import DOUBTFUL_GROUND, REFILL_CELLS, SetAside, set_aside
from .tested_area import tested_area, within_data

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
    doubtful_cells: int = 0
    doubtful_points: int = 0
    """Both on ground under review, and among the others."""

    @property
    def area(self) -> float:
        return self.cells * CELL**2

    @property
    def sure_density(self) -> float:
        cells = self.cells - self.doubtful_cells
        return (self.points - self.doubtful_points) / (cells * CELL**2) if cells else float("inf")


@dataclass(frozen=True)
class SwathCounts(Analysis[dict[int, Counted]]):
    points: PointFilter
    region: Region
    footprints: Footprints
    centre: float
    aside: SetAside

    @property
    def halo(self) -> float:
        return max(self.aside.halo, REFILL_CELLS * CELL)

    def empty(self) -> dict[int, Counted]:
        return {}

    def measure(self, block: Block) -> dict[int, Counted]:
        if block.clip(self.region).empty:
            return {}
        grid = block.grid(units(CELL), REFILL_CELLS - 1)
        acceptable, doubtful = self.aside.at(block, *grid.centres())
        tested = grid.wholly_in(block.clip(self.region))
        counts, held_by_any = {}, block.held(grid, block.select(self.points))
        for footprint in self.footprints.near(block.bounds()):
            if not footprint.sliver:
                own = grid.tally(block.of_swath(self.points, footprint.index))
                central = tested & footprint.interior_cells(grid, self.centre)
                central &= ~acceptable & ~self.aside.refilled(central & (own == 0), held_by_any)
                judged = own[grid.owned][central[grid.owned]]
                unsure = own[grid.owned][(central & doubtful)[grid.owned]]
                counts[footprint.index] = Counted(
                    len(judged), int(judged.sum()), len(unsure), int(unsure.sum())
                )
        return counts


@metric("density.by_swath")
def density(
    survey: Survey,
    returns: str,
    noise: Classes,
    buffer: float,
    centre: float,
    coverages: float | None,
    void_area: float | None,
    accepts: tuple[str, ...],
) -> Measurement:
    points, region = measured_points(survey, returns, (), noise), tested_area(survey, buffer)
    aside, times = set_aside(survey, noise, buffer, void_area, accepts), coverages or 1
    by_swath = {}
    if survey.swaths.known:
        counts = SwathCounts(points, within_data(survey, region), footprints(survey), centre, aside)
        survey.prepare(counts, CellCounts(points, region, MAP_CELL, aside))
        by_swath = {
            n: each for n, each in sorted(survey.result(counts).items()) if each.area >= SMALLEST_PART
        }
    grid = density_grid(survey, points, buffer, MAP_CELL, aside)
    rows, places = [], []
    for index, own in by_swath.items():
        footprint = footprints(survey).by_swath[index]
        rows.append((footprint.swath.name, own.area, own.points, own.points / own.area))
        places.append(
            place_at(footprint.shape, f"Swath {footprint.swath.name}", times * own.points / own.area)
        )
    # Dense swaths do not make up for ground that none covers.
    places = largest_first(
        [*places, place_at(region.geometry, "All swaths together", grid.mean)], reverse=True
    )
    sure = grid.sure_mean
    if coverages and sure is not None:
        sure = min([sure, *(coverages * own.sure_density for own in by_swath.values())])
    doubtful = DOUBTFUL_GROUND if grid.sure_area < grid.area else ""
    method = f"{grid.method}, in each swath's central {show(centre, '%')}"
    columns = ("Swath", ("Area", "m2"), ("Points", "count"), ("Density", "points/m2"))
    thinnest = f"{method}; the thinnest" + (f", times {times:g} coverages." if times != 1 else ".")
    found = Measurement(
        value=places[0].value,
        note=sentences(thinnest if rows else f"{grid.method}.", survey.swaths.note),
        doubts_pass="" if rows else NO_SWATHS,
        doubts_fail=BY_DESIGN if not coverages and places[0].value != grid.mean else doubtful,
        sure_value=sure,
        places=places,
        figures=[Figure(name="all swaths together", value=grid.mean, unit="points/m2")],
        evidence=[
            grid.evidence,
            *(
                [table("Density by swath", method, columns, rows, id=EvidenceId.DENSITY_BY_SWATH)]
                if rows
                else []
            ),
        ],
    )
    return unless_padded(survey, region, found)


@metric("density.spacing_by_swath")
def spacing(survey: Survey, **arguments: Any) -> Measurement:
    found = density(survey, **arguments)
    if not found.value:
        return Measurement.missing(f"{found.places[0].name}: no such points to space. Supply some.")
    places = [place.model_copy(update={"value": float(place.value or 0) ** -0.5}) for place in found.places]
    sure = found.sure_value**-0.5 if found.sure_value else None
    return found.model_copy(update={"value": places[0].value, "sure_value": sure, "places": places})
