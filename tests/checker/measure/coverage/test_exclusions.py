"""Acceptable and refilled voids leave regularity and density. Other voids stay in."""

from dataclasses import replace

import numpy as np
import pytest
import shapely

from lidarcheck.checker.demo import Building, Flight, Scene, faults, gaps
from tests.deliveries import cloud, deliver, measure, measure_all, request

SCENE = Scene(origin=(540_130, 5_520_140), size=(140, 120), slope=1.5)
ONE_LINE = Flight(heading=0, swath_width=240, overlap=0, density=4)
PATCHES = shapely.union_all(
    [SCENE.box(x, y, x + 14, y + 14) for x in range(10, 120, 25) for y in (20, 53, 80)]
)


def test_voids_that_may_be_acceptable_are_left_out_of_a_second_value_and_others_are_not(tmp_path):
    points = cloud(SCENE, ONE_LINE)
    asked = [
        request("density.mean", void_area=8),
        request("density.by_swath", void_area=8),
        request("regularity.aggregate", cell=1.42, void_area=8),
        request("regularity.by_swath", cell=1.42, void_area=8),
    ]
    dark = measure_all(deliver(tmp_path / "dark", gaps.darken(points, PATCHES), aoi=SCENE.outline), *asked)
    # On open ground a dim rim only suggests a dark surface, so the value without it is for a person.
    assert all(each.doubts_fail for each in dark)
    assert [dark[n].sure_value for n in (0, 2, 3)] == pytest.approx([4, 100, 100], rel=0.02)
    cut = measure_all(deliver(tmp_path / "cut", faults.cut(points, PATCHES), aoi=SCENE.outline), *asked)
    left = 1 - PATCHES.area / SCENE.outline.area
    assert [each.value for each in cut] == pytest.approx(np.multiply([4, 4, 100, 100], left), rel=0.07)
    assert not any(each.doubts_fail for each in cut[::2])


def test_a_gap_that_another_line_fills_leaves_its_swath(tmp_path):
    first = cloud(SCENE, ONE_LINE)
    gap = SCENE.box(-1, 40, 141, 80)
    second = cloud(SCENE, ONE_LINE, seed=1)
    second = second.replace(source_id=77, time=second.time + 3 * 86400)
    refill = second.select(shapely.contains_xy(gap.buffer(10), second.x, second.y))
    project = deliver(tmp_path, first.concat([faults.cut(first, gap), refill]), aoi=SCENE.outline)
    regularity, density, unaccepted = measure_all(
        project,
        request("regularity.by_swath", cell=1.42),
        request("density.by_swath"),
        request("regularity.by_swath", cell=1.42, accepts=["water"]),
    )
    assert (regularity.value, density.value) == pytest.approx((100, 4), rel=0.02)
    assert unaccepted.value < 70


def test_overlap_does_not_hide_a_swath_whose_scan_lines_are_far_apart(tmp_path):
    even = cloud(SCENE, ONE_LINE)
    striped = cloud(SCENE, replace(ONE_LINE, along_ratio=25), seed=1)
    both = even.concat([even, striped.replace(source_id=77, time=striped.time + 600)])
    assert measure(deliver(tmp_path, both), "regularity.by_swath", cell=1.42, void_area=2).value < 80


@pytest.mark.parametrize("radius", [0.4, 0.5, 0.9])
def test_with_a_radius_only_points_near_a_cells_centre_count(tmp_path, radius):
    from scipy.spatial import KDTree

    points = faults.thin(cloud(SCENE, ONE_LINE), SCENE.outline, 0.3)
    project = deliver(tmp_path, points, aoi=SCENE.box(9.9, 9.9, 130.1, 110.1))
    centres = np.mgrid[10.5:130, 10.5:110].reshape(2, -1).T + SCENE.origin
    distances, _ = KDTree(np.column_stack([points.x, points.y]).round(3)).query(centres)
    found = measure(project, "regularity.aggregate", cell=1, radius=radius)
    assert found.value == pytest.approx(100 * np.mean(distances <= radius), abs=0.02)


def test_a_sliver_is_not_judged_alone(tmp_path):
    points = cloud(SCENE, ONE_LINE)
    edge = cloud(SCENE, replace(ONE_LINE, density=0.6), seed=1)
    edge = edge.select(edge.x > SCENE.origin[0] + 126).replace(source_id=77, scan_angle=-17)
    project = deliver(tmp_path, points.concat([points, edge.replace(time=edge.time + 600)]))
    regularity, density, voids = measure_all(
        project,
        request("regularity.by_swath", cell=1),
        request("density.by_swath"),
        request("voids.in_swaths", area=1.5, accepts=["water"]),
    )
    assert (regularity.value, density.value, voids.value) == pytest.approx((100, 4, 0), rel=0.02)


def test_an_acceptable_void_leaves_the_density(tmp_path):
    scene = replace(SCENE, buildings=(Building((40, 40), (7.2, 7.2)),))
    skylit = gaps.darken(cloud(scene, ONE_LINE), scene.box(38.4, 38.4, 41.6, 41.6))
    project = deliver(tmp_path, skylit, aoi=scene.box(30, 30, 50, 50))
    without, kept = measure_all(project, request("density.mean", void_area=8), request("density.mean"))
    left_out = next(figure.value for figure in without.figures if figure.name == "acceptable voids")
    assert left_out == pytest.approx(3.2**2, rel=0.35)
    assert without.value == pytest.approx(kept.value * 400 / (400 - left_out), rel=0.005)
