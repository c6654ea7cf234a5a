"""Quantiles by group equal those that numpy takes of each group alone."""

import numpy as np
import pytest

from lidarcheck.checker.measure.swaths.quantiles import Quantiles, largest_in_each_square, map_squares

RANDOM = np.random.default_rng(5)


@pytest.mark.parametrize("share", [0, 0.25, 0.5, 1])
def test_each_group_has_its_own_quantile(share):
    keys, values = RANDOM.choice([-700, -3, 0, 41], 500, p=[0.01, 0.6, 0.3, 0.09]), RANDOM.normal(size=500)
    found = Quantiles(keys, values)
    assert np.array_equal(found.keys, np.unique(keys))
    expected = [np.quantile(values[keys == key], share, method="midpoint") for key in found.keys]
    assert found.at(share) == pytest.approx(expected)


def test_no_values_make_no_groups():
    squares, groups = map_squares(*np.zeros((3, 0)), 10, 0.5)
    assert len(squares) == len(groups.keys) == 0


def test_a_map_keeps_the_value_farthest_from_zero_in_each_square():
    x, y = np.array([-5.0, -1, -2, 15]), np.array([25.0, 21, 29, 5])
    first, _ = map_squares(x, y, np.array([1.0, 2, 9, 3]), 10, 0.5)
    second, _ = map_squares(x, y, np.array([-4.0, -4, -4, 1]), 10, 0.5)
    assert largest_in_each_square([first, second]).tolist() == [(-1, 2, -4), (1, 0, 3)]
