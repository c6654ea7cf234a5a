"""What every trajectory format is read into."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ...specs.errors import InputError
from ..tables import Heading

Floats = NDArray[np.float64]
ROLES = ("time", "x", "y", "height", "roll", "heading")
CHUNK_RECORDS = 100_000


class NotATrajectoryError(InputError):
    """The file is plainly something else, so no flight is lost by passing it over."""


@dataclass(frozen=True)
class Records:
    """A trajectory's records as written, before their units are known."""

    fields: tuple[str, ...]
    headings: dict[str, Heading]
    """By role."""
    chunks: Iterator[Floats]
    """A column for each of ROLES, with NaN for what is absent or unreadable."""
    heights_like_points: bool = False


@dataclass(frozen=True, eq=False)
class Trajectory:
    """The aircraft's path from one file.

    Thinned to ten records a second, in the order of the file. Each tenth keeps its steepest roll.
    """

    path: Path
    fields: tuple[str, ...]
    records: int
    """In the file, before thinning."""
    step: float
    """The usual seconds between records in the file."""
    time: Floats
    """As written: seconds of the GPS week, or standard GPS time with or without its adjustment."""
    x: Floats
    y: Floats
    geographic: bool
    """x and y are degrees of longitude and latitude. Otherwise they are in the points' own CRS."""
    height: Floats
    """Metres, or NaN where the file has none."""
    orthometric: bool
    """The file says that its heights are above the geoid. An SBET's are above the ellipsoid."""
    roll: Floats
    """Degrees, or NaN where the file has none."""
    roll_unit_known: bool
    """Otherwise it was read as radians, the steeper reading."""
    heights_like_points: bool = False
    """The heights are not yet metres, but in the unit of the points' heights."""
