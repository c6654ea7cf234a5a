from itertools import product

from lidarcheck.checker.engine.criteria import Criterion
from lidarcheck.checker.engine.strictness import exclude, implies

LOWER = [{}, *({test: bound} for test in ("at_least", "above") for bound in (1, 2))]
UPPER = [{}, *({test: bound} for test in ("at_most", "below") for bound in (2, 3))]
NUMBERS = [step / 2 for step in range(9)]
LISTS = [[1], [2], [3], [1, 2], [1, 3], [2, 3], [1, 2, 3], [4], [1, 2, 3, 4], [1, 4], [1, 2, 4]]


def admitted(limits, values):
    return {str(value) for value in values if Criterion(limits).met_by(value)}


def test_ranges_compare_as_the_numbers_that_they_admit():
    ranges = [low | high for low, high in product(LOWER, UPPER) if admitted(low | high, NUMBERS)]
    for first, second in product(ranges, repeat=2):
        ours, theirs = admitted(first, NUMBERS), admitted(second, NUMBERS)
        assert implies(first, second) == (ours <= theirs), (first, second)
        assert exclude(first, second) == ours.isdisjoint(theirs), (first, second)


def test_lists_compare_as_the_findings_that_they_admit():
    tests = [{test: items} for test in ("one_of", "none_of", "includes") for items in ([1], [2], [1, 2], [3])]
    for first, second in product(tests, repeat=2):
        ours, theirs = admitted(first, LISTS), admitted(second, LISTS)
        assert exclude(first, second) == ours.isdisjoint(theirs), (first, second)
        if implies(first, second) or first.keys() == second.keys():
            assert implies(first, second) == (ours <= theirs), (first, second)


def test_text_is_never_stricter_than_a_number():
    assert not implies({"one_of": ["1.4"]}, {"at_most": 2})
