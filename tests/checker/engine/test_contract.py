import pytest

from lidarcheck.checker import evaluate
from lidarcheck.checker.engine.coercion import coerce
from lidarcheck.checker.engine.contract import select
from lidarcheck.checker.engine.standard import plan
from lidarcheck.specs.errors import InputError
from lidarcheck.specs.project import Project
from tests.rule_sets import judged, rule, write_rule_set

PARAMETERS = {
    "anpd": {"unit": "pulses/m2", "value": 1, "positive": True},
    "anps": {"unit": "m", "formula": "1 / sqrt(anpd)"},
    "rmse_z": {"unit": "m"},
    "strict": {"kind": "flag", "value": True},
}
PROFILES = {
    "coarse": {"group": "level", "rmse_z": 0.2},
    "fine": {"group": "level", "rmse_z": 0.1, "anpd": 4},
    "town": {"anpd": 16},
}
RULES = (
    rule("spacing", "density.spacing", at_most="anps") | {"id": "mean-spacing"},
    rule("interswath", "interswath.rmsd", {"cell": "2 * anps"}, at_most="0.8 * rmse_z", when="strict"),
)


def write(folder, name):
    return write_rule_set(
        folder, name, *RULES, parameters=PARAMETERS, profiles=PROFILES, default_profile="coarse"
    )


@pytest.fixture
def own(tmp_path):
    return write(tmp_path, "own")


def findings(standard, **overrides):
    return judged(standard, {"density.spacing": 0.4, "interswath.rmsd": 0.1}, set=overrides).findings


@pytest.mark.parametrize(
    ("profiles", "limits"),
    [("", [1, 0.16]), (":fine", [0.5, 0.08]), (":FINE+town", [0.25, 0.08]), (":town+fine", [0.25, 0.08])],
)
def test_the_stricter_of_two_profiles_holds_in_either_order(own, profiles, limits):
    assert [finding.limit for finding in findings(own + profiles)] == limits


def test_a_profile_that_is_overruled_is_noted_unless_the_contract_sets_the_term(own):
    (note,) = select(Project(standards=[f"{own}:town+fine"]))[1]
    assert "town sets anpd to 16" in note
    assert note.endswith("The stricter holds.")
    assert select(Project(standards=[f"{own}:town+fine"], set={"anpd": 9}))[1] == []


def test_a_figure_that_only_a_switched_off_rule_wants_is_noted(own):
    assert evaluate({"interswath": 0.5}, own).notes == []
    (note,) = evaluate({"interswath": 0.5}, own, overrides={"strict": False}).notes
    assert "'interswath' was not judged" in note


def test_only_a_signed_parameter_may_be_negative():
    assert evaluate({"geoid_height": -17.5}, "nrcan").outcome == "incomplete"
    with pytest.raises(InputError, match="not allowed"):
        evaluate({"flying_height": -17.5}, "nrcan")


def test_findings_put_counts_and_patterns_into_words(tmp_path):
    rules = (
        rule("voids", "voids.count", {"area": 4}, at_most=0),
        rule("version", "las.version", matches=r"1\.[34]", in_words="a recent version"),
    )
    found = judged(write_rule_set(tmp_path, "own", *rules), {"voids.count": 2, "las.version": ["1.2"]})
    assert [finding.reason for finding in found.findings] == [
        "Found 2 voids; required: none.",
        "Found 1.2; required: a recent version.",
    ]


def test_a_profile_that_leaves_a_term_open_does_not_borrow_it(own):
    found = findings(f"{own}:town")[1]
    assert (found.verdict, found.measured, "--set own.rmse_z" in found.reason) == ("not-checked", 0.1, True)


@pytest.mark.parametrize(
    ("profiles", "said"), [("fin", "mean 'fine'"), ("fine+coarse", "exclude each other")]
)
def test_an_unknown_or_contradictory_profile_is_refused(own, profiles, said):
    with pytest.raises(InputError, match=said):
        findings(f"{own}:{profiles}")


