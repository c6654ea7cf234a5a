"""Counts classification errors, whether a reference or a reviewer was the judge."""

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np
import shapely

from ..core.arrays import Ints, Mask
from ..core.las_classes import GROUND
from ..core.memoising import once
from ..core.regions import Region
from ..core.store import units
from ..core.survey import Survey
from ..rasters.breaklines import breaklines, enclosed

Key = tuple[int, int]
POINTS, WRONG_POINTS, CELLS, WRONG_CELLS = range(4)
KILOMETRE = 1000.0


@dataclass(frozen=True)
class ClassTestDesign:
    """How a rule tests the classes. Lengths are in metres."""

    cell: float
    sample_density: float
    sample_seed: float
    ordered_classes: tuple[int, ...] | None
    catch_all: tuple[int, ...] = ()
    also_ground: tuple[int, ...] = ()
    outlined_classes: tuple[int, ...] = ()
    noise: tuple[int, ...] = ()
    square: float = KILOMETRE

    def quarter_of(self, column: int, row: int) -> Key:
        """Counts are kept by quarters of a square, so that squares can also be laid across the grid lines."""
        step, half = units(self.cell), units(self.square / 2)
        return column * step // half, row * step // half


@dataclass
class ErrorCounts:
    """The tested and the wrong points, by place and by class."""

    quarters: dict[Key, Ints] = field(default_factory=dict)
    """Points, wrong points, cells and wrong cells."""
    confusion: dict[tuple[int, int, bool], int] = field(default_factory=dict)
    """By right class, delivered class, and whether that is an error."""
    faulty: list[tuple[int, int, int, int]] = field(default_factory=list)
    """Column, row, points and wrong points of the worst cells."""
    offered: int = 0
    unmatched: int = 0
    """Of the reference points that were offered, those with no delivered point."""

    def add_cell(self, quarter: Key, points: int, wrong: int) -> None:
        self.quarters[quarter] = self.quarters.get(quarter, 0) + np.array([points, wrong, 1, wrong > 0])

    def add_pair(self, right: int, delivered: int, wrong: bool, points: int) -> None:
        if points:
            self.confusion[right, delivered, wrong] = (
                self.confusion.get((right, delivered, wrong), 0) + points
            )

    @property
    def total(self) -> Ints:
        return sum(self.quarters.values(), np.zeros(4, int))

    def squares(self, shifted: bool = False) -> dict[Key, Ints]:
        """By south-west quarter. A shifted square needs all its quarters, or it would be a mere sliver."""
        parts = defaultdict(list)
        for (column, row), counts in self.quarters.items():
            for east, north in ((0, 0), (0, 1), (1, 0), (1, 1)):
                parts[column - east, row - north].append(counts)
        return {
            key: np.sum(found, axis=0)
            for key, found in sorted(parts.items())
            if not (key[0] % 2 or key[1] % 2) or (shifted and len(found) == 4)
        }


@dataclass(frozen=True)
class ClassTest:
    """The errors that one source found: the reference, or the review sheet."""

    source: str
    counts: ErrorCounts
    note: str = ""
    doubts: str = ""
    """Why errors may have been missed."""
    unattributed: int = 0
    """Wrong points that the confusion matrix lacks, since their classes were not given."""


NEVER_CLASSIFIED, UNCLASSIFIED = 0, 1
BESIDE = 10.0
"""Metres from a breakline within which a point belongs with it, as the water of a narrow stream does."""


def errors_among(design: ClassTestDesign, used: tuple[int, ...]) -> Mask:
    """Return a table of which pairs of right and delivered class are errors.

    The reference has the classes `used`.
    """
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
