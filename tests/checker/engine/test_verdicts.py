import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lidarcheck.checker.engine.criteria import Criterion
from lidarcheck.specs.measurement import Measurement, Place
from tests.rule_sets import judged, rule, unmeasured, write_rule_set

WIDTH, DATUM = "swaths.width", "crs.vertical_datum"
ATTESTED = {"rule": "own", "by": "Contract manager", "date": "2025-03-31", "evidence": "Flight logs"}
WAIVED = {"rule": "own", "by": "Contract manager", "reason": "Agreed in writing"}
PARAMETERS = {
    "reach": {"unit": "m", "declared": True},
    "datum": {"kind": "text", "declared": True},
    "term": {"unit": "m"},
    "area": {"unit": "km2", "measure": {"metric": "area.size"}},
}
NARROW = rule("own", WIDTH, at_most=100)
CASES = {
    "pass": Measurement(value=50),
    "fail": Measurement(value=150),
    "review": Measurement(value=150, doubts_fail="It may be a turn."),
    "not-checked": Measurement.missing("Supply the swaths."),
    "not-applicable": Measurement.not_applicable("There is one swath."),
    "error": Measurement(status="error", note="It broke."),
}


@pytest.fixture
def result(tmp_path):
    def run(one, measurement=None, *, more=None, **project):
        standard = write_rule_set(tmp_path, "set", one, parameters=PARAMETERS)
        measured = {} if measurement is None else {one["measure"]["metric"]: measurement}
        return judged(standard, measured | (more or {}), **project)

    return run


@pytest.fixture
def finding(result):
    return lambda *arguments, **project: result(*arguments, **project).findings[0]


@pytest.mark.parametrize("verdict", CASES)
def test_each_verdict_of_a_shall_rule_has_its_outcome_and_a_should_rule_has_none(result, verdict):
    outcome = {"pass": "conforms", "not-applicable": "conforms", "fail": "fails"}.get(verdict, "incomplete")
    shall, should = (result(NARROW | {"obligation": word}, CASES[verdict]) for word in ("shall", "should"))
    assert (shall.findings[0].verdict, shall.outcome) == (verdict, outcome)
    assert (should.findings[0].verdict, should.outcome) == (verdict, "conforms")


def test_a_fail_outranks_what_is_open(tmp_path):
    standard = write_rule_set(tmp_path, "set", NARROW, unmeasured("sky", attest="The sky was clear."))
    assert judged(standard, {WIDTH: 150}).outcome == "fails"
    assert judged(standard, {WIDTH: 50}).outcome == "incomplete"


@pytest.mark.parametrize(
    ("test", "verdicts"),
    [
        ("at_most", "pass pass fail"),
        ("below", "pass fail fail"),
        ("at_least", "fail pass pass"),
        ("above", "fail fail pass"),
        ("equals", "fail pass fail"),
    ],
)
def test_a_limit_is_sharp_whatever_floating_point_makes_of_it(finding, test, verdicts):
    one = rule("own", WIDTH, **{test: "0.8 * 0.10"})
    assert [finding(one, v).verdict for v in (0.079999999, 0.1 - 0.02, 0.080000001)] == verdicts.split()


@pytest.mark.parametrize(
    ("tests", "passing", "failing"),
    [
        ({"one_of": ["NAD83(CSRS)"]}, ["nad83 csrs"], ["NAD83(CSRS)", "NAD83"]),
        ({"none_of": [1.0, "1.1"]}, ["1.4", "10"], ["1.4", "1.0"]),
        ({"includes": ["a", "b"]}, ["b", "c", "a"], ["a"]),
        ({"includes": ["a"]}, ["a"], []),
        ({"matches": r"CGVD\d+"}, ["CGVD28"], ["CGVD28", "CGVD28x"]),
        ({"one_of": ["a", "b"], "includes": ["a"]}, ["a"], ["b"]),
    ],
)
def test_every_test_must_hold_for_every_item(finding, tests, passing, failing):
    one = rule("own", DATUM, **tests)
    assert [finding(one, value).verdict for value in (passing, failing)] == ["pass", "fail"]


@pytest.mark.parametrize("tests", [{"none_of": ["x"]}, {"matches": ".*"}, {"reported": True}])
@pytest.mark.parametrize("value", [None, [], "", [" "], "-"])
def test_nothing_found_never_passes(finding, tests, value):
    assert finding(rule("own", DATUM, **tests), Measurement(value=value)).verdict == "not-checked"


@pytest.mark.parametrize("tests", [{"none_of": [1]}, {"at_least": 1}, {"reported": True}])
@pytest.mark.parametrize("value", [math.nan, math.inf, [2, math.nan]])
def test_a_number_that_is_not_finite_never_passes(finding, tests, value):
    unvalidated = Measurement().model_copy(update={"value": value})
    found = finding(rule("own", WIDTH, **tests), unvalidated)
    assert (found.verdict, found.measured) == ("error", None)


