"""What tells one pulse from another: its time, its source ID and its channel."""

import numpy as np

from .arrays import Array
from .points import Points
from .survey import Survey, missing

_MIXERS = np.array([0xFF51AFD7ED558CCD, 0xC4CEB9FE1A85EC53], np.uint64)


def require_times(survey: Survey) -> None:
    if not all(file.tally.time_range for file in survey.placed):
        raise missing("Some files record no GPS time. Supply files that do.")


def pulse_keys(points: Points) -> Array:
    """A well-mixed 64-bit key that the returns of one pulse share."""
    source = points["source_id"].astype(np.uint64) << 2 | points.channel.astype(np.uint64)
    keys: Array = points["time"].view(np.uint64) * _MIXERS[0] + source * _MIXERS[1]
    return keys
