"""Each fault changes the rules that it should and no others, and no measured rule goes untried."""

import pytest

from tests.acceptance.contracts import rules_of
from tests.acceptance.fault import ANY, named
from tests.acceptance.spoiling import BATCHES, OWN_BATCHES, STANDARDS, batches_for, planted
from tests.quick_checks import contradictions

DELIVERIES = [(standard, batch) for standard in STANDARDS for batch in batches_for(standard)]
NO_WATER_COLUMN = "The simulator has no water column. test_bathymetry.py builds a bed of its own."
NO_ROOFS = "The scene has no pitched roof in an overlap. test_swath_rules.py flies a town."
SINGLE_COVERAGE = "The survey is flown once. test_single_swaths.py flies one twice."
NO_SHORE = "Each batch loses its breaklines or has tides. test_breakline_heights.py tilts a lake."
EXCUSED = {
    "nrcan": {"bed-vertical": NO_WATER_COLUMN, "bed-density": NO_WATER_COLUMN, "swath-shift": NO_ROOFS},
    "geobc": {"swath-shift": NO_ROOFS},
    "bis": {"swath-shift": NO_ROOFS},
    "usgs": {"multiple-coverage": SINGLE_COVERAGE, "breakline-heights": NO_SHORE},
    "india-qa": {},
}


def tried_elsewhere(standard, rule):
    """What india-qa inherits is tried under bis, and a screen is one test under every standard."""
    if standard == "india-qa":
        inherited = rules_of("bis").get(rule.id)
        return inherited and (inherited.measure, inherited.tests) == (rule.measure, rule.tests)
    return (
        standard == "usgs" and rule.screen and any(rule.id in rules_of(other) for other in ("nrcan", "bis"))
    )


def verdicts(result):
    return {finding.rule: finding.verdict for finding in result.findings}


@pytest.mark.parametrize(("standard", "batch"), DELIVERIES)
def test_each_fault_changes_its_own_rules_and_no_others(result_of, results_of, standard, batch):
    sound, result = verdicts(result_of(standard)), result_of(standard, batch)
    found, faults = verdicts(result), planted(standard, batch)
    wanted = {fault.name: fault.verdicts(standard, rules_of(standard)) for fault in faults}
    assert {name: {rule: found[rule] for rule in rules} for name, rules in wanted.items()} == wanted
    free = {rule for fault in faults for rule in (*wanted[fault.name], *named(fault.also, standard))}
    changed = {f.rule: f.reason for f in result.findings if f.verdict != sound[f.rule] and f.rule not in free}
    assert ANY in free or changed == {}
    assert "error" not in found.values()
    assert result.outcome != "conforms"
    for delivery in (None, batch):
        assert contradictions(*results_of(standard, delivery)) == {}


@pytest.mark.parametrize("standard", STANDARDS)
def test_every_measured_rule_is_seen_to_pass_and_to_fail(result_of, standard):
    """A miss counts only where a planted fault names the rule. A rule without a limit cannot be missed."""
    rules = rules_of(standard)
    passed = {rule for rule, verdict in verdicts(result_of(standard)).items() if verdict == "pass"}
    missed = {rule.id for rule in rules.values() if rule.reported}
    for batch in batches_for(standard):
        found = verdicts(result_of(standard, batch))
        aimed_at = {rule for fault in planted(standard, batch) for rule in fault.verdicts(standard, rules)}
        passed |= {rule for rule in aimed_at if found[rule] == "pass"}
        missed |= {rule for rule in aimed_at if found[rule] in ("fail", rules[rule].on_miss)}
    untried = {
        rule.id: f"never {'failed' if rule.id in passed else 'passed'}"
        for rule in rules.values()
        if rule.measure and rule.id not in passed & missed and not tried_elsewhere(standard, rule)
    }
    assert untried.keys() == EXCUSED[standard].keys(), untried


def test_the_faults_name_only_rules_that_exist():
    known = {name for s in STANDARDS for rule in rules_of(s) for name in (rule, f"{s}.{rule}")}
    batches = [faults for part in (BATCHES, *OWN_BATCHES.values()) for faults in part.values()]
    for fault in (fault for faults in batches for fault in faults):
        lists = fault.misses, fault.fails, fault.unchecked, fault.review, fault.passes, fault.also
        names = " ".join(lists).split()
        assert set(names) - known <= {ANY}, fault.name
