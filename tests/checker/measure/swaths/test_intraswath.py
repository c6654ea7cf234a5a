import math
from dataclasses import replace

import numpy as np
import pytest
import shapely

from lidarcheck.checker.demo import Building, faults
from tests.deliveries import FLIGHT, SCENE, cloud, deliver, measure, measure_all, request
from tests.swath_scenes import NORTH, WOOD, across_overlap, raised, table_of

SLOPE = replace(SCENE, slope=8)
WITHIN = [
    request("intraswath.deviation"),
    request("intraswath.range"),
    request("intraswath.cell_range", cell=2),
]


@pytest.mark.parametrize("noise", [0.01, 0.04, 0.12])
def test_a_sensors_noise_is_recovered_and_not_flattered_by_picking_the_best_patches(tmp_path, noise):
    project = deliver(tmp_path, cloud(SLOPE, replace(FLIGHT, noise=noise)))
    deviation, whole_range, cell_range, in_overlap = measure_all(
        project, *WITHIN, request("interswath.deviation", cell=2)
    )
    assert 0.99 * noise <= deviation.value < 1.15 * noise
    # The expected range of 147 normal values is 5.3 σ, and of 12 it is 3.3 σ.
    assert 5 * noise < whole_range.value < 7.5 * noise
    assert 3.2 * noise < cell_range.value < 4 * noise
    assert in_overlap.value == pytest.approx(noise, rel=0.04)


def test_one_noisy_swath_is_named_and_left_to_review(tmp_path):
    deviation = measure(deliver(tmp_path, faults.add_noise(cloud(), 0.08, swath=2)), "intraswath.deviation")
    assert {place.name for place in [*deviation.places, *deviation.suspects] if place.value > 0.07} == {
        "Swath 2"
    }
    assert deviation.doubts_fail
    assert deviation.sure_value is None


def test_each_swath_gets_three_patches_spread_along_and_across_it(tmp_path):
    rows = measure(deliver(tmp_path, cloud()), "intraswath.range").evidence[0].rows
    spots = np.array([row[-2:] for row in rows if row[0] == "2"])
    heading = math.radians(FLIGHT.heading)
    assert len(spots) == 3
    assert np.ptp(spots @ [math.sin(heading), math.cos(heading)]) > 30
    assert np.ptp(spots @ [math.cos(heading), -math.sin(heading)]) > 10


def test_the_users_test_area_is_measured_as_it_is_and_beyond_doubt(tmp_path):
    points = cloud(SLOPE)
    area = SLOPE.box(101, 101, 108, 108)
    inside = np.flatnonzero(shapely.contains_xy(area.buffer(-2), points.x, points.y))
    z = points.z.copy()
    z[inside[0]] += 0.2
    spiked = measure(deliver(tmp_path, points.replace(z=z), test_areas=area), "intraswath.range")
    assert spiked.value == spiked.sure_value == pytest.approx(0.21, abs=0.012)


def grassy(points, hard):
    """Tufts whose height varies from place to place, and that both swaths see."""
    tufts = np.random.default_rng(1).exponential(0.09 + 0.03 * np.sin(points.y / 25))
    return points.replace(z=points.z + tufts * ~shapely.contains_xy(hard, points.x, points.y))


@pytest.mark.parametrize("swaths", [3, 1])
def test_a_noisy_stretch_is_found_beside_smooth_patches(tmp_path, swaths):
    stretch, flight = across_overlap(120, 60), NORTH if swaths > 1 else replace(NORTH, swath_width=260)
    points = faults.add_noise(cloud(SCENE, flight), 0.15, swath=1, polygon=stretch)
    deviation, _, cell_range = measure_all(deliver(tmp_path, points), *WITHIN)
    assert deviation.value < 0.005
    (place,) = raised(deviation, 0.07)
    assert (place.name, place.value) == ("Swath 1", pytest.approx(0.15, rel=0.1))
    assert stretch.contains(shapely.Point(place.x, place.y))
    assert raised(cell_range, 0.06)[0].value == pytest.approx(3.3 * 0.15, rel=0.1)
    shown = deviation.evidence[1].cells()
    assert set(shown["row"][shown["value"] > 0.1] * 20 - SCENE.origin[1]) == {120, 140, 160}


