"""How much of the range of intensity the points use."""

import numpy as np

from ....specs.measurement import Measurement, Place
from ..core.evidence import worst_of
from ..core.registry import metric
from ..core.scanning import FileScan
from ..core.survey import Survey

SIZEABLE = 10_000
"""Points. A smaller file may well hold only dark ground."""


def _bits(file: FileScan, percentile: float) -> int:
    """A few reflectors stand far above all else, whatever the scaling."""
    counts = np.cumsum(file.tally.intensity_bits)
    return int(np.searchsorted(counts, counts[-1] * min(percentile, 100) / 100))


@metric("intensity.bits", reads="points")
def intensity_bits(survey: Survey, percentile: float) -> Measurement:
    files = [file for file in survey.filled if file.tally.count >= SIZEABLE]
    files = files or [max(survey.filled, key=lambda file: _bits(file, percentile))]
    places = (
        Place(
            name=file.name,
            value=_bits(file, percentile),
            note=f"The brightest needs {_bits(file, 100)} bits.",
        )
        for file in files
    )
    return worst_of(places, least=True, note=f"Of percentile {percentile:g}, in the dimmest file.")
