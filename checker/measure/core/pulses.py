"""What tells one pulse from another: its time, its source ID and its channel."""

import numpy as np

from .arrays import Array
from .points import Points
from .survey import Survey, missing


def require_times(survey: Survey) -> None:
    if not all(file.tally.time_range for file in survey.placed):
        raise missing("Some files record no GPS time. Supply files that do.")


def pulse_keys(points: Points) -> Array:
    """A well-mixed 64-bit key that the returns of one pulse share."""
    from . import kernels

    window = points.window
    return kernels.pulse_keys(
        points.index, window["time"].view(np.uint64), window["source_id"], window["flags"]
    )
