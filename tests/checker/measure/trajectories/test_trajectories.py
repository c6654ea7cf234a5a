import dataclasses
from datetime import UTC, datetime

import numpy as np
import pytest

from lidarcheck.checker import check
from lidarcheck.checker.demo import Flight, Format, Scene
from lidarcheck.checker.demo.trajectories import GEOID, SWAY, fly, write_base_stations, write_trajectory
from lidarcheck.specs.errors import InputError
from lidarcheck.specs.project import Project
from tests.deliveries import cloud, deliver, finding, measure, measure_all, request

SCENE = Scene(size=(160, 400))
FLIGHT = Flight(heading=0, swath_width=100, density=0.3, turn=30)
LINES = FLIGHT.lines(SCENE)
TRACK = fly(SCENE, FLIGHT, rate=20)
POINTS = cloud(SCENE, FLIGHT)


@pytest.fixture(scope="module")
def delivery(tmp_path_factory):
    return deliver(tmp_path_factory.mktemp("flown"), POINTS)


@pytest.fixture
def flown(delivery, tmp_path):
    def project(*tracks, suffix=".out", on=delivery, **options):
        for number, track in enumerate(tracks):
            write_trajectory(track, tmp_path / "sbet" / f"sbet_{number}{suffix}", **options)
        return on.model_copy(update={"trajectories": [str(tmp_path / "sbet")]})

    return project


def coverage_and_bank(project):
    return measure_all(project, request("trajectory.coverage"), request("trajectory.bank_angle"))


@pytest.mark.parametrize("suffix", [".out", ".txt", ".xml"])
@pytest.mark.parametrize("week_seconds", [True, False])
def test_each_format_covers_the_points_and_gives_the_planted_bank(flown, suffix, week_seconds):
    track = TRACK.banked(LINES[1], -17.5)
    coverage, bank = coverage_and_bank(flown(track, suffix=suffix, week_seconds=week_seconds))
    assert (coverage.value, coverage.doubts_pass) == (100, "")
    assert (bank.value, bank.places[0].name) == (pytest.approx(17.5), "Swath 2")
    assert not bank.doubts_pass + bank.doubts_fail


def test_turns_between_lines_are_no_bank(flown):
    assert TRACK.roll.max() > 25
    assert measure(flown(TRACK), "trajectory.bank_angle").value == pytest.approx(SWAY, abs=0.01)


def test_a_bank_of_one_record_survives_thinning(flown):
    track = fly(SCENE, FLIGHT, rate=200)
    track.roll[np.searchsorted(track.time, LINES[0].start_time + 3.033)] = 21
    assert measure(flown(track), "trajectory.bank_angle").value == pytest.approx(21)


def test_a_gap_is_measured_and_located_and_leaves_the_bank_in_doubt(flown):
    start, end = LINES[1].start_time + 2, LINES[1].start_time + 4.5
    coverage, bank = coverage_and_bank(flown(TRACK.select((TRACK.time < start) | (TRACK.time > end))))
    lost = ((POINTS.time > start) & (POINTS.time < end)).mean()
    assert coverage.value == pytest.approx(100 * (1 - lost), abs=1)
    assert [place.name for place in coverage.places] == ["Swath 2"]
    assert "No trajectory gives the roll" in bank.doubts_pass


def test_files_that_follow_each_other_leave_no_gap(flown):
    early = TRACK.time < LINES[0].start_time + 3
    assert measure(flown(TRACK.select(early), TRACK.select(~early)), "trajectory.coverage").value == 100


def test_a_steeper_bank_in_a_later_file_for_the_same_time_is_not_passed_over(flown):
    project = flown(TRACK, TRACK.banked(LINES[0], 22))
    assert measure(project, "trajectory.bank_angle").value == pytest.approx(22)


