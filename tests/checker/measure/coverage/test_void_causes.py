"""Each void gets the cause that was planted, and a rule makes of it what its text accepts."""

from dataclasses import replace

import numpy as np
import pytest
import shapely

from lidarcheck.checker import check
from lidarcheck.checker.demo import Building, Flight, Scene, faults, gaps
from tests.deliveries import cloud, deliver, finding, measure, measure_all, request

SCENE = Scene(origin=(540_130, 5_520_140), size=(140, 140), slope=1.5)
ONE_LINE = Flight(heading=0, swath_width=240, overlap=0, density=4, half_angle=30)
WITH_SHADOWS = ["water", "dark surface", "shadow"]


@pytest.fixture(scope="module")
def points():
    return cloud(SCENE, ONE_LINE)


def causes(voids):
    """Cause, certainty and verdict of each void."""
    return [tuple(row[5:8]) for row in voids.evidence[0].rows] if voids.evidence else []


def shadowed(flight, rotation=0):
    """A block of 30 m, some 45 m to the right of the line."""
    points, lines = cloud(SCENE, flight), flight.lines(SCENE)
    aside = np.flatnonzero(np.abs(points.scan_angle - 12) < 0.5)
    spot = aside[np.hypot(points.x[aside] - 540_200, points.y[aside] - 5_520_200).argmin()]
    block = Building((points.x[spot], points.y[spot]), (14, 24), rotation=flight.heading + rotation).footprint
    return gaps.raise_block(points, lines, block, points.z[spot] + 30), block


@pytest.mark.parametrize(
    ("changes", "rotation"),
    [({}, 0), ({"heading": 90}, 20), ({"density": 9, "pattern": "zigzag"}, 0), ({"density": 2.5}, 45)],
)
def test_a_shadow_is_established_and_acceptable_only_where_the_rule_says_so(tmp_path, changes, rotation):
    project = deliver(tmp_path, shadowed(replace(ONE_LINE, **changes), rotation)[0])
    strict, lenient = measure_all(
        project, request("voids.count", area=8), request("voids.count", area=8, accepts=WITH_SHADOWS)
    )
    assert set(causes(lenient)) == {("shadow", "established", "acceptable")}
    assert (lenient.value, lenient.suspects) == (0, [])
    assert strict.value == len(causes(lenient))
    assert "far side" in strict.remedy


def test_without_times_a_shadow_is_only_suggested(tmp_path):
    project = deliver(tmp_path, shadowed(ONE_LINE)[0].replace(time=0))
    voids = measure(project, "voids.count", area=8, accepts=WITH_SHADOWS)
    assert (voids.value, len(voids.suspects)) == (0, 1)
    assert "shadow" in voids.suspects[0].note


def test_a_hole_on_the_near_side_of_a_building_is_no_shadow(tmp_path):
    points, block = shadowed(ONE_LINE)
    west, south, _, north = block.bounds
    project = deliver(tmp_path, faults.cut(points, shapely.box(west - 6, south, west - 0.3, north)))
    voids = measure(project, "voids.count", area=8, accepts=WITH_SHADOWS)
    assert voids.value == 1
    assert voids.places[0].x < west


def test_a_dropout_that_adjoins_a_shadow_is_not_cleared_by_it(tmp_path):
    points, block = shadowed(ONE_LINE)
    _, south, east, _ = block.bounds
    project = deliver(tmp_path, faults.cut(points, shapely.box(east + 5, south, east + 13, south + 8)))
    voids = measure(project, "voids.count", area=8, accepts=WITH_SHADOWS)
    assert voids.value + len(voids.suspects) == 1


@pytest.mark.parametrize(("side", "certainty"), [(3.2, "established"), (7, "suggested")])
def test_returns_that_fade_around_a_skylight_establish_a_dark_surface(tmp_path, side, certainty):
    scene = replace(SCENE, buildings=(Building((40, 40), (side + 4, side + 4)),))
    skylight = scene.box(40 - side / 2, 40 - side / 2, 40 + side / 2, 40 + side / 2)
    dark = measure(deliver(tmp_path, gaps.darken(cloud(scene, ONE_LINE), skylight)), "voids.count", area=8)
    assert [found[:2] for found in causes(dark)] == [("dark surface", certainty)]


