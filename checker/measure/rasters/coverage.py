"""The ground on which a set of rasters has no values."""

from collections.abc import Iterator

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ....adapters.rasters import Mosaic
from ....specs.measurement import Place
from ....specs.wording import counted
from ..core.evidence import place_at
from ..core.regions import Region, areal, polygons_of
from .products import RasterFile

SEAM = 0.01
"""Metres by which tiles may miss each other through rounding."""


def uncovered(rasters: Mosaic, area: BaseGeometry) -> list[tuple[float, Place]]:
    """The size and place of each part that no raster reaches."""
    reached = shapely.union_all(shapely.buffer(rasters.footprints.geometries, SEAM, join_style="mitre"))
    parts = polygons_of(area.difference(reached))
    return [(p.area, place_at(p, "No raster", note=f"{p.area:,.0f} m² lie outside them.")) for p in parts]


def empty_in(files: list[RasterFile], rasters: Mosaic, area: BaseGeometry) -> Iterator[tuple[float, Place]]:
    """The size and first place of each raster's empty cells in the area, unless another raster fills them."""
    shapes = rasters.footprints.geometries
    for index, file in enumerate(file for file in files if file.sheet):
        if not (file.sheet and file.contents and file.contents.empty):
            continue
        near = [n for n in rasters.footprints.query(shapes[index]) if n != index]
        others = Mosaic(tuple(rasters.sheets[n] for n in near))
        # Ground that several rasters leave empty is counted for the first.
        earlier = shapely.union_all([shapes[n] for n in near if n < index])
        own = Region(areal(area.intersection(shapes[index]).difference(earlier)))
        count, first = 0, None
        for x, y in file.sheet.empty_cells() if own.area else ():
            inside = np.flatnonzero(own.contains_sparsely(x, y))
            bare = inside[np.isnan(others.cells(x[inside], y[inside]))]
            count += len(bare)
            first = first or next((shapely.Point(x[n], y[n]) for n in bare), None)
        if first:
            size = count * shapes[index].area / (file.sheet.raster.columns * file.sheet.raster.rows)
            yield size, place_at(first, file.name, note=f"{counted(count, 'empty cell')}, from here on.")
