"""Rasters as small grey PNGs. Row 0 is the south, and a cell without points is transparent."""

import base64
import io

import numpy as np
from scipy import ndimage

from ..core.arrays import Array, Floats, Ints, Mask


def mean_in(cells: Ints, values: Array, shape: tuple[int, int]) -> Floats:
    """Return the mean of the values in each cell, and NaN in an empty one."""
    size = shape[0] * shape[1]
    with np.errstate(invalid="ignore"):
        return (np.bincount(cells, values, size) / np.bincount(cells, minlength=size)).reshape(shape)


def filled(raster: Floats, reach: float) -> Floats:
    """Empty cells within `reach` cells of a point take its value, so that only true holes show."""
    if (empty := np.isnan(raster)).all() or not empty.any():
        return raster
    nearest = ndimage.distance_transform_edt(empty, return_distances=False, return_indices=True)
    sources = np.asarray(nearest)[:, empty]
    distance = np.sqrt(((sources - np.nonzero(empty)) ** 2).sum(axis=0))
    result = raster.copy()
    result[empty] = np.where(distance <= reach, raster[tuple(sources)], np.nan)
    return result


def hillshade(heights: Floats, cell: float) -> str:
    """Return a hillshade, lit from the north-west, as base64 of PNG."""
    north, east = np.gradient(np.nan_to_num(filled(heights, np.inf)), cell)
    light = (0.5 * east - 0.5 * north + 0.707) / np.sqrt(1 + east**2 + north**2)
    return png(40 + 215 * light.clip(0, 1), np.isnan(heights))


def stretched(intensity: Floats) -> str:
    """Return intensity, stretched between its 1st and 99th percentile, as base64 of PNG."""
    empty = np.isnan(intensity)
    low, high = (0, 1) if empty.all() else np.percentile(intensity[~empty], [1, 99])
    return png(1 + 254 * ((np.nan_to_num(intensity) - low) / max(high - low, 1)).clip(0, 1), empty)


def png(grey: Floats, empty: Mask) -> str:
    """Return grey values as base64 of PNG, with the empty cells transparent."""
    from PIL import Image

    file = io.BytesIO()
    Image.fromarray(np.where(empty, 0, grey).astype(np.uint8)[::-1]).save(file, "PNG", transparency=0)
    return base64.b64encode(file.getvalue()).decode()
