import math
from dataclasses import replace

import numpy as np
import pytest
import shapely

from lidarcheck.checker.demo import Building, faults
from tests.deliveries import FLIGHT, SCENE, cloud, deliver, measure, measure_all, request

SLOPE = replace(SCENE, slope=8)
BETWEEN = [request(f"interswath.{name}", cell=2) for name in ("rmsd", "max", "offset", "deviation")]
WITHIN = [
    request("intraswath.deviation"),
    request("intraswath.range"),
    request("intraswath.cell_range", cell=2),
]


def test_a_swath_lifted_11_cm_on_a_slope_is_measured_within_5_mm_and_named(tmp_path):
    rmsd, largest, offset, deviation = measure_all(
        deliver(tmp_path, faults.lift(cloud(SLOPE), 3, 0.11)), *BETWEEN
    )
    assert [rmsd.value, offset.value] == pytest.approx([0.11, 0.11], abs=0.002)
    assert 0.11 < largest.value < 0.125
    assert deviation.value == pytest.approx(0.11 / 2, rel=0.08)
    assert {place.name for place in rmsd.places if place.value > 0.08} == {"Swaths 2 and 3", "Swaths 3 and 4"}
    assert np.abs(rmsd.evidence[1].cells()["value"]).max() == pytest.approx(0.11, abs=0.005)


def test_a_large_difference_is_not_chosen_away(tmp_path):
    assert measure_all(deliver(tmp_path, faults.lift(cloud(), 3, 2.5)), BETWEEN[0])[0].value == pytest.approx(
        2.5, abs=0.002
    )


def test_a_step_in_a_small_part_of_an_overlap_shows_in_the_maximum(tmp_path):
    points = cloud(flight=replace(FLIGHT, overlap=0.55))
    spot = SCENE.box(110, 90, 124, 104)
    inside = shapely.contains_xy(spot, points.x, points.y)
    stepped = points.replace(
        z=points.z + 0.3 * (inside & (points.source_id == np.bincount(points.source_id[inside]).argmax()))
    )
    rmsd, largest, *_ = measure_all(deliver(tmp_path, stepped), *BETWEEN)
    assert rmsd.value < 0.08
    assert largest.value == pytest.approx(0.3, abs=0.01)
    assert spot.contains(shapely.Point(largest.places[0].x, largest.places[0].y))


def test_an_8_degree_slope_and_buildings_add_no_error(tmp_path):
    built = replace(SLOPE, buildings=tuple(Building((40 * n, 35 * n), rotation=20 * n) for n in range(1, 5)))
    level, sloping = (
        measure_all(deliver(tmp_path / str(s.slope), cloud(s)), *BETWEEN, *WITHIN) for s in (SCENE, built)
    )
    assert [m.value for m in sloping] == pytest.approx([m.value for m in level], abs=0.005)
    assert sloping[0].value < 0.003
    assert not any(m.doubts_pass for m in sloping)


@pytest.mark.parametrize("noise", [0.01, 0.04, 0.12])
def test_a_sensors_noise_is_recovered_and_not_flattered_by_picking_the_best_patches(tmp_path, noise):
    project = deliver(tmp_path, cloud(SLOPE, replace(FLIGHT, noise=noise)))
    deviation, whole_range, cell_range, in_overlap = measure_all(project, *WITHIN, BETWEEN[3])
    assert noise <= deviation.value < 1.15 * noise
    # The expected range of 147 normal values is 5.3 σ, and of 12 it is 3.3 σ.
    assert 5 * noise < whole_range.value < 7.5 * noise
    assert 3.2 * noise < cell_range.value < 4 * noise
    assert in_overlap.value == pytest.approx(noise, rel=0.04)


def test_one_noisy_swath_is_named_and_left_to_review(tmp_path):
    deviation = measure(deliver(tmp_path, faults.add_noise(cloud(), 0.08, swath=2)), "intraswath.deviation")
    assert {place.name for place in deviation.places if place.value > 0.07} == {"Swath 2"}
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


def test_test_areas_give_a_figure_on_ground_too_steep_to_be_chosen(tmp_path):
    steep = replace(SCENE, slope=20)
    points = faults.lift(cloud(steep), 3, 0.11)
    assert [m.status for m in measure_all(deliver(tmp_path / "found", points), BETWEEN[0], WITHIN[0])] == [
        "missing"
    ] * 2
    project = deliver(tmp_path / "given", points, test_areas=steep.box(20, 90, 220, 110))
    assert measure_all(project, BETWEEN[0])[0].value == pytest.approx(0.11, abs=0.003)


def test_a_forest_gives_no_figure_even_when_it_is_not_classed_as_one(tmp_path):
    scene = replace(SCENE, size=(160, 120), forests=(shapely.box(-10, -10, 170, 130),))
    found = measure_all(deliver(tmp_path, cloud(scene).replace(classification=1)), *BETWEEN, *WITHIN)
    assert {m.status for m in found} == {"missing"}


def test_a_swath_with_no_open_overlap_keeps_the_rest_from_passing(tmp_path):
    points = cloud(replace(SCENE, size=(300, 260)), replace(FLIGHT, density=2))
    rough = points.replace(number_of_returns=np.where(points.source_id == 3, 2, 1))
    between, within = measure_all(deliver(tmp_path, rough), BETWEEN[0], WITHIN[0])
    assert "Swath 3" in between.doubts_pass
    assert "Swath 3" in within.doubts_pass
