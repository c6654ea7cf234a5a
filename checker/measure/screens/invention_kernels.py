"""The compiled tests for pulses made from their neighbours. Import it where it is used."""

import numpy as np

from ..core.arrays import Floats, Ints
from ..core.kernels import compiled
from ..core.store import PER_METRE

COPIED, INTERPOLATED, TWINNED, TWINNED_IN_CROWNS, SPLIT, COUPLED = range(6)
"""The rows of the scores."""
LONGEST_STEP, HIGHEST_STEP = 4 * PER_METRE, PER_METRE // 2
LEAP, LEAN = 2 * PER_METRE, 0.7
"""The least height between two returns of a pulse, and how far a beam runs for each metre that it drops."""
UNEVEN = 1.5
"""The ratio of two steps' lengths, beyond which the shorter one agrees better by nature."""
NEIGHBOURS = 8
TWIN = 0.5
"""Of the difference from the next most alike. By chance, one pulse in four has such a neighbour."""
OFFSET = 2.0
"""Neighbours that differ so many times more than those of a pulse's own swath show an offset."""
MIN_OF_SWATH = 3
SMOOTH = PER_METRE // 10
"""The median difference in height from the neighbours, above which they are taken for crowns."""
EVEN_SLOPE = 0.8
"""The share of the heights' variance that a plane explains, from which pulses on one contour agree."""


@compiled
def _score(scores: Floats, test: int, group: int, value: float) -> None:
    scores[0, test, group] += value
    scores[1, test, group] += 1


@compiled
def _growth(before: float, after: float) -> float:
    return float(np.sign(abs(after) - abs(before)))


@compiled
def along_scan(pulses: Ints, scanner: Ints, times: Floats, groups: Ints, scores: Floats) -> None:
    """Scores 1 where a step in height and the step in intensity grow or shrink together, and -1 where not.

    The same is done for their bends. `pulses` has the rows x, y, z and intensity, of single returns in the
    order of the scan. `scores` takes the sums and the counts, by test and group.
    """
    run, length, rise, gain, bend, turn = 0, 0.0, 0.0, 0.0, 0.0, 0.0
    for now in range(1, len(times)):
        east, north = float(pulses[0, now] - pulses[0, now - 1]), float(pulses[1, now] - pulses[1, now - 1])
        up, brighter = float(pulses[2, now] - pulses[2, now - 1]), float(pulses[3, now] - pulses[3, now - 1])
        step, group = np.sqrt(east * east + north * north), groups[now]
        follows = (
            group == groups[now - 1] and scanner[now] == scanner[now - 1] and times[now] > times[now - 1]
        )
        if not follows or step > LONGEST_STEP or abs(up) > HIGHEST_STEP:
            run = 0
            continue
        run = run + 1 if step < UNEVEN * length and length < UNEVEN * step else 1
        _score(scores, COUPLED, group, np.sign(up - rise) * np.sign(brighter - gain) * (run > 1))
        if run > 1:
            _score(scores, COPIED, group, _growth(rise, up) * _growth(gain, brighter))
        if run > 2:
            _score(scores, INTERPOLATED, group, _growth(bend, up - rise) * _growth(turn, brighter - gain))
        length, rise, gain, bend, turn = step, up, brighter, up - rise, brighter - gain


@compiled
def leaps(pulses: Ints, scanner: Ints, times: Floats, groups: Ints, scores: Floats) -> None:
    """Of the leaps that come early, scores 1 for each down and -1 for each up.

    A laser fires evenly whatever it hits. Later returns that pose as pulses are squeezed in between.
    A late leap tells nothing: on a steep slope, each new scan line starts with one.
    """
    for now in range(2, len(times)):
        up = float(pulses[2, now] - pulses[2, now - 1])
        before, wait = times[now - 1] - times[now - 2], times[now] - times[now - 1]
        if abs(up) < LEAP or scanner[now] != scanner[now - 2] or not 0 < UNEVEN * wait < before:
            continue
        east, north = float(pulses[0, now] - pulses[0, now - 1]), float(pulses[1, now] - pulses[1, now - 1])
        if np.sqrt(east * east + north * north) <= LONGEST_STEP + LEAN * abs(up):
            _score(scores, SPLIT, groups[now], -np.sign(up))


