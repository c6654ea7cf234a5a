import pytest

from lidarcheck.checker import evaluate
from lidarcheck.checker.engine.library import shipped
from lidarcheck.checker.engine.lint import lint
from lidarcheck.checker.engine.loading import digest, load
from tests.rule_sets import EXAMPLES, rule, write_rule_set

DENSITY = rule("density", "density.mean", at_least="anpd")
ANPD = {"anpd": {"unit": "pulses/m2", "value": 2}}
FAILING = {"values": {"density": 1}, "expect": {"density": "pass"}}


def only_fault(path):
    (fault,) = lint(path).faults
    return fault


def line_of(fault, path):
    with open(path, encoding="utf-8") as file:  # noqa: PTH123
        return file.readlines()[int(fault.removeprefix(f"{path}, line ").partition(":")[0]) - 1]


@pytest.mark.parametrize("source", [*shipped(), str(EXAMPLES / "agency.yaml")])
def test_what_is_shipped_is_clean(source):
    assert lint(source).faults == []


def test_a_load_fault_has_its_line_and_a_suggestion(tmp_path):
    path = write_rule_set(tmp_path, "own", rule("density", "density.meen", at_least=2))
    fault = only_fault(path)
    assert "Did you mean 'density.mean'?" in fault
    assert "density.meen" in line_of(fault, path)


def test_parameters_and_tables_that_no_rule_reaches_are_faults(tmp_path):
    parameters = {
        "level": {"value": 1},
        "anpd": {"unit": "pulses/m2", "formula": "by_level(level)"},
        "idle": {"value": 1},
        "idler": {"formula": "spare(idle)"},
    }
    tables = {"by_level": {"unit": "pulses/m2", "rows": [[1, 2]]}, "spare": {"rows": [[1, 2]]}}
    path = write_rule_set(tmp_path, "own", DENSITY, parameters=parameters, tables=tables)
    assert [line_of(fault, path).strip() for fault in lint(path).faults] == ["idle:", "idler:", "spare:"]


def test_a_formula_without_a_result_names_the_profiles_that_break_it(tmp_path):
    path = write_rule_set(
        tmp_path,
        "own",
        rule("density", "density.mean", at_least="8 / (a - b)"),
        parameters={"a": {"value": 5}, "b": {"value": 1}},
        profiles={"low": {"group": "a", "a": 3}, "high": {"group": "b", "b": 3}},
    )
    assert "under low+high, '8 / (a - b)' has no result" in only_fault(path)


def test_a_bad_expression_is_found_behind_a_parameter(tmp_path):
    path = write_rule_set(
        tmp_path,
        "own",
        rule("names", "names.faults", {"patterns": "names"}, at_most=0),
        parameters={"names": {"kind": "texts", "value": ["tile_(\\d+"]}},
    )
    assert "'tile_(\\d+' is not a regular expression" in only_fault(path)


@pytest.mark.parametrize(
    ("example", "said"),
    [
        (FAILING, "density should be 'pass', and is 'fail'"),
        ({"expect": {"densty": "pass"}}, "Did you mean 'density'?"),
        (FAILING | {"profile": "none"}, "no profile 'none'"),
        (FAILING | {"values": {"nva-rmse": 1}}, "'nva-rmse' was not used"),
        (FAILING | {"expect": {"density": "passes"}}, "Did you mean 'pass'?"),
    ],
)
def test_an_example_that_does_not_hold_is_a_fault(tmp_path, example, said):
    assert said in only_fault(write_rule_set(tmp_path, "own", DENSITY, parameters=ANPD, examples=[example]))


def test_a_chapter_runs_its_examples_and_a_child_does_not(tmp_path):
    (tmp_path / "cases.yaml").write_text("examples: [{values: {density: 1}, expect: {density: pass}}]")
    parent = write_rule_set(tmp_path, "parent", DENSITY, parameters=ANPD, include=["cases.yaml"])
    assert only_fault(parent).startswith(str(tmp_path / "cases.yaml"))
    assert lint(write_rule_set(tmp_path, "child", extends="parent.yaml")).faults == []


def test_examples_leave_the_digest_alone(tmp_path):
    bare = digest(load(write_rule_set(tmp_path, "own", DENSITY, parameters=ANPD)))
    assert digest(load(write_rule_set(tmp_path, "own", DENSITY, parameters=ANPD, examples=[FAILING]))) == bare


@pytest.fixture
def child(tmp_path):
    profiles = {"usual": {"anpd": 3}, "same": {"anpd": 2}, "middle": {"anpd": 4}, "dense": {"anpd": 10}}
    write_rule_set(tmp_path, "parent", DENSITY, parameters=ANPD, profiles=profiles, default_profile="usual")
    return lambda **keys: write_rule_set(
        tmp_path, "child", extends="parent.yaml", parameters={"anpd": {"value": 6}}, **keys
    )


def limit(standard):
    return evaluate({"density": 1}, standard).standards[0].findings[0].limit


def test_a_childs_value_is_not_hidden_by_the_default_profile_or_a_repetition(child):
    assert [limit(child() + profile) for profile in ("", ":usual", ":same", ":dense")] == [6, 6, 6, 10]
    assert limit(child(profiles={"usual": {"anpd": 3}})) == 3


def test_an_inherited_profile_that_relaxes_the_childs_value_is_a_fault(child):
    assert "outrank this: middle (4). Set it" in only_fault(child())
    assert lint(child(profiles={"middle": {"anpd": 5}})).faults == []
