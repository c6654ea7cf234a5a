"""What the return numbers show of the sensor."""

import numpy as np

from ....specs.measurement import Measurement
from ....specs.wording import counted
from ..core.arrays import Ints
from ..core.registry import metric
from ..core.survey import Survey

MIN_POINTS = 10
"""Fewer with a return number may be a slip, or have been put there."""


def _by_return(survey: Survey) -> Ints:
    counts: Ints = np.sum([file.tally.returns.sum(axis=1) for file in survey.filled], axis=0)
    return counts


def highest_return(survey: Survey) -> int:
    """Return the highest return number in the delivery."""
    return int(np.flatnonzero(_by_return(survey))[-1])


@metric("returns.most", reads="points")
def most_returns(survey: Survey) -> Measurement:
    later = int(_by_return(survey)[2:].sum())
    token = f"Only {counted(later, 'point')} came after a first return." if 0 < later < MIN_POINTS else ""
    return Measurement(value=highest_return(survey), doubts_pass=token)


@metric("returns.proven", reads="points")
def proven_returns(survey: Survey, least: float) -> Measurement:
    common = int(np.flatnonzero(_by_return(survey) >= MIN_POINTS).max(initial=0))
    if common < least:
        shown = counted(common, "return")
        return Measurement.missing(
            f"The points show {shown} a pulse, which does not tell what the sensor can do."
        )
    return Measurement(value=common, note="The sensor can record at least what the points show.")
