"""The ground on which a set of rasters has no values."""

from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ....adapters.rasters import Mosaic, PlacedRaster
from ....specs.measurement import Place
from ....specs.wording import counted
from ..core.evidence import place_at
from ..core.regions import Region, areal, polygons_of
from ..core.survey import Survey
from ..core.tasks import Task
from .products import RasterFile

SEAM = 0.01
"""Metres by which tiles may miss each other through rounding."""


def uncovered(rasters: Mosaic, area: BaseGeometry) -> list[tuple[float, Place]]:
    """The size and place of each part that no raster reaches."""
    reached = shapely.union_all(shapely.buffer(rasters.footprints.geometries, SEAM, join_style="mitre"))
    parts = polygons_of(area.difference(reached))
    return [(p.area, place_at(p, "No raster", note=f"{p.area:,.0f} m² lie outside them.")) for p in parts]


@dataclass(frozen=True)
class CountEmpty(Task[tuple[int, shapely.Point | None]]):
    """How many of a raster's empty cells lie in an area with no other raster to fill them, and the first."""

    stage = "Seeking empty cells"
    sheet: PlacedRaster
    others: Mosaic
    area: BaseGeometry

    def run(self) -> tuple[int, shapely.Point | None]:
        count, first, region = 0, None, Region(self.area)
        for x, y in self.sheet.empty_cells():
            inside = np.flatnonzero(region.contains_sparsely(x, y))
            bare = inside[np.isnan(self.others.cells(x[inside], y[inside]))]
            count += len(bare)
            first = first or next((shapely.Point(x[n], y[n]) for n in bare), None)
        return count, first


def empty_in(
    survey: Survey, files: list[RasterFile], rasters: Mosaic, area: BaseGeometry
) -> list[tuple[float, Place]]:
    """The size and first place of each raster's empty cells in the area, unless another raster fills them."""
    shapes, tasks = rasters.footprints.geometries, []
    for index, file in enumerate(file for file in files if file.sheet):
        if not (file.sheet and file.contents and file.contents.empty):
            continue
        near = [n for n in sorted(rasters.footprints.query(shapes[index])) if n != index]
        # Ground that several rasters leave empty is counted for the first.
        earlier = shapely.union_all([shapes[n] for n in near if n < index])
        own = areal(area.intersection(shapes[index]).difference(earlier))
        if own.area:
            tasks.append(CountEmpty(file.sheet, Mosaic(tuple(rasters.sheets[n] for n in near)), own))
    found = []
    for task, (count, first) in zip(tasks, survey.results_of(tasks), strict=True):
        if first:
            sheet, note = task.sheet, f"{counted(count, 'empty cell')}, from here on."
            size = count * sheet.footprint.area / (sheet.raster.columns * sheet.raster.rows)
            found.append((size, place_at(first, sheet.name, note=note)))
    return found
