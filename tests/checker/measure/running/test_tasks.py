"""Rasters and reference clouds go through the workers and the cache."""

import os
import shutil
from pathlib import Path

import numpy as np
import pytest
import rasterio
import shapely

from lidarcheck.adapters.rasters import contents, mosaic
from lidarcheck.checker.demo import Flight, Scene, checkpoints, faults, rasters, write_checkpoints
from lidarcheck.checker.demo.classification import write_reference
from lidarcheck.checker.measure.core import tasks
from lidarcheck.checker.measure.run import measure_delivery
from lidarcheck.checker.measure.running import point_stores
from tests.deliveries import cloud, deliver, request

pytestmark = pytest.mark.usefixtures("cache")

SCENE = Scene(size=(1600, 60), slope=1, lakes=(shapely.box(1330, 12, 1450, 48),))
POINTS = cloud(SCENE, Flight(heading=90, swath_width=60, overlap=0, density=1))
WEST_TILE = SCENE.box(0, 0, 200, 60)
HOLE = SCENE.box(900, 20, 910, 30)
DEM = rasters.emptied(SCENE.ground, HOLE)
UNCOMPRESSED = rasters.RasterFormat(compression="none")
DEPARTURES, STEPS, COVERAGE, RMSE, WATER, ERRORS = (
    request("dem.departures", classes=[2]),
    request("dem.tile_steps"),
    request("raster.coverage", product="dem"),
    request("dem.rmse", cover="open"),
    request("hydro.unflattened", pond_area=1000, river_width=100),
    request("classification.error_share"),
)
OF_THE_DEM = [DEPARTURES, STEPS, COVERAGE, RMSE, WATER, request("dem.misfits")]


@pytest.fixture(scope="module")
def points(tmp_path_factory):
    folder = tmp_path_factory.mktemp("points")
    project = deliver(folder, POINTS, tile=200, aoi=SCENE.outline, water=SCENE.place(SCENE.lakes[0]))
    write_checkpoints(checkpoints(SCENE, vegetated=0), folder / "checkpoints.csv")
    return project.model_copy(update={"checkpoints": str(folder / "checkpoints.csv")})


def with_dem(project, folder, field=DEM, form=UNCOMPRESSED):
    rasters.write_rasters(SCENE, field, folder, form, tile=200)
    return project.model_copy(update={"dem": [str(folder)]})


def cached(project, requests=OF_THE_DEM, workers=1):
    return measure_delivery(project, requests, workers, cache=True)


def afresh(project, requests=OF_THE_DEM):
    return measure_delivery(project, requests, 1).measurements


@pytest.fixture
def read(monkeypatch):
    """The rasters whose cells this process decodes."""
    names, read_window = set(), contents.read_window

    def counting(dataset, raster, *arguments):
        names.add(Path(raster.path).name)
        return read_window(dataset, raster, *arguments)

    for module in (contents, mosaic):
        monkeypatch.setattr(module, "read_window", counting)
    return names


def keeping_size_and_date(path, change):
    before = path.stat()
    change()
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert path.stat().st_size == before.st_size


def test_a_second_run_decodes_no_raster_even_of_a_copy_in_another_folder(points, tmp_path, read):
    first = cached(with_dem(points, tmp_path / "dem"))
    assert len(read) == 8
    assert first.measurements[COVERAGE].places[0].note.startswith("100 empty cells")
    assert [first.measurements[asked].value for asked in (DEPARTURES, STEPS, WATER)] == [0, 0, 0]
    read.clear()
    shutil.copytree(tmp_path / "dem", tmp_path / "again", copy_function=shutil.copyfile)
    second = cached(points.model_copy(update={"dem": [str(tmp_path / "again")]}))
    assert (read, second.squares_measured) == (set(), 0)
    assert second.measurements == first.measurements


def test_a_replaced_tile_costs_only_its_own_ground_whatever_its_size_and_date(points, tmp_path, read):
    project = with_dem(points, tmp_path / "dem")
    first, tile = cached(project), min((tmp_path / "dem").iterdir())
    with_dem(points, tmp_path / "high", rasters.raised(DEM, 1, WEST_TILE))
    keeping_size_and_date(tile, lambda: shutil.copyfile(tmp_path / "high" / tile.name, tile))
    read.clear()
    second = cached(project)
    assert tile.name in read
    assert len(read) <= 4
    assert 0 < second.squares_measured <= first.squares_measured / 2
    assert [second.measurements[asked].value for asked in (DEPARTURES, STEPS)] == [1, 1]
    assert second.measurements[RMSE].value > 0.2
    assert second.measurements == afresh(project)


def test_water_is_tested_again_when_the_dem_under_it_changes(points, tmp_path):
    assert cached(with_dem(points, tmp_path), [WATER]).measurements[WATER].value == 0
    tilted = rasters.tilted(DEM, SCENE.place(SCENE.lakes[0]), north=0.5)
    assert cached(with_dem(points, tmp_path, tilted), [WATER]).measurements[WATER].value == 1


