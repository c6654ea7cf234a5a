import math

import numpy as np
import pytest
import shapely
from scipy import stats
from scipy.interpolate import LinearNDInterpolator, RBFInterpolator

from lidarcheck.checker.demo import Flight, Scene, checkpoints, faults, simulate
from lidarcheck.checker.engine.loading import load
from lidarcheck.checker.engine.terms import Terms
from lidarcheck.checker.measure.accuracy import interpolation
from lidarcheck.specs.project import Project
from tests.deliveries import deliver, measure, measure_all, request
from tests.fieldwork import figures, mark, rows, surveyed

# Tiles of 50 m and the blocks of the measuring all meet at the local point (50, 50).
SCENE = Scene(origin=(539_950, 5_519_950), size=(100, 100), slope=6, forests=(shapely.box(65, 5, 95, 45),))
HOLE = SCENE.box(10, 70, 30, 90)
GROUND = {"returns": "all", "classes": [2]}
OPEN, VEGETATED = {"cover": "open", **GROUND}, {"cover": "vegetated", **GROUND}


@pytest.fixture(scope="module")
def smooth():
    return faults.cut(simulate(SCENE, Flight(density=1.5, noise=0, swath_width=200)), HOLE)


@pytest.fixture(scope="module")
def project(smooth, tmp_path_factory):
    return deliver(tmp_path_factory.mktemp("smooth"), smooth, tile=50)


def row_of(heights, cover="open", y=55):
    return [mark(SCENE, f"{cover}{i}", 5 + 4 * i, y, cover, above) for i, above in enumerate(heights)]


def test_a_planted_bias_and_scatter_are_recovered(project, tmp_path):
    points = checkpoints(SCENE, 20, 8, error=0.03, bias=0.04, within=SCENE.outline - HOLE)
    found = measure_all(
        surveyed(project, points, tmp_path),
        request("accuracy.rmse", **OPEN),
        request("accuracy.rmse", **OPEN, factor=1.96),
        request("accuracy.rmse", **OPEN, survey_error=0.12),
        request("accuracy.mean", **VEGETATED),
        request("accuracy.deviation", **OPEN),
        request("checkpoints.count", cover="all", **GROUND),
    )
    expected = [0.05, 0.098, 0.13, -0.04, 0.03 * math.sqrt(20 / 19), 28]
    assert [each.value for each in found] == pytest.approx(expected, abs=0.001)
    assert "datum" not in found[0].note


@pytest.mark.parametrize("tile", [1000, 50])
def test_heights_match_one_tin_of_the_whole_cloud_across_seams(smooth, tmp_path, tile):
    rough = faults.add_noise(smooth, 0.2)
    spots = [(50, 50), (49.99, 20), (20, 50.01), (50.02, 80), (80, 25), (70, 10), (32, 80)]
    points = [mark(SCENE, f"P{i}", *spot) for i, spot in enumerate(spots)]
    found = measure(surveyed(deliver(tmp_path, rough, tile), points, tmp_path), "accuracy.rmse", **OPEN)
    ground = rough.select(rough.classification == 2)
    local = np.column_stack([ground.x, ground.y]).round(3) - SCENE.origin
    expected = LinearNDInterpolator(local, ground.z.round(3))(spots)
    heights = [row["Measured height"] for row in rows(found, "Checkpoints").values()]
    assert heights == pytest.approx(expected, abs=1e-5)


def test_checkpoints_in_a_hole_or_outside_are_listed_and_not_counted(project, tmp_path):
    points = [*row_of([0.02] * 3), mark(SCENE, "hole", 20, 80, above=5), mark(SCENE, "out", 103, 50, above=5)]
    rmse, count = measure_all(
        surveyed(project, points, tmp_path),
        request("accuracy.rmse", **OPEN),
        request("checkpoints.count", **OPEN),
    )
    reasons = {name: row["Not counted because"] for name, row in rows(rmse, "Checkpoints").items()}
    assert (rmse.value, count.value, rmse.doubts_pass) == (pytest.approx(0.02, abs=0.001), 3, "")
    assert reasons["hole"].startswith("in a hole")
    assert reasons["out"] == "outside the data"


def test_mostly_unusable_checkpoints_prove_nothing(project, tmp_path):
    lost = [mark(SCENE, f"L{i}", 900 + i, 50) for i in range(3)]
    assert measure(surveyed(project, lost, tmp_path), "accuracy.rmse", **OPEN).status == "missing"
    assert measure(surveyed(project, lost + row_of([0]), tmp_path), "accuracy.rmse", **OPEN).doubts_pass


def test_a_missing_table_or_cover_says_what_to_supply(project, tmp_path):
    for given in (project, surveyed(project, row_of([0]), tmp_path)):
        found = measure(given, "accuracy.percentile", **VEGETATED, percentile=95)
        assert (found.status, "--checkpoints" in found.note) == ("missing", True)