@pytest.mark.parametrize("side", [3.2, 7, 25])
def test_on_open_ground_a_dim_rim_only_suggests_one(tmp_path, points, side):
    patch = SCENE.box(30, 30, 30 + side, 30 + side)
    dark = measure(deliver(tmp_path / "dark", gaps.darken(points, patch)), "voids.count", area=8)
    assert causes(dark) == [("dark surface", "suggested", "to review")]
    cut = measure(deliver(tmp_path / "cut", faults.cut(points, patch)), "voids.count", area=8)
    assert [found[1:] for found in causes(cut)] == [("no innocent cause", "unacceptable")]


def test_a_hole_in_a_roof_suggests_a_dark_surface(tmp_path):
    scene = replace(SCENE, buildings=(Building((40, 40), (14, 12)),))
    project = deliver(tmp_path, faults.cut(cloud(scene, ONE_LINE), scene.box(37, 37, 43, 43)))
    voids = measure(project, "voids.count", area=8)
    assert causes(voids) == [("dark surface", "suggested", "to review")]
    assert (voids.value, len(voids.suspects)) == (0, 1)
    assert "no flying" in voids.remedy


def test_a_dropout_in_a_forest_is_no_shadow(tmp_path):
    scene = replace(SCENE, forests=(shapely.box(80, 20, 135, 100),))
    project = deliver(tmp_path, faults.cut(cloud(scene, ONE_LINE), scene.box(105, 50, 115, 60)))
    assert measure(project, "voids.count", area=8, accepts=WITH_SHADOWS).value == 1


@pytest.mark.parametrize("heading", [0, 65])
def test_missing_scan_lines_are_named(tmp_path, heading):
    points = cloud(SCENE, replace(ONE_LINE, heading=heading))
    project = deliver(tmp_path, gaps.lose_scan_lines(points, points.source_id[0], 0.1), aoi=SCENE.outline)
    voids = measure(project, "voids.count", area=8, accepts=WITH_SHADOWS)
    assert {cause for cause, _, _ in causes(voids)} == {"missing scan lines"}
    assert "scan lines" in voids.remedy


def test_a_gap_between_swaths_is_named(tmp_path):
    points = cloud(SCENE, replace(ONE_LINE, swath_width=45, overlap=0.1))
    project = deliver(tmp_path, faults.drop_swath(points, np.unique(points.source_id)[1]), aoi=SCENE.outline)
    assert causes(measure(project, "voids.count", area=8))[0][0] == "gap between swaths"


def test_a_missing_tile_is_named(tmp_path, points):
    project = deliver(tmp_path, faults.cut(points, SCENE.box(70, 60, 120, 110)), tile=50, aoi=SCENE.outline)
    voids = measure(project, "voids.count", area=8)
    assert causes(voids) == [("missing tile", "no innocent cause", "unacceptable")]
    assert voids.remedy.startswith("Deliver the missing tiles")


def test_synthetic_points_fill_no_void_and_add_no_density(tmp_path, points):
    made_up = shapely.contains_xy(SCENE.box(30, 30, 50, 50), points.x, points.y)
    project = deliver(tmp_path, points.replace(synthetic=made_up), aoi=SCENE.outline)
    voids, density = measure_all(project, request("voids.count", area=8), request("density.mean"))
    assert voids.value == 1
    assert density.value == pytest.approx((~made_up).sum() / SCENE.outline.area)


def test_each_standard_accepts_the_causes_that_its_text_lists(tmp_path):
    project = deliver(tmp_path, shadowed(ONE_LINE)[0])
    standards = ["nrcan", "bis:ql1", "geobc:ql2", "usgs:ql2"]
    result = check(project.points, standards, overrides={"bis.anpd": 2}, cache=False)
    assert [finding(result, "voids", n).verdict for n in range(4)] == ["fail", "fail", "pass", "pass"]
