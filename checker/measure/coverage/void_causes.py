"""From the evidence around a void to its cause, and from that to what a rule makes of it."""

from enum import IntFlag
from functools import reduce
from operator import or_

import numpy as np

from ....specs.evidence_ids import Acceptability
from ..core.arrays import Array, Floats, Ints


class VoidCause(IntFlag):
    """Those that the evidence suggests, or with SURE the one that it establishes. None is a fault."""

    NONE = 0
    WATER = 1
    DARK = 2
    SHADOW = 4
    FILLED = 8
    NOTCH = 16
    SURE = 32


NAMES = {
    VoidCause.WATER: "water",
    VoidCause.DARK: "dark surface",
    VoidCause.SHADOW: "shadow",
    VoidCause.FILLED: "filled by another swath",
    VoidCause.NOTCH: "notch in the data's edge",
}
"""As rule sets and reports write them."""


def accepted(names: tuple[str, ...]) -> VoidCause:
    """A notch is always accepted: only an AOI could say that it should hold data."""
    return reduce(or_, (cause for cause, name in NAMES.items() if name in names), VoidCause.NOTCH)


def acceptability(cause: int, accepts: VoidCause) -> Acceptability:
    if not cause & accepts:
        return Acceptability.UNACCEPTABLE
    return Acceptability.ACCEPTABLE if cause & VoidCause.SURE else Acceptability.DOUBTFUL


LARGEST_DARK, LARGEST_CAR = 2000.0, 12.0
"""Square metres."""
LARGEST_SURELY_DARK = 15.0
"""Square metres: a van or a skylight. Intensities are easily rewritten, so a dim rim vouches for no more."""
DEEPEST_NOTCH = 12.0
"""Metres, in the mean."""
WIDEST_DITCH = 8.0
"""Metres. Wider water is for the water mask to find."""
STRIP_LENGTH, WIDEST_LANE = 20.0, 3.0
SHADOW_WIDTH = 0.6
"""Of the height of what casts it: a beam at 30 degrees."""


def diagnose(evidence: Array, cell: float) -> Ints:
    """The cause of each void that lies off the water mask."""

    def share(part: str, whole: str = "rim") -> Floats:
        return evidence[part] / np.maximum(evidence[whole], 1)

    area = evidence["cells"] * cell**2
    width = 2 * cell * share("cells", "edge")
    strip = area >= np.maximum(STRIP_LENGTH, 12 * width) * width
    strip |= (evidence["in_lane"] > 0) & (width <= WIDEST_LANE)
    shaded = share("shaded", "cells")
    loses_pulses = evidence["losing_steps"] > evidence["shading_steps"]
    has_rim = evidence["rim"] >= 4

    notch = (share("open_edge", "edge") >= 0.3) & (cell * share("cells", "open_edge") <= DEEPEST_NOTCH)
    shadow = (shaded >= 0.7) & (evidence["unshaded_squares"] == 0)
    shadow &= 2 * evidence["losing_steps"] <= evidence["shading_steps"]
    dark = has_rim & (share("fading") >= 0.5) & (area <= LARGEST_SURELY_DARK) & ~strip
    # The heights must show some thing there too. On open, level ground a dim rim is all the evidence.
    dark &= (share("on_object") >= 0.2) | (share("beside_step") >= 0.35) | (share("sunken") >= 0.35)
    water = has_rim & (share("wet") >= 0.75) & (share("sunken") >= 0.5) & (share("spilling") <= 0.1)
    water &= width <= WIDEST_DITCH

    beside_step = share("beside_step") >= np.where(strip, 0.75, 0.35)
    narrow = width <= SHADOW_WIDTH * share("step_heights", "beside_step")
    maybe_shadow = (shaded >= 0.3) | (beside_step & narrow & ~loses_pulses)
    # Chance makes a short rim look dark more easily than a long one, but small faults are rarer too.
    needed = np.interp(np.where(strip, np.inf, area), (LARGEST_CAR, 10 * LARGEST_CAR), (0.0, 1.0))
    fades = (share("faint") >= 0.1 + 0.2 * needed) | (share("dim") >= 0.25 + 0.45 * needed)
    # Cars, skylights and dark crowns lie beside steps too. Only an unbroken scan rules them out.
    unbroken = (evidence["shading_steps"] > 0) & (evidence["losing_steps"] == 0)
    dark_object = (area <= LARGEST_CAR) & ~strip & ((share("on_object") >= 0.2) | (beside_step & ~unbroken))
    maybe_dark = (fades | dark_object | (share("on_roof") >= 0.4 + 0.45 * needed)) & (area <= LARGEST_DARK)
    maybe_water = (share("sunken") >= 0.35) & (share("spilling") <= 0.1) & (width <= WIDEST_DITCH)
    offshore = (evidence["wet_edge"] > 0) & (evidence["rim"] - evidence["wet"] <= 0.1 * evidence["wet_edge"])

    suggested = VoidCause.WATER * maybe_water | VoidCause.DARK * maybe_dark | VoidCause.SHADOW * maybe_shadow
    sure = np.select(
        [shadow, water, dark, notch], [VoidCause.SHADOW, VoidCause.WATER, VoidCause.DARK, VoidCause.NOTCH], 0
    )
    return np.where(sure, sure | VoidCause.SURE, suggested * has_rim | VoidCause.WATER * offshore)
