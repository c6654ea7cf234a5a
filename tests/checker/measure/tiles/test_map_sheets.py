"""Tiles that lie on no grid in metres."""

import numpy as np
import rasterio
from pyproj import Transformer

from lidarcheck.checker.demo import Flight, Format, Scene, simulate, write_file
from lidarcheck.specs.project import Project
from tests.deliveries import measure, measure_all, request

# Sheets of 0.00625° by 0.003125° lie 1.4° askew here, near the edge of the zone.
SCENE = Scene(origin=(630_000.0, 5_520_000.0), size=(900.0, 700.0))
CLOUD = simulate(SCENE, Flight(swath_width=2000, overlap=0, density=0.05))
LONGITUDE, LATITUDE = Transformer.from_crs(22710, 8255, always_xy=True).transform(CLOUD.x, CLOUD.y)
BY_SHEET = {"oblong": True, "sheets": "BCGS"}


def cut(folder, shift=0.0):
    sheets = np.floor(LONGITUDE / 0.00625 + shift) + 1j * np.floor(LATITUDE / 0.003125)
    (folder / "dem").mkdir()
    for number, sheet in enumerate(np.unique(sheets)):
        part = CLOUD.select(sheets == sheet)
        write_file(part, folder / f"tiles/{number}.las")
        columns, rows = (int(np.ptp(axis) // 5) + 1 for axis in (part.x, part.y))
        placing = rasterio.Affine(5, 0, part.x.min(), 0, -5, part.y.max())
        with rasterio.open(
            folder / f"dem/{number}.tif", "w", "GTiff", columns, rows, 1, "EPSG:22710", placing, "float32"
        ) as dem:
            dem.write(np.full((1, rows, columns), 100, np.float32))
    return Project(points=[str(folder / "tiles")], dem=[str(folder / "dem")])


def test_tiles_and_rasters_cut_by_map_sheet_fit_where_the_rule_allows_it(tmp_path):
    sheets, overlaps, gaps, rasters, grid, sized = measure_all(
        cut(tmp_path),
        request("tiles.misfits", **BY_SHEET),
        request("tiles.overlaps"),
        request("tiles.gaps"),
        request("raster.misfits"),
        request("tiles.misfits", oblong=True),
        request("tiles.misfits", **BY_SHEET, size=500),
    )
    assert [each.value for each in (sheets, overlaps, gaps, rasters)] == [0, 0, 0, 0]
    assert min(grid.value, sized.value) > 0


def test_tiles_that_straddle_the_sheets_do_not(tmp_path):
    assert measure(cut(tmp_path, shift=0.3), "tiles.misfits", **BY_SHEET).value > 0


def test_tiles_in_degrees_are_left_to_a_person(tmp_path):
    write_file(CLOUD, tmp_path / "tile.las", Format(crs="EPSG:4326+3855"))
    assert measure(Project(points=[str(tmp_path)]), "tiles.misfits", anchor=1000).status == "unstated"
