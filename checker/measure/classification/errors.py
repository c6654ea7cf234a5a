"""Which differences from a reference are errors."""

import numpy as np
import shapely

from ..core.arrays import Mask
from ..core.las_classes import GROUND
from ..core.memoising import once
from ..core.regions import Region
from ..core.survey import Survey
from ..rasters.breaklines import breaklines, enclosed
from .counts import Design

NEVER_CLASSIFIED, UNCLASSIFIED = 0, 1
BESIDE = 10.0
"""Metres from a breakline within which a point belongs with it, as the water of a narrow stream does."""


def errors_among(design: Design, used: tuple[int, ...]) -> Mask:
    """By right class and delivered class. `used` are the classes that occur in the reference."""
    codes, ordered = np.arange(256), design.ordered_classes
    ground = np.isin(codes, (GROUND, *design.also_ground))
    vague = np.isin(codes, (NEVER_CLASSIFIED, UNCLASSIFIED, *design.catch_all))
    errors = ~np.eye(256, dtype=bool)
    errors[np.ix_(ground, ground)] = False
    if ordered is not None:
        # A point may stay in a catch-all if the contract does not ask for its class.
        errors[np.ix_(~ground & ~np.isin(codes, ordered), vague)] = False
    # A reference that never uses a class cannot show that a point is wrongly in it.
    errors[np.ix_(vague, ~vague)] = (ground | np.isin(codes, (*used, *(ordered or ()))))[~vague]
    errors[UNCLASSIFIED, vague] = False
    return errors


@once
def outlined(survey: Survey) -> Region | None:
    """What lies inside or beside the breaklines, if there are any."""
    if not (given := breaklines(survey)):
        return None
    return Region(
        shapely.union_all([enclosed(survey), *shapely.buffer(shapely.get_parts(given.lines), BESIDE)])
    )
