"""The units that parameters and metrics may carry, with their dimensions.

No formula converts between units: a kilometre is a dimension of its own, so a formula that mixes it
with metres is refused when the rule set loads.
"""

from typing import Annotated

from pydantic import AfterValidator, Field

from .errors import suggest

_BASE = ("m", "km", "deg", "rad", "s", "h", "days", "years", "GB", "TB", "bits", "Hz", "kHz", "mrad")
DIMENSIONS: dict[str, dict[str, float]] = {
    **{unit: {unit: 1} for unit in _BASE},
    "m2": {"m": 2},
    "km2": {"km": 2},
    "pulses/m2": {"m": -2},
    "points/m2": {"m": -2},
    "cells/km2": {"km": -2},
    "m/s": {"m": 1, "s": -1},
    "deg/h": {"deg": 1, "h": -1},
    "%": {},
    "count": {},
    "ratio": {},
}

METRES_IN = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "us-ft": 1200 / 3937}
"""The units of length that a table's heading may state."""

# What people write after a number, as a multiple of one of our units.
_WRITTEN: dict[str, dict[str, float]] = {
    "m": {"cm": 0.01, "mm": 0.001, "km": 1000, "metres": 1, "meters": 1},
    "km": {"m": 0.001},
    "km2": {"ha": 0.01, "m2": 1e-6},
    "deg": {"°": 1, "degrees": 1},
    "%": {"percent": 1},
    "count": {"points": 1, "files": 1},
    **{
        unit: dict.fromkeys(("points/m2", "pulses/m2", "pts/m2", "pls/m2", "ppsm", "perm2"), 1.0)
        for unit in ("points/m2", "pulses/m2")
    },
}


def conversion(written: str, unit: str | None) -> float | None:
    """Return the factor from the `written` unit to `unit`, or None if they are of different kinds."""
    written = written.replace("²", "2").replace(" ", "")
    return 1 if written == unit else _WRITTEN.get(unit or "", {}).get(written.lower())


def _known(unit: str) -> str:
    if unit not in DIMENSIONS:
        raise ValueError(f"unknown unit '{unit}'. {suggest(unit, DIMENSIONS)}")
    return unit


Unit = Annotated[str, AfterValidator(_known), Field(examples=list(DIMENSIONS))]