def test_a_noisy_stretch_is_found_under_trees(tmp_path):
    points = faults.add_noise(cloud(WOOD, NORTH), 0.1, swath=3, polygon=across_overlap(120, 60))
    (place,) = raised(measure(deliver(tmp_path, points), "intraswath.deviation"), 0.07)
    assert (place.name, place.value) == ("Swath 3", pytest.approx(0.1, rel=0.15))


@pytest.mark.parametrize(("noise", "names"), [(0.001, []), (0.1, ["Swath 3"])])
def test_a_swath_on_slopes_alone_is_held_to_its_noise_there(tmp_path, noise, names):
    points = faults.add_noise(cloud(SCENE, NORTH), noise, swath=3)
    hillside = points.replace(z=points.z + 0.4 * np.maximum(points.x - SCENE.origin[0] - 135, 0))
    found = measure(deliver(tmp_path, hillside), "intraswath.deviation")
    assert [place.name for place in raised(found, 0.07) if "0 of three" in place.note] == names


def test_ground_that_is_rough_in_both_swaths_is_no_noise(tmp_path):
    points = grassy(cloud(SCENE, NORTH), across_overlap(0, 100))
    deviation = measure(deliver(tmp_path, points), "intraswath.deviation")
    assert deviation.value < 0.005
    assert not raised(deviation, 0.01)


def test_grass_alone_gives_no_figure(tmp_path):
    found = measure_all(deliver(tmp_path, grassy(cloud(SCENE, NORTH), shapely.Polygon())), *WITHIN)
    assert {(each.status, each.note[:22]) for each in found} == {("missing", "No hard, flat surface ")}


def test_flat_roofs_among_grass_are_the_patches(tmp_path):
    town = replace(SCENE, buildings=tuple(Building((x, y)) for x in (30, 120, 210) for y in (30, 100, 170)))
    found = measure(deliver(tmp_path, grassy(cloud(town, NORTH), town.obstacles)), "intraswath.range")
    assert found.value < 0.03
    assert len(found.places) == 9
    assert not found.suspects
    assert all(town.obstacles.contains(shapely.Point(place.x, place.y)) for place in found.places)


def test_a_narrow_street_gives_the_many_cells_that_a_large_patch_needs(tmp_path):
    points = grassy(cloud(SCENE, NORTH), shapely.union_all([across_overlap(y, 4.5) for y in (30, 100, 170)]))
    found = measure(deliver(tmp_path, points), "intraswath.corrected_range", cell=2, patch=400, slope=2)
    rows = table_of(found, "Slope-corrected ranges")
    assert found.value < 0.015
    assert len(rows) == 9
    assert min(row["Cells"] for row in rows) >= 30


def test_a_swath_without_three_patches_is_named(tmp_path):
    points = cloud(SCENE, NORTH)
    split = points.replace(number_of_returns=np.where(points.source_id == 3, 2, 1))
    found = measure(deliver(tmp_path, split), "intraswath.deviation")
    assert [(place.name, place.value) for place in found.suspects] == [("Swath 3", None)]


def test_found_patches_stay_beside_test_areas_and_are_never_beyond_doubt(tmp_path):
    points = faults.add_noise(cloud(SCENE, NORTH), 0.08, swath=3)
    areas = [SCENE.box(20, y, 27, y + 7) for y in (20, 60, 100)]
    found = measure(deliver(tmp_path, points, test_areas=areas), "intraswath.deviation")
    assert len(found.places) == 12
    assert found.sure_value < 0.005 < 0.075 < found.value
    assert found.doubts_fail
