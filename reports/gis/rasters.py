"""A grid as a GeoTIFF. Only blocks that hold a cell are written, so a long corridor stays small."""

import numpy as np
from rasterio.io import MemoryFile
from rasterio.transform import Affine
from rasterio.windows import Window

from ...specs.evidence import EvidenceGrid
from ..text import one_line

_BLOCK = 256
_NO_DATA = -9999.0


def geotiff(grid: EvidenceGrid, crs: str | None) -> bytes | None:
    cells = grid.cells()
    if not len(cells):
        return None
    west, north = int(cells["column"].min()), int(cells["row"].max())
    columns, rows = cells["column"] - west, north - cells["row"]
    width, height = int(columns.max()) + 1, int(rows.max()) + 1
    blocks = (rows // _BLOCK).astype(np.int64) * width + columns // _BLOCK
    order = np.argsort(blocks, kind="stable")
    place = Affine(grid.cell, 0, west * grid.cell, 0, -grid.cell, (north + 1) * grid.cell)
    storage = {"tiled": True, "blockxsize": _BLOCK, "blockysize": _BLOCK, "sparse_ok": True}
    with MemoryFile() as file:
        with file.open(
            "GTiff", width, height, 1, crs, place, "float32", _NO_DATA, compress="deflate", **storage
        ) as image:
            image.set_band_description(1, one_line(grid.title))
            image.set_band_unit(1, one_line(grid.unit))
            image.update_tags(METHOD=one_line(grid.method))
            for own in np.split(order, np.flatnonzero(np.diff(blocks[order])) + 1):
                top, left = (int(axis[own[0]]) // _BLOCK * _BLOCK for axis in (rows, columns))
                values = np.full((min(_BLOCK, height - top), min(_BLOCK, width - left)), _NO_DATA, np.float32)
                values[rows[own] - top, columns[own] - left] = cells["value"][own]
                image.write(values, 1, window=Window(left, top, values.shape[1], values.shape[0]))
        return bytes(file.read())
