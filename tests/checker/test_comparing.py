import datetime

import pytest

from lidarcheck.checker import evaluate
from lidarcheck.checker.comparing import compared
from tests.reports.results import figure, finding, result, standard, tile


def kinds(now, before):
    return {change.rule: change.kind for change in compared(now, before).comparison.changes}


def run(*findings, **fields):
    return result(standard(*findings), **fields)


@pytest.mark.parametrize(
    ("before", "now", "kind"),
    [
        ("fail", "pass", "mended"),
        ("fail", "fail", "still failing"),
        *((was, "fail", "newly failing") for was in ("pass", "review", "not-checked", "waived")),
        *(
            ("fail", now, "no longer judged")
            for now in ("review", "not-checked", "not-applicable", "waived", "error")
        ),
        ("pass", "pass", None),
        ("not-checked", "pass", None),
    ],
)
def test_only_a_pass_mends_a_failure(before, now, kind):
    assert kinds(run(finding(verdict=now)), run(finding(verdict=before))).get("rule") == kind


def test_a_rule_that_came_or_went_is_still_accounted_for():
    changes = kinds(run(finding("new", "fail")), run(finding("old", "fail")))
    assert changes == {"new": "newly failing", "old": "no longer judged"}


def test_a_better_figure_is_mended_and_a_looser_contract_is_not():
    before = evaluate({"nva-rmse": 0.15}, "nrcan:cql1")
    better = compared(evaluate({"nva-rmse": 0.06}, "nrcan:cql1"), before).comparison.changes
    looser = compared(evaluate({"nva-rmse": 0.15}, "nrcan:cql1", overrides={"rmse_z": 0.2}), before)
    assert [(c.kind, c.measured_before, c.measured) for c in better if c.rule == "nva-rmse"] == [
        ("mended", 0.15, 0.06)
    ]
    assert {change.kind for change in looser.comparison.changes} == {"no longer judged"}
    assert "rmse_z = 0.2" in looser.comparison.changes[0].note


@pytest.mark.parametrize(
    "now",
    [figure("vva", "pass", 0.2, 0.3, basis="declared"), figure("vva", "pass", 0.4, 0.5)],
    ids=["declared in place of measured", "the limit moved"],
)
def test_a_pass_that_shows_no_better_data_mends_nothing(now):
    assert kinds(run(now), run(figure("vva", "fail", 0.4, 0.3))) == {"vva": "no longer judged"}


def test_another_profile_is_not_compared():
    outcome = compared(result(standard(finding(), profile="ql2")), run(finding(verdict="fail")))
    assert outcome.comparison is None
    assert "does not hold alpha@1.0:ql2" in outcome.notes[0]


def test_a_tile_that_was_taken_away_is_named():
    outcome = compared(run(files=[tile("a.laz")]), run(files=[tile("a.laz"), tile("bad.laz")]))
    assert "1 point file that this one lacks (bad.laz)" in outcome.notes[0]


def test_swapped_results_and_a_changed_rule_set_are_noted():
    later = result(standard().model_copy(update={"digest": "00"}))
    later = later.model_copy(update={"created": later.created + datetime.timedelta(days=1)})
    changed, swapped = compared(run(), later).notes
    assert "rule set of alpha@1.0:ql1 has changed" in changed
    assert "swapped" in swapped


def test_comparing_again_drops_the_notes_of_the_first_comparison():
    once = compared(run(notes=["Own note."]), result(standard(id="beta")))
    assert compared(once, run()).notes == ["Own note."]
