import datetime
from dataclasses import replace

import numpy as np
import pytest
import shapely

from lidarcheck.checker.demo import Flight, Format, Scene, faults, write_swaths
from lidarcheck.specs.project import Project
from tests.deliveries import cloud, deliver, measure, measure_all, request

WIDE = Scene(size=(340, 260), slope=8)
LINES = Flight(heading=25, swath_width=100, overlap=0.3, density=1.2)


@pytest.fixture(scope="module")
def points():
    return cloud(WIDE, LINES)


@pytest.mark.parametrize("heading", [0, 25, 90, 137, 290])
@pytest.mark.parametrize("overlap", [10, 30])
def test_overlap_is_measured_at_any_heading(tmp_path, heading, overlap):
    project = deliver(tmp_path, cloud(WIDE, replace(LINES, heading=heading, overlap=overlap / 100)))
    least, gaps, width = measure_all(
        project, request("swaths.overlap"), request("swaths.gaps"), request("swaths.width")
    )
    assert least.value == pytest.approx(overlap, abs=0.4)
    assert (gaps.value, least.doubts_pass) == (0, "")
    assert width.value == pytest.approx(100, abs=0.4)
    assert all((row[3] - heading + 90) % 180 == pytest.approx(90, abs=0.6) for row in least.evidence[0].rows)


def test_overlap_of_more_than_half_is_with_the_nearest_neighbour(tmp_path):
    assert measure(
        deliver(tmp_path, cloud(WIDE, replace(LINES, overlap=0.6))), "swaths.overlap"
    ).value == pytest.approx(60, abs=1.2)


def test_the_least_overlap_is_judged_and_placed(tmp_path):
    points = cloud(WIDE, replace(LINES, heading=0))
    edge = points.x[points.source_id == 2].max()
    narrowed = faults.cut(
        points, shapely.box(edge - 22, WIDE.origin[1] + 100, edge + 1, WIDE.origin[1] + 160), swath=2
    )
    least = measure(deliver(tmp_path, narrowed), "swaths.overlap")
    assert least.value == pytest.approx(8, abs=1.5)
    assert least.places[0].name == "Swaths 2 and 3"
    assert 100 < least.places[0].y - WIDE.origin[1] < 160


@pytest.mark.parametrize("gap", [0.05, 0.6])
@pytest.mark.parametrize("with_aoi", [False, True])
def test_a_gap_between_swaths_is_no_overlap(tmp_path, gap, with_aoi):
    aoi = {"aoi": WIDE.outline} if with_aoi else {}
    project = deliver(tmp_path, cloud(WIDE, replace(LINES, overlap=-gap)), **aoi)
    least, gaps = measure_all(project, request("swaths.overlap"), request("swaths.gaps"))
    assert least.value == 0
    assert gaps.value >= 1


def test_a_dropped_swath_leaves_a_gap_between_its_neighbours(tmp_path, points):
    gaps = measure(deliver(tmp_path, faults.drop_swath(points, 3), aoi=WIDE.outline), "swaths.gaps")
    assert [place.name for place in gaps.places] == ["Swaths 2 and 4"]


def test_swaths_that_barely_meet_leave_a_gap_between_their_usable_parts(tmp_path):
    project = deliver(tmp_path, cloud(WIDE, replace(LINES, overlap=0.04)))
    whole, usable = measure_all(project, request("swaths.gaps"), request("swaths.gaps", centre=90))
    assert whole.value == 0 < usable.value


@pytest.mark.parametrize("excuse", ["polygon", "class", "missing tile"])
def test_an_edge_that_is_lost_in_a_lake_or_a_missing_tile_is_no_narrow_overlap(tmp_path, excuse):
    lake = shapely.Point(170, 130).buffer(55)
    points = cloud(replace(WIDE, slope=0, lakes=(lake,)), LINES)
    water = {"water": WIDE.place(lake)} if excuse == "polygon" else {}
    if excuse == "missing tile":
        points = faults.cut(points, WIDE.box(100, 60, 240, 200))
    assert measure(deliver(tmp_path, points, **water), "swaths.overlap").value == pytest.approx(30, abs=1.5)


def test_a_cross_tie_is_counted_and_is_no_neighbour(tmp_path, points):
    requests = request("swaths.cross_ties"), request("swaths.uncrossed"), request("swaths.overlap")
    ties, uncrossed, least = measure_all(
        deliver(tmp_path / "tied", cloud(WIDE, replace(LINES, cross_ties=1))), *requests
    )
    assert (ties.value, uncrossed.value) == (1, 0)
    assert least.value == pytest.approx(30, abs=1.2)
    ties, uncrossed, _ = measure_all(deliver(tmp_path / "untied", points), *requests)
    assert (ties.value, uncrossed.value) == (0, len(np.unique(points.source_id)))


