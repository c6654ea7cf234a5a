"""Every value here is typed from the guideline of Gautam and others, or from the BIS terms of reference."""

import re

import pytest

from lidarcheck.checker.engine.loading import load

UP, DOWN = 1e-5, -1e-5
SECTIONS = {
    "Guideline": """1 2 3 3.1 3.2 3.2.1 3.2.1.1 3.2.2 3.3 3.3.1 3.3.2 3.3.3 3.3.4 3.3.5 3.4 3.4.1 3.4.2 3.4.3
        3.4.4 3.4.5 3.4.6 4""",
    "Terms": "1 2 3 4 5 6 7 8",
}


def cited(rule_set):
    parts = {part for rule in rule_set.rules for part in rule.clause.split(", ")}
    return {re.sub(r" [a-z]+$", "", part) for part in parts if "Table " not in part}


def test_every_section_has_a_rule_or_is_said_to_need_none():
    child, parent = load("india-qa"), load("bis")
    own = {f"{text} {number}" for text, numbers in SECTIONS.items() for number in numbers.split()}
    assert cited(child) | set(child.no_requirement) == own | cited(parent) | set(parent.no_requirement)
    assert not cited(child) & set(child.no_requirement)


def test_every_rule_of_the_draft_stays_and_only_four_change_their_test():
    rules = {rule.id: rule for rule in load("india-qa").rules}
    changed = {
        rule.id
        for rule in load("bis").rules
        if (rule.tests, rule.measure) != (rules[rule.id].tests, rules[rule.id].measure)
    }
    assert changed == {"checkpoint-count", "checkpoint-accuracy", "checkpoint-slope", "vva-rmse"}
    assert all(rule.attest or rule.remedy for rule in rules.values())


@pytest.mark.parametrize(
    ("area", "count"),
    [
        (0.1, 30),
        (1000, 30),
        (1000.1, 40),
        (2000, 40),
        (2001, 50),
        (4000, 60),
        (5000, 70),
        (6000, 80),
        (7000, 90),
        (8000, 100),
        (9000, 110),
        (9001, 120),
        (10_000, 120),
        (250_000, 120),
    ],
)
def test_checkpoint_numbers_follow_table_1(limits_hold, area, count):
    limits = {"checkpoint-count": count, "horizontal-checkpoints": count, "vegetated-checkpoints": 30}
    limits_hold("india-qa:ql1", {topic: (least, -1) for topic, least in limits.items()}, {"area": area})


def test_the_worked_example_of_the_terms_needs_8_and_12_sites(limits_hold):
    limits = {
        "open-test-sites": (8, -1),
        "vegetated-test-sites": (12, -1),
        "site-checkpoint-count": (400, -1),
    }
    limits_hold("india-qa:ql1", limits, {"area": 1000}, open_area=400)


@pytest.mark.parametrize(("level", "rmse"), [("ql0", 0.05), ("ql1", 0.10), ("ql2", 0.15), ("ql3", 0.20)])
def test_rmse_v_meets_the_level_and_checkpoints_are_twice_as_good(limits_hold, level, rmse):
    limits = {"vertical-rmse": (rmse, 0.001), "checkpoint-accuracy": (rmse / 2, UP)}
    limits |= {"horizontal-rmse": (0.3, UP), "checkpoint-horizontal-accuracy": (0.15, UP)}
    limits_hold(f"india-qa:{level}", limits, rmse_r=0.3)


def test_the_3d_class_follows_from_the_other_two_unless_it_is_stated(limits_hold):
    limits_hold("india-qa:ql2", {"rmse-3d": (0.25, UP)}, rmse_r=0.2)
    limits_hold("india-qa:ql2", {"rmse-3d": (0.22, UP)}, rmse_3d=0.22)


def test_siting_and_test_areas(limits_hold):
    limits = {"checkpoint-slope": (5.7105, 0.0002), "checkpoint-clearance": (10, DOWN)}
    limits |= {"checkpoint-horizon": (45, UP), "checkpoint-independence": (0, 1), "test-areas": (30, -1)}
    limits_hold("india-qa:ql1", limits)


def test_figures_without_a_limit_are_reported_and_the_statement_needs_a_person(judged):
    findings = judged("india-qa:ql1", {"vva-rmse": 0.9, "interswath-rmsd": 0.9})
    verdicts = [findings[topic].verdict for topic in ("vva-rmse", "interswath-rmsd", "accuracy-statement")]
    assert verdicts == ["pass", "pass", "review"]
    assert findings["vertical-rmse"].verdict == "not-checked"


def test_the_range_in_cells_and_the_plan_for_hard_terrain_are_advice(judged):
    finding = judged("india-qa:ql1", {"intraswath-range": 0.9})["intraswath-range"]
    assert (finding.verdict, finding.limit) == ("pass", None)
    obligations = {rule.id: rule.obligation for rule in load("india-qa").rules}
    assert (obligations["intraswath-range"], obligations["difficult-terrain"]) == ("should", "should")
