from dataclasses import replace

import numpy as np
import pytest
import shapely

from lidarcheck.checker.demo import Flight, Format, faults, write_file
from tests.deliveries import SCENE, cloud, deliver, measure, measure_all, request

WOODED = replace(SCENE, origin=(540_080, 5_520_100), forests=(shapely.box(-5, 60, 170, 140),))
PULSES = request("duplicates.count"), request("pulses.broken_families"), request("pulses.shared_times")


@pytest.fixture(scope="module")
def points():
    return cloud(WOODED)


def values(folder, points, **options):
    return [m.value for m in measure_all(deliver(folder, points, **options), *PULSES)]


def test_tile_seams_the_datas_edge_and_reordering_break_no_family(tmp_path, points):
    shuffled = points.select(np.random.default_rng(0).permutation(len(points)))
    assert values(tmp_path, shuffled, tile=50) == [0, 0, 0]


def test_duplicates_are_counted_exactly_and_trip_no_other_rule(tmp_path, points):
    assert values(tmp_path, faults.duplicate(faults.duplicate(points, 30), 7)) == [37, 0, 0]


def test_copies_in_another_file_with_another_offset_and_scale_are_found(tmp_path, points):
    rounded = points.replace(x=points.x.round(2), y=points.y.round(2), z=points.z.round(2))
    before = len(rounded) - len(np.unique(np.column_stack([rounded.x, rounded.y, rounded.z]), axis=0))
    project = deliver(tmp_path, rounded)
    write_file(rounded.select(slice(5000, 5123)), tmp_path / "tiles" / "extra.las", Format(scale=0.01))
    copies = measure(project, "duplicates.count")
    assert copies.value == before + 123
    assert "extra.las" in " ".join(place.name for place in copies.places)


def test_withheld_copies_and_points_that_differ_only_in_height_are_no_duplicates(tmp_path, points):
    some = points.select(slice(100))
    more = points.concat([points, some.replace(withheld=True), some.replace(z=some.z + 0.002)])
    assert measure(deliver(tmp_path, more), "duplicates.count").value == 0


def inner_second_returns(points, count):
    inner = shapely.contains_xy(WOODED.box(60, 70, 160, 130), points.x, points.y)
    return np.random.default_rng(1).choice(
        np.flatnonzero(inner & (points.return_number == 2)), count, replace=False
    )


def test_deleted_returns_break_their_families_and_withheld_ones_do_not(tmp_path, points):
    chosen = np.isin(np.arange(len(points)), inner_second_returns(points, 40))
    assert values(tmp_path / "deleted", points.select(~chosen), tile=100)[1] == 40
    assert values(tmp_path / "withheld", points.replace(withheld=chosen))[1] == 0


def test_returns_that_disagree_on_their_number_break_their_family(tmp_path, points):
    numbers = points.number_of_returns.copy()
    numbers[inner_second_returns(points, 9)] = 7
    assert values(tmp_path, points.replace(number_of_returns=numbers))[1] == 9


def test_a_coarse_clock_gives_pulses_one_time(tmp_path):
    points = cloud(replace(SCENE, size=(150, 150)))
    coarse = points.time.round(3)
    shared = measure(deliver(tmp_path, points.replace(time=coarse)), "pulses.shared_times")
    assert (shared.value, shared.doubts_fail) == (len(coarse) - len(np.unique(coarse)), "")


def test_times_shared_only_in_pairs_may_be_two_unmarked_channels(tmp_path, points):
    twin = points.concat([points, points.replace(x=points.x + 0.2)])
    _, families, shared = measure_all(deliver(tmp_path, twin), *PULSES)
    assert families.value == 0
    assert shared.doubts_fail


def test_different_pulses_on_one_position_are_in_doubt_and_as_many_as_chance_predicts(tmp_path):
    scene = replace(SCENE, size=(80, 80))
    lines = [
        cloud(scene, Flight(swath_width=200, overlap=0, density=12, jitter=0.5), seed) for seed in range(3)
    ]
    lines = [line.replace(source_id=n + 1, time=line.time + 600 * n) for n, line in enumerate(lines)]
    points = lines[0].concat(lines)
    found = measure(deliver(tmp_path / "chance", points, form=Format(scale=0.01)), "duplicates.count")
    figures = {figure.name: figure.value for figure in found.figures}
    assert found.value > 100
    assert found.sure_value == 0
    assert figures["expected by chance"] == pytest.approx(found.value, rel=0.25)
    assert "chance predicts" in found.doubts_fail
    copied = deliver(tmp_path / "copied", faults.duplicate(points, 3), form=Format(scale=0.01))
    assert measure(copied, "duplicates.count").sure_value == 3


@pytest.mark.parametrize("blanked", [{"time": 0}, {"time": 0, "intensity": 0}])
def test_copies_fail_in_files_without_times(tmp_path, points, blanked):
    found = measure(deliver(tmp_path, faults.duplicate(points, 40).replace(**blanked)), "duplicates.count")
    assert found.value == 40
    assert not found.doubts_fail or found.sure_value == 40


@pytest.mark.parametrize(("count", "in_doubt"), [(3, True), (40, False)])
def test_a_few_broken_pulses_are_in_doubt_even_in_a_small_file(tmp_path, points, count, in_doubt):
    lost = np.isin(np.arange(len(points)), inner_second_returns(points, count))
    found = measure(deliver(tmp_path, points.select(~lost)), "pulses.broken_families")
    assert (found.value, bool(found.doubts_fail)) == (count, in_doubt)


def test_a_few_bright_points_do_not_make_eight_bits_sixteen(tmp_path, points):
    intensity = points.intensity // 256
    intensity[:: len(points) // 30] = 60_000
    assert (
        measure(deliver(tmp_path / "eight", points.replace(intensity=intensity)), "intensity.bits").value == 8
    )
    assert measure(deliver(tmp_path / "sixteen", points), "intensity.bits").value == 16
