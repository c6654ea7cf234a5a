"""What counts as one swath."""

import datetime
from dataclasses import replace

import numpy as np
import pytest

from lidarcheck.checker.demo import Flight, Format, Scene, faults
from tests.deliveries import SCENE, cloud, deliver, measure, measure_all, request
from tests.swath_scenes import table_of

LINES = Flight(heading=25, swath_width=100, overlap=0.3, density=1.5)
ASKED = request("swaths.overlap"), request("swaths.id_faults"), request("interswath.rmsd", cell=2)


def swaths(overlap):
    return [row["Swath"] for row in table_of(overlap, "Swaths")]


@pytest.mark.parametrize("alternate", [True, False])
@pytest.mark.parametrize("turn", [0, 2, 6])
def test_a_drones_lines_seconds_apart_under_one_id_are_separate(tmp_path, turn, alternate):
    # To fly a line the same way again, a drone must first fly back.
    flight = replace(LINES, heading=0, speed=8, turn=turn + 5 * (not alternate), alternate=alternate)
    points = faults.lift(cloud(SCENE, flight), 2, 0.12)
    overlap, ids, rmsd = measure_all(deliver(tmp_path, points.replace(source_id=1)), *ASKED)
    assert swaths(overlap) == ["1/1", "1/2", "1/3"]
    assert rmsd.value == pytest.approx(0.12, abs=0.003)
    assert ids.value == len(points)


@pytest.mark.parametrize("aside", [0, 350])
def test_the_two_looks_of_a_circular_scanner_are_one_swath(tmp_path, aside):
    wide = Scene(size=(900, 60))
    points = cloud(wide, Flight(heading=0, swath_width=900, pattern="circular", density=2))
    points = points.select(np.abs(points.x - wide.origin[0] - 450 - aside) < 40)
    assert np.diff(np.sort(points.time)).max() > 5
    ties, ids, rmsd = measure_all(deliver(tmp_path, points), request("swaths.cross_ties"), *ASKED[1:])
    assert (swaths(ties), ids.value, rmsd.status) == (["1"], 0, "not-applicable")
    assert (table_of(ties, "Swaths")[0]["Heading"] + 180) % 360 == pytest.approx(180, abs=3)


def test_channels_with_ids_of_their_own_are_one_swath(tmp_path):
    points = cloud(SCENE, replace(LINES, channels=2))
    points = points.replace(source_id=points.source_id + 100 * points.channel.astype(int))
    overlap, ids, _ = measure_all(deliver(tmp_path, points), *ASKED)
    assert swaths(overlap) == ["1+101", "2+102", "3+103", "4+104"]
    assert (overlap.value, ids.value) == (pytest.approx(30, abs=0.8), 0)


@pytest.mark.parametrize("source_id", [None, 0])
def test_a_line_across_the_end_of_the_week_is_one_swath(tmp_path, source_id):
    week_ends = datetime.datetime(2024, 4, 20, 23, 59, 42, tzinfo=datetime.UTC)
    points = cloud(SCENE, replace(LINES, heading=0, start=week_ends - datetime.timedelta(seconds=125)))
    points = points if source_id is None else points.replace(source_id=source_id)
    overlap, ids, _ = measure_all(deliver(tmp_path, points, form=Format(adjusted_time=False)), *ASKED)
    assert [row["Heading"] % 180 for row in table_of(overlap, "Swaths")] == pytest.approx([0] * 3, abs=0.5)
    assert (overlap.value, ids.value) == (pytest.approx(30, abs=0.8), 0 if source_id is None else len(points))


@pytest.mark.parametrize("heading", [0, 25, 120])
def test_ids_that_restart_in_each_tile_give_the_true_lines(tmp_path, heading):
    points = cloud(SCENE, replace(LINES, heading=heading))
    tiles, ids = points.x // 100 + 1j * (points.y // 100), points.source_id.copy()
    for tile in np.unique(tiles):
        ids[tiles == tile] = np.unique(ids[tiles == tile], return_inverse=True)[1] + 1
    truth, _, _ = measure_all(deliver(tmp_path / "true", points), *ASKED)
    overlap, faulty, _ = measure_all(deliver(tmp_path, points.replace(source_id=ids), tile=100), *ASKED)
    assert len(swaths(overlap)) == len(swaths(truth))
    assert overlap.value == pytest.approx(truth.value, abs=0.3)
    assert faulty.value > 0


def test_without_times_there_is_no_heading_and_no_cross_tie(tmp_path):
    project = deliver(tmp_path, cloud(SCENE, replace(LINES, cross_ties=1)), form=Format("1.2", 0))
    ties, uncrossed, rmsd = measure_all(
        project, request("swaths.cross_ties"), request("swaths.uncrossed"), ASKED[2]
    )
    assert (ties.status, uncrossed.status, rmsd.status) == ("missing", "missing", "measured")


def test_ground_that_a_third_swath_covers_is_no_gap(tmp_path):
    flight = replace(LINES, heading=0, overlap=-0.1, swath_width=115)
    points, across = cloud(SCENE, flight), cloud(SCENE, replace(LINES, heading=40, swath_width=400))
    filled = points.concat([points, across.replace(source_id=9, time=across.time + 3000)])
    assert measure(deliver(tmp_path / "open", points), "swaths.gaps").value == 1
    assert not measure(deliver(tmp_path / "filled", filled), "swaths.gaps").value


@pytest.mark.parametrize("south", [0, 100])
def test_an_edge_lost_in_a_canal_or_between_two_areas_is_no_narrow_overlap(tmp_path, south):
    points = faults.cut(cloud(SCENE, replace(LINES, heading=0)), SCENE.box(85, south - 1, 112, 201))
    overlap, width = measure_all(deliver(tmp_path, points), ASKED[0], request("swaths.overlap_width"))
    if south:
        assert (overlap.value, overlap.doubts_fail) == (pytest.approx(30, abs=0.6), "")
    else:
        assert (width.value, width.sure_value) == pytest.approx((15, 30), abs=1)
        assert "may be wider" in width.doubts_fail


@pytest.mark.parametrize(
    ("scanner", "difference"),
    [
        ({}, 0),
        ({"along_ratio": 1.3, "pattern": "zigzag"}, 30),
        ({"channels": 2}, 0),
        ({"channels": 2, "along_ratio": 1.3}, 30),
        ({"pattern": "circular"}, None),
    ],
)
def test_track_spacing_holds_for_each_scanner_or_declines(tmp_path, scanner, difference):
    found = measure(deliver(tmp_path, cloud(SCENE, replace(LINES, **scanner))), "spacing.track_difference")
    assert found.value == (None if difference is None else pytest.approx(difference, abs=3))


def test_rounded_times_give_no_track_spacing(tmp_path):
    points = cloud(SCENE, LINES)
    found = measure(deliver(tmp_path, points.replace(time=points.time.round(3))), "spacing.track_difference")
    assert (found.status, "rounded" in found.note) == ("missing", True)
