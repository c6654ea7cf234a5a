import math

import numpy as np
import pytest
import shapely

from lidarcheck.checker.demo import Building, Flight, Scene, simulate
from tests.deliveries import deliver, measure, measure_all, request
from tests.fieldwork import mark, rows, surveyed

SCENE = Scene(
    origin=(539_950, 5_519_950),
    size=(160, 120),
    slope=8,
    aspect=180,
    buildings=(Building((30, 60), (20, 10), height=11.5),),
    forests=(shapely.box(130, 0, 160, 20),),
)
SITES = {"cover": "open", "returns": "all", "classes": [2], "least": 4}


@pytest.fixture(scope="module")
def points():
    return simulate(SCENE, Flight(density=2, swath_width=300))


@pytest.fixture(scope="module")
def project(tmp_path_factory, points):
    on_data, touching, off = SCENE.box(1, 1, 9, 9), SCENE.box(8, 1, 20, 9), SCENE.box(900, 1, 909, 9)
    areas = [on_data, touching, off, SCENE.box(60, 60, 70, 70)]
    return deliver(tmp_path_factory.mktemp("design"), points, 100, aoi=SCENE.outline, test_areas=areas)


@pytest.fixture
def measured(project, tmp_path):
    return lambda points, metric, **arguments: measure(
        surveyed(project, points, tmp_path), metric, **arguments
    )


def marks(*spots, cover="open", site=""):
    return [mark(SCENE, f"{cover}{site}{i}", x, y, cover, site=site) for i, (x, y) in enumerate(spots)]


def square(x, y, side=10, **fields):
    return marks((x, y), (x + side, y), (x, y + side), (x + side, y + side), **fields)


def test_slope_comes_from_the_ground_even_under_trees(measured):
    found = measured(marks((80, 60)) + marks((145, 10), cover="forest"), "checkpoints.slope")
    assert [place.value for place in found.places] == pytest.approx([8, 8], abs=0.1)


def test_checkpoints_under_trees_or_by_a_wall_are_obstructed(measured):
    found = measured(marks((80, 60), (145, 10), (41, 60), (44, 60)), "checkpoints.obstructed")
    assert ([place.name for place in found.places], found.sure_value) == (["open1", "open2"], 2)


def test_the_skyline_is_seen_across_blocks_whatever_the_datum(project, tmp_path):
    given = surveyed(project, [mark(SCENE, "P", 60, 60, above=-30)], tmp_path)
    horizon, clearance = measure_all(given, request("checkpoints.horizon"), request("checkpoints.clearance"))
    assert horizon.value == pytest.approx(math.degrees(math.atan(10 / 20)), abs=0.5)
    assert clearance.value == pytest.approx(20, abs=0.4)


@pytest.mark.parametrize(("east_of", "doubted"), [(None, False), (0, True), (50, True)])
def test_ground_alone_does_not_show_that_a_checkpoint_is_clear(points, tmp_path, east_of, doubted):
    """All of the delivery is filtered, or only the tiles with the forest."""
    if east_of is not None:
        points = points.select((points.classification == 2) | (points.x < SCENE.origin[0] + east_of))
    given = surveyed(deliver(tmp_path, points, 200), marks((120, 10)), tmp_path)
    found = measure_all(given, *(request(f"checkpoints.{m}") for m in ("obstructed", "horizon", "clearance")))
    assert ["ground alone" in each.doubts_pass for each in found] == [doubted] * 3


def test_a_tile_that_is_truly_bare_raises_no_doubt(measured):
    assert not measured(marks((80, 100)), "checkpoints.horizon").doubts_pass


def test_a_checkpoint_in_the_buffer_counts_only_if_the_rule_allows_it(points, tmp_path):
    project = deliver(tmp_path, points, aoi=SCENE.box(0, 0, 100, 120))
    given = surveyed(project, marks((80, 60), (100, 60), (110, 60)), tmp_path)
    strict, lenient = measure_all(
        given, *(request("checkpoints.count", cover="all", buffer=b) for b in (0, 20))
    )
    assert (strict.value, lenient.value) == (2, 3)
    assert "outside the AOI: open2." in strict.note


def test_a_surface_of_single_returns_lists_only_the_cover_that_it_judges(measured):
    both = marks((80, 60)) + marks((145, 10), cover="forest")
    single = measured(both, "accuracy.rmse", cover="open", returns="single")
    ground = measured(both, "accuracy.rmse", cover="open", returns="all", classes=[2])
    assert (list(rows(single, "Checkpoints")), len(rows(single, "Accuracy by land cover"))) == (["open0"], 1)
    assert list(rows(ground, "Checkpoints")) == ["open0", "forest0"]


