import math

import numpy as np
import pytest
import shapely

from lidarcheck.checker.demo import (
    Building,
    Flight,
    Scene,
    SimulatedCheckpoint,
    Target,
    faults,
    field_survey,
    simulate,
)
from lidarcheck.specs.project import Project
from tests.deliveries import deliver, measure, measure_all, request
from tests.fieldwork import figures, mark, rows, surveyed

SCENE = Scene(
    origin=(539_970, 5_519_970),
    size=(100, 70),
    slope=3,
    buildings=(Building((25, 25), rotation=40), Building((70, 22), (16, 10), 4, rotation=-15, pitch=30)),
    targets=(Target((12, 58)), Target((30, 58), rotation=30), Target((48, 58), rotation=60)),
    forests=(shapely.box(75, 50, 95, 66),),
)
FEATURES = field_survey(SCENE, open=0, vegetated=0, control=0)
TARGETS = [point for point in FEATURES if point.cover == "target"]
TABLE = "Horizontal checkpoints"


@pytest.fixture(scope="module")
def points():
    """With no classes, which the finders must do without."""
    return simulate(SCENE, Flight(density=8, noise=0.02, jitter=0.3, swath_width=200)).replace(
        classification=1
    )


@pytest.fixture(scope="module")
def shifted(points, tmp_path_factory):
    return deliver(tmp_path_factory.mktemp("shifted"), faults.shift(points, 0.3, -0.4), tile=50)


def with_pairs(project, folder, shifts):
    spots = [(SCENE.origin[0] + 10 + 5 * i, SCENE.origin[1] + 45) for i in range(len(shifts))]
    lines = [
        f"H{i},{x},{y},{x + dx},{y + dy}"
        for i, ((x, y), (dx, dy)) in enumerate(zip(spots, shifts, strict=True))
    ]
    (folder / "pairs.csv").write_text("\n".join(["id,survey x,survey y,lidar x,lidar y", *lines]))
    return project.model_copy(update={"horizontal_pairs": str(folder / "pairs.csv")})


@pytest.mark.parametrize(("kind", "count"), [("corner", 8), ("target", 3)])
def test_a_planted_shift_of_half_a_metre_is_recovered(shifted, tmp_path, kind, count):
    found = measure(surveyed(shifted, [p for p in FEATURES if p.cover == kind], tmp_path), "horizontal.rmse")
    shown = figures(found)
    assert (shown["checkpoints"], found.doubts_pass) == (count, "")
    assert found.value == pytest.approx(0.5, abs=0.05)
    assert found.sure_value > 0.4
    assert math.dist((shown["mean x"], shown["mean y"]), (0.3, -0.4)) < 0.1
    assert all(row["Quality"] > 90 and row["Uncertainty"] < 0.15 for row in rows(found, TABLE).values())


def test_the_finders_own_error_is_no_sure_fault(points, tmp_path):
    found = measure(surveyed(deliver(tmp_path, points), FEATURES[4:], tmp_path), "horizontal.rmse")
    assert (found.value < 0.1, found.sure_value < 0.04) == (True, True)


def test_each_feature_that_is_not_found_has_a_reason_and_holds_back_a_pass(shifted, tmp_path):
    absent = {
        "field": (50, 45, "corner", "no roof nearby"),
        "roof": (25, 25, "corner", "no clear roof corner within 3 m"),
        "trees": (75, 50, "corner", "no roof nearby"),
        "unpainted": (60, 58, "target", "no bright target within 3 m"),
        "away": (400, 58, "target", "outside the data"),
    }
    points = TARGETS + [mark(SCENE, name, *where[:3]) for name, where in absent.items()]
    found, count = measure_all(
        surveyed(shifted, points, tmp_path), request("horizontal.rmse"), request("horizontal.count")
    )
    reasons = {name: row["Not counted because"] for name, row in rows(found, TABLE).items() if name in absent}
    assert reasons == {name: where[3] for name, where in absent.items()}
    assert ("unpainted" in found.doubts_pass, count.value) == (True, 3)


@pytest.mark.parametrize(
    ("spoil", "reason"),
    [
        (lambda points: points.replace(intensity=0), "intensity is not recorded"),
        (lambda points: faults.shift(points, 6, 0), "no bright target"),
    ],
)
def test_nothing_found_gives_no_figure(points, tmp_path, spoil, reason):
    found = measure(surveyed(deliver(tmp_path, spoil(points)), TARGETS, tmp_path), "horizontal.rmse")
    assert (found.status, reason in found.note) == ("missing", True)


def test_pairs_give_the_radial_rmse(shifted, tmp_path):
    project = with_pairs(shifted, tmp_path, [(0.3, 0.4), (-0.3, 0), (0, -0.1), (0.1, 0)])
    found = measure(project, "horizontal.rmse", factor=1.7308)
    assert (found.value, found.sure_value) == pytest.approx([1.7308 * 0.3] * 2)
    assert figures(found)["RMSEx"] == pytest.approx(math.sqrt(0.19 / 4))
    assert (found.places[0].name, found.doubts_pass) == ("H0", "")


@pytest.mark.parametrize(("shifts", "doubt"), [([(0, 0)] * 3, "copied"), ([(0.1, 0)], "Fewer than 3")])
def test_a_thin_or_copied_table_proves_nothing(shifted, tmp_path, shifts, doubt):
    assert doubt in measure(with_pairs(shifted, tmp_path, shifts), "horizontal.rmse").doubts_pass


def test_a_flattering_table_does_not_dilute_what_the_points_show(shifted, tmp_path):
    project = with_pairs(surveyed(shifted, TARGETS, tmp_path), tmp_path, [(0.01, 0)] * 12)
    assert measure(project, "horizontal.rmse").value == pytest.approx(0.5, abs=0.05)


def test_rmse_3d_adds_the_horizontal_the_vertical_and_the_surveys_error(points, tmp_path):
    level = points.replace(z=np.full(len(points), 100.0))
    marks = [mark(Scene(SCENE.origin), f"V{i}", 10 + 9 * i, 45, above=0.04) for i in range(3)]
    project = with_pairs(surveyed(deliver(tmp_path, level), marks, tmp_path), tmp_path, [(0.12, 0)] * 3)
    assert measure(project, "accuracy.rmse_3d", survey_error=0.03).value == pytest.approx(0.13)


def test_without_features_it_says_what_to_supply(shifted):
    found = measure(shifted, "horizontal.rmse")
    assert (found.status, "horizontal_pairs" in found.note) == ("missing", True)


def test_a_real_corner_is_found_from_either_side_and_the_datas_edge_is_none(samples, tmp_path):
    spots = {"on": (587.0, 507.6), "off": (587.4, 507.3), "edge": (650, 535)}
    points = [
        SimulatedCheckpoint(name, 770_000 + x, 6_277_000 + y, 0, "corner") for name, (x, y) in spots.items()
    ]
    project = surveyed(Project(points=[str(samples / "ign-six-tiles/tiles")]), points, tmp_path)
    found = rows(measure(project, "horizontal.rmse"), TABLE)
    on, off = (
        [found[name][f"Measured {axis}"] for axis in ("easting", "northing")] for name in ("on", "off")
    )
    assert math.dist(on, off) < 0.05
    assert found["edge"]["Not counted because"]
