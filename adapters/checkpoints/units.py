"""The units of length that a checkpoint file may use."""

import math

from ...specs.project import CheckpointSource
from ...specs.units import METRES_IN
from ..plane import Plane
from ..tables import Heading
from .model import setting

_NAMES = {
    "m": "metres",
    "cm": "centimetres",
    "mm": "millimetres",
    "ft": "international feet",
    "us-ft": "US survey feet",
}


def stated_length(unit: str | None, usual: float) -> float | None:
    """Metres in a heading's unit. A plain 'ft' is the foot of the CRS, where that has one."""
    return (
        usual
        if unit == "ft" and math.isclose(usual, METRES_IN["ft"], rel_tol=1e-4)
        else METRES_IN.get(unit or "")
    )


def unit_name(length: float) -> str:
    """Name the unit that is `length` metres long."""
    known = (_NAMES[unit] for unit, metres in METRES_IN.items() if math.isclose(metres, length, rel_tol=1e-7))
    return next(known, f"units of {length:g} m")


def height_unit(
    heading: Heading, source: CheckpointSource, of_crs: float | None, across: float | None, plane: Plane
) -> tuple[float, list[str]]:
    """Return metres per height unit, and notes on the choice.

    `of_crs` is the unit of the vertical CRS, and `across` that of the coordinates, both in metres.
    """
    if source.height_unit:
        length, why = METRES_IN[source.height_unit], "as the project file says"
    elif stated := stated_length(heading.unit, of_crs or plane.metres_per_z_unit):
        length, why = stated, "as their header says"
    elif of_crs:
        length, why = of_crs, "as their CRS says"
    else:
        alike = across is None or math.isclose(across, plane.metres_per_unit, rel_tol=1e-4)
        length = plane.metres_per_z_unit if alike or across is None else across
        model = "the points" if alike else "their coordinates"
        why = f"like {model}. If that is wrong, set {setting('height_unit: UNIT')}"
    if length == 1 == plane.metres_per_z_unit and across in (None, 1):
        return length, []
    return length, [f"Checkpoint heights were read in {unit_name(length)}, {why}."]