def test_a_steady_offset_hints_at_the_datum_and_is_not_removed(project, tmp_path):
    found = measure(surveyed(project, row_of([17.01, 16.99, 17, 17]), tmp_path), "accuracy.rmse", **OPEN)
    assert found.value == pytest.approx(17, abs=0.001)
    assert "-17 m hints at different vertical datums" in found.note


def test_an_outlier_is_kept_named_first_and_warned_of(project, tmp_path):
    heights = [*np.random.default_rng(0).normal(0, 0.02, 19), 0.6]
    rmse, top, normality = measure_all(
        surveyed(project, row_of(heights), tmp_path),
        request("accuracy.rmse", **OPEN),
        request("accuracy.percentile", **OPEN, percentile=95),
        request("accuracy.normality", **OPEN),
    )
    second, first = sorted(np.abs(heights))[-2:]
    assert top.value == pytest.approx(second + 0.05 * (first - second), abs=0.001)
    assert rmse.places[0].name == "open19"
    assert figures(rmse)["skew"] == pytest.approx(-stats.skew(heights, bias=False), abs=0.01)
    assert (normality.value < 0.001, "do not look normal" in rmse.note) == (True, True)


def test_normal_errors_get_no_warning(project, tmp_path):
    points = row_of(stats.norm.ppf(np.linspace(0.03, 0.97, 20), scale=0.05))
    found = measure(surveyed(project, points, tmp_path), "accuracy.normality", **OPEN)
    assert (found.value > 0.5, "normal" in found.note) == (True, False)


def test_a_good_land_cover_does_not_hide_a_bad_one(project, tmp_path):
    points = row_of([0.01] * 15, "bare earth") + row_of([0.2] * 3, "urban", y=60)
    points += row_of([0.1] * 4, "brush", y=40) + row_of([0.3] * 2, "forest", y=30)
    worst, wooded = measure_all(
        surveyed(project, points, tmp_path),
        request("accuracy.class_rmse", **OPEN),
        request("accuracy.class_percentile", **VEGETATED, percentile=95),
    )
    assert (worst.places[0].name, worst.doubts_pass) == ("urban", "")
    assert (worst.value, wooded.value) == pytest.approx((0.2, 0.3), abs=0.001)
    assert "forest" in wooded.doubts_pass
    counts = {name: row["Checkpoints"] for name, row in rows(worst, "Accuracy by land cover").items()}
    assert counts == {"open terrain": 15, "urban": 3, "brush": 4, "forest": 2}


def test_rows_on_one_mark_count_once(project, tmp_path):
    points = [mark(SCENE, f"P{i}", 40 + i / 10, 40) for i in range(5)]
    assert measure(surveyed(project, points, tmp_path), "checkpoints.count", **OPEN).value == 1


def test_idw_and_kriging_average_the_noise_and_bridge_no_hole(smooth, tmp_path):
    rough = faults.add_noise(smooth, 0.1)
    points = [*row_of([0] * 20), mark(SCENE, "hole", 20, 80)]
    tin, idw, kriged = measure_all(
        surveyed(deliver(tmp_path, rough), points, tmp_path),
        *(request("accuracy.rmse", **OPEN, interpolation=method) for method in ("tin", "idw", "kriging")),
    )
    distance = np.hypot(rough.x.round(3) - points[0].x, rough.y.round(3) - points[0].y)
    nearest = distance.argsort()[:12]
    expected = np.average(rough.z[nearest], weights=distance[nearest] ** -2.0)
    assert rows(idw, "Checkpoints")["open0"]["Measured height"] == pytest.approx(expected, abs=0.001)
    assert kriged.value < 0.6 * tin.value
    assert 0.5 < figures(kriged)["interpolation error"] / kriged.value < 2
    assert [figures(each)["checkpoints"] for each in (tin, idw, kriged)] == [20, 20, 20]


def test_kriging_matches_the_equivalent_spline(monkeypatch):
    xyz = np.random.default_rng(0).uniform(-2, 2, (32, 3))
    monkeypatch.setattr(interpolation, "NUGGETS", (0.3,))
    spline = RBFInterpolator(xyz[:, :2], xyz[:, 2], kernel="linear", degree=1, smoothing=0.3)
    assert interpolation.kriging(xyz)[0] == pytest.approx(spline([[0, 0]])[0])


def test_real_checkpoints_give_the_known_figures_under_bis(samples):
    folder = samples / "usgs-coconino"
    project = Project(
        points=[str(folder / "coconino_ground.laz")], checkpoints=str(folder / "coconino_checkpoints.csv")
    )
    rules = {rule.id: rule for rule in load("bis").rules}
    found = measure_all(
        project, *(Terms(load("bis")).request(rules[name].measure) for name in ("nva-rmse", "vva"))
    )
    assert [each.value for each in found] == pytest.approx([0.0588, 0.1466], abs=0.00005)
    assert [figures(each)["checkpoints"] for each in found] == [38, 22]
    assert [(each.sample, each.suspects) for each in found] == [(38, []), (22, [])]
