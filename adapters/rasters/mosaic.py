"""Rasters on the survey's plane: where they lie, and their values at any spots."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from pathlib import Path

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray

from ...specs.errors import InputError
from ..plane import Floats, Plane, unit_length
from .contents import Window, read_window, windows
from .header import Raster
from .opening import Dataset, opened

_CHUNK = 1024
"""Spots are looked up in squares of so many cells, however far apart they lie."""
_ON_THE_EDGE = 1e-6


@dataclass(frozen=True)
class Sheet:
    """A raster that has a position. One without a CRS is taken to share that of the points."""

    raster: Raster
    plane: Plane
    metres_per_value: float | None = None
    """None unless the cells are heights."""
    zero_filled: bool = False

    @cached_property
    def _matrix(self) -> Floats:
        return np.reshape(np.array(self.raster.transform, float), (2, 3))

    @cached_property
    def _foreign_crs(self) -> str | None:
        return self.plane.needs_transform(self.raster.crs.horizontal_wkt)

    @cached_property
    def _metres_per_unit(self) -> float:
        return float(self.plane.project(1, 1, self.raster.crs.horizontal_wkt)[0])

    def position(self, columns: ArrayLike, rows: ArrayLike) -> tuple[Floats, Floats]:
        """On the plane, of cell corners; add 0.5 for centres."""
        x, y = self._matrix[:, :2] @ np.array([columns, rows], float) + self._matrix[:, 2:]
        if self._foreign_crs:
            return self.plane.project(x, y, self.raster.crs.horizontal_wkt)
        return x * self._metres_per_unit, y * self._metres_per_unit

    def locate(self, x: Floats, y: Floats) -> Floats:
        """Columns and rows, with fractions: the reverse of `position`."""
        if own := self._foreign_crs:
            spots = np.array(Plane(own, own, 1, 1).project(x, y, self.plane.wkt))
        else:
            spots = np.array([x, y]) / self._metres_per_unit
        found: Floats = np.linalg.inv(self._matrix[:, :2]) @ (spots - self._matrix[:, 2:])
        return found

    def outline(self, inset: float = 0) -> shapely.Polygon:
        """With `inset` in cells."""
        inset = min(inset, 0.49 * self.raster.columns, 0.49 * self.raster.rows)
        frame = shapely.box(inset, inset, self.raster.columns - inset, self.raster.rows - inset)
        if self._foreign_crs:
            frame = frame.segmentize(frame.length / 100)
        corners = np.column_stack(self.position(*shapely.get_coordinates(frame).T))
        if not np.isfinite(corners).all():
            raise InputError("Its coordinates do not fit its CRS.")
        return shapely.Polygon(corners)

    @cached_property
    def footprint(self) -> shapely.Polygon:
        return self.outline()

    @cached_property
    def cell_sides(self) -> tuple[float, float]:
        """Metres, the shorter first. In a projected CRS they are its own, whatever its scale error."""
        wkt = self.raster.crs.horizontal_wkt
        if wkt and (unit := unit_length(wkt)):
            sides = np.hypot(*self._matrix[:, :2]) * unit
        else:
            x, y = self.position([0, 1, 0], [0, 0, 1])
            sides = np.hypot(x[1:] - x[0], y[1:] - y[0])
        return round(float(sides.min()), 6), round(float(sides.max()), 6)

    def _read(self, dataset: Dataset, window: Window) -> Floats:
        values, _ = read_window(dataset, self.raster, window, self.metres_per_value)
        return np.where(values == 0, np.nan, values) if self.zero_filled else values

    def cells(self, x: Floats, y: Floats) -> Floats:
        """The value of the cell that each spot lies in, or NaN."""
        size = np.array([[self.raster.columns], [self.raster.rows]])
        at = self.locate(x, y)
        inside = np.flatnonzero(((at >= -_ON_THE_EDGE) & (at <= size + _ON_THE_EDGE)).all(axis=0))
        columns, rows = np.clip(at[:, inside], 0, size - 1).astype(np.int64)
        chunks = (rows // _CHUNK << 32) + columns // _CHUNK
        values = np.full(len(x), np.nan)
        if len(inside):
            with opened(Path(self.raster.path)) as dataset:
                order = np.argsort(chunks, kind="stable")
                for chosen in np.split(order, np.flatnonzero(np.diff(chunks[order])) + 1):
                    row, column = rows[chosen], columns[chosen]
                    top, left = int(row.min()), int(column.min())
                    window = (top, int(row.max()) + 1), (left, int(column.max()) + 1)
                    values[inside[chosen]] = self._read(dataset, window)[row - top, column - left]
        return values

    def empty_cells(self) -> Iterator[tuple[Floats, Floats]]:
        """Their centres, a window at a time."""
        with opened(Path(self.raster.path)) as dataset:
            for window in windows(dataset):
                rows, columns = np.nonzero(np.isnan(self._read(dataset, window)))
                if len(rows):
                    yield self.position(columns + window[1][0] + 0.5, rows + window[0][0] + 0.5)


@dataclass(frozen=True)
class Mosaic:
    """The tiles of one raster product, read as one surface. Where they overlap, the first value counts."""

    sheets: tuple[Sheet, ...]

    @cached_property
    def footprints(self) -> shapely.STRtree:
        return shapely.STRtree([sheet.footprint for sheet in self.sheets])

    @cached_property
    def cell(self) -> float:
        """The longest side of any cell, in metres."""
        return max(sheet.cell_sides[1] for sheet in self.sheets)

    def cells(self, x: Floats, y: Floats) -> Floats:
        """The value of the cell that each spot lies in, or NaN."""
        values = np.full(len(x), np.nan)
        for sheet, near in self._near(x, y):
            wanted = near[np.isnan(values[near])]
            values[wanted] = sheet.cells(x[wanted], y[wanted])
        return values

    def interpolated(self, x: Floats, y: Floats) -> Floats:
        """Bilinear between the four nearest cell centres, in whichever sheets they lie.

        A spot whose own cell is empty has no value. Other empty cells are left out of the weights.
        """
        values = np.full(len(x), np.nan)
        for sheet, near in self._near(x, y):
            wanted = near[np.isnan(values[near])]
            wanted = wanted[~np.isnan(sheet.cells(x[wanted], y[wanted]))]
            at = sheet.locate(x[wanted], y[wanted])
            first = np.floor(at - 0.5) + 0.5
            centres = np.array([first + np.array(step)[:, None] for step in product((0, 1), repeat=2)])
            east, north = sheet.position(centres[:, 0].ravel(), centres[:, 1].ravel())
            heights = sheet.cells(east, north)
            beyond = np.isnan(heights)
            heights[beyond] = self.cells(east[beyond], north[beyond])
            heights = heights.reshape(4, -1)
            weights = np.prod(1 - np.abs(centres - at), axis=1) * ~np.isnan(heights)
            values[wanted] = np.nansum(heights * weights, axis=0) / weights.sum(axis=0)
        return values

    def _near(self, x: Floats, y: Floats) -> Iterator[tuple[Sheet, NDArray[np.intp]]]:
        """Each sheet whose bounding box holds some of the spots, and which those are."""
        if not len(x):
            return
        slack = 0.01  # metres, for edges that reprojection bends
        around = shapely.box(x.min() - slack, y.min() - slack, x.max() + slack, y.max() + slack)
        for index in np.sort(self.footprints.query(around)):
            west, south, east, north = self.sheets[index].footprint.bounds
            near = (x >= west - slack) & (x <= east + slack) & (y >= south - slack) & (y <= north + slack)
            if near.any():
                yield self.sheets[index], np.flatnonzero(near)