def test_an_override_flows_into_limits_and_arguments_and_shows_there(own):
    spacing, interswath = findings(f"{own}:fine", anpd=25)
    assert (spacing.verdict, spacing.limit, spacing.standard_limit) == ("fail", 0.2, 0.5)
    assert spacing.overrides == interswath.overrides == ["anpd = 25 pulses/m²"]
    assert (interswath.arguments["cell"], interswath.standard_limit) == (0.4, None)


def test_an_override_shows_only_where_it_changed_something(own):
    assert [f.overrides for f in findings(own, rmse_z="5 cm", anpd=1)] == [[], ["rmse_z = 0.05 m"]]
    assert findings(own, anps=0.3, anpd=25)[0].overrides == ["anps = 0.3 m"]


def test_a_rule_that_the_contract_switches_off_says_so(own):
    found = findings(own, strict="no")[1]
    assert (found.verdict, found.switched_off, found.overrides) == ("not-applicable", True, ["strict = no"])


def test_the_result_tells_where_each_parameter_came_from(own):
    described = judged(own, {}, set={"anpd": 4}).parameters
    assert [(p.value, p.source, p.standard_value) for p in described] == [
        (4, "contract", 1),
        (0.5, "formula", 1),
        (0.2, "profile", None),
        (True, "standard", None),
    ]


def test_a_term_for_one_standard_outranks_a_term_for_all(own, tmp_path):
    overrides = {"other.anpd": 100, "anpd": 25}
    result = evaluate({"spacing": 0.15}, [own, write(tmp_path, "other")], overrides=overrides)
    assert [standard.findings[0].verdict for standard in result.standards] == ["pass", "fail"]
    assert result.outcome == "fails"


def test_standards_share_equal_requests_and_make_none_in_vain(own, tmp_path):
    def requests(*standards, **overrides):
        return len(plan(select(Project(standards=standards, set=overrides))[0]))

    assert requests(own, write(tmp_path, "other")) == 2
    assert requests(own, f"{own}:fine") == 3
    assert requests(own, strict=False) == 1


@pytest.mark.parametrize(
    ("overrides", "said"),
    [
        ({"rmsez": 1}, "Did you mean 'rmse_z'"),
        ({"onw.anpd": 1}, "No selected standard"),
        ({"anpd": 0}, "above 0"),
        ({"rmse_z": -1}, "from 0"),
        ({"strict": "maybe"}, "neither true nor false"),
        ({"rounding": "up"}, "not allowed"),
        ({"anpd": 1, "ANPD": 2}, "given twice"),
    ],
)
def test_a_slip_in_the_contract_is_never_ignored(own, overrides, said):
    with pytest.raises(InputError, match=said):
        findings(own, **overrides)


@pytest.mark.parametrize(
    ("typed", "number"), [("35.1 cm", 0.351), ("0,07", 0.07), ("7e-2", 0.07), ("70mm", 0.07), ("010", 10)]
)
def test_a_length_is_read_as_people_type_it(typed, number):
    assert coerce(typed, "number", "m") == number


@pytest.mark.parametrize(
    "typed", ["nan", float("nan"), float("inf"), "1e308 km", "", "1,234", "3 deg", "<0.1", True, [1], -0.01]
)
def test_a_figure_that_is_no_plain_length_is_refused(own, typed):
    with pytest.raises(InputError, match="spacing: "):
        evaluate({"spacing": typed}, own)


def test_a_figure_is_marked_as_declared_and_the_rest_is_not_checked(own):
    (standard,) = evaluate({"mean-spacing": 0.5}, own).standards
    assert [(f.verdict, f.basis) for f in standard.findings] == [
        ("pass", "declared"),
        ("not-checked", "measured"),
    ]
    assert standard.outcome == "incomplete"


def test_a_figure_cannot_hide_behind_its_other_name(own):
    with pytest.raises(InputError, match="the same value"):
        evaluate({"mean-spacing": 0.5, "spacing": 5}, own)
