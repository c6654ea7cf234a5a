"""How residuals are distributed: what tells whether 1.96 times the RMSE means 95 %."""

import numpy as np
from numpy.polynomial.polynomial import polyval
from scipy.special import ndtr, ndtri

from ..core.arrays import Floats

MIN_FOR_NORMALITY = 8
"""With fewer, the test would notice almost nothing."""
UNLIKELY = 0.05
_EQUAL = 1e-6
"""Metres. Residuals that differ by less have no shape."""


def rms(values: Floats) -> float:
    return float(np.sqrt(np.mean(np.square(values))))


def skew(values: Floats) -> float | None:
    """The sample skewness, as a spreadsheet's SKEW gives it."""
    count = len(values)
    if count < 3 or np.ptp(values) < _EQUAL:
        return None
    standard = (values - values.mean()) / values.std(ddof=1)
    return float(count / ((count - 1) * (count - 2)) * np.sum(standard**3))


def normality(values: Floats) -> float | None:
    """The Shapiro-Wilk p-value, by Royston's 1992 approximation.

    Tested equal to `scipy.stats.shapiro`, whose import takes longer than all the checkpoints do.
    """
    count = len(values)
    if count < MIN_FOR_NORMALITY or np.ptp(values) < _EQUAL:
        return None
    misfit = np.log(max(1e-15, 1 - np.corrcoef(_weights(count), np.sort(values))[0, 1] ** 2))
    if count <= 11:
        misfit = -np.log(0.459 * count - 2.273 - misfit)
        mean = polyval(count, (0.544, -0.39978, 0.025054, -0.0006714))
        log_spread = polyval(count, (1.3822, -0.77857, 0.062767, -0.0020322))
    else:
        mean = polyval(np.log(count), (-1.5861, -0.31082, -0.083751, 0.0038915))
        log_spread = polyval(np.log(count), (-0.4803, -0.082676, 0.0030302))
    return float(ndtr((mean - misfit) / np.exp(log_spread)))


def _weights(count: int) -> Floats:
    scores = ndtri((np.arange(1, count + 1) - 0.375) / (count + 0.25))
    corrections = (
        (0, 0.042981, -0.293762, -1.752461, 5.682633, -3.582633),
        (0, 0.221157, -0.147981, -2.071190, 4.434685, -2.706056),
    )
    ends = scores[-2:] / np.linalg.norm(scores) + [polyval(count**-0.5, terms) for terms in corrections]
    middle = scores[2:-2] * np.sqrt(1 - 2 * ends @ ends) / np.linalg.norm(scores[2:-2])
    return np.concatenate([-ends[::-1], middle, ends])


def looks_abnormal(values: Floats) -> bool:
    chance = normality(values)
    return chance is not None and chance < UNLIKELY