@pytest.mark.parametrize("adjusted", [True, False])
def test_the_week_may_roll_over_in_the_middle_of_a_line(flown, tmp_path, adjusted):
    flight = dataclasses.replace(FLIGHT, start=datetime(2024, 4, 20, 23, 59, 39, tzinfo=UTC))
    delivery = deliver(tmp_path, cloud(SCENE, flight), form=Format(adjusted_time=adjusted))
    track = fly(SCENE, flight, rate=20).banked(flight.lines(SCENE)[0], 12)
    project = flown(track, on=delivery)
    assert np.ptp(np.fromfile(tmp_path / "sbet" / "sbet_0.out")[::17]) > 600_000
    coverage, bank = coverage_and_bank(project)
    assert (coverage.value, bank.value) == (100, pytest.approx(12))


def test_a_flight_elsewhere_at_the_same_seconds_covers_nothing(flown):
    coverage, bank = coverage_and_bank(flown(dataclasses.replace(TRACK, x=TRACK.x + 5000)))
    assert (coverage.value, bank.status) == (0, "missing")
    assert "far from them" in coverage.places[0].note


def test_a_dated_trajectory_of_another_week_covers_nothing(flown):
    later = dataclasses.replace(TRACK, time=TRACK.time + 604_800)
    assert measure(flown(later, week_seconds=False), "trajectory.coverage").value == 0


def test_a_roll_of_zero_throughout_is_not_a_level_flight(flown):
    level = dataclasses.replace(TRACK, roll=0 * TRACK.roll)
    assert measure(flown(level), "trajectory.bank_angle").status == "missing"


def test_the_flying_height_needs_the_geoid_to_be_sure(flown):
    project = flown(dataclasses.replace(TRACK, z=TRACK.z - GEOID + 12))
    sure, unsure = measure_all(project, request("trajectory.height", geoid=12), request("trajectory.height"))
    assert (sure.value, sure.doubts_pass) == (pytest.approx(FLIGHT.flying_height, abs=0.05), "")
    assert "geoid" in unsure.doubts_pass


def test_the_distance_is_to_the_nearest_base_station(flown, tmp_path):
    west, south = SCENE.origin
    stations = write_base_stations([(west, south - 31_000), (west + 90_000, south)], tmp_path / "bases.csv")
    project = flown(TRACK).model_copy(update={"base_stations": str(stations)})
    distance = measure(project, "trajectory.base_distance")
    assert distance.value == pytest.approx(31.4 / 0.9996, abs=0.01)
    assert "BASE1" in distance.note
    assert "BASE2" not in distance.note


def test_without_the_inputs_it_says_what_to_supply(delivery, flown):
    assert "'trajectories'" in measure(delivery, "trajectory.coverage").note
    assert "'base_stations'" in measure(flown(TRACK), "trajectory.base_distance").note
    with pytest.raises(InputError, match="no such file"):
        measure(delivery.model_copy(update={"trajectories": ["absent"]}), "trajectory.coverage")


def test_a_gap_beside_an_unreadable_file_is_not_a_sure_fault(flown, tmp_path):
    project = flown(TRACK.select(TRACK.time < LINES[1].start_time))
    (tmp_path / "sbet" / "sbet_9.out").write_bytes(np.random.default_rng(0).bytes(5000))
    coverage = measure(project, "trajectory.coverage")
    assert coverage.value < 60
    assert "sbet_9.out" in coverage.doubts_fail


@pytest.mark.parametrize(("degrees", "verdicts"), [(15, ["pass", "pass"]), (20.5, ["review", "fail"])])
def test_geobc_judges_the_bank(flown, tmp_path, degrees, verdicts):
    project = flown(TRACK.banked(LINES[0], degrees))
    (tmp_path / "project.yaml").write_text(project.model_dump_json(exclude_defaults=True))
    result = check(tmp_path / "project.yaml", "geobc:ql4", workers=1)
    assert [finding(result, rule).verdict for rule in ("bank-angle", "bank-angle-limit")] == verdicts


def test_a_real_sbet_covers_its_points(samples):
    folder = samples / "trajectory"
    project = Project(points=[str(folder / "points.las")], trajectories=[str(folder)], crs="EPSG:32611")
    coverage, bank = coverage_and_bank(project)
    rolls = np.degrees(np.abs(np.fromfile(folder / "sbet.out")[7::17]))
    assert coverage.value == 100
    assert rolls.min() <= bank.value <= rolls.max()