def test_a_broken_rule_is_an_error_and_the_others_go_on(tmp_path):
    rules = rule("a", WIDTH, at_most="1 / 0"), rule("b", "area.size", at_most=1), rule("c", WIDTH, at_most=9)
    found = judged(write_rule_set(tmp_path, "set", *rules), {WIDTH: 5, "area.size": "large"}).findings
    assert [f.verdict for f in found] == ["error", "error", "pass"]


@pytest.mark.parametrize(
    ("whole", "partial"), [("pass", "review"), ("not-applicable", "review"), ("fail", "fail")]
)
def test_with_a_file_unread_only_a_fail_stands_whoever_attests(finding, whole, partial):
    found = finding(NARROW, CASES[whole].model_copy(update={"partial": True}), attestations=[ATTESTED])
    assert (found.verdict, found.measured) == (partial, CASES[whole].value)


@pytest.mark.parametrize("keys", [{"when": "area > 10"}, {"at_most": "100 if area < 10 else 1"}])
def test_a_partial_or_missing_measured_parameter_settles_nothing(finding, keys):
    assert finding(NARROW | keys, 50, more={"area.size": 5}).verdict in ("pass", "not-applicable")
    assert (
        finding(NARROW | keys, 50, more={"area.size": Measurement(value=5, partial=True)}).verdict == "review"
    )
    assert finding(NARROW | keys, 50, more={"area.size": CASES["error"]}).verdict == "not-checked"


def test_a_rule_is_no_surer_than_its_measured_parameters(finding):
    doubtful = Measurement(value=5, doubts_pass="The outline is a guess.")
    assert finding(NARROW | {"when": "area > 10"}, 150, more={"area.size": doubtful}).verdict == "review"
    assert (
        finding(NARROW | {"when": "stated(area)"}, 150, more={"area.size": CASES["error"]}).verdict == "error"
    )
    idle = NARROW | {"when": "false", "at_most": "1 if area > 1 else 2"}
    assert finding(idle, 150, more={"area.size": CASES["error"]}).verdict == "not-applicable"


def test_a_condition_is_true_false_or_says_what_to_state(finding):
    one = NARROW | {"when": "term > 1"}
    assert finding(one, 150, set={"term": 2}).verdict == "fail"
    assert finding(one, 150, set={"term": 1}).verdict == "not-applicable"
    unstated = finding(one, 150)
    assert (unstated.verdict, "--set set.term=VALUE" in unstated.reason) == ("not-checked", True)


def test_a_doubt_goes_to_review_unless_the_sure_part_fails(finding):
    assert finding(NARROW, Measurement(value=50, doubts_pass="A small sample.")).verdict == "review"
    assert finding(NARROW, Measurement(value=150, doubts_pass="A small sample.")).verdict == "fail"
    assert finding(NARROW, Measurement(value=150, doubts_fail="Turns.", sure_value=90)).verdict == "review"
    assert finding(NARROW, Measurement(value=150, doubts_fail="Turns.", sure_value=110)).verdict == "fail"
    assert finding(NARROW | {"otherwise": "review"}, 150).verdict == "review"


def test_a_fail_lists_only_the_places_past_the_limit(finding):
    places = [Place(name=str(width), value=width) for width in range(90, 161)]
    found = finding(NARROW, Measurement(value=160, places=places))
    assert (found.places[0].name, len(found.places) + found.more_places) == ("101", 60)


def test_only_a_pass_is_marked_as_close(finding):
    assert [finding(NARROW, value).close for value in (80, 95, 105)] == [False, True, False]
    assert not finding(NARROW, Measurement(value=95, partial=True)).close


@pytest.mark.parametrize("verdict", CASES)
def test_an_attestation_settles_only_a_review(finding, verdict):
    met, unmet = (
        finding(NARROW, CASES[verdict], attestations=[ATTESTED | {"met": m}]) for m in (True, False)
    )
    assert met.verdict == ("pass" if verdict == "review" else verdict)
    assert unmet.verdict == (verdict if verdict == "not-applicable" else "fail")


@pytest.mark.parametrize("verdict", CASES)
def test_a_waiver_is_never_a_pass_and_hides_nothing(result, verdict):
    waived = result(NARROW, CASES[verdict], waivers=[WAIVED])
    (found,) = waived.findings
    assert (waived.outcome, found.measured) == ("conforms", CASES[verdict].value)
    if verdict in ("pass", "not-applicable"):
        assert found.verdict == verdict
    else:
        assert found.verdict == "waived"
        assert f"Waived by Contract manager: Agreed in writing. Otherwise {verdict}." in found.reason