def test_spacing_is_a_share_of_the_diagonal_within_one_cover(measured):
    found = measured(
        marks((10, 10), (40, 10), (150, 110)) + marks((11, 10), cover="forest"), "checkpoints.spacing"
    )
    assert found.value == pytest.approx(100 * 30 / 200)
    assert found.places[0].note == "30 m from open1."


@pytest.mark.parametrize(
    ("spots", "share"),
    [([(10, 10), (90, 10), (10, 70), (90, 70), (95, 75)], 20), ([(10, 10), (70, 10), (10, 70), (70, 70)], 0)],
)
def test_quadrants_are_those_of_the_aoi(measured, spots, share):
    assert measured(marks(*spots), "checkpoints.quadrant_share").value == share


def test_a_checkpoint_off_the_data_fills_no_quadrant(measured):
    assert measured(marks((10, 10), (90, 10), (10, 70), (300, 70)), "checkpoints.quadrant_share").value == 0


def test_a_site_is_judged_in_its_own_rectangle(project, tmp_path):
    points = (
        square(5, 5, 20, site="A") + square(120, 90, 20, site="B") + marks((123, 94), cover="lawn", site="B")
    )
    spacing, quadrants = measure_all(
        surveyed(project, points, tmp_path),
        request("checkpoints.spacing", site=50),
        request("checkpoints.quadrant_share", site=50),
    )
    assert spacing.value == pytest.approx(100 * 5 / math.hypot(20, 20))
    assert [(place.name, place.value) for place in quadrants.places] == [("Site B", 20), ("Site A", 25)]
    assert not quadrants.doubts_pass


def test_a_huddle_does_not_pass_as_well_spread(measured):
    assert measured(square(70, 70), "checkpoints.quadrant_share", site=50).doubts_pass


def test_a_site_counts_only_if_each_class_has_enough_usable_checkpoints(measured):
    points = square(5, 5, site="full") + square(155, 100, site="half-outside")
    points += square(60, 5, site="mixed") + marks((65, 9), cover="urban", site="mixed")
    found = measured(points, "checkpoints.sites", **SITES, site=50)
    assert (found.value, [place.name for place in found.places]) == (1, ["Site half-outside", "Site mixed"])


def test_unnamed_sites_are_inferred_and_a_shortfall_is_doubted(measured):
    spots = np.concatenate(
        [np.add([(0, 0), (9, 0), (0, 9), (9, 9)], corner) for corner in ((5, 5), (100, 90))]
    )
    found = measured(marks(*spots.tolist()), "checkpoints.sites", **SITES, site=0.002)
    assert (found.value, "column 'site'" in found.doubts_fail) == (2, True)


def test_a_strip_that_is_longer_than_a_site_is_not_failed_on_guessed_sites(measured):
    found = measured(marks((2, 5), (4, 9), (158, 5)), "checkpoints.quadrant_share", site=0.02)
    assert (found.value, "inferred" in found.doubts_fail) == (0, True)


def test_only_control_may_lie_outside_the_aoi(measured):
    points = marks((0, 50), (-2, 50)) + marks((170, 50), cover="corner") + marks((-50, 0), cover="control")
    found = measured(points, "checkpoints.outside")
    assert [(place.name, place.note) for place in found.places] == [
        ("open1", "2 m outside."),
        ("corner0", "10 m outside."),
    ]


def test_a_control_point_is_no_checkpoint_under_any_name(measured):
    points = marks((10, 10), (20, 20), (30, 30))
    control = [mark(SCENE, "G1", 10.2, 10, "control"), mark(SCENE, "open1", 90, 90, "control")]
    found = measured(points + control, "checkpoints.reused")
    assert (found.value, found.sure_value, found.places[0].note) == (2, 1, "On control point G1.")
    assert measured(points[2:] + control, "checkpoints.reused").value == 0
    assert measured(points + control, "checkpoints.control").value == 2


def test_a_table_without_control_cannot_show_independence(measured):
    assert measured(marks((10, 10)), "checkpoints.reused").status == "unstated"


def test_test_areas_count_when_separate_and_on_the_data(project):
    assert measure(project, "test_areas.count").value == 2
