"""Percentiles of billions of positive values in fixed memory, to a tenth of a percent."""

import math
from dataclasses import dataclass, field
from typing import Self

import numpy as np

from .arrays import Floats, Ints

_LOWEST, _HIGHEST, _STEP = 1e-5, 1e5, 1e-3


@dataclass
class Histogram:
    """Only the bins that hold a value."""

    bins: Ints = field(default_factory=lambda: np.zeros(0, np.intp))
    counts: Floats = field(default_factory=lambda: np.zeros(0))
    sums: Floats = field(default_factory=lambda: np.zeros(0))
    """A bin stands for the mean of its values, which is exact when they are all equal."""

    @classmethod
    def of(cls, values: Floats) -> Self:
        values = values.clip(_LOWEST, _HIGHEST)
        return cls._summed((np.log(values / _LOWEST) / _STEP).astype(np.intp), None, values)

    @classmethod
    def _summed(cls, bins: Ints, weights: Floats | None, values: Floats) -> Self:
        counts = np.bincount(bins, weights).astype(float)
        filled = np.flatnonzero(counts)
        return cls(filled, counts[filled], np.bincount(bins, values)[filled])

    def __iadd__(self, other: Self) -> Self:
        pairs = (self.bins, other.bins), (self.counts, other.counts), (self.sums, other.sums)
        return self._summed(*map(np.concatenate, pairs))

    @property
    def count(self) -> int:
        return int(self.counts.sum())

    def percentile(self, percentile: float) -> float:
        rank = (self.count - 1) * percentile / 100
        bins = np.searchsorted(np.cumsum(self.counts), [math.floor(rank), math.ceil(rank)], side="right")
        low, high = self.sums[bins] / self.counts[bins]
        return float(f"{low + (high - low) * (rank % 1):.9g}")
