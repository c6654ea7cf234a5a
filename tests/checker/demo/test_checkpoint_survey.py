import pytest

from lidarcheck.checker import check
from lidarcheck.checker.demo import (
    Flight,
    Format,
    Scene,
    field_survey,
    simulate,
    with_landmarks,
    write_checkpoints,
    write_polygons,
    write_tiles,
)
from lidarcheck.checker.engine.loading import load
from tests.fieldwork import mark

LAND = Scene(size=(240, 240), slope=1)
SCENE = with_landmarks(LAND, LAND.outline)
SURVEYS = {
    "nrcan": {"open": 28, "vegetated": 4},
    "geobc:ql2": {"open": 28, "vegetated": 4},
    "bis:ql1": {"horizon": 45},
    "india-qa:ql1": {"horizon": 45},
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("fieldwork")
    write_tiles(simulate(SCENE, Flight(density=3, swath_width=400)), folder / "tiles", Format())
    write_polygons(SCENE.outline, folder / "aoi.gpkg")
    return folder


@pytest.mark.parametrize("standard", SURVEYS)
def test_the_survey_meets_every_measured_rule_on_checkpoints(folder, standard):
    name, _, profile = standard.partition(":")
    families = ("checkpoints.", "accuracy.", "horizontal.")
    others = [r.id for r in load(name).rules if not (r.measure and r.measure.metric.startswith(families))]
    (folder / "rules.yaml").write_text(
        f"{{id: own, version: '1', title: Own, extends: {name}, drop: {others}}}"
    )
    terms = (
        "" if name in ("nrcan", "geobc") else "set: {rmse_r: 0.35, open_area: 0.05, contour_interval: 0.5}"
    )
    declared = "declared: {checkpoint_rmse_z: 0.02}" if name == "india-qa" else ""
    (folder / "project.yaml").write_text(f"points: tiles\naoi: aoi.gpkg\n{terms}\n{declared}")
    marks = field_survey(SCENE, error=0.02, **SURVEYS[standard])
    if name == "nrcan":
        # The wood has no room for a fifth at the spacing required within one land cover.
        middle = SCENE.forests[0].representative_point()
        marks.append(mark(SCENE, "V05", middle.x, middle.y, "brush", above=0.02))
    table = write_checkpoints(marks, folder / "points.csv")
    result = check(
        folder / "project.yaml", f"{folder / 'rules.yaml'}:{profile}", checkpoints=table, workers=1
    )
    findings = [each for each in result.standards[0].findings if each.verdict != "not-applicable"]
    assert len(findings) >= 9
    assert {each.rule: each.reason for each in findings if each.verdict != "pass"} == {}


def test_a_scene_without_room_is_refused():
    with pytest.raises(ValueError, match="no room for 32 points of cover 'open'"):
        field_survey(SCENE, SCENE.box(80, 80, 160, 160))
