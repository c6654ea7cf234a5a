"""Heights at the origin from the nearest points, by the methods that a rule may choose in place of a TIN."""

from collections.abc import Callable

import numpy as np
from scipy.spatial.distance import cdist

from ..core.arrays import Floats

Estimate = tuple[float, float | None]
"""A height, and its standard error where the method gives one."""
NUGGETS = (0.01, 0.1, 0.3, 1, 3, 10, 100)
"""The sensor's noise, in metres of distance on a linear variogram."""


def inverse_distance(xyz: Floats) -> Estimate:
    """Weight the heights by their inverse squared distance from the origin. It gives no error."""
    weights = 1 / np.maximum(xyz[:, 0] ** 2 + xyz[:, 1] ** 2, 1e-12)
    return float(weights @ xyz[:, 2] / weights.sum()), None


def kriging(xyz: Floats) -> Estimate:
    """Universal kriging with a plane as the trend. The nugget is the one that best predicts each point."""
    count, level = len(xyz), float(xyz[:, 2].mean())
    trend = np.column_stack([np.ones(count), xyz[:, :2]])
    apart = cdist(xyz[:, :2], xyz[:, :2])
    heights = np.append(xyz[:, 2] - level, np.zeros(3))
    fits = []
    for nugget in NUGGETS:
        system = np.block([[nugget * np.eye(count) - apart, trend], [trend.T, np.zeros((3, 3))]])
        inverse = np.linalg.pinv(system, hermitian=True)
        # Leave-one-out errors follow from the one inverse.
        precision = np.maximum(inverse.diagonal()[:count], 1e-9)
        errors = (inverse @ heights)[:count] / precision
        fits.append((float(np.mean(errors**2)), float(np.mean(errors**2 * precision)), inverse))
    _, scale, inverse = min(fits, key=lambda fit: fit[0])
    wanted = np.append(-np.hypot(xyz[:, 0], xyz[:, 1]), [1, 0, 0])
    weights = inverse @ wanted
    return level + float(weights @ heights), float(np.sqrt(max(0, -scale * (weights @ wanted))))


METHODS: dict[str, tuple[Callable[[Floats], Estimate], int]] = {
    "idw": (inverse_distance, 12),
    "kriging": (kriging, 32),
}
"""Each with the number of points that it takes."""
