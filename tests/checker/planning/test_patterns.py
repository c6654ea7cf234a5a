import random
import re
from itertools import combinations, product

import pytest

from lidarcheck.checker.planning import patterns
from lidarcheck.checker.planning.patterns import disjoint


@pytest.mark.parametrize(
    ("first", "second", "apart"),
    [
        (r"[a-z]+\.las", r"[A-Z]+\.las", True),
        (r"[a-z]+\.las", r"(?i:[A-Z]+)\.las", False),
        (r"t_\d{3}", r"t_\d{4,}", True),
        (r"t_\d{30}", r"t_\d{1,40}", False),
        (r"(?!x).*_a", r".*_b", True),
        (r"(a)\1", "aa", False),
        ("é+", r"\w", False),
        ("(", "a", False),
        (r"^t_\d+$", r"\As_(?P<n>\d+)\b", True),
        (r"(?!(x|y)\))a[$^]", r"a\$", False),
        (r"a\(?!b\)", r"a!b\)", False),
        (r"(?i)AB", "ab", False),
        ("a++", "a", False),
    ],
)
def test_only_patterns_with_no_common_name_are_disjoint(first, second, apart):
    assert disjoint([first], [second]) is apart


def test_a_pattern_that_takes_too_long_proves_nothing(monkeypatch):
    assert disjoint([".*a.{3}"], ["b"])
    monkeypatch.setattr(patterns, "MAX_SECONDS", 0)
    assert not disjoint([".*a.{9}"], ["b"])


def test_it_agrees_with_trying_every_short_text():
    choose = random.Random(1).choice
    atoms, repeats = ["a", "b", "[ab]", "[^a]", "(?:ab|c)"], ["", "", "?", "*", "+", "{2}"]
    tried = ["".join(choose(atoms) + choose(repeats) for _ in range(2)) for _ in range(40)]
    texts = ["".join(text) for size in range(9) for text in product("abc", repeat=size)]
    matched = {pattern: set(filter(re.compile(pattern).fullmatch, texts)) for pattern in tried}
    for first, second in combinations(tried, 2):
        assert disjoint([first], [second]) == matched[first].isdisjoint(matched[second]), (first, second)
