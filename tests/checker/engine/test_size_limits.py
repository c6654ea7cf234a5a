"""What another party's rule set, project file or values file may cost."""

import pytest

from lidarcheck.adapters.documents.fields import read_fields
from lidarcheck.adapters.regexes import Expression, SlowExpressionError
from lidarcheck.adapters.yaml_documents import read_document
from lidarcheck.checker.engine.loading import load
from lidarcheck.checker.measure.files.naming_conventions import FileFacts, name_fault
from lidarcheck.specs.errors import InputError
from tests.rule_sets import judged, rule, write_rule_set

SMALL = rule("small", "area.size", at_most=1)
SLOW, BAIT = r"(a|aa)+\1b", "a" * 80 + "cb"


def aliases(first, each, levels):
    lines = (f"a{n}: &a{n} {each.replace('*', f'*a{n - 1}')}" for n in range(1, levels))
    return "\n".join([f"a0: &a0 {first}", *lines])


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (aliases("x", "[*, *, *, *]", 30), "100,000 values"),
        (aliases("x" * 100_000, "[*, *, *, *]", 6), "100,000 values"),
        (aliases("{? " + "x" * 100_000 + " : 1}", "[*, *, *, *]", 6), "100,000 values"),
        (aliases("x", "[" * 30 + "*" + "]" * 30, 60), "32 deep"),
        ("a: &a [*a]", "names no anchor"),
        ("[" * 40 + "]" * 40, "32 deep"),
        ("#" * 2_000_001, "larger than 2 MB"),
    ],
    ids=range(7),
)
def test_yaml_cannot_grow_without_bound(tmp_path, text, said):
    (path := tmp_path / "a.yaml").write_text(text)
    with pytest.raises(InputError, match=rf"a\.yaml.*{said}"):
        read_document(path)


def test_an_ordinary_alias_works_and_a_tag_builds_nothing(tmp_path):
    (path := tmp_path / "a.yaml").write_text("a: &x [1]\nb: *x\nc: !!python/name:os.getcwd ''")
    assert read_document(path).data == {"a": [1], "b": [1], "c": ""}


@pytest.mark.parametrize(("files", "said"), [(1, "in a circle"), (3, "in a circle"), (12, "than 8 parents")])
def test_a_chain_of_parents_ends(tmp_path, files, said):
    paths = [write_rule_set(tmp_path, f"a{n}", extends=f"./a{(n + 1) % files}.yaml") for n in range(files)]
    with pytest.raises(InputError, match=said):
        load(paths[0])


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"include": [f"{n}.yaml" for n in range(101)]}, "more than 100 files"),
        ({"include": ["a.yaml", "./a.yaml"]}, "included twice"),
        ({"parameters": {f"p{n}": {} for n in range(1001)}}, "1,000 parameters"),
        ({"parameters": {f"p{n}": {"formula": f"p{n - 1}" if n else "1"} for n in range(13)}}, "over 12"),
        ({"parameters": {f"p{n}": {"formula": f"q{n}"} for n in range(110)}}, "and 80 more"),
    ],
)
def test_a_rule_set_has_a_largest_size(tmp_path, keys, said):
    with pytest.raises(InputError, match=said):
        load(write_rule_set(tmp_path, "own", SMALL, **keys))


@pytest.mark.parametrize(("first", "verdict"), [({"value": 1}, "pass"), ({}, "not-checked")])
def test_a_parameter_is_worked_out_once_however_often_it_is_used(tmp_path, first, verdict):
    uses = {f"p{n}": {"formula": f"1 if {' or '.join([f'p{n - 1} < 0'] * 30)} else 2"} for n in range(1, 12)}
    standard = write_rule_set(tmp_path, "own", SMALL | {"at_most": "p11"}, parameters={"p0": first} | uses)
    assert judged(standard, {"area.size": 2}).findings[0].verdict == verdict


@pytest.mark.parametrize(
    ("pattern", "said"),
    [
        ("a" * 2001, "too long"),
        ("a{1000000000}", "repeats too much"),
        ("((a{99}){99}){99}", "repeats too much"),
        ("(?=(?:b|a{999}){999})", "repeats too much"),
        ("(" * 900 + ")" * 900, "too long"),
        ("(a", "not a regular expression"),
        ("(?R)", "not a regular expression"),
    ],
    ids=range(7),
)
def test_an_outsize_or_broken_pattern_is_refused_on_loading(tmp_path, pattern, said):
    with pytest.raises(InputError, match=rf"own\.yaml, line \d+: .*{said}"):
        load(write_rule_set(tmp_path, "own", rule("datum", "crs.geoid", matches=pattern)))


def test_a_slow_pattern_stops_the_run_wherever_it_stands(tmp_path, monkeypatch):
    monkeypatch.setattr("lidarcheck.adapters.regexes.MAX_SECONDS", 0.02)
    standard = write_rule_set(tmp_path, "own", rule("geoid", "crs.geoid", matches=SLOW))
    (table := tmp_path / "a.csv").write_text(f"{BAIT},b\n1,2\n")
    for use in (
        lambda: judged(standard, {"crs.geoid": [BAIT]}),
        lambda: name_fault(BAIT, [SLOW], FileFacts()),
        lambda: read_fields(table, [Expression(SLOW)]),
    ):
        with pytest.raises(SlowExpressionError, match="repeat inside a repeat"):
            use()
