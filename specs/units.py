"""The units that parameters and metrics may carry, with their dimensions.

Nothing converts between units: a kilometre is a dimension of its own, so a formula that mixes it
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


def _known(unit: str) -> str:
    if unit not in DIMENSIONS:
        raise ValueError(f"unknown unit '{unit}'. {suggest(unit, DIMENSIONS)}")
    return unit


Unit = Annotated[str, AfterValidator(_known), Field(examples=list(DIMENSIONS))]
