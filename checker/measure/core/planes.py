"""Least-squares planes through many groups of points at once."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .arrays import Floats, Ints, Mask


def moments(groups: Ints, count: int, x: Floats, y: Floats, z: Floats) -> Floats:
    """A row of ten sums for each group. They add up, which joins two groups. Keep x, y and z small."""
    terms = (None, x, y, z, x * x, x * y, y * y, x * z, y * z, z * z)
    return np.column_stack([np.bincount(groups, term, count) for term in terms]).astype(float)


@dataclass(frozen=True)
class Planes:
    count: Floats
    centre: tuple[Floats, Floats, Floats]
    gradient: tuple[Floats, Floats]
    squares: Floats
    """The sum of squared residuals."""
    spread: Floats
    """Standard deviation of the points' positions in their narrowest direction."""

    @classmethod
    def fit(cls, sums: Floats) -> "Planes":
        """A group that fixes no plane gets NaN or infinity, which meets no limit."""
        from . import kernels

        count, x, y, z, east, north, squares, spread = kernels.planes(sums)
        return cls(count, (x, y, z), (east, north), squares, spread)

    def only(self, chosen: Mask) -> "Planes":
        (x, y, z), (east, north) = self.centre, self.gradient
        centre, gradient = (x[chosen], y[chosen], z[chosen]), (east[chosen], north[chosen])
        return Planes(self.count[chosen], centre, gradient, self.squares[chosen], self.spread[chosen])

    @cached_property
    def deviation(self) -> Floats:
        with np.errstate(all="ignore"):
            return np.sqrt(self.squares / (self.count - 3))

    @cached_property
    def slope(self) -> Floats:
        return np.degrees(np.arctan(np.sqrt(self.gradient[0] ** 2 + self.gradient[1] ** 2)))

    def height(self, x: Floats, y: Floats) -> Floats:
        return (
            self.centre[2] + self.gradient[0] * (x - self.centre[0]) + self.gradient[1] * (y - self.centre[1])
        )
