from dataclasses import replace

import pytest

from lidarcheck.checker.demo import Building, faults
from tests.deliveries import SCENE, cloud, deliver, measure
from tests.swath_scenes import NORTH, TOWN, raised, table_of

FIVE_LINES = replace(NORTH, swath_width=70, overlap=0.4)


def shift_of(folder, points):
    return measure(deliver(folder, points), "interswath.shift")


@pytest.mark.parametrize("moved", [(0, 0), (0.3, 0), (-0.6, 0.8), (2, 2), (0, -5)])
def test_a_shift_is_recovered_from_roofs_within_its_uncertainty(tmp_path, moved):
    points = faults.lift(faults.shift(cloud(TOWN, replace(NORTH, noise=0.02)), *moved, swath=2), 2, 0.1)
    first, second = table_of(shift_of(tmp_path, points), "Swath shifts")
    assert first["Uncertainty"] < 0.06
    assert (first["East"], first["North"]) == pytest.approx(moved, abs=first["Uncertainty"])
    assert (-second["East"], -second["North"]) == pytest.approx(moved, abs=second["Uncertainty"])


def test_only_the_direction_that_the_ground_shows_is_measured(tmp_path):
    ridges = replace(SCENE, buildings=tuple(Building((x, y), pitch=30) for x in (85, 155) for y in (50, 150)))
    found = shift_of(tmp_path, faults.shift(cloud(ridges, NORTH), 1.0, 0.5, swath=2))
    assert found.value == pytest.approx(0.5, abs=0.02)
    assert "For 2 pairs the ground shows one direction only" in found.note


@pytest.mark.parametrize("slope", [0, 20])
def test_one_plane_shows_no_shift_however_noisy_it_is(tmp_path, slope):
    points = cloud(replace(SCENE, slope=slope), replace(NORTH, noise=0.04))
    assert shift_of(tmp_path, faults.shift(points, 1, 1, swath=2)).status == "not-applicable"


def test_a_shift_in_one_part_of_a_line_is_not_diluted(tmp_path):
    houses = tuple(Building((85, y), rotation=y, pitch=30) for y in range(20, 800, 30))
    points = cloud(replace(SCENE, size=(170, 800), buildings=houses), replace(NORTH, density=2))
    late = (points.source_id == 2) & (points.y > SCENE.origin[1] + 600)
    found = shift_of(tmp_path, points.replace(x=points.x + late))
    assert found.value < 0.35
    (place,) = raised(found, 0.35)
    assert place.value == pytest.approx(1, abs=0.1)
    assert place.y > SCENE.origin[1] + 600


@pytest.mark.parametrize(
    ("angles", "size", "cause"),
    [
        ({"pitch": 0.3}, 1.1, "a pitch error of the boresight"),
        ({"roll": 0.2}, 0.73, "a roll error of the boresight"),
        ({"yaw": 1}, 0.73, "a heading error of the boresight"),
        ({}, 1, "a GNSS error in swath 3"),
    ],
)
def test_the_pattern_over_the_pairs_names_the_cause(tmp_path, angles, size, cause):
    points = faults.misalign(cloud(TOWN, FIVE_LINES), FIVE_LINES.lines(TOWN), **angles)
    found = shift_of(tmp_path, points if angles else faults.shift(points, 0.6, 0.8, swath=3))
    assert found.value == pytest.approx(size, abs=0.08)
    assert found.remedy == f"The pattern over the pairs fits {cause}."
