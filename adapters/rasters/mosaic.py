"""Rasters on the survey's plane: where they lie, and their values at any spots."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import product

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray
from shapely.geometry.base import BaseGeometry

from ...specs.errors import InputError
from ..plane import Floats, Plane, unit_length
from .contents import Window, opened_again, read_window, windows
from .header import Raster
from .opening import Dataset

_CHUNK_ROWS, _CHUNK_COLUMNS = 256, 1024
"""Cells are decoded in such pieces, however far apart the spots lie. Files are mostly stored by rows."""
_CHUNKS_KEPT = 16
_ON_THE_EDGE = 1e-6
_SLACK = 0.01
"""Metres, for edges that reprojection bends."""
Indexes = NDArray[np.intp]


@dataclass(frozen=True, eq=False)
class PlacedRaster:
    """A raster that has a position. One without a CRS is taken to share that of the points."""

    raster: Raster
    plane: Plane
    metres_per_value: float | None = None
    """None unless the cells are heights."""
    zero_filled: bool = False
    name: str = ""
    """Within the delivery."""

    @cached_property
    def identity(self) -> bytes:
        """Equal for sheets of one name that give the same values, if their rasters have digests."""
        own = self.plane, self.metres_per_value, self.zero_filled, self.name
        return hashlib.sha256(self.raster.identity + repr(own).encode()).digest()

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

    def read(self, dataset: Dataset, window: Window) -> Floats:
        values, _ = read_window(dataset, self.raster, window, self.metres_per_value)
        return np.where(values == 0, np.nan, values) if self.zero_filled else values

    def cells(self, x: Floats, y: Floats) -> Floats:
        """The value of the cell that each spot lies in, or NaN."""
        size = np.array([[self.raster.columns], [self.raster.rows]])
        at = self.locate(x, y)
        inside = np.flatnonzero(((at >= -_ON_THE_EDGE) & (at <= size + _ON_THE_EDGE)).all(axis=0))
        columns, rows = np.clip(at[:, inside], 0, size - 1).astype(np.int64)
        chunks = (rows // _CHUNK_ROWS << 32) + columns // _CHUNK_COLUMNS
        values = np.full(len(x), np.nan)
        order = np.argsort(chunks, kind="stable")
        for chosen in np.split(order, np.flatnonzero(np.diff(chunks[order])) + 1) if len(inside) else ():
            row, column = rows[chosen], columns[chosen]
            chunk = _chunk(self, int(row[0]) // _CHUNK_ROWS, int(column[0]) // _CHUNK_COLUMNS)
            values[inside[chosen]] = chunk[row % _CHUNK_ROWS, column % _CHUNK_COLUMNS]
        return values

    def on_grid(self, x: Floats, y: Floats) -> Floats:
        """As `cells`, with a row for each y and a column for each x."""
        if self._foreign_crs or self._matrix[0, 1] or self._matrix[1, 0]:
            east, north = np.meshgrid(x, y)
            return self.cells(east.ravel(), north.ravel()).reshape(east.shape)
        columns = _indexes(self.locate(x, np.zeros(len(x)))[0], self.raster.columns)
        rows = _indexes(self.locate(np.zeros(len(y)), y)[1], self.raster.rows)
        return self.crossing(rows, columns)

    def crossing(self, rows: Indexes, columns: Indexes) -> Floats:
        """The cells where these rows and columns cross, or NaN beyond the raster. Both must be monotonic."""
        values = np.full((len(rows), len(columns)), np.nan)
        for (down, in_rows), (along, in_columns) in product(
            _by_chunk(rows, self.raster.rows, _CHUNK_ROWS),
            _by_chunk(columns, self.raster.columns, _CHUNK_COLUMNS),
        ):
            wanted = np.ix_(rows[in_rows] % _CHUNK_ROWS, columns[in_columns] % _CHUNK_COLUMNS)
            values[in_rows, in_columns] = _chunk(self, down, along)[wanted]
        return values

    def empty_cells(self) -> Iterator[tuple[Floats, Floats]]:
        """Their centres, a window at a time."""
        with opened_again(self.raster) as dataset:
            for window in windows(dataset):
                rows, columns = np.nonzero(np.isnan(self.read(dataset, window)))
                if len(rows):
                    yield self.position(columns + window[1][0] + 0.5, rows + window[0][0] + 0.5)


@lru_cache(maxsize=_CHUNKS_KEPT)
def _chunk(sheet: PlacedRaster, down: int, along: int) -> Floats:
    """Neighbouring blocks need the same cells. Sheets compare by identity, so no later run gets these."""
    rows = down * _CHUNK_ROWS, min((down + 1) * _CHUNK_ROWS, sheet.raster.rows)
    columns = along * _CHUNK_COLUMNS, min((along + 1) * _CHUNK_COLUMNS, sheet.raster.columns)
    with opened_again(sheet.raster) as dataset:
        return sheet.read(dataset, (rows, columns))


def _indexes(at: Floats, count: int) -> Indexes:
    """Of the cells along one axis, and -1 beyond the raster."""
    inside = (at >= -_ON_THE_EDGE) & (at <= count + _ON_THE_EDGE)
    return np.where(inside, np.clip(at, 0, count - 1), -1).astype(np.intp)


def _by_chunk(indexes: Indexes, count: int, size: int) -> Iterator[tuple[int, slice]]:
    """Each chunk along one axis, and the run of the indexes that lie in it."""
    chunks = np.where(indexes < count, indexes // size, -1)
    for chunk in np.unique(chunks[chunks >= 0]).tolist():
        run = np.flatnonzero(chunks == chunk)
        yield chunk, slice(run[0], run[-1] + 1)


@dataclass(frozen=True)
class Mosaic:
    """The tiles of one raster product, read as one surface. Where they overlap, the first value counts."""

    sheets: tuple[PlacedRaster, ...]
    whole_cell: float | None = None
    """That of the mosaic of which this is a part."""

    @cached_property
    def footprints(self) -> shapely.STRtree:
        return shapely.STRtree([sheet.footprint for sheet in self.sheets])

    @cached_property
    def cell(self) -> float:
        """The longest side of any cell, in metres."""
        return self.whole_cell or max(sheet.cell_sides[1] for sheet in self.sheets)

    def around(self, shape: BaseGeometry, reach: float) -> "Mosaic":
        """The part that gives the same values within `reach` of a shape."""
        near = sorted(self.footprints.query(shape, "dwithin", distance=reach))
        return Mosaic(tuple(self.sheets[index] for index in near), self.cell)

    def cells(self, x: Floats, y: Floats) -> Floats:
        """The value of the cell that each spot lies in, or NaN."""
        values = np.full(len(x), np.nan)
        for sheet, near in self._near(x, y):
            wanted = near[np.isnan(values[near])]
            values[wanted] = sheet.cells(x[wanted], y[wanted])
        return values

    def on_grid(self, x: Floats, y: Floats) -> Floats:
        """As `cells`, with a row for each y and a column for each x. Both must be monotonic."""
        values = np.full((len(y), len(x)), np.nan)
        for index in self._reaching(x, y):
            np.copyto(values, self.sheets[index].on_grid(x, y), where=np.isnan(values))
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

    def _near(self, x: Floats, y: Floats) -> Iterator[tuple[PlacedRaster, Indexes]]:
        """Each sheet whose bounding box holds some of the spots, and which those are."""
        for index in self._reaching(x, y):
            west, south, east, north = self.sheets[index].footprint.bounds
            near = (x >= west - _SLACK) & (x <= east + _SLACK) & (y >= south - _SLACK) & (y <= north + _SLACK)
            if near.any():
                yield self.sheets[index], np.flatnonzero(near)

    def _reaching(self, x: Floats, y: Floats) -> list[int]:
        if not (len(x) and len(y)):
            return []
        around = shapely.box(x.min() - _SLACK, y.min() - _SLACK, x.max() + _SLACK, y.max() + _SLACK)
        return sorted(self.footprints.query(around).tolist())
