import numpy as np
import pytest
import shapely
from shapely import affinity

from lidarcheck.checker.demo import Flight, Scene, faults
from tests.deliveries import SCENE, cloud, deliver, measure, measure_all, request

SIDE = 2.84
DENSE = Flight(swath_width=400, overlap=0, density=40, jitter=0.5)
SMALL = Scene(origin=(540_160, 5_520_170), size=(70, 60))


@pytest.fixture(scope="module")
def points():
    return cloud()


@pytest.fixture(scope="module")
def dense():
    return cloud(SMALL, DENSE)


def scattered(shape):
    """Thirty copies at odd offsets and angles, some across the seams of blocks."""
    random = np.random.default_rng(7)
    spots = [
        (x + random.uniform(-1, 1), y + random.uniform(-1, 1))
        for x in range(10, 70, 10)
        for y in range(10, 60, 10)
    ]
    turned = [affinity.rotate(shape, angle) for angle in (0, 45, *random.uniform(0, 90, 28))]
    return shapely.union_all(
        [SMALL.place(affinity.translate(one, *spot)) for one, spot in zip(turned, spots, strict=True)]
    )


@pytest.mark.parametrize(
    "shape", [shapely.box(-1, -1, 1, 1), shapely.Point(0, 0).buffer(1)], ids=["square", "round"]
)
def test_every_gap_one_and_a_half_times_as_wide_is_found(tmp_path, dense, shape):
    holes = scattered(affinity.scale(shape, 0.75 * SIDE, 0.75 * SIDE))
    assert (
        measure(
            deliver(tmp_path, faults.cut(dense, holes), aoi=SMALL.outline), "voids.count", area=SIDE**2
        ).value
        == 30
    )


def test_no_gap_smaller_than_the_limit_is_reported(tmp_path, dense):
    holes = scattered(shapely.box(-0.46 * SIDE, -0.46 * SIDE, 0.46 * SIDE, 0.46 * SIDE))
    assert (
        measure(
            deliver(tmp_path, faults.cut(dense, holes), aoi=SMALL.outline), "voids.count", area=SIDE**2
        ).value
        == 0
    )


def test_a_hole_across_the_corner_of_four_tiles_is_one_void_of_its_true_size(tmp_path, points):
    hole = SCENE.box(188, 90, 212, 110)
    voids = measure(deliver(tmp_path, faults.cut(points, hole), tile=100), "voids.count", area=8)
    assert voids.value == 1
    assert voids.figures[0].value == pytest.approx(hole.area, abs=hole.length * SIDE / 6)
    assert (voids.places[0].x, voids.places[0].y) == pytest.approx(hole.centroid.coords[0], abs=0.5)
    assert shapely.from_wkt(voids.evidence[0].geometries[0]).hausdorff_distance(hole) < 1.2


def test_the_same_hole_is_a_void_under_one_size_and_not_under_four_times_that(tmp_path, dense):
    project = deliver(tmp_path, faults.cut(dense, SMALL.box(20, 20, 22.3, 22.3)))
    assert [m.value for m in measure_all(project, *(request("voids.count", area=a) for a in (2, 8)))] == [
        1,
        0,
    ]


def test_a_polygon_excuses_only_what_lies_in_it(tmp_path, points):
    lake, beyond = SCENE.box(60, 60, 100, 100), SCENE.box(100, 70, 115, 85)
    project = deliver(tmp_path, faults.cut(points, lake | beyond), water=lake)
    voids, share = measure_all(project, request("voids.count", area=8), request("voids.share", area=8))
    assert voids.value == 1
    assert [row[-1] for row in voids.evidence[0].rows] == ["none", "water"]
    assert share.value == pytest.approx(100 * beyond.area / (240 * 200), rel=0.1)


def test_a_lake_ringed_by_water_points_is_excused_and_leaves_the_density_alone(tmp_path):
    scene = Scene(size=(240, 200), lakes=(shapely.Point(190, 100).buffer(35),))
    points = cloud(scene)
    requests = request("voids.count", area=8), request("density.cell_share", cell=20, density=2)
    voids, share = measure_all(deliver(tmp_path / "water", points), *requests)
    assert (voids.value, voids.evidence[0].rows[0][-1]) == (0, "water")
    assert share.value > 99.5
    flat = faults.reclassify(points, 9, 2).replace(z=100)
    voids, share = measure_all(deliver(tmp_path / "ground", flat), *requests)
    assert voids.value == 1
    assert share.value < 96


def test_a_hole_that_only_touches_a_lake_is_not_excused_by_it(tmp_path):
    scene = Scene(size=(240, 200), lakes=(shapely.Point(60, 100).buffer(20),))
    points = faults.cut(cloud(scene), scene.box(70, 70, 150, 130))
    voids = measure(deliver(tmp_path, points), "voids.count", area=8)
    assert voids.value + len(voids.suspects) == 1


def test_a_gap_that_opens_to_the_edge_is_still_a_void_without_an_aoi(tmp_path, points):
    assert (
        measure(
            deliver(tmp_path, faults.cut(points, SCENE.box(100, -1, 110, 201))), "voids.count", area=8
        ).value
        == 1
    )


def test_another_swath_fills_a_void_unless_the_rule_does_not_accept_that(tmp_path):
    points = cloud(flight=Flight(swath_width=100, overlap=0.55, density=2.5))
    hole = SCENE.box(110, 90, 120, 100)
    swath = np.bincount(points.source_id[shapely.contains_xy(hole, points.x, points.y)]).argmax()
    requests = (
        request("voids.count", area=4),
        request("voids.in_swaths", area=4, centre=95),
        request("voids.in_swaths", area=4, centre=95, accepts=["water"]),
    )
    assert [m.value for m in measure_all(deliver(tmp_path / "sound", points), *requests)] == [0, 0, 0]
    together, listed, apart = measure_all(
        deliver(tmp_path / "holed", faults.cut(points, hole, swath)), *requests
    )
    assert (together.value, listed.value, apart.value) == (0, 0, 1)
    assert listed.evidence[0].rows[0][-1] == "filled by another swath"
    assert f"in swath {swath}" in apart.places[0].note


def test_voids_too_many_to_outline_are_all_counted(tmp_path, dense, monkeypatch):
    monkeypatch.setattr("lidarcheck.checker.measure.coverage.voids.OUTLINES_IN_BLOCK", 50)
    spots = [(x, y) for x in np.arange(3, 68, 2.5) for y in np.arange(3, 58, 2.5)]
    holes = shapely.union_all([SMALL.box(x, y, x + 1.3, y + 1.3) for x, y in spots])
    voids = measure(deliver(tmp_path, faults.cut(dense, holes), aoi=SMALL.outline), "voids.count", area=0.7)
    assert voids.value == len(spots)
    assert (
        len(voids.evidence[0].rows) + voids.evidence[0].left_out == len(spots) > len(voids.evidence[0].rows)
    )


def test_one_void_with_thousands_of_holes_keeps_its_area_and_gets_a_plain_outline(tmp_path):
    points = cloud(SCENE, Flight(swath_width=400, overlap=0, density=0.6, jitter=0.5))
    voids = measure(deliver(tmp_path, points, aoi=SCENE.outline), "voids.count", area=0.5)
    largest = voids.evidence[0].rows[0][1]
    assert 0.6 * SCENE.outline.area < largest <= voids.figures[0].value < SCENE.outline.area
    assert max(shapely.get_num_coordinates(shapely.from_wkt(voids.evidence[0].geometries))) < 1000
