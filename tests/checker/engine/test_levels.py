import pytest

from lidarcheck.checker import check, evaluate
from lidarcheck.checker.demo import faults
from tests.deliveries import SCENE, cloud, deliver

RULES = """
id: graded
version: "1"
title: Three levels
levels: [fine, fair, rough]
parameters:
  rmse_z: {unit: m}
  gap: {unit: m2}
profiles:
  fine: {group: level, rmse_z: 0.05, gap: 16}
  fair: {group: level, rmse_z: 0.1, gap: 49}
  rough: {group: level, rmse_z: 0.2, gap: 400}
rules:
  - {id: height, clause: "1", title: Height, obligation: shall,
     measure: {metric: accuracy.rmse, cover: open}, at_most: rmse_z}
  - {id: voids, clause: "2", title: Voids, obligation: shall,
     measure: {metric: voids.count, area: gap}, at_most: 0}
  - {id: copies, clause: "3", title: Copies, obligation: shall,
     measure: {metric: duplicates.count}, at_most: 0}
  - {id: mean, clause: "4", title: Mean, obligation: should,
     measure: {metric: accuracy.mean, cover: open}, at_most: 0.01}
"""
SOUND = {"voids": 0, "copies": 0}


@pytest.fixture(scope="module")
def rules(tmp_path_factory):
    path = tmp_path_factory.mktemp("rules") / "graded.yaml"
    path.write_text(RULES)
    return path


def judged(rules, values, profile="fair", **options):
    return evaluate(values, f"{rules}:{profile}", **options).standards[0]


def profiles(levels):
    return [level and level.profile for level in (levels.best_level, levels.next_level)]


@pytest.mark.parametrize("selected", ["fine", "rough"])
@pytest.mark.parametrize(
    ("height", "expected"),
    [(0.05, ["fine", None]), (0.0501, ["fair", "fine"]), (0.2, ["rough", "fair"]), (0.21, [None, "rough"])],
)
def test_the_level_follows_the_data_whichever_was_selected(rules, selected, height, expected):
    assert profiles(judged(rules, SOUND | {"height": height}, selected)) == expected


def test_the_next_level_names_its_own_limit(rules):
    (blocker,) = judged(rules, SOUND | {"height": 0.07}).next_level.blockers
    assert (blocker.clause, blocker.measured, blocker.limit) == ("1", 0.07, 0.05)


def test_a_looser_contract_does_not_lift_the_level(rules):
    standard = judged(rules, SOUND | {"height": 0.15}, overrides={"rmse_z": 0.3})
    assert (standard.outcome, standard.best_level.profile) == ("conforms", "rough")


def test_advice_does_not_lower_the_level(rules):
    assert judged(rules, SOUND | {"height": 0.04, "mean": 0.03}).best_level.outcome == "conforms"


def test_a_level_with_open_rules_is_incomplete(rules):
    level = judged(rules, {"height": 0.04}).best_level
    assert (level.outcome, level.unsettled) == ("incomplete", 2)


def test_no_level_is_reached_without_a_figure_that_tells_them_apart(rules):
    assert profiles(judged(rules, {"copies": 0})) == [None, None]


def test_a_fault_that_no_level_allows_denies_all_and_leaves_a_prospect(rules):
    standard = judged(rules, {"height": 0.07, "voids": 0, "copies": 6})
    assert profiles(standard) == [None, "rough"]
    assert (standard.prospect.mend, profiles(standard.prospect)) == (["copies"], ["fair", "fine"])


def test_there_is_no_prospect_where_mending_would_not_be_enough(rules):
    assert judged(rules, {"height": 0.5, "copies": 6}).prospect is None


def test_the_wrong_las_version_fails_the_standard_and_keeps_the_level():
    standard = evaluate({"nva-rmse": 0.07, "las-version": "1.4"}, "geobc:ql2").standards[0]
    assert (standard.outcome, standard.categories["format"]) == ("fails", "fails")
    assert profiles(standard) == ["ql2", "ql1"]


def test_other_levels_are_measured_with_their_own_arguments(rules, tmp_path):
    holed = faults.duplicate(faults.cut(cloud(), SCENE.box(100, 100, 112, 112)), 3)
    project = deliver(tmp_path, holed)
    standard = check(project.points, f"{rules}:fine", workers=1, cache=False).standards[0]
    assert standard.best_level is None
    assert profiles(standard.prospect) == ["rough", "fair"]
    assert [(f.rule, f.arguments["area"]) for f in standard.prospect.next_level.blockers] == [("voids", 49)]
