"""The keys of the rule language that keep a pass from resting on too little."""

import pytest

from lidarcheck.checker import evaluate
from lidarcheck.checker.engine.contract import select
from lidarcheck.checker.engine.loading import load
from lidarcheck.checker.engine.standard import plan
from lidarcheck.checker.engine.verdicts_and_waivers import Sources
from lidarcheck.specs.errors import InputError
from lidarcheck.specs.measurement import Measurement
from lidarcheck.specs.project import Project
from tests.rule_sets import judged, rule, unmeasured, write_rule_set

OPEN = {"cover": "open"}


def attested(name, met=True):
    return [{"rule": name, "by": "Buyer", "date": "2025-01-02", "evidence": "Seen", "met": met}]


@pytest.fixture
def only(tmp_path):
    """The finding of a rule set with one rule."""

    def judge(one, measured, parameters=None, **project):
        path = write_rule_set(tmp_path, "own", one, parameters=parameters or {}, rounding="half-even")
        return judged(path, measured, **project).findings[0]

    return judge


@pytest.mark.parametrize(
    ("value", "sample", "verdict"), [(0.05, 20, "pass"), (0.05, 19, "review"), (0.2, 1, "fail")]
)
def test_a_small_sample_cannot_pass_but_can_fail(only, value, sample, verdict):
    nva = rule("nva", "accuracy.rmse", OPEN, at_most=0.1, min_sample=20)
    assert only(nva, {"accuracy.rmse": Measurement(value=value, sample=sample)}).verdict == verdict


@pytest.mark.parametrize(("angle", "verdict"), [(25, "pass"), (30, "review"), (30.1, "fail")])
def test_a_miss_within_the_tolerance_is_review(only, angle, verdict):
    wide = rule("angle", "swaths.scan_angle", at_most=25, review_if={"at_most": 30})
    assert only(wide, {"swaths.scan_angle": angle}).verdict == verdict


def test_a_rule_that_cannot_be_measured_is_left_to_a_person_who_cannot_overrule_a_measurement(only):
    either = rule("angle", "swaths.scan_angle", at_most=25, or_attest="It was narrow.")
    asked = only(either, {})
    assert (asked.verdict, "confirm: It was narrow." in asked.reason) == ("review", True)
    assert only(either, {}, attestations=attested("angle")).verdict == "pass"
    assert only(either, {"swaths.scan_angle": 40}, attestations=attested("angle")).verdict == "fail"


def test_an_attested_miss_stays_marked_as_a_miss(only):
    rough = rule("rough", "swaths.scan_angle", at_most=25, otherwise="review")
    found = [only(rough, {"swaths.scan_angle": v}, attestations=attested("rough")) for v in (40, 20)]
    assert [(f.verdict, f.basis, f.missed) for f in found] == [
        ("pass", "attested", True),
        ("pass", "measured", False),
    ]


@pytest.mark.parametrize(
    ("terms", "verdict", "loosened"),
    [
        ({}, "pass", False),
        ({"most": 0.1}, "pass", False),
        ({"most": 0.05}, "fail", False),
        ({"most": 0.05, "rounding": "half-up"}, "pass", False),
        ({"most": 0.2}, "pass", True),
    ],
)
def test_only_a_printed_limit_is_rounded_to_and_a_looser_one_is_marked(only, terms, verdict, loosened):
    nva = rule("nva", "accuracy.rmse", OPEN, at_most="most", places=2)
    value = min(terms.get("most", 0.1), 0.1) + 0.004
    found = only(nva, {"accuracy.rmse": value}, {"most": {"unit": "m", "value": 0.1}}, set=terms)
    assert (found.verdict, found.loosened) == (verdict, loosened)


def test_a_term_that_changes_the_method_is_marked(only):
    covered = rule("covered", "coverage.share", {"buffer": "buffer"}, at_least=100)
    parameters = {"buffer": {"unit": "m", "value": 100}}
    found = [only(covered, {"coverage.share": 100}, parameters, set={"buffer": b}) for b in (100, 0)]
    assert [each.method_changed for each in found] == [False, True]


def test_an_impossible_term_leaves_its_rules_unchecked(only):
    parameters = {
        "area": {"unit": "km2", "measure": {"metric": "area.size"}},
        "open_area": {"unit": "km2", "at_most": "area"},
    }
    wooded = unmeasured("wooded", attest="Tested.", when="area > open_area")
    assert only(wooded, {"area.size": 5}, parameters, set={"open_area": 5}).verdict == "not-applicable"
    found = only(wooded, {"area.size": 5}, parameters, set={"open_area": 6})
    assert (found.verdict, "'open_area' is 6 km²" in found.supply) == ("not-checked", True)


@pytest.mark.parametrize(
    ("first", "second", "verdicts"),
    [
        ("a", "b", ["pass", "pass"]),
        ("a", "a", ["review", "review"]),
        ("ab", "ab", ["review", "review"]),
        ("a", "ab", ["pass", "pass"]),
    ],
)
def test_one_document_shows_one_item(tmp_path, first, second, verdicts):
    items = (rule(n, "deliverables.count", {"keywords": [n], "formats": ["pdf"]}, at_least=1) for n in "xy")
    selected, _ = select(Project(standards=[write_rule_set(tmp_path, "own", *items)]))
    found = [
        Measurement(value=len(keys), documents={k: f"{k}.pdf" for k in keys}) for keys in (first, second)
    ]
    result = selected[0].judge(Sources(dict(zip(plan(selected), found, strict=True))))
    assert [finding.verdict for finding in result.findings] == verdicts


def claiming(folder, **claim):
    rules = rule("nva", "accuracy.rmse", OPEN, at_most=0.1), unmeasured("sited", attest="Well sited.")
    usual = {"title": "Vertical", "rules": ["nva"], "rests_on": ["sited"]}
    return write_rule_set(folder, "own", *rules, claims={"vertical": usual | claim})


@pytest.mark.parametrize(("value", "said"), [(0.0432, "4.3 of 10"), (0.1004, "10.04 of 10")])
def test_a_prescribed_sentence_is_filled_in_only_from_a_measurement(tmp_path, value, said):
    path = claiming(tmp_path, wording={"nva": "$value_cm of $limit_cm"})
    assert judged(path, {"accuracy.rmse": value}).claims[0].statements == {"nva": said}
    assert evaluate({"nva": value}, path).standards[0].claims[0].statements == {}


@pytest.mark.parametrize(
    ("claim", "words"),
    [({"rests_on": ["sitd"]}, "unknown rule"), ({"wording": {"nva": "$x"}}, "may hold only")],
)
def test_a_slip_in_a_claim_is_refused(tmp_path, claim, words):
    with pytest.raises(InputError, match=words):
        load(claiming(tmp_path, **claim))


def test_a_child_may_drop_what_a_claim_rests_on_and_settle_a_rule_another_way(tmp_path):
    claiming(tmp_path)
    amend = {"nva": {"attest": "Accurate."}}
    child = load(write_rule_set(tmp_path, "child", extends="own.yaml", drop=["sited"], amend=amend))
    assert (child.claims["vertical"].rests_on, child.rules[0].basis) == ([], "attested")
