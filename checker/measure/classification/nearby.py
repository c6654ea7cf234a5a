"""Things spread over the survey, of which a block needs only those near it."""

from collections.abc import Sequence
from typing import Generic, TypeVar

import shapely
from shapely.geometry.base import BaseGeometry

from ..core.regions import Bounds, Localised

T = TypeVar("T")


class Nearby(Localised, Generic[T]):
    """Items with a spatial index, so that a block depends only on those near it."""

    def __init__(self, items: Sequence[T], shapes: Sequence[BaseGeometry], marks: Sequence[str] = ()) -> None:
        """An item's shape and its mark, by default its repr, hold all of it that a result depends on."""
        self.items, self._tree = items, shapely.STRtree(shapes)
        self._marks = marks or [repr(item) for item in items]

    def touching(self, bounds: Bounds) -> list[T]:
        return [self.items[index] for index in self._indexes(bounds)]

    def within_bounds(self, bounds: Bounds) -> bytes:
        return b"".join(self._marks[i].encode() + self._tree.geometries[i].wkb for i in self._indexes(bounds))

    def _indexes(self, bounds: Bounds) -> list[int]:
        return sorted(self._tree.query(shapely.box(*bounds)).tolist())
