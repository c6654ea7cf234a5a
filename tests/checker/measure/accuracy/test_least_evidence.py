"""Checkpoints, test sites and test areas that show too little."""

import pytest
import shapely

from lidarcheck.checker.demo import Building, Flight, Scene, faults, simulate
from lidarcheck.checker.engine.contract import select
from lidarcheck.checker.engine.verdicts_and_waivers import Sources
from lidarcheck.checker.measure.run import measure_delivery
from tests.deliveries import deliver, measure
from tests.fieldwork import mark, surveyed

SCENE = Scene(
    origin=(539_950, 5_519_950),
    size=(160, 120),
    slope=8,
    aspect=180,
    relief=0,
    buildings=(Building((30, 100), (20, 10), height=6),),
    forests=(shapely.box(100, 0, 160, 30),),
)
SITES = {"cover": "open", "returns": "all", "classes": [2], "least": 4, "site": 50}


@pytest.fixture(scope="module")
def cloud():
    return simulate(SCENE, Flight(density=2, swath_width=300))


@pytest.fixture(scope="module")
def project(cloud, tmp_path_factory):
    return deliver(tmp_path_factory.mktemp("evidence"), cloud, aoi=SCENE.outline)


def row(count, cover="open", above=0.02, y=60, west=10, step=7):
    return [
        mark(SCENE, f"{cover}{y}-{i}", west + step * i, y, cover, above * (-1) ** i) for i in range(count)
    ]


def wooded(count, above=0.1):
    return row(count, "forest", above, y=15, west=108, step=5)


@pytest.fixture
def judged(project, tmp_path):
    def judge(points, standard, *ids, on=project, from_vendor=frozenset()):
        given = surveyed(on, points, tmp_path).model_copy(update={"standards": [standard]})
        (selected,), _ = select(given)
        rules = [next(rule for rule in selected.terms.rule_set.rules if rule.id == name) for name in ids]
        requests = [selected.terms.request(rule.measure) for rule in rules]
        measured = measure_delivery(given, requests, 1, from_vendor=from_vendor).measurements
        return selected.findings(rules, Sources(measured))

    return judge


@pytest.mark.parametrize(
    ("standard", "least"), [("nrcan", 12), ("geobc:ql2", 20), ("bis:ql1", 20), ("usgs", 20)]
)
def test_an_nva_needs_enough_marks_to_pass_and_none_to_fail(judged, standard, least):
    repeated = row(least - 1) + row(1, y=60.1)
    found = [judged(points, standard, "nva-rmse")[0] for points in (row(least), repeated, row(1, above=0.3))]
    assert [each.verdict for each in found] == ["pass", "review", "fail"]


@pytest.mark.parametrize("spot", [(80, 90), (157, 117)])
def test_ground_cut_away_at_a_bad_checkpoint_does_not_hide_it(judged, cloud, tmp_path, spot):
    """In the middle it leaves a hole, and in a corner the surface ends before it."""
    cut = deliver(tmp_path, faults.reclassify(cloud, 2, 1, SCENE.place(shapely.Point(spot).buffer(9))))
    (found,) = judged([*row(20), mark(SCENE, "bad", *spot, above=0.5)], "bis:ql1", "nva-rmse", on=cut)
    assert (found.verdict, [place.name for place in found.places]) == ("review", ["bad"])


def test_a_checkpoint_outside_the_data_is_no_reason_for_review(judged):
    assert judged([*row(20), mark(SCENE, "out", 175, 60)], "bis:ql1", "nva-rmse")[0].verdict == "pass"


@pytest.mark.parametrize(
    ("points", "verdict"),
    [
        (wooded(5), "pass"),
        (wooded(4), "review"),
        (row(15, "forest"), "review"),
        (wooded(5) + row(6, "forest"), "review"),
        (wooded(5) + row(2, "forest"), "pass"),
        (row(15, "forest", above=0.4), "fail"),
    ],
)
def test_a_vva_needs_checkpoints_that_are_in_vegetation(judged, points, verdict):
    assert judged(points, "nrcan", "vva")[0].verdict == verdict


