import csv
import re
from datetime import UTC, datetime, timedelta

import laspy
import numpy as np
import pandas as pd
import pyogrio.raw
import pytest
import shapely
import yaml
from pyproj import CRS, Transformer

from lidarcheck.checker.demo import (
    Flight,
    Format,
    Scene,
    example,
    simulate,
    write_file,
    write_polygons,
    write_swaths,
    write_tiles,
)
from lidarcheck.specs.project import Project

SCENE = Scene(size=(80, 60), slope=5, forests=(shapely.box(0, 0, 30, 30),))
US_FOOT = 1200 / 3937


@pytest.fixture(scope="module")
def cloud():
    return simulate(SCENE, Flight(swath_width=40, density=2, flag_overage=True))


@pytest.fixture
def written(cloud, tmp_path):
    return lambda **options: laspy.read(write_file(cloud, tmp_path / "points", Format(**options)))


def close(stored, true, step=0.001):
    return np.abs(np.asarray(stored) - true).max() <= step * 0.5001


def geo_keys(las):
    return {key.id: key.value_offset for key in las.vlrs.get("GeoKeyDirectoryVlr")[0].geo_keys}


def positions(paths):
    """The millimetre at which each point of the files lies."""
    return np.rint(np.concatenate([laspy.read(path).xyz for path in paths]) * 1000).astype(int)


def polygons(path):
    meta, _, shapes, _ = pyogrio.raw.read(path)
    return CRS(meta["crs"]), shapely.from_wkb(shapes)


@pytest.mark.parametrize("laz", [False, True])
def test_a_file_holds_the_cloud_under_a_complete_header(cloud, written, laz):
    las = written(laz=laz)
    header = las.header
    assert (str(header.version), header.point_format.id, header.are_points_compressed) == ("1.4", 6, laz)
    assert (header.system_identifier, header.creation_date) == (Format().system, Format().created)
    assert header.global_encoding.value == 0b10001
    assert close(las.xyz, np.column_stack([cloud.x, cloud.y, cloud.z]))
    assert close([header.mins, header.maxs], [las.xyz.min(axis=0), las.xyz.max(axis=0)])
    assert header.number_of_points_by_return[:4].tolist() == np.bincount(cloud.return_number)[1:].tolist()
    assert close(las.scan_angle * 0.006, cloud.scan_angle, 0.00601)
    renamed = {"time": "gps_time", "source_id": "point_source_id", "scan_direction": "scan_direction_flag"}
    renamed["channel"] = "scanner_channel"
    for name in cloud.columns().keys() - {"x", "y", "z", "scan_angle"}:
        assert np.array_equal(las[renamed.get(name, name)], getattr(cloud, name)), name


def test_the_default_crs_keeps_its_epoch_and_geoid_in_wkt1(written):
    wkt = written().vlrs.get("WktCoordinateSystemVlr")[0].string
    assert wkt.startswith("COMPD_CS[")
    assert "(CGG2013a) epoch 2010" in wkt
    assert [part.to_epsg() for part in CRS(wkt).sub_crs_list] == [22710, 9245]


def test_old_formats_carry_geotiff_keys(cloud, written):
    las = written(version="1.2", point_format=1)
    assert geo_keys(las) == {1024: 1, 3072: 22710, 3076: 9001, 4096: 9245, 4099: 9001}
    assert las.header.global_encoding.value == 1
    assert close(las.scan_angle_rank, cloud.scan_angle, 1)


@pytest.mark.parametrize(
    ("crs", "across", "up", "units"),
    [("EPSG:2285+6360", US_FOOT, US_FOOT, (9003, 9003)), ("EPSG:26910+8228", 1, 0.3048, (9001, 9002))],
)
def test_feet_convert_the_coordinates(cloud, written, crs, across, up, units):
    las = written(version="1.2", point_format=1, crs=crs)
    assert close(las.y, cloud.y / across)
    assert close(las.z, cloud.z / up)
    assert (geo_keys(las)[3076], geo_keys(las)[4099]) == units


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:4326+3855"])
def test_degrees_convert_the_coordinates(cloud, written, crs):
    las = written(crs=crs, utm_zone=43)
    x, y = Transformer.from_crs(4326, 32643, always_xy=True).transform(np.array(las.x), np.array(las.y))
    assert np.hypot(x - cloud.x, y - cloud.y).max() < 0.001
    assert close(las.z, cloud.z)


def test_a_file_can_lack_a_crs_and_use_week_time(cloud, written):
    las = written(crs=None, adjusted_time=False)
    assert not las.vlrs
    assert las.header.global_encoding.gps_time_type == 0
    tuesday_evening = 2 * 86_400 + 18 * 3600 + 18
    assert 0 <= las.gps_time.min() - tuesday_evening < 1


def test_an_empty_cloud_makes_an_empty_file_and_no_tiles(cloud, tmp_path):
    nothing = cloud.select(slice(0))
    assert len(laspy.read(write_file(nothing, tmp_path / "empty.laz"))) == 0
    assert write_tiles(nothing, tmp_path) == []


