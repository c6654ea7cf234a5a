"""Array types, and sums over groups of points."""

from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
# For the reader: numpy's own annotations lose the element type at nearly every step.
Floats = Array
Ints = Array
Mask = Array


def run_starts(keys: Array) -> Ints:
    """Where each run of equal keys begins."""
    return np.flatnonzero(np.concatenate([[True], keys[1:] != keys[:-1]])) if len(keys) else np.zeros(0, int)


class Groups:
    """Points with equal keys. Runs are reduced first, since points mostly come in long runs of one key."""

    def __init__(self, keys: Array) -> None:
        self._starts = run_starts(keys)
        self.keys, self._of_run = np.unique(keys[self._starts], return_inverse=True)
        self._lengths = np.diff(self._starts, append=len(keys))

    @property
    def counts(self) -> Ints:
        return np.bincount(self._of_run, self._lengths).astype(np.int64)

    def sum(self, values: Array) -> Floats:
        return np.bincount(self._of_run, np.add.reduceat(values, self._starts, dtype=np.float64))

    def min(self, values: Array) -> Floats:
        return self._extreme(np.minimum, values, np.inf)

    def max(self, values: Array) -> Floats:
        return self._extreme(np.maximum, values, -np.inf)

    def _extreme(self, better: np.ufunc, values: Array, worst: float) -> Floats:
        result = np.full(len(self.keys), worst)
        better.at(result, self._of_run, better.reduceat(values, self._starts).astype(np.float64))
        return result


def member(values: Ints, chosen: tuple[int, ...]) -> Mask:
    """`np.isin` for byte-sized codes such as classes."""
    if 0 < len(chosen) <= 8:
        return reduce(np.logical_or, (values == code for code in chosen))
    return np.isin(np.arange(256), chosen).take(values)
