"""Steps and mismatches where two tiles of a DEM meet."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import shapely

from ....adapters.rasters import Mosaic, PlacedRaster
from ....specs.measurement import Measurement
from ....specs.wording import counted, show
from ..core.arrays import Floats
from ..core.registry import metric
from ..core.survey import Survey
from ..core.tasks import Task
from ..screens.defects import Suspect, in_project, listing
from ..screens.steps import MIN_STATIONS, step_along
from .products import mosaic, raster_files, resting_on

STATION = 2.0
"""Metres, or a cell if that is more."""
DEPTH = 5
"""Cells that are read on each side."""
THIRD_DIFFERENCE = np.array([0.5, -1.5, 1.5, -0.5])
"""The rise between two cells less the mean of the rises on either side, in which slope and bend cancel."""
ROUGHER = 3.0
"""Times as large as along lines inside the tiles."""
MIN_FOR_MISMATCH = 20


@dataclass(frozen=True)
class TileEdge:
    """Height profiles across the edge between two DEM tiles."""

    files: tuple[str, str]
    spots: Floats
    """x and y of its stations."""
    profiles: Floats
    """A row of heights for each station, from inside the first file to inside the second."""

    @property
    def positions(self) -> Floats:
        return np.hypot(*(self.spots - self.spots[:, :1]))

    def steps(self, offset: int = 0) -> Floats:
        """At the edge, or so many cells off it."""
        return self.profiles[:, DEPTH - 2 + offset : DEPTH + 2 + offset] @ THIRD_DIFFERENCE


@dataclass(frozen=True)
class CompareEdges(Task[list[Suspect | None]]):
    """What is wrong, if anything, at each edge where a tile's values meet those of a later tile.

    Where tiles overlap, the edge of the first is compared with what the second has beyond it.
    """

    stage = "Comparing the edges of DEM tiles"
    sheet: PlacedRaster
    others: tuple[PlacedRaster, ...]
    step: float

    def run(self) -> list[Suspect | None]:
        edges = (_edge(self.sheet, other, *side) for other in self.others for side in _profiles(self.sheet))
        return [_defect(edge, self.step) for edge in edges if edge]


def _comparisons(dem: Mosaic, step: float) -> Iterator[CompareEdges]:
    for number, sheet in enumerate(dem.sheets):
        near = dem.footprints.query(sheet.footprint, "dwithin", distance=dem.cell / 2)
        if others := tuple(dem.sheets[index] for index in sorted(near) if index > number):
            yield CompareEdges(sheet, others, step)


def _profiles(sheet: PlacedRaster) -> Iterator[tuple[Floats, Floats]]:
    """For each side, the columns and rows of cell centres along lines that run out across it."""
    outward = np.arange(-DEPTH, DEPTH) + 0.5
    every = max(1, round(STATION / sheet.cell_sides[1]))
    width, height = sheet.raster.columns, sheet.raster.rows
    along_top, along_side = (np.arange(0, size, every)[:, None] + 0.5 for size in (width, height))
    for columns, rows in (
        (-outward, along_side),
        (width + outward, along_side),
        (along_top, -outward),
        (along_top, height + outward),
    ):
        columns, rows = np.broadcast_arrays(columns, rows)
        yield columns, rows


def _edge(sheet: PlacedRaster, other: PlacedRaster, columns: Floats, rows: Floats) -> TileEdge | None:
    x, y = (axis.reshape(columns.shape) for axis in sheet.position(columns.ravel(), rows.ravel()))
    shared = shapely.contains_xy(other.footprint, x[:, DEPTH + 1], y[:, DEPTH + 1])
    if shared.sum() < MIN_STATIONS:
        return None
    x, y = x[shared], y[shared]
    own = sheet.cells(x[:, :DEPTH].ravel(), y[:, :DEPTH].ravel())
    beyond = Mosaic((other,)).interpolated(x[:, DEPTH:].ravel(), y[:, DEPTH:].ravel())
    profiles = np.hstack([own.reshape(-1, DEPTH), beyond.reshape(-1, DEPTH)])
    filled = np.isfinite(profiles[:, DEPTH - 2 : DEPTH + 2]).all(axis=1)
    if filled.sum() < MIN_STATIONS:
        return None
    spots = np.array([axis[filled, DEPTH - 1 : DEPTH + 1].mean(axis=1) for axis in (x, y)])
    return TileEdge((Path(sheet.raster.path).name, Path(other.raster.path).name), spots, profiles[filled])


def _defect(edge: TileEdge, smallest: float) -> Suspect | None:
    positions = edge.positions
    if step := step_along(positions, edge.steps(), smallest):
        ends = edge.spots[:, np.searchsorted(positions, step.span)]
        lower, higher = edge.files[:: 1 if step.height > 0 else -1]
        note = f"The DEM is {show(round(abs(step.height), 2), 'm')} higher in {higher} than in {lower}."
        return Suspect("Step in the DEM", shapely.LineString(ends.T), note)
    # Tiles that were gridded apart, or of which one is shifted, part now up and now down.
    inside = np.abs([edge.steps(offset) for offset in (-3, -2, 2, 3)])
    if np.isfinite(inside).sum(axis=1).min() < MIN_FOR_MISMATCH:
        return None
    at_edge, usual = np.percentile(np.abs(edge.steps()), 75), np.nanpercentile(inside, 75, axis=1).max()
    if at_edge <= max(smallest, ROUGHER * usual):
        return None
    note = f"{' and '.join(edge.files)} part by {show(round(at_edge, 2), 'm')} or more along a quarter of it."
    return Suspect("Mismatch in the DEM", shapely.LineString(edge.spots[:, [0, -1]].T), note)


@metric("dem.tile_steps", reads="nothing")
def tile_steps(survey: Survey, step: float, buffer: float) -> Measurement:
    files = raster_files(survey, "dem")
    tasks = list(_comparisons(mosaic(survey, "dem"), step))
    found = [defect for edges in survey.results_of(tasks) for defect in edges]
    if not found:
        return resting_on(Measurement.not_applicable("No two tiles of the DEM have values that meet."), files)
    method = f"steps and mismatches of over {show(step, 'm')} where tiles of the DEM meet"
    note = f"Sought: {method}, along {counted(len(found), 'edge')}."
    defects = in_project(survey, filter(None, found), buffer)
    return resting_on(listing("Steps between DEM tiles", method, defects, note=note), files)
