"""Pulses that were made from their neighbours with a little noise to hide it, or from later returns.

A sensor's noise in range and its noise in intensity are independent, and fresh for each pulse. A made pulse
is close to its source in both at once. The tests compare only orders and ratios, so that chance gives the
same score on any ground and with any sensor.
"""

import numpy as np
from scipy import ndimage

from ..core.arrays import Floats, Ints, Mask
from ..core.blocks import Grid
from ..core.points import Points
from ..core.store import BIN

NATURAL = np.array([0.15, 0.15, 0.33, 0.44, 0.3])[:, None, None]
"""For each test, the mean score that real ground reaches. Chance gives 0, 0, 0.25, 0.25 and 0."""
DEVIATIONS = np.array([1.0, 1.0, 0.45, 0.48, 1.0])[:, None, None]
"""Of one score."""
SUSPECT, BEYOND_CHANCE = 2.5, 4.5
"""Standard errors."""
MIN_SCORES = 30
ALONG_SCAN = np.array([1, 1, 0, 0, 0])[:, None, None]
MAX_COUPLED = 0.35
"""Over rows of crops, height and intensity rise and fall together. That much of the scores along the scan is
natural, and from this much on no test tells anything."""


def score(bins: Grid, pulses: Points, cell: Ints) -> Floats:
    """The sums and the counts of the scores, by test, row and column. `pulses` come by bin, west to east."""
    from . import invention_kernels as kernels

    columns = np.array([pulses[name] for name in ("x", "y", "z", "intensity")], np.int64)
    scores, starts = np.zeros((2, kernels.COUPLED + 1, bins.size)), np.append(0, bins.count(cell).cumsum())
    seeds = (columns[0] % BIN * 0x9E3779B1 ^ columns[1] % BIN * 0x85EBCA77) >> 8
    heights, shades = (
        kernels.untied(columns[2], seeds, starts),
        kernels.untied(columns[3], seeds >> 12, starts),
    )
    kernels.twins(columns, heights, shades, pulses.swath, starts, scores)

    single = np.flatnonzero(pulses["number_of_returns"] <= 1)
    scanner = (cell.astype(np.int64) << 18 | pulses["source_id"].astype(np.int64) << 2 | pulses.channel)[
        single
    ]
    order = np.lexsort((pulses["time"][single], scanner))
    scanned = single[order]
    scan = columns.take(scanned, axis=1), scanner[order], pulses["time"][scanned], cell[scanned]
    kernels.along_scan(*scan, scores)
    kernels.leaps(*scan, scores)
    return scores.reshape(2, -1, *bins.shape)


def _exceeds(scores: Floats, errors: float) -> Mask:
    """By test, row and column."""
    means, counts = scores[0] / np.maximum(scores[1], 1), scores[1, :-1]
    coupling = np.abs(means[-1])
    limits = NATURAL + ALONG_SCAN * coupling + errors * DEVIATIONS / np.sqrt(np.maximum(counts, 1))
    return np.asarray((means[:-1] > limits) & (counts >= MIN_SCORES) & (coupling < MAX_COUPLED))


def suspect(scores: Floats) -> Mask:
    """The bins that are worth a larger sample."""
    return np.asarray(_exceeds(scores, SUSPECT).any(axis=0))


def invented(scores: Floats) -> Mask:
    """The bins that score high, and beyond chance alone or with those around them."""
    around = ndimage.correlate(scores, np.ones((1, 1, 3, 3)), mode="constant")
    sure = _exceeds(scores, BEYOND_CHANCE) | _exceeds(around, BEYOND_CHANCE)
    return np.asarray((sure & _exceeds(scores, 0)).any(axis=0))