def test_tiles_share_out_the_very_points_of_one_file(cloud, tmp_path):
    cloud = cloud.replace(x=np.where(np.arange(len(cloud)) == 0, 540_019.9997, cloud.x))
    paths = write_tiles(cloud, tmp_path, tile=(20, 30), name=lambda west, south: f"{west:.0f} {south:.0f}")
    assert len(paths) == 8
    for path in paths:
        offsets = positions([path])[:, :2] - [int(part) * 1000 for part in path.stem.split()]
        assert ((offsets >= 0) & (offsets < (20_000, 30_000))).all()
    whole = positions([write_file(cloud, tmp_path / "whole.las")])
    assert sorted(positions(paths).tolist()) == sorted(whole.tolist())


def test_a_buffer_widens_tiles_and_adds_none(cloud, tmp_path):
    west, east = write_tiles(cloud, tmp_path, tile=(40, 60), buffer=5)
    assert laspy.read(west).header.x_max - laspy.read(east).header.x_min == pytest.approx(10, abs=0.1)


def test_each_swath_file_states_its_source_id(cloud, tmp_path):
    swaths = [laspy.read(path) for path in write_swaths(cloud, tmp_path)]
    assert sum(map(len, swaths)) == len(cloud)
    for number, las in enumerate(swaths, start=1):
        assert set(las.point_source_id) == {las.header.file_source_id} == {number}


@pytest.mark.parametrize("suffix", ["gpkg", "geojson", "shp"])
def test_polygons_are_written_by_suffix(tmp_path, suffix):
    shapes = [SCENE.outline, SCENE.box(0, 0, 5, 5) | SCENE.box(9, 9, 12, 12)]
    crs, found = polygons(write_polygons(shapes, tmp_path / f"shapes.{suffix}"))
    assert crs.to_epsg() == 22710
    assert shapely.equals(found, shapes).all()


class TestExample:
    @pytest.fixture(scope="class")
    @staticmethod
    def folder(tmp_path_factory):
        return example.write_example(tmp_path_factory.mktemp("example")).parent

    @pytest.fixture(scope="class")
    @staticmethod
    def tiles(folder):
        return {path.name: laspy.read(path) for path in (folder / "tiles").iterdir()}

    @staticmethod
    def column(tiles, name):
        return np.concatenate([np.asarray(las[name]) for las in tiles.values()])

    def test_the_project_file_names_what_was_written(self, folder):
        project = Project.model_validate(yaml.safe_load((folder / "project.yaml").read_text("utf-8")))
        named = [*project.points, project.checkpoints, project.aoi, *project.water]
        assert sorted([*named, "project.yaml"]) == sorted(path.name for path in folder.iterdir())

    def test_four_small_tiles_agree_with_their_names(self, tiles):
        assert len(tiles) == 4
        assert sum(map(len, tiles.values())) <= 1_200_000
        for name, las in tiles.items():
            day, east, north = re.fullmatch(r"BC_Demo_(\d{8})_.*_E(\d{4})_N(\d{5})_.*\.laz", name).groups()
            end = datetime(1980, 1, 6, tzinfo=UTC) + timedelta(seconds=las.gps_time.max() + 1e9)
            assert day == f"{end:%Y%m%d}"
            for corner in (las.header.mins, las.header.maxs):
                assert (corner[:2] // 1000 * 10).tolist() == [int(east), int(north)]

    def test_the_aoi_holds_the_checkpoints_and_has_100_m_of_data_around_it(self, folder, tiles):
        _, (aoi,) = polygons(folder / "aoi.gpkg")
        x, y = self.column(tiles, "x"), self.column(tiles, "y")
        assert shapely.box(x.min(), y.min(), x.max(), y.max()).contains(aoi.buffer(100))
        rows = list(csv.DictReader((folder / "checkpoints.csv").read_text("utf-8").splitlines()))
        assert len(rows) >= 30
        assert all(shapely.contains_xy(aoi, float(row["easting"]), float(row["northing"])) for row in rows)

    def test_the_planted_faults_have_their_stated_sizes(self, tiles):
        x, y, z = (self.column(tiles, name) for name in "xyz")
        swaths, ground = self.column(tiles, "point_source_id"), self.column(tiles, "classification") == 2
        error = z - example.SCENE.ground(x, y)
        on_the_shed = ground & (error > 2)
        assert on_the_shed.any()
        assert shapely.contains_xy(example.SHED.buffer(0.1), x[on_the_shed], y[on_the_shed]).all()
        ground &= ~shapely.contains_xy(example.SHED.buffer(0.1), x, y)
        offsets = [error[ground & (swaths == swath)].mean() for swath in range(1, 9)]
        assert offsets == pytest.approx([0, 0, 0.11, 0, 0, 0, 0, 0], abs=0.001)
        assert not shapely.contains_xy(example.HOLE.buffer(-0.001), x, y).any()
        assert example.HOLE.bounds[0] < 540_000 < example.HOLE.bounds[2]
        assert pd.DataFrame({"x": x, "y": y, "z": z}).duplicated().sum() == example.DUPLICATES
