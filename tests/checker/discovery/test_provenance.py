"""A check knows which inputs the buyer named, and which came with the delivery."""

from lidarcheck.checker.demo import write_polygons
from lidarcheck.checker.discovery import discover
from tests.paperwork import SCENE, project_in, tiles_in


def test_only_what_the_search_took_is_the_vendors(tmp_path):
    tiles_in(tmp_path)
    write_polygons(SCENE.outline, tmp_path / "aoi.gpkg")
    write_polygons(SCENE.box(30, 30, 45, 45), tmp_path / "lakes.gpkg")
    assert discover(project_in(tmp_path)).roles == {"aoi", "water"}
    assert discover(project_in(tmp_path, water=[str(tmp_path / "lakes.gpkg")])).roles == {"aoi"}
