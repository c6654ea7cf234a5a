"""However a delivery is cut into files, and however many workers read it, every figure is the same."""

import random
from dataclasses import replace

import pytest
import shapely

from lidarcheck.checker import check
from lidarcheck.checker.demo import Building, Format, faults, write_file, write_polygons, write_tiles
from tests.deliveries import FLIGHT, SCENE, cloud

LAND = replace(
    SCENE,
    origin=(539_880.0, 5_519_900.0),
    slope=5,
    forests=(shapely.Point(60, 140).buffer(35),),
    lakes=(shapely.Point(180, 60).buffer(20),),
    buildings=(Building((120, 100), rotation=20),),
)
ABOUT_THE_GROUND = {
    *("density", "spacing", "density-coverage", "regularity", "voids", "swath-overlap"),
    *("intraswath", "interswath", "interswath-max", "duplicates", "unclassified"),
}


@pytest.fixture(scope="module")
def points():
    flawed = faults.lift(cloud(LAND, replace(FLIGHT, density=2)), 2, 0.11)
    return faults.duplicate(faults.cut(flawed, LAND.box(114, 40, 126, 52)), 9)


def figures(folder, files, workers=1):
    write_polygons(LAND.outline.buffer(-10), folder / "aoi.gpkg")
    standards = ["nrcan", "geobc:ql2", "bis:ql1"]
    options = {"aoi": folder / "aoi.gpkg", "overrides": {"bis.anpd": 2}, "workers": workers, "cache": False}
    result = check(files, standards, **options)
    return {
        (standard.id, finding.topic): (finding.measured, finding.verdict)
        for standard in result.standards
        for finding in standard.findings
        if finding.topic in ABOUT_THE_GROUND
    }


@pytest.fixture(scope="module")
def of_one_file(tmp_path_factory, points):
    folder = tmp_path_factory.mktemp("one")
    found = figures(folder, [write_file(points, folder / "all.las")])
    assert sum(measured is not None for measured, _ in found.values()) >= 24
    return found


@pytest.mark.parametrize(
    ("tile", "count", "workers", "laz"),
    [(1000, 4, 1, True), ((30, 50), 32, 1, False), ((24, 50), 40, 3, False)],
)
def test_tiling_order_compression_and_workers_change_no_figure(
    tmp_path, points, of_one_file, tile, count, workers, laz
):
    files = write_tiles(points, tmp_path, Format(laz=laz), tile=tile)
    assert len(files) == count
    random.Random(count).shuffle(files)
    renamed = [path.rename(path.with_stem(f"part{number}")) for number, path in enumerate(files)]
    found = figures(tmp_path, renamed, workers)
    assert found == {
        key: (pytest.approx(value, rel=1e-9), verdict) for key, (value, verdict) in of_one_file.items()
    }
