"""Percentiles of billions of positive values in fixed memory, to a tenth of a percent."""

import math
from dataclasses import dataclass, field

import numpy as np

from .frame.arrays import Floats

_LOWEST, _HIGHEST, _STEP = 1e-5, 1e5, 1e-3
_BINS = int(math.log(_HIGHEST / _LOWEST) / _STEP) + 1


@dataclass
class Histogram:
    counts: Floats = field(default_factory=lambda: np.zeros(_BINS))
    sums: Floats = field(default_factory=lambda: np.zeros(_BINS))
    """A bin stands for the mean of its values, which is exact when they are all equal."""

    @classmethod
    def of(cls, values: Floats) -> "Histogram":
        values = values.clip(_LOWEST, _HIGHEST)
        bins = (np.log(values / _LOWEST) / _STEP).astype(np.intp)
        return cls(np.bincount(bins, minlength=_BINS).astype(float), np.bincount(bins, values, _BINS))

    @property
    def count(self) -> int:
        return int(self.counts.sum())

    def percentile(self, percentile: float) -> float:
        rank = (self.count - 1) * percentile / 100
        bins = np.searchsorted(np.cumsum(self.counts), [math.floor(rank), math.ceil(rank)], side="right")
        low, high = self.sums[bins] / self.counts[bins]
        return float(f"{low + (high - low) * (rank % 1):.9g}")
