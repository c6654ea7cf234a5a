"""The cells of a raster, a window at a time."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ...specs.errors import InaccessibleFileError
from ..plane import Floats
from .header import Raster, stamp_of
from .opening import Dataset, opened

Window = tuple[tuple[int, int], tuple[int, int]]
"""The first and the last-plus-one of the rows, and of the columns."""

WINDOW_CELLS = 1_000_000
LOWEST, HIGHEST = -900.0, 9000.0
"""Metres. No ground lies beyond, so such a height stands for an empty cell."""
CLIFF = 10.0
"""Metres. Zeros with no other height as near to them as this are a filling, and not the sea."""
_MAX_FILLS = 3


@dataclass
class RasterContents:
    """The range of a raster's values, and how its empty cells are marked."""

    empty: int = 0
    """Cells that are declared empty, or hold one of the fills."""
    fills: tuple[str, ...] = ()
    """Values that stand for empty cells without being declared so."""
    lowest: float = math.inf
    highest: float = -math.inf

    @property
    def zero_filled(self) -> bool:
        return "0" in self.fills


@contextmanager
def opened_again(raster: Raster) -> Iterator[Dataset]:
    """Or the cells of a newer file could be kept as those of the one that was described."""
    with opened(path := Path(raster.path)) as dataset:
        yield dataset
    if stamp_of(path) != raster.stamp:
        raise InaccessibleFileError("It changed while it was read. Check again when it is complete.")


def windows(dataset: Dataset) -> Iterator[Window]:
    """Yield windows that cover a raster. They follow its blocks, so that each block is decoded once."""
    block_rows, block_columns = dataset.block_shapes[0]
    width = min(dataset.width, WINDOW_CELLS, math.ceil(1024 / block_columns) * block_columns)
    height = WINDOW_CELLS // width
    height -= height % block_rows if height > block_rows else 0
    for row in range(0, dataset.height, height):
        for column in range(0, dataset.width, width):
            yield (row, min(row + height, dataset.height)), (column, min(column + width, dataset.width))


def read_window(
    dataset: Dataset, raster: Raster, window: Window, metres_per_value: float | None
) -> tuple[Floats, NDArray[np.generic]]:
    """The first band with NaN for empty cells, and the stored values of those not declared empty.

    With `metres_per_value` the cells are heights, and come in metres.
    """
    stored = dataset.read(1, window=window)
    declared = dataset.dataset_mask(window=window) == 0
    with np.errstate(all="ignore"):
        values = (stored.astype(np.float64) * raster.scale + raster.offset) * (metres_per_value or 1)
    real = (values > LOWEST) & (values < HIGHEST) if metres_per_value else np.isfinite(values)
    values[declared | ~real] = np.nan
    return values, stored[~real & ~declared]


def read_contents(raster: Raster, metres_per_value: float | None, above_sea: bool = True) -> RasterContents:
    """Decode a whole raster, so that damage anywhere shows, and summarise its values.

    Unless the heights are `above_sea`, 0 is a real value and never a fill.
    """
    contents, zeros, nearest_to_zero = RasterContents(), 0, math.inf
    with opened_again(raster) as dataset:
        for window in windows(dataset):
            values, fills = read_window(dataset, raster, window, metres_per_value)
            for band in dataset.indexes[1:]:
                dataset.read(band, window=window)
            if len(contents.fills) < _MAX_FILLS:
                found = (f"{fill:.7g}" for fill in np.unique(fills)[:_MAX_FILLS].tolist())
                contents.fills = tuple(sorted({*contents.fills, *found}))
            others = values[np.abs(values) > 0]
            zeros += int(np.count_nonzero(values == 0))
            contents.empty += int(np.isnan(values).sum())
            contents.lowest = float(others.min(initial=contents.lowest))
            contents.highest = float(others.max(initial=contents.highest))
            nearest_to_zero = float(np.abs(others).min(initial=nearest_to_zero))
    if zeros and metres_per_value and above_sea and CLIFF < nearest_to_zero < math.inf:
        contents.fills = tuple(sorted({*contents.fills, "0"}))
        contents.empty += zeros
    elif zeros:
        contents.lowest, contents.highest = min(contents.lowest, 0), max(contents.highest, 0)
    return contents
