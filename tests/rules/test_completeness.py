"""Each rule set accounts for its whole text, and the three line up."""

import re
from collections import defaultdict

import pytest

from lidarcheck.checker.engine.loading import load
from lidarcheck.specs.catalogue import catalogue

# Typed from the headings of the texts.
NUMBERED = {
    "nrcan": """1.0 2.0 3.0 4.0 5.0 6.0 6.1 6.1.1 6.1.2 6.1.3 6.2 6.2.1 6.2.2 6.2.3 6.3 6.3.1 6.3.2 6.3.3
        6.3.4 6.3.5 6.3.6 6.4 6.4.1 6.4.2 6.4.3 6.4.4 6.4.5 6.4.6 6.5 6.5.1 6.5.2 6.6 7.0 8.0 9.0""",
    "geobc": """1.0 2.0 3.0 4.0 5.0 5.1 5.1.1 5.1.2 5.2 5.2.1 5.2.2 5.2.3 5.3 5.4 5.4.1 5.4.2 5.4.3 6.0
        6.1 6.2 6.3 6.4 6.5 7.0 7.1 7.2 7.2.1 7.2.2 7.3 7.3.1 7.3.2 7.4 7.4.1 7.4.2 7.5 8.0 8.1 8.2 8.3
        8.4 8.5 8.6 8.7 8.8 8.9 9.0 10.0""",
    "bis": """1 2 3 4 4.1 4.1.1 4.1.2 4.1.3 4.1.4 4.1.5 4.1.6 4.1.7 4.1.8 5 5.1 5.1.1 5.1.2 5.1.3 5.2
        5.2.1 5.3 5.4 5.5 5.6 5.7 6 6.1 6.1.1 6.1.2 6.1.3 6.2 6.2.1 6.2.2 6.2.3 6.2.4 6.2.5 6.3 7 7.1
        7.2 7.2.1 7.2.2 7.2.3 7.2.4 7.3 7.3.1 7.3.2 7.3.3 7.4 7.4.1 7.4.2 7.5 7.5.1 7.5.2 7.5.3""",
}
APPENDICES = {
    "nrcan": {f"Appendix {number}" for number in range(1, 7)},
    "geobc": {"Appendix A", "Appendix B"},
    "bis": {"Annex A", "Annex B"},
}


@pytest.fixture(scope="module")
def rule_sets():
    return [load(name) for name in NUMBERED]


@pytest.fixture(scope="module", params=NUMBERED)
def rule_set(request):
    return load(request.param)


def sections(rule_set):
    return set(NUMBERED[rule_set.id].split()) | APPENDICES[rule_set.id]


def cited(rule_set):
    parts = {part for rule in rule_set.rules for part in rule.clause.split(", ")}
    return {re.sub(r" [a-z]+$", "", part) for part in parts if not part.startswith("Table ")}


def test_every_section_has_a_rule_or_is_said_to_need_none(rule_set):
    assert sections(rule_set) - cited(rule_set) == set(rule_set.no_requirement)


def test_no_rule_cites_a_section_that_does_not_exist(rule_set):
    assert cited(rule_set) - sections(rule_set) == set()


def test_clauses_start_with_a_section_so_that_findings_sort(rule_set):
    assert [rule.id for rule in rule_set.rules if rule.clause.startswith("Table")] == []


def test_every_measured_or_declared_rule_has_a_remedy(rule_set):
    assert [rule.id for rule in rule_set.rules if not rule.attest and not rule.remedy] == []


def test_only_the_bis_draft_rounds_results(rule_set):
    rounded = [rule for rule in rule_set.rules if rule.places is not None]
    assert (rule_set.rounding, bool(rounded)) == (
        ("half-even", True) if rule_set.id == "bis" else ("none", False)
    )


def test_measured_rules_on_one_topic_share_a_unit(rule_sets):
    units = defaultdict(set)
    for rule in (rule for rule_set in rule_sets for rule in rule_set.rules if rule.topic and rule.measure):
        unit = catalogue()[rule.measure.metric].unit
        units[rule.topic].add(unit)
    # GeoBC lists the classes that it allows, where the others count the points in reserved ones.
    assert {topic for topic, found in units.items() if len(found) > 1} == {"allowed-classes"}
