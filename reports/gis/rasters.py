"""A grid as a GeoTIFF. Only blocks that hold a cell are written, so a long corridor stays small."""

import base64
import io
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
from numpy.typing import NDArray
from PIL import Image
from rasterio.io import MemoryFile
from rasterio.transform import Affine, from_bounds
from rasterio.windows import Window

from ...specs.errors import OutputError
from ...specs.evidence import EvidenceGrid
from ..safe_text import one_line
from ..saving import cause_and_cure, scratch_in

_BLOCK = 256
_NO_DATA = -9999.0
Cells = tuple[NDArray[Any], NDArray[Any], NDArray[Any]]
"""Columns, rows and values."""
_CACHE_BYTES = 32 << 20


def geotiff(grid: EvidenceGrid, crs: str | None) -> bytes | None:
    """Return a grid as the bytes of a GeoTIFF, or None if it has no cells."""
    cells = grid.cells()
    if not len(cells):
        return None
    with MemoryFile() as file:
        _write(file.name, grid, lambda: [(cells["column"], cells["row"], cells["value"])], crs)
        return bytes(file.read())


def picture(png: str, bounds: tuple[float, float, float, float], crs: str | None) -> bytes:
    """Return a grey PNG, given in base64, as the bytes of a GeoTIFF."""
    grey = np.asarray(Image.open(io.BytesIO(base64.b64decode(png)), formats=["PNG"]))
    height, width = grey.shape
    place = from_bounds(*bounds, width, height)
    with MemoryFile() as file:
        with file.open("GTiff", width, height, 1, crs, place, "uint8", 0, compress="deflate") as image:
            image.write(grey, 1)
        return bytes(file.read())


def save_in_chunks(
    path: Path, grid: EvidenceGrid, chunks: Callable[[], Iterable[Cells]], crs: str | None
) -> None:
    """Write a GeoTIFF from chunks of cells, for a grid that is too large for memory."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with scratch_in(path.parent) as draft, rasterio.Env(GDAL_CACHEMAX=_CACHE_BYTES):
            _write(str(draft), grid, chunks, crs)
            draft.replace(path)
    except OSError as error:
        raise OutputError(f"Cannot write {path}: {cause_and_cure(error, path)}") from error


def _write(name: str, grid: EvidenceGrid, chunks: Callable[[], Iterable[Cells]], crs: str | None) -> None:
    corners = np.array([(c.min(), r.min(), c.max(), r.max()) for c, r, _ in chunks() if len(c)])
    (west, south), (east, north) = corners.min(axis=0)[:2].tolist(), corners.max(axis=0)[2:].tolist()
    width, height = east - west + 1, north - south + 1
    place = Affine(grid.cell, 0, west * grid.cell, 0, -grid.cell, (north + 1) * grid.cell)
    storage = {"tiled": True, "blockxsize": _BLOCK, "blockysize": _BLOCK, "sparse_ok": True}
    with rasterio.open(
        name, "w+", "GTiff", width, height, 1, crs, place, "float32", _NO_DATA, compress="deflate", **storage
    ) as image:
        image.set_band_description(1, one_line(grid.title))
        image.set_band_unit(1, one_line(grid.unit))
        image.update_tags(METHOD=one_line(grid.method))
        for columns, rows, values in chunks():
            if len(values):
                _paint(image, columns - west, north - rows, values)


def _paint(image: Any, columns: NDArray[Any], rows: NDArray[Any], values: NDArray[Any]) -> None:
    blocks = (rows // _BLOCK).astype(np.int64) * image.width + columns // _BLOCK
    order = np.argsort(blocks, kind="stable")
    for own in np.split(order, np.flatnonzero(np.diff(blocks[order])) + 1):
        top, left = (int(axis[own[0]]) // _BLOCK * _BLOCK for axis in (rows, columns))
        window = Window(left, top, min(_BLOCK, image.width - left), min(_BLOCK, image.height - top))
        block = image.read(1, window=window)
        block[rows[own] - top, columns[own] - left] = values[own]
        image.write(block, 1, window=window)
