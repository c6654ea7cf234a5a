"""Real surveys whose voids are known from their pictures."""

import pytest

from lidarcheck.specs.project import Project
from tests.deliveries import measure, measure_all, request

EVERY_CAUSE = ["water", "dark surface", "shadow"]


@pytest.fixture
def survey(samples):
    def project(name):
        if not (path := samples.parent / "real-surveys" / name).exists():
            pytest.skip("the folder real-surveys is not beside the samples")
        return Project(points=[str(path)])

    return project


@pytest.mark.parametrize("name", ["house", "delft/points", "usgs-texas"])
def test_pools_canals_dark_roofs_and_shadows_do_not_fail(survey, name):
    voids = measure(survey(name), "voids.count", area=2, noise=[7], accepts=EVERY_CAUSE)
    assert voids.evidence
    assert voids.value == 0


@pytest.mark.parametrize("area", [2, 4])
def test_missing_scan_lines_fail_among_cars_and_trees(survey, area):
    voids = measure(survey("missed-lines"), "voids.count", area=area, accepts=EVERY_CAUSE)
    assert "missing scan lines" in voids.places[0].note


@pytest.mark.parametrize(("name", "density"), [("lake/lake.laz", 2.2), ("sea", 7.1)])
def test_the_density_is_that_of_the_land(survey, name, density):
    mean, voids = measure_all(survey(name), request("density.mean"), request("voids.count", area=8))
    assert mean.value == pytest.approx(density, rel=0.15)
    assert voids.value == 0


def test_pulses_that_round_to_one_position_are_about_as_many_as_chance_predicts(survey):
    found = measure(survey("st-barth"), "duplicates.count")
    assert (found.value, found.sure_value) == (30, 0)
    assert found.figures[-1].value == pytest.approx(30, rel=0.5)