def test_a_declared_rule_waits_for_its_figure_and_judges_it(finding):
    one = unmeasured("own", declared="reach", at_most=100)
    assert "Declare 'reach'" in finding(one, attestations=[ATTESTED]).reason
    found = [finding(one, declared={"reach": reach}) for reach in ("0.1 km", 101)]
    assert [(f.verdict, f.basis) for f in found] == [("pass", "declared"), ("fail", "declared")]


@pytest.mark.parametrize(
    ("measurement", "verdict"),
    [
        (Measurement(value=150), "fail"),
        (Measurement(status="unstated", value=150), "fail"),
        (CASES["error"], "error"),
        (Measurement(status="missing", partial=True), "review"),
        (Measurement(status="unstated", value=60), "pass"),
        (CASES["not-checked"], "pass"),
    ],
)
def test_a_declaration_speaks_only_for_silent_files(finding, measurement, verdict):
    assert finding(NARROW | {"or_declared": "reach"}, measurement, declared={"reach": 50}).verdict == verdict


@pytest.mark.parametrize("project", [{}, {"declared": {"datum": "CGVD2013"}, "attestations": [ATTESTED]}])
def test_one_wrong_file_fails_and_is_named_though_the_others_are_silent(finding, project):
    places = [Place(name="a.laz", value="CGVD28"), Place(name="b.laz")]
    one = rule("own", DATUM, one_of=["CGVD2013"], or_declared="datum")
    found = finding(one, Measurement(status="unstated", value=["CGVD28"], places=places), **project)
    assert (found.verdict, found.places[0].name) == ("fail", "a.laz")


def test_a_blank_declaration_is_none(finding):
    one = rule("own", DATUM, one_of=["CGVD2013"], or_declared="datum")
    silent = Measurement(status="unstated", value=["CGVD2013"])
    assert finding(one, silent, declared={"datum": " "}).verdict == "review"


@pytest.mark.parametrize(
    ("method", "limit", "last_pass", "first_fail"),
    [
        ("none", 0.1, 0.1, 0.1001),
        ("half-up", 0.1, 0.1049, 0.105),
        ("half-even", 0.1, 0.105, 0.1051),
        ("half-even", 0.15, 0.1549, 0.155),
        ("half-up", 0.075, 0.0754, 0.0755),
    ],
)
def test_rounding_is_to_the_printed_places_or_the_contracts_finer_ones(
    finding, method, limit, last_pass, first_fail
):
    one = rule("own", WIDTH, at_most=limit, places=2)
    passed, failed = (finding(one, value, set={"rounding": method}) for value in (last_pass, first_fail))
    assert (passed.verdict, passed.measured, failed.verdict) == ("pass", last_pass, "fail")
    assert passed.rounding_decided == ("rests on rounding" in passed.reason) == (method != "none")


def test_a_rule_without_places_is_never_rounded(finding):
    assert finding(NARROW, 100.001, set={"rounding": "half-up"}).verdict == "fail"


@given(st.integers(1, 500), st.floats(0, 6), st.floats(0, 6), st.sampled_from(["half-up", "half-even"]))
def test_rounding_forgives_half_a_step_at_most_and_a_worse_value_never_does_better(cents, a, b, method):
    met = Criterion({"at_most": cents / 100}, "m", method, places=2).met_by
    assert met(cents / 100)
    assert not met(cents / 100 + 0.00501)
    assert met(min(a, b)) >= met(max(a, b))


@pytest.mark.parametrize(("width", "verdict"), [(50, "pass"), (150, "review")])
def test_a_screen_never_fails(result, width, verdict):
    (finding,) = result(NARROW | {"screen": True}, Measurement(value=width)).findings
    assert (finding.verdict, finding.screen) == (verdict, True)


@pytest.mark.parametrize(
    ("case", "suspect", "verdict"),
    [
        ("pass", 90, "pass"),
        ("pass", 110, "review"),
        ("pass", None, "review"),
        ("fail", 110, "fail"),
        ("not-checked", 90, "not-checked"),
        ("not-checked", 110, "review"),
    ],
)
def test_a_place_outside_the_value_is_held_to_the_same_limit(result, case, suspect, verdict):
    update = {"suspects": [Place(name="Stretch", value=suspect)], "remedy": "It looks like roll."}
    (finding,) = result(NARROW | {"remedy": "Adjust."}, CASES[case].model_copy(update=update)).findings
    raised = verdict in ("review", "fail")
    assert finding.verdict == verdict
    assert [place.name for place in finding.places] == ["Stretch"] * raised
    assert finding.remedy == "It looks like roll. " * raised + "Adjust."
