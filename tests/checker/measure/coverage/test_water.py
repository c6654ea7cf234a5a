"""Water is what the points show or the buyer says, and never what the vendor alone says."""

from dataclasses import replace

import numpy as np
import pytest
import shapely

from lidarcheck.checker.demo import Flight, Scene, faults, gaps, write_polygons
from lidarcheck.checker.measure.run import measure_delivery
from tests.deliveries import cloud, deliver, measure, request

SCENE = Scene(origin=(540_130, 5_520_140), size=(150, 130), slope=1.5)
FLIGHT = Flight(heading=0, swath_width=240, overlap=0, density=3, half_angle=30)
MIDDLE = SCENE.place(shapely.Point(80, 65))
LAKE = MIDDLE.buffer(28)
ASKED = (
    request("voids.count", area=8),
    request("density.cell_share", cell=20, density=2.5, void_area=8),
    request("regularity.aggregate", cell=1.42, void_area=8),
    request("water.present"),
)


@pytest.fixture(scope="module")
def points():
    return cloud(SCENE, FLIGHT)


def within(shape, points):
    return shapely.contains_xy(shape, points.x, points.y)


def below_banks(points, shape=LAKE):
    return points.z[within(shape.buffer(10), points)].min() - 0.1


def in_a_bowl(points, shape=LAKE, bank=0.05):
    """Land that rises from a level shore."""
    return points.replace(z=100 + bank * shapely.distance(shape, shapely.points(points.x, points.y)))


def judged(folder, points, vendor=False, **polygons):
    project = deliver(folder, points, aoi=SCENE.outline, **polygons)
    found = measure_delivery(
        project, ASKED, 1, from_vendor=frozenset({"water"} if vendor else ())
    ).measurements
    assert not [each.note for each in found.values() if each.status == "error"]
    return [found[each] for each in ASKED]


def verdict(voids):
    return "fail" if voids.value else "review" if voids.suspects else "pass"


@pytest.mark.parametrize("code", [9, 1])
@pytest.mark.parametrize("returns", ["a few", "a fifth", "at nadir"])
def test_level_returns_below_their_banks_establish_a_lake(tmp_path, points, returns, code):
    chance = np.random.default_rng(0).random(len(points))
    returning = {"a few": chance < 0.03, "a fifth": chance < 0.2, "at nadir": np.abs(points.scan_angle) < 2}
    lake = gaps.flood(points, LAKE, below_banks(points), returning[returns], code)
    voids, density, regularity, present = judged(tmp_path, lake)
    assert verdict(voids) == "pass"
    assert min(density.value, regularity.value) > 96
    assert present.value is True


def test_a_level_rim_below_its_banks_establishes_a_lake_and_its_area_is_shown(tmp_path, points):
    voids, *_ = judged(tmp_path, faults.cut(in_a_bowl(points), LAKE))
    assert verdict(voids) == "pass"
    assert {each.name: each.value for each in voids.figures}["set aside"] == pytest.approx(LAKE.area, rel=0.1)


def test_a_river_may_fall_along_its_course(tmp_path, points):
    river = SCENE.place(shapely.LineString([(-10, 20), (160, 100)])).buffer(7)
    valley = in_a_bowl(points, river, bank=0.1)
    valley = valley.replace(z=valley.z + 0.006 * (points.x - 540_130))
    assert verdict(judged(tmp_path, faults.cut(valley, river))[0]) == "pass"


def test_a_lake_at_the_edge_of_the_data_is_no_fault(tmp_path, points):
    bay = SCENE.place(shapely.Point(150, 65)).buffer(45)
    assert verdict(judged(tmp_path, faults.cut(in_a_bowl(points, bay), bay))[0]) == "pass"


@pytest.mark.parametrize("slope", [0, 0.4, 1.5, 12])
@pytest.mark.parametrize("radius", [8, 28])
def test_a_dropout_is_not_cleared_by_a_rim_in_class_9(tmp_path, slope, radius):
    points, hole = cloud(replace(SCENE, slope=slope), FLIGHT), MIDDLE.buffer(radius)
    holed = faults.cut(points, hole)
    assert verdict(judged(tmp_path / "plain", holed)[0]) == "fail"
    assert verdict(judged(tmp_path / "rim", faults.reclassify(holed, 2, 9, hole.buffer(3)))[0]) != "pass"


def test_a_polygon_clears_a_void_on_the_buyers_word_and_not_on_the_vendors(tmp_path, points):
    holed = faults.cut(points, LAKE)
    assert verdict(judged(tmp_path / "buyer", holed, water=LAKE)[0]) == "pass"
    voids, density, regularity, _ = judged(tmp_path / "vendor", holed, vendor=True, water=LAKE)
    assert verdict(voids) == "review"
    # What only that void makes them miss is in doubt too.
    assert max(density.value, regularity.value) < 90
    assert min(density.sure_value, regularity.sure_value) > 97
    assert density.doubts_fail
    assert regularity.doubts_fail


def test_a_lake_that_only_breaklines_outline_is_left_to_a_person(tmp_path, points):
    write_polygons([LAKE], tmp_path / "lakes.gpkg")
    project = deliver(tmp_path, faults.cut(points, LAKE))
    project = project.model_copy(update={"breaklines": [str(tmp_path / "lakes.gpkg")]})
    assert verdict(measure(project, "voids.count", area=8)) == "review"


@pytest.mark.parametrize("vendor", [False, True])
@pytest.mark.parametrize("error", [-3, 3])
def test_a_mapped_shore_may_be_a_few_metres_off(tmp_path, points, vendor, error):
    lake = faults.cut(in_a_bowl(points, bank=0.02), LAKE)
    assert verdict(judged(tmp_path, lake, vendor, water=LAKE.buffer(error))[0]) == "pass"


@pytest.mark.parametrize(("vendor", "expected"), [(False, "review"), (True, "fail")])
def test_sloping_land_in_a_polygon_is_a_finding_whoever_drew_it(tmp_path, points, vendor, expected):
    drawn = MIDDLE.buffer(48)
    voids, *_ = judged(tmp_path, faults.cut(points, LAKE), vendor, water=drawn)
    assert verdict(voids) == expected
    land = voids.suspects[0]
    assert land.name == "Land in a water polygon"
    assert (drawn - LAKE).contains(shapely.Point(land.x, land.y))


def test_thin_land_is_not_water_even_in_the_vendors_polygon(tmp_path, points):
    _, density, *_ = judged(tmp_path, faults.thin(points, LAKE, 0.2), vendor=True, water=LAKE)
    assert density.value < 90


def test_a_void_on_an_island_is_not_water(tmp_path, points):
    lake, island = MIDDLE.buffer(50), MIDDLE.buffer(25)
    holed = faults.cut(points, (lake - island) | MIDDLE.buffer(8))
    assert judged(tmp_path, holed, water=[lake, island])[0].value == 1


def test_dry_land_has_no_water(tmp_path, points):
    assert judged(tmp_path, points)[3].value is False
