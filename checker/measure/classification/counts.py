"""What a test of the classes adds up to, whether a reference or a reviewer was the judge."""

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from ..core.arrays import Ints
from ..core.store import units

Key = tuple[int, int]
POINTS, WRONG_POINTS, CELLS, WRONG_CELLS = range(4)
KILOMETRE = 1000.0


@dataclass(frozen=True)
class Design:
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
class Counts:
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
class Trial:
    source: str
    counts: Counts
    note: str = ""
    doubts: str = ""
    """Why errors may have been missed."""
    unattributed: int = 0
    """Wrong points that the confusion matrix lacks, since their classes were not given."""
