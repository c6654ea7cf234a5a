"""What each standard makes of the same swaths."""

import pytest

from lidarcheck.checker import check
from lidarcheck.checker.demo import faults
from tests.deliveries import cloud, deliver, finding
from tests.swath_scenes import NORTH, TOWN, across_overlap

STANDARDS = ("nrcan", "geobc:ql2", "bis:ql0", "usgs:ql2")


@pytest.mark.parametrize("standard", STANDARDS)
def test_a_shift_beyond_the_horizontal_accuracy_is_left_to_a_person(judged, standard):
    findings = [judged(standard, {"swath-shift": shift})["swath-shift"] for shift in (0.35, 0.36, 5)]
    assert [(each.verdict, each.screen) for each in findings] == [("pass", True), *[("review", True)] * 2]


@pytest.mark.parametrize("standard", ["nrcan", "bis:ql1"])
def test_the_contracts_horizontal_rmse_is_the_limit_of_a_shift(judged, standard):
    assert judged(standard, {"swath-shift": 0.3}, rmse_r=0.2)["swath-shift"].verdict == "review"


@pytest.mark.parametrize(("length", "usgs"), [(30, "review"), (200, "fail")])
def test_a_step_just_over_16_cm_is_never_a_pass(tmp_path, length, usgs):
    deliver(tmp_path, faults.lift(cloud(TOWN, NORTH), 2, 0.185, across_overlap(0, length)))
    result = check(tmp_path / "tiles", STANDARDS[2:], workers=1, cache=False)
    assert finding(result, "interswath").measured <= 0.1
    assert [finding(result, topic).verdict for topic in ("interswath", "interswath-offset")] == ["review"] * 2
    assert finding(result, "interswath-max", 1).verdict == usgs
    assert [finding(result, "swath-shift", number).verdict for number in (0, 1)] == ["pass"] * 2


def test_a_line_that_lies_a_metre_off_is_left_to_a_person_under_each_standard(tmp_path):
    deliver(tmp_path, faults.shift(cloud(TOWN, NORTH), 0.6, 0.8, swath=2))
    result = check(tmp_path / "tiles", STANDARDS, workers=1, cache=False)
    found = [finding(result, "swath-shift", number) for number in range(len(STANDARDS))]
    assert [(each.verdict, each.measured) for each in found] == [("review", pytest.approx(1, abs=0.03))] * 4
    assert "a GNSS error in swath 2" in found[0].remedy
