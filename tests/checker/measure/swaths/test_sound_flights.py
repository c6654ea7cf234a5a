"""Sound flights raise nothing, whatever the scanner and the land. Nor do accepted real surveys."""

import numpy as np
import pytest
import shapely

from lidarcheck.checker.demo import Building, Flight, Scene
from lidarcheck.specs.project import Project
from tests.deliveries import cloud, deliver, measure_all, request
from tests.swath_scenes import raised

PATTERNS = ("parallel", "zigzag", "sine", "circular")
NOISE = {"noise": [7, 18]}
BETWEEN = {
    request("interswath.rmsd", cell=2, **NOISE): 0.08,
    request("interswath.max", cell=2, **NOISE): 0.16,
    request("interswath.shift", **NOISE): 0.35,
}
WITHIN = {
    request("intraswath.cell_range", cell=2, **NOISE): 0.06,
    request("intraswath.deviation", **NOISE): 0.07,
}
LINES = {request("swaths.gaps"): 0, request("swaths.id_faults"): 0}


def sound_flight(seed):
    random = np.random.default_rng(seed)
    houses = [
        Building(tuple(random.uniform(15, 165, 2)), rotation=random.uniform(0, 180), pitch=30 * (n % 2))
        for n in range(8)
    ]
    scene = Scene(
        origin=tuple(np.add((540_000, 5_520_000), random.uniform(0, 200, 2)).round()),
        size=(180, 180),
        slope=random.choice([0, 3, 8, 25]),
        aspect=random.uniform(0, 360),
        relief=random.choice([0, 2, 10]),
        buildings=tuple(houses[: random.choice([0, 8])]),
        forests=(shapely.Point(random.uniform(0, 180, 2)).buffer(random.choice([10, 45, 300])),),
    )
    flight = Flight(
        heading=random.uniform(0, 360),
        swath_width=random.uniform(80, 120),
        overlap=random.uniform(0.15, 0.55),
        density=random.choice([1, 2, 5]),
        noise=random.uniform(0.003, 0.01),
        pattern=PATTERNS[seed % 4],
        channels=1 + seed // 4 % 2,
        cross_ties=random.integers(2),
    )
    return scene, flight


def alarms(project, limits):
    found = zip(limits.items(), measure_all(project, *limits), strict=True)
    return {
        asked.metric: (measurement.value, raised(measurement, limit))
        for (asked, limit), measurement in found
        if (measurement.value or 0) > limit or raised(measurement, limit)
    }


@pytest.mark.parametrize("seed", range(16))
def test_a_sound_flight_raises_nothing(tmp_path, seed):
    scene, flight = sound_flight(seed)
    # Under a closed canopy a swath may have no open ground at all, and then rightly does not pass.
    within = {} if scene.woodland.area > 0.9 * scene.outline.area else WITHIN
    assert alarms(deliver(tmp_path, cloud(scene, flight, seed)), BETWEEN | within | LINES) == {}


@pytest.mark.parametrize("survey", ["delft/points", "forest-sliver", "st-barth", "usgs-texas"])
def test_the_swaths_of_an_accepted_survey_agree(samples, survey):
    assert alarms(Project(points=[str(samples.parent / "real-surveys" / survey)]), BETWEEN | LINES) == {}


def test_the_real_misfit_of_two_swaths_is_found(samples):
    found = alarms(Project(points=[str(samples.parent / "real-surveys/rounded-times")]), BETWEEN)
    assert [place.name for place in found["interswath.rmsd"][1]] == ["Swaths 3 and 4"]
