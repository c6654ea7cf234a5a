"""The compiled loops of the swath tests. Import this module where it is used: numba is slow to start."""

import numpy as np

from ..core.arrays import Floats, Ints
from ..core.kernels import compiled


@compiled
def deal(groups: Ints, values: Floats, table: Floats) -> None:
    """Puts the values of each group at the start of its row."""
    filled = np.zeros(len(table), np.uint32)
    for number in range(len(groups)):
        group = np.uint32(groups[number])
        table[group, filled[group]] = values[number]
        filled[group] += 1


@compiled
def paired(moments: Floats, first: Ints, second: Ints) -> Floats:
    """`moments[first] + moments[second]`."""
    sums = np.empty((len(first), moments.shape[1]))
    for number in range(len(first)):
        for column in range(moments.shape[1]):
            sums[number, column] = moments[first[number], column] + moments[second[number], column]
    return sums


@compiled
def between_planes(
    centre: tuple[Floats, Floats, Floats], gradient: tuple[Floats, Floats], first: Ints, second: Ints
) -> tuple[Floats, Floats]:
    """The height of each second plane over the first, and their mean gradient east and north."""
    (x, y, z), (east, north) = centre, gradient
    height, mean = np.empty(len(first)), np.empty((2, len(first)))
    for number in range(len(first)):
        a, b = np.uint32(first[number]), np.uint32(second[number])
        mean[0, number], mean[1, number] = (east[a] + east[b]) / 2, (north[a] + north[b]) / 2
        height[number] = z[b] - z[a] - mean[0, number] * (x[b] - x[a]) - mean[1, number] * (y[b] - y[a])
    return height, mean


@compiled
def match_errors(
    count: Floats,
    centre: tuple[Floats, Floats, Floats],
    deviation: Floats,
    spread: Floats,
    first: Ints,
    second: Ints,
    shared_error: float,
) -> tuple[Floats, Floats]:
    """The standard errors of the differences in gradient and in height, between pairs of planes."""
    x, y, _ = centre
    of_gradient, of_height = np.empty(len(first)), np.empty(len(first))
    for number in range(len(first)):
        a, b = np.uint32(first[number]), np.uint32(second[number])
        variance_a = max(deviation[a], 0.005) ** 2 / count[a]
        variance_b = max(deviation[b], 0.005) ** 2 / count[b]
        wobble = variance_a / spread[a] ** 2 + variance_b / spread[b] ** 2
        # Far from their points, two planes' heights are no better than their gradients.
        apart = (x[b] - x[a]) ** 2 + (y[b] - y[a]) ** 2
        of_gradient[number] = np.sqrt(wobble)
        of_height[number] = np.sqrt(variance_a + variance_b + wobble * apart / 4 + shared_error**2)
    return of_gradient, of_height


@compiled
def window_sums(terms: Floats, row_of: Ints, south: Ints, west: Ints, window: tuple[int, int]) -> Floats:
    """For each window, given by its south-west cell, the sum of the terms of its cells."""
    sums = np.zeros((len(south), terms.shape[1]))
    for number in range(len(south)):
        for row in range(south[number], south[number] + window[0]):
            for column in range(west[number], west[number] + window[1]):
                cell = np.uint32(row_of[row, column])
                for term in range(terms.shape[1]):
                    sums[number, term] += terms[cell, term]
    return sums


@compiled
def moments(x: Floats, y: Floats, z: Floats) -> Floats:
    """`core.planes.moments` for one group."""
    sums = np.zeros((1, 10))
    for point in range(len(x)):
        a, b, c = x[point], y[point], z[point]
        for column, term in enumerate((1.0, a, b, c, a * a, a * b, b * b, a * c, b * c, c * c)):
            sums[0, column] += term
    return sums


@compiled
def cell_extremes(cells: Ints, size: int, values: Floats) -> tuple[Floats, Floats]:
    """The lowest and the highest value in each cell."""
    lowest, highest = np.full(size, np.inf), np.full(size, -np.inf)
    for point, cell in enumerate(cells):
        lowest[cell], highest[cell] = min(lowest[cell], values[point]), max(highest[cell], values[point])
    return lowest, highest