@compiled
def _find_nearest(pulses: Ints, point: int, first: int, end: int, nearest: Ints, squares: Floats) -> None:
    squares[:] = np.inf
    for way in (-1, 1):
        other = point + way
        while first <= other < end:
            east, north = (
                float(pulses[0, other] - pulses[0, point]),
                float(pulses[1, other] - pulses[1, point]),
            )
            if east * east >= squares[-1]:
                break
            square, place = east * east + north * north, NEIGHBOURS - 1
            if square < squares[place]:
                while place and squares[place - 1] > square:
                    squares[place], nearest[place] = squares[place - 1], nearest[place - 1]
                    place -= 1
                squares[place], nearest[place] = square, other
            other += way


@compiled
def _on_even_slope(pulses: Ints, point: int, nearest: Ints) -> bool:
    xx = xy = yy = xz = yz = zz = 0.0
    for other in nearest:
        x, y = float(pulses[0, other] - pulses[0, point]), float(pulses[1, other] - pulses[1, point])
        z = float(pulses[2, other] - pulses[2, point])
        xx, xy, yy, xz, yz, zz = xx + x * x, xy + x * y, yy + y * y, xz + x * z, yz + y * z, zz + z * z
    return yy * xz * xz - 2 * xy * xz * yz + xx * yz * yz >= EVEN_SLOPE * zz * (xx * yy - xy * xy)


@compiled
def _median_difference(values: Floats, point: int, others: Ints, ordered: Floats) -> float:
    for count, other in enumerate(others):
        difference, place = abs(values[other] - values[point]), count
        while place and ordered[place - 1] > difference:
            ordered[place] = ordered[place - 1]
            place -= 1
        ordered[place] = difference
    return float(ordered[(len(others) - 1) // 2] + ordered[len(others) // 2]) / 2


@compiled
def _usual_difference(values: Floats, point: int, nearest: Ints, same_swath: Ints, ordered: Floats) -> float:
    """An offset between swaths is no noise. Taken for it, it would make each swath's pulses seem alike."""
    of_all = _median_difference(values, point, nearest, ordered)
    # Nor is one between two channels that the file does not mark. It shows as a gap after the closest few.
    if of_all > 2 * OFFSET * ordered[MIN_OF_SWATH - 1]:
        of_all = OFFSET * ordered[MIN_OF_SWATH - 1]
    if len(same_swath) == NEIGHBOURS:
        return of_all
    of_own = _median_difference(values, point, same_swath, ordered)
    return of_own if of_all > OFFSET * of_own else of_all


@compiled
def twins(pulses: Ints, heights: Floats, shades: Floats, swaths: Ints, starts: Ints, scores: Floats) -> None:
    """Scores 1 for a pulse that one neighbour matches far better than any other, and 0 for the rest.

    `pulses` come group by group, from west to east. `heights` and `shades` are theirs, without ties.
    """
    nearest, scratch = np.zeros(NEIGHBOURS, np.intp), np.empty(NEIGHBOURS)
    own = np.zeros(NEIGHBOURS, np.intp)
    for group in range(len(starts) - 1):
        first, end = starts[group], starts[group + 1]
        if end - first <= 2 * NEIGHBOURS:
            continue
        darkest, brightest = pulses[3, first:end].min(), pulses[3, first:end].max()
        for point in range(first, end):
            # An intensity that was clipped agrees with many.
            if not darkest < pulses[3, point] < brightest:
                continue
            _find_nearest(pulses, point, first, end, nearest, scratch)
            count = 0
            for other in nearest:
                own[count] = other
                count += swaths[other] == swaths[point]
            if count < MIN_OF_SWATH or _on_even_slope(pulses, point, nearest):
                continue
            rough = _usual_difference(heights, point, nearest, own[:count], scratch)
            mottled = _usual_difference(shades, point, nearest, own[:count], scratch)
            best = second = np.inf
            for other in nearest:
                up, brighter = heights[other] - heights[point], shades[other] - shades[point]
                unlike = (up * mottled) ** 2 + (brighter * rough) ** 2
                best, second = min(best, unlike), min(second, max(best, unlike))
            _score(scores, TWINNED if rough < SMOOTH else TWINNED_IN_CROWNS, group, best < TWIN**2 * second)


@compiled
def untied(values: Ints, seeds: Ints, starts: Ints) -> Floats:
    """Spreads each group's values over the step of their scale, as if they had never been rounded."""
    spread = np.empty(len(values))
    for group in range(len(starts) - 1):
        first, end, step = starts[group], starts[group + 1], np.inf
        for point in range(first + 1, end):
            for other in range(max(first, point - NEIGHBOURS), point):
                if values[other] != values[point]:
                    step = min(step, float(abs(values[other] - values[point])))
        for point in range(first, end):
            spread[point] = values[point] + (step if step < np.inf else 1.0) * (seeds[point] % 1021) / 1021
    return spread