@pytest.mark.filterwarnings("ignore::rasterio.errors.NotGeoreferencedWarning")
def test_a_changed_world_file_is_noticed(points, tmp_path):
    project = with_dem(points, tmp_path, form=rasters.RasterFormat(world_file=True))
    before = cached(project, [RMSE]).measurements
    for world in tmp_path.glob("*.tfw"):
        *scales, x, y = world.read_text().split()
        world.write_text("\n".join([*scales, str(float(x) + 20), y]))
    assert before != cached(project, [RMSE]).measurements == afresh(project, [RMSE])


def test_a_change_in_the_spill_file_of_an_imagine_dem_is_noticed(points, tmp_path):
    place = rasterio.Affine(10, 0, SCENE.origin[0], 0, -10, SCENE.origin[1] + 60)
    path, spill = tmp_path / "dem.img", tmp_path / "dem.ige"
    with rasterio.open(path, "w", "HFA", 160, 6, 1, None, place, "float32", USE_SPILL="YES") as raster:
        raster.write(np.full((6, 160), 100, "float32"), 1)
    project = points.model_copy(update={"dem": [str(path)]})
    before = cached(project, [RMSE]).measurements
    spill.write_bytes(spill.read_bytes().replace(np.float32(100).tobytes(), np.float32(300).tobytes()))
    assert before != cached(project, [RMSE]).measurements == afresh(project, [RMSE])


def test_a_tile_that_is_replaced_during_the_run_gives_no_value_and_spoils_no_later_one(points, tmp_path):
    project = with_dem(points, tmp_path / "dem")

    def replace_tiles(stage, done, _):
        if stage.endswith("at the checkpoints") and not done:
            with_dem(points, tmp_path / "dem", rasters.raised(DEM, 1))

    disturbed = measure_delivery(project, [RMSE], 1, replace_tiles, cache=True).measurements[RMSE]
    assert (disturbed.status, "It changed while it was read" in disturbed.note) == ("error", True)
    with_dem(points, tmp_path / "dem")
    assert cached(project, [RMSE]).measurements[RMSE].value < 0.01


def test_workers_read_the_rasters_and_the_reference_and_name_the_damage(points, tmp_path, read, monkeypatch):
    project = with_dem(points, tmp_path / "dem", form=rasters.HEIGHTS)
    project = project.model_copy(update={"reference": [str(write_reference(POINTS, tmp_path / "truth.las"))]})
    tile = sorted((tmp_path / "dem").iterdir())[2]
    tile.write_bytes(tile.read_bytes()[:-2000])
    alone = afresh(project, [*OF_THE_DEM, ERRORS])
    assert f"Left out: dem/{tile.name}. It does not decode" in alone[STEPS].note
    read.clear()
    monkeypatch.setattr(tasks, "scan_file", None)
    monkeypatch.setattr("lidarcheck.adapters.las.read_points", None)
    assert cached(project, [*OF_THE_DEM, ERRORS], workers=2).measurements == alone
    assert not read


class TestReference:
    SPOILT = faults.reclassify(POINTS, 2, 9, WEST_TILE)

    def against(self, project, folder, west):
        """Two files of one name."""
        parts = {"west": west.select(west.x < 540_800), "east": POINTS.select(POINTS.x >= 540_800)}
        paths = [write_reference(part, folder / name / "truth.las") for name, part in parts.items()]
        return project.model_copy(update={"reference": list(map(str, paths))})

    def test_it_is_decoded_once(self, points, tmp_path, monkeypatch):
        project = self.against(points, tmp_path, POINTS)
        first = cached(project, [ERRORS])
        monkeypatch.setattr(point_stores, "scan_file", None)
        second = cached(project, [ERRORS])
        assert (first.files_decoded, second.files_decoded, second.squares_measured) == (10, 0, 0)
        assert second.measurements == first.measurements

    def test_a_corrected_file_costs_only_its_own_ground(self, points, tmp_path):
        first = cached(self.against(points, tmp_path, POINTS), [ERRORS])
        project = self.against(points, tmp_path, self.SPOILT)
        second = cached(project, [ERRORS])
        assert 0 < second.squares_measured < 0.7 * first.squares_measured
        assert (first.measurements[ERRORS].value, second.measurements[ERRORS].value > 10) == (0, True)
        assert second.measurements == afresh(project, [ERRORS])

    def test_its_points_are_decoded_again_where_the_disk_does_not_hold_them(
        self, points, tmp_path, monkeypatch
    ):
        project = self.against(points, tmp_path, self.SPOILT)
        roomy = afresh(project, [ERRORS])
        monkeypatch.setenv("LIDARCHECK_WORK_GB", "0.0001")
        assert afresh(project, [ERRORS]) == roomy