@pytest.mark.parametrize(("turn", "uncrossed"), [(38, True), (45, False), (135, False), (142, True)])
def test_a_cross_line_counts_from_the_given_angle(tmp_path, turn, uncrossed):
    lines = cloud(Scene(size=(240, 400)), Flight(heading=0, swath_width=100, overlap=0.2, density=0.6))
    slanted = cloud(Scene(size=(240, 400)), Flight(heading=turn, swath_width=60, overlap=0, density=0.6))
    tie = slanted.select(slanted.source_id == np.bincount(slanted.source_id).argmax())
    project = deliver(tmp_path, lines.concat([lines, tie.replace(source_id=99, time=tie.time + 5000)]))
    any_angle, steep = measure_all(
        project, request("swaths.uncrossed"), request("swaths.uncrossed", angle=45)
    )
    assert any_angle.value < len(np.unique(lines.source_id))
    assert steep.value == (len(np.unique(lines.source_id)) if uncrossed else any_angle.value)
    assert any(place.note == "Crossed at only 38°." for place in steep.places) == uncrossed


def test_a_piece_too_narrow_to_show_any_edge_gives_no_overlap_figure(tmp_path):
    scene = Scene(size=(60, 60))
    one = cloud(scene, Flight(swath_width=400))
    two = one.concat([one, one.replace(source_id=2, time=one.time + 300, x=one.x + 0.2)])
    assert measure(deliver(tmp_path, two), "swaths.overlap").status == "missing"


@pytest.mark.parametrize("source_id", [0, 7])
def test_swaths_are_recovered_from_time_and_the_ids_fail(tmp_path, points, source_id):
    least, ids = measure_all(
        deliver(tmp_path, points.replace(source_id=source_id)),
        request("swaths.overlap"),
        request("swaths.id_faults"),
    )
    assert least.value == pytest.approx(30, abs=1.2)
    assert "GPS time" in least.note
    assert ids.value == len(points)


def test_a_stray_id_fails_the_id_rule_and_is_no_swath(tmp_path, points):
    ids = points.source_id.copy()
    ids[len(ids) // 2 : len(ids) // 2 + 5] = 999
    least, stray = measure_all(
        deliver(tmp_path, points.replace(source_id=ids)),
        request("swaths.overlap"),
        request("swaths.id_faults"),
    )
    assert stray.value == 5
    assert "999" not in [row[0] for row in least.evidence[0].rows]


def test_a_line_that_pauses_over_a_wide_lake_is_one_swath(tmp_path):
    scene = Scene(size=(2400, 40))
    points = faults.cut(
        cloud(scene, Flight(heading=90, swath_width=100, density=1)), scene.box(400, -1, 2000, 41)
    )
    assert measure(deliver(tmp_path, points), "swaths.id_faults").value == 0


def test_with_neither_ids_nor_times_nothing_about_swaths_passes(tmp_path, points):
    project = deliver(tmp_path, points.replace(source_id=1), form=Format(version="1.2", point_format=0))
    *unknown, ids = measure_all(
        project, request("swaths.overlap"), request("interswath.rmsd", cell=2), request("swaths.id_faults")
    )
    assert [m.status for m in unknown] == ["missing", "missing"]
    assert ids.doubts_pass


def test_one_file_for_each_swath_gives_the_figures_of_tiles(tmp_path, points):
    paths = write_swaths(points, tmp_path / "swaths")
    requests = request("swaths.overlap"), request("swaths.id_faults"), request("density.mean")
    project = Project(points=[str(tmp_path / "swaths")])
    by_tile = measure_all(deliver(tmp_path, points, tile=100), *requests)
    assert [m.value for m in measure_all(project, *requests)] == pytest.approx([m.value for m in by_tile])
    data = bytearray(paths[1].read_bytes())
    data[4:6] = (77).to_bytes(2, "little")
    paths[1].write_bytes(data)
    assert [place.name for place in measure(project, "swaths.id_faults").places] == [paths[1].name]


@pytest.mark.parametrize("varied", [False, True])
def test_directions_and_overlap_flags_are_read_for_each_pair(tmp_path, varied):
    points = cloud(WIDE, replace(LINES, alternate=varied, flag_overage=varied))
    found = measure_all(
        deliver(tmp_path, points), request("swaths.same_direction"), request("swaths.unflagged_overlap")
    )
    pairs = len(np.unique(points.source_id)) - 1
    assert [m.value for m in found] == [0 if varied else pairs] * 2


@pytest.mark.parametrize("form", [Format(), Format(version="1.2", point_format=1)])
def test_the_scan_angle_leaves_out_withheld_points_and_zero_is_not_recorded(tmp_path, points, form):
    flagged = points.replace(withheld=np.abs(points.scan_angle) > 15)
    widest = measure(deliver(tmp_path / "a", flagged, form=form), "swaths.scan_angle")
    assert widest.value == pytest.approx(15, abs=0.3)  # pulses lie 0.4° apart
    assert (
        measure(deliver(tmp_path / "b", points.replace(scan_angle=0), form=form), "swaths.scan_angle").status
        == "missing"
    )


def test_dates_come_from_adjusted_time_and_never_from_week_seconds(tmp_path):
    points = cloud(WIDE, replace(LINES, start=datetime.datetime(2024, 6, 30, 23, 55, tzinfo=datetime.UTC)))
    requests = request("swaths.months"), request("swaths.days")
    assert [m.value for m in measure_all(deliver(tmp_path / "a", points), *requests)] == [[6, 7], 1]
    weekly = deliver(tmp_path / "b", points, form=Format(adjusted_time=False))
    assert [m.status for m in measure_all(weekly, *requests)] == ["missing", "missing"]
