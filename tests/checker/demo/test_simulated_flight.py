from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest
import shapely

from lidarcheck.checker.demo import Flight, Scene, simulate

SCENE = Scene(size=(160, 140))
FLIGHT = Flight(swath_width=50, density=2)


def along_and_across(cloud, line):
    (x0, y0), heading = line.centre.coords[0], np.radians(line.heading)
    x, y = cloud.x - x0, cloud.y - y0
    return x * np.sin(heading) + y * np.cos(heading), x * np.cos(heading) - y * np.sin(heading)


def swath(cloud, line):
    return cloud.select(cloud.source_id == line.id)


def test_a_seed_fixes_the_points():
    first, again, other = (simulate(SCENE, FLIGHT, seed) for seed in (1, 1, 2))
    for name, column in first.columns().items():
        assert np.array_equal(column, again.columns()[name])
    assert not np.array_equal(first.z[:100], other.z[:100])


@pytest.mark.parametrize("heading", [0, 25, 90, 137, 300])
def test_lines_cover_the_scene_at_the_stated_density(heading):
    flight = replace(FLIGHT, heading=heading)
    cloud = simulate(SCENE, flight)
    assert shapely.contains_xy(SCENE.outline, cloud.x, cloud.y).all()
    assert np.histogram2d(cloud.x - SCENE.origin[0], cloud.y - SCENE.origin[1], (80, 70))[0].min() > 0
    for line in flight.lines(SCENE):
        area = (line.centre.buffer(25, cap_style="flat") & SCENE.outline).area
        assert len(swath(cloud, line)) / area == pytest.approx(2, rel=0.015)


@pytest.mark.parametrize("overlap", [-0.1, 0.1, 0.3, 0.55])
def test_neighbours_overlap_by_the_stated_share(overlap):
    flight = replace(FLIGHT, overlap=overlap)
    cloud, lines = simulate(SCENE, flight), flight.lines(SCENE)
    _, across = along_and_across(cloud, lines[0])
    left, right = across[cloud.source_id == 2], across[cloud.source_id == 3]
    assert np.ptp(left) == pytest.approx(50, abs=0.7)
    assert (left.max() - right.min()) / 50 == pytest.approx(overlap, abs=0.015)


def test_spacing_along_the_track_follows_the_ratio():
    flight = replace(FLIGHT, along_ratio=1.5, jitter=0)
    line = flight.lines(SCENE)[1]
    along, across = np.abs(np.diff(along_and_across(swath(simulate(SCENE, flight), line), line)))
    assert np.median(along[along > 0.01]) / np.median(across) == pytest.approx(1.5, rel=0.01)


@pytest.mark.parametrize(("alternate", "headings"), [(True, [25, 205, 25]), (False, [25, 25, 25])])
def test_pulses_follow_their_lines_in_time(alternate, headings):
    flight = replace(FLIGHT, alternate=alternate, cross_ties=2)
    cloud, lines = simulate(SCENE, flight), flight.lines(SCENE)
    assert [line.heading for line in lines[:3]] == headings
    assert [line.heading for line in lines if line.cross_tie] == [115, 115]
    assert np.unique(cloud.source_id).tolist() == list(range(1, len(lines) + 1))
    assert (np.diff(cloud.time) > 0).all()
    assert (np.diff(cloud.time)[np.diff(cloud.source_id) > 0] >= 90).all()
    for line in lines:
        points = swath(cloud, line)
        along, _ = along_and_across(points, line)
        assert np.abs(along - (points.time - line.start_time) * flight.speed).max() < 1.5


def test_time_is_adjusted_gps_time():
    # GPS second 1 400 000 000 fell on 17 May 2024 at 16:53:02 UTC.
    assert Flight(start=datetime(2024, 5, 17, 16, 53, 2)).lines(SCENE)[0].start_time == 4e8


def test_scan_angles_and_flags_describe_the_sweep():
    line = FLIGHT.lines(SCENE)[1]
    points = swath(simulate(SCENE, FLIGHT), line)
    _, across = along_and_across(points, line)
    assert np.allclose(np.tan(np.radians(points.scan_angle)) * line.flying_height, across, atol=0.01)
    assert 17.5 < np.abs(points.scan_angle).max() <= 18
    assert np.abs(across[points.edge_of_flight_line]).min() > 24.5
    in_one_sweep = points.scan_direction[1:] == points.scan_direction[:-1]
    assert np.array_equal((np.diff(across) > 0)[in_one_sweep], points.scan_direction[1:][in_one_sweep])


def test_points_without_the_overlap_flag_make_a_single_cover():
    assert not simulate(SCENE, FLIGHT).overlap.any()
    cloud = simulate(SCENE, replace(FLIGHT, flag_overage=True, cross_ties=1))
    # The cut falls between pulses, so each swath keeps its 50 or so a sweep give or take one.
    assert (~cloud.overlap).sum() / SCENE.outline.area == pytest.approx(2, rel=0.02)


def test_no_two_points_fall_on_one_millimetre_by_chance():
    cloud = simulate(Scene(size=(40, 40)), Flight(swath_width=30, density=60, overlap=0.5, noise=0))
    assert len(np.unique(np.rint(cloud.x * 1000) + 1j * np.rint(cloud.y * 1000))) == len(cloud)


@pytest.mark.parametrize("channels", [1, 2])
@pytest.mark.parametrize("pattern", ["parallel", "zigzag", "sine", "circular"])
def test_every_scanner_keeps_the_width_and_the_density(pattern, channels):
    flight = replace(FLIGHT, heading=0, pattern=pattern, channels=channels)
    line = flight.lines(SCENE)[1]
    points = swath(simulate(SCENE, flight), line)
    along, across = along_and_across(points, line)
    assert np.ptp(across) == pytest.approx(50, abs=1)
    assert len(points) / (50 * 140) == pytest.approx(2, rel=0.02)
    assert np.unique(points.channel).tolist() == list(range(channels))
    looks = along - (points.time - line.start_time) * flight.speed
    assert np.ptp(looks) == pytest.approx(50 * (pattern == "circular") + 15.4 * (channels - 1), abs=3)
