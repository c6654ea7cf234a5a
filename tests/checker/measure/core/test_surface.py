"""The surface table against sums taken point by point."""

import numpy as np
import pandas as pd
import pytest
import shapely

from lidarcheck.checker.demo import Building, Flight, Scene, simulate
from lidarcheck.checker.measure.core.blocks import Block
from lidarcheck.checker.measure.core.points import PointFilter
from lidarcheck.checker.measure.core.scanning import scan_file
from lidarcheck.checker.measure.core.store import units
from lidarcheck.checker.measure.core.surface import surface_table, table_halo
from lidarcheck.checker.measure.core.surface_columns import SurfaceColumn
from lidarcheck.checker.measure.running.opening import add_scans, open_survey
from tests.deliveries import deliver

SCENE = Scene(
    size=(90, 60),
    slope=5,
    forests=(shapely.box(5, 5, 30, 30),),
    lakes=(shapely.box(60, 35, 80, 55),),
    buildings=(Building((55, 15)),),
)


@pytest.fixture(scope="module")
def block(tmp_path_factory):
    folder = tmp_path_factory.mktemp("surface")
    cloud = simulate(SCENE, Flight(swath_width=50))
    cloud = cloud.replace(synthetic=np.arange(len(cloud)) % 17 == 0, withheld=np.arange(len(cloud)) % 19 == 0)
    survey, jobs = open_survey(deliver(folder, cloud, tile=50), folder)
    add_scans(survey, map(scan_file, jobs))
    stores = tuple(file.store_path for file in survey.placed)
    return Block(tuple(map(units, SCENE.origin)), units(200), table_halo(1.5), stores, survey.swaths)


def by_hand(block, side, merged):
    points = block.select(PointFilter(), across_swaths=False)
    real, code = (points["flags"] & 2) == 0, points["classification"]
    last = real & (points["return_number"] == points["number_of_returns"])
    sums = {
        SurfaceColumn.POINTS: real,
        SurfaceColumn.SYNTHETIC: ~real,
        SurfaceColumn.FIRST: real & (points["return_number"] == 1),
        SurfaceColumn.LAST: last,
        SurfaceColumn.SINGLE: real & points.single,
        SurfaceColumn.GROUND: real & (code == 2),
        SurfaceColumn.VEGETATION: real & np.isin(code, (3, 4, 5)),
        SurfaceColumn.BUILDING: real & (code == 6),
        SurfaceColumn.WATER: real & (code == 9),
        SurfaceColumn.LAST_MOMENTS + 3: (last & (code != 9)) * points.z,
        SurfaceColumn.GROUND_MOMENTS + 7: (real & (code == 2)) * (points.x - SCENE.origin[0]) * points.z,
    }
    least = {SurfaceColumn.LOWEST: points.z}
    most = {SurfaceColumn.HIGHEST: points.z}
    columns = sums | {k: np.where(real, v, np.inf) for k, v in least.items()}
    columns |= {k: np.where(real, v, -np.inf) for k, v in most.items()}
    keys = [np.where(merged, -1, points.swath), points.y // side, points.x // side]
    how = dict.fromkeys(sums, "sum") | dict.fromkeys(least, "min") | dict.fromkeys(most, "max")
    return pd.DataFrame(columns).groupby(keys).agg(how)


@pytest.mark.parametrize(("factor", "merged"), [(1, False), (2, False), (4, False), (2, True)])
def test_each_cell_holds_what_its_points_add_up_to(block, factor, merged):
    table = surface_table(block, PointFilter(), 1.5)
    table = table.coarsened(factor) if factor > 1 else table
    table = table.merged if merged else table
    truth = by_hand(block, 1.5 * factor, merged)
    west, south = table.grid.first
    rows = [table.rows_of[swath][int(row) - south, int(column) - west] for swath, row, column in truth.index]
    assert len(table.swaths) == 1 if merged else len(table.swaths) > 2
    assert np.count_nonzero(table.layers) == len(rows)
    assert table.rows[rows][:, list(truth.columns)] == pytest.approx(truth.to_numpy(float), abs=1e-6)


def test_a_block_without_points_has_an_empty_table(block):
    table = surface_table(Block((0, 0), units(200), 16, (), block.swaths), PointFilter(), 2)
    assert table.swaths == ()
    assert not table.raster(SurfaceColumn.POINTS).any()
