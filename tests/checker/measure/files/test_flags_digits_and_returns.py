"""Flags, digits and returns that are there in name only."""

import numpy as np
import pytest

from lidarcheck.checker.demo import Flight, Format, Scene, simulate
from tests.deliveries import deliver, measure

SCENE = Scene(origin=(539_900, 5_519_900), size=(200, 200), slope=3)
CLOUD = simulate(SCENE, Flight(heading=25, swath_width=100, overlap=0.3, density=1, flag_overage=True))
EVERY = np.arange(len(CLOUD))


@pytest.mark.parametrize(
    ("axes", "step", "scale", "expected"),
    [
        ("", 1, 0.001, 0.001),
        ("", 1, 0.00025, 0.00025),
        ("xyz", 0.01, 0.001, 0.01),
        ("z", 0.005, 0.0001, 0.005),
        ("x", 0.01, 0.01, 0.01),
    ],
)
def test_rounded_coordinates_have_the_step_that_they_were_rounded_to(tmp_path, axes, step, scale, expected):
    kept = EVERY % 1000 == 0  # a few exact points do not hide it
    rounded = {a: np.where(kept, v, (v / step).round() * step) for a in axes for v in [getattr(CLOUD, a)]}
    found = measure(deliver(tmp_path, CLOUD.replace(**rounded), form=Format(scale=scale)), "las.scale")
    assert found.value == pytest.approx(expected)


def test_a_level_surface_is_no_coarse_step(tmp_path):
    assert measure(deliver(tmp_path, CLOUD.replace(z=100.0)), "las.scale").value == 0.001


@pytest.mark.parametrize(
    ("flags", "doubted", "sure"),
    [
        (CLOUD.overlap, False, False),
        (EVERY % 4000 == 0, True, False),
        (True, True, False),
        (EVERY % 4 == 0, True, False),
        (~CLOUD.overlap & (np.abs(CLOUD.scan_angle) < 5), True, False),
        (CLOUD.overlap & (CLOUD.scan_angle > 0) & (CLOUD.source_id == 2), True, False),
        (False, True, True),
    ],
)
def test_overlap_flags_must_mark_the_overlap(tmp_path, flags, doubted, sure):
    found = measure(deliver(tmp_path, CLOUD.replace(overlap=flags)), "swaths.unflagged_overlap")
    assert (found.value > 0, found.sure_value == found.value > 0) == (doubted, sure)


@pytest.mark.parametrize(("intensity", "doubted"), [(CLOUD.intensity, False), (40_000, True)])
def test_one_bright_value_throughout_is_no_intensity(tmp_path, intensity, doubted):
    project = deliver(tmp_path, CLOUD.replace(intensity=intensity), tile=1e6)
    assert bool(measure(project, "intensity.bits").doubts_pass) == doubted


def test_withheld_points_are_counted_by_flag_and_by_class(tmp_path):
    spoilt = CLOUD.replace(withheld=EVERY % 5 < 2, classification=np.where(EVERY % 10 >= 6, 7, 2))
    project = deliver(tmp_path, spoilt)
    assert measure(project, "flags.withheld_share").value == pytest.approx(40, abs=0.1)
    assert measure(project, "flags.withheld_share", classes=[7]).value == pytest.approx(70, abs=0.1)


def test_one_tile_that_is_much_withheld_is_named(tmp_path):
    in_one = (CLOUD.x > 540_000) & (CLOUD.y > 5_520_000)
    found = measure(
        deliver(tmp_path, CLOUD.replace(withheld=in_one & (EVERY % 3 == 0))), "flags.withheld_share"
    )
    assert [place.value for place in found.suspects] == [pytest.approx(33.3, abs=0.1)]


@pytest.mark.parametrize(("count", "proven"), [(3, None), (50, 4)])
def test_a_few_late_returns_prove_nothing_of_the_sensor(tmp_path, count, proven):
    numbers = np.where(count > EVERY, 4, 1)
    project = deliver(tmp_path, CLOUD.replace(return_number=numbers, number_of_returns=numbers))
    assert measure(project, "returns.proven", least=4).value == proven
    assert bool(measure(project, "returns.most").doubts_pass) == (not proven)