def test_checkpoints_on_bare_ground_do_not_dilute_a_vva(judged):
    points = [*wooded(9), mark(SCENE, "deep", 130, 22, "forest", above=0.6), *row(10, "forest")]
    (found,) = judged(points, "nrcan", "vva")
    assert (found.verdict, found.measured < 0.3 < found.places[0].value) == ("review", True)


def test_a_vendors_checkpoints_that_equal_the_points_prove_nothing(judged, tmp_path):
    exact = deliver(tmp_path, simulate(SCENE, Flight(density=1, swath_width=300, noise=0)))
    copied, honest = (
        judged(row(20, above=above), "nrcan", "nva-rmse", on=exact, from_vendor=frozenset({"checkpoints"}))[0]
        for above in (0, 0.02)
    )
    assert (copied.verdict, honest.verdict) == ("review", "pass")
    assert "came with the delivery" in honest.note


@pytest.mark.parametrize("standard", ["nrcan", "geobc:ql2", "bis:ql1", "usgs"])
def test_blunders_and_bias_are_advice_and_no_checkpoint_is_dropped(judged, standard):
    points = [*row(20, above=0), mark(SCENE, "blunder", 80, 80, above=0.63)]
    rmse, blunders, bias = judged(points, standard, "nva-rmse", "nva-blunders", "nva-bias")
    assert [f.measured for f in (rmse, blunders, bias)] == pytest.approx([0.1375, 0.63, 0.03], abs=0.01)
    assert {(f.verdict, f.obligation) for f in (blunders, bias)} == {("fail", "should")}
    assert [place.name for place in blunders.places] == ["blunder"]
    assert ("below the checkpoints" in bias.remedy, "second hand" in bias.reading) == (True, True)


def site(name, x, y):
    return [mark(SCENE, f"{name}{i}", x + i % 2 * 10, y + i // 2 * 10, site=name) for i in range(4)]


@pytest.mark.parametrize(
    ("step", "area", "count", "at_most"), [(1, 50, 1, 1), (40, 50, 1, 3), (40, 0.01, 3, 3)]
)
def test_sites_count_once_unless_they_lie_apart(project, tmp_path, step, area, count, at_most):
    points = [point for n in range(3) for point in site(f"s{n}", 10 + step * n, 50)]
    found = measure(surveyed(project, points, tmp_path), "checkpoints.sites", **SITES | {"site": area})
    assert (found.value, found.sure_value) == (count, at_most)


def test_checkpoints_on_the_high_ground_are_left_to_a_person(judged):
    low, high = (judged(row(5, y=y), "bis:ql1", "low-test-sites")[0] for y in (40, 115))
    assert (low.verdict, high.verdict) == ("pass", "review")
    assert high.measured == pytest.approx(55 * 0.1405, abs=1.5)  # the ground is known to half a cell


def test_a_test_area_counts_only_if_a_swath_can_be_tested_in_it(cloud, tmp_path):
    boxes = [(60, 60, 70, 70), (45, 45, 55, 55), (80, 80, 81, 81), (120, 5, 130, 15), (35, 95, 45, 105)]
    found = measure(
        deliver(tmp_path, cloud, test_areas=[SCENE.box(*box) for box in boxes]), "test_areas.count"
    )
    assert found.value == 2
    assert sorted(place.note.split()[1] for place in found.places) == ["is", "pulses", "swath"]


def test_synthetic_points_give_no_checkpoint_its_height(cloud, tmp_path):
    """The survey is 0.5 m high, and a patch at the true height is drawn around each checkpoint."""
    marks = row(5, above=0, step=15)
    patches = shapely.MultiPoint([(point.x, point.y) for point in marks]).buffer(2)
    drawn = shapely.contains_xy(patches, cloud.x, cloud.y)
    project = deliver(tmp_path, cloud.replace(z=cloud.z + 0.5 * ~drawn, synthetic=drawn))
    found = measure(surveyed(project, marks, tmp_path), "accuracy.rmse", cover="open")
    assert found.value == pytest.approx(0.5, abs=0.02)
