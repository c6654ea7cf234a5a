"""The step in which coordinates are stored, whatever the header's scale allows."""

from ....specs.measurement import Measurement, Place
from ....specs.wording import show
from ..core.arrays import Ints
from ..core.evidence import worst_of
from ..core.registry import metric
from ..core.scanning import FileScan
from ..core.survey import Survey

METRES_IN_DEGREE = 111_320
STEPS = (100, 50, 25, 20, 10, 5, 4, 2)
"""Thousandths of the file's unit, coarsest first."""
MIN_VALUES = 200
ON_THE_STEP = 0.8
"""The share of the values that must keep to a step. By chance it is a half at most."""


@metric("las.scale", reads="headers")
def scale(survey: Survey) -> Measurement:
    return worst_of(map(_coarsest, survey.readable))


def metres_per_unit(file: FileScan) -> tuple[float, float, float]:
    """Return the metres in a unit of each axis. A degree is taken at its longest."""
    unit = file.crs.metres_per_unit or 1.0
    across = METRES_IN_DEGREE if file.crs.projection == "geographic" else unit
    return across, across, file.crs.metres_per_z_unit or unit


def header_step(file: FileScan) -> float:
    """The coarsest of its scales, in metres."""
    return max(
        abs(step) * length for step, length in zip(file.las.scales, metres_per_unit(file), strict=True)
    )


def _coarsest(file: FileScan) -> Place:
    metres, allowed = metres_per_unit(file), header_step(file)
    used = max(_step(digits) * length for digits, length in zip(file.sample.digits, metres, strict=True))
    if used <= allowed * (1 + 1e-9):
        return Place(name=file.name, value=allowed)
    return Place(name=file.name, value=used, note=f"Rounded, though its scale is {show(allowed, 'm')}.")


def _step(digits: Ints) -> float:
    """In the file's unit, or 0 where the values keep to none of STEPS."""
    if (count := digits.sum()) < MIN_VALUES:
        return 0.0
    kept = (step for step in STEPS if digits.reshape(-1, step).sum(axis=0).max() >= ON_THE_STEP * count)
    return next(kept, 0) / 1000
