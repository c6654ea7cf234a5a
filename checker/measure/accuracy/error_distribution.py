"""How residuals are distributed: what tells whether 1.96 times the RMSE means 95 %."""

import warnings

import numpy as np

from ..core.arrays import Floats

MIN_FOR_NORMALITY = 8
"""With fewer, the test would notice almost nothing."""
UNLIKELY = 0.05
_EQUAL = 1e-6
"""Metres. Residuals that differ by less have no shape."""


def rms(values: Floats) -> float:
    """Return the root mean square."""
    return float(np.sqrt(np.mean(np.square(values))))


def skew(values: Floats) -> float | None:
    """The sample skewness, as a spreadsheet's SKEW gives it."""
    count = len(values)
    if count < 3 or np.ptp(values) < _EQUAL:
        return None
    standard = (values - values.mean()) / values.std(ddof=1)
    return float(count / ((count - 1) * (count - 2)) * np.sum(standard**3))


def normality(values: Floats) -> float | None:
    """The Shapiro-Wilk p-value. None for too few residuals, or if they are all alike."""
    if len(values) < MIN_FOR_NORMALITY or np.ptp(values) < _EQUAL:
        return None
    from scipy.stats import shapiro  # slow to import, and a check without checkpoints does without it

    with warnings.catch_warnings(action="ignore"):  # that beyond 5 000 values the p-value is approximate
        return float(shapiro(values).pvalue)


def looks_abnormal(values: Floats) -> bool:
    """Whether the Shapiro-Wilk test rejects a normal distribution."""
    chance = normality(values)
    return chance is not None and chance < UNLIKELY
