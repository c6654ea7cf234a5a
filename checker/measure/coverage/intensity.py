"""How much of the range of intensity the points use."""

import numpy as np

from ....specs.measurement import Measurement, Place
from ....specs.wording import listed
from ..core.evidence import worst_of
from ..core.registry import metric
from ..core.scanning import FileScan
from ..core.survey import Survey

SIZEABLE = 10_000
"""Points. A smaller file may well hold only dark ground."""
BLANK = 0.99
"""The share of one value from which intensity was filled in, and not recorded."""


def _bits(file: FileScan, percentile: float) -> int:
    """A few reflectors stand far above all else, whatever the scaling."""
    counts = np.cumsum(file.tally.intensity_bits)
    return int(np.searchsorted(counts, counts[-1] * min(percentile, 100) / 100))


def _is_blank(file: FileScan) -> bool:
    return file.tally.count >= SIZEABLE and file.sample.of_commonest_intensity > BLANK * file.sample.sampled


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
    found = worst_of(places, least=True, note=f"Of percentile {percentile:g}, in the dimmest file.")
    if blank := [file.name for file in files if _is_blank(file)]:
        doubt = f"Nearly all points have one and the same intensity in {listed(blank, 3)}."
        return found.model_copy(update={"doubts_pass": doubt})
    return found
