"""Whether rasters are cut as the points are.

They are matched with the point files, since a few part-filled tiles do not reveal their grid.
"""

from collections import Counter
from collections.abc import Iterator

import shapely

from ....adapters.rasters import PlacedRaster
from ....specs.wording import listed
from ..core.survey import Survey
from ..tiles.map_sheets import by_map_sheet
from ..tiles.tile_grid import ON_THE_LINE
from .faults import FaultyPlace
from .products import RasterFile

WHOLE_TILE = 0.9
"""The share of its point tile that a raster covers, unless it is clipped."""
OVERLAPPING = 1.01
"""The sum of point files' areas over the area of their union, from which they are no clean tiles."""
CLIPPED = "A raster may be clipped to the project's edge, or cover a tile of water without points."
NO_GRID = "The point files overlap each other, so they show no grid to compare with."


def misfits_among(survey: Survey, files: list[RasterFile]) -> Iterator[FaultyPlace]:
    """Yield the rasters of one product that are not cut as the point tiles are."""
    matches = [(file, file.sheet, _tiles_under(survey, file.sheet)) for file in files if file.sheet]
    users = Counter(tiles[0] for _, _, tiles in matches if len(tiles) == 1)
    for file, sheet, tiles in matches:
        names = listed((survey.placed[tile].name for tile in tiles), 4)
        hulls = [survey.placed[tile].hull for tile in tiles]
        if not tiles:
            yield FaultyPlace(file.place("It lies on no point file."), CLIPPED)
        elif len(tiles) > 1:
            overlap = sum(hull.area for hull in hulls) > OVERLAPPING * shapely.union_all(hulls).area
            yield FaultyPlace(
                file.place(f"It spans {len(tiles)} point files: {names}."), NO_GRID if overlap else ""
            )
        else:
            tile = hulls[0] if survey.aoi is None else hulls[0] & survey.aoi
            if (covered := (tile & sheet.outline(-0.5)).area) < WHOLE_TILE * tile.area:
                note = f"It covers {100 * covered / tile.area:.0f} % of {names}."
                yield FaultyPlace(file.place(note), CLIPPED if users[tiles[0]] == 1 else "")


def _tiles_under(survey: Survey, sheet: PlacedRaster) -> list[int]:
    """Cell centres may lie on a tile's edge, as they do where pixels are points."""
    centres = sheet.outline(0.5)
    inner = centres.buffer(-min(2 * ON_THE_LINE, centres.area / centres.length))
    tiles = [int(n) for n in sorted(survey.extents.query(inner)) if survey.placed[n].hull.intersects(inner)]
    if len(tiles) < 2 or not by_map_sheet(survey):
        return tiles
    # A map sheet lies askew on the grid, so the raster around it clips its neighbours.
    hulls = [survey.placed[tile].hull for tile in tiles]
    return [t for t, hull in zip(tiles, hulls, strict=True) if (hull & inner).area > hull.area / 2] or tiles
