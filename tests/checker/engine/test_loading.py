from pathlib import Path

import pytest

from lidarcheck.checker.engine.loading import digest, load
from lidarcheck.specs.errors import InputError
from tests.rule_sets import judged, rule, write_rule_set

SOUND = """\
id: own
version: 3.10
title: NO
parameters:
  reach: {unit: m, value: 1e3}
  pdop: {unit: ratio, declared: true}
profiles:
  near: {reach: 010}
tables:
  steps: {match: up-to, rows: [[1, 2], [3, 4]]}
rules:
  - id: width
    clause: 6.10
    title: Swaths are narrow
    obligation: shall
    measure: {metric: swaths.width}
    at_most: reach
  - {id: pdop, clause: 6.9, title: Low PDOP, obligation: shall, declared: pdop, below: 3}
"""


@pytest.fixture
def own(tmp_path):
    (path := tmp_path / "own.yaml").write_text(SOUND)
    return str(path)


def test_yaml_is_read_as_it_was_meant(own):
    rule_set = load(own)
    assert (rule_set.version, rule_set.title) == ("3.10", "NO")
    assert [rule.clause for rule in rule_set.rules] == ["6.9", "6.10"]
    assert [judged(own + profile, {}).findings[1].limit for profile in ("", ":near")] == [1000, 10]


@pytest.mark.parametrize(
    ("old", "new", "line", "said"),
    [
        ("at_most: reach", "at_mots: reach", 17, "Did you mean 'at_most'"),
        ("at_most: reach", "at_most: reach\n    at_most: 9", 18, "given twice"),
        ("at_most: reach", "at_most:", 12, "give either a test"),
        ("at_most: reach", "at_most: true", 17, "must be a number or text"),
        ("at_most: reach", "at_most: .nan", 17, "not a formula"),
        ("at_most: reach", "at_most: raech", 17, "Did you mean 'reach'"),
        ("at_most: reach", "at_most: reach * reach", 17, r"m\^2 stands where a number in m"),
        ("at_most: reach", "matches: a", 17, "a pattern is for text"),
        ("at_most: reach", "at_most: reach\n    when: reach", 18, "true or false is wanted"),
        ("at_most: reach", "at_most: reach\n    attest: So it is", 12, "exactly one of"),
        ("    at_most", "\tat_most", 17, "not tabs"),
        ("    obligation: shall\n", "", 12, "'obligation' is missing"),
        ("shall\n", "shal\n", 15, "Did you mean 'shall'"),
        ("swaths.width", "swath.width", 16, "Did you mean 'swaths.width'"),
        ("swaths.width", "swaths.width, cell: 1", 16, "no such argument"),
        ("swaths.width", "interswath.rmsd", 16, "argument is missing"),
        ("swaths.width", "interswath.rmsd, cell: 0", 16, "above 0"),
        ("unit: m,", "unit: metre,", 5, "unknown unit"),
        ("value: 1e3", "formula: 2 * reach", 5, "depends on itself"),
        ("declared: true", "value: 1", 18, "would hold without evidence"),
        ("reach: 010", "pdop: 1", 8, "the vendor declares this"),
        ("reach: 010", "raech: 1", 8, "Did you mean 'reach'"),
        ("[[1, 2], [3, 4]]", "[[3, 4], [1, 2]]", 10, "rising numbers"),
        ("steps:", "round:", 10, "name is taken"),
        ("id: pdop", "id: width", 18, "also at .*line 12"),
        ("title: NO", "title: NO\ndefault_profile: far", 4, "unknown profile"),
        ("title: NO", "title: NO\ndrop: [tides]", 4, "no inherited rule"),
        ("title: NO", "title: NO\nextends: nrcan@9", 4, "no version '9'"),
        ("rules:", "---\nrules:", 11, "a second document"),
    ],
)
def test_a_fault_is_told_with_its_file_and_line(own, old, new, line, said):
    assert SOUND.count(old) == 1
    Path(own).write_text(SOUND.replace(old, new))
    with pytest.raises(InputError, match=rf"own\.yaml, line {line}: .*{said}"):
        load(own)


def test_a_fault_in_a_chapter_names_the_chapter(tmp_path):
    (tmp_path / "part.yaml").write_text("parameters:\n  a: {formula: b}\n")
    with pytest.raises(InputError, match=r"part\.yaml, line 2: .*unknown parameter 'b'"):
        load(write_rule_set(tmp_path, "main", rule("a", "area.size", at_most=1), include=["part.yaml"]))


def test_a_child_amends_drops_and_adds_and_leaves_its_parent_alone(own, tmp_path):
    changes = {
        "extends": "own.yaml",
        "parameters": {"reach": {"value": 500}},
        "amend": {"width": {"at_most": None, "below": "reach / 2"}},
        "drop": ["pdop"],
    }
    child = write_rule_set(tmp_path, "child", rule("area", "area.size", at_least=1), **changes)

    def requirements(standard):
        return {f.rule: f.requirement for f in judged(standard, {}).findings}

    assert requirements(child) == {"area": "at least 1 km²", "width": "less than 250 m"}
    assert requirements(f"{child}:near")["width"] == "less than 5 m"
    assert requirements(own) == {"pdop": "less than 3", "width": "at most 1000 m"}


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"drop": ["pdop", "width"]}, "any delivery would conform"),
        ({"amend": {"width": {"at_most": None}}}, "give either a test"),
        ({"amend": {"width": {"at_mots": 1}}}, "unknown key 'at_mots'. Did you mean 'at_most'"),
        ({"amend": {"width": {"at_most": "pdop"}}}, "stands where"),
        ({"amend": {"widht": {"at_most": 1}}}, "Did you mean 'width'"),
    ],
)
def test_a_child_is_checked_as_a_whole(own, tmp_path, changes, said):
    with pytest.raises(InputError, match=rf"child\.yaml, line \d+: .*{said}"):
        load(write_rule_set(tmp_path, "child", extends=own, **changes))


def test_an_amended_clause_keeps_its_spelling(own, tmp_path):
    (child := tmp_path / "child.yaml").write_text(
        "{id: child, version: 1, title: Child, extends: own.yaml, amend: {pdop: {clause: 7.10}}}"
    )
    assert load(str(child)).rules[-1].clause == "7.10"


def test_the_digest_follows_the_content_and_not_the_spelling(own):
    before = digest(load(own))
    Path(own).write_text(f"# A comment\n{SOUND}", encoding="utf-16", newline="\r\n")
    assert digest(load(own)) == before
    Path(own).write_text(SOUND.replace("below: 3", "below: 4"))
    assert digest(load(own)) != before


def test_a_child_keeps_the_names_that_its_parent_took_later(tmp_path):
    same_id = rule("vva-rmse", "swaths.width", at_most=900)
    same_topic = rule("few-withheld", "swaths.width", at_most=800, topic="withheld")
    child = load(write_rule_set(tmp_path, "agency", same_id, same_topic, extends="bis", format=1))
    rules, parent = ({each.id: each for each in whole.rules} for whole in (child, load("bis")))
    assert (rules["vva-rmse"].at_most, rules["few-withheld"].topic) == (900, "withheld")
    assert rules["bis-vva-rmse"].measure == parent["vva-rmse"].measure
    assert (rules["withheld"].topic, len(rules)) == (None, len(parent) + 2)
    assert not any("vva-rmse" in claim.rules for claim in child.claims.values())
    with pytest.raises(InputError, match="Rename it, or use 'amend'"):
        load(write_rule_set(tmp_path, "agency", same_id | {"id": "voids"}, extends="nrcan"))
